# Fitted curves with their bands, over estimates that assume no family. Fits, posteriors and
# bootstraps differ only in `curves`, from new_curves().

curve_types <- c("survival", "probability", "hazard", "cumhaz", "incidence")

# `band` is the legend's word for the bounds, and `...` goes to `predictor`. Of the `groups` shown,
# those `in_use` are rows of `newdata`. They have no observations, and then they alone have bands.
new_curves <- function(object, sample, group, band, ..., predictor = predict, newdata = NULL) {
  fit <- object[["fit"]] %||% object
  asked <- conditions_as_groups(fit, sample, newdata)
  sample <- asked$sample
  model <- asked$model
  groups <- pick_labels(group, levels(sample$group), "group")
  # A quantity with no bounds, as a function of its time or probability.
  evaluator <- function(kind, group, cause = 0) {
    link <- central_link(object, model)
    function(at) {
      rust(rs_evaluate(model, link, new_quantities(kind, rep(group, length(at)), cause, at)), model)
    }
  }
  predicted <- function(type, at, within = NULL) {
    table <- predictor(object, type, at, ...)
    if (has_covariates(sample)) {
      table$group <- gl(nlevels(sample$group), nrow(table) / nlevels(sample$group))
      levels(table$group) <- levels(sample$group)
      table <- table[vapply(table, function(column) is.null(dim(column)), NA)]
    }
    stack_tables(groups, NULL, NULL, function(group) rows_of(table, "group", group))
  }
  # A band is found only where the curve is `within` some values.
  predicted_in_use <- function(type, at, within = c(0, Inf)) {
    stack_tables(groups, levels(sample$group), "group", function(group) {
      rows <- data.frame(at, estimate = evaluator(type, group)(at), lower = NA, upper = NA)
      seen <- which(rows$estimate >= within[1L] & rows$estimate <= within[2L])
      if (group %in% asked$in_use && length(seen) > 0L) {
        use <- newdata[match(group, asked$in_use), , drop = FALSE]
        bounds <- c("lower", "upper")
        rows[seen, bounds] <- predictor(object, type, at[seen], ..., newdata = use)[bounds]
      }
      rows
    })
  }
  list(
    sample = sample, groups = groups, labels = levels(sample$group), band = band,
    in_use = intersect(groups, asked$in_use),
    family = model$family, changes = model$regression$change, evaluator = evaluator,
    predicted = if (is.null(newdata)) predicted else predicted_in_use
  )
}

# The parameters of a fit, or of the middle of a posterior.
central_link <- function(object, model) {
  if (NROW(object[["links"]]) > 0L) {
    return(apply(object$links[resampled_rows(object), , drop = FALSE], 2L, stats::median))
  }
  link <- (object[["fit"]] %||% object)[["link"]]
  link %||% check_range(unname(coef(object)[model$names]), model, "x")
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
  if (length(tested_groups(curves)) == 0L) {
    none <- numeric()
    return(data.frame(at = none, from = none, to = none, estimate = none))
  }
  stack_tables(tested_groups(curves), curves$labels, "group", function(group) {
    estimator(anchored_rows(curves, group))
  })
}

# Under late entry, the estimates start from the fit at the first entry.
anchored_rows <- function(curves, group) {
  rows <- group_rows(curves$sample, group)
  if (rows$first > 0) rows$start <- curves$evaluator("cumhaz", group)(rows$first)
  rows
}

# Even steps across the axis, and some of the sample's own times in case they bunch together. The
# axis holds the times in `reach`.
curve_times <- function(sample, look, is_log = grepl("x", look$log %||% ""), reach = sample$time) {
  ends <- range(look$xlim %||% c(if (!is_log) first_age(sample), reach))
  if (ends[2L] <= 0 || (is_log && ends[1L] <= 0)) {
    abort_style(ends[1L], "xlim", "a range of positive times")
  }
  if (ends[1L] == ends[2L]) ends <- ends * c(0.5, 2)
  # A hazard can be infinite at 0.
  if (ends[1L] <= 0) ends[1L] <- min(ends[2L] / 1000, sample$time[1L])
  even <- spaced(ends, 61L, is_log)
  observed <- sample$time[spread_rows(length(sample$time), 20L)]
  sort(unique(c(even, observed[observed > ends[1L] & observed < ends[2L]])))
}

# Those times, out to the ones by which the `shares` have failed in use. The hazard jumps at a
# change of stress, so that has a time on each side.
fitted_times <- function(curves, look, shares = 0.9) {
  lives <- unlist(lapply(curves$in_use, function(use) curves$evaluator("quantile", use)(shares)))
  lives <- lives[is.finite(lives) & lives > 0]
  is_tested <- length(tested_groups(curves)) > 0L || length(lives) == 0L
  at <- curve_times(curves$sample, look, reach = c(if (is_tested) curves$sample$time, lives))
  sides <- c(curves$changes * (1 - 1e-9), curves$changes * (1 + 1e-9))
  sort(c(at, sides[sides > min(at) & sides < max(at)]))
}

tested_groups <- function(curves) setdiff(curves$groups, curves$in_use)

first_age <- function(sample) min(sample[["entry"]] %||% 0)

spaced <- function(ends, n, is_log) {
  if (is_log) exp(spaced(log(ends), n, FALSE)) else seq(ends[1L], ends[2L], length.out = n)
}

