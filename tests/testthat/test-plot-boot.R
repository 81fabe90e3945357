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

test_that("a cause with no failures has one bar at zero, or none at infinity", {
  local_device()
  sample <- lifetest(1:5, cause = factor(rep("a", 5), c("a", "b")))
  bins <- function(family, parm) {
    suppressWarnings(
      plot(life_boot(life_fit(sample, family), reps = 50, seed = 1), parm = parm)$bins,
      "burrlife_warning"
    )
  }
  expect_close(subset(bins("exponential", "rate[b]"), count > 0)[c("from", "count")], c(0, 50))
  expect_identical(sum(bins("weibull", "scale[b]")$count), 0L)
  expect_true("50 infinite, not shown" %in% drawn_text())
})
