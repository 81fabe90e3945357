# The sandwich covariance, for case weights and clusters.

needs_robust <- function(sample) !is.null(sample$weighted) || !is.null(sample$cluster)

with_robust <- function(fit) {
  if (!is.null(fit$data$cluster) && max(fit$data$cluster) < 2L) {
    abort_input("A robust variance needs two or more clusters. Leave cluster() out.")
  }
  found <- rust(rs_robust(fit), fit$model)
  fit[c("se", "vcov")] <- named_estimates(found, fit$model$names)[c("se", "vcov")]
  fit$robust <- found$history
  fit
}

# For each quantity, how many of its robust standard errors an interval reaches each way: a t
# quantile, times what Bell and McCaffrey's correction adds to that error. NULL for any other fit.
robust_critical <- function(fit, quantities, level) {
  if (!needs_robust(fit$data)) {
    return(NULL)
  }
  fit$model <- with_cells(fit$model)
  shapes <- which(fit$model$base %in% fit$model$family$shapes)
  found <- rust(rs_leverage(fit, quantities, shapes), fit$model)
  warn_few_clusters(fit$data, quantities, found)
  found$inflation * stats::qt((1 + level) / 2, found$df)
}

# Where tools/validate/cluster-coverage.R shows that the correction is enough. Related units make
# lifetimes look less spread than they are, a bias that no variance corrects.
fewest_clusters <- c(any = 6, shape = 20)

warn_few_clusters <- function(sample, quantities, found) {
  is_clustered <- !is.null(sample$cluster)
  count <- if (is_clustered) length(unique(sample$cluster)) else length(sample$time)
  noun <- if (is_clustered) "cluster" else "row"
  doubt <- function(rows, ...) {
    bounds <- bounds_of(quantities, rows)
    if (any(rows)) warn("level", "The confidence level of ", bounds, " is not assured: ", ...)
  }
  is_unseen <- found$unseen > 0.01
  doubt(is_unseen, "it rests on a single ", noun, ", which shows nothing of how ", noun, "s vary.")
  if (count < fewest_clusters[["any"]]) {
    doubt(!is_unseen, "a robust variance from ", counted(count, noun), " is too rough.")
  } else if (is_clustered && count < fewest_clusters[["shape"]]) {
    doubt(
      !is_unseen & found$from_shapes > 0.8, "it rests on the spread of the lifetimes, which ",
      counted(count, noun), " tend to understate. A 95% interval may cover about 90%."
    )
  }
}

format_robust <- function(sample) {
  if (!needs_robust(sample)) {
    return(NULL)
  }
  clusters <- length(unique(sample$cluster))
  paste0(
    " The standard errors are robust",
    if (clusters > 0L) paste(", from", counted(clusters, "cluster")),
    ". Intervals correct them for leverage, and use t quantiles (Bell and McCaffrey)."
  )
}

# For a method that simulates units, or takes the likelihood at its word.
check_whole_units <- function(sample, what) {
  if (needs_robust(sample)) {
    abort(
      "unsupported", what, " needs whole, independent units, and this sample has ",
      if (isTRUE(sample$weighted)) "case weights" else "clusters", ". Use life_fit() with Wald ",
      "intervals: method = \"log\" in confint() and predict()."
    )
  }
}
