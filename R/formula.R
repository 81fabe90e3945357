#' Samples from formulas
#'
#' [life_fit()], [life_bayes()], [life_ebayes()], [life_compare()] and [burr_mh()] take a formula
#' and a data frame in place of a sample, as in `life_fit(Surv(time, status) ~ group, data = df)`.
#' Their other arguments follow as usual, and they take those below by name too.
#'
#' The left side is any [survival::Surv()], or complete lifetimes. The survival package need not be
#' attached. The right side is one of
#'
#' * `1`;
#' * one factor, character or logical variable, which gives groups. Each has its own parameters,
#'   unless they are `shared`. Write `factor(x)` if numbers code the groups, and `interaction(a, b)`
#'   to cross two variables;
#' * anything else, or anything with `regression`, for a [regression][life_regression].
#'
#' `strata(g)` gives groups within a regression. `cluster(id)` marks units that are not independent,
#' and asks for a robust variance.
#'
#' A formula with no left side applies to a sample that has covariates, as from
#' [read_lifetest()]: `life_fit(~ arrhenius(celsius), sample)`. It takes `na.action` too. Without a
#' formula, the functions above still take `resolution` and `plan`.
#'
#' @section What a fit keeps:
#' A fit keeps the functions of your own that its formula calls, and the functions and values that
#' those use, as they were when it was made. So it predicts the same after they change, and after
#' [saveRDS()] in another session. Nothing else of your workspace is stored, and of a package's
#' functions only the names. What is not plain data, such as a pointer to compiled code, cannot be
#' kept, and a prediction that needs it is an error.
#'
#' @section Columns with a class:
#' * `integer64` columns, as from `data.table::fread()`, are read as numbers.
#' * Values that a `haven::labelled_spss()` column declares missing are missing.
#' * `difftime` and `units` columns are converted to one unit: within `Surv()` to that of its first
#'   time, and in `newdata` to that of the fit.
#' * Any other class is read by its own `as.double()` and `is.na()`.
#'
#' A warning from a term is passed on, with the class `burrlife_warning_term`. It is an error if the
#' term has also turned values into `NA`.
#'
#' @param x A formula.
#' @param data A data frame or list with the formula's variables, or `NULL` to find them where the
#'   formula was written.
#' @param weights Whole numbers are how many units each row stands for. Other numbers are case
#'   weights, which get a robust variance. Like `subset`, it is looked up in `data` first.
#' @param subset A logical or index vector: the rows to use.
#' @param na.action By default, rows with missing values are refused. [na.omit] drops them, and the
#'   sample then says how many. [na.exclude] does the same, and does not pad the residuals:
#'   [augment(fit, data = )][life_tidiers] sets them beside all the rows.
#' @param regression `"aft"` or `"ph"`, or `NULL` for groups or `"aft"` as above.
#' @param resolution The step to which failure times were rounded, as in [as_lifetest()].
#' @param plan One of the [plans], against which the data are checked. Simulations and calibrated
#'   intervals then repeat it. See [plan_levels()] and [plan_step_stress()] for accelerated tests.
#' @param ... Not used.
#' @return A sample, as from [as_lifetest()].
#' @examplesIf requireNamespace("survival", quietly = TRUE)
#' life_fit(Surv(time, status) ~ x, data = survival::aml, family = "weibull", shared = "shape")
#'
#' seals <- data.frame(hours = c(2, 3, 5, 8), broke = c(1, 1, 1, 0), n = c(1, 2, 1, 16))
#' as_lifetest(Surv(hours, broke) ~ 1, seals, weights = n)
#' @name life_formula
#' @export
as_lifetest.formula <- function(x, data = NULL, weights = NULL, ..., subset = NULL,
                                na.action = NULL, regression = NULL, resolution = NULL, # nolint
                                plan = NULL) {
  check_dots(...)
  formula_sample(x, data, list(
    weights = substitute(weights), subset = substitute(subset), na.action = na.action,
    regression = regression, resolution = resolution, plan = plan
  ))
}

# The arguments that go with a formula: those that are expressions in the data, and the others.
formula_expressions <- c("weights", "subset")
formula_settings <- c("na.action", "regression", "resolution", "plan")

formula_sample <- function(formula, data, options) {
  formula <- standard_formula(formula)
  if (inherits(data, "lifetest")) {
    return(apply_formula(check_format(data, "data"), formula, options))
  }
  if (length(formula) != 3L) {
    abort_input("The formula has no left side. Write it as Surv(time, status) ~ group.")
  }
  if (!is.null(data) && (!is.list(data) || (is.object(data) && !is.data.frame(data)))) {
    abort_input("With a formula, `data` must be a data frame, not ", describe(data), ".")
  }
  scope <- formula_scope(formula)
  refuse_unfitted(formula[[3L]], scope)
  side <- right_side(formula, data)
  plan <- if (!is.null(options$plan)) check_plan(options$plan)
  stresses <- level_variables(plan, data)
  expressions <- c(list(formula[[2L]]), side$variables, unname(stresses))
  frame <- formula_frame(expressions, data, scope, options)
  right <- read_right_side(side, frame, data, scope, options$regression)
  needs_rows <- !is.null(right[["x"]] %||% right$cluster %||% plan[["levels"]])
  columns <- list(
    time = frame_column(frame, formula[[2L]]), group = right$group,
    weights = frame_column(frame, options$weights), covariates = right$covariates,
    row = if (needs_rows) seq_along(frame$rows), notes = frame$notes
  )
  sample <- long_sample(unpack_surv(columns), resolution = options$resolution)
  variables <- lapply(stresses, function(name) frame_column(frame, name)$values[sample$row])
  with_plan(with_right_side(sample, right, sample$row), plan, variables)
}

