#' Convert to and from a sample
#'
#' `as_lifetest()` makes a sample from complete lifetimes, a data frame, a [survival::Surv()] object
#' of any type, or a [formula][life_formula]. Every function with a `data` argument calls it.
#'
#' @section Forms of table:
#' The **long form** is what `as.data.frame()` gives. Only `time` is required. The sample's plan
#' is not known, unless it is complete or `plan` states it.
#'
#' * `time`: when the units left the test, as numbers, a `difftime` or another
#'   [class of numbers][life_formula];
#' * `status` (or `event`, or `failed`): whether they failed or were withdrawn;
#' * `count`: how many they were;
#' * `group` and `cause`: labels. A failure with no cause is one whose cause is unknown, and
#'   whatever stands as the cause of a withdrawal is ignored;
#' * `since`: when a failed unit was last seen working, so that it failed between `since` and
#'   `time`. It is 0 for a left-censored unit, and missing for a failure that was seen;
#' * `entry`: the age at which the units came under observation (left truncation).
#'
#' A unit withdrawn at time 0 or as it entered adds nothing, and is left out with a note.
#'
#' The **papers' form** has a row for each failure, with its `time` and the number `removed` then.
#' The **joint form** adds `group`, and has a column such as `removed_X` for each group X. Both may
#' have a `cause`. They are taken as progressive Type-II tests, unless `plan` says otherwise.
#'
#' [read_lifetest()] shows the other layouts, all of which a data frame may have too.
#'
#' @section Columns:
#' A column gets its role from the call, or else from its header: `Hours`, `Time (h)` and
#' `Cycles to failure` are times, `Qty` and `Number in State` are counts, and `Failure Mode` is a
#' cause. With no such time, a single column that has no other role is taken for it, with a warning
#' if its header suggests something else, as `Sample` or `date` does. Serial numbers never are.
#'
#' Every other column is accounted for, and printing the sample shows how.
#'
#' * One that looks like part of the test, such as remarks that say "run-out", is refused until it
#'   is given a role or listed in `ignore`.
#' * Serial numbers, notes and text that never changes are left out.
#' * Any other is refused too, unless the call names `time`. Then it is left out, with a warning if
#'   it could hold counts, bounds or a status. Groups and causes then come only from columns that
#'   are named, or headed `group` and `cause`.
#'
#' @section Status:
#' A status is read only when its meaning is established.
#'
#' * **By its values**, in any letter case: F against S, C or P, and words such as failed, broken or
#'   dead against censored, suspended, passed, running or run-out. "Left censored" is understood.
#' * **By its header**, for 1/0, TRUE/FALSE, yes/no, or an x against an empty cell. Under `status`,
#'   `event` or `Failed` a yes is a failure. Under `Runout`, `Suspended` or `Not failed` it is a
#'   survivor. A header may also spell it out, as in `Censor (1 = suspended)`.
#' * **By you**, with `failed` or `withdrawn`. An empty cell is the code `""`.
#'
#' Otherwise the error shows both readings with their counts. That is so for 1/2, and for 1/0 under
#' `Censor`, which JMP and Minitab use opposite ways round. If you name a column of 1/0 whose header
#' says nothing, 1 is taken for a failure, with a warning.
#'
#' For a status of 0, 1, 2 that also gives the cause, write `failed = 1:2, cause = "status"`. With
#' no status, a cause of "none" or "suspended" is a survivor, and one that is empty, 0, S or C is
#' asked about.
#'
#' @param x A numeric vector of complete lifetimes, a data frame, a `Surv` object, a sample or a
#'   fit.
#' @param time,status,count,group,cause Strings: the columns that have these roles, if they go by
#'   other names. For a `Surv` object, `group` and `count` are vectors with a value for each time.
#' @param removed A string: the column of removals. For the joint form, a character vector of
#'   columns named by group, such as `c(X = "s", Y = "t")`.
#' @param failed,withdrawn Vectors: the values of the status that mean each. One is enough if the
#'   status has two values.
#' @param ignore A character vector of columns to leave out.
#' @param plan One of the [plans], against which the data are checked. They may list every unit, or
#'   only the failures, as for [lifetest()].
#' @param since,entry Strings: the columns of the times at which failed units were last seen
#'   working, and at which units came under observation.
#' @param weights Case weights, which need not be whole: the name of a column or, for a `Surv`
#'   object, a vector.
#' @param covariates A character vector of columns to keep with the sample.
#' @param resolution A positive number: the step to which the times were rounded. A failure at `t`
#'   then lies between `t - resolution / 2` and `t + resolution / 2`. Withdrawals and any plan stay
#'   as they are.
#' @param failures,survivors Strings: columns of the numbers that failed and were withdrawn at each
#'   `time` or, if there is no such column, of their times.
#' @param start,end Strings: the columns of the dates in service and of failure. The times are then
#'   in days.
#' @param until The date on which observation ended, as a `Date` or a string, or the name of a
#'   column of such dates. Units with no `end` are withdrawn then.
#' @param date_order `"dmy"`, `"mdy"` or `"ymd"`, for dates such as 01/02/2024 that could be read in
#'   more than one way.
#' @param dec `"."` or `","`: the decimal mark of numbers that are written as text.
#' @param row.names,optional Not used.
#' @param ... Not used.
#' @return `as_lifetest()` gives a `lifetest`. `as.data.frame()` gives the long form in order of
#'   time, with a `status` of 1 for failed and 0 for withdrawn.
#' @seealso [read_lifetest()] for files.
#' @examples
#' sample <- as_lifetest(data.frame(time = c(2, 3, 5), status = c(1, 1, 0), count = c(1, 2, 7)))
#' sample
#' as.data.frame(sample)
#'
#' as_lifetest(data.frame(time = c(0.19, 0.78, 0.96), removed = c(0, 3, 2)))
#' as_lifetest(hoel_mice, time = "days", group = "environment")
#' as_lifetest(data.frame(hours = c(20, 35, 50), state = c(2, 2, 1)), status = "state", failed = 2)
#'
#' # Inspections, and times rounded to whole hours
#' as_lifetest(data.frame(since = c(0, 50, NA), time = c(50, 100, 100), status = c(1, 1, 0)))
#' as.data.frame(as_lifetest(c(0, 3, 3, 8), resolution = 1))
#' @export
as_lifetest <- function(x, ...) {
  if (missing(x)) abort_missing("x")
  UseMethod("as_lifetest")
}

