#' Cox and Snell's bias correction
#'
#' Maximum likelihood estimates are biased by an amount that falls as one over the sample size.
#' `coef(fit, correct = "cox-snell")` takes that amount off each parameter, on the scale on which it
#' is printed. It serves every family, with groups, causes and covariates.
#'
#' The bias is that under the sample's own plan, if the estimates were true. It is exact, to about
#' six digits, wherever [plan_properties()] uses quadrature. That includes a sample with no stated
#' plan that is complete or was stopped at one time and, if it has no groups or covariates, one that
#' shows Type-II or progressive Type-II censoring.
#'
#' Otherwise the expectations are averaged over 5,000 simulated tests, or fewer for a large sample.
#' These follow the plan or else [the censoring that the data show][assumed_censoring]. They always
#' come from the same random numbers, and leave R's own alone. Their error is typically a few per
#' cent of the bias. In an interactive session they show their progress after two seconds.
#'
#' @section Limits:
#' The correction is refused for a free `threshold`, for an estimate at the end of its range, for a
#' fit by spacings, and for one with a robust variance. A fit by stochastic EM is first taken to the
#' maximum. A very uncertain estimate can be corrected out of its range, which gives a warning. That
#' happens with few failures, and to a scale at covariates of 0 that are far from the data, as under
#' [arrhenius()]. Centring the covariates cures the second, and leaves the slopes as they were.
#'
#' Corrections do not carry over to functions of the parameters, so [predict()] and [confint()] go
#' by the uncorrected fit.
#'
#' @references Cox, D. R. and Snell, E. J. (1968). A general definition of residuals. *Journal of
#'   the Royal Statistical Society B*, 30, 248-275.
#' @seealso [coef.life_fit()], [life_boot()]
#' @examples
#' fit <- life_fit(reactor_pumps, "weibull")
#' rbind(coef(fit), coef(fit, correct = "cox-snell"))
#' @name bias_correction
NULL

cox_snell_reps <- 5000

# The corrected estimates of a fit's parameters.
cox_snell <- function(fit, form = "usual") {
  if (fit$method == "mps" || !is.null(fit$robust)) {
    abort(
      "unsupported", "Cox and Snell's correction is for maximum likelihood with independent, ",
      "whole units. Fit with method = \"newton\", and without case weights or cluster()."
    )
  }
  if (any(is_at_end(fit))) {
    abort(
      "unsupported", "The estimate of ", backticked(fit$model$names[is_at_end(fit)]), " is at the ",
      "end of its range, where Cox and Snell's correction does not hold. Use the uncorrected ",
      "estimates, with confint()."
    )
  }
  quantities <- parameter_quantities(fit$model, form)
  fit$data["plan"] <- list(shown_plan(fit$data) %||% fit$data$plan)
  is_stated <- states_censoring(fit$data$plan)
  request <- list(quantities = quantities, reps = cox_snell_reps, is_stated = is_stated)
  values <- with_progress("Finding the bias", rust(rs_cox_snell(fit, request), fit$model))
  names(values) <- quantities$names
  held <- quantities$kind == "parameter" & !is.na(fit$model$fixed[quantities$index])
  values[held] <- fit$coefficients[quantities$index[held]]
  # Rounding must not hide a value that is exactly at the end of its range.
  outside <- is_out_of_range(values - 1e-6 * abs(coef(fit, form)) * !held, quantities, fit$model)
  if (any(outside)) {
    warn(
      "range", "The correction takes ", backticked(quantities$names[outside]), " out of range: ",
      "the estimate is too uncertain for it to hold. Use the uncorrected one, with confint().",
      if (!is.null(fit$data[["x"]])) {
        " The family's parameters are those at x = 0, so centring the covariates may help."
      }
    )
  }
  values
}

# For a sample with no stated plan, the plan that it shows if quadrature serves that.
shown_plan <- function(sample) {
  counts <- sample$failed + sample$withdrawn
  others <- sample[c("plan", "since", "entry", "resolution", "trials")]
  if (any(lengths(others) > 0L) || any(counts != trunc(counts))) {
    return(NULL)
  }
  n <- group_totals(counts, sample$group)
  end <- sample$time == max(sample$time)
  is_alike <- length(n) == 1L && is.null(sample[["x"]])
  if (all(sample$withdrawn == 0)) {
    plan_type2(n, sum(n))
  } else if (all(sample$withdrawn[!end] == 0) && all(sample$failed[end] == 0)) {
    plan_type1(n, max(sample$time))
  } else if (is_alike) {
    switch(rust(rs_assumed(sample))$kinds,
      type2 = plan_type2(n, sum(sample$failed)),
      progressive = if (sum(sample$failed) <= limits$rows) plan_progressive(shown_removals(sample))
    )
  }
}

# What was withdrawn at each failure. Of failures at one time, the last has the withdrawals.
shown_removals <- function(sample) {
  failed_by <- cumsum(sample$failed)[findInterval(sample$time * (1 + 1e-12), sample$time)]
  removals <- numeric(sum(sample$failed))
  removals[unique(failed_by)] <- rowsum(sample$withdrawn, failed_by)
  removals
}
