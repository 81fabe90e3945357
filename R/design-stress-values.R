# The planning values of an accelerated test, as an engineer gives them or from a fit.

# A list of the `formula`, its `variable`, the `label` of its term and the `transform` that this
# makes, with the other arguments. `given` has the names of those that the user gave.
stress_guess <- function(model, family, par, failing, regression, fixed, given) {
  if (missing(model)) abort_missing("model")
  if (inherits(model, "life_fit")) {
    for (arg in intersect(given, c("family", "par", "failing", "regression"))) {
      abort_input("A fit supplies the planning values. Leave `", arg, "` out, or give a formula.")
    }
    return(fitted_guess(check_fit(model, "model"), fixed))
  }
  if (!inherits(model, "formula") || length(model) != 2L) {
    abort_input(
      "`model` must be a formula with no left side, such as ~ arrhenius(celsius), or a fit, not ",
      describe(model), "."
    )
  }
  guess <- stress_term(model)
  if (missing(par) && is.null(failing)) abort_missing("par")
  family <- check_family(family)
  slope_renamed <- function(x, arg) {
    if (length(x) == 0L) {
      return(NULL)
    }
    rename_slope(check_named(x, arg), setdiff("slope", family$parameters), guess$label)
  }
  c(guess, list(
    family = family, par = if (!missing(par)) slope_renamed(par, "par"),
    fixed = slope_renamed(fixed, "fixed"), failing = if (!is.null(failing)) check_failing(failing),
    regression = check_choice(regression, c("aft", "ph"), "regression")
  ))
}

# Names such as slope[wear] keep their cause.
rename_slope <- function(x, from, to) {
  for (old in if (length(x) > 0L) from) {
    is_slope <- names(x) == old | startsWith(names(x), paste0(old, "["))
    names(x)[is_slope] <- paste0(to, substring(names(x)[is_slope], nchar(old) + 1L))
  }
  x
}

check_failing <- function(failing) {
  shares <- stats::setNames(
    check_shares(failing, "failing"), check_names(failing, "failing", "c(use = 0.001)")
  )
  check_among(names(shares), c("use", "highest"), "failing")
  shares
}

stress_term <- function(formula, variables = NULL) {
  terms <- read_terms(formula, NULL)
  scope <- formula_scope(formula)
  label <- attr(terms, "term.labels")
  if (is.null(variables)) {
    variables <- all.vars(formula)
    is_constant <- vapply(variables, function(name) is_number(get0(name, scope)), NA)
    if (length(variables) > 1L) variables <- variables[!is_constant]
  }
  term <- term_variables(terms)
  if (any(lengths(list(label, term, variables)) != 1L) || nzchar(special_of(term[[1L]]))) {
    abort_input(
      "`model` must have one term in one stress, such as ~ arrhenius(celsius). For more, give ",
      "plan_properties() each plan_levels() that you have in mind."
    )
  }
  transform <- function(stress) {
    data <- stats::setNames(list(stress), variables)
    x <- suppressWarnings(evaluate_term(term[[1L]], data, scope))
    if (!is.numeric(x) || length(x) != length(stress) || !all(is.finite(x))) {
      abort_input("`", label, "` must be a finite number at every stress from `use` to `highest`.")
    }
    as.double(x)
  }
  list(formula = formula, variable = variables, label = label, transform = transform)
}

fitted_guess <- function(fit, fixed) {
  data <- fit$data
  is_steady <- identical(is.na(data$design$acts_on), TRUE) && is.null(data$plan[["change"]])
  if (!is_steady || length(fit$model$groups) > 1L || !is.numeric(data$covariates[[1L]])) {
    abort_input(
      "`model` must be a regression on one steady, numeric stress, with no groups. Or give a ",
      "formula, with the planning values in `par`."
    )
  }
  scope <- fitted_scope(data)
  formula <- stats::reformulate(data$design$parts[[1L]]$terms, env = scope)
  guess <- stress_term(formula, names(data$covariates))
  c(guess, list(
    family = fit$model$family, par = coef(fit), regression = fit$model$regression$form,
    fixed = fixed %||% model_arguments(fit$model)$fixed
  ))
}

# The guess with the checked sizes of the test, and its `truth` under some plan of levels.
stress_problem <- function(guess, use, lowest, highest, n, limit, quantiles, level) {
  problem <- c(guess, list(
    use = check_number(use, "use"), highest = check_number(highest, "highest"),
    lowest = check_number(lowest, "lowest"), n = n, limit = check_number(limit, "limit", above = 0),
    quantiles = unique(check_shares(quantiles, "quantiles")), level = check_level(level)
  ))
  check_stress_range(problem)
  ends <- c(problem$use, problem$highest)
  plan <- plan_levels(
    plan_type1(1, problem$limit), stress_table(problem, ends), problem$formula, problem$regression
  )
  # The model matrix may write the term another way.
  label <- plan$terms$design$labels
  for (name in c("par", "fixed")) {
    problem[name] <- list(rename_slope(problem[[name]], problem$label, label))
  }
  problem$label <- label
  problem$truth <- complete_truth(problem, plan)
  check_acceleration(problem)
  problem
}

