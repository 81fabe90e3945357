#' E-Bayes estimates
#'
#' The posterior mean averaged over a distribution of gamma priors, by quadrature. It is not the
#' hierarchical Bayes estimate, which would also weight each prior by how well it fits the data.
#'
#' The defaults follow Bazyar, Deiri and Baloui Jamkhaneh in keeping every prior density
#' decreasing: the shape and the rate of each gamma prior are uniform on (0, 1). Such priors expect
#' parameters near 1, and pull hard on one that is far larger; narrow the rate's range then.
#'
#' In a family with a scale, time is counted for this purpose in mean failure times, so that the
#' estimates do not depend on its unit. The hyperprior is then on a Burr or Lomax `scale` over that
#' time, on an exponential or Gompertz `rate` times it, or on the Weibull or Rayleigh cumulative
#' hazard at it. The Gompertz shape and `p` keep their default [priors].
#'
#' @inheritParams life_fit
#' @param hyper A list, named as [priors] are, of `hyper_gamma()` for each prior to average over,
#'   or a single prior for one that is known. On `theta`, `hyper_gamma()` describes the inverse
#'   gamma prior, whose scale is `rate`.
#' @param at A numeric vector of times at which to estimate the reliability too, or `NULL`.
#' @param shape,rate The distribution of a gamma prior's shape and of its rate: `hyper_uniform()`,
#'   `hyper_beta()`, or one positive number.
#' @param lower,upper Numbers of zero or more: the range of a distribution.
#' @param a,b Positive numbers: the parameters of a beta distribution stretched over that range.
#' @param object A result of `life_ebayes()`.
#' @inheritParams life_bayes_methods
#' @param ... Only `weights`, beside a formula.
#' @return An object of class `life_ebayes`. `coef()` gives its estimates and `predict()` a data
#'   frame of reliabilities. `$error` estimates the error of the quadrature, and a warning comes
#'   if that exceeds a thousandth of an estimate.
#' @examples
#' life_ebayes(reactor_pumps, at = 1:2)
#'
#' hyper <- list(
#'   c = hyper_gamma(shape = hyper_beta(2, 3), rate = hyper_uniform(0, 2)),
#'   theta = hyper_gamma(shape = hyper_uniform(0, 2), rate = hyper_beta(2, 3))
#' )
#' coef(life_ebayes(reactor_pumps, hyper = hyper), form = "moore-bilikam")
#' @export
life_ebayes <- function(
  data, family = "burr12", hyper = NULL, ..., fixed = NULL, shared = NULL, at = NULL
) {
  if (has_formula(data)) return(call_with_sample())
  check_dots(...)
  data <- check_sample(data)
  check_whole_units(data, "E-Bayes")
  model <- sample_model(data, family, fixed, shared)
  result <- list(
    data = data, model = model, hyper = match_hypers(hyper, model, typical_lives(data))
  )
  quantities <- parameter_quantities(model)
  if (!is.null(at)) {
    quantities <- join_quantities(quantities, reliability_quantities(model, at))
  }
  found <- lapply(ebayes_estimates(result, quantities), stats::setNames, quantities$names)
  new_object(c(result, found), "life_ebayes")
}

match_hypers <- function(hyper, model, lives) {
  obstacles <- c(!has_rate(model$family), !is.null(model$regression), !is.null(model$by_cause))
  if (any(obstacles)) {
    names <- c(paste("the", model$family$label, "family"), "a regression", "`by_cause`")
    abort(
      "unsupported", "E-Bayes estimates need a conjugate rate, and ", names[obstacles][1L],
      " has none. Use life_bayes() or est_bayes()."
    )
  }
  default <- function(parameter, model) default_hyper(parameter, model, lives$all)
  match_priors(hyper, model, lives, "hyper", default, c("life_hyper", "life_prior"))
}

ebayes_estimates <- function(object, quantities) {
  found <- with_progress("Averaging over the priors", rs_ebayes(object, quantities))
  found <- rust_on(found, object, "hyper")
  for (note in infinite_notes(found, quantities$names, new_loss("squared"), FALSE)) {
    warn("infinite", note)
  }
  rough <- which(found$error > 1e-3 * abs(found$estimate))
  if (length(rough) > 0L) {
    warn(
      "accuracy", "The average over the priors has not settled for ",
      backticked(quantities$names[rough]),
      ", and may not exist. Keep the ranges in `hyper` away from zero, or average over ",
      "fewer priors."
    )
  }
  found
}

#' @rdname life_ebayes
#' @export
coef.life_ebayes <- function(object, form = c("usual", "moore-bilikam"), ...) {
  check_dots(...)
  quantities <- parameter_quantities(check_format(object, "object")$model, form)
  if (check_form(form) == "usual") {
    return(object$estimate[quantities$names])
  }
  stats::setNames(ebayes_estimates(object, quantities)$estimate, quantities$names)
}

#' @rdname life_ebayes
#' @param type `"survival"`: E-Bayes estimates only the reliability.
#' @export
predict.life_ebayes <- function(object, type = "survival", at = NULL, ...) {
  check_dots(...)
  request <- prediction_request(
    check_format(object, "object"), check_choice(type, "survival", "type"), at
  )
  cbind(request$rows, estimate = ebayes_estimates(object, request$quantities)$estimate)
}

#' @export
print.life_ebayes <- function(x, digits = 5, ...) {
  paragraph(format(check_format(x, "x")$data))
  paragraph(format_model(x$model))
  paragraph(
    "E-Bayes estimates: posterior means averaged over the priors ", format_priors(x$hyper, x$model),
    "."
  )
  cat("\n")
  print_numbers(cbind(estimate = x$estimate), digits)
  names <- names(x$estimate)
  print_notes(c(
    infinite_notes(x, names, new_loss("squared"), FALSE),
    cut_note(x$verdict == verdicts[["cut"]], names, "posterior mean")
  ))
  invisible(x)
}
