#' @importFrom generics augment
#' @export
generics::augment

#' @rdname life_tidiers
#' @export
augment.life_fit <- function(x, newdata = NULL, ...) {
  check_dots(...)
  table <- add_survival(check_fit(x, "x"), newdata, function(quantities) {
    rust(rs_evaluate(x$model, x$link, quantities), x$model)
  })
  if (is.null(newdata)) table$.resid <- residuals(x)
  table
}

#' @rdname life_tidiers
#' @export
augment.life_bayes <- function(x, newdata = NULL, ...) {
  check_dots(...)
  add_survival(check_posterior(x, "x"), newdata, function(quantities) {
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
  add_survival(check_format(x, "x"), newdata, function(quantities) {
    ebayes_estimates(x, quantities)$estimate
  })
}

# `estimate` is a function of the quantities.
add_survival <- function(x, newdata, estimate) {
  table <- newdata %||% as.data.frame(x$data)
  rows <- if (is.null(newdata)) table else new_rows(newdata, x$model$groups)
  quantities <- row_quantities("survival", rows)
  if (!inherits(x, "life_fit")) {
    check_predictions(nrow(table))
    groups <- x$model$groups[quantities$index]
    quantities$names <- parameter_names(reliability_labels(rows$time), groups)
  }
  table$.fitted <- estimate(quantities)
  table
}

new_rows <- function(newdata, groups) {
  needed <- c("time", if (length(groups) > 1L) "group")
  if (!is.data.frame(newdata) || !all(needed %in% names(newdata))) {
    abort_input("`newdata` must be a data frame with ", backticked(needed), ".")
  }
  column <- function(name) new_column(newdata[[name]], name, attr(newdata, "row.names"))
  time <- check_numeric(newdata[["time"]], "time", empty = TRUE)
  refuse_rows(column("time"), !is.finite(time) | time < 0, "finite times of zero or more")
  group <- if (length(groups) > 1L) match(as.character(column_labels(column("group"))), groups)
  refuse_rows(column("group"), is.na(group), paste("the groups", quoted(groups)))
  list(time = time, group = group)
}
