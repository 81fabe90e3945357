# Formulas that end within a rounding of 0 or 1.

exponential_g <- quote((1 - exp(-r * t)))
with_g <- function(body, g = exponential_g) {
  stats::as.formula(call("~", do.call(substitute, list(body, list(G = g)))))
}

# Each has a density in plain R that takes no difference.
rounded_families <- function(r) {
  g <- function(t) -expm1(-r * t)
  on_g <- function(slope) function(t) slope(g(t), exp(-r * t)) * dexp(t, r)
  sine <- on_g(function(u, v) pi / 2 * sin(pi / 2 * u))
  cosine <- on_g(function(u, v) pi / 2 * sin(pi / 2 * v))
  tangent <- function(u) pi / 4 / cos(pi / 4 * u)^2
  poisson <- function(a) on_g(function(u, v) a * exp(a * u) / expm1(a))
  normal <- function(mean) function(t) r * dnorm(r * t - mean) / pnorm(mean)
  list(
    list("cdf", quote(exp(1) / (exp(1) - 1) * (1 - exp(-G))), poisson(-1)),
    list("cdf", quote(1 - cos(pi / 2 * G)), sine),
    list("survival", quote(cos(pi / 2 * G)), sine),
    list("cumhaz", quote(-log(cos(pi / 2 * G))), sine),
    list("cdf", quote(sin(pi / 2 * G)), cosine),
    list("cdf", quote(tan(pi / 4 * G)), on_g(function(u, v) tangent(u))),
    list("survival", quote(1 - tan(pi / 4 * G)), on_g(function(u, v) tangent(u))),
    list("survival", quote(tan(pi / 4 * exp(-r * t))), on_g(function(u, v) tangent(v))),
    list("cdf", quote((exp(3 * G) - 1) / (exp(3) - 1)), poisson(3)),
    list(
      "cdf", quote(log(1 + 0.7 * G) / log(1.7)), on_g(function(u, v) 0.7 / (1 + 0.7 * u) / log(1.7))
    ),
    list("cdf", quote(0.3 * G + 0.7 * G^2), on_g(function(u, v) 0.3 + 1.4 * u)),
    list("cdf", quote(1.3 * G - 0.3 * G^2), on_g(function(u, v) 1.3 - 0.6 * u)),
    list("cdf", quote((pnorm(r * t - 0.6) - pnorm(-0.6)) / pnorm(0.6)), normal(0.6)),
    list("cdf", quote((pnorm(r * t + 4) - pnorm(4)) / (1 - pnorm(4))), normal(-4)),
    list("survival", quote(pnorm(0.6 - r * t) / (1 - pnorm(-0.6))), normal(0.6))
  )
}

rounded_family <- function(given, body, g = exponential_g) {
  arguments <- stats::setNames(list(with_g(body, g)), given)
  do.call(life_family, c(arguments, list(parameters = c(r = "positive"))))
}

test_that("a formula that ends a rounding from its limit has its mean, entropy and tails", {
  times <- qexp(ppoints(50))
  for (index in seq_along(rounded_families(1))) {
    family <- do.call(rounded_family, rounded_families(1)[[index]][1:2], quote = TRUE)
    fit <- life_fit(times, family)
    density <- function(r) rounded_families(r[[1L]])[[index]][[3L]]
    expect_maximum(fit, function(r) sum(log(density(r)(times))))
    mean_of <- function(g, from = 0, to = 300) {
      function(r) {
        term <- function(t, f = density(r)(t)) ifelse(f > 0, g(t, f) * f, 0)
        integrate(term, from, to, rel.tol = 1e-11, abs.tol = 0)$value
      }
    }
    mass <- function(from, to) mean_of(function(t, f) 1, from, to)(coef(fit))
    expect_delta(predict(fit, "mean", method = "wald"), fit, mean_of(function(t, f) t))
    expect_delta(predict(fit, "entropy", method = "wald"), fit, mean_of(function(t, f) -log(f)))
    estimate <- function(type, at) predict(fit, type, at, method = "none")$estimate
    expect_delta(life_moment(fit, -0.25, method = "wald"), fit, mean_of(function(t, f) t^-0.25))
    expect_delta(life_mgf(fit, 0.2, method = "wald"), fit, mean_of(function(t, f) exp(0.2 * t)))
    expect_identical(estimate("survival", c(0, Inf)), c(1, 0))
    expect_close(mass(0, estimate("quantile", 1e-20)), 1e-20, 1e-6)
    late <- estimate("quantile", 1 - 2^-52)
    expect_close(c(mass(late, 300), estimate("survival", late)), rep(2^-52, 2L), 1e-6)
    expect_close(estimate("hazard", late), density(coef(fit))(late) / 2^-52, 1e-6)
  }
})

