#' Plot a bootstrap
#'
#' `"histogram"` shows each parameter's replicates, with the estimate and the interval of
#' [confint.life_boot()]. The farthest 0.5% on each side may lie outside it. A parameter whose
#' replicates span many orders of magnitude is shown as its logarithm, and labelled so. The other
#' types are the curves of [plot.life_fit()], with bootstrap bands.
#'
#' @inheritParams plot.life_bayes
#' @param x A result of [life_boot()].
#' @param type `"histogram"`, or a curve of [plot.life_fit()].
#' @param level A number between 0 and 1: the confidence level.
#' @param method `"percentile"` or `"t"`.
#' @return Invisibly, the plotted data. `"histogram"` gives a list of two data frames: `bins`, with
#'   `parameter`, `from`, `to` and `count`, and `intervals`, with `parameter`, `estimate`, `lower`
#'   and `upper`. Curves are as in [plot.life_fit()].
#' @family plots
#' @examples
#' plot(life_boot(life_fit(wingo30), seed = 1), method = "t")
#' @export
plot.life_boot <- function(
  x, type = c("histogram", "survival", "probability", "hazard", "cumhaz", "incidence"), ...,
  level = 0.95, method = c("percentile", "t"), parm = NULL, group = NULL
) {
  model <- check_boot(x, "x")$fit$model
  type <- check_choice(type, c("histogram", curve_types), "type")
  method <- check_choice(method, c("percentile", "t"), "method")
  look <- plot_look(...)
  name <- paste(percent(check_level(level)), if (method == "t") "bootstrap-t" else method)
  if (type != "histogram") {
    check_unused(parm, "parm", type)
    curves <- new_curves(x, x$fit$data, group, paste(name, "band"), level = level, method = method)
    return(invisible(plot_curves(curves, type, look)))
  }
  parameters <- free_parameters(model, parm, pick_labels(group, model$groups, "group"))
  links <- matrix(x$replicates$link, ncol = length(model$names))[-1L, , drop = FALSE]
  views <- lapply(parameters, function(i) parameter_view(model, i, links[, i]))
  bounds <- confint(x, parameters, level, method)
  intervals <- view_intervals(
    views, list(estimate = coef(x$fit)[parameters], lower = bounds[, 1L], upper = bounds[, 2L])
  )
  bins <- stack_views(views, function(view) histogram_bins(view$show(view$links)))
  style <- series_style(look, 1L)
  panels <- lapply(seq_along(views), function(i) {
    infinite <- sum(is.infinite(views[[i]]$show(views[[i]]$links)))
    title <- if (infinite > 0) paste(whole(infinite), "infinite, not shown")
    histogram_panel(rows_of(bins, "parameter", i), intervals[i, ], style, title)
  })
  draw_figure(look, panels, rbind(
    key_entries("Estimate", ink_style("data", lwd = 2)),
    key_entries(paste(name, "interval"), ink_style("guide", "dashed"))
  ))
  invisible(list(bins = bins, intervals = intervals))
}

# Each bin holds its lower end, and the last its upper end too.
histogram_bins <- function(values) {
  values <- values[is.finite(values)]
  bulk <- stats::quantile(values, c(0.005, 0.995), names = FALSE)
  breaks <- pretty(axis_range(bulk, FALSE), min(max(sqrt(length(values)), 5), 30))
  n <- length(breaks)
  count <- tabulate(findInterval(values, breaks, rightmost.closed = TRUE), n - 1L)
  list2DF(list(from = breaks[-n], to = breaks[-1L], count = count))
}

histogram_panel <- function(bins, interval, style, title) {
  ends <- c(interval$lower, interval$upper)
  draw <- function() {
    edges <- c(rbind(bins$from, bins$to))
    draw_band(edges, 0 * edges, rep(bins$count, each = 2L), style)
    draw_line(edges, rep(bins$count, each = 2L), thin_style(style))
    draw_guide(v = ends)
    draw_guide(v = interval$estimate, style = ink_style("data", lwd = 2))
  }
  new_panel(
    draw, c(bins$from, bins$to, ends), c(0, bins$count), as.character(interval$parameter),
    "Replicates", title
  )
}
