# Fitted curves with their bands, over estimates that assume no family. Fits, posteriors and
# bootstraps differ only in `curves`, from new_curves().

curve_types <- c("survival", "probability", "hazard", "cumhaz", "incidence")

# `band` is the legend's word for the bounds, and `...` goes to predict().
new_curves <- function(object, sample, group, band, ...) {
  groups <- pick_labels(group, levels(sample$group), "group")
  predicted <- function(type, at) {
    table <- predict(object, type, at, ...)
    stack_tables(groups, NULL, NULL, function(group) rows_of(table, "group", group))
  }
  list(
    sample = sample, groups = groups, labels = levels(sample$group), band = band,
    predicted = predicted
  )
}

plot_curves <- function(curves, type, look) {
  switch(type,
    probability = plot_probability(curves, look),
    hazard = plot_hazard(curves, look),
    incidence = plot_incidence(curves, look),
    plot_steps(curves, type, look)
  )
}

observed_table <- function(curves, estimator) {
  stack_tables(curves$groups, curves$labels, "group", function(group) {
    estimator(group_rows(curves$sample, group))
  })
}

# Even steps across the axis, and some of the sample's own times in case they bunch together.
curve_times <- function(sample, look, is_log = grepl("x", look$log %||% "")) {
  ends <- range(look$xlim %||% c(if (!is_log) 0, sample$time))
  if (ends[2L] <= 0 || (is_log && ends[1L] <= 0)) {
    abort_style(ends[1L], "xlim", "a range of positive times")
  }
  if (ends[1L] == ends[2L]) ends <- ends * c(0.5, 2)
  # A hazard can be infinite at 0.
  if (ends[1L] <= 0) ends[1L] <- min(ends[2L] / 1000, sample$time[1L])
  even <- spaced(ends, 61L, is_log)
  own <- sample$time[spread_rows(length(sample$time), 20L)]
  sort(unique(c(even, own[own > ends[1L] & own < ends[2L]])))
}

spaced <- function(ends, n, is_log) {
  if (is_log) exp(spaced(log(ends), n, FALSE)) else seq(ends[1L], ends[2L], length.out = n)
}

# One panel, with a series for each of `positions` in `column`. All bands go under all lines.
curve_panel <- function(fitted, observed, draw_observed, column, positions, style, ...) {
  force(observed)
  lines <- lapply(positions, function(position) rows_of(fitted, column, position))
  draw <- function() {
    for (i in seq_along(lines)) {
      draw_band(lines[[i]]$at, lines[[i]]$lower, lines[[i]]$upper, style[i, ])
    }
    for (i in seq_along(lines)) {
      draw_observed(rows_of(observed, column, positions[i]), observed_style(style, i))
      draw_line(lines[[i]]$at, lines[[i]]$estimate, style[i, ])
    }
  }
  new_panel(draw, ...)
}

# Observed values take their series' colour only if there are others to tell them from.
observed_style <- function(style, i) {
  if (nrow(style) == 1L) {
    replace(style, c("col", "lty"), list(inks[["data"]], "solid"))
  } else {
    style[i, ]
  }
}

draw_step_rows <- function(rows, style) draw_steps(rows$at, rows$estimate, style)

curve_key <- function(labels, style, observed, band, fitted, show = "line") {
  is_one <- nrow(style) == 1L
  data_style <- ink_style("data", lwd = style$lwd[1L] / 2, pch = style$pch[1L])
  rbind(
    key_entries(labels %||% "Fitted", style, c("line", if (!is_one) show)),
    if (is_one || show == "line") key_entries(observed, data_style, show),
    if (!all(is.na(fitted$lower))) {
      key_entries(band, if (is_one) style else ink_style("guide"), "band")
    }
  )
}

# The usual figure: one panel, with a series for each group.
draw_groups <- function(curves, look, fitted, observed, draw_observed, name, show = "line", ...) {
  style <- series_style(look, length(curves$groups))
  panel <- curve_panel(fitted, observed, draw_observed, "group", curves$groups, style, ...)
  key <- curve_key(curves$labels[curves$groups], style, name, curves$band, fitted, show)
  draw_figure(look, list(panel), key)
}

# A band may widen the axis, but not so far that it flattens the curves.
band_reach <- function(fitted, values) {
  top <- max(0, values[is.finite(values)])
  c(0, values, pmin(fitted$upper, 1.5 * top))
}

