# What Rust is asked about a model. `index` is a parameter or a group; `second` is a cause,
# another group, or the order of a moment; `at` is a time or a probability.
new_quantities <- function(kind, index, second = 0, at = 0, names = NULL) {
  n <- length(index)
  list(
    kind = rep_len(kind, n), index = index + 0, second = rep_len(second + 0, n),
    at = rep_len(at + 0, n), names = names
  )
}

select_quantities <- function(quantities, rows) lapply(quantities, `[`, rows)

join_quantities <- function(first, second) Map(c, first, second)

check_form <- function(form) check_choice(form, c("usual", "moore-bilikam"), "form")

# A model's parameters. In Moore and Bilikam's form each level becomes theta = 1 / lambda.
parameter_quantities <- function(model, form = "usual") {
  quantities <- new_quantities("parameter", seq_along(model$names), names = model$names)
  family <- model$family
  if (check_form(form) == "usual" || family$name == "moore_bilikam") {
    return(quantities)
  }
  if (!has_rate(family) || !is.null(model$by_cause) || !is.null(model$regression)) {
    abort(
      "unsupported", "Moore and Bilikam's form is for the cumulative hazard lambda G(t), which ",
      "this model does not have. Use form = \"usual\"."
    )
  }
  shared <- setdiff(model$shared, if (is_scale_apart(model)) family$level)
  laid <- new_model(family, model$groups, model$causes, !is.null(model$removal), shared = shared)
  is_level <- laid$base == family$level
  first <- function(position) ifelse(is.na(position), 1L, position)
  new_quantities(
    ifelse(is_level, "theta", "parameter"),
    ifelse(is_level, first(laid$group), match(laid$names, model$names)), first(laid$cause),
    names = parameter_names(
      replace(laid$base, is_level, "theta"), laid$groups[laid$group], laid$causes[laid$cause]
    )
  )
}

# The quantities that `parm` picks: by name, where a bare name covers every group and cause, or by
# position, as an index picks them.
pick_parameters <- function(quantities, parm) {
  if (missing(parm) || is.null(parm)) {
    return(quantities)
  }
  check_length(parm, "parm", limits$parameters)
  names <- quantities$names
  rows <- if (is.character(parm)) named_rows(parm, names) else indexed_rows(parm, length(names))
  if (length(rows) == 0L || anyNA(rows)) {
    wrong <- if (is.character(parm)) parm[is.na(vapply(parm, first_row, 0L, names))][1L] else parm
    abort_input(
      "`parm` must give names or positions among ", backticked(names), ", not ",
      describe(wrong), "."
    )
  }
  select_quantities(quantities, rows)
}

first_row <- function(parm, names) named_rows(parm, names)[1L]

named_rows <- function(parm, names) {
  unlist(lapply(as_utf8(parm), function(name) {
    rows <- which(if (name %in% names) names == name else startsWith(names, paste0(name, "[")))
    if (length(rows) > 0L) rows else NA_integer_
  }))
}

indexed_rows <- function(parm, n) {
  if (is.logical(parm) && length(parm) %in% c(1L, n)) {
    return(seq_len(n)[parm])
  }
  is_index <- is.numeric(parm) && (all(parm %in% seq_len(n)) || all(-parm %in% seq_len(n)))
  if (is_index) seq_len(n)[as.vector(parm)]
}

check_side <- function(side) check_choice(side, c("both", "lower", "upper"), "side")

# The level of the two-sided interval that has this bound as one of its ends.
side_level <- function(level, side) {
  if (check_side(side) == "both") {
    return(check_level(level))
  }
  2 * check_number(level, "level", above = 0.5, below = 1) - 1
}

# Opens the other end of a one-sided interval to that of the quantity's range.
one_sided <- function(found, quantities, model, side) {
  side <- check_side(side)
  if (side == "both") {
    return(found)
  }
  links <- quantity_links(quantities, model)
  is_free <- quantities$kind != "parameter" | is.na(model$fixed[quantities$index])
  if (side == "lower") found$upper[is_free] <- ifelse(links == "logit", 1, Inf)[is_free]
  if (side == "upper") found$lower[is_free] <- ifelse(links == "identity", -Inf, 0)[is_free]
  found
}

interval_matrix <- function(found, quantities, level, side = "both") {
  level <- check_level(level)
  tails <- switch(check_side(side),
    both = (1 + c(-1, 1) * level) / 2, lower = c(1 - level, 1), upper = c(0, level)
  )
  labels <- paste(format(100 * tails, trim = TRUE, scientific = FALSE, digits = 3L), "%")
  matrix(c(found$lower, found$upper), ncol = 2L, dimnames = list(quantities$names, labels))
}

prediction_types <- c("survival", "hazard", "cumhaz", "quantile", "mean", "incidence", "entropy")

