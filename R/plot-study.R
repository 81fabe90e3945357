#' Plot a simulation study
#'
#' Compares estimators and plans, with a panel for each parameter and statistic. Bars reach 1.96
#' Monte Carlo standard errors to each side, so a difference within them may be chance. A dashed
#' line marks the aim: the truth for a mean, zero for a bias, and the nominal rate for coverage and
#' misses.
#'
#' @param x A result of [life_study()], or some of its rows.
#' @param statistics A character vector with any of `"mean"`, `"bias"`, `"mse"`, `"rmse"`,
#'   `"coverage"`, `"miss_lower"`, `"miss_upper"` and `"width"`.
#' @param ... Colours, titles, limits and other settings; see [plot_style]. The series are the
#'   estimators.
#' @param parm The names of the parameters; all of them by default.
#' @return Invisibly, a data frame with `plan`, `estimator`, `parameter`, `statistic`, `value`, the
#'   bar's `lower` and `upper` ends, and `aim`.
#' @family plots
#' @examples
#' plans <- list(short = plan_type2(30, failures = 10), long = plan_type2(30, failures = 25))
#' estimators <- list(wald = est_mle(interval = "wald"), profile = est_mle(interval = "profile"))
#' study <- life_study(plans, par = c(c = 1.5, k = 1.2), estimators = estimators, seed = 1)
#' plot(study, c("coverage", "width"))
#' @export
plot.life_study <- function(x, statistics = "rmse", ..., parm = NULL) {
  look <- plot_look(...)
  statistics <- names(study_statistics)[pick_labels(
    statistics, names(study_statistics), "statistics"
  )]
  needed <- c("plan", "estimator", "parameter", "truth", statistics, paste0(statistics, "_mcse"))
  if (nrow(x) == 0L || !all(needed %in% names(x)) || anyNA(x$parameter)) {
    abort_input("`x` has no rows, or has lost some columns. Plot the whole result of life_study().")
  }
  parameters <- unique(x$parameter)[pick_labels(parm, unique(x$parameter), "parm")]
  table <- do.call(rbind, lapply(statistics, study_points, x))
  table <- table[table$parameter %in% parameters, ]
  rownames(table) <- NULL
  plans <- unique(table$plan)
  estimators <- unique(table$estimator)
  style <- series_style(look, length(estimators))
  series <- match(table$estimator, estimators)
  # With one plan each estimator has a line of its own; otherwise they share each plan's.
  lanes <- if (length(plans) == 1L) estimators else plans
  shift <- 0.7 * (series - (length(estimators) + 1) / 2) / length(estimators)
  height <- if (length(plans) == 1L) series else match(table$plan, plans) + shift
  cells <- expand.grid(statistic = statistics, parameter = parameters, stringsAsFactors = FALSE)
  panels <- Map(function(statistic, parameter) {
    is_shown <- table$statistic == statistic & table$parameter == parameter
    study_panel(table[is_shown, ], height[is_shown], style[series[is_shown], ], lanes)
  }, cells$statistic, cells$parameter)
  layout <- if (length(statistics) %in% 2:4) c(min(length(parameters), 4L), length(statistics))
  draw_figure(look, panels, if (length(plans) > 1L) key_entries(estimators, style, "point"), layout)
  invisible(table)
}

study_statistics <- c(
  mean = "Mean", bias = "Bias", mse = "MSE", rmse = "RMSE", coverage = "Coverage",
  miss_lower = "Lower end above the truth", miss_upper = "Upper end below the truth",
  width = "Mean width"
)

study_points <- function(statistic, study) {
  level <- attr(study, "level") %||% NA_real_
  value <- study[[statistic]]
  reach <- stats::qnorm(0.975) * study[[paste0(statistic, "_mcse")]]
  is_share <- statistic %in% c("coverage", "miss_lower", "miss_upper")
  aim <- switch(statistic,
    mean = study$truth, bias = 0, coverage = level, if (is_share) (1 - level) / 2 else NA_real_
  )
  data.frame(
    plan = study$plan, estimator = study$estimator, parameter = study$parameter, statistic, value,
    lower = pmax(value - reach, if (statistic %in% c("mean", "bias")) -Inf else 0),
    upper = pmin(value + reach, if (is_share) 1 else Inf), aim
  )
}

study_panel <- function(rows, height, style, lanes) {
  force(height)
  force(style)
  draw <- function() {
    draw_guide(v = unique(rows$aim))
    draw_bars(
      within_panel(rows$lower, "x"), within_panel(rows$upper, "x"), height,
      replace(style, "lwd", list(0.75 * style$lwd))
    )
    draw_points(rows$value, height, style, 1.1)
    # Say so where a point is missing, or it would pass for an oversight.
    absent <- !is.finite(rows$value)
    if (any(absent)) {
      draw_text(
        graphics::grconvertX(1, "npc"), height[absent],
        ifelse(is.na(rows$value[absent]), "none", "infinite"), style$col[absent], 0.75,
        adj = c(1, 0.5)
      )
    }
  }
  new_panel(
    draw, unlist(rows[c("value", "lower", "upper", "aim")]), c(0.55, length(lanes) + 0.45),
    study_statistics[[rows$statistic[1L]]], title = rows$parameter[1L], grid = "x",
    y_axis = list(at = seq_along(lanes), labels = lanes), reverse = TRUE
  )
}
