# The kinds of unit that a prediction is for. In a regression, the `index` of a quantity is one of
# the model's `conditions`, which otherwise are its groups.

# A list of the `model` to ask and, if it has conditions, the `table` that describes them. With
# `through_steps`, units for which `newdata` names no step go through the steps of the test.
asked_conditions <- function(object, newdata = NULL, without = NULL, through_steps = FALSE) {
  model <- object$model
  if (!is.null(newdata) || !is.null(without)) model <- with_cells(model)
  if (!is.null(without)) model$omitted <- omitted_causes(without, model$causes)
  if (is.null(model$regression) && is.null(newdata)) {
    return(list(model = model))
  }
  if (is.null(newdata)) {
    return(observed_conditions(model, object$data))
  }
  if (!is.data.frame(newdata) || nrow(newdata) == 0L) {
    abort_input("`newdata` must be a data frame with a row or more, not ", describe(newdata), ".")
  }
  rows <- design_rows(object$data, model$groups, newdata, conditions_design(object))
  plan <- object$data$plan
  steps <- if (!through_steps || step_column(plan) %in% names(newdata)) steady_steps(plan, newdata)
  model$conditions <- new_conditions(model, rows$group, rows$x, steps)
  list(model = model, table = described_conditions(object, newdata))
}

conditions_design <- function(object) {
  object$data$design %||% source_design(object$source, length(object$data$time))
}

described_conditions <- function(object, newdata) {
  used <- c(
    names(object$data$covariates), all.vars(source_group(object$source)), "group", "stress", "step"
  )
  stored_columns(newdata[intersect(names(newdata), used)])
}

# The same for a prediction, which is NA for the rows that are `unknown`. Another row is asked about
# in their place, so the result must go through blank_unknown().
predicted_conditions <- function(object, newdata = NULL, without = NULL) {
  if (!is.data.frame(newdata) || nrow(newdata) == 0L) {
    return(asked_conditions(object, newdata, without))
  }
  through_steps <- goes_through_steps(object, newdata)
  table <- if (anyNA(stored_columns(newdata))) described_conditions(object, newdata)
  unknown <- if (anyNA(table)) unknown_rows(object, table)
  if (!any(unknown)) {
    return(asked_conditions(object, newdata, without, through_steps))
  }
  if (all(unknown)) {
    model <- with_cells(asked_conditions(object, NULL, without)$model)
    model$conditions <- row_conditions(model, object$data, rep(1L, nrow(newdata)))
  } else {
    rows <- replace(seq_along(unknown), unknown, which.min(unknown))
    filled <- covariate_rows(stored_columns(newdata), rows)
    model <- asked_conditions(object, filled, without, through_steps)$model
  }
  list(model = model, table = table, unknown = unknown)
}

# A covariate that had missing values in the fit has a term that gives them a meaning.
unknown_rows <- function(object, table) {
  sample <- object$data
  needed <- c(
    names(Filter(Negate(anyNA), sample$covariates)),
    if (!is.null(sample$plan[["change"]])) step_column(sample$plan)
  )
  unknown <- Reduce(`|`, lapply(table[intersect(needed, names(table))], is_missing_row), FALSE)
  design <- conditions_design(object)
  group <- new_groups(design, object$model$groups, table, design_scope(design))
  if (is.null(group)) unknown else unknown | is.na(group$values)
}

# `result` has the columns of `rows`, and then the answers, which become NA where `unknown`.
blank_unknown <- function(result, rows, unknown) {
  if (any(unknown)) result[unknown, seq_along(result) > length(rows)] <- NA
  result
}

# `newdata` may leave the steps out if it is there to give groups or covariates.
goes_through_steps <- function(object, newdata) {
  plan <- object$data$plan
  if (is.null(plan[["change"]]) || step_column(plan) %in% names(newdata)) {
    return(FALSE)
  }
  has_conditions <- length(object$model$groups) > 1L || !is.null(object$data[["x"]])
  if (has_conditions && ncol(described_conditions(object, newdata)) < ncol(newdata)) {
    inform("`newdata` has no `", step_column(plan), "`, so its units go through the test's steps.")
  }
  has_conditions
}

step_column <- function(plan) if (is.null(plan[["stress"]])) "step" else "stress"

# A model of format 1 lacks what the general likelihood reads.
with_cells <- function(model) replace(model, "cells", list(as.vector(model_array(model))))

# The model to ask what only the general likelihood answers.
with_conditions <- function(model) {
  groups <- seq_len(max(length(model$groups), 1L))
  model$conditions <- model$conditions %||% new_conditions(
    model, groups, matrix(0, length(groups), 0L)
  )
  with_cells(model)
}

omitted_causes <- function(without, causes) {
  if (length(causes) < 2L) abort_input("`without` needs a model with two or more causes.")
  check_among(as_labels(without), causes, "without")
  omitted <- match(unique(as_labels(without)), causes)
  if (length(omitted) == length(causes)) abort_input("`without` names every cause. Keep one.")
  omitted
}

as_labels <- function(x) if (is.atomic(x) && length(x) %in% 1:limits$labels) as_utf8(x) else x

# `steps` has the values for a step-stress test's own columns, if they are not those of the test.
new_conditions <- function(model, group, x, steps = NULL) {
  constants <- as.double(model$regression$constants)
  steps <- steps %||% matrix(constants, nrow(x), length(constants), byrow = TRUE)
  list(group = as.integer(group %||% rep(1L, nrow(x))), covariates = as.vector(t(cbind(x, steps))))
}

# Those of some `rows` of a sample.
row_conditions <- function(model, sample, rows = seq_along(sample$time)) {
  x <- sample[["x"]] %||% matrix(0, length(sample$time), 0L)
  new_conditions(model, sample$group[rows], x[rows, , drop = FALSE])
}

# The distinct conditions in a sample, in order.
observed_conditions <- function(model, sample) {
  keys <- c(
    list(as.integer(sample$group %||% 1L) + 0 * sample$time),
    asplit(sample[["x"]] %||% matrix(0, 0L, 0L), 2L)
  )
  plain <- Filter(function(x) is.null(dim(x)), unname(as.list(sample$covariates)))
  sorting <- do.call(order, c(keys[1L], plain, keys[-1L], method = "radix"))
  is_new <- Reduce(`|`, lapply(keys, function(key) c(TRUE, diff(key[sorting]) != 0)))
  rows <- sorting[is_new]
  model$conditions <- row_conditions(model, sample, rows)
  columns <- c(if (length(model$groups) > 1L) list(group = sample$group), sample$covariates)
  table <- structure(
    lapply(columns, take_rows, rows), class = "data.frame", row.names = c(NA, -length(rows))
  )
  list(model = model, table = table)
}

# For units kept at the `stress` or `step` in `newdata`, the values of a step-stress test's columns.
steady_steps <- function(plan, newdata) {
  terms <- step_terms(plan)
  name <- step_column(plan)
  if (is.null(terms)) {
    return(NULL)
  }
  if (is.null(newdata[[name]])) {
    abort_input("`newdata` must have `", name, "`: the one at which units are kept. Add it.")
  }
  column <- new_column(check_numeric(newdata[[name]], name), name)
  check_covariate(column)
  if (name == "stress") {
    return(matrix(column$values, nrow(newdata), length(terms$label)))
  }
  refuse_rows(
    column, !column$values %in% terms$step, paste("steps from 1 to", max(terms$step)),
    "Correct them."
  )
  outer(paste0("step", column$values), terms$label, `==`) + 0
}