check_stress_range <- function(problem) {
  width <- problem$highest - problem$use
  place <- (problem$lowest - problem$use) / width
  if (!is.finite(width) || !isTRUE(place >= 0 && place < 1)) {
    abort_input("`highest` must differ from `use`, and `lowest` must be `use` or lie between them.")
  }
  stress <- seq(problem$use, problem$highest, length.out = choice_steps + 1L)
  x <- problem$transform(stress)
  is_alone <- isTRUE(all.equal(problem$transform(stress[2:4]), x[2:4]))
  if (!(all(diff(x) > 0) || all(diff(x) < 0)) || !is_alone) {
    abort_input(
      "`", problem$label, "` must rise or fall steadily from `use` to `highest`, and depend on no ",
      "other unit's stress, as scale() does. Write the transformation out."
    )
  }
}

check_acceleration <- function(problem) {
  check_estimable(problem$truth)
  ln_cumhaz <- ln_cumhaz_at(problem, problem$truth, c(problem$use, problem$highest))
  if (!isTRUE(ln_cumhaz[2L] > ln_cumhaz[1L])) {
    abort_input(
      "At these planning values no more units fail at `highest` than at `use`. Check the sign of ",
      "the slope, and the units of the stress and of `limit`."
    )
  }
  model <- problem$truth$model
  model$conditions <- stress_conditions(problem, problem$use)
  check_targets(list(
    truth = list(model = model, link = problem$truth$link),
    targets = quantile_quantities(model, problem$quantiles)
  ))
}

stress_table <- function(problem, stress) list2DF(stats::setNames(list(stress), problem$variable))

stress_conditions <- function(problem, stress) {
  list(group = rep(1L, length(stress)), covariates = problem$transform(stress))
}

# The log cumulative hazard by the time limit, at some stresses.
ln_cumhaz_at <- function(problem, truth, stress) {
  truth$model$conditions <- stress_conditions(problem, stress)
  log(true_values(truth, new_quantities("cumhaz", seq_along(stress), 0, problem$limit)))
}

failing_at <- function(problem, truth, stress) -expm1(-exp(ln_cumhaz_at(problem, truth, stress)))

# Each share in `failing` stands for a parameter that was left out.
complete_truth <- function(problem, plan) {
  family <- problem$family
  failing <- problem[["failing"]]
  truth_of <- function(par) true_model(plan, family, par, problem[["fixed"]])
  if (is.null(failing)) {
    return(truth_of(problem[["par"]]))
  }
  known <- names(c(problem[["par"]], problem[["fixed"]]))
  absent <- setdiff(c(family$parameters, problem$label), known)
  if (length(absent) != length(failing)) {
    abort_input(
      "`failing` has ", counted(length(failing), "share"), ", so `par` must leave out as many of ",
      backticked(c(family$parameters, "slope")), ". It leaves out ", length(absent), "."
    )
  }
  truth <- truth_of(c(problem[["par"]], stats::setNames(rep(0.5, length(absent)), absent)))
  unknown <- match(absent, truth$model$names)
  # A slope is searched for as its effect over the range of stress.
  width <- diff(problem$transform(c(problem$use, problem$highest)))
  unit <- ifelse(absent == problem$label, 1 / width, 1)
  miss <- function(values, i) {
    if (anyNA(values)) {
      return(NA_real_)
    }
    truth$link[unknown] <- values * unit
    ln_cumhaz_at(problem, truth, problem[[names(failing)[i]]]) - log(-log1p(-failing[[i]]))
  }
  values <- if (length(absent) == 1L) {
    find_zero(function(x) miss(x, 1L))
  } else {
    first_for <- function(second) find_zero(function(x) miss(c(x, second), 1L))
    second <- find_zero(function(x) miss(c(first_for(x), x), 2L))
    c(first_for(second), second)
  }
  if (anyNA(values)) {
    abort_input(
      "No value of ", backticked(absent), " gives the shares in `failing`. Change them, or use a ",
      "family that has a scale."
    )
  }
  truth$link[unknown] <- values * unit
  par <- natural_columns(rbind(truth$link), truth$model)[1L, ]
  truth_of(stats::setNames(par, truth$model$names))
}

# Where a monotone function is zero, looked for ever farther from 0; NA if nowhere.
find_zero <- function(f) {
  bounded <- function(x) max(min(f(x), 1e4), -1e4)
  nothing <- function(e) NULL
  centre <- bounded(0)
  for (end in c(1, -1) * rep(2^(0:9), each = 2L)) {
    if (isTRUE(centre * bounded(end) <= 0)) {
      found <- tryCatch(
        stats::uniroot(bounded, range(0, end), tol = 1e-13), simpleError = nothing,
        simpleWarning = nothing
      )
      return(if (isTRUE(abs(found$f.root %||% NA) < 1e-6)) found$root else NA_real_)
    }
  }
  NA_real_
}
