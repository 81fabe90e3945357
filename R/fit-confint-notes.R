# Reasons to distrust the bounds that were found.

warn_of_bounds <- function(found, fit, quantities, method) {
  lost <- (is.na(found$lower) | is.na(found$upper))
  if (any(lost)) warn_search(bounds_of(quantities, lost), method)
  on_other_peak <- found$on_other_peak > 0
  if (any(on_other_peak)) {
    warn(
      "peak", "The likelihood has a second peak that is nearly as high as the fit's, and ",
      bounds_of(quantities, on_other_peak), " comes from it. Some values in between may fit ",
      "worse; plot(fit, \"profile\") shows this for each parameter."
    )
  }
  if (max(found$failed) > 0.1) {
    warn(
      "failed", "Up to ", percent(round(max(found$failed), 2L)), " of the simulated samples had no ",
      "estimate and were left out, so the calibration holds only for samples that have one."
    )
  }
}

bounds_of <- function(quantities, rows) {
  names <- unique(quantities$names[rows])
  paste0("a bound", if (length(names) > 0L) paste(" of", backticked(names)))
}

warn_search <- function(what, method) {
  warn(
    "search", "The search for ", what, " failed, so it is NA. That says nothing of where it lies. ",
    if (method == "calibrated") {
      "Use method = \"profile\"."
    } else {
      "Use method = \"log\" for a Wald interval, or life_boot()."
    }
  )
}
