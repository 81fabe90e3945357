oracle_moment <- function(name, par, order, upper = Inf) {
  integrand <- function(t) {
    survival <- exp(-oracle_cumhaz[[name]](t, par))
    ifelse(survival > 0, t^order * oracle_hazard[[name]](t, par) * survival, 0)
  }
  integrate(integrand, if (name == "pareto") 1 else 0, upper, rel.tol = 1e-10)$value
}

# The least and the most of a quantity where a two-parameter likelihood has fallen by the
# chi-squared point, found by walking around that contour.
contour_range <- function(fit, name, quantity) {
  loglik <- oracle_loglik(fit$data, name)
  axes <- t(chol(vcov(fit) / outer(coef(fit), coef(fit))))
  on_contour <- function(angle) {
    at <- function(r) coef(fit) * exp(r * drop(axes %*% c(cos(angle), sin(angle))))
    fall <- function(r) 2 * (fit$loglik - loglik(at(r))) - qchisq(0.95, 1)
    quantity(at(uniroot(fall, c(1, 3), extendInt = "upX", tol = 1e-10)$root))
  }
  angles <- 1:12 * pi / 6
  values <- vapply(angles, on_contour, 0)
  refine <- function(i, most) {
    optimize(on_contour, angles[i] + c(-0.6, 0.6), maximum = most)$objective
  }
  c(refine(which.min(values), FALSE), refine(which.max(values), TRUE))
}

for (name in names(oracle_truth)) {
  test_that(paste("predictions and moments of", name, "follow its formulas"), {
    fit <- life_fit(oracle_sample(name), oracle_family(name))
    par <- coef(fit)
    at <- c(1.1, 2.5)
    cumhaz <- oracle_cumhaz[[name]](at, par)
    found <- list(
      predict(fit, "survival", at), predict(fit, "cumhaz", at), predict(fit, "hazard", at),
      predict(fit, "quantile", -expm1(-cumhaz)), predict(fit, "incidence", at),
      predict(fit, "mean"), life_moment(fit, c(-0.3, 2), upper = 2)
    )
    expected <- list(
      exp(-cumhaz), cumhaz, oracle_hazard[[name]](at, par), at, -expm1(-cumhaz),
      oracle_moment(name, par, 1),
      c(oracle_moment(name, par, -0.3, 2), oracle_moment(name, par, 2, 2))
    )
    expect_close(lapply(found, `[[`, "estimate"), expected, 1e-7)
    for (table in found) {
      expect_true(all(
        0 < table$lower & table$lower < table$estimate & table$estimate < table$upper
      ))
    }
    expect_close(found[[5]][c("lower", "upper")], 1 - found[[1]][c("upper", "lower")], 1e-6)
  })
}

for (name in c("burr12", "weibull", "chen", "gompertz")) {
  test_that(paste("profile bounds for", name, "are the extremes on the likelihood contour"), {
    fit <- life_fit(oracle_sample(name), name)
    cumhaz <- oracle_cumhaz[[name]]
    expect_bounds <- function(table, quantity) {
      expect_close(table[c("lower", "upper")], contour_range(fit, name, quantity), 1e-5)
    }
    expect_bounds(predict(fit, "survival", 0.7), function(p) exp(-cumhaz(0.7, p)))
    expect_bounds(predict(fit, "hazard", 0.7), function(p) oracle_hazard[[name]](0.7, p))
    expect_bounds(predict(fit, "quantile", 0.1), function(p) {
      uniroot(function(t) cumhaz(t, p) + log(0.9), c(1e-6, 3), tol = 1e-12)$root
    })
    expect_bounds(predict(fit, "mean"), function(p) oracle_moment(name, p, 1))
    expect_bounds(life_moment(fit, 1, 1.5), function(p) oracle_moment(name, p, 1, 1.5))
  })
}

