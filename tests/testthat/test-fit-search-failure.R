# A search that fails is never reported as an infinite bound, or as no maximum.

near_break <- qweibull(ppoints(15), 2.4, 100)

test_that("a bound whose search fails is NA, and costs no other", {
  fit <- life_fit(near_break, weibull_up_to_3())
  expect_warning(ends <- confint(fit), "`shape`", class = "burrlife_warning_search")
  whole <- confint(life_fit(near_break, "weibull"))
  expect_gt(whole["shape", 2], 3)
  expect_identical(ends["shape", 2], NA_real_)
  expect_close(c(ends["shape", 1], ends["scale", ]), c(whole["shape", 1], whole["scale", ]), 1e-6)
})

test_that("predictions, calibration, forecasts and plots inherit the failure", {
  fit <- life_fit(near_break, weibull_up_to_3())
  expect_failed <- function(code) {
    expect_warning(found <- suppressMessages(code), class = "burrlife_warning_search")
    found
  }
  expect_identical(expect_failed(predict(fit, "quantile", 0.001))$upper, NA_real_)
  calibrated <- suppressWarnings(
    expect_failed(confint(fit, "shape", method = "calibrated", reps = 99, seed = 1)),
    "burrlife_warning_failed"
  )
  expect_identical(calibrated[2], NA_real_)
  units <- data.frame(age = 0, count = 100)
  forecast <- expect_failed(life_forecast(fit, 150, units = units, method = "profile"))
  expect_identical(forecast$upper, NA_real_)
  expect_close(forecast$expected, 100 * pweibull(150, coef(fit)[1], coef(fit)[2]), 1e-6)
  local_device()
  expect_gt(nrow(expect_failed(plot(fit, "profile"))), 0)
})

test_that("a study counts the intervals that were not found", {
  truth <- c(shape = 2, scale = 100)
  plan <- plan_type2(15, 15)
  study <- life_study(plan, weibull_up_to_3(), truth, reps = 100, seed = 1, keep = TRUE)
  kept <- subset(attr(study, "replicates"), parameter == "shape")
  lost <- sum(!is.na(kept$estimate) & is.na(kept$upper))
  expect_gt(lost, 10)
  expect_identical(study$intervals[1], 100 - study$failed[1] - lost)
  expect_false(any(kept$upper == Inf, na.rm = TRUE))
  expect_output(print(study), "no interval")
})

test_that("a fit that stops on a slope, or overflows, does not deny the maximum", {
  expect_error(
    life_fit(qweibull(ppoints(15), 5, 100), weibull_up_to_3()), "not known",
    class = "burrlife_error_numeric"
  )
  expect_error(
    life_fit(near_break, "chen", fixed = c(shape = 200)), class = "burrlife_error_numeric"
  )
})
