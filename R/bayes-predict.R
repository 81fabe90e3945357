#' Predictions from a posterior, with credible bounds
#'
#' The quantities are those of [predict.life_fit()]. By default a quantile or a mean life is
#' estimated by its posterior median, since its posterior mean is infinite for most families, and
#' everything else by its posterior mean.
#'
#' With `method = "exact"` in [life_bayes()], survival, hazards and quantiles come from
#' quadrature. The mean life, the incidence and the entropy may come from the independent draws, as
#' does a quantile that can be infinite. Where \eqn{\lambda} is integrated out, so do the bounds if
#' a \eqn{\lambda} is fixed or a group's causes have priors with different rates, and the
#' highest-density bounds of a quantile.
#'
#' @param object A posterior from [life_bayes()].
#' @inheritParams predict.life_fit
#' @inheritParams life_bayes_methods
#' @param method `"equal"` or `"hpd"`.
#' @param loss As in [coef.life_bayes()], for all but quantiles and the mean; `NULL` for the
#'   default.
#' @param ... Not used.
#' @return A data frame as from [predict.life_fit()]. The approximations have no bounds.
#' @examples
#' posterior <- life_bayes(reactor_pumps, seed = 1)
#' predict(posterior, "survival", at = 1:3)
#' predict(posterior, "quantile", at = 0.1)
#' @export
predict.life_bayes <- function(
  object, type = c("survival", "hazard", "cumhaz", "quantile", "mean", "incidence", "entropy"),
  at = NULL, level = 0.95, method = c("equal", "hpd"), loss = NULL, ..., newdata = NULL,
  without = NULL, side = c("both", "lower", "upper"), p = NULL
) {
  check_dots(...)
  request <- prediction_request(
    check_posterior(object, "object"), type, at, newdata, without, p, blanks = TRUE
  )
  object$model <- with_cells(request$model)
  quantities <- request$quantities
  is_time <- quantities$kind[1L] %in% c("quantile", "moment")
  loss <- check_loss(loss %||% if (is_time) "absolute" else "squared")
  if (is_time && loss$kind != "absolute") {
    abort(
      "unsupported",
      "A quantile or mean life is estimated by its posterior median, as its mean is seldom finite.",
      " Leave `loss` out."
    )
  }
  method <- check_choice(method, c("equal", "hpd"), "method")
  side <- check_side(side)
  is_median <- loss$kind == "absolute"
  found <- if (is_approximate(object) && !is_median) {
    c(bayes_estimates(object, quantities, loss), list(lower = NA_real_, upper = NA_real_))
  } else {
    credible_intervals(object, quantities, level, method, side, if (!is_median) loss)
  }
  estimate <- if (is_median) found$median else found$estimate
  table <- cbind(request$rows, estimate, lower = found$lower, upper = found$upper)
  blank_unknown(table, request$rows, request$unknown)
}

