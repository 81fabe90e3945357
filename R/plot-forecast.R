#' Plot a forecast
#'
#' The expected failures against the horizon, within the band of their prediction bounds.
#'
#' @param x A result of [life_forecast()].
#' @param ... Colours, titles, limits and other settings; see [plot_style].
#' @return `x`, invisibly.
#' @family plots
#' @examples
#' fit <- life_fit(censor(wingo30$hours, plan_type2(30, failures = 15)), "weibull")
#' plot(life_forecast(fit, 1:10 / 25, method = "profile"))
#' @export
plot.life_forecast <- function(x, ...) {
  check_forecast_table(x)
  look <- plot_look(...)
  labels <- do.call(paste, c(unname(x[intersect(c("group", "cause"), names(x))]), sep = ", "))
  parts <- split(x, if (length(labels) > 0L) factor(labels, unique(labels)) else 1)
  style <- series_style(look, length(parts))
  draw <- function() {
    for (i in seq_along(parts)) {
      series <- parts[[i]][order(parts[[i]]$horizon), ]
      # Nothing has failed at the start.
      draw_band(c(0, series$horizon), c(0, series$lower), c(0, series$upper), style[i, ])
      draw_line(c(0, series$horizon), c(0, series$expected), style[i, ])
      draw_points(series$horizon, series$expected, style[i, ])
    }
  }
  panel <- new_panel(draw, c(0, x$horizon), c(0, x$upper), "Further time", "Failures")
  is_one <- length(parts) == 1L
  draw_figure(look, list(panel), rbind(
    key_entries(if (is_one) "Expected" else names(parts), style, c("line", "point")),
    key_entries("Prediction bounds", if (is_one) style else ink_style("guide"), "band")
  ))
  invisible(x)
}

check_forecast_table <- function(x) {
  columns <- c("horizon", "expected", "lower", "upper")
  if (!is.data.frame(x) || nrow(x) == 0L || !all(columns %in% names(x)) || anyNA(x)) {
    abort_input("`x` must be a forecast with its columns ", backticked(columns), ". Make it again.")
  }
}
