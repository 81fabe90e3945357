# The covariates' part of a model.
#
# Rust gives each cause some inputs: the family's parameters, then the effect of the covariates at
# each step of stress. A term adds a coefficient times a column to one input. The columns are those
# of the sample's model matrix, and then `constants` that stand for the steps.

# NULL if there are neither covariates nor steps. `design` is a sample's. With late entry,
# its rows may be the spans of units whose covariates change.
regression_layout <- function(family, design, plan, has_entry = FALSE) {
  steps <- step_terms(plan)
  if (is.null(design$labels) && is.null(steps)) {
    return(NULL)
  }
  size <- length(family$parameters)
  n_steps <- length(plan[["change"]]) + 1L
  acted <- acted_parameters(design$acts_on, family)
  labels <- ifelse(is.na(acted), design$labels, paste0(acted, "(", design$labels, ")"))
  # An effect applies in every step.
  column <- rep(seq_along(labels), ifelse(is.na(acted), n_steps, 1L))
  step <- sequence(ifelse(is.na(acted), n_steps, 1L))
  slot <- ifelse(is.na(acted[column]), size + step, match(acted[column], family$parameters))
  list(
    form = design$form %||% plan[["regression"]] %||% "aft", change = plan[["change"]],
    label = c(as.character(labels[column]), steps$label), slot = c(slot, size + steps$step),
    term = c(design$term[column], steps$label), slots = size + n_steps,
    column = c(column, length(labels) + seq_along(steps$label)), constants = steps$value,
    columns = length(labels) + length(steps$label) + 0,
    by_row = if (has_entry && !is.null(design$labels)) TRUE
  )
}

# For each step and each coefficient of the steps, the value that the coefficient multiplies.
step_terms <- function(plan) {
  if (is.null(plan[["change"]])) {
    return(NULL)
  }
  steps <- seq_len(length(plan$change) + 1L)
  if (!is.null(plan[["stress"]])) {
    return(list(label = rep("stress", length(steps)), step = steps, value = plan$stress))
  }
  later_step <- rep(steps[-1L], each = length(steps))
  step <- rep(steps, length(steps) - 1L)
  list(label = paste0("step", later_step), step = step, value = as.double(later_step == step))
}

# "" stands for the family's first shape, and NA for the effect.
acted_parameters <- function(acts_on, family) {
  acts_on <- as.character(acts_on)
  acts_on[acts_on %in% ""] <- c(setdiff(family$shapes, "threshold"), "shape")[1L]
  for (name in setdiff(acts_on, c(family$parameters, NA))) {
    abort_input(
      "shape() acts on `", name, "`, but the ", family$label, " family has only ",
      backticked(family$parameters), ". Name one, as in shape(x, \"", family$parameters[1L], "\")."
    )
  }
  acts_on
}

# The `base` name and `cause` of each coefficient, and the layout with its terms written out for
# each cause. The coefficients follow `before` other parameters.
lay_coefficients <- function(layout, n_causes, by_cause, before) {
  row <- rep(seq_along(layout$label), n_causes)
  cause <- rep(seq_len(n_causes), each = length(layout$label))
  label <- layout$label[row]
  owner <- ifelse(label %in% by_cause | layout$term[row] %in% by_cause, cause, NA_integer_)
  key <- ifelse(is.na(label), NA, paste(label, owner))
  first <- which(!duplicated(key) & !is.na(key))
  first <- first[order(match(label[first], label))]
  parameter <- before + match(key, key[first])
  regression <- c(layout[c("form", "change", "constants", "columns")], list(
    input = as.integer((cause - 1L) * layout$slots + layout$slot[row]),
    column = as.integer(layout$column[row]), parameter = replace(parameter, is.na(key), 0L),
    coefficients = before + seq_along(first)
  ))
  regression$by_row <- layout$by_row
  list(base = label[first], cause = owner[first], regression = regression)
}

format_regression <- function(regression) {
  is_steps <- !is.null(regression$change)
  if (regression$form == "ph") {
    paste0(
      if (is_steps) "Tampered failure rate" else "Proportional hazards",
      ": the hazard at covariates x is this baseline hazard multiplied by exp(x b)."
    )
  } else if (is_steps) {
    paste0(
      "Cumulative exposure: units age at the rate exp(-x b).",
      if (isTRUE(regression$by_row)) " A row's covariates are taken to have held since time 0."
    )
  } else if (isTRUE(regression$by_row)) {
    paste(
      "Each row has its own hazard: that of this baseline lifetime multiplied by exp(x b), as if",
      "the row's covariates x had held since time 0. A unit whose covariates change between rows",
      "switches hazards, which is not cumulative exposure."
    )
  } else {
    paste(
      "Accelerated failure time: the lifetime at covariates x is this baseline lifetime multiplied",
      "by exp(x b)."
    )
  }
}
