# Maxima that are not smooth peaks: at an edge, at a kink, or beside an unbounded likelihood.

skip_if_not_installed("survival")

corner_fit <- function(...) {
  expect_warning(fit <- life_fit(...), "corner", class = "burrlife_warning_boundary")
  fit
}

test_that("the two-parameter exponential peaks at the first failure", {
  time <- c(12, 15, 19, 26, 40)
  fit <- corner_fit(time, "weibull3", fixed = c(shape = 1))
  expect_close(coef(fit), c(1, 10.4, 12), 1e-7)
  expect_close(fit$se[["scale"]], 10.4 / sqrt(5), 1e-5)
  expect_identical(fit$se[["threshold"]], NA_real_)
  # The deviance of a threshold is 2 n log(1 + (12 - threshold) / 10.4).
  expect_warning(ends <- confint(fit, "threshold"), class = "burrlife_warning_level")
  expect_close(ends, c(12 - 10.4 * expm1(qchisq(0.95, 1) / 10), 12), 1e-6)
  # That is a pivot: (n - 1) (12 - threshold) / 10.4 has the F distribution with 2 and 2 n - 2.
  # The times are made later, so that the bound is above zero.
  later <- corner_fit(time + 100, "weibull3", fixed = c(shape = 1))
  calibrated <- suppressMessages(confint(later, "threshold", method = "calibrated", seed = 1)) - 100
  share <- pf(4 * (12 - calibrated[1]) / 10.4, 2, 8)
  expect_lt(abs(share - 0.975), 4 * sqrt(0.025 * 0.975 / 3999))
  expect_close(calibrated[2], 12, 1e-6)
})

test_that("a known shape below 1 leaves the likelihood unbounded", {
  for (shape in c(0.5, 0.95)) {
    error <- expect_error(
      life_fit(c(12, 15, 19, 26, 40), "weibull3", fixed = c(shape = shape)),
      class = "burrlife_error_no_mle"
    )
    expect_identical(error$limit, "unbounded")
  }
})

test_that("rounded times can peak where the threshold meets an interval", {
  fit <- corner_fit(Surv(hours, status) ~ 1, survival::genfan, "weibull3", resolution = 10)
  expect_close(c(coef(fit)[c("shape", "threshold")], fit$loglik), c(0.70168, 445, -105.4443), 1e-5)
  rounded_loglik <- function(time, p) {
    cdf <- function(t) pweibull(t - p[3], exp(p[1]), exp(p[2]))
    sum(log(cdf(time + 5) - cdf(time - 5)))
  }
  withr::local_seed(1)
  for (i in 1:8) {
    time <- 10 * round((200 + rweibull(30, runif(1, 0.5, 1), 300)) / 10)
    fit <- suppressWarnings(life_fit(time, "weibull3", resolution = 10), "burrlife_warning")
    link <- c(log(coef(fit)[1:2]), coef(fit)[3])
    expect_close(fit$loglik, rounded_loglik(time, link), 1e-9)
    at_threshold <- function(threshold) {
      held <- function(p) rounded_loglik(time, c(p, threshold))
      optim(link[1:2], held, control = list(fnscale = -1, reltol = 1e-12))$value
    }
    expect_lte(max(vapply(min(time) + seq(-15, 4), at_threshold, 0)), fit$loglik + 1e-6)
  }
})

test_that("covariates that scale a threshold peak at a vertex", {
  # With a Pareto threshold of 1, the slope can rise until some log(time) / x is reached.
  data <- withr::with_seed(1, data.frame(x = runif(30, 1, 3), e = rexp(30, 2)))
  data$time <- exp(0.5 * data$x + data$e)
  fit <- corner_fit(Surv(time) ~ x, data, "pareto", fixed = c(scale = 1), regression = "aft")
  slope <- min(log(data$time) / data$x)
  shape <- 30 / sum(log(data$time) - slope * data$x)
  expect_close(coef(fit)[c("shape", "x")], c(shape, slope), 1e-6)
})