# The `rows` of a prediction, as a data frame; their `quantities`; and the `model` to ask them of.
# `p` is survreg()'s name for the `at` of a quantile. A caller that passes its result through
# blank_unknown() says so by `blanks`, and gets the rows that are `unknown`.
prediction_request <- function(object, type, at, newdata = NULL, without = NULL, p = NULL,
                               blanks = FALSE) {
  if (is.data.frame(type) || is.data.frame(at)) {
    abort_input("Give the data frame by name, as newdata = .")
  }
  # The whole set of choices, as any method lists them, means the first.
  if (length(type) > 1L && identical(type, prediction_types[seq_along(type)])) {
    type <- if (is.null(p)) type[1L] else "quantile"
  }
  type <- check_choice(type, prediction_types, "type")
  if (!is.null(p)) {
    if (type != "quantile" || !is.null(at)) {
      abort_input("`p` stands for `at` with type = \"quantile\". Give `at` alone.")
    }
    at <- check_probabilities(p, "p")
  }
  asked <- predicted_conditions(object, newdata, without)
  if (!blanks && any(asked$unknown)) {
    abort_input(
      "`newdata` has missing values in ", row_list(which(asked$unknown)), ". Fill them in, or ",
      "leave such rows out."
    )
  }
  if (type %in% c("mean", "entropy")) {
    if (!is.null(at)) abort_input("`at` has no meaning for the ", type, ". Leave it out.")
    at <- NA_real_
  } else if (type == "quantile") {
    at <- check_probabilities(at %||% c(0.1, 0.5, 0.9))
  } else {
    at <- check_at(at %||% typical_times(object$data, if (is.null(asked$table)) 100L else 10L))
  }
  rows <- prediction_rows(asked$model, at, by_cause = type == "incidence", asked$table)
  labels <- if (is.null(asked$table)) object$model$groups[rows$group] else as.character(rows$group)
  names <- parameter_names(paste0(type, "(", rows$table$at, ")"), labels)
  quantities <- if (type == "mean") {
    new_quantities("moment", rows$group, 1, Inf, parameter_names(rep(type, length(names)), labels))
  } else {
    new_quantities(type, rows$group, rows$cause, rows$table$at, names)
  }
  list(
    rows = rows$table, quantities = quantities, model = asked$model,
    unknown = asked$unknown[rows$group]
  )
}

# `conditions` is a table that describes the model's own, which otherwise are its groups.
prediction_rows <- function(model, at, by_cause = FALSE, conditions = NULL) {
  causes <- if (by_cause) model$causes
  size <- if (is.null(conditions)) max(length(model$groups), 1L) else nrow(conditions)
  shape <- c(length(at), max(length(causes), 1L), size)
  check_predictions(prod(shape))
  grid <- arrayInd(seq_len(prod(shape)), shape)
  described <- if (is.null(conditions)) {
    list(group = coded_labels(grid[, 3L], model$groups))
  } else {
    lapply(conditions, take_rows, grid[, 3L])
  }
  columns <- c(described, list(cause = coded_labels(grid[, 2L], causes), at = at[grid[, 1L]]))
  table <- structure(
    Filter(Negate(is.null), columns), class = "data.frame", row.names = c(NA, -nrow(grid))
  )
  list(table = table, group = grid[, 3L], cause = grid[, 2L])
}

# Survival probabilities at the given times, named R(t) or R(t)[group].
reliability_quantities <- function(model, at) {
  rows <- prediction_rows(model, check_at(at))
  labels <- reliability_labels(rows$table$at)
  new_quantities(
    "survival", rows$group, 0, rows$table$at, parameter_names(labels, model$groups[rows$group])
  )
}

reliability_labels <- function(at) paste0("R(", vapply(at, format, "", digits = 15L), ")")

# The times are in order, so a large sample need not be searched for its distinct ones.
typical_times <- function(sample, most = 100L) {
  times <- unique(sample$time[spread_rows(length(sample$time), 1e4)])
  times[spread_rows(length(times), most)]
}

check_at <- function(at, arg = "at") {
  at <- check_numeric(at, arg)
  bad <- is.na(at) | at < 0
  if (any(bad)) abort_elements(at, bad, arg, "times of zero or more")
  at
}

check_probabilities <- function(at, arg = "at") {
  at <- check_numeric(at, arg)
  bad <- is.na(at) | at <= 0 | at >= 1
  if (any(bad)) {
    abort_elements(at, bad, arg, "shares failed between 0 and 1, such as 0.1 for a B10 life")
  }
  at
}

# The range of each quantity, by the name of its link.
quantity_links <- function(quantities, model) {
  ifelse(
    quantities$kind == "parameter", link_kinds(model)[quantities$index],
    ifelse(
      quantities$kind %in% c("survival", "incidence", "first"), "logit",
      ifelse(quantities$kind == "entropy", "identity", "log")
    )
  )
}

is_out_of_range <- function(values, quantities, model) {
  links <- quantity_links(quantities, model)
  (links != "identity" & values < 0) | (links == "logit" & values > 1)
}

# At most `most` positions out of `n`, evenly spread and with both ends.
spread_rows <- function(n, most) unique(round(seq(min(1, n), n, length.out = min(n, most))))
