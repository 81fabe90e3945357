# Integrals over a density that breaks, at a step of stress or at the end of a support.

# These tests check the delta method's arithmetic, and not whether its level holds.
at_any_level <- function(code) suppressWarnings(code, "burrlife_warning_level")
wald <- function(fit, type, ...) at_any_level(predict(fit, type, ..., method = "wald"))

test_that("an exponential's entropy under steps has its closed form, and so have its bounds", {
  plan <- plan_step_stress(plan_type1(60, limit = 30), change = c(10, 20), stress = 1:3)
  sample <- rlifetest(plan, "exponential", c(rate = 0.01, stress = -0.9), seed = 1)
  fit <- life_fit(sample, "exponential")
  entropy <- function(p) {
    rates <- p[[1L]] * exp(-p[[2L]] * 1:3)
    1 + sum(log(rates) * diff(c(exp(-cumsum(c(0, 10 * rates[1:2]))), 0)))
  }
  expect_delta(wald(fit, "entropy"), fit, entropy, 1e-10)
  loglik <- function(rate, slope) {
    unit <- broken_weibull(1, 1 / rate, change = c(10, 20), effect = slope * 1:3)
    units <- sample$failed + sample$withdrawn
    sum(sample$failed * log(unit$hazard(sample$time)) - units * unit$cumhaz(sample$time))
  }
  for (end in unlist(predict(fit, "entropy")[c("lower", "upper")])) {
    held <- function(slope) {
      miss <- function(ln_rate) entropy(c(exp(ln_rate), slope)) - end
      loglik(exp(uniroot(miss, c(-12, 0), tol = 1e-13)$root), slope)
    }
    expect_profile_end(fit, held, coef(fit)[[2L]])
  }
})

for (form in c("aft", "ph")) {
  test_that(paste("moments, entropy and the generating function allow for steps:", form), {
    plan <- plan_step_stress(plan_type1(200, limit = 30), c(10, 20), c(1, 2, 4), form)
    par <- c(shape = 0.8, scale = 150, stress = if (form == "aft") -0.9 else 0.9)
    fit <- life_fit(rlifetest(plan, "weibull", par, seed = 1), "weibull")
    mean_of <- function(g, upper = Inf) {
      function(p) {
        unit <- list(broken_weibull(p[[1L]], p[[2L]], 0, c(10, 20), p[[3L]] * c(1, 2, 4), form))
        term <- function(t, f = race_density(unit, t)) ifelse(f > 0, g(t, f) * f, 0)
        piecewise(term, 0, upper, c(10, 20))
      }
    }
    moment <- function(...) life_moment(fit, ..., method = "wald")
    expect_delta(wald(fit, "entropy"), fit, mean_of(function(t, f) -log(f)))
    expect_delta(wald(fit, "mean"), fit, mean_of(function(t, f) t))
    expect_delta(moment(2, upper = 25), fit, mean_of(function(t, f) t^2, 25))
    expect_delta(moment(-0.3), fit, mean_of(function(t, f) t^-0.3))
    expect_delta(
      life_mgf(fit, -0.1, method = "wald"), fit, mean_of(function(t, f) exp(-0.1 * t))
    )
  })
}

test_that("a drop in stress far in the tail leaves the mean finite", {
  plan <- plan_step_stress(plan_type1(100, limit = 30), c(1, 15), c(1, 2, -4))
  truth <- true_model(plan, "exponential", c(rate = 1 / exp(2), stress = -1))
  rates <- exp(c(-1, 0, -6))
  reached <- exp(-cumsum(c(0, rates[1L], 14)))
  mean <- rust(rs_evaluate(truth$model, truth$link, new_quantities("moment", 1, 1, Inf)))
  expect_close(mean, sum(-diff(c(reached, 0)) / rates), 1e-10)
})

test_that("intervals with causes are fitted across a step, and their incidence follows", {
  rows <- stepped_modes()
  fit <- life_fit(plan_step_stress(rows, change = 5), "weibull", by_cause = "shape")
  expect_maximum(fit, function(p) inspected_loglik(rows, stepped_causes(p), 5))
  expect_close(coef(fit)[["shape[B]"]], 2.2387, 1e-4)
  found <- wald(fit, "incidence", at = 5.5)
  expect_delta(found[found$cause == "B", ], fit, function(p) {
    piecewise(function(t) race_density(stepped_causes(p), t, 2L), 0, 5.5, 5)
  })
})

