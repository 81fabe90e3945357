#' Read a fit
#'
#' `coef()` and `vcov()` cover every parameter; a fixed one has variance zero. `logLik()` leaves
#' out the plan's combinatorial constant, as [survival::survreg()] does, and counts the free
#' parameters. `nobs()` is the number of units on test, failed or not, and [BIC()] uses it.
#' `deviance()` is minus twice the log-likelihood, and `df.residual()` the units less the free
#' parameters. With weights, the units are their sum.
#'
#' @param object A fit from [life_fit()].
#' @param form `"usual"`, or `"moore-bilikam"` to report \eqn{\theta = 1/\lambda} in place of the
#'   parameter that gives \eqn{\lambda}; see [families].
#' @param correct `"none"`, or `"cox-snell"` to take off the first-order bias; see
#'   [bias_correction].
#' @param level A number between 0 and 1: the confidence level.
#' @param method A string: the method of the intervals; see [confint.life_fit()].
#' @param side `"both"`, or `"lower"` or `"upper"` for one-sided bounds.
#' @param ... For `summary()`, passed to [confint.life_fit()].
#' @return `coef()` gives a named vector, `vcov()` a matrix, `logLik()` a [logLik] object, and
#'   the others a number. `summary()` gives an object whose `$coefficients` has the
#'   estimates, standard errors and intervals.
#' @seealso [update.life_fit()], [residuals.life_fit()]
#' @examples
#' fit <- life_fit(reactor_pumps)
#' summary(fit)
#' coef(fit, form = "moore-bilikam")
#' AIC(fit, update(fit, family = "weibull"))
#' @name life_fit_methods
NULL

#' @rdname life_fit_methods
#' @export
coef.life_fit <- function(object, form = c("usual", "moore-bilikam"), ...,
                          correct = c("none", "cox-snell")) {
  check_fit(object, "object")
  # Other packages ask for `complete` coefficients, which these always are.
  if (!identical(...names(), "complete")) check_dots(...)
  if (check_choice(correct, c("none", "cox-snell"), "correct") == "cox-snell") {
    return(cox_snell(object, form))
  }
  if (check_form(form) == "usual") {
    return(object$coefficients)
  }
  quantities <- parameter_quantities(object$model, form)
  stats::setNames(rust(rs_evaluate(object$model, object$link, quantities)), quantities$names)
}

#' @rdname life_fit_methods
#' @export
vcov.life_fit <- function(object, ..., form = c("usual", "moore-bilikam")) {
  if (!identical(...names(), "complete")) check_dots(...)
  check_fit(object, "object")
  if (check_form(form) == "usual") {
    return(object$vcov)
  }
  quantities <- parameter_quantities(object$model, form)
  covariance <- nan_to_na(rust(rs_covariance(object, quantities), object$model))
  matrix(covariance, length(quantities$names), dimnames = rep(list(quantities$names), 2L))
}

#' @rdname life_fit_methods
#' @export
logLik.life_fit <- function(object, ...) {
  df <- sum(is.na(check_fit(object, "object")$model$fixed))
  structure(object$loglik, df = df, nobs = nobs(object), class = "logLik")
}

#' @rdname life_fit_methods
#' @export
nobs.life_fit <- function(object, ...) {
  sample <- check_format(object, "object")$data
  sum(sample$failed, sample$withdrawn)
}

#' @rdname life_fit_methods
#' @importFrom stats deviance
#' @export
deviance.life_fit <- function(object, ...) -2 * check_fit(object, "object")$loglik

#' @rdname life_fit_methods
#' @importFrom stats df.residual
#' @export
df.residual.life_fit <- function(object, ...) nobs(object) - count_free(object)

# Only these methods end at the maximum of the likelihood.
at_maximum <- function(fit) {
  if (fit$method %in% c("newton", "em")) fit else update(fit, method = "newton")
}

