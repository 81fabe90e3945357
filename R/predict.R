#' Predictions from a fit, with confidence bounds
#'
#' With competing causes every type but `"incidence"` is for failure from any cause. A quantile or
#' a mean that does not exist is `Inf`. Bounds always lie within the quantity's range.
#'
#' @inheritParams confint.life_fit
#' @param type One of
#'   * `"survival"` (the reliability), `"hazard"` (the failure rate) or `"cumhaz"` (the cumulative
#'     hazard) at the times `at`;
#'   * `"quantile"`: the time by which a share `at` has failed, so 0.1 gives the B10 life;
#'   * `"mean"`: the mean time to failure (MTTF), which for the exponential is the MTBF;
#'   * `"incidence"`: the cumulative incidence, or probability of failing from each cause by `at`;
#'   * `"entropy"`: Shannon's entropy of the lifetime.
#' @param at A numeric vector of times or, for quantiles, of probabilities. By default up to 100 of
#'   the sample's own times (10 for a regression), or 0.1, 0.5 and 0.9. A time may be `Inf`.
#' @param p The `at` of a quantile, by its name in [survival::predict.survreg()], or `NULL`.
#' @param newdata A data frame of the covariates and groups to predict for. By default, each
#'   distinct one in the sample. A row with a missing value is predicted as `NA`. After a
#'   step-stress test, units are kept at its `stress` or `step`, or else go through the steps.
#' @param without A character vector of causes to leave out, as if they had been designed away. This
#'   takes the causes to act independently.
#' @param se.fit `TRUE` to add each estimate's standard error, as the column `se.fit`.
#' @param method A method of [confint.life_fit()], or `"none"` for no bounds. `"wald"` bounds are
#'   cut off at the ends of the range.
#' @param ... `reps`, `seed` and `threads` for `method = "calibrated"`.
#' @return A data frame with `group`, the covariates and `cause` where they apply, and `at`,
#'   `estimate`, `lower` and `upper`.
#' @examples
#' fit <- life_fit(reactor_pumps, "weibull")
#' predict(fit, "quantile", at = 0.1)
#' predict(fit, "survival", at = c(0.5, 1, 2))
#' predict(fit, "mean")
#' @export
predict.life_fit <- function(
  object, type = c("survival", "hazard", "cumhaz", "quantile", "mean", "incidence", "entropy"),
  at = NULL, level = 0.95, method = c("profile", "wald", "log", "calibrated", "none"), ...,
  newdata = NULL, without = NULL, side = c("both", "lower", "upper"), se.fit = FALSE, # nolint
  p = NULL
) {
  request <- prediction_request(
    check_fit(object, "object"), type, at, newdata, without, p, blanks = TRUE
  )
  object$model <- request$model
  table <- bounded_table(
    object, request$rows, request$quantities, level, method, ..., side = side,
    with_se = check_flag(se.fit, "se.fit")
  )
  blank_unknown(table, request$rows, request$unknown)
}

# `rows` with the estimate and bounds of each of `quantities`.
bounded_table <- function(fit, rows, quantities, level, method, ..., reps = 3999, seed = NULL,
                          threads = getOption("burrlife.threads", 2), side = "both",
                          with_se = FALSE) {
  check_dots(...)
  method <- check_interval_method(method, fit, c(interval_methods, "none"))
  found <- fit_intervals(fit, quantities, level, method, reps, seed, threads, side)
  links <- quantity_links(quantities, fit$model)
  rows$estimate <- found$estimate
  if (with_se) rows$se.fit <- found$se
  rows$lower <- pmax(found$lower, ifelse(links == "identity", -Inf, 0))
  rows$upper <- pmin(found$upper, ifelse(links == "logit", 1, Inf))
  rows
}

#' Moments of a fitted lifetime
#'
#' The integral of `t^order` times the fitted density from 0 to `upper`. It is `Inf` where it
#' diverges.
#'
#' @param fit A fit from [life_fit()].
#' @param order A numeric vector of orders.
#' @param upper A numeric vector of positive times; a finite one gives an incomplete moment.
#' @inheritParams predict.life_fit
#' @return A data frame with `group` where it applies, `order`, `at` (the value of `upper`),
#'   `estimate`, and the bounds `lower` and `upper`.
#' @seealso [mburr12()]
#' @examples
#' life_moment(life_fit(reactor_pumps, "chen"), order = 1:2, upper = c(1, Inf))
#' @export
life_moment <- function(fit, order = 1, upper = Inf, level = 0.95,
                        method = c("profile", "wald", "log", "calibrated", "none"), ...,
                        newdata = NULL, side = c("both", "lower", "upper")) {
  asked <- predicted_conditions(check_fit(fit), newdata)
  fit$model <- asked$model
  order <- check_numeric(order, "order")
  if (!all(is.finite(order))) abort_elements(order, !is.finite(order), "order", "finite numbers")
  upper <- check_numeric(upper, "upper")
  if (!isTRUE(all(upper > 0))) {
    abort_elements(upper, is.na(upper) | upper <= 0, "upper", "positive times")
  }
  check_predictions(length(order) * (length(upper) + 0))
  rows <- prediction_rows(fit$model, rep(upper, length(order)), conditions = asked$table)
  table <- cbind(rows$table, order = rep(order, each = length(upper)))
  quantities <- new_quantities("moment", rows$group, table$order, table$at)
  table <- table[c(setdiff(names(table), "at"), "at")]
  found <- bounded_table(fit, table, quantities, level, method, ..., side = side)
  blank_unknown(found, table, asked$unknown[rows$group])
}

#' Stress-strength probability
#'
#' The probability \eqn{P(X < Y)} that a value of the stress group falls below an independent
#' value of the strength group. For lifetimes, it is the chance that the first fails first.
#'
#' @param fit A fit from [life_fit()] with two or more groups.
#' @param stress,strength The labels of the groups for \eqn{X} and \eqn{Y}. With two groups they
#'   default to the first and the second.
#' @inheritParams predict.life_fit
#' @return A data frame with `stress`, `strength`, `estimate`, `lower` and `upper`.
#' @examples
#' stress_strength(life_fit(wingo_split))
#' @export
stress_strength <- function(fit, stress = NULL, strength = NULL, level = 0.95,
                            method = c("profile", "wald", "log", "calibrated", "none"), ...,
                            side = c("both", "lower", "upper")) {
  groups <- check_fit(fit)$model$groups
  if (length(groups) < 2L) {
    abort_input("`fit` has no two groups to compare. Fit a sample with `group`.")
  }
  if (!is.null(fit$model$regression)) {
    abort(
      "unsupported", "stress_strength() compares groups, not a regression. Fit the groups alone."
    )
  }
  pick <- function(x, other, arg) {
    rest <- setdiff(groups, if (is_string(as_labels(other))) as_labels(other))
    if (is.null(x) && length(groups) == 2L) x <- rest[1L]
    check_choice(as_labels(x), rest, arg)
  }
  stress <- pick(stress, strength, "stress")
  strength <- pick(strength, stress, "strength")
  quantities <- new_quantities("first", match(stress, groups), match(strength, groups))
  bounded_table(fit, data.frame(stress, strength), quantities, level, method, ..., side = side)
}
