#' Read a posterior
#'
#' `coef()` gives Bayes estimates, and `posterior_risk()` sets their posterior expected losses
#' beside them. `confint()` gives the highest-density interval, which is the shortest, or the one
#' with equal tails. The columns are named as in [confint()] either way, but the tails of a
#' highest-density interval are not equal, and a heading says so. A one-sided bound is always a
#' posterior quantile.
#'
#' `marginal_likelihood()` gives the integral of prior times likelihood, for
#' Bayes factors; it needs proper priors and, like [logLik()], leaves out the plan's constant.
#' Beyond the reach of quadrature it comes from 100,000 importance draws, the same on every call,
#' and has its Monte Carlo error in the attribute `mcse`.
#' `vcov()` takes its variances from the method and its correlations from the draws.
#'
#' @param object,posterior A posterior from [life_bayes()].
#' @param loss `"squared"`, `"absolute"`, [linex()] or [general_entropy()].
#' @param form `"usual"`, or `"moore-bilikam"` to estimate \eqn{\theta = 1/\lambda} in place of the
#'   parameter that gives \eqn{\lambda}.
#' @param parm The names or positions of the parameters; all of them by default.
#' @param level A number between 0 and 1: the probability that an interval holds.
#' @param method `"hpd"` or `"equal"`.
#' @param side `"both"`, or `"lower"` or `"upper"` for that bound alone at `level`. The other end
#'   is then that of the range.
#' @param log `TRUE` for the logarithm.
#' @param ... Not used.
#' @return `coef()` gives a named vector and `confint()` a two-column matrix. `posterior_risk()`
#'   gives a data frame with `parameter`, `estimate` and `risk`. `summary()` gives an object whose
#'   `$coefficients` has `mean`, `sd`, `median`, `lower`, `upper` and any diagnostics.
#' @examples
#' prior <- list(c = prior_gamma(1, 0.1), k = prior_gamma(1, 0.1))
#' posterior <- life_bayes(wingo30, prior = prior, seed = 1)
#' coef(posterior, loss = "absolute")
#' confint(posterior, method = "equal")
#' posterior_risk(posterior, linex(0.5))
#' marginal_likelihood(posterior)
#' @name life_bayes_methods
NULL

#' @rdname life_bayes_methods
#' @export
coef.life_bayes <- function(object, loss = "squared", form = c("usual", "moore-bilikam"), ...) {
  check_dots(...)
  quantities <- parameter_quantities(check_posterior(object, "object")$model, form)
  stats::setNames(bayes_estimates(object, quantities, check_loss(loss))$estimate, quantities$names)
}

#' @rdname life_bayes_methods
#' @export
posterior_risk <- function(posterior, loss = "squared", form = c("usual", "moore-bilikam")) {
  quantities <- parameter_quantities(check_posterior(posterior)$model, form)
  found <- bayes_estimates(posterior, quantities, check_loss(loss), with_risk = TRUE)
  data.frame(parameter = quantities$names, estimate = found$estimate, risk = found$risk)
}

#' @rdname life_bayes_methods
#' @export
confint.life_bayes <- function(object, parm, level = 0.95, method = c("hpd", "equal"), ...,
                               form = c("usual", "moore-bilikam"),
                               side = c("both", "lower", "upper")) {
  check_dots(...)
  quantities <- pick_parameters(
    parameter_quantities(check_posterior(object, "object")$model, form), parm
  )
  method <- check_choice(method, c("hpd", "equal"), "method")
  side <- check_side(side)
  found <- credible_intervals(object, quantities, level, method, side)
  bounds <- interval_matrix(found, quantities, level, side)
  # A posterior of format 1 keeps the very matrix that it gave.
  if (method == "hpd" && side == "both" && object$format_version > 1L) {
    names(dimnames(bounds)) <- c("", paste(percent(level), "highest-density (unequal tails)"))
  }
  bounds
}

# A list of median, lower and upper, and of the estimate if there is a `loss`.
credible_intervals <- function(posterior, quantities, level, method, side = "both", loss = NULL) {
  shortest <- check_choice(method, c("hpd", "equal"), "method") == "hpd" && side == "both"
  found <- ask_posterior(
    rs_posterior_interval(posterior, quantities, side_level(level, side), shortest, loss), posterior
  )
  bounds <- one_sided(found$bounds, quantities, posterior$model, side)
  if (!is.null(loss)) {
    bounds$estimate <- warn_of_estimates(found$estimates, posterior, quantities, loss)$estimate
  }
  bounds
}