test_that("an incomplete moment near its ceiling has finite bounds", {
  fit <- life_fit(reactor_pumps, "chen")
  expected <- contour_range(fit, "chen", function(p) oracle_moment("chen", p, 1, 1))
  expect_close(life_moment(fit, 1, 1)[c("lower", "upper")], expected, 1e-5)
  # With one parameter the moment turns within the interval, and the bound is its peak.
  fit <- life_fit(c(0.2, 0.4, 0.7, 1.1), "exponential")
  moment <- function(rate) pgamma(1, 2, rate) / rate
  peak <- optimize(moment, c(0.1, 10), maximum = TRUE, tol = 1e-10)$objective
  expect_close(
    life_moment(fit, 1, 1)[c("lower", "upper")], c(min(moment(confint(fit))), peak), 1e-6
  )
})

test_that("incidences split the probability of failure among the causes", {
  fit <- life_fit(hoel_sample())
  found <- predict(fit, "incidence", at = 0.4)
  expect_named(found, c("group", "cause", "at", "estimate", "lower", "upper"))
  par <- coef(fit)[4:6]
  incidence <- function(p) p[[3]] / (p[[2]] + p[[3]]) * pburr12(0.4, p[[1]], p[[2]] + p[[3]])
  expect_close(found$estimate[4], incidence(par))
  loglik <- oracle_loglik(fit$data, "burr12")
  for (end in c(found$lower[4], found$upper[4])) {
    held <- function(x) {
      k <- uniroot(function(k) incidence(c(x, k)) - end, c(1e-6, 1e3), tol = 1e-13)$root
      loglik(replace(coef(fit), 4:6, c(x, k)))
    }
    expect_close(
      2 * (fit$loglik - optim(par[1:2], held, control = list(fnscale = -1, reltol = 1e-13))$value),
      qchisq(0.95, 1), 1e-5
    )
  }
})

test_that("what does not exist is infinite, and time zero is certain", {
  gompertz <- life_fit(reactor_pumps, "gompertz")
  expect_identical(predict(gompertz, "mean")$estimate, Inf)
  expect_identical(predict(gompertz, "quantile", 0.9999)$estimate, Inf)
  expect_identical(predict(life_fit(reactor_pumps), "mean")$upper, Inf)
  expect_close(predict(life_fit(wingo30), at = 0)[-1], c(1, 1, 1))
  expect_refused(predict(gompertz, "quantile", 10), "0.1 for a B10")
})

test_that("stress-strength matches its integral, and a closed form with its interval", {
  fit <- life_fit(wingo_split)
  p <- coef(fit)
  integrand <- function(t) dburr12(t, p[1], p[2]) * pburr12(t, p[3], p[4], lower.tail = FALSE)
  expect_close(stress_strength(fit)$estimate, integrate(integrand, 0, Inf, rel.tol = 1e-10)$value)
  # For exponentials it is one rate over their sum, and its profile is a binomial's in disguise.
  found <- stress_strength(life_fit(wingo_split, "exponential"), "Y", "X")
  total <- tapply(wingo_split$hours, wingo_split$group, sum)
  profile <- function(r) 15 * log(r * (1 - r)) - 30 * log(r * total[["Y"]] + (1 - r) * total[["X"]])
  expect_close(found$estimate, total[["X"]] / sum(total))
  expect_close(
    2 * (profile(found$estimate) - profile(c(found$lower, found$upper))), rep(qchisq(0.95, 1), 2),
    1e-6
  )
})

test_that("sharing narrows what a comparison of two groups can be", {
  same <- stress_strength(life_fit(wingo_split, shared = c("c", "k")))
  expect_close(same[c("estimate", "lower", "upper")], rep(0.5, 3))
  # Under one k both groups have the same chance of failing by time 1, so neither is always first.
  few <- lifetest(c(0.3, 0.7, 0.9, 1.4), plan_type2(c(A = 4, B = 4), 4), c("B", "B", "A", "B"))
  expect_gt(stress_strength(life_fit(few, shared = "k"))$lower, 0.05)
})