#' @rdname as_lifetest
#' @export
as_lifetest.default <- function(x, ..., resolution = NULL, plan = NULL) {
  check_dots(...)
  if (!is.numeric(plain_times(x)) || length(dim(x)) > 1L) {
    abort_input(
      "The data must be a sample from lifetest(), a numeric vector of times, a data frame, a Surv ",
      "object or a formula, not ", describe(x), ".",
      if (is_string(x)) " For a file, call read_lifetest()."
    )
  }
  round_sample(lifetest(lift_zeros(plain_values(x, "x"), resolution), plan), resolution)
}

#' @export
as_lifetest.lifetest <- function(x, ..., resolution = NULL, plan = NULL) {
  check_dots(...)
  sample <- check_class(x, "lifetest", "x", "lifetest()")
  round_sample(with_plan_terms(with_plan(sample, plan), plan), resolution)
}

#' @export
as_lifetest.life_fit <- function(x, ...) as_lifetest(check_fit(x, "x")$data, ...)

#' @rdname as_lifetest
#' @export
as_lifetest.data.frame <- function(x, time = NULL, status = NULL, count = NULL, group = NULL,
                                   cause = NULL, removed = NULL, failed = NULL, withdrawn = NULL,
                                   ignore = NULL, plan = NULL, since = NULL, entry = NULL,
                                   weights = NULL, covariates = NULL, resolution = NULL,
                                   failures = NULL, survivors = NULL, start = NULL, end = NULL,
                                   until = NULL, date_order = NULL, dec = NULL, ...) {
  check_dots(...)
  if (inherits(plan, "plan_levels") && is.null(covariates)) {
    covariates <- intersect(setdiff(names(check_plan(plan)$levels), "group"), names(x))
    if (length(covariates) == 0L) covariates <- NULL
  }
  columns <- list(
    time = time, status = status, count = count, group = group, cause = cause, removed = removed,
    since = since, entry = entry, weights = weights, covariates = covariates, failures = failures,
    survivors = survivors, start = start, end = end
  )
  request <- table_request(columns, failed, withdrawn, ignore, plan, resolution, until, date_order)
  table_sample(stored_columns(x), request, list(dec = check_dec(dec), is_file = FALSE))
}

#' @rdname as_lifetest
#' @export
as.data.frame.lifetest <- function(x, row.names = NULL, optional = FALSE, ...) { # nolint
  check_format(x, "x")
  row <- c(which(x$failed > 0), which(x$withdrawn > 0))
  status <- rep(c(1L, 0L), c(sum(x$failed > 0), sum(x$withdrawn > 0)))
  table <- data.frame(
    time = x$time[row], status = status,
    count = ifelse(status == 1L, x$failed[row], x$withdrawn[row]) + 0
  )
  table$group <- x$group[row]
  table$cause <- x$cause[ifelse(status == 1L, row, NA_integer_)]
  table$since <- x$since[ifelse(status == 1L, row, NA_integer_)]
  table$entry <- x$entry[row]
  among_withdrawals <- (1L - status) * as.integer(x$group[row] %||% 1L)
  if (!is.null(x$covariates)) {
    table <- cbind(table, covariate_rows(x$covariates, row))
    names(table) <- make.unique(names(table))
  }
  table <- table[order(table$time, among_withdrawals), , drop = FALSE]
  rownames(table) <- NULL
  table
}