plot_steps <- function(curves, type, look) {
  fitted <- curves$predicted(type, curve_times(curves$sample, look))
  is_survival <- type == "survival"
  observed <- observed_table(curves, if (is_survival) kaplan_meier else nelson_aalen)
  values <- c(fitted$estimate, range(observed$estimate))
  draw_groups(
    curves, look, fitted, observed, draw_step_rows,
    if (is_survival) "Kaplan-Meier" else "Nelson-Aalen", x = c(0, fitted$at),
    y = if (is_survival) c(values, fitted$lower) else band_reach(fitted, values), xlab = "Time",
    ylab = if (is_survival) "Survival probability" else "Cumulative hazard"
  )
  list(fitted = fitted, observed = observed)
}

plot_hazard <- function(curves, look) {
  fitted <- curves$predicted("hazard", curve_times(curves$sample, look))
  observed <- observed_table(curves, spell_hazards)
  draw_spells <- function(rows, style) {
    draw_steps(c(rows$from, max(rows$to)), c(rows$estimate, rows$estimate[nrow(rows)]), style)
  }
  # A hazard that soars towards time 0 must not set the axis.
  late <- fitted[fitted$at >= min(observed$to, max(fitted$at)) / 4, ]
  draw_groups(
    curves, look, fitted, observed, draw_spells, "Observed rate", x = c(0, fitted$at),
    y = band_reach(late, c(late$estimate, observed$estimate)), xlab = "Time", ylab = "Hazard"
  )
  list(fitted = fitted, observed = observed)
}

plot_incidence <- function(curves, look) {
  labels <- levels(curves$sample$cause)
  causes <- seq_len(max(length(labels), 1L))
  fitted <- curves$predicted("incidence", curve_times(curves$sample, look))
  observed <- observed_table(curves, function(rows) {
    stack_tables(causes, labels, "cause", function(cause) aalen_johansen(rows, cause))
  })
  style <- series_style(look, length(causes))
  panels <- lapply(curves$groups, function(group) {
    curve_panel(
      rows_of(fitted, "group", group), rows_of(observed, "group", group), draw_step_rows, "cause",
      causes, style, x = c(0, fitted$at),
      y = band_reach(fitted, c(fitted$estimate, max(observed$estimate))), xlab = "Time",
      ylab = "Cumulative incidence", title = curves$labels[group]
    )
  })
  draw_figure(look, panels, curve_key(labels, style, "Aalen-Johansen", curves$band, fitted))
  list(fitted = fitted, observed = observed)
}

# Weibull paper is the cumulative hazard on a log axis, labelled with the percentage failed.
plot_probability <- function(curves, look) {
  is_log <- grepl("x", look$log %||% "x")
  look$log <- if (is_log) "xy" else "y"
  if (any(look$ylim <= 0 | look$ylim >= 100)) {
    abort_input("`ylim` must hold two percentages between 0 and 100, such as c(1, 99).")
  }
  if (!is.null(look$ylim)) look$ylim <- -log1p(-look$ylim / 100)
  fitted <- curves$predicted("cumhaz", curve_times(curves$sample, look))
  observed <- observed_table(curves, plotting_positions)
  heights <- replace(observed, "estimate", list(-log1p(-observed$estimate)))
  y <- axis_range(if (nrow(heights) > 0L) heights$estimate else fitted$estimate, TRUE) * c(0.6, 1.4)
  draw_groups(
    curves, look, fitted, heights, function(rows, style) draw_cloud(rows$at, rows$estimate, style),
    "Observed", "point", x = fitted$at, y = y, xlab = "Time", ylab = "Percentage failed",
    y_axis = weibull_axis(look$ylim %||% y)
  )
  columns <- c("estimate", "lower", "upper")
  fitted[columns] <- lapply(fitted[columns], function(cumhaz) -expm1(-cumhaz))
  list(fitted = fitted, observed = observed)
}

draw_cloud <- function(x, y, style) {
  shown <- visible_rows(x, y)
  draw_points(x[shown], y[shown], style, if (length(shown) > 200L) 0.4 else 0.8)
}

# The roundest percentages come first, and each is kept if it has room.
weibull_axis <- function(ends) {
  small <- 10^(0:-14)
  percent <- c(10, 50, 90, small, 99, 99.9, 20, 5 * small, 2 * small, 70, 30, 99.999)
  at <- -log1p(-percent / 100)
  kept <- integer()
  for (i in which(at >= min(ends) & at <= max(ends))) {
    if (all(abs(log(at[kept] / at[i])) > abs(diff(log(ends))) / 14)) kept <- c(kept, i)
  }
  list(at = at[kept], labels = vapply(percent[kept], tick_labels, ""))
}
