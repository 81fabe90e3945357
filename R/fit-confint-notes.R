# Reasons to distrust the bounds that were found.

warn_of_bounds <- function(found, fit, quantities, method) {
  lost <- is.na(found$lower) | is.na(found$upper)
  if (any(lost)) {
    remedy <- if (method == "calibrated") {
      "Use method = \"profile\"."
    } else if (method == "profile") {
      "Use life_boot(), or method = \"log\" for a Wald interval."
    } else if (!needs_robust(fit$data)) {
      "Use life_boot()."
    }
    warn_search(bounds_of(quantities, lost), remedy)
  }
  on_other_peak <- found$on_other_peak > 0
  if (any(on_other_peak)) {
    warn(
      "peak", "The likelihood has a second peak about as high as the fit's, and ",
      bounds_of(quantities, on_other_peak), " comes from there. Values in between may fit worse, ",
      "as plot(fit, \"profile\") shows for each parameter."
    )
  }
  if (max(found$failed) > 0.1) {
    warn(
      "failed", "Up to ", percent(round(max(found$failed), 2L)), " of the simulated samples had ",
      "no estimate and were left out, so the calibration holds only for samples that have one."
    )
  }
  if (method != "calibrated") warn_level(fit, method)
}

bounds_of <- function(quantities, rows) {
  names <- unique(quantities$names[rows])
  paste0("a bound", if (length(names) > 0L) paste(" of", backticked(names)))
}

warn_search <- function(what, remedy) {
  warn(
    "search", "The search for ", what, " failed, so it is NA. That says nothing of where it lies.",
    if (!is.null(remedy)) " ", remedy
  )
}

# For bounds that rest on large-sample theory. `method` is NULL for a calibration of its moments.
warn_level <- function(fit, method) {
  reason <- irregular_reason(fit)
  if (is.null(reason)) {
    return(invisible())
  }
  can_calibrate <- !is.null(method) && !needs_robust(fit$data)
  warn(
    "level", "The confidence level is not assured, because ", reason,
    ", where large-sample theory fails.", if (can_calibrate) " Use method = \"calibrated\"."
  )
}

# With a threshold, the usual theory needs a shape above 2.
irregular_reason <- function(fit) {
  model <- fit$model
  has_threshold <- any(is_threshold(model$base, model$family) & is.na(model$fixed))
  if (!is.null(fit[["at_kink"]])) {
    "the estimate is in a corner of the likelihood"
  } else if (has_threshold && any(fit$coefficients[model$base == "shape"] <= 2)) {
    "a threshold is estimated and the shape is 2 or less"
  } else if (!is.null(fit$is_local)) {
    "the estimate is only a local maximum of the likelihood"
  }
}
