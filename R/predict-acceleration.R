#' Acceleration factors
#'
#' How many times longer units last in use than under test: the ratio of a quantile of life at `use`
#' to the same quantile at `test`. Under an accelerated failure time model with a constant shape,
#' every quantile gives the same ratio.
#'
#' @param fit A [regression][life_regression] or a model with groups, from [life_fit()] or
#'   [life_bayes()]. A posterior gives the median and a credible interval.
#' @param use A data frame with one row: the conditions of use, as `newdata` in
#'   [predict.life_fit()].
#' @param test A data frame of the conditions under test, or `NULL` for those of the sample.
#' @param at A number between 0 and 1: the share failed that the quantile is for.
#' @param method As in [predict.life_fit()] for a fit. For a posterior, `"equal"` (the default) or
#'   `"hpd"`.
#' @inheritParams predict.life_fit
#' @return A data frame with the conditions of `test`, and `estimate`, `lower` and `upper`.
#' @examplesIf requireNamespace("survival", quietly = TRUE)
#' fit <- life_fit(Surv(time, status) ~ arrhenius(temp), survival::imotor, "weibull")
#' acceleration_factor(fit, use = data.frame(temp = 130))
#' @export
acceleration_factor <- function(fit, use, test = NULL, at = 0.5, level = 0.95,
                                method = c("profile", "wald", "log", "calibrated", "none"), ...,
                                side = c("both", "lower", "upper")) {
  is_posterior <- !missing(fit) && inherits(fit, "life_bayes")
  if (is_posterior) check_posterior(fit, "fit") else check_fit(fit)
  if (is.null(fit$model$regression) && length(fit$model$groups) < 2L) {
    abort_input("`fit` has neither covariates nor groups. Fit a regression first.")
  }
  if (missing(use)) abort_missing("use")
  if (!is.data.frame(use) || nrow(use) != 1L) {
    abort_input("`use` must be a data frame with one row, not ", describe(use), ".")
  }
  at <- check_number(at, "at", above = 0, below = 1)
  tested <- asked_conditions(fit, test %||% tested_conditions(fit))
  used <- asked_conditions(fit, use)
  fit$model$conditions <- Map(c, used$model$conditions, tested$model$conditions)
  others <- seq_len(nrow(tested$table)) + 1
  rownames(tested$table) <- NULL
  quantities <- new_quantities("ratio", rep(1, length(others)), others, at)
  if (is_posterior) {
    if (missing(method)) method <- "equal"
    return(credible_table(fit, tested$table, quantities, level, method, ..., side = side))
  }
  bounded_table(fit, tested$table, quantities, level, method, ..., side = side)
}

# `rows` with the posterior median and bounds of each of `quantities`.
credible_table <- function(posterior, rows, quantities, level, method, ..., side = "both") {
  check_dots(...)
  posterior$model <- with_cells(posterior$model)
  found <- credible_intervals(posterior, quantities, level, method, check_side(side))
  cbind(rows, estimate = found$median, lower = found$lower, upper = found$upper)
}

# Those of a sample, with each step of a step-stress test held steady.
tested_conditions <- function(fit) {
  plan <- fit$data$plan
  table <- observed_conditions(fit$model, fit$data)$table
  if (is.null(plan[["change"]])) {
    return(table)
  }
  steps <- list(step = seq_len(length(plan$change) + 1L))
  if (!is.null(plan[["stress"]])) steps <- plan["stress"]
  if (ncol(table) == 0L) list2DF(steps) else merge(table, list2DF(steps))
}
