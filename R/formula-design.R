#' Regression and accelerated life tests
#'
#' Any family can be regressed on covariates, with any kind of observation, by a formula in
#' [life_fit()] or [life_bayes()].
#'
#' * `regression = "aft"`, the default, is accelerated failure time: \eqn{T = T_0 \exp(x\beta)},
#'   with the signs of [survival::survreg()].
#' * `regression = "ph"` is proportional hazards: \eqn{H = H_0 \exp(x\beta)}.
#'
#' [coef()] has the family's parameters at \eqn{x = 0}, which take the place of an intercept, and
#' then one for each column of the model matrix, named as [lm()] names them.
#'
#' @section Terms:
#' Factors, contrasts, interactions, transformations, `poly()` and `offset()` work as in [lm()], and
#' [arrhenius()] transforms a temperature. Besides these:
#'
#' * `strata(g)` gives groups, each with its own family parameters unless they are `shared`. The
#'   coefficients are common to all. If the covariates also tell the groups apart, as in
#'   `sex + strata(sex)`, the groups share their scale, as they do in `survreg()`, and the printed
#'   model says so.
#' * `shape(x)` lets `x` act on the family's first shape, and `shape(x, "k")` on the parameter
#'   named. It adds to the logarithm of a positive parameter, and its coefficient has a name such as
#'   `shape(x)` or `sdlog(x)`. Compare the fits with and without it by [anova()] to test whether the
#'   shape is constant. You may write the term by that name too, unless a function has the name:
#'   `scale(x)` and `c(x)` keep R's meaning.
#' * `cluster(id)` asks for a robust variance.
#'
#' Penalised terms (`pspline()`, `ridge()`), frailties and `tt()` are refused. `splines::ns()` gives
#' a smooth effect with no penalty. Competing causes share the coefficients, except for the terms
#' named in `by_cause`.
#'
#' @section Start-stop rows and time-varying covariates:
#' A row written as `Surv(start, stop, status)` is a unit that entered late, at the age `start`. It
#' has the hazard of a unit that has had the row's covariates since time 0. Rows are not linked, so
#' a unit whose covariates change switches from one such hazard to another.
#'
#' * With `regression = "ph"` that is the usual model for time-varying covariates.
#' * With `"aft"` the hazard is \eqn{h_0(t e^{-x\beta}) e^{-x\beta}}, where \eqn{x} is the row's
#'   own. This is **not cumulative exposure**: the wear of earlier rows is not carried forward, and
#'   on data that do accumulate wear the estimates are biased. For cumulative exposure under steps
#'   that all units share, use [plan_step_stress()].
#'
#' @section When a coefficient has no finite estimate:
#' A factor level with no failures sends its coefficient to infinity. It is reported as `Inf` or
#' `-Inf`, with a warning and a one-sided interval, and the other estimates stand. A level of a
#' numeric stress with no failures is ordinary input. Columns that the others determine are refused
#' by name.
#'
#' @seealso [predict.life_fit()], [acceleration_factor()], [life_formula], and
#'   `vignette("accelerated", package = "burrlife")`.
#' @examplesIf requireNamespace("survival", quietly = TRUE)
#' fit <- life_fit(Surv(time, status) ~ arrhenius(temp), survival::imotor, "lognormal")
#' fit
#' predict(fit, "quantile", at = 0.1, newdata = data.frame(temp = 130), side = "lower")
#' @name life_regression
NULL

special_of <- function(expression) {
  name <- if (is.call(expression)) sub("^survival:::?", "", deparse1(expression[[1L]])) else ""
  if (name %in% special_terms) name else ""
}

read_terms <- function(formula, data) {
  check_term_count(formula[[length(formula)]], data)
  tryCatch(stats::terms(formula, data = data), error = function(e) {
    abort_input("The formula cannot be read: ", conditionMessage(e), ". Correct it.")
  })
}

term_variables <- function(terms) as.list(attr(terms, "variables"))[-1L]

