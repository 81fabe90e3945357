# The model for a sample, which must lie within the family's range of times.
sample_model <- function(sample, family, fixed = NULL, shared = NULL, by_cause = NULL) {
  sample <- unclass(sample)
  if (!is.null(sample$covariates) && is.null(sample$design)) abort_unused_covariates(sample)
  plan <- unclass(sample$plan)
  if (!is.null(sample$design) && !is.null(sample$group)) {
    shared <- with_common_scale(shared, sample, family, fixed)
  }
  layout <- list(
    family = family, groups = attr(sample$group, "levels"), causes = attr(sample$cause, "levels"),
    random_removals = !is.null(sample$trials), fixed = fixed, shared = shared, by_cause = by_cause,
    design = sample$design, plan = if (!is.null(plan[["change"]])) plan,
    has_entry = !is.null(sample$entry)
  )
  # Laying a model out takes longer than fitting it, and loops ask for the same one again.
  key <- if (is_string(family)) family else "object"
  last <- registry$last[[key]]
  if (!identical(layout, last$layout)) {
    family <- check_family(family)
    model <- new_model(
      family, layout$groups, layout$causes, layout$random_removals, fixed, shared, by_cause,
      regression_layout(family, sample$design, sample$plan, layout$has_entry)
    )
    last <- list(layout = layout, model = model, base = base_family(model$family))
    registry$last[[key]] <- last
  }
  family <- last$base
  if (!is.null(family$threshold)) check_threshold(sample$time[sample$failed > 0], family$threshold)
  if (!is.null(family$table)) check_tabulated(sample$time, family$table)
  if (!is.null(family$program)) check_supported(sample, family$program$support)
  last$model
}

# If covariates tell the groups apart, as in sex + strata(sex), their effect and the groups' own
# scales cannot both be estimated. The groups then share the scale, as in survreg().
with_common_scale <- function(shared, sample, family, fixed) {
  design <- sample$design
  is_effect <- is.na(design$acts_on) & !is.na(design$labels)
  if (!any(is_effect) || nlevels(sample$group) < 2L) {
    return(shared)
  }
  family <- check_family(family)
  form <- design$form %||% sample$plan[["regression"]] %||% "aft"
  scale <- moved_by_effect(family, form)
  # An acceleration moves several parameters of these, and to share one of them is enough.
  if (is.null(scale) && form == "aft" && !lacks_scale(base_family(family))) {
    scale <- intersect(c("scale", if (family$name != "formula") family$level), family$parameters)
    scale <- utils::head(scale, 1L)
  }
  held <- sub("\\[[^[]*\\]$", "", names(fixed))
  if (length(scale) == 0L || scale %in% held || !(is.null(shared) || is.character(shared))) {
    return(shared)
  }
  x <- sample[["x"]][, is_effect & !design$labels %in% held, drop = FALSE]
  x <- sweep(x, 2L, colMeans(x))
  groups <- outer(as.integer(sample$group), unique(as.integer(sample$group)), `==`)
  if (qr(cbind(groups, x))$rank < ncol(groups) + qr(x)$rank) union(shared, scale) else shared
}

abort_unused_covariates <- function(sample) {
  names <- vapply(lapply(names(sample$covariates), as.name), deparse, "", backtick = TRUE)
  abort_input(
    "The sample has covariates. Say how they act with a formula, as in life_fit(~ ",
    paste(names, collapse = " + "), ", sample), or leave them out with ~ 1."
  )
}

check_supported <- function(sample, support) {
  since <- sample$since %||% rep(NA, length(sample$time))
  last_alive <- ifelse(is.na(since), sample$time, since)
  is_early <- sample$failed > 0 & sample$time <= support[1L]
  outside <- sample$time[is_early | last_alive >= support[2L]]
  if (length(outside) > 0L) {
    abort_input(
      "The time ", format(outside[1L]), " is outside the family's `support`, ", format(support[1L]),
      " to ", format(support[2L]), ". Change the unit of time, or the family."
    )
  }
}

check_threshold <- function(failures, threshold) {
  if (any(failures < threshold)) {
    abort_input(
      "A Pareto lifetime is at least its threshold, ", format(threshold), ", but the first ",
      "failure is at ", format(min(failures)), ". Move the threshold with fixed = c(scale = )."
    )
  }
}
