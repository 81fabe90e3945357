#' Plot E-Bayes estimates
#'
#' The estimated survival function over the Kaplan-Meier estimate. E-Bayes estimates have no band.
#'
#' @inheritParams plot.life_fit
#' @param x A result of [life_ebayes()].
#' @return Invisibly, a list of two data frames, `fitted` and `observed`, with `at`, `estimate` and
#'   any `group`.
#' @family plots
#' @examples
#' plot(life_ebayes(reactor_pumps, "exponential"))
#' @export
plot.life_ebayes <- function(x, ..., group = NULL) {
  check_class(x, "life_ebayes", "x", "life_ebayes()")
  look <- plot_look(...)
  invisible(plot_steps(new_curves(x, x$data, group, NULL), "survival", look))
}
