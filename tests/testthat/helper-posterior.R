# Posteriors in plain R, with no parameter integrated out in closed form.

# A trapezoidal rule over the logs of the parameters (or the Gompertz shape itself), along the axes
# of the fit's covariance and ever coarser outwards. The priors are those of oracle_prior().
oracle_grid <- function(sample, name, step = 0.06) {
  rows <- as.data.frame(sample)
  fit <- life_fit(sample, oracle_family(name))
  is_signed <- name == "gompertz" & names(coef(fit)) == "shape"
  unit <- ifelse(is_signed, 1, coef(fit))
  axes <- chol(vcov(fit) / outer(unit, unit))
  u <- as.matrix(expand.grid(rep(list(seq(-2.4, 2.4, by = step)), length(unit))))
  moves <- (3 * sinh(u)) %*% axes
  grid <- as.data.frame(sweep(exp(moves), 2, unit, `*`))
  grid[is_signed] <- coef(fit)[is_signed] + moves[, is_signed]
  log_mass <- rowSums(log(3 * step * cosh(u))) + log(det(axes))
  for (i in seq_len(nrow(rows))) {
    log_mass <- log_mass - rows$count[i] * oracle_cumhaz[[name]](rows$time[i], grid)
    if (rows$status[i] == 1) log_mass <- log_mass + log(oracle_hazard[[name]](rows$time[i], grid))
  }
  level <- oracle_level(name)
  for (base in names(grid)) {
    x <- grid[[base]]
    stretch <- 1
    if (base == level && name %in% c("weibull", "rayleigh", "moore_bilikam")) {
      stretch <- switch(name, weibull = grid$shape, rayleigh = 2, 1)
      x <- x^-stretch / if (name == "rayleigh") 2 else 1
    }
    log_mass <- log_mass + if (name == "gompertz" && base == "shape") {
      dnorm(x, 0.5, 1, log = TRUE)
    } else {
      dgamma(x, 3, 2, log = TRUE) + log(x * stretch)
    }
  }
  log_mass[is.na(log_mass)] <- -Inf
  total <- sum(exp(log_mass - max(log_mass)))
  weight <- exp(log_mass - max(log_mass)) / total
  keep <- weight > 0
  list(
    grid = grid[keep, , drop = FALSE], weight = weight[keep], log_total = max(log_mass) + log(total)
  )
}

# The posterior mean of f(c, m, s) for Burr XII with one group, where k given c is Gamma(m, s).
burr_mean <- function(sample, f, prior = c(0, 0), range = c(0, 40)) {
  rows <- as.data.frame(as_lifetest(sample))
  m <- sum(rows$count * rows$status) + prior[1]
  exposure <- function(c) prior[2] + sum(rows$count * log1p(rows$time^c))
  log_density <- function(c) {
    sum(rows$count * rows$status * log(c / (1 + rows$time^-c))) - m * log(exposure(c)) +
      (prior[1] - 1) * log(c) - prior[2] * c
  }
  top <- optimize(log_density, range, maximum = TRUE)$objective
  integral <- function(f) {
    integrand <- Vectorize(function(c) f(c, m, exposure(c)) * exp(log_density(c) - top))
    integrate(integrand, range[1], range[2], rel.tol = 1e-11, subdivisions = 1000)$value
  }
  integral(f) / integral(function(...) 1)
}

both_gamma <- function(shape, rate) list(c = prior_gamma(shape, rate), k = prior_gamma(shape, rate))
