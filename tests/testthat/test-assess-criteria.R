weighted_units <- function() {
  withr::local_seed(1)
  data.frame(
    time = rweibull(60, 1.3, 10), status = rbinom(60, 1, 0.8), w = runif(60, 0.5, 2),
    x = rnorm(60), id = rep(1:12, 5)
  )
}

test_that("no ranking follows the scale of case weights", {
  skip_if_not_installed("survival")
  units <- weighted_units()
  ranking <- function(scale) {
    families <- c("exponential", "weibull", "lognormal", "gamma")
    life_compare(Surv(time, status) ~ 1, units, families, weights = scale * w)
  }
  small <- ranking(0.01)
  large <- ranking(100)
  expect_identical(small$family, large$family)
  expect_close(Filter(is.numeric, small), Filter(is.numeric, large), 1e-6)
  expect_close(vapply(attr(large, "fits"), AIC, 0), small$aic, 1e-6)
  expect_close(vapply(attr(large, "fits"), BIC, 0), small$bic, 1e-6)
  expect_output(print(small), "scaled to a mean of 1")
})

test_that("the note on a family without a scale does not follow it either", {
  units <- transform(weighted_units(), time = time / 2)
  note <- function(scale) scale_note(life_fit(time ~ 1, units, "burr12", weights = scale * w))
  expect_match(note(0.01), "its AIC is lower")
  expect_identical(note(0.01), note(100))
})

test_that("the exponential's robust criteria are those worked by hand", {
  skip_if_not_installed("survival")
  units <- weighted_units()
  w <- units$w / mean(units$w)
  failures <- sum(w * units$status)
  rate <- failures / sum(w * units$time)
  deviance <- -2 * failures * (log(rate) - 1)
  # For the log of the rate, the information is the weight of the failures.
  score <- w * (units$status - rate * units$time)
  by_row <- life_fit(Surv(time, status) ~ 1, units, "exponential", weights = 7 * w)
  expect_close(AIC(by_row), deviance + 2 * sum(score^2) / failures * 60 / 59)
  by_cluster <- life_fit(Surv(time, status) ~ cluster(id), units, "exponential", weights = 7 * w)
  df <- sum(rowsum(score, units$id)^2) / failures * 12 / 11
  expect_close(c(AIC(by_cluster, k = 3), BIC(by_cluster)), deviance + c(3, log(12)) * df)
})

test_that("a regression's effective parameters are the trace from survreg's two covariances", {
  skip_if_not_installed("survival")
  units <- weighted_units()
  peer <- survival::survreg(survival::Surv(time, status) ~ x, units, cluster = id)
  fit <- life_fit(Surv(time, status) ~ x + cluster(id), units, "weibull")
  table <- AIC(fit, update(fit, family = "lognormal"))
  df <- sum(diag(solve(peer$naive.var, peer$var))) * 12 / 11
  expect_close(table["fit", ], c(df, -2 * peer$loglik[2] + 2 * df), 1e-5)
  expect_warning(AIC(fit, peer), "Only some", class = "burrlife_warning_accuracy")
})

test_that("copies of a row within its cluster are no further evidence", {
  units <- transform(weighted_units(), id = 1:60)
  ranking <- function(copies) {
    life_compare(time ~ cluster(id), units[rep(1:60, copies), ], c("exponential", "weibull"))
  }
  expect_close(ranking(5)$aic, 5 * ranking(1)$aic, 1e-6)
  expect_output(print(ranking(5)), "Only the 60 clusters")
})

test_that("an estimate at the end of its range counts as one parameter", {
  units <- data.frame(
    time = c(1, 2, 4, 5, 5), status = c(1, 1, 1, 0, 0), group = c("A", "A", "A", "B", "B"),
    w = c(10, 20, 30, 15, 25) + 0.5
  )
  fit <- suppressWarnings(life_fit(as_lifetest(units, weights = "w"), "exponential"))
  w <- (units$w / mean(units$w))[1:3]
  score <- w * (1 - units$time[1:3] / weighted.mean(units$time[1:3], w))
  expect_close(AIC(fit, k = 1) - AIC(fit, k = 0), (sum(score^2) / sum(w) + 1) * 5 / 4)
})

test_that("likelihood-ratio tests refuse weights and clusters", {
  units <- weighted_units()
  weighted <- life_fit(time ~ x, units, "weibull", weights = w)
  clustered <- life_fit(time ~ x + cluster(id), units, "weibull")
  for (test in list(anova, drop1)) {
    expect_refused(test(weighted), "case weights", "unsupported")
    expect_refused(test(clustered), "clusters", "unsupported")
  }
})

test_that("independent units keep the usual criteria", {
  fit <- life_fit(wingo30)
  expect_close(c(AIC(fit), BIC(fit)), -2 * fit$loglik + 2 * c(2, log(30)))
  expect_identical(dimnames(AIC(fit, life_fit(wingo30, "weibull"), k = 3))[[2]], c("df", "AIC"))
})
