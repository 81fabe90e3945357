#' Predictions from a fit, with confidence bounds
#'
#' With competing causes every type but `"incidence"` is for failure from any cause. A quantile or
#' a mean that does not exist is `Inf`. Bounds always lie within the quantity's range.
#'
#' @inheritParams confint.life_fit
#' @param type One of
#'   * `"survival"`, `"hazard"` or `"cumhaz"` (the cumulative hazard) at the times `at`;
#'   * `"quantile"`: the time by which a share `at` has failed, so 0.1 gives the B10 life;
#'   * `"mean"`: the mean life;
#'   * `"incidence"`: the probability of failing from each cause by the times `at`.
#' @param at A numeric vector of times or, for quantiles, of probabilities. By default up to 100 of
#'   the sample's own times, or 0.1, 0.5 and 0.9.
#' @param method A method of [confint.life_fit()], or `"none"` for no bounds. `"wald"` bounds are
#'   cut off at the ends of the range.
#' @param ... `reps`, `seed` and `threads` for `method = "calibrated"`.
#' @return A data frame with `group` and `cause` where they apply, and `at`, `estimate`, `lower`
#'   and `upper`.
#' @examples
#' fit <- life_fit(reactor_pumps, "weibull")
#' predict(fit, "quantile", at = 0.1)
#' predict(fit, "survival", at = c(0.5, 1, 2))
#' predict(fit, "mean")
#' @export
predict.life_fit <- function(
  object, type = c("survival", "hazard", "cumhaz", "quantile", "mean", "incidence"), at = NULL,
  level = 0.95, method = c("profile", "wald", "log", "calibrated", "none"), ...
) {
  request <- prediction_request(check_fit(object, "object"), type, at)
  bounded_table(object, request$rows, request$quantities, level, method, ...)
}

# `rows` with the estimate and bounds of each of `quantities`.
bounded_table <- function(fit, rows, quantities, level, method, ..., reps = 3999, seed = NULL,
                          threads = getOption("burrlife.threads", 2)) {
  check_dots(...)
  method <- check_choice(method, c(interval_methods, "none"), "method")
  found <- fit_intervals(fit, quantities, level, method, reps, seed, threads)
  most <- ifelse(quantities$kind %in% c("survival", "incidence", "first"), 1, Inf)
  cbind(
    rows, estimate = found$estimate, lower = pmax(found$lower, 0), upper = pmin(found$upper, most)
  )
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
                        method = c("profile", "wald", "log", "calibrated", "none"), ...) {
  check_fit(fit)
  order <- check_numeric(order, "order")
  if (!all(is.finite(order))) abort_elements(order, !is.finite(order), "order", "finite numbers")
  upper <- check_numeric(upper, "upper")
  if (!isTRUE(all(upper > 0))) {
    abort_elements(upper, is.na(upper) | upper <= 0, "upper", "positive times")
  }
  check_predictions(length(order) * (length(upper) + 0))
  rows <- prediction_rows(fit$model, rep(upper, length(order)))
  table <- cbind(rows$table, order = rep(order, each = length(upper)))
  quantities <- new_quantities("moment", rows$group, table$order, table$at)
  bounded_table(fit, table[c(setdiff(names(table), "at"), "at")], quantities, level, method, ...)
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
                            method = c("profile", "wald", "log", "calibrated", "none"), ...) {
  groups <- check_fit(fit)$model$groups
  if (length(groups) < 2L) {
    abort_input("`fit` has no two groups to compare. Fit a sample with `group`.")
  }
  label <- function(x) if (is.atomic(x) && length(x) == 1L) as.character(x) else x
  pick <- function(x, other, arg) {
    rest <- setdiff(groups, if (is_string(label(other))) label(other))
    if (is.null(x) && length(groups) == 2L) x <- rest[1L]
    check_choice(label(x), rest, arg)
  }
  stress <- pick(stress, strength, "stress")
  strength <- pick(strength, stress, "strength")
  quantities <- new_quantities("first", match(stress, groups), match(strength, groups))
  bounded_table(fit, data.frame(stress, strength), quantities, level, method, ...)
}
