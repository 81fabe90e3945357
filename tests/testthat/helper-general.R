# The general likelihood in plain R. A family has its log `density` and its `survival` function,
# both of a time and a named vector, and typical parameters `par`. Their formulas are those of
# `log_families()`.

plain_family <- function(family, par) {
  curves_at <- function(t, p) {
    links <- link_values(unlist(p)[names(family$kinds)], family$kinds)
    family$curves(log(t), lapply(links, rep, length(t)))
  }
  density <- function(t, p) {
    curves <- curves_at(t, p)
    ln_density_of(curves$ln_hazard, exp(curves$ln_cumhaz)) - log(t)
  }
  survival <- function(t, p) exp(-exp(curves_at(t, p)$ln_cumhaz))
  list(par = par, density = density, survival = survival, family = family$family)
}

generalized_exponential <- function() {
  life_family(
    cdf = ~ (1 - exp(-rate * t))^shape, parameters = c(shape = "positive", rate = "positive")
  )
}

plain_families <- function() {
  typical <- list(
    weibull = c(shape = 1.7, scale = 400),
    lognormal = c(meanlog = 6, sdlog = 0.7),
    gamma = c(shape = 2.5, rate = 0.006),
    loglogistic = c(shape = 3, scale = 350),
    inverse_weibull = c(shape = 2.5, scale = 300),
    burr3 = c(c = 4, k = 0.5, scale = 500),
    gengamma = c(mu = 6, sigma = 0.6, Q = -0.5),
    weibull3 = c(shape = 2.5, scale = 300, threshold = 150),
    limited = c(shape = 2, scale = 250, fraction = 0.6),
    formula = c(shape = 2.2, rate = 0.004)
  )
  Map(plain_family, log_families()[names(typical)], typical)
}

family_of <- function(name) plain_families()[[name]]$family %||% name

# `rows` has `lower` and `upper`, which is Inf for a survivor, and may have `entry` and `count`.
plain_loglik <- function(rows, plain, p) {
  survival <- function(t) {
    inside <- t > 0 & t < Inf
    replace(as.numeric(t == 0), inside, plain$survival(t[inside], p))
  }
  terms <- log(survival(rows$lower) - survival(rows$upper))
  is_exact <- rows$lower == rows$upper
  terms[is_exact] <- plain$density(rows$lower[is_exact], p)
  sum((rows$count %||% 1) * (terms - log(survival(rows$entry %||% 0))))
}

# A list of the `par`, the `value` and the standard errors `se` at the maximum near `start`.
plain_maximum <- function(f, start) {
  size <- abs(start) + (start == 0)
  fall <- function(z) -max(suppressWarnings(f(z * size)), -1e10, na.rm = TRUE)
  z <- nlminb(start / size, fall, control = list(rel.tol = 1e-14))$par
  steps <- list(ndeps = rep(1e-4, length(z)))
  for (newton in 1:2) {
    slope <- apply(diag(1e-6, length(z)), 1L, function(h) (fall(z + h) - fall(z - h)) / 2e-6)
    hessian <- optimHess(z, fall, control = steps)
    z <- z - solve(hessian, slope)
  }
  list(par = z * size, value = -fall(z), se = sqrt(diag(solve(hessian))) * size)
}

expect_maximum <- function(fit, f, start = coef(fit) * 1.02) {
  plain <- plain_maximum(f, start)
  expect_close(coef(fit), plain$par, 1e-5)
  expect_close(logLik(fit), plain$value, 1e-9)
  expect_close(fit$se, plain$se, 2e-3)
}

# A profile's end at `level` lies qchisq(level, 1) / 2 below the peak. `f` takes the other
# parameters.
expect_profile_end <- function(fit, f, start, level = 0.95) {
  expect_close(2 * (fit$loglik - plain_maximum(f, start)$value), qchisq(level, 1), 1e-4)
}

# Lifetimes at evenly spaced probabilities, in a fixed scrambled order.
spaced_lifetimes <- function(name, n) {
  shares <- ((seq_len(n) * 37) %% n + 0.5) / n
  qlife(shares, family_of(name), plain_families()[[name]]$par)
}

# Exact, right-censored, interval-censored and left-censored rows, some entering late.
mixed_rows <- function(lifetimes, end = 900) {
  kind <- seq_along(lifetimes) %% 3
  lower <- pmin(ifelse(kind == 0, 200 * floor(lifetimes / 200), lifetimes), end)
  upper <- ifelse(lifetimes > end, Inf, ifelse(kind == 0, lower + 200, lifetimes))
  entry <- ifelse(kind == 1 & lower > 200, 180, 0)
  data.frame(lower, upper, entry, count = 1 + (kind == 2))
}

rows_sample <- function(rows, ...) {
  is_failure <- is.finite(rows$upper)
  table <- data.frame(
    time = ifelse(is_failure, rows$upper, rows$lower), status = as.numeric(is_failure),
    since = ifelse(is_failure & rows$lower < rows$upper, rows$lower, NA)
  )
  as_lifetest(cbind(table, rows[setdiff(names(rows), c("lower", "upper"))]), ...)
}

right_censored_rows <- function(time, status) {
  data.frame(lower = time, upper = ifelse(status == 1, time, Inf))
}

# A fit's estimates and standard errors in survreg's terms: intercept, coefficients, log(scale).
in_survreg_terms <- function(fit) {
  estimate <- coef(fit)
  is_lognormal <- fit$model$family$name == "lognormal"
  order <- c(
    if (is_lognormal) 1L else 2L, seq_along(estimate)[-(1:2)], if (is_lognormal) 2L else 1L
  )
  logged <- if (is_lognormal) 2L else 1:2
  se <- replace(fit$se, logged, fit$se[logged] / estimate[logged])
  estimate[logged] <- log(estimate[logged]) * if (is_lognormal) 1 else c(-1, 1)
  list(estimate = estimate[order], se = se[order])
}

expect_like_survreg <- function(formula, data, family, ...) {
  fit <- life_fit(formula, data, family, ..., regression = "aft")
  environment(formula) <- list2env(list(Surv = survival::Surv), parent = environment(formula))
  other <- eval(substitute(survival::survreg(
    formula, data, dist = family, ..., control = list(rel.tolerance = 1e-13, maxiter = 200)
  )), list(formula = formula, data = data, family = family), parent.frame())
  ours <- in_survreg_terms(fit)
  expect_close(ours$estimate, c(coef(other), log(other$scale)), 1e-6)
  expect_close(ours$se, sqrt(diag(vcov(other))), 1e-6)
  expect_close(logLik(fit), other$loglik[2L], 1e-9)
  expect_identical(names(coef(fit))[-(1:2)], names(coef(other))[-1L])
}