# The right side taken apart: the `variables` to evaluate, those of the `strata` and the `cluster`,
# and the `parts` of a regression, each the terms that act on the effect (NA) or on one parameter.
right_side <- function(formula, data) {
  if (identical(formula[[length(formula)]], 1)) {
    return(list())
  }
  terms <- stats::delete.response(read_terms(formula, data))
  variables <- term_variables(terms)
  kinds <- vapply(variables, special_of, "")
  labels <- attr(terms, "term.labels")
  size <- length(labels) - sum(nzchar(kinds))
  if (size > limits$coefficients) abort_too_wide(counted(size, "term"))
  factors <- matrix(attr(terms, "factors"), length(variables))
  is_special <- colSums(factors[nzchar(kinds), , drop = FALSE]) > 0
  for (label in labels[is_special & attr(terms, "order") > 1L]) {
    abort_input("The formula has `", label, "`, but strata(), cluster() and shape() stand alone.")
  }
  inside <- function(kind) {
    arguments <- unlist(lapply(variables[kinds == kind], function(term) as.list(term)[-1L]))
    as.list(arguments)[!(names(arguments) %||% character(length(arguments))) %in% strata_options]
  }
  main <- c(labels[!is_special], vapply(variables[attr(terms, "offset")], deparse1, ""))
  parts <- c(
    if (length(main) > 0L) list(list(acts_on = NA, terms = terms_of(main, terms))),
    lapply(variables[kinds == "shape"], shape_part)
  )
  side <- list(
    strata = inside("strata"), cluster = inside("cluster"), parts = parts,
    has_intercept = attr(terms, "intercept") == 1L
  )
  used <- unlist(lapply(parts, function(part) term_variables(part$terms)))
  c(side, list(variables = c(side$strata, side$cluster, used)))
}

strata_options <- c("na.group", "shortlabel", "sep")

# `all` will do if it has these terms and no other variable.
terms_of <- function(labels, all = NULL) {
  variables <- if (!is.null(all)) rownames(attr(all, "factors"))
  is_same <- identical(labels, attr(all, "term.labels")) && attr(all, "intercept") == 1L &&
    all(variables %in% unlist(strsplit(labels, ":", fixed = TRUE)))
  if (is_same) all else stats::terms(stats::reformulate(labels))
}

shape_part <- function(expression) {
  if (!length(expression) %in% 2:3 || (length(expression) == 3L && !is_string(expression[[3L]]))) {
    abort_input("Write `", deparse1(expression), "` as shape(x), or as shape(x, \"k\").")
  }
  list(
    acts_on = if (length(expression) == 3L) expression[[3L]] else "",
    terms = read_terms(stats::reformulate(deparse1(expression[[2L]], backtick = TRUE)), NULL)
  )
}

# A list of the `group` column, the `cluster` codes and, for a regression, the matrix `x`, the raw
# `covariates`, and the `design` that makes the one from the other.
read_right_side <- function(side, frame, data, scope, regression) {
  if (!is.null(regression)) regression <- check_choice(regression, c("aft", "ph"), "regression")
  right <- list(group = crossed(side$strata, frame))
  cluster <- crossed(side$cluster, frame)
  if (!is.null(cluster)) {
    refuse_rows(cluster, is.na(cluster$values), "labels", "Give each unit its cluster.")
    right$cluster <- match(cluster$values, unique(cluster$values))
  }
  if (length(side$parts) == 0L) {
    return(c(right, list(design = if (!is.null(regression)) list(form = regression))))
  }
  only <- if (is.null(regression) && is.null(right$group)) only_categories(side$parts, frame)
  if (!is.null(only)) {
    return(replace(right, "group", list(only)))
  }
  if (!side$has_intercept) {
    abort_input(
      "The formula drops its intercept, but the family's own parameters play that part. Put it ",
      "back; to hold a scale, use `fixed`."
    )
  }
  c(right, regression_design(side, frame, data, scope, regression))
}

crossed <- function(expressions, frame) {
  columns <- lapply(expressions, frame_column, frame = frame)
  if (length(columns) < 2L) {
    column <- if (length(columns) == 1L) columns[[1L]]
    return(if (is.double(column$values)) with_values(column, factor(column$values)) else column)
  }
  values <- interaction(lapply(columns, `[[`, "values"), drop = TRUE, lex.order = TRUE)
  new_column(values, toString(vapply(columns, `[[`, "", "name")), frame$rows)
}

is_categorical <- function(x) is.factor(x) || is.character(x) || is.logical(x)

only_categories <- function(parts, frame) {
  variables <- term_variables(parts[[1L]]$terms)
  if (length(parts) == 1L && is.na(parts[[1L]]$acts_on) && length(variables) == 1L) {
    column <- frame_column(frame, variables[[1L]])
    if (is_categorical(column$values)) column
  }
}
