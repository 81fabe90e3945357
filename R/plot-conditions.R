# The curves of a regression. Each distinct set of covariates is shown as a group would be.

most_conditions <- 12L

has_covariates <- function(sample) !is.null(sample[["x"]])

has_many_conditions <- function(fit) {
  has_covariates(fit$data) &&
    length(observed_conditions(fit$model, fit$data)$model$conditions$group) > most_conditions
}

# The `sample` with its conditions as groups, and the `model` whose conditions are in that order.
# The rows of `newdata` follow as groups with no units, at the positions `in_use`. If the sample has
# too many conditions, they are the only ones.
conditions_as_groups <- function(fit, sample, newdata = NULL) {
  model <- fit$model
  if (is.null(newdata) && !has_covariates(sample)) {
    return(list(sample = sample, model = model))
  }
  asked <- observed_conditions(model, sample)
  size <- length(asked$model$conditions$group)
  if (size <= most_conditions) {
    labels <- condition_labels(asked$table) %||% "Under the steps"
    keys <- condition_keys(asked$model$conditions)
    codes <- match(condition_keys(row_conditions(model, sample)), keys)
    model <- asked$model
  } else if (is.null(newdata)) {
    abort(
      "unsupported", "This regression has ", whole(size), " distinct sets of covariates, and ",
      "curves are drawn for at most ", most_conditions, ". Choose some with `newdata`, or use ",
      "type = \"residual\"."
    )
  } else {
    labels <- NULL
    codes <- rep(NA, length(sample$time))
  }
  use <- if (!is.null(newdata)) use_conditions(fit, newdata)
  in_use <- length(labels) + seq_len(NROW(newdata))
  if (!is.null(use)) {
    added <- use$model$conditions
    model$conditions <- if (is.null(labels)) added else Map(c, model$conditions, added)
    labels <- c(labels, condition_labels(use$table))
  }
  sample$group <- coded_labels(codes, make.unique(labels, sep = " #"))
  list(sample = sample, model = model, in_use = in_use)
}

check_regression <- function(fit, what) {
  if (is.null(fit$model$regression)) {
    abort_input(what, " is for a regression. Leave it out, or fit a formula with covariates.")
  }
}

use_conditions <- function(fit, newdata) {
  check_regression(fit, "`newdata`")
  if (is.data.frame(newdata) && nrow(newdata) > most_conditions) {
    abort_input(
      "`newdata` has ", whole(nrow(newdata)), " rows, and a plot shows at most ", most_conditions,
      ". Choose fewer, or use predict()."
    )
  }
  use <- asked_conditions(fit, newdata)
  use$table <- use$table[order(match(names(use$table), names(fit$data$covariates)))]
  use
}

condition_keys <- function(conditions) {
  values <- matrix(sprintf("%a", conditions$covariates + 0), ncol = length(conditions$group))
  do.call(paste, c(list(conditions$group), asplit(values, 1L)))
}

# Such as "temp = 150, volts = 200", for each row of a table. NULL if it has no columns.
condition_labels <- function(table, digits = 6L) {
  parts <- Map(function(name, values) {
    text <- as.character(if (is.numeric(values)) signif(values, digits) else values)
    paste(name, "=", apply(matrix(text, nrow(table)), 1L, toString))
  }, names(table), table)
  if (length(parts) > 0L) do.call(paste, c(unname(parts), sep = ", "))
}
