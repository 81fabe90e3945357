#' Record the outcome of a life test
#'
#' Joins observed failure times to the plan that produced them, and checks that it could have.
#'
#' @param time Positive numbers or a `difftime`: the observed failure times, ties allowed, in any
#'   order, and `group`, `cause` and `removed` stay with them; but times that are out of order are
#'   refused if that would leave it unclear which of the plan's `removals` belongs to which.
#' @param plan One of the [plans]. With `NULL` the sample is complete.
#' @param group,cause Labels (character, factor, whole-number or logical), one for each failure.
#'   A factor level of `cause` that never occurs is a cause with no failures, and a `cause` of
#'   `NA` is a failure whose cause is not known.
#' @param removed What the plan leaves to chance. For [plan_binomial()], the number withdrawn at
#'   each failure. With groups, a matrix or data frame of the numbers withdrawn from each: a row
#'   for each failure, and a column for each group, named `X` or `removed_X` for group X. Under
#'   [plan_progressive_type1()] and [plan_inspection()] it has a row for each of the plan's `times`.
#'   If the plan's `n` does not give the groups' sizes, add a last row for the units left at the
#'   end. Columns without names are taken in the order of the groups, unless those are coded 0 and
#'   1, which is ambiguous.
#' @param count Whole numbers: how many failures each of `time` stands for. Under
#'   [plan_inspection()], `time` is when they were found, and by default is the plan's `times`.
#' @return A sample, of class `lifetest`. See [as_lifetest()] for its form as a data frame.
#' @seealso [censor()] and [rlifetest()] to run a plan.
#' @examples
#' lifetest(wingo30$hours)
#' lifetest(c(0.19, 0.78, 0.96, 1.31, 2.78), plan_progressive(c(0, 0, 3, 0, 3)))
#' lifetest(
#'   time = c(0.3, 0.4, 0.7), plan_joint(c(1, 0, 2), n = c(A = 3, B = 3)),
#'   group = c("A", "B", "A"), removed = cbind(A = c(0, 0, 1), B = c(1, 0, 1))
#' )
#' @export
lifetest <- function(time, plan = NULL, group = NULL, cause = NULL, removed = NULL, count = NULL) {
  if (missing(time) && !is.null(count) && inherits(plan, "plan_inspection")) {
    time <- check_plan(plan)$times
  }
  if (!missing(time) && is.object(time) && has_unit(time)) {
    sample <- lifetest(as.double(time), plan, group, cause, removed, count)
    sample$notes <- unit_note(time)
    return(sample)
  }
  time <- check_failure_times(time, empty = !is.null(plan))
  if (!is.null(plan)) {
    check_plan(plan)
  } else if (!is.null(removed)) {
    abort_input("`removed` needs a `plan`, such as plan_progressive(), to say how units left.")
  }
  sizes <- unclass(plan)[["n"]]
  if (!is.null(group) || length(sizes) > 1L) {
    group <- check_groups(group, length(time), sizes, removed)
  }
  if (!is.null(cause)) {
    cause <- check_labels(plain_values(cause, "cause"), "cause", length(time), allow_missing = TRUE)
  }
  if (!is.null(removed)) removed <- check_removed(removed, group)
  if (!is.null(count)) {
    rows <- repeated_rows(count, length(time), empty = !is.null(plan))
    time <- time[rows]
    group <- group[rows]
    cause <- cause[rows]
  }
  if (is.unsorted(time)) {
    sorting <- order(time)
    removed <- sort_removed(removed, sorting, plan)
    time <- time[sorting]
    group <- group[sorting]
    cause <- cause[sorting]
  }
  if (is.null(plan)) {
    return(new_sample(time, rep(1, length(time)), numeric(length(time)), group, cause))
  }
  plan_sample(plan, time, group, cause, removed)
}