#' @rdname life_fit_methods
#' @export
summary.life_fit <- function(object, level = 0.95,
                             method = c("profile", "wald", "log", "calibrated"), ...,
                             form = c("usual", "moore-bilikam"),
                             side = c("both", "lower", "upper")) {
  method <- check_interval_method(method, check_fit(object, "object"))
  if ("parm" %in% ...names()) {
    abort_input("summary() shows every parameter. Use confint() for `parm`.")
  }
  bounds <- suppressMessages(
    confint(object, level = level, method = method, ..., form = form, side = side),
    "burrlife_message"
  )
  table <- if (check_form(form) == "usual") {
    estimate_table(object)
  } else {
    cbind(estimate = coef(object, form), se = sqrt(diag(vcov(object, form = form))))
  }
  fewest <- min(group_totals(object$data$failed, object$data$group))
  advice <- if (method == "calibrated") {
    format_censoring(object$data)
  } else if (fewest > 0 && fewest < 30 && is.null(object$robust)) {
    paste0(
      "With only ", counted(fewest, "failure"), if (length(object$model$groups) > 1L) " in a group",
      ", these intervals can miss more often on one side than they should. ",
      "confint(fit, method = \"calibrated\") corrects that."
    )
  }
  new_object(list(
    fit = object, coefficients = cbind(table, lower = bounds[, 1L], upper = bounds[, 2L]),
    level = level, method = method, side = check_side(side), notes = c(fit_notes(object), advice)
  ), "summary.life_fit")
}

estimate_table <- function(fit) cbind(estimate = fit$coefficients, se = fit$se, mcse = fit$mcse)

#' @export
print.life_fit <- function(x, digits = 5, ...) {
  check_fit(x, "x")
  print_fit(x, estimate_table(x), digits)
  print_notes(fit_notes(x))
  invisible(x)
}

#' @export
print.summary.life_fit <- function(x, digits = 5, ...) {
  check_format(x, "x")
  print_fit(x$fit, x$coefficients, digits)
  names <- c(
    profile = "profile-likelihood", wald = "Wald", log = "log-scale Wald", calibrated = "calibrated"
  )
  kind <- if (is.null(x[["side"]]) || x$side == "both") "intervals" else paste(x$side, "bounds")
  paragraph("The bounds are ", percent(x$level), " ", names[[x$method]], " ", kind, ".")
  print_notes(x$notes)
  invisible(x)
}

# Says what EM did. A fit with no iterations of its own has fallen back on Newton's method.
format_em <- function(fit) {
  steps <- counted(nrow(fit$trace) - 1, "EM iteration")
  if (fit$iterations > 0) {
    start <- if (!is_from_start(fit)) " from its own start, not from `start`"
    return(paste0("Fitted by maximum likelihood, in ", steps, start, "."))
  }
  last <- fit$trace$loglik[nrow(fit$trace)]
  is_reached <- isTRUE(abs(last - fit$loglik) <= (1e-9 + fit$control$tol) * (1 + abs(fit$loglik)))
  paste0(
    "Fitted by maximum likelihood, but by Newton's method: ", steps,
    if (is_reached) {
      " reached the maximum, but the missing-information principle gave no standard errors."
    } else {
      paste0(" did not reach the maximum, and ended at a log-likelihood of ", format(last), ".")
    }
  )
}

# Whether EM's trace begins at the user's `start`, if there is one.
is_from_start <- function(fit) {
  model <- fit$model
  if (is.null(model$start)) {
    return(TRUE)
  }
  kinds <- link_kinds(model)
  start <- ifelse(kinds == "log", exp(model$start), model$start)
  start[kinds == "logit"] <- stats::plogis(start[kinds == "logit"])
  moved <- setdiff(which(is.na(model$fixed) & is.finite(fit$link)), model$removal)
  all(abs(unlist(fit$trace[1L, 2L + moved]) - start[moved]) <= 1e-9 * abs(start[moved]))
}

print_fit <- function(fit, table, digits) {
  paragraph(format(fit$data))
  paragraph(format_model(fit$model))
  paragraph(switch(fit$method,
    newton = "Fitted by maximum likelihood.",
    rank = "Fitted by median-rank regression.",
    mps = "Fitted by maximum product of spacings.",
    em = format_em(fit),
    sem = paste0(
      "Fitted by stochastic EM: the average of ", whole(fit$iterations - fit$control$burnin),
      " iterations after a burn-in of ", whole(fit$control$burnin), "."
    )
  ), format_robust(fit$data))
  cat("\n")
  table[intersect(rownames(table), fit$model$names[!is.na(fit$model$fixed)]), -1L] <- NA
  print_numbers(table, digits)
  cat("\n")
  paragraph(
    "Log-likelihood ", format(fit$loglik, digits = digits + 1L), " with ",
    counted(sum(is.na(fit$model$fixed)), "free parameter"), "; ",
    if (needs_robust(fit$data)) "robust ", "AIC ",
    format(stats::AIC(fit), digits = digits + 1L), "."
  )
}
