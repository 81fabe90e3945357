#' A plan for each stress level
#'
#' An accelerated test is several tests side by side, one at each level of stress. With their plans
#' stated, simulations and calibrated intervals repeat the real test, and [rlifetest()] and
#' [life_study()] can simulate a [regression][life_regression].
#'
#' To attach it to data, give it as `plan` to [as_lifetest()], or beside a [formula][life_formula].
#' The data must have the variables of `levels`, and a row or count for every unit. In [censor()]
#' and [lifetest()], `group` has each unit's row of `levels`.
#'
#' A plan with several named sizes, such as [plan_joint()], takes as many rows of `levels`, in the
#' order of its sizes, and tests them jointly.
#'
#' @param plans A list of [plans], in the order of `levels`, or one plan to be run at each.
#' @param levels A data frame with a row for each level, and a column for each stress.
#' @param formula A formula with no left side: how the stresses act when the plan is simulated or
#'   its sample is fitted with no other formula. With `NULL`, simulations take each column as it
#'   stands. `par` has a value for each coefficient, named as [coef()] names it.
#' @param regression `"aft"` or `"ph"`, as in [life_formula].
#' @inherit plan_type1 return
#' @family plans
#' @examplesIf requireNamespace("survival", quietly = TRUE)
#' # Eight cells of eight capacitors, each stopped at its fourth failure.
#' cells <- expand.grid(voltage = c(200, 250, 300, 350), temperature = c(170, 180))
#' plan <- plan_levels(plan_type2(8, failures = 4), cells)
#' life_fit(
#'   Surv(time, status) ~ arrhenius(temperature) + log(voltage), survival::capacitor, "weibull",
#'   plan = plan
#' )
#'
#' ovens <- plan_levels(
#'   list(plan_type1(20, limit = 5000), plan_type1(10, limit = 1000)),
#'   data.frame(celsius = c(170, 220)), ~ arrhenius(celsius)
#' )
#' par <- c(meanlog = -14, sdlog = 0.6, "arrhenius(celsius)" = 0.86)
#' rlifetest(ovens, "lognormal", par, seed = 1)
#' @export
plan_levels <- function(plans, levels, formula = NULL, regression = NULL) {
  if (missing(plans)) abort_missing("plans")
  levels <- check_levels(levels)
  if (inherits(plans, "life_plan")) {
    plans <- rep(list(check_part(plans)), max(nrow(levels) %/% length(plans[["n"]]), 1L))
  }
  plan <- new_separate("levels", plans, as.character(seq_len(nrow(levels))))
  plan$levels <- levels
  if (!is.null(formula) || !is.null(regression)) {
    plan$terms <- level_terms(levels, formula %||% ~., regression)
  }
  plan
}

# A plan made of others, whose groups in order have the `labels`.
new_separate <- function(kind, plans, labels) {
  if (!is.list(plans) || is.object(plans)) {
    abort_input("`plans` must be a list of plans, not ", describe(plans), ".")
  }
  plans <- lapply(unname(plans), check_part)
  n <- unlist(lapply(plans, `[[`, "n"))
  if (length(n) != length(labels)) {
    abort_input(
      "`plans` has ", counted(length(n), "set"), " of units, but there are ", length(labels), " ",
      sub("s?$", "s", kind), ". Give one for each."
    )
  }
  common <- function(name, default = NULL) {
    values <- unique(unlist(lapply(plans, function(plan) plan[[name]] %||% default)))
    if (length(values) > 1L) abort_input("The `plans` differ in `", name, "`. Give them the same.")
    values
  }
  new_plan(kind, list(
    n = check_sizes(stats::setNames(n, labels)), plans = plans, p = common("p"),
    set_size = common("set_size", 1), intervals = common("intervals")
  ))
}

check_part <- function(plan) {
  check_plan(plan, "plans")
  if (!is.null(plan[["plans"]]) || !is.null(plan[["change"]])) {
    abort_input(
      "Each of `plans` must be a single test at a steady stress. List them all in one call, and ",
      "put plan_step_stress() around the whole."
    )
  }
  plan
}

check_levels <- function(levels) {
  if (missing(levels)) abort_missing("levels")
  is_plain <- function(x) (is.numeric(x) || is_categorical(x)) && is.null(dim(x))
  if (!is.data.frame(levels) || nrow(levels) < 2L || ncol(levels) == 0L ||
        !all(vapply(levels, is_plain, NA))) {
    abort_input(
      "`levels` must be a data frame of numbers or labels, with a row for each of two or more ",
      "levels, not ", describe(levels), "."
    )
  }
  check_limit(nrow(levels), limits$labels, "The number of levels")
  for (name in check_names(levels, "levels", "data.frame(celsius = c(150, 200))")) {
    column <- new_column(levels[[name]], name)
    refuse_rows(column, is.na(column$values) | column$values %in% c(-Inf, Inf), "finite values")
  }
  list2DF(as.list(levels))
}

