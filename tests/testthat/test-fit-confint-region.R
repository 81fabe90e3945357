# A profile bound is the extreme of its quantity over the likelihood region.

skip_if_not_installed("survival")

past_threshold <- c(560, 610, 655, 700, 740, 790, 830, 880, 930, 990, 1060, 1140, 1240, 1380, 1620)

without_level <- function(code) suppressWarnings(code, "burrlife_warning_level")

weibull3_loglik <- function(time, shape, scale, threshold) {
  sum(dweibull(time - threshold, shape, scale, log = TRUE))
}

test_that("a reliability that is estimated as 1 has a lower bound below 1", {
  fit <- life_fit(past_threshold, "weibull3")
  expect_warning(found <- predict(fit, "survival", at = 500), class = "burrlife_warning_level")
  expect_close(found[c("estimate", "lower", "upper")], c(1, 0.91419, 1), 1e-5)
  held <- function(p) {
    scale <- (500 - p[2]) / (-log(found$lower))^(1 / p[1])
    weibull3_loglik(past_threshold, p[1], scale, p[2])
  }
  expect_profile_end(fit, held, c(2.5, 200))
  for (method in c("wald", "log")) {
    expect_close(without_level(predict(fit, at = 500, method = method))$lower, found$lower)
  }
  hazard <- without_level(predict(fit, "hazard", at = 500))
  expect_identical(c(hazard$estimate, hazard$lower), c(0, 0))
  expect_gt(hazard$upper, 1e-4)
  # No model in the region has its threshold so early.
  expect_identical(without_level(predict(fit, at = 100))$lower, 1)
})

test_that("calibration and forecasts doubt that certainty too", {
  fit <- life_fit(past_threshold, "weibull3")
  calibrated <- suppressMessages(suppressWarnings(
    predict(fit, at = 500, method = "calibrated", reps = 399, seed = 1), "burrlife_warning_failed"
  ))
  expect_true(calibrated$lower > 0.8 && calibrated$lower < 0.97)
  units <- data.frame(age = 0, count = 1000)
  forecast <- without_level(life_forecast(fit, 500, units = units, method = "profile"))
  expect_identical(c(forecast$expected, forecast$lower), c(0, 0))
  # The share that fails is at most 1 - 0.914, and the count adds its own chance.
  expect_true(forecast$upper > 80 && forecast$upper < 100)
})

test_that("a bound is found where no one parameter can reach it alone", {
  fit <- life_fit(Surv(time, status) ~ age + sex, survival::lung, "loglogistic")
  found <- predict(fit, "hazard", at = 2000, newdata = data.frame(age = 60, sex = 1))
  expect_close(found[c("lower", "upper")], c(0.00074276, 0.00098562), 1e-5)
  modes <- withr::with_seed(3, data.frame(
    x = rnorm(40), t = rweibull(40, 2, 10), mode = factor(sample(c("0", "A", "B"), 40, TRUE))
  ))
  fit <- life_fit(Surv(t, mode) ~ 1, modes, "weibull", by_cause = "shape")
  expect_close(predict(fit, at = 3)$upper, 0.99121, 1e-5)
  fit <- life_fit(withr::with_seed(6, round(100 + rweibull(50, 2.2, 300))), "weibull3")
  expect_close(without_level(predict(fit, "quantile", at = 0.01))$lower, 78.203, 1e-5)
})

test_that("every ridge and every piece of the region counts", {
  fit <- life_fit(Surv(futime, fustat) ~ 1, survival::ovarian, "gengamma")
  expect_warning(ends <- confint(fit), "second peak", class = "burrlife_warning_peak")
  expect_identical(unname(c(ends["sigma", 1], ends["Q", ])), c(0, -Inf, Inf))
  # As Q grows the distribution nears a power function that ends at exp(mu).
  time <- survival::ovarian$futime
  is_failure <- survival::ovarian$fustat == 1
  power_function <- function(power) {
    ln_cdf <- power * (log(time) - ends["mu", 2])
    sum(ifelse(is_failure, ln_cdf + log(power / time), log1p(-exp(ln_cdf))))
  }
  highest <- optimize(power_function, c(0.1, 5), maximum = TRUE, tol = 1e-9)$objective
  expect_close(2 * (fit$loglik - highest), qchisq(0.95, 1), 1e-4)
})

