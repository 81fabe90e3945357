# Life against one stress of a regression, with a panel for each set of the other covariates.

most_stress_panels <- 6L

plot_stress <- function(fit, stress, at, newdata, level, method, look) {
  check_regression(fit, "type = \"stress\"")
  units <- tested_units(fit)
  stress <- pick_stress(fit, stress, units$conditions)
  at <- unique(check_probabilities(at %||% c(0.1, 0.5, 0.9)))
  check_length(at, "at", most_conditions)
  use <- if (!is.null(newdata)) use_conditions(fit, newdata)$table[names(units$conditions)]
  quantiles <- function(at, method, newdata) {
    predict(fit, "quantile", at, level, method, newdata = newdata)
  }
  others <- setdiff(names(units$conditions), stress)
  panel_of <- function(table) condition_labels(table[others]) %||% rep("", nrow(table))
  is_held <- length(unique(c(panel_of(units$conditions), if (!is.null(use)) panel_of(use)))) >
    most_stress_panels
  places <- if (is_held) use %||% typical_row(units$conditions) else rbind(units$conditions, use)
  places <- places[do.call(order, c(unname(places[others]), places[stress])), , drop = FALSE]
  places <- places[!duplicated(panel_of(places)), , drop = FALSE]
  observed <- if (is_held) {
    do.call(rbind, lapply(seq_len(nrow(places)), function(i) {
      held <- with_stress(places[i, , drop = FALSE], stress, units$conditions[[stress]])
      moved_units(fit, units, held)
    }))
  } else {
    moved_units(fit, units, units$conditions, is_moved = !is.null(fit$model$regression$change))
  }
  tested <- c(units$conditions[[stress]], if (stress == "stress") fit$data$plan[["stress"]])
  span <- axis_range(look$xlim %||% c(tested, use[[stress]]), FALSE)
  axis <- stress_axis(fit, places[1L, , drop = FALSE], stress, span)
  fitted <- do.call(rbind, lapply(seq_len(nrow(places)), function(i) {
    grid <- with_stress(places[i, , drop = FALSE], stress, axis$grid)
    rbind(quantiles(at[1L], method, grid), if (length(at) > 1L) quantiles(at[-1L], "none", grid))
  }))
  shown <- list(
    fitted = fitted, use = if (!is.null(use)) quantiles(at, method, use), observed = observed
  )
  style <- series_style(look, length(at))
  lives <- c(observed$time, fitted$estimate, unlist(shown$use[c("lower", "upper")]))
  ylab <- if (is.null(fit$model$regression$change)) "Time" else "Time at a steady stress"
  panels <- lapply(panel_of(places), function(label) {
    tables <- lapply(Filter(Negate(is.null), shown), function(table) {
      cbind(table, .x = axis$place(table[[stress]]))[panel_of(table) == label, ]
    })
    new_panel(
      function() draw_stress(tables, at, style), span, lives, stress, ylab, log = "y",
      title = if (nzchar(label)) paste0(if (is_held) "Times moved to ", label), x_axis = axis$ticks
    )
  })
  draw_figure(look, panels, stress_key(shown, at, style, level))
  shown
}

# The sample's long form as observed_rows() gives it, with the `conditions` in which each row ended.
tested_units <- function(fit) {
  units <- observed_rows(fit)
  names <- c(names(fit$data$covariates), if (length(fit$data$design$strata) == 0L) "group")
  units$conditions <- units$table[intersect(names, names(units$table))]
  plan <- fit$data$plan
  if (!is.null(plan[["change"]])) {
    step <- findInterval(units$table$time, plan$change, left.open = TRUE) + 1L
    units$conditions$stress <- plan[["stress"]][step] %||% units$conditions[["stress"]]
    if (is.null(plan[["stress"]])) units$conditions$step <- step
  }
  units
}

is_plain_number <- function(x) is.numeric(x) && is.null(dim(x))

pick_stress <- function(fit, stress, conditions) {
  design <- fit$data$design
  as_levels <- lapply(design$parts, function(part) part$calls[lengths(part$levels) > 0L])
  labels <- unlist(lapply(lapply(c(unlist(as_levels), design$strata), str2lang), all.vars))
  if (is.null(fit$data$plan[["stress"]]) && !is.null(fit$data$plan[["change"]])) {
    labels <- c(labels, "step")
  }
  choices <- setdiff(names(Filter(is_plain_number, conditions)), labels)
  if (length(choices) == 0L) {
    abort(
      "unsupported", "This regression has no numeric stress to plot life against. Use ",
      "type = \"probability\"."
    )
  }
  check_choice(stress %||% choices[1L], choices, "stress")
}

