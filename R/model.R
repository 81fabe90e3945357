# A model lays a family's parameters out over groups and causes. For each parameter it has a
# `names` entry, its `base` name, its `group` and `cause` (NA where it is common to all) and its
# `fixed` value (NA if it is free). `index` lists, group by group, the positions of the shapes and
# then of each cause's level. `removal` is the position of p.
new_model <- function(family, groups = NULL, causes = NULL, random_removals = FALSE, fixed = NULL,
                      shared = NULL) {
  n_causes <- max(length(causes), 1L)
  shared <- check_shared(shared, family, groups)
  base <- rep(family$parameters, ifelse(family$parameters == family$level, n_causes, 1L))
  check_limit(length(base) * max(length(groups), 1L), limits$parameters, "The number of parameters")
  cause <- replace(
    rep(NA_integer_, length(base)), base == family$level, seq_along(causes)[seq_len(n_causes)]
  )
  cells <- data.frame(
    base, cause, owner = rep(seq_len(max(length(groups), 1L)), each = length(base))
  )
  cells$group <- ifelse(cells$base %in% shared | is.null(groups), NA_integer_, cells$owner)
  key <- paste(cells$base, cells$group, cells$cause)
  own <- cells[!duplicated(key), ]
  model <- list(
    family = family, groups = groups, causes = causes, n_causes = n_causes + 0, shared = shared,
    base = c(own$base, if (random_removals) "p"),
    group = c(own$group, if (random_removals) NA), cause = c(own$cause, if (random_removals) NA),
    index = match(key, unique(key))[order(cells$owner, cells$base == family$level)],
    removal = if (random_removals) nrow(own) + 1L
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

parameter_names <- function(base, group = NULL, cause = NULL) {
  inside <- rep_len(group %||% NA_character_, length(base))
  if (!is.null(cause)) {
    inside <- ifelse(is.na(cause), inside, ifelse(is.na(inside), cause, paste0(inside, ",", cause)))
  }
  ifelse(is.na(inside), base, paste0(base, "[", inside, "]"))
}

# The model for a sample, which must lie within the family's range of times.
sample_model <- function(sample, family, fixed = NULL, shared = NULL) {
  sample <- unclass(sample)
  is_plain <- is.null(c(sample$group, sample$cause, sample$trials)) &&
    is.null(fixed) &&
    is.null(shared)
  model <- if (is_plain && is_string(family)) registry$models[[family]]
  model <- model %||%
    new_model(
      check_family(family), levels(sample$group), levels(sample$cause), !is.null(sample$trials),
      fixed, shared
    )
  threshold <- .subset2(model$family, "threshold")
  if (!is.null(threshold) && any(sample$time < threshold & sample$failed > 0)) {
    abort_input(
      "A Pareto lifetime is at least its threshold, ", format(threshold),
      ", but the first failure is at ", format(min(sample$time[sample$failed > 0])),
      ". Move the threshold with fixed = c(scale = )."
    )
  }
  if (!is.null(.subset2(model$family, "table"))) check_tabulated(sample$time, model$family$table)
  model
}

check_tabulated <- function(time, table) {
  range <- exp(range(table$x))
  outside <- time[time < range[1L] | time > range[2L]]
  if (length(outside) > 0L) {
    abort_input(
      "The time ", format(outside[1L]),
      " is outside the range in which `g` can be computed and agrees with `dg`, ",
      format(range[1L], digits = 3L), " to ", format(range[2L], digits = 3L),
      ". Rescale the times or `g`."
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

hold_fixed <- function(model, fixed) {
  model$fixed <- rep(NA_real_, length(model$names))
  if (length(fixed) == 0L) {
    return(model)
  }
  fixed <- check_named(fixed, "fixed")
  if (!is.null(model$family$threshold) && "scale" %in% names(fixed)) {
    model$family$threshold <- check_number(fixed[["scale"]], "scale", above = 0)
    fixed <- fixed[names(fixed) != "scale"]
  }
  model$fixed <- unname(fixed[match_parameters(names(fixed), model, "fixed")])
  check_range(model$fixed, model, "fixed")
  model
}

# A named numeric vector, or a list of single numbers, with no NA.
check_named <- function(x, arg) {
  if (is.list(x) && !is.object(x) && all(vapply(x, is_number, NA))) x <- vapply(x, as.double, 0)
  values <- check_numeric(x, arg)
  if (anyNA(values)) abort_elements(values, is.na(values), arg, "numbers")
  stats::setNames(values, check_names(x, arg, "c(c = 1.5)"))
}

check_names <- function(x, arg, example) {
  labels <- names(x)
  if (is.null(labels) || anyNA(labels) || !all(nzchar(labels)) || anyDuplicated(labels)) {
    abort_input("Each element of `", arg, "` needs its own name, as in ", example, ".")
  }
  labels
}

# For each of a model's parameters, the position of the fullest of the `given` names that covers
# it, or NA. `aliases` has the base names to go by, in columns of equal standing.
match_parameters <- function(given, model, arg, aliases = cbind(model$base)) {
  group <- model$groups[model$group]
  cause <- model$causes[model$cause]
  forms <- list(list(group, cause), list(NULL, cause), list(group, NULL), list(NULL, NULL))
  found <- rep(NA_integer_, length(model$names))
  known <- character()
  for (form in forms) {
    for (column in seq_len(ncol(aliases))) {
      candidates <- parameter_names(aliases[, column], form[[1L]], form[[2L]])
      # A form that drops to the bare name waits for its turn.
      is_due <- is.na(found) & (candidates != aliases[, column] | identical(form, forms[[4L]]))
      found[is_due] <- match(candidates[is_due], given)
      known <- c(known, candidates)
    }
  }
  if (!all(given %in% known)) {
    abort_input(
      "`", arg, "` names `", setdiff(given, known)[1L], "`, which this model does not have. Use ",
      enumerate(paste0("`", unique(parameter_names(aliases[, 1L], group, cause)), "`"), "or"), "."
    )
  }
  found
}

# How each parameter maps to the whole line: "log", "logit" or "identity".
link_kinds <- function(model) {
  kinds <- ifelse(model$base %in% model$family$signed, "identity", "log")
  replace(kinds, model$removal, "logit")
}

# Returns the link values. With `ends`, p may be 0 or 1, and a cause may have a rate of zero.
check_range <- function(values, model, arg, ends = FALSE) {
  kinds <- link_kinds(model)
  link <- values
  link[kinds == "log"] <- suppressWarnings(log(values[kinds == "log"]))
  link[kinds == "logit"] <- suppressWarnings(stats::qlogis(values[kinds == "logit"]))
  never <- if (model$family$level == model$family$rate) -Inf else Inf
  is_absent <- !is.na(model$cause) & link %in% never
  is_absent <- is_absent &
    !any(colSums(matrix(!is_absent[level_index(model)], model$n_causes)) == 0)
  bad <- which(
    !is.na(values) & !is.finite(link) & !(ends & (is_absent | (kinds == "logit" & !is.nan(link))))
  )
  if (length(bad) > 0L) {
    range <- c(log = "positive and finite", logit = "between 0 and 1", identity = "finite")
    abort_input(
      "`", arg, "` gives `", model$names[bad[1L]], "` the value ", describe(values[bad[1L]]),
      ", but it must be ", range[[kinds[bad[1L]]]], "."
    )
  }
  link
}

# Matrices of positions with a column for each group: of each shape, and of each cause's level.
shape_index <- function(model) group_index(model)[seq_along(model$family$shapes), , drop = FALSE]

level_index <- function(model) {
  group_index(model)[length(model$family$shapes) + seq_len(model$n_causes), , drop = FALSE]
}

group_index <- function(model) matrix(model$index, ncol = max(length(model$groups), 1L))

# Columns of link values on the parameters' own scales.
natural_columns <- function(links, model, kinds = link_kinds(model)) {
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
