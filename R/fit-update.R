#' Refit with changes, and read a fit's formula
#'
#' `update()` fits again with another formula, or with other arguments of [life_fit()]. A new
#' `family` drops the fixed and shared parameters. A new data frame is read by the fit's own
#' formula, weights and subset. As with [lm()], dropping a term brings back the rows that
#' `na.action` left out for it alone, and [anova()][anova.life_fit] cannot compare such fits.
#'
#' A fit keeps its formula as text, and the plain columns of its data, so it can be updated after it
#' has been saved. It also keeps [your own functions][life_formula] in the formula. A new right side
#' with no `.` takes its functions from where it is written.
#'
#' @param object,x,formula A fit from [life_fit()].
#' @param formula. A formula, in which `.` stands for what the fit has, as in `. ~ . - x`.
#' @param ... For `update()`, named arguments of [life_fit()] to change. Otherwise not used.
#' @return `update()` gives a fit, and the others what they give for [lm()]. The rows of
#'   `model.frame()` and `model.matrix()` are in the order of the data. For a fit that was not made
#'   from a formula, they describe `as.data.frame(as_lifetest(object))`.
#' @examplesIf requireNamespace("survival", quietly = TRUE)
#' fit <- life_fit(Surv(time, status) ~ age + factor(sex), survival::lung, "weibull")
#' anova(update(fit, . ~ . - age), fit)
#' AIC(fit, update(fit, family = "lognormal"))
#' @importFrom stats update
#' @export
update.life_fit <- function(object, formula., ...) { # nolint
  check_fit(object, "object")
  written <- as.list(substitute(list(...)))[-1L]
  if (length(written) > 0L) check_names(written, "...", "family = \"weibull\"")
  changes <- written
  for (i in which(!names(written) %in% formula_expressions)) changes[i] <- list(...elt(i))
  if (!missing(formula.) && !inherits(formula., "formula")) {
    abort_input("Name each change, as in family = \"weibull\". Only a formula goes without a name.")
  }
  if (inherits(changes$data, "formula")) abort_input("Give the formula as `formula.`, not `data`.")
  is_option <- names(changes) %in% c(formula_expressions, formula_settings, "data")
  found <- updated_sample(object, if (!missing(formula.)) formula., changes[is_option])
  arguments <- c(
    list(data = found$sample),
    if (!"family" %in% names(changes)) surviving_arguments(object, found$sample),
    if (!"method" %in% names(changes)) object$control
  )
  arguments[names(changes)[!is_option]] <- changes[!is_option]
  fit <- do.call(life_fit, arguments, quote = TRUE)
  fit$source <- found$source
  fit
}

# What was held, shared or split by cause, as far as the new sample still has it.
surviving_arguments <- function(fit, sample) {
  arguments <- model_arguments(fit$model)
  if (is.null(sample$group) && !is.null(fit$data$group)) {
    arguments$shared <- NULL
    held <- stats::setNames(fit$model$fixed, names_within_group(fit$model))[!is.na(fit$model$fixed)]
    arguments$fixed <- held[!duplicated(names(held))]
  }
  old <- fit$data$design
  gone <- setdiff(c(old$labels, old$term), c(sample$design$labels, sample$design$term))
  arguments$fixed <- arguments$fixed[!sub("\\[[^[]*\\]$", "", names(arguments$fixed)) %in% gone]
  arguments$by_cause <- setdiff(arguments$by_cause, gone)
  arguments
}

# A list of the `sample` and the `source` that it came from.
updated_sample <- function(fit, formula, changes) {
  source <- fit$source
  if (is.null(formula) && length(changes) == 0L) {
    return(list(sample = fit$data, source = source))
  }
  data <- changes[["data"]]
  is_table <- is.data.frame(data) || (is.list(data) && !is.object(data))
  if (!is.null(data) && (is.null(source$data) || !is_table)) {
    # Without a formula to read it by, new data stand for themselves.
    fit$data <- check_sample(data)
    source <- data <- NULL
  }
  options <- source_options(source)
  options[setdiff(names(changes), "data")] <- changes[names(changes) != "data"]
  if (is.null(source) && is.null(formula) && all(names(options) == "regression")) {
    sample <- if (length(options) > 0L) with_regression(fit$data, options$regression) else fit$data
    return(list(sample = sample))
  }
  # A regression that is left with one factor stays a regression.
  if (!"regression" %in% names(changes)) options$regression <- fit$model$regression$form
  old <- stats::formula(if (is.null(source)) replace(fit, "source", list(NULL)) else fit)
  new <- if (is.null(formula)) old else updated_formula(old, formula)
  environment(new) <- updated_scope(replace(fit, "source", list(source)), new, formula)
  data <- data %||% source$data %||% if (is.null(source$variables)) fit$data
  list(sample = formula_sample(new, data, options), source = formula_source(new, data, options))
}

updated_formula <- function(old, change) {
  change <- standard_formula(change)
  check_term_count(change[[length(change)]], attr(read_terms(old, NULL), "term.labels"))
  stats::update.formula(old, change)
}

# `new` is the fit's formula after `change`, which may be NULL.
updated_scope <- function(fit, new, change) {
  home <- if (!is.null(change)) environment(change)
  scope <- source_scope(fit, home %||% caller_scope())
  side <- change[[length(change)]]
  if (!is.null(home) && !"." %in% all.vars(side)) {
    for (name in free_names(side)$functions) {
      found <- get0(name, home, mode = "function")
      if (!is.null(found) && !exists(name, scope, inherits = FALSE)) scope[[name]] <- found
    }
    return(scope)
  }
  # An older fit has kept no functions, so those in reach must be seen to be the same.
  design <- fit$data$design
  called <- if (is.null(design$scope)) free_names(design_calls(design))$functions
  if (length(called) > 0L && all(called %in% all.names(new))) fitted_scope(fit$data)
  scope
}
