# The priors that are used when none is stated. `parameter` is a list that describes one: its `base`
# name, its `link`, whether it `is_lambda`, and its default_facts().

default_facts <- function(model, lives) {
  c(unit_facts(model, lives$spreads), list(
    is_level = model$base == model$family$level,
    life = ifelse(is.na(model$group), lives$all, lives$groups[model$group])
  ))
}

default_prior <- function(parameter, model) {
  if (is_weak_by_default(model$family)) {
    return(weak_prior(parameter, model))
  }
  switch(parameter$link,
    log = new_prior("gamma", shape = 0, rate = 0),
    logit = new_prior("beta", a = 1, b = 1),
    identity = new_prior("normal", mean = 0, sd = Inf)
  )
}

# These families have limits that stay possible, so flat priors seldom give a proper posterior.
is_weak_by_default <- function(family) {
  !has_rate(family) && (length(family$parameters) > 2L || family$name == "limited_failure")
}

# The note for a weak prior that nobody asked for, or NULL.
assumed_note <- function(prior, model) {
  if (is_weak(prior) || !is_weak_by_default(model$family)) {
    return(NULL)
  }
  given <- as.character(names(prior))
  is_stated <- !is.na(match_parameters(given, model, "prior", prior_aliases(model, given)))
  assumed <- model$names[!is_stated & is.na(model$fixed)]
  if (length(assumed) > 0L) {
    paste0(
      "The weak prior of ?priors was assumed for ", backticked(assumed), ", as a flat one seldom ",
      "gives this family a proper posterior."
    )
  }
}

# The tables in ?priors.
weak_prior <- function(parameter, model) {
  if (!is.na(parameter$spread)) {
    return(prior_normal(0, (if (parameter$is_on_shape) 1.5 else 5) / parameter$spread))
  }
  if (parameter$is_scaled) {
    return(prior_on(weak_scaled_prior(parameter, model), "scaled"))
  }
  if (parameter$is_lambda) {
    return(weak_rate_prior(parameter, model))
  }
  if (parameter$is_level && !has_rate(model$family) && !is_unit_unknown(model)) {
    return(prior_on(prior_gamma(0.5, 0.5), "cumhaz", parameter$life))
  }
  weak_shape_prior(parameter, model)
}

weak_shape_prior <- function(parameter, model) {
  has_unit <- !is_unit_unknown(model) && parameter$base != "Q"
  # A gamma's shape goes as the square of a Weibull's, and so runs higher.
  is_gamma <- base_family(model$family)$name == "gamma"
  switch(parameter$link,
    logit = prior_beta(1, 1),
    identity = prior_normal(0, if (has_unit) 5 / parameter$life else 1.5),
    log = if (has_unit && parameter$base == "scale") {
      prior_lognormal(log(parameter$life), 2.5)
    } else {
      prior_lognormal(if (is_gamma) 1 else 0, 1.5)
    }
  )
}

weak_scaled_prior <- function(parameter, model) {
  if (is_threshold(parameter$base, model$family)) {
    # It vanishes at the first failure faster than the likelihood can grow there.
    prior_lognormal(-1, 2)
  } else if (parameter$is_anchored) {
    prior_normal(0, 5)
  } else {
    weak_shape_prior(parameter, model)
  }
}

# Whether the units of the parameters depend on a formula, of the family or of a regression.
is_unit_unknown <- function(model) {
  !is.null(model$regression) || trait(model$family, "is_custom")
}

# What a weak prior needs to know of each parameter of a regression or of an unfamiliar family.
# `spread` is that of a coefficient's covariate, given `spreads` for the sample's columns.
unit_facts <- function(model, spreads) {
  family <- model$family
  terms <- model$regression
  slot <- match(model$base, family$parameters)
  is_anchored <- is_threshold(model$base, family)
  if (is_unit_unknown(model)) is_anchored <- (rust(rs_anchored(model)) > 0)[slot] %in% TRUE
  size <- length(family$parameters)
  acted <- (terms$input - 1L) %% (size + length(terms$change) + 1L) + 1L
  spread <- function(parameter) {
    columns <- terms$column[terms$parameter == parameter]
    steps <- columns - (terms$columns - length(terms$constants))
    found <- if (steps[1L] > 0L) stats::sd(terms$constants[steps]) else spreads[columns[1L]]
    if (isTRUE(found > 0)) found else 1
  }
  positions <- seq_along(slot)
  list(
    is_anchored = is_anchored, is_scaled = is_anchored | (slot %in% acted & !is.na(slot)),
    is_on_shape = positions %in% terms$parameter[acted <= size],
    spread = replace(
      rep(NA_real_, length(slot)), terms$coefficients, vapply(terms$coefficients, spread, 0)
    )
  )
}

weak_rate_prior <- function(parameter, model) {
  family <- model$family
  # A rate that is shared under different shapes gives each group its own cumulative hazard.
  is_apart <- parameter$base %in% model$shared && !all(family$shapes %in% model$shared)
  if (is_apart && family$name == "gompertz") {
    prior_gamma(0.5, 0.5 * parameter$life)
  } else if (is_apart || "scale" %in% family$shapes || !is.null(family$threshold)) {
    prior_gamma(0.5, 0.1)
  } else {
    prior_on(prior_gamma(0.5, 0.5), "cumhaz", parameter$life)
  }
}

# The hyperpriors of ?life_ebayes. `life` is that of the whole sample.
default_hyper <- function(parameter, model, life) {
  family <- model$family$name
  if (parameter$link != "log") {
    default_prior(parameter, model)
  } else if (parameter$is_lambda && family %in% c("weibull", "rayleigh")) {
    prior_on(hyper_gamma(), "cumhaz", parameter$life)
  } else if (parameter$is_lambda && family %in% c("exponential", "gompertz")) {
    hyper_gamma(rate = hyper_uniform(0, parameter$life))
  } else {
    hyper_gamma(rate = hyper_uniform(0, if (parameter$base == "scale") 1 / life else 1))
  }
}

# The mean failure time, or the last time on test if nothing failed: of `all` units, and of each
# of the `groups`. `spreads` are the standard deviations of any covariates.
typical_lives <- function(sample) {
  times <- sample$time
  # A failure in an interval counts at its middle.
  if (!is.null(sample$since)) times <- (times + pmin(times, sample$since, na.rm = TRUE)) / 2
  life <- function(rows) {
    failed <- sample$failed[rows]
    if (sum(failed) > 0) stats::weighted.mean(times[rows], failed) else max(sample$time[rows], 0)
  }
  rows <- seq_along(sample$time)
  all <- life(rows)
  groups <- if (!is.null(sample$group)) vapply(split(rows, sample$group), life, 0) else numeric()
  list(
    all = all, groups = unname(replace(groups, groups == 0, all)),
    spreads = column_spreads(sample[["x"]], sample$failed + sample$withdrawn)
  )
}

column_spreads <- function(x, units) {
  spread <- function(column) {
    sqrt(stats::weighted.mean((column - stats::weighted.mean(column, units))^2, units))
  }
  if (length(x) > 0L) unname(apply(x, 2L, spread)) else numeric()
}

# The same for a study: each group's true median, or a lower quantile if half never fail.
true_lives <- function(truth) {
  groups <- vapply(seq_len(max(length(truth$model$groups), 1L)), function(group) {
    quantities <- new_quantities("quantile", rep(group, 3L), 0, c(0.5, 0.01, 1e-6))
    times <- rust(rs_evaluate(truth$model, truth$link, quantities))
    c(times[is.finite(times)], 1)[1L]
  }, 0)
  list(all = groups[1L], groups = groups, spreads = numeric())
}