#' Prediction intervals for future failure times
#'
#' The median and the equal-tailed interval of a failure time under the posterior predictive
#' distribution, which allows for the uncertainty of every parameter. An end is `Inf` where the
#' failure may never come. For a fit, that distribution comes from the profile likelihood, as in
#' [life_forecast()].
#'
#' @param posterior A posterior from [life_bayes()], or a fit from [life_fit()].
#' @param target One of
#'   * `"new"`: the lifetime of one new unit;
#'   * `"order"`: the `j`-th failure among `n` new units;
#'   * `"removed"`: the lifetimes of the units that were withdrawn, given that they survived until
#'     then. There is a row for each batch, about any one of its units or, if `j` is given, about
#'     its `j`-th failure. Batches of fewer than `j` units have no such row.
#' @param level A number between 0 and 1: the probability that an interval holds.
#' @param j Whole numbers: which failures. For `"order"` all of them by default.
#' @param n A whole number: the size of the future sample.
#' @param newdata A data frame of the new units' conditions, as in [predict.life_fit()], or `NULL`
#'   for those of the sample.
#' @param ... For a fit, the `method`, `reps`, `seed` and `threads` of [life_forecast()].
#' @return A data frame with `median`, `lower` and `upper`, after the columns that apply among
#'   `group`, the covariates, `time` and `count` (of a withdrawn batch), `n` and `j`.
#' @examples
#' sample <- censor(wingo30$hours, plan_type2(30, failures = 24))
#' posterior <- life_bayes(sample, seed = 1)
#' prediction_interval(posterior)
#' prediction_interval(posterior, "order", j = c(1, 10), n = 10)
#' prediction_interval(posterior, "removed", j = 1:6)
#' @export
prediction_interval <- function(posterior, target = c("new", "order", "removed"), level = 0.95, ...,
                                j = NULL, n = NULL, newdata = NULL) {
  is_fit <- !missing(posterior) && inherits(posterior, "life_fit")
  if (is_fit) check_fit(posterior, "posterior") else check_posterior(posterior)
  if (!is_fit) check_dots(...)
  target <- check_choice(target, c("new", "order", "removed"), "target")
  if ((target != "order" && !is.null(n)) || (target == "new" && !is.null(j))) {
    abort_input("`n` is for target = \"order\", and `j` for that or \"removed\". Change `target`.")
  }
  if (!is.null(j)) j <- check_counts(j, "j")
  if (target == "removed" && !is.null(newdata)) {
    abort_input("The withdrawn units have their own conditions. Leave `newdata` out.")
  }
  asked <- if (target == "removed") {
    withdrawn_rows(posterior, j)
  } else {
    future_rows(posterior, newdata, j, if (target == "order") check_count(n, "n", max = 1e9))
  }
  posterior$model <- with_cells(asked$model)
  futures <- lapply(asked$futures, function(x) rep_len(as.double(x), nrow(asked$rows)))
  found <- if (is_fit) {
    fit_futures(posterior, futures, check_level(level), ...)
  } else {
    ask_posterior(rs_posterior_predict(posterior, futures, check_level(level)), posterior)
  }
  blank_unknown(list2DF(c(asked$rows, found)), asked$rows, asked$unknown)
}

# The `rows` of the result, the `futures` that they stand for, and the `model` to ask. `n` is NULL
# for one new unit.
future_rows <- function(object, newdata, j, n) {
  asked <- predicted_conditions(object, newdata)
  if (is.null(j)) check_predictions(n %||% 1)
  orders <- if (is.null(n)) 1 else check_orders(j %||% seq_len(n), n)
  laid <- prediction_rows(asked$model, orders, conditions = asked$table)
  rows <- if (is.null(n)) laid$table else cbind(laid$table, n = n, j = laid$table$at)
  rows$at <- NULL
  futures <- list(group = laid$group, since = 0, order = laid$table$at, units = n %||% 1)
  list(rows = rows, futures = futures, model = asked$model, unknown = asked$unknown[laid$group])
}

withdrawn_rows <- function(object, j) {
  sample <- object$data
  model <- object$model
  if (is.null(model$regression)) {
    rows <- as.data.frame(sample)
    rows <- rows[rows$status == 0L, intersect(c("group", "time", "count"), names(rows))]
    condition <- rep_len(as.integer(rows$group %||% 1L), nrow(rows))
  } else {
    left <- which(sample$withdrawn > 0)
    columns <- c(list(group = sample$group), sample$covariates, list(time = sample$time))
    rows <- structure(
      lapply(c(Filter(Negate(is.null), columns), list(count = sample$withdrawn)), take_rows, left),
      class = "data.frame", row.names = seq_along(left)
    )
    model$conditions <- row_conditions(model, sample, left)
    condition <- seq_along(left)
  }
  if (nrow(rows) == 0L) abort_input("No unit of this sample was withdrawn. Use target = \"new\".")
  check_predictions(nrow(rows) * max(length(j), 1))
  batch <- rep(seq_len(nrow(rows)), each = max(length(j), 1L))
  order <- rep_len(if (is.null(j)) 1 else check_orders(j, max(rows$count)), length(batch))
  is_possible <- is.null(j) | order <= rows$count[batch]
  batch <- batch[is_possible]
  rows <- rows[batch, ]
  if (!is.null(j)) rows$j <- order[is_possible]
  futures <- list(
    group = condition[batch], since = rows$time, order = order[is_possible],
    units = if (is.null(j)) 1 else rows$count
  )
  list(rows = rows, futures = futures, model = model)
}

check_orders <- function(j, most) {
  if (any(j < 1 | j > most)) {
    abort_elements(j, j < 1 | j > most, "j", paste("numbers from 1 to", whole(most)))
  }
  j
}
