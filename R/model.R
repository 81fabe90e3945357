# A model lays a family's parameters out over groups and causes, and adds the coefficients of a
# regression. For each parameter it has a `names` entry, its `base` name, its `group` and `cause`
# (NA where it is common to all) and its `fixed` value (NA if it is free). `cells` lists the
# positions of the family's parameters for each cause of each group. `index` lists, group by group,
# those of the shapes and then of each cause's level. `removal` is the position of p.
new_model <- function(family, groups = NULL, causes = NULL, random_removals = FALSE, fixed = NULL,
                      shared = NULL, by_cause = NULL, layout = NULL) {
  shared <- check_shared(shared, family, groups)
  by_cause <- check_by_cause(by_cause, family, causes, layout)
  n_causes <- max(length(causes), 1L)
  cells <- model_cells(family, groups, causes, c(family$level, by_cause))
  # Cells with the same base name, group and cause are one parameter.
  cells$group <- ifelse(cells$base %in% shared | is.null(groups), NA_integer_, cells$owner)
  key <- paste(cells$base, cells$group, cells$cause)
  position <- match(key, unique(key))
  table <- lapply(cells[c("base", "group", "cause")], `[`, !duplicated(key))
  laid <- if (!is.null(layout)) lay_coefficients(layout, n_causes, by_cause, length(table$base))
  table <- Map(c, table, list(laid$base, rep(NA, length(laid$base)), laid$cause))
  if (random_removals) table <- Map(c, table, list("p", NA, NA))
  model <- list(
    family = family, groups = groups, causes = causes, n_causes = n_causes + 0,
    shared = shared, base = table$base, group = table$group, cause = table$cause,
    index = position[order(cells$owner, cells$base == family$level)],
    removal = if (random_removals) length(table$base),
    cells = cell_positions(cells, position, n_causes)
  )
  model$by_cause <- by_cause
  model$regression <- laid$regression
  model$names <- parameter_names(model$base, groups[model$group], causes[model$cause])
  repeated <- c(model$names[anyDuplicated(model$names)], intersect(laid$base, family$parameters))
  for (name in repeated) {
    abort_input(
      "Two parameters have the name `", name, "`. Rename a covariate or a parameter, or change a ",
      "group or cause label that holds a comma."
    )
  }
  hold_fixed(model, fixed)
}

# What each group needs, before any is shared: the family's parameters, with one for each cause of
# those that are `apart`. A cell has the parameter's `base` name, its `cause`, and the group that is
# its `owner`.
model_cells <- function(family, groups, causes, apart) {
  n_groups <- max(length(groups), 1L)
  copies <- ifelse(family$parameters %in% apart, max(length(causes), 1L), 1L)
  base <- rep(family$parameters, copies)
  check_limit(length(base) * n_groups, limits$parameters, "The number of parameters")
  cause <- ifelse(base %in% apart & length(causes) > 0L, sequence(copies), NA_integer_)
  list(
    base = rep(base, n_groups), cause = rep(cause, n_groups),
    owner = rep(seq_len(n_groups), each = length(base))
  )
}

cell_positions <- function(cells, position, n_causes) {
  of_cause <- function(cause) position[cells$cause %in% c(NA, cause)]
  by_cause <- vapply(seq_len(n_causes), of_cause, of_cause(1L))
  shape <- c(length(by_cause) / n_causes / max(cells$owner), max(cells$owner), n_causes)
  as.vector(aperm(array(by_cause, shape), c(1L, 3L, 2L)))
}

# The positions of the parameters by the family's parameter, cause and group.
model_array <- function(model) {
  cells <- model$cells %||%
    new_model(model$family, model$groups, model$causes, shared = model$shared)$cells
  array(cells, c(length(model$family$parameters), model$n_causes, max(length(model$groups), 1L)))
}

check_by_cause <- function(by_cause, family, causes, layout) {
  if (length(by_cause) == 0L) {
    return(NULL)
  }
  known <- unique(stats::na.omit(c(family$parameters, layout$term, layout$label)))
  check_among(by_cause, known, "by_cause")
  if (is.null(causes)) {
    abort_input("`by_cause` is for samples with causes, and this one has none. Leave it out.")
  }
  others <- setdiff(by_cause, family$level)
  if (length(others) > 0L) others
}

check_among <- function(x, known, arg) {
  if (!is.character(x) || !all(x %in% known)) {
    wrong <- if (is.character(x)) setdiff(x, known)[1L] else x
    abort_input("`", arg, "` must name some of ", backticked(known), ", not ", describe(wrong), ".")
  }
}

parameter_names <- function(base, group = NULL, cause = NULL) {
  inside <- rep_len(group %||% NA_character_, length(base))
  if (!is.null(cause)) {
    inside <- ifelse(is.na(cause), inside, ifelse(is.na(inside), cause, paste0(inside, ",", cause)))
  }
  ifelse(is.na(inside), base, paste0(base, "[", inside, "]"))
}

names_within_group <- function(model) parameter_names(model$base, NULL, model$causes[model$cause])

check_shared <- function(shared, family, groups) {
  if (length(shared) == 0L) {
    return(NULL)
  }
  check_among(shared, family$parameters, "shared")
  if (is.null(groups)) {
    abort_input("`shared` is for samples with groups, and this one has none. Leave it out.")
  }
  unique(as.vector(shared))
}

# How each parameter maps to the whole line: "log", "logit" or "identity".
link_kinds <- function(model) {
  kinds <- ifelse(model$base %in% model$family$signed, "identity", "log")
  kinds[model$regression$coefficients] <- "identity"
  replace(kinds, c(which(model$base %in% model$family$unit), model$removal), "logit")
}

# The derivative of each parameter in its link value.
link_slopes <- function(link, model) {
  kinds <- link_kinds(model)
  ifelse(kinds == "log", exp(link), ifelse(kinds == "logit", stats::dlogis(link), 1))
}

# The position of each cause's level, with a column for each group.
level_index <- function(model) {
  group_index(model)[length(model$family$shapes) + seq_len(model$n_causes), , drop = FALSE]
}

group_index <- function(model) matrix(model$index, ncol = max(length(model$groups), 1L))

# Whether a shared level is a scale under different shapes, and so a different lambda in each group.
is_scale_apart <- function(model) {
  family <- model$family
  has_rate(family) && !family$level %in% c(family$rate, "theta") &&
    family$level %in% model$shared && !all(family$shapes %in% model$shared)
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
    if (!is.null(model$causes)) {
      paste0(
        ", for each cause alone, with its own ", enumerate(unique(model$base[!is.na(model$cause)]))
      )
    },
    ".", if (!is.null(model$regression)) paste0(" ", format_regression(model$regression)),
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
  arguments <- list(family = model$family, fixed = if (length(fixed)) fixed, shared = model$shared)
  arguments$by_cause <- model$by_cause
  arguments
}