test_that("each cause's threshold can pass the other's first failure", {
  lives <- withr::with_seed(1, cbind(A = 1 + rweibull(200, 2, 12), B = 7 + rweibull(200, 2, 3)))
  mode <- factor(max.col(-lives), 0:2, c(0, "A", "B"))
  data <- data.frame(time = apply(lives, 1, min), mode)
  fit <- life_fit(Surv(time, mode) ~ 1, data, "weibull3", by_cause = c("shape", "threshold"))
  alone <- life_fit(Surv(time, mode == "B") ~ 1, data, "weibull3")
  expect_gt(coef(alone)[["threshold"]], min(data$time))
  expect_close(coef(fit)[paste0(names(coef(alone)), "[B]")], coef(alone), 1e-6)
})

test_that("a formula's regular peak is returned although its likelihood is unbounded", {
  two_modes <- life_family(
    cumhaz = ~ (t / s1)^k1 + (t / s2)^k2,
    parameters = c(s1 = "positive", k1 = "positive", s2 = "positive", k2 = "positive")
  )
  loglik <- function(time, p) {
    cumhaz <- cbind((time / p[1])^p[2], (time / p[3])^p[4])
    sum(log(drop(cumhaz %*% p[c(2, 4)]) / time) - rowSums(cumhaz))
  }
  truth <- c(s1 = 200, k1 = 9, s2 = 260, k2 = 1.5)
  withr::local_seed(1)
  for (i in 1:4) {
    time <- pmin(rweibull(60, 9, 200), rweibull(60, 1.5, 260))
    # A spike on the last failure is as high as one likes, and with ties it rises fast.
    time <- c(time, rep(max(time), 2))
    spike <- stats::setNames(c(max(time), 1e7, rev(coef(life_fit(time, "weibull")))), names(truth))
    peak <- plain_maximum(function(p) loglik(time, p), truth)$value
    expect_gt(loglik(time, spike), peak)
    expect_warning(
      fit <- life_fit(time, two_modes, start = spike), "local", class = "burrlife_warning_peak"
    )
    expect_gte(fit$loglik, peak - 1e-6)
    expect_close(fit$loglik, loglik(time, coef(fit)), 1e-9)
  }
})

test_that("a cause with no failures has no hazard later either, and its own shape no error", {
  time <- qlnorm(ppoints(20), 3, 0.4)
  data <- data.frame(time, mode = factor(rep("B", 20), c("none", "A", "B")))
  fit <- suppressWarnings(
    life_fit(Surv(time, mode) ~ 1, data, "lognormal", by_cause = "sdlog"), "burrlife_warning"
  )
  expect_identical(c(coef(fit)[["meanlog[A]"]], fit$se[["sdlog[A]"]]), c(Inf, NA))
  alone <- life_fit(time, "lognormal")
  for (type in c("survival", "hazard")) {
    expect_close(
      predict(fit, type, c(20, 200), method = "none")$estimate,
      predict(alone, type, c(20, 200), method = "none")$estimate, 1e-6
    )
  }
})

test_that("a threshold can lie after the middle of the intervals that hold the failures", {
  # Of 40 units, 30 have failed by 20 and 6 more by 25. With shape 1 that is two chances for two
  # parameters: S(20) = 1/4 and S(25) = 1/10.
  rows <- data.frame(
    time = c(20, 25, 25), since = c(0, 20, NA), status = c(1, 1, 0), count = c(30, 6, 4)
  )
  loglik <- function(scale, threshold) {
    survival <- exp(-(c(20, 25) - threshold) / scale)
    sum(rows$count * log(c(1 - survival[1], -diff(survival), survival[2])))
  }
  profile <- function(threshold) {
    optimize(loglik, c(0.1, 100), threshold, maximum = TRUE, tol = 1e-10)$objective
  }
  fit <- life_fit(rows, "weibull3", fixed = c(shape = 1))
  scale <- 5 / log(2.5)
  expect_close(coef(fit)[c("scale", "threshold")], c(scale, 20 - scale * log(4)), 1e-6)
  upper <- suppressWarnings(confint(fit, "threshold"), "burrlife_warning_level")[2]
  expect_close(2 * (fit$loglik - profile(upper)), qchisq(0.95, 1), 1e-5)
  expect_close(life_fit(rows, "weibull3", fixed = c(shape = 1, threshold = 19))$loglik, profile(19))
})

