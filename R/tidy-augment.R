#' @importFrom generics augment
#' @export
generics::augment

#' @rdname life_tidiers
#' @export
augment.life_fit <- function(x, newdata = NULL, ..., data = NULL) {
  check_dots(...)
  check_fit(x, "x")
  if (!is.null(data) && is.null(newdata)) {
    return(beside_data(x, data))
  }
  table <- add_survival(x, newdata, function(quantities, model) {
    rust(rs_evaluate(model, x$link, quantities), model)
  })
  if (is.null(newdata)) table$.resid <- residuals(x)
  table
}

# The fit's values for the rows of the data frame that it was made from.
beside_data <- function(fit, data) {
  if (!is.data.frame(data)) abort_input("`data` must be a data frame, not ", describe(data), ".")
  if (is.null(fit$source$data)) {
    abort_input("`data` is for a fit made from a formula. Leave it out, or give `newdata`.")
  }
  formula <- formula(fit)
  options <- source_options(fit$source)
  traced <- traced_sample(formula, data, options)
  tracing <- replace(fit, "data", list(traced$sample))
  is_same <- identical(levels(traced$sample$group), levels(fit$data$group)) &&
    identical(levels(traced$sample$cause), levels(fit$data$cause)) &&
    identical(traced$sample$design$labels, fit$data$design$labels) &&
    isTRUE(all.equal(rust(rs_loglik(tracing)), rust(rs_loglik(fit)), tolerance = 1e-10))
  if (!is_same) {
    abort_input("`data` is not what the fit was made from. Give other rows as `newdata`.")
  }
  sample <- traced$sample
  model <- fit$model
  model$conditions <- row_conditions(model, sample)
  rows <- list(
    model = model, index = seq_along(sample$time),
    table = list(time = sample$time, since = sample$since, entry = sample$entry)
  )
  at <- match(seq_len(nrow(data)), traced$rows)
  data$.fitted <- row_values(rows, fit$link, "survival", sample$time)[at]
  data$.resid <- cox_snell_residuals(rows, fit$link)[at]
  data
}

# A formula's `sample` with no rows merged, and for each of them its position in `data` as `rows`.
traced_sample <- function(formula, data, options) {
  scope <- formula_scope(formula)
  side <- right_side(formula, data)
  frame <- formula_frame(c(list(formula[[2L]]), side$variables), data, scope, options)
  right <- read_right_side(side, frame, data, scope, options$regression)
  columns <- list(
    time = frame_column(frame, formula[[2L]]), group = right$group,
    weights = frame_column(frame, options$weights), row = seq_along(frame$rows)
  )
  sample <- long_sample(unpack_surv(columns), resolution = options$resolution)
  list(sample = with_right_side(sample, right, sample$row), rows = frame$kept[sample$row])
}

#' @rdname life_tidiers
#' @export
augment.life_bayes <- function(x, newdata = NULL, ...) {
  check_dots(...)
  add_survival(check_posterior(x, "x"), newdata, function(quantities, model) {
    x$model <- model
    bayes_estimates(x, quantities, check_loss("squared"))$estimate
  })
}

#' @rdname life_tidiers
#' @export
augment.life_boot <- function(x, newdata = NULL, ...) {
  augment(check_format(x, "x")$fit, newdata, ...)
}

#' @rdname life_tidiers
#' @export
augment.life_ebayes <- function(x, newdata = NULL, ...) {
  check_dots(...)
  add_survival(check_format(x, "x"), newdata, function(quantities, model) {
    x$model <- model
    ebayes_estimates(x, quantities)$estimate
  })
}

# `estimate` is a function of the quantities, and of the model to ask them of.
add_survival <- function(x, newdata, estimate) {
  rows <- if (is.null(newdata)) observed_rows(x) else new_rows(x, newdata)
  time <- rows$time %||% rows$table$time
  quantities <- new_quantities("survival", rows$index, 0, time)
  if (!inherits(x, "life_fit")) {
    check_predictions(length(time))
    groups <- if (is.null(rows$model$conditions)) x$model$groups[rows$index]
    quantities$names <- parameter_names(reliability_labels(time), groups)
  }
  rows$table$.fitted <- replace(estimate(quantities, rows$model), rows$unknown, NA)
  rows$table
}

new_rows <- function(x, newdata) {
  groups <- x$model$groups
  is_regression <- !is.null(x$model$regression)
  needed <- c("time", if (length(groups) > 1L && !is_regression) "group")
  if (!is.data.frame(newdata) || !all(needed %in% names(newdata))) {
    abort_input("`newdata` must be a data frame with ", backticked(needed), ".")
  }
  column <- function(name) new_column(newdata[[name]], name, attr(newdata, "row.names"))
  time <- check_numeric(newdata[["time"]], "time", empty = TRUE)
  refuse_rows(column("time"), !is.finite(time) | time < 0, "finite times of zero or more")
  rows <- list(table = newdata, time = time, model = x$model, index = rep(1L, length(time)))
  if (is_regression) {
    asked <- predicted_conditions(x, newdata)
    rows[c("model", "index", "unknown")] <- list(asked$model, seq_along(time), asked$unknown)
  } else if (length(groups) > 1L) {
    rows$index <- match(as.character(column_labels(column("group"))), groups)
    refuse_rows(column("group"), is.na(rows$index), paste("the groups", quoted(groups)))
  }
  rows
}
