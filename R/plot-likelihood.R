# Profiles of the likelihood, from which its contours are traced too.

plot_likelihood <- function(fit, type, level, parm, group, look) {
  groups <- pick_labels(group, fit$model$groups, "group")
  fit <- suppressWarnings(at_maximum(fit), "burrlife_warning")
  warn_once(switch(type,
    profile = plot_profile(fit, free_parameters(fit$model, parm, groups), check_level(level), look),
    contour = plot_contour(fit, parm, groups, level, look)
  ))
}

parameter_quantity <- function(index) new_quantities("parameter", index)

# The deviance of the fit with a parameter held at each of `values`. Where such a fit has no maximum
# or only a local one, the search of the likelihood region may find a better model at a limit.
profile_deviance <- function(fit, index, values) {
  held <- fit
  held$control <- list(method = "newton")
  found <- vapply(values, function(value) {
    held$model$fixed[index] <- value
    refit <- rs_fit(held, 0)
    if (is.object(refit) && !refit$kind %in% c("jump", "memory", "internal")) {
      return(c(NA, 1))
    }
    unlist(rust(refit)[c("loglik", "is_local")])
  }, numeric(2L))
  deviance <- pmax(2 * (fit$loglik - found[1L, ]), 0)
  is_open <- found[2L, ] > 0
  searched <- rust(rs_deviance(fit, parameter_quantity(index), values[is_open]), fit$model)
  deviance[is_open] <- pmin(deviance[is_open], searched, na.rm = TRUE)
  deviance[values == fit$coefficients[[index]]] <- 0
  if (anyNA(deviance)) {
    warn("search", "The search failed at some points of the profile, which are left out.")
  }
  nan_to_na(deviance)
}

# Where a parameter's profile deviance reaches `cutoff`.
profile_ends <- function(fit, index, cutoff) {
  level <- min(stats::pchisq(cutoff, 1), 1 - 1e-15)
  # These ends only frame the plot, which shows a second peak by itself.
  found <- suppressWarnings(
    fit_intervals(fit, parameter_quantity(index), level, "profile"), "burrlife_warning_peak"
  )
  c(found$lower, found$upper)
}

# Those ends, with a finite stand-in for one that is never reached. `open` says which.
profile_span <- function(fit, index, cutoff) {
  estimate <- fit$coefficients[[index]]
  kind <- link_kinds(fit$model)[index]
  ends <- profile_ends(fit, index, cutoff)
  is_open <- !is.finite(ends) | (kind == "log" & ends == 0)
  known <- c(estimate, ends[!is_open])
  known <- known[is.finite(known) & (kind != "log" | known > 0)]
  if (length(known) == 0L || (is.finite(fit$link[index]) && !estimate %in% known)) {
    abort(
      "unsupported", backticked(fit$model$names[index]), " is too extreme to plot. Choose others ",
      "with `parm`, or change the unit of time."
    )
  }
  reach <- if (kind == "identity") {
    range(known) + c(-4, 4) * max(fit$se[[index]], diff(range(known)) / 8, na.rm = TRUE)
  } else {
    range(known) * c(0.01, 100)
  }
  if (estimate == 0 && kind == "log") reach[1L] <- 0
  list(ends = ifelse(is_open, reach, ends), open = is_open, is_log = kind == "log" && estimate > 0)
}

plot_profile <- function(fit, parameters, level, look) {
  cutoff <- stats::qchisq(level, 1)
  names <- fit$model$names
  table <- stack_tables(parameters, names, "parameter", function(index) {
    span <- profile_span(fit, index, 2 * cutoff)
    value <- spaced(span$ends, if (is_large(fit$data)) 21L else 61L, span$is_log)
    if (!is.null(look$xlim)) value <- profile_window(fit$model, index, look)
    list2DF(list(value = value, deviance = profile_deviance(fit, index, value)))
  })
  style <- series_style(look, 1L)
  panels <- lapply(parameters, function(index) {
    rows <- rows_of(table, "parameter", index)
    ends <- profile_ends(fit, index, cutoff)
    draw <- function() {
      draw_guide(h = cutoff)
      draw_line(rep(ends, each = 3L), rep(c(-cutoff, cutoff, NA), 2L), ink_style("guide", "dashed"))
      draw_line(rows$value, rows$deviance, style)
      draw_points(fit$coefficients[[index]], 0, style)
    }
    new_panel(
      draw, rows$value, c(0, 2 * cutoff), names[index], "Deviance",
      log = if (is_wide(rows$value)) "x" else ""
    )
  })
  draw_figure(look, panels, rbind(
    key_entries("Profile", style), key_entries("Estimate", style, "point"),
    key_entries(paste(percent(level), "interval"), ink_style("guide", "dashed"))
  ))
  table
}

# Values across the user's `xlim` that lie within the parameter's range.
profile_window <- function(model, index, look) {
  value <- spaced(range(look$xlim), 121L, is_wide(look$xlim))
  kind <- link_kinds(model)[index]
  value[kind == "identity" | (value > 0 & (kind == "log" | value < 1))]
}