# What a formula makes of the levels: the `group`, `x` and `covariates` of each, and the `design`.
level_terms <- function(levels, formula, regression = NULL) {
  if (!inherits(formula, "formula") || length(formula) != 2L) {
    abort_input(
      "`formula` must be a formula with no left side, such as ~ arrhenius(celsius), not ",
      describe(formula), "."
    )
  }
  blank <- list(time = rep(1, nrow(levels)), covariates = levels)
  apply_formula(blank, formula, list(regression = regression))[-1L]
}

# The fields of a sample that tell a plan's groups apart, with a value for each. NULL if they are
# just groups.
plan_cohorts <- function(plan) {
  level <- list(level = seq_along(plan[["n"]]))
  if (!is.null(plan[["levels"]])) {
    c(level, plan[["terms"]] %||% level_terms(plan$levels, ~.))
  } else if (tells_groups_apart(plan)) {
    c(level, list(group = coded_labels(level$level, names(plan$n))))
  }
}

# Whether the plan treats each of its groups differently. Its samples then have a `level`.
tells_groups_apart <- function(plan) {
  !is.null(plan[["plans"]]) || inherits(plan, "plan_balanced_joint")
}

# For each of a plan's groups, which of its `plans` runs it.
part_of_level <- function(plan) rep(seq_along(plan$plans), lengths(lapply(plan$plans, `[[`, "n")))

level_names <- function(plan) {
  if (is.null(plan[["levels"]])) {
    return(paste0("block \"", names(plan$n), "\""))
  }
  condition_names(plan$levels)
}

# Such as "volts = 200, celsius = 170", for each row.
condition_names <- function(table) {
  do.call(paste, c(unname(Map(paste, names(table), "=", table)), sep = ", "))
}

# Evaluates `code`, and names the level in any complaint about the input.
at_level <- function(plan, levels, code) {
  tryCatch(code, burrlife_error_input = function(e) {
    abort_input("For ", enumerate(level_names(plan)[levels]), ": ", conditionMessage(e))
  })
}

plan_sample.plan_levels <- function(plan, time, group, cause, removed) {
  if (!is.null(removed) || length(plan$plans) < length(plan$n) || has_random_removals(plan)) {
    abort_input(
      "The failures alone cannot describe this test. Give as_lifetest() the `plan` and a table ",
      "that has the withdrawn units too."
    )
  }
  parts <- lapply(seq_along(plan$plans), function(i) {
    rows <- which(as.integer(group) == i)
    at_level(plan, i, plan_sample(plan$plans[[i]], time[rows], NULL, cause[rows], NULL))
  })
  column <- function(name) {
    unlist(lapply(parts, function(part) part[[name]] %||% rep(NA_real_, length(part$time))))
  }
  sample <- new_sample(
    column("time"), column("failed"), column("withdrawn"), NULL,
    if (!is.null(cause)) column("cause"), plan, since = if (leaves_intervals(plan)) column("since")
  )
  level <- rep(seq_along(parts), lengths(lapply(parts, `[[`, "time")))
  sample <- with_cohorts(sample, observed_cohorts(plan), level)
  sample_rows(sample, order(sample$time, sample$failed == 0))
}

# As plan_cohorts(), but real units follow no formula that nobody gave.
observed_cohorts <- function(plan) {
  if (is.null(plan[["levels"]]) || !is.null(plan[["terms"]])) {
    return(plan_cohorts(plan))
  }
  list(level = seq_along(plan$n), covariates = plan$levels)
}

plan_text.plan_levels <- function(plan) {
  texts <- vapply(plan$plans, format, "")
  places <- vapply(split(level_names(plan), part_of_level(plan)), paste, "", collapse = " with ")
  if (length(texts) > 1L && all(texts == texts[1L])) {
    places <- if (is.null(plan[["levels"]])) {
      paste("each of the blocks", quoted(names(plan$n)))
    } else {
      paste("each of", length(texts), "settings of", backticked(names(plan$levels)))
    }
    texts <- texts[1L]
  }
  c(
    if (is.null(plan[["levels"]])) "Block test" else "Multi-level test",
    paste0("For ", places, ": ", texts, collapse = " ")
  )
}
