skip_if_not_installed("survival")

lung <- transform(survival::lung, sex = factor(sex))

test_that("a row with a missing value is predicted as NA, and leaves the others alone", {
  formula <- Surv(time, status) ~ splines::ns(age, 2) + strata(sex)
  fit <- life_fit(formula, lung, "weibull")
  posterior <- life_bayes(formula, lung, "weibull", seed = 1)
  new <- data.frame(age = c(NA, 50, 60, 70), sex = c("1", "2", NA, "1"), time = 100)
  asks <- list(
    function(new) predict(fit, at = c(100, 200), newdata = new, se.fit = TRUE, method = "log"),
    function(new) predict(posterior, p = 0.1, newdata = new),
    function(new) life_moment(fit, 1:2, newdata = new, method = "log"),
    function(new) life_mgf(fit, -0.01, newdata = new, method = "log"),
    function(new) prediction_interval(posterior, newdata = new),
    function(new) augment(fit, new)
  )
  for (ask in asks) {
    found <- ask(new)
    is_known <- !is.na(found$age) & !is.na(found$sex)
    expect_identical(mean(is_known), 0.5)
    expect_equal(found[is_known, ], ask(new[c(2L, 4L), ]), ignore_attr = "row.names")
    answers <- setdiff(names(found), c(names(new), "at", "order"))
    expect_true(all(is.na(found[!is_known, answers])))
    expect_true(all(is.na(ask(data.frame(age = NA, sex = "1", time = 1))[answers])))
  }
  groups <- life_fit(Surv(time, status) ~ sex, lung, "weibull")
  expect_identical(is.na(predict(groups, "mean", newdata = new)$estimate), is.na(new$sex))
  expect_identical(predict(groups, "mean", newdata = new[3L, ])$estimate, NA_real_)
})

test_that("a term may give a missing value a meaning, and a total cannot do without one", {
  fit <- life_fit(Surv(time, status) ~ age + is.na(wt.loss), lung, "weibull")
  new <- data.frame(age = 60, wt.loss = c(NA, 1))
  means <- predict(fit, "mean", newdata = new, method = "none")$estimate
  expect_close(means[1L] / means[2L], exp(coef(fit)[[4L]]))
  expect_refused(acceleration_factor(fit, data.frame(age = NA_real_, wt.loss = 1)), "them.$")
})

test_that("`p` is the `at` of a quantile", {
  fit <- life_fit(Surv(time, status) ~ 1, lung, "weibull")
  expect_identical(predict(fit, p = 0.1), predict(fit, "quantile", at = 0.1))
  expect_identical(predict(fit, type = "quantile", p = 1:2 / 4), predict(fit, "quantile", 1:2 / 4))
  expect_refused(predict(fit, "survival", p = 0.1), "`p` stands for `at`")
  expect_refused(predict(fit, lung, type = "quantile", p = 0.1), "newdata =")
  expect_refused(predict(fit, p = 10), "`p` must hold")
})

test_that("units with no stress of their own go through the test's steps", {
  plan <- plan_step_stress(plan_type1(c(a = 40, b = 40), 30), change = c(10, 20), stress = 1:3)
  sample <- rlifetest(plan, "exponential", c(rate = 0.005, stress = -0.7), seed = 1)
  fit <- life_fit(sample, "exponential")
  rates <- coef(fit)[["rate[b]"]] * exp(-coef(fit)[["stress"]] * 1:3)
  found <- predict(fit, at = 25, newdata = data.frame(group = "b"), method = "none")
  expect_close(found$estimate, exp(-sum(rates * c(10, 10, 5))))
  expect_message(
    predict(fit, at = 25, newdata = data.frame(group = "b", Stress = 1)), "no `stress`",
    class = "burrlife_message"
  )
  units <- data.frame(age = 15, group = "b", count = 100)
  forecast <- life_forecast(fit, 10, units = units, method = "profile")
  expect_close(forecast$expected, -100 * expm1(-sum(rates * c(0, 5, 5))))
  expect_output(print(forecast), "go through the test's steps")
  expect_refused(acceleration_factor(fit, data.frame(group = "b")), "must have `stress`")
  pooled <- life_fit(~1, sample, "exponential")
  expect_refused(predict(pooled, newdata = data.frame(volts = 1)), "must have `stress`")
})
