#' Plot a posterior
#'
#' Shows each parameter's posterior, how well the draws mix, or a curve with its credible band.
#'
#' @section Types:
#' * `"density"`: the posterior density, with the median and the interval of
#'   [confint.life_bayes()]. With `method = "exact"` in [life_bayes()] it is from quadrature.
#'   Otherwise it is a kernel estimate from the draws, with their weights, smoothed on the log or
#'   logit scale so that it stays within the parameter's range.
#' * `"trace"`: the draws of each chain in order, after the burn-in, thinned to at most 1,000.
#' * `"acf"`: each chain's autocorrelation, with the limits for independent draws.
#' * `"survival"`, `"probability"`, `"hazard"`, `"cumhaz"` and `"incidence"`: the curves of
#'   [plot.life_fit()], from [predict.life_bayes()].
#'
#' A parameter whose draws span many orders of magnitude is shown as its logarithm, and labelled
#' so. Traces and autocorrelations of importance draws are of the resampled draws, so uneven
#' weights show as flat stretches. An approximation, such as Lindley's, has only the curves, and
#' shows the survival function by default.
#'
#' @inheritParams plot.life_fit
#' @param x A posterior from [life_bayes()].
#' @param level A number between 0 and 1: the probability that an interval or band holds.
#' @param method `"hpd"` or `"equal"`. By default intervals are of highest density and bands have
#'   equal tails.
#' @param parm The names or positions of the parameters; all free ones by default.
#' @return Invisibly, the plotted data. `"density"` gives a list of two data frames: `density`, with
#'   `parameter`, `value` and `density`, and `intervals`, with `parameter`, `estimate`, `lower` and
#'   `upper`. `"trace"` gives a data frame with `parameter`, `chain`, `iteration` and `value`, and
#'   `"acf"` one with `parameter`, `chain`, `lag` and `acf`. Curves are as in [plot.life_fit()].
#' @family plots
#' @examples
#' posterior <- burr_mh(wingo30, iter = 3000, seed = 1)
#' plot(posterior)
#' plot(posterior, "trace")
#' plot(posterior, "survival")
#' @export
plot.life_bayes <- function(
  x,
  type = c("density", "trace", "acf", "survival", "probability", "hazard", "cumhaz", "incidence"),
  ..., level = 0.95, method = NULL, parm = NULL, group = NULL
) {
  check_posterior(x, "x")
  if (missing(type) && is_approximate(x)) type <- "survival"
  type <- check_choice(type, c("density", "trace", "acf", curve_types), "type")
  look <- plot_look(...)
  level <- check_level(level)
  if (type %in% curve_types) {
    check_unused(parm, "parm", type)
    band <- paste(percent(level), "credible band")
    curves <- new_curves(x, x$data, group, band, level = level, method = method %||% "equal")
    return(invisible(plot_curves(curves, type, look)))
  }
  if (type != "density") check_unused(method, "method", type)
  parameters <- free_parameters(x$model, parm, pick_labels(group, x$model$groups, "group"))
  # The link values can be finite where the draws underflow.
  links <- x$links[resampled_rows(x), , drop = FALSE]
  views <- lapply(parameters, function(i) {
    exact <- if (type == "density") exact_density(x, i, level)
    if (is.null(exact) && nrow(links) == 0L) abort_no_draws()
    c(parameter_view(x$model, i, exact$link %||% links[, i]), list(exact = exact))
  })
  invisible(switch(type,
    density = plot_density(x, views, level, method %||% "hpd", look),
    trace = plot_trace(x, views, look),
    acf = plot_acf(x, views, look)
  ))
}

abort_no_draws <- function() {
  abort(
    "unsupported", "This posterior has no draws to plot. Use type = \"survival\", or make it ",
    "with method = \"exact\" and `draws` above zero."
  )
}

# The share of a posterior that its plot leaves out at each end.
hidden_tail <- function(level) min(0.002, (1 - level) / 10)

# A list of one parameter's `link` values and their `density`, or NULL if there is no exact one.
exact_density <- function(posterior, index, level) {
  if (posterior$method == "exact") {
    quantity <- parameter_quantity(index)
    tail <- hidden_tail(level)
    found <- ask_posterior(rs_posterior_density(posterior, quantity, tail, 512), posterior)
    if (length(found$link) > 0L) found
  }
}

