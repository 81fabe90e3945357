# Checks a whole sample against a plan, and records the plan with it.

# `variables` has, for each row of the sample, the values that the plan's levels go by.
with_plan <- function(sample, plan, variables = sample$covariates) {
  if (is.null(plan)) {
    return(sample)
  }
  check_plan(plan)
  if (!states_censoring(plan)) {
    plan$n <- sample_sizes(sample)
    sample[c("plan", "trials", "case")] <- list(plan, NULL, NULL)
    sample$level <- NULL
    return(sample)
  }
  check_plannable(sample, plan)
  if (is_failure_list(sample, plan)) {
    return(complete_failure_list(sample, plan))
  }
  if (is.null(plan[["levels"]]) && length(plan$n) > 1L) sample <- with_plan_groups(sample, plan)
  sample$level <- if (tells_groups_apart(plan)) find_levels(sample, plan, variables)
  runs <- replay_parts(sample, plan)
  if (!tells_groups_apart(plan)) plan$n <- sample_sizes(sample)
  trials <- Reduce(`+`, Filter(length, lapply(runs, `[[`, "trials")))
  case <- if (is.null(plan[["plans"]])) runs[[1L]]$case
  sample[c("plan", "trials", "case")] <- list(plan, trials, case)
  if (leaves_intervals(plan)) {
    sample$since <- unsplit(lapply(runs, `[[`, "since"), part_of_rows(sample, plan))
  }
  sample
}

sample_sizes <- function(sample) group_totals(sample$failed + sample$withdrawn, sample$group)

# Times that differ only by their arithmetic are equal after this.
same_time <- function(time) signif(time, 12L)

check_plannable <- function(sample, plan) {
  obstacles <- c(
    "case weights that are not whole" = isTRUE(sample$weighted),
    "late entry" = !is.null(sample$entry),
    "a `resolution`" = !is.null(sample$resolution) && leaves_intervals(plan)
  )
  if (any(obstacles)) {
    abort_input(
      "This `plan` cannot go with ", enumerate(names(which(obstacles))), ". Leave one of them out."
    )
  }
}

# Whether the sample lists only the failures, and leaves the withdrawals to the plan.
is_failure_list <- function(sample, plan) {
  sum(sample$withdrawn) == 0 && sum(sample$failed) < sum(plan$n) && is.null(plan[["levels"]]) &&
    is.null(sample$covariates) && is.null(sample$cluster)
}

complete_failure_list <- function(sample, plan) {
  time <- pmax(recorded_failures(sample), .Machine$double.xmin)
  full <- lifetest(time, plan, sample$group, sample$cause, count = sample$failed)
  if (is.null(sample$resolution)) check_intervals(sample, full)
  full$notes <- sample$notes
  full$design <- sample$design
  round_sample(full, sample$resolution)
}

# Groups are put in the plan's order. A sample with none has only its total checked.
with_plan_groups <- function(sample, plan) {
  if (is.null(sample$group)) {
    return(sample)
  }
  sample$group <- check_groups(sample$group, length(sample$time), plan$n)
  require_sizes(sample_sizes(sample), plan$n)
  sample
}

require_sizes <- function(sizes, planned) {
  if (any(sizes != planned)) {
    abort_unplanned("it has ", format_sizes(sizes), ", but the plan is for ", format_sizes(planned))
  }
}

# For each row, which of the plan's groups its units are from.
find_levels <- function(sample, plan, variables) {
  wanted <- plan[["levels"]] %||% list(group = names(plan$n))
  # The sample's groups stand for a column called `group`, or for a lone column of labels.
  variable <- if (length(wanted) == 1L && is_categorical(wanted[[1L]])) names(wanted) else "group"
  if (is.null(plan[["levels"]]) || is.null(variables[[variable]])) {
    variables <- replace(as.list(variables), variable, list(sample$group))
  }
  absent <- names(wanted)[lengths(variables[names(wanted)]) == 0L]
  if (length(absent) > 0L && !is.null(sample$level) && identical(sample$plan$n, plan$n)) {
    return(sample$level)
  }
  if (length(absent) > 0L) {
    abort_input(
      "The plan tells its units apart by ", backticked(absent), ", which the sample lacks. Name ",
      if (identical(absent, "group")) "the `group`." else "each among the `covariates`."
    )
  }
  key <- function(table) {
    text <- function(x) if (is.numeric(x)) same_time(as.double(x)) else as_utf8(x)
    do.call(paste, c(unname(lapply(table[names(wanted)], text)), sep = ", "))
  }
  if (anyDuplicated(key(wanted))) {
    abort_input(
      "Two of the plan's `levels` are the same, so their units cannot be told apart. Add a column ",
      "that does so, to them and to the data."
    )
  }
  level <- match(key(variables), key(wanted))
  if (anyNA(level)) {
    abort_unplanned(
      "some units have ", backticked(names(wanted)), " of ", key(variables)[is.na(level)][1L],
      ", which is none of the plan's levels"
    )
  }
  level
}

