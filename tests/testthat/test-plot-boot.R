test_that("a histogram counts the replicates and marks the interval", {
  local_device()
  boot <- life_boot(life_fit(wingo30), reps = 500, seed = 1)
  shown <- expect_invisible(plot(boot, parm = "k", level = 0.9, method = "t"))
  values <- as.matrix(boot)[, "k"]
  count <- function(from, to) sum(values >= from & values < to)
  expect_close(shown$bins$count, mapply(count, shown$bins$from, shown$bins$to))
  expect_gte(sum(shown$bins$count), 494)
  expect_close(shown$intervals[c("lower", "upper")], confint(boot, "k", 0.9, "t"))
})

test_that("a bootstrap band has the quantiles of the replicates", {
  local_device()
  boot <- life_boot(life_fit(reactor_pumps, "exponential"), reps = 500, seed = 1)
  expect_close(range(plot(boot, "hazard")$fitted$upper), rep(confint(boot)[2L], 2L))
})

test_that("a rate that is zero in every replicate has one bar", {
  local_device()
  sample <- lifetest(1:5, cause = factor(rep("a", 5), c("a", "b")))
  expect_warning(fit <- life_fit(sample, "exponential"), class = "burrlife_warning_boundary")
  bins <- plot(life_boot(fit, reps = 50, seed = 1), parm = "rate[b]")$bins
  expect_close(bins[bins$count > 0, c("from", "count")], c(0, 50))
  expect_warning(fit <- life_fit(sample, "weibull"), class = "burrlife_warning_boundary")
  bins <- plot(life_boot(fit, reps = 50, seed = 1), parm = "scale[b]")$bins
  expect_identical(sum(bins$count), 0L)
})