plot_density <- function(posterior, views, level, method, look) {
  quantities <- select_quantities(
    parameter_quantities(posterior$model),
    vapply(views, `[[`, 0, "index")
  )
  found <- credible_intervals(posterior, quantities, level, method)
  intervals <- view_intervals(
    views, list(estimate = found$median, lower = found$lower, upper = found$upper)
  )
  density <- stack_views(views, function(view) {
    found <- view$exact %||%
      kernel_density(view, posterior$links[, view$index], weights(posterior), level)
    list2DF(list(value = view$show(found$link), density = found$density / view$slope(found$link)))
  })
  style <- series_style(look, 1L)
  panels <- lapply(seq_along(views), function(i) {
    rows <- rows_of(density, "parameter", i)
    draw <- function() {
      inside <- pmin(pmax(rows$value, intervals$lower[i]), intervals$upper[i])
      height <- stats::approx(rows$value, rows$density, inside, ties = mean)$y
      draw_band(inside, 0 * inside, height, style)
      draw_line(rows$value, rows$density, style)
      draw_guide(v = intervals$estimate[i])
    }
    new_panel(draw, rows$value, c(0, rows$density), views[[i]]$label, "Density")
  })
  name <- paste(
    percent(level), if (method == "hpd") "highest-density" else "equal-tailed", "interval"
  )
  draw_figure(look, panels, rbind(
    key_entries("Median", ink_style("guide", "dashed")), key_entries(name, style, "band")
  ))
  list(density = density, intervals = intervals)
}

# Silverman's bandwidth, for the effective number of draws.
kernel_density <- function(view, links, weights, level) {
  finite <- view$links[is.finite(view$links)]
  if (length(unique(finite)) < 2L) {
    abort(
      "unsupported", "`", view$label, "` has too few different draws for a density. Raise ",
      "`draws`, or use method = \"exact\" in life_bayes()."
    )
  }
  width <- stats::bw.nrd0(finite) * (length(finite) * sum(weights^2))^0.2
  tail <- hidden_tail(level)
  ends <- stats::quantile(finite, c(tail, 1 - tail), names = FALSE) + c(-1, 1) * width
  smooth <- stats::density(links, width, weights = weights, from = ends[1L], to = ends[2L])
  list(link = smooth$x, density = smooth$y)
}

# A table from `make` for each chain's plotted values.
stack_chains <- function(posterior, views, make) {
  chains <- seq_len(posterior$control$chains %||% 1)
  stack_views(views, function(view) {
    values <- matrix(view$show(view$links), ncol = length(chains))
    stack_tables(chains, NULL, NULL, function(chain) cbind(chain = chain, make(values[, chain])))
  })
}

# A panel for each parameter, from `make`, which gets its rows and a function that draws the chains.
draw_chains <- function(table, columns, look, lwd, make, key = NULL) {
  chains <- seq_len(max(table$chain))
  look$lwd <- look$lwd %||% lwd
  style <- series_style(look, length(chains))
  panels <- lapply(seq_len(nlevels(table$parameter)), function(i) {
    rows <- rows_of(table, "parameter", i)
    make(rows, levels(table$parameter)[i], function() {
      for (chain in chains) {
        draws <- rows_of(rows, "chain", chain)
        draw_line(draws[[columns[1L]]], draws[[columns[2L]]], style[chain, ])
      }
    })
  })
  names <- if (length(chains) > 1L) paste("Chain", chains)
  draw_figure(look, panels, rbind(key_entries(names, replace(style, "lwd", 2)), key))
}

plot_trace <- function(posterior, views, look) {
  table <- stack_chains(posterior, views, function(values) {
    shown <- spread_rows(length(values), 1000L)
    data.frame(iteration = shown + (posterior$control$burnin %||% 0), value = values[shown])
  })
  draw_chains(table, c("iteration", "value"), look, 0.6, function(rows, label, draw) {
    new_panel(draw, rows$iteration, rows$value, "Iteration", title = label)
  })
  table
}

plot_acf <- function(posterior, views, look) {
  table <- stack_chains(posterior, views, function(values) {
    acf <- c(stats::acf(values, 30L, plot = FALSE, na.action = stats::na.pass)$acf)
    data.frame(lag = seq_along(acf) - 1L, acf = nan_to_na(acf))
  })
  limits <- c(-1, 1) * stats::qnorm(0.975) / sqrt(nrow(posterior$links) / max(table$chain))
  make <- function(rows, label, draw) {
    draw_all <- function() {
      draw_guide(h = limits)
      draw()
    }
    new_panel(draw_all, rows$lag, c(1, limits, table$acf), "Lag", "Autocorrelation", label)
  }
  key <- key_entries("95% limits if independent", ink_style("guide", "dashed"))
  draw_chains(table, c("lag", "acf"), look, 1.5, make, key)
  table
}
