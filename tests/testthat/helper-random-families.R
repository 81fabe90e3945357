# The families in plain R, on the log scale, so that a shape of 1e9 or a rate of exp(-700) is
# ordinary input. A family's `curves` take the log time `x` and a list `p` of link values. They give
# `ln_cumhaz` and `ln_hazard`, where the hazard is that of x: dH/dx = t h(t).

# `x` with `value` where `is_so`, which may hold NA. `value` is computed only if it is needed.
patched <- function(x, is_so, value) {
  at <- which(is_so)
  if (length(at) > 0L) x[at] <- value[(at - 1L) %% length(value) + 1L]
  x
}

ln_softplus <- function(z) patched(log(softplus(z)), z < -37, z)

softplus <- function(z) patched(log1p(exp(z)), z > 37, z)

# log(exp(a) + exp(b)) and log(exp(a) - exp(b)).
ln_plus <- function(a, b) {
  larger <- pmax.int(a, b)
  patched(larger + log1p(exp(-abs(a - b))), is.infinite(larger), larger)
}

ln_minus <- function(a, b) patched(a + ln_complement(pmin.int(b - a, 0)), b == -Inf | a == Inf, a)

ln_row_sums <- function(x) Reduce(ln_plus, split(x, col(x)))

# log(1 - p) from log(p).
ln_complement <- function(ln_p) patched(log(-expm1(ln_p)), ln_p < -1, log1p(-exp(ln_p)))

# log(F) from log(H).
ln_failed <- function(ln_cumhaz) {
  patched(ln_complement(-exp(ln_cumhaz)), ln_cumhaz < -37, ln_cumhaz)
}

# log(expm1(z) / z).
ln_exprel <- function(z) patched(patched(log(expm1(z) / z), z == 0, 0), z > 37, z - log(abs(z)))

from_tails <- function(ln_density, ln_survival, ln_cdf) {
  list(
    ln_cumhaz = patched(log(-ln_survival), ln_survival > -1e-200, ln_cdf),
    # Far out, the density and the survival function agree in all their digits.
    ln_hazard = patched(ln_density - ln_survival, ln_survival < -1e9, NA)
  )
}

# H = exp(c y).
power_curves <- function(ln_c, y) {
  z <- exp(ln_c) * y
  list(ln_cumhaz = z, ln_hazard = ln_c + z)
}

# H = log(1 + exp(c y)).
burr_curves <- function(ln_c, y) {
  z <- exp(ln_c) * y
  ln_cumhaz <- patched(ln_softplus(z), z == Inf, ln_c + log(y))
  list(ln_cumhaz = ln_cumhaz, ln_hazard = ln_c - softplus(-z))
}

multiplied <- function(curves, ln_factor) lapply(curves, `+`, ln_factor)

# The curves of a variable whose own have been found at y(x), where dy/dx = exp(ln_slope).
chained <- function(curves, ln_slope) {
  ln_hazard <- patched(curves$ln_hazard + ln_slope, curves$ln_hazard == -Inf, -Inf)
  list(ln_cumhaz = curves$ln_cumhaz, ln_hazard = ln_hazard)
}

# F = exp(-G), where `curves` has G and -dG/dx.
reversed <- function(curves) {
  ln_cdf <- -exp(curves$ln_cumhaz)
  from_tails(curves$ln_hazard + ln_cdf, ln_failed(curves$ln_cumhaz), ln_cdf)
}

normal_curves <- function(z) {
  curves <- from_tails(
    dnorm(z, log = TRUE), pnorm(-z, log.p = TRUE), pnorm(z, log.p = TRUE)
  )
  curves$ln_hazard <- patched(curves$ln_hazard, z > 1e4, log(abs(z)))
  curves
}

# The log of a tail of the gamma distribution with shape a, at a exp(y). Where that underflows, the
# lower tail is the first term of its series.
ln_gamma_tail <- function(a, y, is_lower) {
  ln_u <- log(a) + y
  tail <- rep(NA_real_, length(y))
  for (side in c(TRUE, FALSE)) {
    at <- which(is_lower == side)
    tail[at] <- pgamma(a[at] * exp(y[at]), a[at], lower.tail = side, log.p = TRUE)
  }
  first_term <- function() {
    ln_lower <- pmin.int(a * ln_u - patched(lgamma(a + 1), a < 1e-8, digamma(1) * a), 0)
    patched(ln_lower, !is_lower, ln_complement(ln_lower))
  }
  patched(tail, ln_u < -600 | y < -600, first_term())
}

# Prentice's W, for which exp(Q W) / Q^2 is gamma with shape 1 / Q^2.
prentice_curves <- function(q, w) {
  a <- q^-2
  ln_mode <- dgamma(a, a, log = TRUE) - log(abs(q))
  y <- q * w
  a <- rep_len(a, length(y))
  q <- rep_len(q, length(y))
  curves <- from_tails(
    ln_mode + a * (y - expm1(y)), ln_gamma_tail(a, y, q < 0), ln_gamma_tail(a, y, q > 0)
  )
  curves$ln_hazard <- patched(
    curves$ln_hazard, curves$ln_cumhaz > 18, ln_exprel(y) + log(abs(w))
  )
  is_normal <- abs(q) < 1e-8
  if (!any(is_normal, na.rm = TRUE)) {
    return(curves)
  }
  Map(patched, curves, list(is_normal), normal_curves(w))
}