test_that("a fleet's failures are shared among causes across a step", {
  rows <- rbind(
    cbind(stepped_modes(), status = 1),
    data.frame(since = NA, cause = NA, count = 40, time = 4, status = 0)
  )
  fit <- life_fit(plan_step_stress(rows, change = 5), "weibull", by_cause = "shape")
  causes <- stepped_causes(coef(fit))
  expected <- vapply(1:2, function(cause) {
    40 * piecewise(function(t) race_density(causes, t, cause), 4, 6, 5) / race_survival(causes, 4)
  }, 0)
  found <- life_forecast(fit, 2, by = "cause", method = "profile")
  expect_close(found$expected[found$cause %in% c("A", "B")], expected, 1e-9)
})

test_that("an interval with a cause is right where shapes differ much, or are far below 1", {
  rows <- data.frame(
    since = c(0, 0, 8, 8, 0), time = c(8, 8, 30, 30, 500), cause = c("A", "B", "A", "B", "B"),
    count = 1
  )
  for (shapes in list(c(0.05, 3), c(0.3, 40), c(0.2, 0.6), c(25, 1))) {
    par <- c("shape[A]" = shapes[1L], "shape[B]" = shapes[2L], "scale[A]" = 20, "scale[B]" = 10)
    fit <- life_fit(rows, "weibull", by_cause = "shape", fixed = par)
    probability <- function(from, to, cause) {
      cumhaz <- function(x, j) exp(shapes[j] * (x - log(c(20, 10)[j])))
      f <- function(x) shapes[cause] * cumhaz(x, cause) * exp(-cumhaz(x, 1L) - cumhaz(x, 2L))
      ends <- unique(pmin(pmax(c(-Inf, -100, -10, seq(0, 7, by = 0.05)), log(from)), log(to)))
      part <- function(a, b) integrate(f, a, b, rel.tol = 1e-12)$value
      sum(mapply(part, head(ends, -1L), ends[-1L]))
    }
    plain <- mapply(probability, rows$since, rows$time, match(rows$cause, c("A", "B")))
    expect_close(logLik(fit), sum(log(plain)), 1e-10)
  }
})

test_that("intervals with causes take covariates", {
  set.seed(1)
  at <- function(x) {
    cbind(inspected_causes(rweibull(80, 0.8, 12) * 2^x, rweibull(80, 3, 9) * 2^x, 6), x = x)
  }
  rows <- rbind(at(0), at(1))
  fit <- life_fit(~x, as_lifetest(rows, covariates = "x"), "weibull", by_cause = "shape")
  expect_maximum(fit, function(p) {
    sum(vapply(0:1, function(x) {
      inspected_loglik(rows[rows$x == x, ], lapply(c("[A]", "[B]"), function(cause) {
        value <- function(name) p[[paste0(name, cause)]]
        broken_weibull(value("shape"), value("scale"), effect = p[["x"]] * x)
      }))
    }, 0))
  })
})

test_that("a threshold inside an interval moves the integrals with it", {
  set.seed(1)
  rows <- inspected_causes(1 + rweibull(400, 1.5, 12), 7 + rweibull(400, 1.5, 5), 3)
  held <- c(shape = 1.5, "threshold[B]" = 7)
  fit <- life_fit(rows, "weibull3", by_cause = "threshold", fixed = held)
  causes <- function(p) {
    lapply(c("[A]", "[B]"), function(cause) {
      broken_weibull(1.5, p[[paste0("scale", cause)]], p[[paste0("threshold", cause)]])
    })
  }
  onsets <- function(p) unname(p[c("threshold[A]", "threshold[B]")])
  free <- setdiff(names(coef(fit)), names(held))
  loglik <- function(p) inspected_loglik(rows, causes(c(p, held)), onsets(c(p, held)))
  plain <- plain_maximum(loglik, coef(fit)[free])
  expect_close(c(coef(fit)[free], logLik(fit)), plain[c("par", "value")], 1e-6)
  expect_close(fit$se[free], plain$se, 1e-4)
  found <- wald(fit, "incidence", at = 10)
  expect_delta(found[found$cause == "B", ], fit, function(p) {
    piecewise(function(t) race_density(causes(p), t, 2L), 0, 10, onsets(p))
  })
})

