#' Moment generating function
#'
#' The mean of `exp(at * T)`. For a negative `at` it is the Laplace transform, which always exists.
#' For a positive one it exists only if the hazard ends above `at`, and is otherwise `Inf`, as it
#' always is for Burr XII and the lognormal.
#'
#' @param x A fit from [life_fit()], or with `par` a family or a family's name.
#' @param at A numeric vector, in the inverse of the unit of time.
#' @param par A named numeric vector with one value for each of the family's parameters, or `NULL`
#'   for a fit.
#' @inheritParams predict.life_fit
#' @return For a fit, a data frame as from [predict.life_fit()]. For a family, a numeric vector.
#' @seealso [life_moment()]
#' @examples
#' life_mgf("gamma", c(-1, 0.5, 2), par = c(shape = 3, rate = 1))
#' life_mgf(life_fit(reactor_pumps), -1)
#' @export
life_mgf <- function(x, at, level = 0.95,
                     method = c("profile", "wald", "log", "calibrated", "none"), ..., par = NULL,
                     newdata = NULL, side = c("both", "lower", "upper")) {
  if (missing(x)) abort_missing("x")
  at <- check_numeric(at, "at")
  if (!all(is.finite(at))) abort_elements(at, !is.finite(at), "at", "finite numbers")
  if (!is.null(par)) {
    check_dots(...)
    truth <- one_distribution(x, par)
    quantities <- new_quantities("generating", rep(1, length(at)), 0, at)
    return(rust(rs_evaluate(with_conditions(truth$model), truth$link, quantities)))
  }
  asked <- predicted_conditions(
    check_class(x, "life_fit", "x", "life_fit(), or come with `par`"), newdata
  )
  x$model <- with_conditions(asked$model)
  rows <- prediction_rows(x$model, at, conditions = asked$table)
  quantities <- new_quantities("generating", rows$group, 0, rows$table$at)
  found <- bounded_table(x, rows$table, quantities, level, method, ..., side = side)
  blank_unknown(found, rows$table, asked$unknown[rows$group])
}
