skip_if_not_installed("emmeans")
skip_if_not_installed("survival")

means_of <- function(fit, specs, ...) {
  summary(emmeans::emmeans(fit, specs, ...), infer = FALSE)[c("emmean", "SE")]
}

test_that("marginal means and contrasts are those for survreg", {
  formula <- survival::Surv(time, status) ~ celltype * factor(trt) + log(karno) + poly(age, 2)
  for (family in c("weibull", "lognormal", "loglogistic")) {
    fit <- life_fit(formula, survival::veteran, family)
    peer <- survival::survreg(formula, survival::veteran, dist = family)
    expect_silent(ours <- emmeans::emmeans(fit, ~ celltype | trt))
    theirs <- emmeans::emmeans(peer, ~ celltype | trt, data = survival::veteran)
    expect_close(summary(ours)[c("emmean", "SE")], summary(theirs)[c("emmean", "SE")], 1e-6)
    expect_close(summary(pairs(ours))$z.ratio, summary(pairs(theirs))$t.ratio, 1e-5)
  }
})

test_that("they agree with predict() under strata, offsets and proportional hazards", {
  lung <- survival::lung
  grid <- data.frame(sex = 1:2, age = 60)
  fit <- life_fit(survival::Surv(time, status) ~ age + strata(sex), lung, "gamma")
  expected <- predict(fit, "quantile", 0.1, method = "none", newdata = grid, se.fit = TRUE)
  expect_close(
    means_of(fit, "sex", at = list(age = 60), share = 0.1),
    c(log(expected$estimate), expected$se.fit / expected$estimate)
  )
  fit <- life_fit(survival::Surv(time, status) ~ factor(sex) + offset(-age / 50), lung, "weibull")
  expected <- predict(fit, "quantile", 0.5, method = "none", newdata = grid)
  means <- means_of(fit, "sex", at = list(age = 60), share = 0.5)
  expect_close(means$emmean, log(expected$estimate))
  fit <- update(fit, . ~ factor(sex) + age, regression = "ph")
  expected <- predict(fit, "hazard", 100, method = "none", newdata = grid, se.fit = TRUE)
  expect_close(
    means_of(fit, "sex", at = list(age = 60), time = 100),
    c(log(expected$estimate), expected$se.fit / expected$estimate)
  )
})

test_that("a fit with no linear predictor is refused with the reason", {
  fit <- life_fit(survival::Surv(time, status) ~ age + shape(sex), survival::lung, "weibull")
  expect_error(emmeans::emmeans(fit, "age"), "shape() terms", fixed = TRUE)
  expect_error(emmeans::emmeans(life_fit(wingo_split), "group"), "needs a regression")
})

test_that("a covariance that is given is used", {
  lung <- transform(survival::lung, sex = factor(sex))[!is.na(survival::lung$inst), ]
  fit <- life_fit(Surv(time, status) ~ age + sex, lung, "weibull")
  errors <- function(fit, ...) summary(emmeans::emmeans(fit, "sex", ...))$SE
  expect_close(errors(fit, vcov. = 4 * vcov(fit), share = 0.1), 2 * errors(fit, share = 0.1))
  expect_close(errors(fit, vcov. = function(x, ...) vcov(x) / 4), errors(fit) / 2)
  robust <- survival::survreg(survival::Surv(time, status) ~ age + sex, lung, cluster = inst)
  # From (intercept, age, sex, log scale) to (shape, scale, age, sex).
  slopes <- rbind(c(0, 0, 0, -coef(fit)[[1L]]), c(coef(fit)[[2L]], 0, 0, 0), diag(4)[2:3, ])
  x <- cbind(1, mean(lung$age), 0:1, 0)
  expect_close(
    errors(fit, vcov. = slopes %*% vcov(robust) %*% t(slopes)),
    sqrt(diag(x %*% vcov(robust) %*% t(x))), 1e-6
  )
  expect_refused(errors(fit, vcov. = diag(2)), "`vcov.` must be")
})
