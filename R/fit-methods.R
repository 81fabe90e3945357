#' Read a fit
#'
#' `coef()` and `vcov()` cover every parameter; a fixed one has variance zero. `logLik()` leaves
#' out the plan's combinatorial constant, as [survival::survreg()] does, and counts the free
#' parameters. `nobs()` is the number of units on test, failed or not, and [BIC()] uses it.
#' `update()` fits the same sample again with other arguments of [life_fit()].
#'
#' @param object A fit from [life_fit()].
#' @param form `"usual"`, or `"moore-bilikam"` to report \eqn{\theta = 1/\lambda} in place of the
#'   parameter that gives \eqn{\lambda}; see [families].
#' @param level A number between 0 and 1: the confidence level.
#' @param method The method of the intervals; see [confint.life_fit()].
#' @param ... For `summary()`, passed to [confint.life_fit()]. For `update()`, named arguments of
#'   [life_fit()] to change; a new family drops the fixed and shared parameters.
#' @return `coef()` gives a named vector, `vcov()` a matrix, `logLik()` a [logLik] object, `nobs()`
#'   a number and `update()` a fit. `summary()` gives an object whose `$coefficients` has the
#'   estimates, standard errors and intervals.
#' @examples
#' fit <- life_fit(reactor_pumps)
#' summary(fit)
#' coef(fit, form = "moore-bilikam")
#' AIC(fit, update(fit, family = "weibull"))
#' @name life_fit_methods
NULL

#' @rdname life_fit_methods
#' @export
coef.life_fit <- function(object, form = c("usual", "moore-bilikam"), ...) {
  check_fit(object, "object")
  # Other packages ask for `complete` coefficients, which these always are.
  if (!identical(...names(), "complete")) check_dots(...)
  if (check_form(form) == "usual") {
    return(object$coefficients)
  }
  quantities <- parameter_quantities(object$model, form)
  stats::setNames(rust(rs_evaluate(object$model, object$link, quantities)), quantities$names)
}

#' @rdname life_fit_methods
#' @export
vcov.life_fit <- function(object, ...) {
  if (!identical(...names(), "complete")) check_dots(...)
  check_fit(object, "object")$vcov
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
#' @importFrom stats update
#' @export
update.life_fit <- function(object, ...) {
  changes <- list(...)
  if (length(changes) > 0L) check_names(changes, "...", "family = \"weibull\"")
  arguments <- c(
    list(data = check_fit(object, "object")$data),
    if (!"family" %in% names(changes)) model_arguments(object$model),
    if (!"method" %in% names(changes)) object$control
  )
  arguments[names(changes)] <- changes
  do.call(life_fit, arguments, quote = TRUE)
}

# A stochastic EM estimate is only near the maximum.
at_maximum <- function(fit) if (fit$method == "sem") update(fit, method = "newton") else fit

#' @rdname life_fit_methods
#' @export
summary.life_fit <- function(object, level = 0.95,
                             method = c("profile", "wald", "log", "calibrated"), ...) {
  method <- check_choice(method, interval_methods, "method")
  bounds <- confint(object, level = level, method = method, ...)
  table <- estimate_table(object)
  if (!identical(rownames(bounds), rownames(table))) {
    abort_input(
      "summary() shows every parameter in its usual form. Use confint() for `parm` or `form`."
    )
  }
  fewest <- min(group_totals(object$data$failed, object$data$group))
  advice <- if (fewest < 30 && method != "calibrated") {
    paste0(
      "With only ", counted(fewest, "failure"), if (length(object$model$groups) > 1L) " in a group",
      ", these intervals can miss more often on one side than they should. ",
      "confint(fit, method = \"calibrated\") corrects that."
    )
  }
  new_object(list(
    fit = object, coefficients = cbind(table, lower = bounds[, 1L], upper = bounds[, 2L]),
    level = level, method = method, notes = c(object$notes, advice)
  ), "summary.life_fit")
}

estimate_table <- function(fit) cbind(estimate = fit$coefficients, se = fit$se, mcse = fit$mcse)

#' @export
print.life_fit <- function(x, digits = 5, ...) {
  check_fit(x, "x")
  print_fit(x, estimate_table(x), digits)
  print_notes(x$notes)
  invisible(x)
}

#' @export
print.summary.life_fit <- function(x, digits = 5, ...) {
  check_format(x, "x")
  print_fit(x$fit, x$coefficients, digits)
  names <- c(
    profile = "profile-likelihood", wald = "Wald", log = "log-scale Wald", calibrated = "calibrated"
  )
  paragraph("The bounds are ", percent(x$level), " ", names[[x$method]], " intervals.")
  print_notes(x$notes)
  invisible(x)
}

print_fit <- function(fit, table, digits) {
  paragraph(format(fit$data))
  paragraph(format_model(fit$model))
  paragraph(switch(fit$method,
    newton = "Fitted by maximum likelihood.",
    em = paste0("Fitted by maximum likelihood, in ", counted(fit$iterations, "EM iteration"), "."),
    sem = paste0(
      "Fitted by stochastic EM: the average of ", whole(fit$iterations - fit$control$burnin),
      " iterations after a burn-in of ", whole(fit$control$burnin), "."
    )
  ))
  cat("\n")
  table[!is.na(fit$model$fixed), -1L] <- NA
  print_numbers(table, digits)
  cat("\n")
  paragraph(
    "Log-likelihood ", format(fit$loglik, digits = digits + 1L), " with ",
    counted(sum(is.na(fit$model$fixed)), "free parameter"), "; AIC ",
    format(stats::AIC(fit), digits = digits + 1L), "."
  )
}
