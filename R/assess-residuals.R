#' Residuals and fitted values
#'
#' A Cox-Snell residual is the fitted cumulative hazard that a unit ran up while it was observed,
#' from all causes together. If the model is right they are a censored sample from the exponential
#' distribution with rate 1. The residual of a withdrawn unit is censored as its lifetime is, and
#' that of a failure within an interval is its mean over the interval.
#'
#' A martingale residual is the status less that, and a deviance residual is its signed root
#' deviance, which is more nearly symmetric. Plot either against a covariate to see whether its form
#' is right. `fitted()` gives the probability of surviving to each row's time.
#'
#' @param object A fit from [life_fit()].
#' @param type `"coxsnell"`, `"martingale"` or `"deviance"`.
#' @param ... Not used.
#' @return A numeric vector with a value for each row of `as.data.frame(as_lifetest(object))`, which
#'   stands for `count` units. Those rows are in order of time, except that for a regression they
#'   are in the order of the data given. [augment()][life_tidiers] sets the values beside them.
#' @examples
#' residual <- sort(residuals(life_fit(wingo30)))
#' plot(qexp(ppoints(residual)), residual, xlab = "Exponential quantile")
#' abline(0, 1)
#' @importFrom stats residuals
#' @export
residuals.life_fit <- function(object, type = c("coxsnell", "martingale", "deviance"), ...) {
  check_dots(...)
  type <- check_choice(type, c("coxsnell", "martingale", "deviance"), "type")
  observed <- observed_rows(check_fit(object, "object"))
  residual <- cox_snell_residuals(observed, object$link)
  status <- observed$table$status
  martingale <- status - residual
  deviance <- -2 * (martingale + ifelse(status == 1, log(residual), 0))
  switch(type,
    coxsnell = residual,
    martingale = martingale,
    deviance = sign(martingale) * sqrt(pmax(deviance, 0))
  )
}

# `observed` is as observed_rows() gives it.
row_values <- function(observed, link, kind, time) {
  quantities <- new_quantities(kind, observed$index, 0, time)
  rust(rs_evaluate(observed$model, link, quantities), observed$model)
}

cox_snell_residuals <- function(observed, link) {
  rows <- observed$table
  cumhaz <- function(time) row_values(observed, link, "cumhaz", time)
  residual <- cumhaz(rows$time)
  if (!is.null(rows$since)) {
    start <- cumhaz(ifelse(is.na(rows$since), rows$time, rows$since))
    residual <- start + truncated_exponential_mean(residual - start)
  }
  if (is.null(rows$entry)) residual else residual - cumhaz(rows$entry)
}

# The mean of a standard exponential variable, given that it is below `end`.
truncated_exponential_mean <- function(end) {
  ifelse(end < 1e-4, end / 2 - end^2 / 12, ifelse(end > 700, 1, 1 - end / expm1(end)))
}

#' @rdname residuals.life_fit
#' @importFrom stats fitted
#' @export
fitted.life_fit <- function(object, ...) {
  check_dots(...)
  observed <- observed_rows(check_fit(object, "object"))
  row_values(observed, object$link, "survival", observed$table$time)
}

# The sample's long form as `table`, the `model` to ask about its rows, and each one's `index`.
observed_rows <- function(object) {
  sample <- object$data
  model <- object$model
  if (is.null(sample[["x"]])) {
    table <- as.data.frame(sample)
    index <- as.integer(table$group %||% rep(1L, nrow(table)))
    return(list(table = table, model = model, index = index))
  }
  sample$covariates$.position <- seq_along(sample$time)
  table <- as.data.frame(sample)
  if (!is.null(sample$row)) table <- table[order(sample$row[table$.position]), , drop = FALSE]
  model$conditions <- row_conditions(model, sample, table$.position)
  table$.position <- NULL
  rownames(table) <- NULL
  list(table = table, model = model, index = seq_len(nrow(table)))
}
