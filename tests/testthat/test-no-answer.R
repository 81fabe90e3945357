limit_of <- function(...) expect_error(life_fit(...), class = "burrlife_error_no_mle")$limit

test_that("Burr XII has an estimate exactly when a failure is below 1 and before the last time", {
  set.seed(1)
  for (i in 1:200) {
    time <- sort(sample(c(0.3, 0.8, 0.99, 1, 1.01, 2, 40), sample(3, 1), replace = TRUE))
    last <- max(time) * sample(c(1, 1.2), 1)
    sample <- lifetest(time, plan_type1(5, last))
    exists <- time[1] < min(1, last)
    succeeds <- function(code) {
      tryCatch(
        is.list(code), burrlife_error_no_mle = function(e) FALSE,
        burrlife_error_improper = function(e) FALSE
      )
    }
    expect_identical(succeeds(life_fit(sample)), exists)
    expect_identical(succeeds(life_bayes(sample, draws = 0)), exists)
  }
})

test_that("times in days are refused, with the remedy", {
  for (method in c("newton", "em", "sem")) {
    expect_refused(life_fit(hoel_mice$days, method = method), "burr12_scale", "no_mle")
  }
  expect_refused(burr_mh(hoel_mice$days), "prior = list\\(c = prior_gamma", "improper")
})

test_that("the limit that fits better is named", {
  expect_identical(limit_of(qunif(ppoints(20), 1, 2), "burr12_scale"), "weibull")
  expect_identical(limit_of((1 - ppoints(20))^-2, "burr12_scale"), "pareto")
  expect_identical(limit_of(wingo30, "lomax"), "exponential")
  expect_identical(limit_of(lifetest(c(2, 2), plan_type2(5, 2)), "weibull"), "point mass")
})

test_that("a group with no failures is named, and is fitted once it shares all", {
  sample <- lifetest(c(0.2, 0.5), plan_type1(c(A = 4, "50%" = 4), 1), group = c("A", "A"))
  expect_refused(life_fit(sample), "group \"50%\"", "no_mle")
  expect_close(coef(life_fit(sample, "exponential", shared = "rate")), 2 / 6.7)
})

test_that("the default prior is improper wherever a limit stays possible", {
  for (name in c("lomax", "burr12_scale")) {
    for (method in c("exact", "mh", "importance", "lindley")) {
      expect_refused(life_bayes(reactor_pumps, name, method = method), "prior_gamma", "improper")
    }
  }
})