test_that("a power of a rounding is no share of units", {
  family <- rounded_family("survival", quote(cos(pi / 2 * G)^0.7))
  fit <- life_fit(qexp(ppoints(50)), family)
  expect_delta(predict(fit, "mean", method = "wald"), fit, function(r) {
    integrate(function(t) sin(pi / 2 * exp(-r * t))^0.7, 0, Inf, rel.tol = 1e-11)$value
  })
})

test_that("a heavy tail keeps the part of its mean that lies beyond the rounding", {
  family <- rounded_family("cdf", quote(tan(pi / 4 * G)), quote((1 - (1 + t)^-r)))
  mean_at <- function(r) {
    predict(life_fit(1:3, family, fixed = c(r = r)), "mean", method = "none")$estimate
  }
  # In y = log(1 + t), where 1 - tan(pi / 4 - a) = 2 tan(a) / (1 + tan(a)).
  survival <- function(y, a = tan(pi / 4 * exp(-1.2 * y))) 2 * a / (1 + a) * exp(y)
  expect_close(mean_at(1.2), integrate(survival, 0, 300, rel.tol = 1e-11)$value, 1e-8)
  expect_identical(mean_at(0.9), Inf)
})

test_that("units that really never fail are still seen, however few", {
  ranges <- c(r = "positive", p = "unit")
  families <- list(
    life_family(cdf = with_g(quote((1 - p) * tan(pi / 4 * G))), parameters = ranges),
    life_family(survival = with_g(quote(p + (1 - p) * cos(pi / 2 * G))), parameters = ranges)
  )
  for (family in families) for (p in c(0.3, 1e-6, 1e-11)) {
    fit <- life_fit(1:3, family, fixed = c(r = 1, p = p))
    expect_identical(predict(fit, "mean", method = "none")$estimate, Inf)
    expect_close(predict(fit, "survival", Inf, method = "none")$estimate, p, 1e-4)
  }
  gompertz <- life_family(
    cdf = ~ 1 - exp(-a / b * (exp(b * t) - 1)), parameters = c(a = "positive", b = "real")
  )
  fit <- life_fit(1:3, gompertz, fixed = c(a = 6, b = -0.1))
  expect_close(predict(fit, "survival", Inf, method = "none")$estimate, exp(-60))
  expect_identical(predict(fit, "mean", method = "none")$estimate, Inf)
})

test_that("bounds, posterior means and simulated tests follow", {
  times <- qexp(ppoints(50))
  poisson <- rounded_families(1)[[1L]]
  family <- rounded_family("cdf", poisson[[2L]])
  fit <- life_fit(times, family)
  unit_mean <- integrate(function(t) t * poisson[[3L]](t), 0, Inf, rel.tol = 1e-11)$value
  found <- predict(fit, "mean")
  expect_close(found$estimate, 1.0096, 1e-4)
  expect_close(found[c("upper", "lower")], unit_mean / confint(fit), 1e-6)

  posterior <- life_bayes(times, family, prior = list(r = prior_gamma(2, 1)))
  weight <- Vectorize(function(r) {
    exp(sum(log(rounded_families(r)[[1L]][[3L]](times))) - fit$loglik) * dgamma(r, 2, 1)
  })
  over_r <- function(f, to = 3) {
    integrate(function(r) f(r) * weight(r), 0.1, to, rel.tol = 1e-10)$value
  }
  mass <- function(to) over_r(function(r) 1, to)
  expect_close(mass(unit_mean / predict(posterior, "mean")$estimate) / mass(3), 0.5, 1e-4)
  density <- function(t) poisson[[3L]](t)
  unit_entropy <- integrate(function(t) -density(t) * log(density(t)), 0, 60, rel.tol = 1e-11)$value
  expect_close(predict(posterior, "entropy")$estimate, unit_entropy - over_r(log) / mass(3), 1e-5)
  expect_close(plan_properties(plan_type2(1, 1), family, c(r = 1))$duration, unit_mean, 1e-7)
  run <- rlifetest(plan_type2(5000, 5000), family, c(r = 1), seed = 1)
  expect_lt(abs(mean(run$time) - unit_mean), 4 * sd(run$time) / sqrt(5000))
})
