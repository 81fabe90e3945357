# Probability papers. A paper turns a cumulative hazard into a height on a log axis: the quantile
# of a standard distribution, so that a power or a multiple of that lifetime is a straight line.

classical_papers <- list(
  weibull = identity,
  lognormal = function(cumhaz) exp(stats::qnorm(-cumhaz, lower.tail = FALSE, log.p = TRUE)),
  loglogistic = expm1,
  inverse_weibull = function(cumhaz) -1 / stats::pexp(cumhaz, log.p = TRUE)
)

paper_names <- c(
  weibull = "Weibull", lognormal = "lognormal", loglogistic = "log-logistic",
  inverse_weibull = "inverse Weibull", fitted = "the fit's own"
)

# The paper's `name`, and its `height` as a function of the cumulative hazard. It has to reach the
# cumulative hazard `most`.
choose_paper <- function(asked, curves, most) {
  # A limited-failure population is read on the paper of the units that can fail, and levels off.
  name <- asked %||% trait(base_family(curves$family), "paper")
  height <- classical_papers[[name]] %||% fitted_paper(curves)
  if (name != "fitted" || is.finite(height(most))) {
    return(list(name = name, height = height))
  }
  if (!is.null(asked)) {
    abort(
      "unsupported", "Under this fit some units never fail, so its own paper cannot hold the ",
      "percentages to be shown. Use paper = \"weibull\"."
    )
  }
  list(name = "weibull", height = identity)
}

# Each share failed lies at its fitted quantile in the first group shown.
fitted_paper <- function(curves) {
  quantile <- curves$evaluator("quantile", curves$groups[1L])
  function(cumhaz) {
    failed <- -expm1(-cumhaz)
    inside <- which(failed > 0 & failed < 1)
    replace(ifelse(failed > 0, Inf, 0), inside, quantile(failed[inside]))
  }
}

plot_probability <- function(curves, look) {
  is_log <- grepl("x", look$log %||% "x")
  look$log <- if (is_log) "xy" else "y"
  if (any(look$ylim <= 0 | look$ylim >= 100)) {
    abort_input("`ylim` must hold two percentages between 0 and 100, such as c(1, 99).")
  }
  observed <- observed_table(curves, curves$positions %||% plotting_positions)
  points <- replace(observed, "estimate", list(-log1p(-observed$estimate)))
  ends <- paper_ends(curves, points$estimate, look)
  # A band can be on the paper long before its line is.
  near <- range(ends) * c(1e-8, 1e4)
  fitted <- curves$predicted("cumhaz", fitted_times(curves, look, -expm1(-ends)), near)
  paper <- choose_paper(look$paper, curves, max(ends))
  look$paper <- NULL
  y <- paper$height(ends)
  if (!is.null(look$ylim)) look$ylim <- y
  columns <- c("estimate", "lower", "upper")
  points$estimate <- paper$height(points$estimate)
  draw_groups(
    curves, look, replace(fitted, columns, lapply(fitted[columns], paper$height)), points,
    function(rows, style) draw_cloud(rows$at, rows$estimate, style), "Observed", "point",
    x = fitted$at, y = y, xlab = "Time", y_axis = paper_axis(paper, y),
    ylab = paste0("Percentage failed, on ", paper_names[[paper$name]], " paper")
  )
  fitted[columns] <- lapply(fitted[columns], function(cumhaz) -expm1(-cumhaz))
  list(fitted = fitted, observed = observed)
}

# The cumulative hazards at the foot and the top of the paper, which holds those `seen`. Life in use
# is mostly asked for at a low percentage, so then it reaches down to 1%.
paper_ends <- function(curves, seen, look) {
  if (!is.null(look$ylim)) {
    return(-log1p(-look$ylim / 100))
  }
  if (length(curves$in_use) > 0L) {
    seen <- c(seen, -log1p(-c(0.01, if (length(seen) == 0L) 0.9)))
  } else if (length(seen) == 0L) {
    at <- fitted_times(curves, look)
    seen <- unlist(lapply(curves$groups, function(group) curves$evaluator("cumhaz", group)(at)))
  }
  axis_range(seen, TRUE) * c(0.6, 1.4)
}

# The roundest percentages come first, and each is kept if it has room.
paper_axis <- function(paper, ends) {
  small <- 10^(0:-14)
  percent <- c(10, 50, 90, small, 99, 99.9, 20, 5 * small, 2 * small, 70, 30, 95, 80, 99.999)
  at <- paper$height(-log1p(-percent / 100))
  kept <- integer()
  for (i in which(at >= min(ends) & at <= max(ends) & at > 0 & at < Inf)) {
    if (all(abs(log(at[kept] / at[i])) > abs(diff(log(ends))) / 14)) kept <- c(kept, i)
  }
  list(at = at[kept], labels = vapply(percent[kept], tick_labels, ""))
}
