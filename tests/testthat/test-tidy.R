# An exponential sample, whose answers are known: 3 failures in a total time of 20.
sample <- lifetest(c(1, 2, 5), plan_type1(5, 6))
fit <- life_fit(sample, "exponential")
posterior <- life_bayes(sample, "exponential", list(rate = prior_gamma(2, 4)), seed = 1)

test_that("a fit has broom's columns", {
  table <- tidy(fit, conf.int = TRUE, conf.level = 0.9, method = "wald")
  expect_named(table, c("term", "estimate", "std.error", "conf.low", "conf.high"))
  expect_close(table[-1L], 0.15 * c(1, 1 / sqrt(3), 1 + qnorm(c(0.05, 0.95)) / sqrt(3)))
  expect_identical(tidy(fit), table[1:3])
  loglik <- 3 * log(0.15) - 3
  expect_equal(glance(fit), data.frame(
    family = "exponential", nobs = 5, nevent = 3, df = 1L, method = "newton", logLik = loglik,
    AIC = 2 - 2 * loglik, BIC = log(5) - 2 * loglik
  ))
  time <- c(1, 2, 5, 6)
  expect_equal(
    augment(fit), cbind(as.data.frame(sample), .fitted = exp(-0.15 * time), .resid = 0.15 * time)
  )
  expect_identical(is.na(tidy(life_fit(wingo30, fixed = c(c = 4)))$std.error), c(TRUE, FALSE))
})

test_that("augment() takes new times and groups", {
  grouped <- life_fit(wingo_split, "exponential")
  rates <- 1 / tapply(wingo_split$hours, wingo_split$group, mean)
  new <- data.frame(id = 1:3, time = c(1, 0, 2), group = c("Y", "X", "X"))
  expect_equal(
    augment(grouped, new), cbind(new, .fitted = exp(-c(rates[[2L]], 0, 2 * rates[[1L]])))
  )
  expect_refused(augment(grouped, new[1:2]), "`group`")
  expect_refused(augment(grouped, data.frame(time = 1, group = "Z")), "row 1 is \"Z\"")
  expect_refused(augment(fit, data.frame(time = -1)), "row 1")
  expect_identical(augment(grouped, new[0L, ])$.fitted, numeric())
})

test_that("a posterior gives the gamma's moments and quantiles", {
  table <- tidy(posterior, conf.int = TRUE, method = "equal")
  expect_close(table[-1L], c(5 / 24, sqrt(5) / 24, qgamma(c(0.025, 0.975), 5, 24)), 1e-6)
  expect_close(augment(posterior)$.fitted, (24 / (24 + c(1, 2, 5, 6)))^5, 1e-6)
  expect_identical(glance(posterior)$max.rhat, NA_real_)
  chains <- burr_mh(wingo30, iter = 3000, seed = 1)
  expect_identical(tidy(chains)$rhat, chains$diagnostics$rhat)
  expect_identical(glance(chains)$min.ess, min(tidy(chains)$ess))
  expect_identical(glance(chains)$draws, 4000)
})

test_that("a bootstrap gives the bias and spread of its replicates", {
  whole_fit <- life_fit(wingo30)
  boot <- life_boot(whole_fit, 200, seed = 1, threads = 1)
  table <- tidy(boot, conf.int = TRUE)
  expect_named(table, c("term", "estimate", "bias", "std.error", "conf.low", "conf.high"))
  expect_close(table$bias, colMeans(as.matrix(boot)) - coef(whole_fit))
  expect_close(table$std.error, apply(as.matrix(boot), 2L, sd))
  expect_equal(glance(boot)[5:7], data.frame(reps = 200, failed = 0, parametric = TRUE))
  expect_identical(augment(boot), augment(whole_fit))
})

test_that("E-Bayes estimates average over the priors", {
  hyper <- list(rate = hyper_gamma(2, hyper_uniform(0, 4)))
  result <- life_ebayes(sample, "exponential", hyper)
  expect_equal(tidy(result), data.frame(term = "rate", estimate = 5 * log(24 / 20) / 4))
  reliability <- integrate(function(b) ((20 + b) / (23 + b))^5 / 4, 0, 4)$value
  expect_close(augment(result, data.frame(time = 3))$.fitted, reliability, 1e-6)
  expect_identical(glance(result), glance(fit)[1:4])
  expect_refused(tidy(result, conf.int = TRUE), kind = "unsupported")
})

test_that("studies, comparisons and tests of fit become plain tables", {
  study <- life_study(
    plan_type2(9, 6), "exponential", c(rate = 1), reps = 50, seed = 1, threads = 1
  )
  expect_identical(class(tidy(study)), "data.frame")
  expect_identical(tidy(study)[c("term", "rmse")], data.frame(term = "rate", rmse = study$rmse))
  expect_equal(glance(study)[c("plans", "reps")], data.frame(plans = 1L, reps = 50))
  columns <- c("family", "df", "logLik", "AIC", "BIC")
  expect_equal(tidy(life_compare(sample, "exponential"))[columns], glance(fit)[columns])
  gof <- life_gof(life_fit(wingo30), 19, seed = 1, threads = 1)
  expect_identical(
    tidy(gof), data.frame(test = gof$test, statistic = gof$statistic, p.value = gof$p_value)
  )
})

test_that("wrong arguments are refused", {
  expect_refused(tidy(fit, conf.int = NA), "`conf.int`")
  expect_refused(tidy(fit, conf.int = TRUE, conf.level = 95), "`conf.level`")
  expect_refused(tidy(fit, exponentiate = TRUE), "`exponentiate`")
  expect_refused(tidy(fit, conf.int = TRUE, form = "moore-bilikam"), "usual form")
})
