# A model lays a family's parameters out over groups and causes. For each parameter it has a
# `names` entry, its `base` name, its `group` and `cause` (NA where it is common to all) and its
# `fixed` value (NA if it is free). `index` lists, group by group, the positions of the shapes and
# then of each cause's level. `removal` is the position of p.
new_model <- function(family, groups = NULL, causes = NULL, random_removals = FALSE, fixed = NULL,
                      shared = NULL) {
  shared <- check_shared(shared, family, groups)
  cells <- model_cells(family, groups, causes)
  # Cells with the same base name, group and cause are one parameter.
  cells$group <- ifelse(cells$base %in% shared | is.null(groups), NA_integer_, cells$owner)
  key <- paste(cells$base, cells$group, cells$cause)
  own <- lapply(cells[c("base", "group", "cause")], `[`, !duplicated(key))
  if (random_removals) own <- Map(c, own, list("p", NA, NA))
  model <- list(
    family = family, groups = groups, causes = causes, n_causes = max(length(causes), 1),
    shared = shared, base = own$base, group = own$group, cause = own$cause,
    index = match(key, unique(key))[order(cells$owner, cells$base == family$level)],
    removal = if (random_removals) length(own$base)
  )
  model$names <- parameter_names(model$base, groups[model$group], causes[model$cause])
  if (anyDuplicated(model$names)) {
    abort_input(
      "The labels give two parameters the name `", model$names[anyDuplicated(model$names)],
      "`. Change a group or cause label that holds a comma."
    )
  }
  hold_fixed(model, fixed)
}

# What each group needs, before any is shared: its shapes, and a level for each cause. A cell has
# the parameter's `base` name, its `cause`, and the group that is its `owner`.
model_cells <- function(family, groups, causes) {
  n_groups <- max(length(groups), 1L)
  is_level <- family$parameters == family$level
  base <- rep(family$parameters, ifelse(is_level, max(length(causes), 1L), 1L))
  check_limit(length(base) * n_groups, limits$parameters, "The number of parameters")
  cause <- rep(NA_integer_, length(base))
  if (length(causes) > 0L) cause[base == family$level] <- seq_along(causes)
  list(
    base = rep(base, n_groups), cause = rep(cause, n_groups),
    owner = rep(seq_len(n_groups), each = length(base))
  )
}

parameter_names <- function(base, group = NULL, cause = NULL) {
  inside <- rep_len(group %||% NA_character_, length(base))
  if (!is.null(cause)) {
    inside <- ifelse(is.na(cause), inside, ifelse(is.na(inside), cause, paste0(inside, ",", cause)))
  }
  ifelse(is.na(inside), base, paste0(base, "[", inside, "]"))
}

names_within_group <- function(model) parameter_names(model$base, NULL, model$causes[model$cause])

# The model for a sample, which must lie within the family's range of times.
sample_model <- function(sample, family, fixed = NULL, shared = NULL) {
  sample <- unclass(sample)
  is_plain <- is.null(c(sample$group, sample$cause, sample$trials)) && is.null(fixed) &&
    is.null(shared)
  model <- if (is_plain && is.character(family) && length(family) == 1L) registry$models[[family]]
  if (is.null(model)) {
    model <- new_model(
      check_family(family), levels(sample$group), levels(sample$cause), !is.null(sample$trials),
      fixed, shared
    )
  }
  family <- unclass(model$family)
  if (!is.null(family$threshold)) check_threshold(sample$time[sample$failed > 0], family$threshold)
  if (!is.null(family$table)) check_tabulated(sample$time, family$table)
  model
}

check_threshold <- function(failures, threshold) {
  if (any(failures < threshold)) {
    abort_input(
      "A Pareto lifetime is at least its threshold, ", format(threshold), ", but the first ",
      "failure is at ", format(min(failures)), ". Move the threshold with fixed = c(scale = )."
    )
  }
}

check_shared <- function(shared, family, groups) {
  if (length(shared) == 0L) {
    return(NULL)
  }
  if (!is.character(shared) || !all(shared %in% family$parameters)) {
    wrong <- if (is.character(shared)) setdiff(shared, family$parameters)[1L] else shared
    abort_input(
      "`shared` must name some of ", backticked(family$parameters), ", not ", describe(wrong), "."
    )
  }
  if (is.null(groups)) {
    abort_input("`shared` is for samples with groups, and this one has none. Leave it out.")
  }
  unique(as.vector(shared))
}

# How each parameter maps to the whole line: "log", "logit" or "identity".
link_kinds <- function(model) {
  kinds <- ifelse(model$base %in% model$family$signed, "identity", "log")
  replace(kinds, model$removal, "logit")
}

# Matrices of positions with a column for each group: of each shape, and of each cause's level.
shape_index <- function(model) group_index(model)[seq_along(model$family$shapes), , drop = FALSE]

level_index <- function(model) {
  group_index(model)[length(model$family$shapes) + seq_len(model$n_causes), , drop = FALSE]
}

group_index <- function(model) matrix(model$index, ncol = max(length(model$groups), 1L))

# Whether a shared level is a scale under different shapes, and so a different lambda in each group.
is_scale_apart <- function(model) {
  family <- model$family
  family$level != family$rate && family$level != "theta" && family$level %in% model$shared &&
    !all(family$shapes %in% model$shared)
}

# Columns of link values on the parameters' own scales.
natural_columns <- function(links, model) {
  kinds <- link_kinds(model)
  links[, kinds == "log"] <- exp(links[, kinds == "log"])
  links[, kinds == "logit"] <- stats::plogis(links[, kinds == "logit"])
  links
}

format_model <- function(model) {
  held <- !is.na(model$fixed)
  paste0(
    "Model: ", format(model$family),
    if (!is.null(model$causes)) paste0(", for each cause alone, with its own ", model$family$level),
    ".",
    if (!is.null(model$shared)) paste0(" Common to all groups: ", enumerate(model$shared), "."),
    if (any(held)) {
      paste0(
        " Held fixed: ",
        enumerate(paste(model$names[held], "=", vapply(model$fixed[held], format, ""))), "."
      )
    }
  )
}

# The arguments that would make a model again.
model_arguments <- function(model) {
  fixed <- stats::setNames(model$fixed, model$names)[!is.na(model$fixed)]
  list(family = model$family, fixed = if (length(fixed)) fixed, shared = model$shared)
}
