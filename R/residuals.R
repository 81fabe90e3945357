#' Cox-Snell residuals
#'
#' The fitted cumulative hazard at each time, from all causes together. If the model is right they
#' are a censored sample from the exponential distribution with rate 1. The residual of a withdrawn
#' unit is censored as its lifetime is.
#'
#' @param object A fit from [life_fit()].
#' @param type `"coxsnell"`.
#' @param ... Not used.
#' @return A numeric vector with a residual for each row of `as.data.frame(as_lifetest(object))`.
#'   Those rows are in order of time, not in the order of the data given, and each stands for
#'   `count` units. [augment()][life_tidiers] sets the residuals beside them.
#' @examples
#' residual <- sort(residuals(life_fit(wingo30)))
#' plot(qexp(ppoints(residual)), residual, xlab = "Exponential quantile")
#' abline(0, 1)
#' @importFrom stats residuals
#' @export
residuals.life_fit <- function(object, type = "coxsnell", ...) {
  check_dots(...)
  check_choice(type, "coxsnell", "type")
  rows <- as.data.frame(check_fit(object, "object")$data)
  rust(rs_evaluate(object$model, object$link, row_quantities("cumhaz", rows)), object$model)
}

# A quantity at the `time` and `group` of each of `rows`.
row_quantities <- function(kind, rows) {
  new_quantities(kind, as.integer(rows$group %||% rep(1L, length(rows$time))), 0, rows$time)
}
