# Six units: failures at 10, 30, 50 and 60, and withdrawals at 20 and 40. Johnson's ranks are
# 1, 1 + 6/5, 2.2 + 4.8/3 and 3.8 + 3.2/2.
six_units <- data.frame(time = 1:6 * 10, status = c(1, 0, 1, 0, 1, 1))
six_ranks <- c(1, 2.2, 3.8, 5.4)
six_logs <- log(c(10, 30, 50, 60))

test_that("each family's line is that of lm() through the ranks found by hand", {
  failed <- (six_ranks - 0.3) / 6.4
  heights <- list(
    weibull = log(-log(1 - failed)), lognormal = qnorm(failed), loglogistic = qlogis(failed),
    inverse_weibull = -log(-log(failed))
  )
  for (family in names(heights)) {
    z <- heights[[family]]
    as_coef <- function(location, spread) {
      if (family == "lognormal") c(location, spread) else c(1 / spread, exp(location))
    }
    line <- lm(six_logs ~ z)
    fit <- life_fit(six_units, family, "rank")
    expect_close(coef(fit), as_coef(coef(line)[1L], coef(line)[2L]), 1e-12)
    expect_close(glance(fit)$r.squared, summary(line)$r.squared, 1e-12)
    expect_close(
      predict(fit, "quantile", failed[2L], method = "none")$estimate, exp(fitted(line)[2L])
    )
    back <- coef(lm(z ~ six_logs))
    expect_close(
      coef(life_fit(six_units, family, "rank", regress = "rank")),
      as_coef(-back[1L] / back[2L], 1 / back[2L]), 1e-12
    )
  }
})

test_that("the plot shows the median ranks, exact ones too", {
  local_device()
  fit <- life_fit(six_units, "weibull", "rank", ranks = "exact")
  shown <- plot(fit, "probability")$observed$estimate
  expect_close(shown[1L], 1 - 0.5^(1 / 6))
  expect_close(pbeta(shown, six_ranks, 7 - six_ranks), rep(0.5, 4L))
  expect_close(coef(fit)[["shape"]], 1 / coef(lm(six_logs ~ log(-log(1 - shown))))[2L])
  expect_identical(coef(update(fit)), coef(fit))
})

test_that("ties take successive ranks, before the withdrawals at their time", {
  tied <- data.frame(time = c(5, 5, 8, 9), status = c(0, 1, 1, 0), count = c(1, 2, 1, 1))
  z <- qnorm((c(1, 2, 2 + 4 / 3) - 0.3) / 5.4)
  expect_close(coef(life_fit(tied, "lognormal", "rank")), coef(lm(log(c(5, 5, 8)) ~ z)))
})

test_that("groups have their own lines, and random removals keep their estimate", {
  alone <- life_fit(wingo_split$hours[wingo_split$group == "Y"], "weibull", "rank")
  both <- life_fit(wingo_split, "weibull", "rank")
  expect_close(coef(both)[3:4], coef(alone))
  expect_close(vcov(both)[3:4, 3:4], vcov(alone))
  random <- small_samples()$random
  expect_close(
    tidy(life_fit(random, "weibull", "rank"))[3L, 2:3], tidy(life_fit(random, "weibull"))[3L, 2:3]
  )
})

test_that("the standard errors are the line's own", {
  plan <- plan_progressive(rep(c(1, 0), 150))
  truths <- list(weibull = c(shape = 2, scale = 10), lognormal = c(meanlog = 1, sdlog = 0.5))
  for (family in names(truths)) {
    draw <- function(seed) life_fit(rlifetest(plan, family, truths[[family]], seed), family, "rank")
    fits <- lapply(1:400, draw)
    spread <- apply(sapply(fits, coef), 1L, sd)
    # Four Monte Carlo errors of a standard deviation.
    expect_close(rowMeans(sapply(fits, `[[`, "se")), spread, 4 / sqrt(2 * 400))
  }
  fit <- fits[[1L]]
  expect_close(confint(fit, 1L), coef(fit)[1L] + qnorm(c(0.025, 0.975)) * fit$se[1L])
  expect_close(confint(fit, method = "profile"), confint(update(fit, method = "newton")), 1e-6)
  expect_close(logLik(fit), logLik(life_fit(fit$data, "lognormal", fixed = coef(fit))))
})

test_that("what rank regression cannot do is refused by name", {
  refused <- function(reason, ...) {
    expect_refused(life_fit(..., method = "rank"), reason, "unsupported")
  }
  objects <- general_objects()
  refused("Burr XII", six_units)
  refused("`shared`", wingo_split, "weibull", shared = "shape")
  refused("intervals", objects$inspected_fit$data, "weibull")
  refused("covariates", objects$stressed, "weibull")
  refused("competing causes", cbind(six_units, cause = c("a", NA, "b", NA, "a", "b")), "weibull")
  refused("two or more times", six_units[1:2, ], "weibull")
})

test_that("a fixed shape holds the line's slope, and a fixed scale its location", {
  time <- c(16, 34, 53, 75, 93, 120)
  z <- log(-log(1 - (1:6 - 0.3) / 6.4))
  line <- function(...) life_fit(time, "weibull", "rank", ...)
  for (regress in c("time", "rank")) {
    fit <- line(fixed = c(shape = 2), regress = regress)
    expect_close(coef(fit), c(2, exp(coef(lm(log(time) ~ 1, offset = z / 2)))))
  }
  expect_identical(coef(fit)[["shape"]], 2)
  expect_identical(unname(vcov(fit)["shape", ]), c(0, 0))
  expect_close(coef(line(fixed = c(scale = 70))), c(1 / coef(lm(log(time / 70) ~ 0 + z)), 70))
  expect_close(
    coef(line(fixed = c(scale = 70), regress = "rank")), c(coef(lm(z ~ 0 + log(time / 70))), 70)
  )
  expect_close(
    coef(life_fit(time, "lognormal", "rank", fixed = c(sdlog = 0.5))), c(mean(log(time)), 0.5)
  )
  one <- life_fit(lifetest(40, plan_type2(6, 1)), "weibull", "rank", fixed = c(shape = 2))
  expect_close(coef(one), c(2, 40 / exp(z[1L] / 2)))
  expect_output(print(one), "R-squared is\\s+undefined")
})

test_that("with a fixed shape, the line's error is that of a mean of logarithms", {
  fit <- life_fit(qweibull(ppoints(5000), 2), "weibull", "rank", fixed = c(shape = 2))
  # The standard deviation of log T is pi / (shape sqrt(6)).
  expect_close(fit$se[["scale"]], pi / (2 * sqrt(6 * 5000)), 0.01)
})