part_of_rows <- function(sample, plan) {
  if (is.null(plan[["plans"]])) rep(1L, length(sample$time)) else part_of_level(plan)[sample$level]
}

# What replay_plan() finds for each separate test.
replay_parts <- function(sample, plan) {
  if (is.null(plan[["plans"]])) {
    return(list(replay_plan(sample, plan)))
  }
  part <- part_of_rows(sample, plan)
  lapply(seq_along(plan$plans), function(i) {
    levels <- which(part_of_level(plan) == i)
    level_sample <- sample_rows(sample, which(part == i))
    level_sample$level <- match(level_sample$level, levels)
    at_level(plan, levels, replay_plan(level_sample, plan$plans[[i]]))
  })
}

# Runs one plan on the sample's failures, and compares the rest. Returns the `trials`, the `case`
# and the `since` of each row.
replay_plan <- function(sample, plan) {
  units <- sample$failed + sample$withdrawn
  level <- if (!is.null(sample$level)) coded_labels(sample$level, names(plan$n))
  require_sizes(group_totals(units, level), if (is.null(level)) sum(plan$n) else plan$n)
  if (!tells_groups_apart(plan)) {
    plan$n <- sum(plan$n)
    level <- NULL
  }
  check_limit(sum(sample$failed), limits$rows, "The number of failures")
  time <- rep(recorded_failures(sample), sample$failed[sample$failed > 0])
  removed <- if (has_random_removals(plan)) {
    at <- factor(match(same_time(sample$time), same_time(time)), seq_along(time))
    cbind(vapply(split(sample$withdrawn, at), sum, 0, USE.NAMES = FALSE))
  }
  due <- plan_sample(plan, time, rep(level, sample$failed), NULL, removed)
  check_withdrawals(sample, level, due)
  # An inspection fills in any interval that is not stated.
  if (is.null(sample$resolution)) check_intervals(sample, due, !inherits(plan, "plan_inspection"))
  list(trials = due$trials, case = due$case, since = planned_since(sample, due))
}

check_withdrawals <- function(sample, level, due) {
  time <- c(sample$time, due$time)
  group <- if (!is.null(level)) c(as.character(level), as.character(due$group))
  key <- paste(same_time(time), group)
  counts <- rowsum(
    cbind(c(sample$withdrawn, 0 * due$time), c(0 * sample$time, due$withdrawn)), match(key, key)
  )
  wrong <- which(counts[, 1L] != counts[, 2L])
  if (length(wrong) > 0L) {
    row <- as.integer(rownames(counts))
    first <- wrong[which.min(time[row[wrong]])]
    abort_unplanned(
      "at time ", describe(time[row[first]]), " it has ", whole(counts[first, 1L]), " withdrawn",
      if (!is.null(group)) paste(" from group", quoted(group[row[first]])),
      ", where the plan withdraws ", whole(counts[first, 2L])
    )
  }
}

# The intervals that a sample states must be among those that the plan leaves, or `exactly` those.
check_intervals <- function(sample, due, exactly = FALSE) {
  tally <- function(x) {
    since <- x$since %||% rep(NA, length(x$time))
    rows <- which(x$failed > 0 & !is.na(since))
    between <- paste(same_time(since[rows]), "and", same_time(x$time[rows]), recycle0 = TRUE)
    vapply(split(x$failed[rows], between), sum, 0)
  }
  stated <- tally(sample)
  planned <- tally(due)
  for (between in union(names(stated), if (exactly) names(planned))) {
    counts <- c(sum(stated[between], na.rm = TRUE), sum(planned[between], na.rm = TRUE))
    if (counts[1L] > counts[2L] || (exactly && counts[1L] < counts[2L])) {
      abort_unplanned(
        "it has ", counted(counts[1L], "failure"), " known only to lie between ", between,
        ", where the plan leaves ", whole(counts[2L])
      )
    }
  }
}

planned_since <- function(sample, due) {
  if (!inherits(due$plan, "plan_inspection")) {
    return(sample$since %||% rep(NA_real_, length(sample$time)))
  }
  times <- due$plan$times
  replace(c(0, times)[match(same_time(sample$time), same_time(times))], sample$failed == 0, NA)
}

# A sample takes the formula of its plan's levels, unless it has a formula or groups of its own.
with_plan_terms <- function(sample, plan) {
  has_own_groups <- !is.null(sample$group) && is.null(plan[["terms"]][["group"]])
  if (is.null(plan[["terms"]]) || !is.null(sample$design) || has_own_groups) {
    return(sample)
  }
  covariates <- sample$covariates
  sample <- with_cohorts(sample, plan_cohorts(plan), sample$level)
  if (!is.null(sample[["x"]])) sample$covariates <- covariates %||% sample$covariates
  sample
}