# One row, with the median of each number and the commonest of each label.
typical_row <- function(table) {
  row <- table[1L, , drop = FALSE]
  row[] <- lapply(table, function(x) {
    ranked <- if (is.numeric(x)) order(as.matrix(x)[, 1L]) else which.max(tabulate(match(x, x)))
    take_rows(x, ranked[ceiling(length(ranked) / 2)])
  })
  row
}

with_stress <- function(row, stress, values) {
  table <- row[rep(1L, length(values)), , drop = FALSE]
  table[[stress]] <- values
  rownames(table) <- NULL
  table
}

# The units under `conditions`, each at the time with the same fitted survival as its own.
moved_units <- function(fit, units, conditions, is_moved = TRUE) {
  rows <- units$table[intersect(c("time", "since", "status", "count"), names(units$table))]
  model <- if (is_moved) asked_conditions(fit, conditions)$model
  for (name in if (is_moved) intersect(c("time", "since"), names(rows))) {
    known <- which(rows[[name]] > 0)
    quantities <- new_quantities("cumhaz", units$index[known], 0, rows[[name]][known])
    failed <- -expm1(-rust(rs_evaluate(units$model, fit$link, quantities), units$model))
    failed <- pmin(pmax(failed, .Machine$double.xmin), 1 - .Machine$double.eps)
    moved <- new_quantities("quantile", known, 0, failed)
    rows[[name]][known] <- rust(rs_evaluate(model, fit$link, moved), model)
  }
  cbind(conditions, rows)
}

# A function that gives the `place` of a stress on the axis, the `ticks`, and a `grid` of stresses
# for the lines. The axis is even in the stress's column of the model matrix, if it has just one up
# to a factor and that is monotone. It is stretched so that the ends of `span` are their own places.
stress_axis <- function(fit, row, stress, span) {
  columns <- function(values) {
    conditions <- asked_conditions(fit, with_stress(row, stress, values))$model$conditions
    matrix(conditions$covariates, length(values), byrow = TRUE)
  }
  fine <- spaced(span, 101L, FALSE)
  x <- columns(fine)
  moving <- which(apply(x, 2L, function(column) any(column != column[1L])))
  first <- x[, moving[1L]]
  is_one <- length(moving) > 0L && abs(sum(sign(diff(first)))) == length(fine) - 1L &&
    all(abs(stats::cor(x[, moving, drop = FALSE])) > 1 - 1e-10)
  place <- function(values) {
    # A stress outside the limits is not drawn, and the transformation may not reach it.
    values <- replace(values, values < span[1L] | values > span[2L], NA)
    known <- which(!is.na(values))
    if (!is_one || length(known) == 0L) {
      return(values)
    }
    share <- (columns(values[known])[, moving[1L]] - first[1L]) / (first[length(fine)] - first[1L])
    replace(values, known, span[1L] + share * diff(span))
  }
  is_log <- is_one && is_wide(span, 10) && place(sqrt(prod(span))) > span[1L] + 0.4 * diff(span)
  at <- if (is_log) grDevices::axisTicks(log10(span), TRUE) else pretty(span, 7L)
  at <- at[!is.na(place(at))]
  grid <- pmin(pmax(spaced(span, 25L, is_log), span[1L]), span[2L])
  list(place = place, ticks = list(at = place(at), labels = tick_labels(at)), grid = grid)
}

draw_stress <- function(shown, at, style) {
  lines <- lapply(at, function(share) shown$fitted[shown$fitted$at == share, ])
  draw_band(lines[[1L]]$.x, lines[[1L]]$lower, lines[[1L]]$upper, style[1L, ])
  draw_guide(v = unique(shown$use$.x), style = change_style())
  for (i in seq_along(at)) {
    draw_line(lines[[i]]$.x, lines[[i]]$estimate, style[i, ])
    use <- shown$use[shown$use$at == at[i], ]
    if (NROW(use) > 0L) {
      # Side by side, or the intervals would hide each other.
      x <- nudged(use$.x, 0.05 * (i - (length(at) + 1) / 2))
      draw_uprights(x, use$lower, use$upper, style[i, ])
      draw_points(x, use$estimate, replace(style[i, ], "pch", 15L))
    }
  }
  units <- shown$observed
  spans <- which(units$status == 1 & !is.na(units$since %||% NA))
  draw_uprights(units$.x[spans], units$since[spans], units$time[spans], ink_style("data"))
  draw_statuses(units$.x, units$time, units$status)
}

stress_key <- function(shown, at, style, level) {
  has_bounds <- !all(is.na(shown$fitted$lower))
  rbind(
    key_entries(paste(vapply(at, percent, ""), "failed"), style), status_key(shown$observed$status),
    if (has_bounds) key_entries(band_name(level), style[1L, ], "band"),
    if (!is.null(shown$use)) key_entries("Use", change_style())
  )
}
