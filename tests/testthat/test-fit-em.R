# EM by its own route: its start, its covariance, and what it says when it has neither.

printed <- function(fit) paste(capture.output(print(fit)), collapse = " ")

test_that("EM begins at `start`, in either likelihood", {
  sample <- censor(wingo30$hours, plan_type2(30, failures = 20))
  starts <- list(
    weibull = c(shape = 3, scale = 2), burr12 = c(c = 0.7, k = 2), exponential = c(rate = 4),
    lognormal = c(meanlog = 1, sdlog = 2)
  )
  for (name in names(starts)) {
    fit <- life_fit(sample, name, "em", start = starts[[name]], accelerate = FALSE)
    expect_close(fit$trace[1L, names(starts[[name]])], starts[[name]], 1e-12)
    expect_close(coef(fit), coef(life_fit(sample, name)), 1e-6)
    expect_match(printed(fit), paste(" in", nrow(fit$trace) - 1L, "EM iterations[.]"))
  }
})

test_that("an exponential's EM steps are those found by hand", {
  sample <- lifetest(c(1, 2, 4), plan_type2(10, failures = 3))
  fit <- life_fit(sample, "exponential", "em", start = c(rate = 1), accelerate = FALSE)
  steps <- Reduce(function(rate, step) 10 / (35 + 7 / rate), 1:5, 1, accumulate = TRUE)
  expect_close(fit$trace$rate[1:6], steps, 1e-10)
})

test_that("a start that leads nowhere is left for EM's own, and the fit says so", {
  fit <- life_fit(wingo20, "weibull", "em", start = c(shape = 500, scale = 1e-9))
  expect_close(coef(fit), coef(life_fit(wingo20, "weibull")), 1e-6)
  expect_match(printed(fit), "from its own start, not from `start`")
})

test_that("the missing-information principle gives plain R's standard errors on any rows", {
  for (name in setdiff(names(plain_families()), "weibull3")) {
    rows <- mixed_rows(spaced_lifetimes(name, 60))
    em <- life_fit(rows_sample(rows), family_of(name), "em")
    expect_gt(em$iterations, 1)
    expect_maximum(em, function(p) plain_loglik(rows, plain_families()[[name]], p))
    expect_close(vcov(em), vcov(update(em, method = "newton")), 1e-5)
  }
})

test_that("it does so with steps, covariates, causes and masked causes", {
  rows <- cbind(stepped_modes(), status = 1)
  rows <- rbind(rows, data.frame(
    since = c(NA, NA, 4), cause = NA, count = c(40, 3, 5), time = c(4, 3, 6), status = c(0, 1, 1)
  ))
  skip_if_not_installed("survival")
  fits <- list(
    life_fit(plan_step_stress(rows, change = 5), "weibull", by_cause = "shape"),
    life_fit(Surv(time, status) ~ age + strata(sex), survival::lung, "loglogistic")
  )
  for (fit in fits) {
    em <- update(fit, method = "em")
    expect_gt(em$iterations, 1)
    expect_close(em[c("coefficients", "se")], fit[c("coefficients", "se")], 1e-6)
  }
})

test_that("where EM cannot give the fit, Newton's method does, and the fit says so", {
  # The complete data of the first interval would fix the threshold.
  lifetimes <- 20 + qweibull(ppoints(200), 1.5, 100)
  rows <- data.frame(since = 40 * floor(lifetimes / 40))
  rows$time <- rows$since + 40
  em <- life_fit(rows, "weibull3", "em")
  newton <- life_fit(rows, "weibull3")
  expect_identical(em[c("coefficients", "vcov")], newton[c("coefficients", "vcov")])
  expect_identical(em$iterations, 0)
  expect_gt(nrow(em$trace), 2L)
  expect_match(printed(em), "but by Newton's method")
})