# * `kinds` has each parameter's link, and `level` is the parameter that each cause has for itself.
# * `typical(power, ln_unit)` gives link values at which H grows about as (t / unit)^power.
# * `steps(unit)` is a change in each link value that alters the model appreciably.
# * `limits(p, ln_first)` lists points far out towards the family's limits, for searches to try.
# * `is_proportional` says that the level multiplies the hazard.
# * `ln_units` is the range of log units of time, and no failure may come before `earliest`.
# * `family` is what life_fit() is given, if not the name.
log_family <- function(kinds, level, curves, typical, is_proportional = FALSE,
                       steps = function(unit) rep(1, length(kinds)),
                       limits = function(p, ln_first) list(), ln_units = log(c(1e-3, 1e6)),
                       earliest = 0, family = NULL) {
  mget(names(formals()))
}

positive <- function(...) stats::setNames(rep("log", ...length()), c(...))

# A family with H = exp(level) G(x), whose typical level makes H 1 at the unit of time.
rate_family <- function(kinds, level, curves, shapes, ...) {
  typical <- function(power, ln_unit) {
    p <- as.list(shapes(power, ln_unit))
    p[[level]] <- -curves(ln_unit, p)$ln_cumhaz
    unlist(p)[names(kinds)]
  }
  log_family(kinds, level, function(x, p) multiplied(curves(x, p), p[[level]]), typical, TRUE, ...)
}

shape_scale_family <- function(curves, ...) {
  log_family(
    positive("shape", "scale"), "scale", curves, function(power, ln_unit) c(log(power), ln_unit),
    ...
  )
}

# F = fraction F0.
limited_family <- function(base, name) {
  curves <- function(x, p) {
    curves <- base$curves(x, p)
    cumhaz <- exp(curves$ln_cumhaz)
    ln_fraction <- -softplus(-p$fraction)
    ln_cdf <- ln_fraction + ln_failed(curves$ln_cumhaz)
    ln_survival <- patched(
      ln_complement(ln_cdf), ln_cdf > -1, ln_plus(-softplus(p$fraction), ln_fraction - cumhaz)
    )
    # The hazard is that of the units that can fail, times their share of the survivors.
    ln_odds <- patched(cumhaz - p$fraction, p$fraction > 1e10 & x == x, -Inf)
    ln_hazard <- patched(curves$ln_hazard - softplus(ln_odds), ln_odds == Inf, -Inf)
    ln_cumhaz <- from_tails(NA, ln_survival, ln_cdf)$ln_cumhaz
    list(ln_cumhaz = patched(ln_cumhaz, ln_odds == -Inf, curves$ln_cumhaz), ln_hazard = ln_hazard)
  }
  log_family(
    c(base$kinds, fraction = "logit"), base$level, curves,
    function(power, ln_unit) c(base$typical(power, ln_unit), runif(1L, 0, 2)),
    limits = function(p, ln_first) list(replace(p, "fraction", 25)), family = limited_failure(name)
  )
}

rate_families <- function() {
  shape_rate <- positive("shape", "rate")
  # A family without a scale suits only times of about 1.
  near_one <- log(c(0.05, 20))
  list(
    exponential = rate_family(
      positive("rate"), "rate", function(x, p) power_curves(0, x), function(power, ln_unit) NULL
    ),
    burr12 = rate_family(
      positive("c", "k"), "k", function(x, p) burr_curves(p$c, x),
      function(power, ln_unit) c(c = log(power)), ln_units = near_one,
      limits = function(p, ln_first) list(p + c(15, -15))
    ),
    burr12_scale = rate_family(
      positive("c", "k", "scale"), "k", function(x, p) burr_curves(p$c, x - p$scale),
      function(power, ln_unit) c(c = log(power), scale = ln_unit + runif(1L, -1, 0.5) / power),
      limits = function(p, ln_first) {
        list(
          p + c(0, 15, 15 / exp(p[["c"]])),
          c(p[["c"]] + 18, p[["k"]] - 18, ln_first - 20 / exp(p[["c"]] + 18))
        )
      }
    ),
    lomax = rate_family(
      positive("shape", "scale"), "shape", function(x, p) burr_curves(0, x - p$scale),
      function(power, ln_unit) c(scale = ln_unit + log(power / 2)),
      limits = function(p, ln_first) list(p + 15)
    ),
    pareto = rate_family(
      positive("shape"), "shape",
      function(x, p) list(ln_cumhaz = log(pmax.int(x, 0)), ln_hazard = log(x >= 0)),
      function(power, ln_unit) NULL, ln_units = c(0.2, 3), earliest = 1
    ),
    gompertz = rate_family(
      c(shape = "identity", rate = "log"), "rate",
      function(x, p) {
        growth <- patched(p$shape * exp(x), p$shape == 0 & x == x, 0)
        ln_cumhaz <- patched(x + ln_exprel(growth), growth < -37, -log(abs(p$shape)))
        list(ln_cumhaz = patched(ln_cumhaz, growth == Inf, Inf), ln_hazard = x + growth)
      },
      function(power, ln_unit) c(shape = (power - 1) / exp(ln_unit)),
      steps = function(unit) c(1 / unit, 1)
    ),
    chen = rate_family(
      shape_rate, "rate",
      function(x, p) {
        z <- exp(p$shape) * x
        ln_cumhaz <- patched(z + ln_exprel(exp(z)), z > 700, Inf)
        list(ln_cumhaz = ln_cumhaz, ln_hazard = p$shape + z + exp(z))
      },
      function(power, ln_unit) c(shape = log(power / 2 / max(1, power * ln_unit / 3)))
    ),
    modified_weibull = rate_family(
      shape_rate, "rate", function(x, p) chained(power_curves(p$shape, x + exp(x)), softplus(x)),
      function(power, ln_unit) c(shape = log(power) - softplus(ln_unit)), ln_units = near_one
    )
  )
}