test_that("a density that is infinite at its threshold has its entropy and partial mean", {
  fit <- life_fit(50 + qweibull(ppoints(40), 0.7, 100), "weibull3", "mps")
  expect_lt(coef(fit)[["shape"]], 0.8)
  expect_delta(wald(fit, "entropy"), fit, function(p) {
    1 - digamma(1) * (1 - 1 / p[[1L]]) + log(p[[2L]] / p[[1L]])
  })
  expect_delta(at_any_level(life_moment(fit, 1, upper = 200, method = "wald")), fit, function(p) {
    cumhaz <- ((200 - p[[3L]]) / p[[2L]])^p[[1L]]
    p[[3L]] * pexp(cumhaz) + p[[2L]] * gamma(1 + 1 / p[[1L]]) * pgamma(cumhaz, 1 + 1 / p[[1L]])
  })
})

test_that("a density that is infinite at the end of its support has its moments and entropy", {
  kumaraswamy <- life_family(
    cdf = ~ 1 - (1 - t^a)^b, parameters = c(a = "positive", b = "positive"), support = c(0, 1)
  )
  fit <- life_fit((1 - (1 - ppoints(50))^(1 / 0.7))^(1 / 2), kumaraswamy)
  expect_delta(wald(fit, "mean"), fit, function(p) p[[2L]] * beta(1 + 1 / p[[1L]], p[[2L]]))
  expect_delta(wald(fit, "entropy"), fit, function(p) {
    1 - 1 / p[[2L]] + (1 - 1 / p[[1L]]) * (digamma(p[[2L]] + 1) - digamma(1)) - log(prod(p))
  })
})

test_that("one group outlasts another across both their thresholds", {
  times <- c(10 + qweibull(ppoints(40), 0.8, 30), 25 + qweibull(ppoints(40), 0.8, 20))
  fit <- life_fit(data.frame(time = times, group = rep(c("a", "b"), each = 40)), "weibull3", "mps")
  expect_delta(at_any_level(stress_strength(fit, "a", "b", method = "wald")), fit, function(p) {
    first <- function(u) p[[3L]] + qweibull(u, p[[1L]], p[[2L]])
    outlasts <- function(u) pweibull(first(u) - p[[6L]], p[[4L]], p[[5L]], lower.tail = FALSE)
    piecewise(outlasts, 0, 1, pweibull(p[[6L]] - p[[3L]], p[[1L]], p[[2L]]))
  })
})

test_that("plain EM stands still at the maximum, across a step", {
  plan <- plan_step_stress(plan_type1(80, limit = 14), change = c(10, 20), stress = 1:3)
  sample <- rlifetest(plan, "weibull", c(shape = 1.5, scale = 40, stress = -0.6), seed = 1)
  fit <- life_fit(sample, "weibull")
  em <- update(fit, method = "em", accelerate = FALSE, tol = 1e-10)
  expect_close(coef(em), coef(fit), 1e-6)
})

test_that("a plan's precision with causes allows for a step between inspections", {
  par <- c("shape[A]" = 0.8, "shape[B]" = 3, "scale[A]" = 30, "scale[B]" = 15, step2 = -2.5)
  plan <- plan_step_stress(plan_inspection(100, c(2, 4, 6)), change = 5)
  probabilities <- function(p) {
    causes <- stepped_causes(p)
    cell <- function(from, cause) {
      piecewise(function(t) race_density(causes, t, cause), from, from + 2, 5)
    }
    c(mapply(cell, c(0, 2, 4), rep(1:2, each = 3L)), race_survival(causes, 6))
  }
  slopes <- apply(diag(1e-5, 5L), 1L, function(h) {
    (probabilities(par + h) - probabilities(par - h)) / 2e-5
  })
  variances <- diag(solve(100 * crossprod(slopes / sqrt(probabilities(par)))))
  found <- plan_properties(plan, "weibull", par)
  expect_close(found$precision$se^2, variances, 1e-6)
})
