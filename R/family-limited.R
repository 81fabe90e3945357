#' A population in which only some units can fail
#'
#' The limited failure population, also called a cure or defective-subpopulation model:
#' \eqn{F(t) = fraction \times F_0(t)}. It suits infant mortality, where the flawed units fail early
#' and the rest outlive any test.
#'
#' The fraction is well estimated only if the test lasts long enough for the failures to die away.
#' Where nothing suggests that they do, its estimate is 1, with a warning and a one-sided interval.
#' With any fraction below 1 the mean life is infinite, and so is each quantile beyond the fraction.
#'
#' @param family A family's name, or a family: the lifetime of the units that can fail.
#' @return A family, to pass as `family`. Its parameters are those of `family`, then `fraction`.
#' @seealso [families]
#' @examples
#' chips <- data.frame(
#'   time = c(0.2, 0.5, 1.1, 2, 4.5, 6, 13, 20, 48, 95, 1000),
#'   status = rep(1:0, c(10, 1)), count = rep(c(1, 2000), c(10, 1))
#' )
#' life_fit(chips, limited_failure("weibull"))
#' @export
limited_failure <- function(family) {
  if (missing(family)) abort_missing("family")
  base <- check_family(family)
  if ("fraction" %in% base$parameters) {
    abort_input("`family` already has a parameter `fraction`. Pass it as it is, or rename that.")
  }
  new_family(
    "limited_failure", paste("limited-failure", base$label),
    paste0("fraction*F0(t), where F0 is the ", format(base)), c(base$parameters, "fraction"),
    base$level, rate = NULL, symbol = "F", signed = base$signed, unit = c(base$unit, "fraction"),
    base = base
  )
}
