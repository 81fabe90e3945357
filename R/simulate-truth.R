# The model that `par` describes under a plan: a list of the plan, the model with any `fixed` and
# `shared` parameters, and the true values of its parameters as `par` and as link values.
# The model has `cohorts` unless the plan's groups are its own and their times exact.
true_model <- function(plan, family, par, fixed = NULL, shared = NULL) {
  family <- check_family(family)
  if (missing(par)) abort_missing("par")
  par <- check_named(par, "par")
  fixed <- if (!is.null(fixed)) check_named(fixed, "fixed")
  if (!is.null(family$threshold) && "scale" %in% names(par)) {
    fixed <- c(fixed, par["scale"][!"scale" %in% names(fixed)])
    par <- par[names(par) != "scale"]
  }
  cohorts <- plan_cohorts(check_runnable(plan))
  groups <- if (is.null(cohorts)) names(plan$n) else levels(cohorts[["group"]])
  causes <- causes_named(names(par), family$level, groups)
  layout <- regression_layout(family, cohorts[["design"]], plan)
  model <- new_model(
    family, groups, causes, has_random_removals(plan), fixed, shared,
    named_by_cause(names(par), setdiff(c(family$shapes, layout$label), NA), groups, causes), layout
  )
  model$cohorts <- model_cohorts(model, plan, cohorts)
  values <- unname(par[match_parameters(names(par), model, "par")])
  if (!is.null(model$removal) && is.na(values[model$removal])) {
    values[model$removal] <- plan[["p"]] %||% NA
  }
  values <- ifelse(is.na(values), model$fixed, values)
  if (anyNA(values)) {
    abort_input(
      "`par` has no value for ", backticked(model$names[is.na(values)]), ". The ", family$label,
      " family needs ", backticked(unique(model$base)), "."
    )
  }
  link <- check_range(values, model, "par", ends = TRUE)
  list(plan = plan, model = model, par = stats::setNames(values, model$names), link = link)
}

# The group and covariates of each entry of a plan's `n`, as Rust reads them.
model_cohorts <- function(model, plan, cohorts) {
  positions <- seq_along(plan$n)
  group <- positions
  if (!is.null(cohorts)) group <- as.integer(cohorts[["group"]] %||% rep(1L, length(positions)))
  if (leaves_intervals(plan) || !identical(group, positions) || !is.null(cohorts[["x"]])) {
    new_conditions(model, group, cohorts[["x"]] %||% matrix(0, length(positions), 0L))
  }
}

# The causes that names such as k[wear] and k[A,wear] bring in for one parameter.
causes_named <- function(names, base, groups) {
  labelled <- names[startsWith(names, paste0(base, "[")) & endsWith(names, "]")]
  inside <- substr(labelled, nchar(base) + 2L, nchar(labelled) - 1L)
  causes <- vapply(setdiff(inside, groups), function(label) {
    prefixes <- paste0(groups, ",", recycle0 = TRUE)
    substring(label, max(0L, nchar(prefixes[startsWith(label, prefixes)])) + 1L)
  }, "")
  if (length(causes) > 0L) unique(unname(causes))
}

# Those of `bases` that are given cause by cause.
named_by_cause <- function(names, bases, groups, causes) {
  named <- lapply(bases, causes_named, names = names, groups = groups)
  stray <- setdiff(unlist(named), causes)
  if (is.null(groups) && length(stray) > 0L) {
    abort_input(
      "`par` names the group ", quoted(stray[1L]), ", but the plan has no groups. ",
      "Give the plan named sizes, as in n = c(A = 20, B = 25)."
    )
  }
  bases[vapply(named, function(labels) any(labels %in% causes), NA)]
}