test_that("a profile is the best fit at each value, beside an edge and towards a second peak", {
  times <- c(560, 610, 655, 700, 740, 790, 830, 880, 930, 990, 1060, 1140, 1240, 1380, 1620)
  lives <- data.frame(time = survival::ovarian$futime, status = survival::ovarian$fustat)
  cases <- list(
    list(times, "weibull3", "scale", seq(860, 960, 10)), list(lives, "gengamma", "Q", c(-5.5, -8))
  )
  for (case in cases) {
    fit <- life_fit(case[[1L]], case[[2L]])
    held <- vapply(case[[4L]], function(value) {
      life_fit(case[[1L]], case[[2L]], fixed = stats::setNames(value, case[[3L]]))$loglik
    }, 0)
    index <- match(case[[3L]], names(coef(fit)))
    expect_close(profile_deviance(fit, index, case[[4L]]), 2 * (fit$loglik - held), 1e-5)
  }
})

test_that("a level with no failures leaves the standard errors of the other level alone", {
  time <- qlnorm(ppoints(15), 11, 0.15)
  data <- data.frame(
    time = c(time, 0.4 * time), status = rep(1:0, each = 15), make = rep(c("p", "q"), each = 15)
  )
  expect_warning(
    fit <- life_fit(Surv(time, status) ~ make, data, "lognormal", regression = "aft"),
    class = "burrlife_warning_boundary"
  )
  sdlog <- sqrt(mean((log(time) - 11)^2))
  expect_close(fit$se[c("meanlog", "sdlog")], sdlog / sqrt(c(15, 30)), 1e-5)
})

test_that("a cause is said to have no failures only if it has none", {
  data <- data.frame(
    time = c(25, 30, 32, 37, rep(38, 8)), x = c(rep(3, 4), rep(1:2, 4)),
    mode = factor(c("A", "B", "A", "B", rep("none", 8)), c("none", "A", "B"))
  )
  warnings <- capture_warnings(life_fit(Surv(time, mode) ~ x, data, "weibull"))
  expect_match(warnings, "covariates single out units")
})

test_that("a generalized gamma close to its limit has a maximum, also with late entry", {
  time <- 100 * exp(qexp(ppoints(16), 1.5))
  data <- data.frame(entry = time * rep(c(0, 0.5), 8), time, status = 1)
  fit <- life_fit(Surv(entry, time, status) ~ 1, data, "gengamma", fixed = c(Q = -50))
  loglik <- function(p) {
    ln_g <- function(t) -50 * (log(t) - p[1]) / exp(p[2]) - log(2500)
    # So far in its lower tail, the gamma distribution function is the first term of its series.
    ln_survival <- function(t) {
      ifelse(ln_g(t) < -40, ln_g(t) / 2500 - lgamma(1 + 1 / 2500),
             pgamma(exp(ln_g(t)), 1 / 2500, log.p = TRUE))
    }
    density <- ln_g(time) / 2500 - exp(ln_g(time)) - lgamma(1 / 2500) + log(50 / time) - p[2]
    sum(density - ln_survival(data$entry))
  }
  best <- optim(c(log(100), log(0.015)), loglik, control = list(fnscale = -1, reltol = 1e-14))
  expect_close(fit$loglik, best$value, 1e-7)
})

test_that("an interval that is certain to hold the failure adds only its cause's share", {
  data <- data.frame(
    time = c(0.98, 1, 1.01, 3), since = c(NA, NA, NA, 0.5), status = 1,
    cause = c("A", "B", "A", "A")
  )
  fit <- life_fit(data, "weibull", fixed = c(shape = 60))
  # The causes together are one Weibull, which they share as 3 to 1.
  exact <- data$time[1:3]
  alone <- sum(dweibull(exact, 60, mean(exact^60)^(1 / 60), log = TRUE))
  expect_close(fit$loglik, alone + 3 * log(3 / 4) + log(1 / 4), 1e-9)
})
