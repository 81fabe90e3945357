#' Samples from formulas
#'
#' [life_fit()], [life_bayes()], [life_ebayes()], [life_compare()] and [burr_mh()] take a formula
#' and a data frame in place of a sample, as in `life_fit(Surv(time, status) ~ group, data = df)`.
#' Their other arguments follow as usual, and they take `weights` too.
#'
#' The left side is a right-censored or multi-state [survival::Surv()], or complete lifetimes.
#' The survival package need not be attached. The right side is `1`, or one factor, character or
#' logical variable that gives the groups. Each group has its own parameters, unless they are
#' `shared`. There is no regression, so a numeric covariate is refused: write `factor(x)` if it
#' codes groups, and `interaction(a, b)` to cross two variables. Rows with missing values are
#' refused, not dropped.
#'
#' @param x A formula.
#' @param data A data frame or list with the formula's variables, or `NULL` to find them where the
#'   formula was written.
#' @param weights Whole numbers: how many units each row stands for. Like the formula's variables,
#'   it is looked up in `data` first.
#' @param ... Not used.
#' @return A sample, as from [as_lifetest()].
#' @examplesIf requireNamespace("survival", quietly = TRUE)
#' life_fit(Surv(time, status) ~ x, data = survival::aml, family = "weibull", shared = "shape")
#'
#' seals <- data.frame(hours = c(2, 3, 5, 8), broke = c(1, 1, 1, 0), n = c(1, 2, 1, 16))
#' as_lifetest(Surv(hours, broke) ~ 1, seals, weights = n)
#' @name life_formula
#' @export
as_lifetest.formula <- function(x, data = NULL, weights = NULL, ...) {
  check_dots(...)
  formula_sample(x, data, substitute(weights))
}

# `weights` is an expression.
formula_sample <- function(formula, data, weights) {
  if (length(formula) != 3L) {
    abort_input("The formula has no left side. Write it as Surv(time, status) ~ group.")
  }
  if (!is.null(data) && (!is.list(data) || (is.object(data) && !is.data.frame(data)))) {
    abort_input("With a formula, `data` must be a data frame, not ", describe(data), ".")
  }
  scope <- formula_scope(formula)
  rows <- if (is.data.frame(data)) attr(data, "row.names")
  column <- function(expression) {
    if (!is.null(expression)) {
      new_column(evaluate_term(expression, data, scope), deparse1(expression), rows)
    }
  }
  response <- column(formula[[2L]])
  group <- column(group_term(formula, data))
  if (is.numeric(group$values)) {
    abort_input(
      "`", group$name, "` is a numeric covariate, and burrlife fits groups, not regressions. ",
      "If it codes groups, write factor(", group$name, ")."
    )
  }
  columns <- list(time = response, group = group, count = column(weights))
  long_sample(unpack_surv(columns))
}

# Where the formula was written, with Surv() in reach even if survival is not attached.
formula_scope <- function(formula) {
  scope <- new.env(parent = environment(formula) %||% globalenv())
  if ("Surv" %in% all.names(formula) && !exists("Surv", scope, mode = "function")) {
    check_installed("survival", "for Surv() in a formula")
    scope$Surv <- survival::Surv
  }
  scope
}

# A warning, such as that of Surv() on a status of 0, 1 and 2, means that values have been lost.
evaluate_term <- function(expression, data, scope) {
  value <- tryCatch(eval(expression, data, scope), error = identity, warning = identity)
  if (is.null(value) || inherits(value, "condition")) {
    abort_input(
      "`", deparse1(expression), "` cannot be evaluated: ",
      if (is.null(value)) "it is NULL" else conditionMessage(value), ". Check it against `data`.",
      if ("Surv" %in% all.names(expression)) {
        " A status must be 1/0, TRUE/FALSE, or a factor of causes whose first level is censoring."
      }
    )
  }
  value
}

# The one variable on the right side, or NULL for `~ 1`.
group_term <- function(formula, data) {
  terms <- tryCatch(stats::terms(formula, data = data), error = function(e) {
    abort_input("The formula cannot be read: ", conditionMessage(e), ". Write 1 or a group.")
  })
  labels <- attr(terms, "term.labels")
  if (length(labels) > 1L || any(attr(terms, "order") > 1L) || !is.null(attr(terms, "offset"))) {
    abort_input(
      "The right side of the formula must be 1 or one variable of groups, not `",
      deparse1(formula[[3L]]), "`. There is no regression; interaction(a, b) gives a group for ",
      "each combination."
    )
  }
  if (length(labels) == 1L) str2lang(labels)
}