#' @rdname life_bayes_methods
#' @export
vcov.life_bayes <- function(object, ...) {
  check_dots(...)
  sd <- sqrt(posterior_risk(object)$risk)
  correlation <- suppressWarnings(stats::cor(as.matrix(object)))
  diag(correlation) <- 1
  covariance <- correlation * outer(sd, sd)
  covariance[outer(sd == 0, sd == 0, `|`)] <- 0
  replace(covariance, !is.finite(covariance) & row(covariance) != col(covariance), NA)
}

#' @rdname life_bayes_methods
#' @export
nobs.life_bayes <- function(object, ...) nobs.life_fit(object)

#' @rdname life_bayes_methods
#' @export
marginal_likelihood <- function(posterior, log = TRUE) {
  value <- check_posterior(posterior)$log_marginal
  improper <- !vapply(posterior$prior, is_proper, NA) & is.na(posterior$model$fixed)
  if (any(improper)) {
    abort(
      "improper", "The marginal likelihood needs proper priors, and that of ",
      backticked(names(posterior$prior)[improper]), " is not. State one (see ?priors), or use ",
      "prior = \"weak\"."
    )
  }
  check_flag(log, "log")
  check_whole_prior(posterior)
  if (!is.na(value)) {
    return(if (log) value else exp(value))
  }
  posterior$model <- with_cells(posterior$model)
  found <- ask_posterior(rs_marginal_likelihood(posterior), posterior)
  value <- found$value - log_prior_mass(posterior)
  if (found$error > 0.05) {
    warn(
      "accuracy", "The log marginal likelihood has a Monte Carlo error of ",
      format(found$error, digits = 2L), ". Use fewer parameters, or narrower priors."
    )
  }
  if (!log) value <- exp(value)
  if (found$error > 0) structure(value, mcse = found$error * if (log) 1 else value) else value
}

# A quantile that may not exist, or may lie below a threshold, has only a part of its prior.
check_whole_prior <- function(posterior) {
  is_quantile <- vapply(posterior$prior, function(prior) identical(prior[["on"]], "quantile"), NA)
  family <- posterior$model$family
  if (any(is_quantile) && (!is.null(family[["base"]]) || trait(family, "has_threshold"))) {
    abort(
      "unsupported", "This family cuts off the prior of ",
      backticked(names(posterior$prior)[is_quantile]), " by an unknown amount, so there is no ",
      "marginal likelihood. Give the prior to `", quantile_base(posterior$model), "`."
    )
  }
}

#' @rdname life_bayes_methods
#' @export
summary.life_bayes <- function(object, level = 0.95, method = c("hpd", "equal"), ...) {
  check_dots(...)
  method <- check_choice(method, c("hpd", "equal"), "method")
  quantities <- parameter_quantities(check_posterior(object, "object")$model)
  for (note in moment_notes(object)) warn("infinite", note)
  bounds <- if (!is_approximate(object)) credible_intervals(object, quantities, level, method)
  moments <- object$moments
  cut <- moments$verdict == verdicts[["cut"]]
  notes <- c(
    object$notes, moment_notes(object), cut_note(cut, quantities$names, "posterior mean"),
    cut_note(
      !cut & moments$risk_verdict == verdicts[["cut"]], quantities$names, "posterior variance"
    )
  )
  new_object(list(
    posterior = object, coefficients = posterior_table(object, bounds), level = level,
    method = method, notes = notes
  ), "summary.life_bayes")
}

moment_notes <- function(posterior) {
  infinite_notes(posterior$moments, posterior$model$names, new_loss("squared"), TRUE)
}

posterior_table <- function(posterior, bounds = NULL) {
  columns <- c(
    list(mean = posterior$moments$estimate, sd = sqrt(posterior$moments$risk)), bounds,
    posterior$diagnostics
  )
  matrix(
    unlist(columns), ncol = length(columns), dimnames = list(posterior$model$names, names(columns))
  )
}
