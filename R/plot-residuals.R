# Cox-Snell residuals against their law, and martingale residuals against each covariate.

plot_residual <- function(fit, group, look) {
  labels <- levels(fit$data$group)
  groups <- pick_labels(group, labels, "group")
  curves <- list(
    sample = residual_sample(fit), labels = labels, groups = groups,
    # On this clock the cumulative hazard is the time itself.
    evaluator = function(...) identity
  )
  observed <- observed_table(curves, nelson_aalen)
  style <- series_style(look, length(curves$groups))
  draw <- function() {
    draw_diagonal()
    for (i in seq_along(curves$groups)) {
      rows <- rows_of(observed, "group", curves$groups[i])
      draw_step_rows(rows, replace(style[i, ], "lwd", 2 * style$lwd[i]))
    }
  }
  both <- c(0, observed$at, observed$estimate)
  panel <- new_panel(draw, both, both, "Cox-Snell residual", "Cumulative hazard of the residuals")
  names <- curves$labels[curves$groups] %||% estimate_name(curves$sample, "Nelson-Aalen")
  draw_figure(look, list(panel), rbind(
    key_entries(names, style), key_entries("If the model is right", ink_style("guide", "dashed"))
  ))
  observed
}

# The sample with every time, be it an entry or an end of an interval, on the fit's own clock.
residual_sample <- function(fit) {
  sample <- unclass(fit$data)
  model <- fit$model
  index <- as.integer(sample$group %||% rep(1L, length(sample$time)))
  if (has_covariates(sample)) {
    model$conditions <- row_conditions(model, sample)
    index <- seq_along(index)
  }
  for (name in intersect(c("time", "since", "entry"), names(sample))) {
    known <- which(sample[[name]] > 0)
    quantities <- new_quantities("cumhaz", index[known], 0, sample[[name]][known])
    sample[[name]][known] <- rust(rs_evaluate(model, fit$link, quantities), model)
  }
  columns <- c("time", "failed", "withdrawn", "group", "since", "entry")
  # A unit that left before it could have failed, as below a threshold, was never at risk.
  sorting <- order(sample$time)
  sorting <- sorting[(sample$time > (sample[["entry"]] %||% -1))[sorting]]
  lapply(sample[intersect(columns, names(sample))], `[`, sorting)
}

plot_covariates <- function(fit, level, look) {
  check_regression(fit, "type = \"covariate\"")
  rows <- observed_rows(fit)$table
  covariates <- Filter(function(x) is.null(dim(x)), rows[names(fit$data$covariates)])
  if (length(covariates) == 0L) {
    abort(
      "unsupported", "This fit has no covariate to plot residuals against. Use type = \"residual\"."
    )
  }
  rows$residual <- residuals(fit, "martingale")
  style <- series_style(look, 1L)
  shown <- Map(function(name, values) {
    labels <- if (!is.numeric(values) || length(unique(values)) <= 2L) levels(factor(values))
    x <- if (is.null(labels)) values else as.integer(factor(values))
    means <- residual_means(x, rows, level, is_binned = is.null(labels))
    draw <- function() {
      draw_guide(h = 0)
      draw_statuses(x, rows$residual, rows$status)
      # Beside the points, which would hide them where the covariate has few values.
      beside <- nudged(means$value, 0.07)
      draw_uprights(beside, means$lower, means$upper, style)
      draw_points(beside, means$estimate, replace(style, "pch", 15L), 1.1)
    }
    panel <- new_panel(
      draw, if (is.null(labels)) x else c(0.5, length(labels) + 0.5),
      c(0, rows$residual, means$lower, means$upper), name, "Martingale residual",
      x_axis = if (!is.null(labels)) list(at = seq_along(labels), labels = labels)
    )
    value <- labels[means$value] %||% vapply(means$value, format, "", digits = 6L)
    list(panel = panel, table = data.frame(covariate = name, value, means[-1L]))
  }, names(covariates), covariates)
  name <- paste0("Mean, with ", percent(level), " interval")
  draw_figure(look, lapply(unname(shown), `[[`, "panel"), rbind(
    status_key(rows$status), key_entries(name, replace(style, "pch", 15L), c("line", "point"))
  ))
  do.call(rbind, lapply(unname(shown), `[[`, "table"))
}

# The mean residual at each value of `x`, or in ranges that hold about equally many rows. A sum of
# martingale residuals has the variance of its expected failures.
residual_means <- function(x, rows, level, is_binned) {
  bin <- x
  if (is_binned && length(unique(x)) > most_conditions) {
    bins <- min(max(floor(sqrt(sum(rows$status))), 2), 10)
    bin <- findInterval(x, stats::quantile(x, seq_len(bins - 1) / bins), left.open = TRUE)
  }
  total <- function(values) as.vector(rowsum(rows$count * values, bin))
  estimate <- total(rows$residual) / total(1)
  margin <- stats::qnorm((1 + level) / 2) * sqrt(total(rows$status - rows$residual)) / total(1)
  value <- if (is_binned) total(x) / total(1) else sort(unique(x))
  data.frame(value, estimate, lower = estimate - margin, upper = estimate + margin)
}