test_that("each bound comes with a model that attains it", {
  fit <- life_fit(past_threshold, "weibull3")
  found <- profile_models(fit, parameter_quantities(fit$model), 0.95)
  deviance <- function(link) {
    2 * (fit$loglik - weibull3_loglik(past_threshold, exp(link[1]), exp(link[2]), link[3]))
  }
  for (link in list(found$upper_link[1, ], found$upper_link[2, ], found$lower_link[3, ])) {
    expect_close(deviance(link), qchisq(0.95, 1), 1e-6)
  }
  expect_close(found$upper[1:2], exp(diag(found$upper_link)[1:2]))
  # The region reaches a shape of 1, and so the unbounded likelihood below it.
  expect_identical(found$lower[1], 0)
  expect_close(found$upper[3], 560, 1e-6)
})

test_that("a mean's lower bound can lie where the tail turns heavy", {
  fit <- life_fit(reactor_pumps, "gompertz")
  exposure <- sum(reactor_pumps$thousand_hours)
  found <- predict(fit, "mean")
  expect_identical(c(found$estimate, found$upper), c(Inf, Inf))
  # Of the models with a finite mean, the exponential is nearest to the data.
  loglik <- -23 * log(found$lower) - exposure / found$lower
  expect_close(2 * (fit$loglik - loglik), qchisq(0.95, 1), 1e-4)
})

test_that("a fraction that is estimated as 1 has the mean of its family", {
  time <- qweibull(ppoints(20), 2, 100)
  fit <- suppressWarnings(life_fit(time, limited_failure("weibull")), "burrlife_warning_boundary")
  plain <- predict(life_fit(time, "weibull"), "mean")
  expect_close(predict(fit, "mean")[c("estimate", "lower")], plain[c("estimate", "lower")], 1e-6)
  expect_identical(predict(fit, "mean")$upper, Inf)
})

test_that("bounds do not depend on the unit of time, or on a fit's record of other peaks", {
  bounds <- function(fit) suppressWarnings(confint(fit), "burrlife_warning")
  hours <- bounds(life_fit(past_threshold, "weibull3"))
  for (unit in c(1e-9, 1e9)) {
    scaled <- bounds(life_fit(past_threshold * unit, "weibull3"))
    expect_close(scaled[-1, ] / unit, hours[-1, ], 1e-6)
  }
  fit <- life_fit(Surv(futime, fustat) ~ 1, survival::ovarian, "gengamma")
  older <- fit
  older$other_peaks <- NULL
  expect_identical(bounds(older), bounds(fit))
})

test_that("a cause with no failures and its own shape can strike just after the test", {
  data <- data.frame(
    time = c(2, 3.5, 5, 8, rep(8.8, 10)),
    mode = factor(rep(c("A", "none"), c(4, 10)), c("none", "A", "B"))
  )
  quietly <- function(code) suppressWarnings(code, "burrlife_warning")
  family <- limited_failure("weibull")
  fit <- quietly(life_fit(Surv(time, mode) ~ 1, data, family, by_cause = "shape"))
  expect_lt(quietly(predict(fit, "survival", 12))$lower, 1e-6)
})

test_that("a bound reaches the Pareto limit of the Burr XII when groups share its shapes", {
  data <- data.frame(
    time = c(41884, 42468, 25230, 35280, 43591, 38450, 40936, 36226, 33299, 43591),
    status = rep(c(1, 1, 1, 1, 0), 2), group = rep(c("a", "b"), each = 5),
    n = c(2, 2, 3, 1, 23, 3, 1, 2, 1, 26)
  )
  fit <- life_fit(
    Surv(time, status) ~ group, data, "burr12_scale", shared = c("c", "scale"), weights = n
  )
  # At that limit, log(time / first failure) is exponential, with a rate for each group.
  exposure <- with(data, tapply(n * log(time / 25230), group, sum))
  failures <- with(data, tapply(n * status, group, sum))
  deviance <- function(rate_b) {
    rates <- c(failures[["a"]] / exposure[["a"]], rate_b)
    ln_times <- sum(data$n * data$status * log(data$time))
    loglik <- sum(failures * log(rates) - rates * exposure) - ln_times
    2 * (fit$loglik - loglik)
  }
  rate <- uniroot(
    function(rate) deviance(rate) - qchisq(0.9, 1), c(0.01, 1) * failures[["b"]] / exposure[["b"]],
    tol = 1e-10
  )$root
  bounds <- suppressWarnings(
    predict(fit, "cumhaz", 64200, 0.9, newdata = data.frame(group = "b")), "burrlife_warning_peak"
  )
  expect_close(bounds$lower, rate * log(64200 / 25230), 1e-3)
})