# One panel, with a series for each of `positions` in `column`. All bands go under all lines.
curve_panel <- function(fitted, observed, draw_observed, column, positions, style, ...,
                        changes = NULL) {
  force(observed)
  lines <- lapply(positions, function(position) rows_of(fitted, column, position))
  draw <- function() {
    draw_guide(v = changes, style = change_style())
    for (i in seq_along(lines)) {
      draw_band(lines[[i]]$at, lines[[i]]$lower, lines[[i]]$upper, style[i, ])
    }
    for (i in seq_along(lines)) {
      rows <- rows_of(observed, column, positions[i])
      if (nrow(rows) > 0L) draw_observed(rows, observed_style(style, i))
      draw_line(lines[[i]]$at, lines[[i]]$estimate, style[i, ])
    }
  }
  new_panel(draw, ...)
}

change_style <- function() ink_style("guide", "dotted")

# Observed values take their series' colour only if there are others to tell them from.
observed_style <- function(style, i) {
  if (nrow(style) == 1L) {
    replace(style, c("col", "lty"), list(inks[["data"]], "solid"))
  } else {
    style[i, ]
  }
}

# A step that lies somewhere in an interval is drawn straight across it.
draw_step_rows <- function(rows, style) {
  if (!has_intervals(rows)) {
    return(draw_steps(rows$at, rows$estimate, style))
  }
  before <- c(rows$estimate[1L], rows$estimate[-nrow(rows)])
  y <- c(rbind(before, rows$estimate))
  draw_steps(c(rbind(rows$since, rows$at)), replace(y, y == Inf, NA), style, "l")
}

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
  panel <- curve_panel(
    fitted, observed, draw_observed, "group", curves$groups, style, ..., changes = curves$changes
  )
  if (length(tested_groups(curves)) == 0L) name <- NULL
  key <- curve_key(curves$labels[curves$groups], style, name, curves$band, fitted, show)
  key$pch[which(curves$groups %in% curves$in_use)] <- NA
  changes <- if (!is.null(curves$changes)) key_entries("Change of stress", change_style())
  draw_figure(look, list(panel), rbind(key, changes))
}

time_span <- function(curves, fitted) c(first_age(curves$sample), fitted$at)

# A band may widen the axis, but not so far that it flattens the curves.
band_reach <- function(fitted, values) {
  top <- max(0, values[is.finite(values)])
  c(0, values, pmin(fitted$upper, 1.5 * top))
}

plot_steps <- function(curves, type, look) {
  fitted <- curves$predicted(type, fitted_times(curves, look))
  is_survival <- type == "survival"
  observed <- observed_table(curves, if (is_survival) kaplan_meier else nelson_aalen)
  values <- c(fitted$estimate, observed$estimate)
  draw_groups(
    curves, look, fitted, observed, draw_step_rows,
    estimate_name(curves$sample, if (is_survival) "Kaplan-Meier" else "Nelson-Aalen"),
    x = time_span(curves, fitted),
    y = if (is_survival) c(values, fitted$lower) else band_reach(fitted, values), xlab = "Time",
    ylab = if (is_survival) "Survival probability" else "Cumulative hazard"
  )
  list(fitted = fitted, observed = observed)
}

plot_hazard <- function(curves, look) {
  fitted <- curves$predicted("hazard", fitted_times(curves, look))
  observed <- observed_table(curves, spell_hazards)
  draw_spells <- function(rows, style) {
    draw_steps(c(rows$from, max(rows$to)), c(rows$estimate, rows$estimate[nrow(rows)]), style)
  }
  # A hazard that soars towards time 0 must not set the axis.
  late <- fitted[fitted$at >= min(observed$to, max(fitted$at)) / 4, ]
  draw_groups(
    curves, look, fitted, observed, draw_spells, "Observed rate", x = time_span(curves, fitted),
    y = band_reach(late, c(late$estimate, observed$estimate)), xlab = "Time", ylab = "Hazard"
  )
  list(fitted = fitted, observed = observed)
}

plot_incidence <- function(curves, look) {
  labels <- levels(curves$sample$cause)
  causes <- seq_len(max(length(labels), 1L))
  fitted <- curves$predicted("incidence", fitted_times(curves, look))
  observed <- stack_tables(curves$groups, curves$labels, "group", function(group) {
    rows <- anchored_rows(curves, group)
    stack_tables(causes, labels, "cause", function(cause) {
      start <- if (rows$first > 0) curves$evaluator("incidence", group, cause)(rows$first) else 0
      aalen_johansen(rows, cause, start)
    })
  })
  style <- series_style(look, length(causes))
  panels <- lapply(curves$groups, function(group) {
    curve_panel(
      rows_of(fitted, "group", group), rows_of(observed, "group", group), draw_step_rows, "cause",
      causes, style, x = time_span(curves, fitted),
      y = band_reach(fitted, c(fitted$estimate, max(observed$estimate))), xlab = "Time",
      ylab = "Cumulative incidence", title = curves$labels[group]
    )
  })
  name <- estimate_name(curves$sample, "Aalen-Johansen")
  draw_figure(look, panels, curve_key(labels, style, name, curves$band, fitted))
  list(fitted = fitted, observed = observed)
}