# The variables that a plan's levels go by. The sample's own groups can stand for `group`.
level_variables <- function(plan, data) {
  names <- setdiff(names(plan[["levels"]]), if (!"group" %in% names(data)) "group")
  lapply(stats::setNames(nm = as.character(names)), as.name)
}

# `rows` has the position in `right` of each of the sample's rows.
with_right_side <- function(sample, right, rows) {
  sample$x <- if (!is.null(right[["x"]])) right[["x"]][rows, , drop = FALSE]
  sample$design <- right$design
  sample$cluster <- right$cluster[rows]
  sample
}

# A sample with the right side of a formula in place of its own groups and regression.
apply_formula <- function(sample, formula, options) {
  for (name in intersect(names(Filter(Negate(is.null), options)), formula_expressions)) {
    abort_input("`", name, "` goes with a data frame, not a sample. Leave it out.")
  }
  sample <- round_sample(with_plan(sample, options$plan), options$resolution)
  groups <- if (!is.null(sample$group)) list(group = sample$group)
  data <- list2DF(c(list(), sample$covariates, groups))
  formula <- standard_formula(formula[c(1L, length(formula))])
  scope <- formula_scope(formula)
  refuse_unfitted(formula[[2L]], scope)
  side <- right_side(formula, data)
  check_sample_variables(side$variables, data, scope, length(sample$time))
  expressions <- c(list(sample$time), side$variables)
  frame <- formula_frame(expressions, as.list(data), scope, options["na.action"])
  if (length(frame$kept) < frame$n) sample <- without_rows(sample, frame$kept, frame$notes)
  right <- read_right_side(side, frame, data, scope, options$regression)
  right$cluster <- right$cluster %||% sample$cluster
  group <- column_labels(right$group)
  if (!is.null(group)) group <- check_groups(group, length(frame$rows), NULL)
  if (!identical(group, sample$group)) {
    # Units that were withdrawn at random from all groups alike were so from any regrouping.
    sample["group"] <- list(group)
    if (!is.null(sample$plan) && is.null(sample$level)) sample$plan$n <- sample_sizes(sample)
  }
  sample$covariates <- right$covariates
  with_right_side(sample, right, seq_along(frame$kept))
}

# A sample holds only the columns that it was asked to, in order of time.
check_sample_variables <- function(variables, data, scope, n) {
  remedy <- function(names) {
    paste0(
      "To keep a column of the table, give read_lifetest() or as_lifetest() covariates = ",
      deparse1(c(setdiff(names(data), "group"), names)), "."
    )
  }
  for (variable in variables) {
    used <- free_names(variable)$values
    found <- lapply(stats::setNames(nm = setdiff(used, names(data))), get0, scope)
    # A function can stand beside a covariate, but not in its place.
    is_alone <- !any(used %in% names(data))
    absent <- names(Filter(function(x) is.null(x) || (is_alone && is.function(x)), found))
    if (length(absent) > 0L) {
      abort_input("The sample has no covariate ", backticked(absent), ". ", remedy(absent))
    }
    for (name in names(Filter(function(x) is_alone && n > 1L && NROW(x) == n, found))) {
      warn(
        "term", "`", name, "` is not in the sample, and its values were matched to the sample's ",
        "rows, which are in order of time. ", remedy(name)
      )
    }
  }
}

# What is left of a test is no run of its plan, though its steps of stress still apply.
without_rows <- function(sample, kept, note) {
  had_plan <- states_censoring(sample$plan)
  sample <- sample_rows(sample, kept)
  sample[c("plan", "trials", "case")] <- list(steps_alone(sample$plan), NULL, NULL)
  sample$level <- NULL
  if (!is.null(sample$plan)) sample$plan$n <- sample_sizes(sample)
  if (!is.null(sample$cluster)) sample$cluster <- match(sample$cluster, unique(sample$cluster))
  sample$notes <- c(sample$notes, note, if (had_plan) "The plan does not describe the rest.")
  sample
}

# Where the formula was written, with Surv() and arrhenius() in reach whatever is attached.
formula_scope <- function(formula) {
  with_formula_functions(new.env(parent = environment(formula) %||% globalenv()), list(formula))
}

with_formula_functions <- function(scope, code) {
  used <- all.names(as.expression(code))
  if ("Surv" %in% used && !exists("Surv", scope, mode = "function")) {
    check_installed("survival", "for Surv() in a formula")
    scope$Surv <- survival::Surv
  }
  if ("arrhenius" %in% used && !exists("arrhenius", scope, mode = "function")) {
    scope$arrhenius <- arrhenius
  }
  if ("offset" %in% used) scope$offset <- identity
  scope
}