log_families <- function() {
  weibull <- shape_scale_family(function(x, p) power_curves(p$shape, x - p$scale), TRUE)
  lognormal <- log_family(
    c(meanlog = "identity", sdlog = "log"), "meanlog",
    function(x, p) chained(normal_curves((x - p$meanlog) / exp(p$sdlog)), -p$sdlog),
    function(power, ln_unit) c(ln_unit, -log(power))
  )
  gamma_typical <- function(power, ln_unit) c(log(power), log(power) - ln_unit)
  c(rate_families(), list(
    weibull = weibull, lognormal = lognormal,
    rayleigh = log_family(
      positive("scale"), "scale",
      function(x, p) multiplied(power_curves(log(2), x - p$scale), -log(2)),
      function(power, ln_unit) ln_unit, TRUE
    ),
    loglogistic = shape_scale_family(function(x, p) burr_curves(p$shape, x - p$scale)),
    inverse_weibull = shape_scale_family(
      function(x, p) reversed(power_curves(p$shape, p$scale - x))
    ),
    gamma = log_family(
      positive("shape", "rate"), "rate",
      function(x, p) {
        q <- exp(-p$shape / 2)
        chained(prentice_curves(q, (x + p$rate - p$shape) / q), p$shape / 2)
      },
      gamma_typical
    ),
    gengamma = log_family(
      c(mu = "identity", sigma = "log", Q = "identity"), "mu",
      function(x, p) chained(prentice_curves(p$Q, (x - p$mu) / exp(p$sigma)), -p$sigma),
      function(power, ln_unit) c(ln_unit, -log(power), runif(1L, -1, 1.5)),
      limits = function(p, ln_first) list(c(ln_first - 1e-3, p[["sigma"]] - 5, -150))
    ),
    burr3 = log_family(
      positive("c", "k", "scale"), "scale",
      function(x, p) reversed(multiplied(burr_curves(p$c, p$scale - x), p$k)),
      function(power, ln_unit) c(log(2 * power), runif(1L, -1, 0.7), ln_unit),
      limits = function(p, ln_first) list(p + c(0, 15, -15 / exp(p[["c"]])))
    ),
    weibull3 = log_family(
      c(weibull$kinds, threshold = "identity"), "scale",
      function(x, p) {
        ln_age <- patched(log(pmax.int(exp(x) - p$threshold, 0)), x > 700, x)
        curves <- power_curves(p$shape, ln_age - p$scale)
        curves <- chained(curves, x - ln_age)
        # At the threshold itself, a shape of 1 has the hazard 1 / scale.
        is_edge <- p$shape == 0 & abs(exp(x) / p$threshold - 1) < 1e-12
        curves$ln_hazard <- patched(curves$ln_hazard, is_edge, x - p$scale)
        curves
      },
      function(power, ln_unit) c(log(power + 0.4), ln_unit, exp(ln_unit) * runif(1L, 0.8, 2)), TRUE,
      steps = function(unit) c(1, 1, unit)
    ),
    limited = limited_family(weibull, "weibull"),
    limited_lognormal = limited_family(lognormal, "lognormal"),
    formula = log_family(
      positive("shape", "rate"), "rate",
      function(x, p) {
        # F = (1 - exp(-u))^shape, with u = rate t.
        u <- exp(x + p$rate)
        ln_base <- ln_failed(x + p$rate)
        ln_exponent <- p$shape + patched(log(-ln_base), u > 37, -u)
        ln_slope <- p$shape + x + p$rate - u - ln_base
        curves <- reversed(list(ln_cumhaz = ln_exponent, ln_hazard = ln_slope))
        curves$ln_hazard <- patched(curves$ln_hazard, ln_exponent < -37 & u > 37, x + p$rate)
        curves
      },
      gamma_typical, family = generalized_exponential()
    )
  ))
}