# Each of `n` positions, as often as `count` says.
repeated_rows <- function(count, n, empty) {
  count <- check_counts(count, "count", empty = TRUE)
  if (length(count) != n || (!empty && sum(count) == 0)) {
    abort_input(
      "`count` must give the failures at each of the ", counted(n, "time"), ", but it has ",
      counted(length(count), "value"), " and ", counted(sum(count), "failure"), "."
    )
  }
  check_limit(sum(count), limits$rows, "The number of failures")
  rep(seq_len(n), count)
}

check_failure_times <- function(time, empty) {
  time <- check_numeric(time, "time", empty)
  if (!rs_all_positive(time)) {
    remedy <- if (any(time == 0, na.rm = TRUE)) zero_failure_remedy
    abort_elements(time, !is.finite(time) | time <= 0, "time", "positive, finite times", remedy)
  }
  time
}

# A sample has rows in order of time, failures first among ties: at each, units of one group
# `failed` or were `withdrawn`. A `cause` of NA on a failure is unknown. These fields are absent
# where they do not apply:
#
# * `since`: the row's failures lie in (since, time]. NA for exact failures and for withdrawals.
# * `entry`: the age at which the row's units came under observation.
# * `weighted`: TRUE if `failed` and `withdrawn` are case weights that are not all whole.
# * `covariates`, `row`: a data frame, and the caller's own numbers for the rows.
# * `level`: which entry of the plan's `n` the row's units are from, if the plan tells them apart.
# * `resolution`: the step to which the failures were rounded; see round_sample().
# * `notes`: sentences for sample_notes().
# * `reading`: sentences on how a table was read; see table_sample().
#
# One with no plan in which every unit was seen to fail is complete, which is a plan too.
new_sample <- function(time, failed, withdrawn, group, cause, plan = NULL, trials = NULL,
                       since = NULL, entry = NULL, weighted = FALSE, covariates = NULL,
                       row = NULL, notes = NULL) {
  is_plain <- is.null(since) && is.null(entry) && is.null(covariates) && !weighted
  # Only a time limit gives a plan cases.
  case <- if (!is.null(unclass(plan)[["limit"]])) unname(plan_case(plan, time[failed > 0]))
  if (is.null(plan) && is_plain && sum(withdrawn) == 0) {
    n <- group_totals(failed, group)
    plan <- new_plan("type2", list(n = n, failures = sum(n)))
  }
  fields <- list(
    time = time, failed = failed, withdrawn = withdrawn, group = group, cause = cause,
    plan = plan, trials = trials, case = case
  )
  if (!is_plain || !is.null(row) || !is.null(notes)) {
    optional <- list(
      since = since, entry = entry, weighted = if (weighted) TRUE, covariates = covariates,
      row = row, notes = notes
    )
    fields <- c(fields, optional[lengths(optional) > 0L])
  }
  new_object(fields, "lifetest")
}

# Named by group, if there are two or more.
group_totals <- function(count, group) {
  if (nlevels(group) < 2L) sum(count) else vapply(split(count, group), sum, 0)
}

# Whether the times are in order matters only to a plan that lists removals failure by failure.
sort_removed <- function(removed, sorting, plan) {
  m <- length(sorting)
  if (NROW(removed) >= m && is.null(plan[["times"]])) {
    removed[seq_len(m), ] <- removed[sorting, ]
    return(removed)
  }
  listed <- if (is.null(plan[["times"]])) plan[["removals"]][seq_len(m)]
  if (!identical(listed[sorting], listed) || has_random_removals(plan)) {
    abort_input(
      "`time` is not in increasing order, so it is unclear which removal goes with which failure. ",
      "The removals are listed from the first failure to the last: pass sort(time) if so, or ",
      "sort the times and the removals together."
    )
  }
  removed
}

check_sample <- function(data, arg = "data") {
  if (missing(data)) abort_missing(arg)
  if (is.list(data) && inherits(data, "lifetest")) check_format(data, arg) else as_lifetest(data)
}
