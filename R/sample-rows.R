# Makes a sample from columns in the long form.
#
# `columns` is a list of new_column()s by role: `time`, and any of `status` (TRUE for a
# failure), `count`, `weights`, `since`, `entry`, `group` and `cause`. It may also hold plain
# values: a data frame of `covariates` and the integers `row`, which travel with the rows, and
# `notes` for the sample.

long_sample <- function(columns, resolution = NULL) {
  resolution <- check_resolution(resolution)
  rows <- read_rows(columns, resolution)
  check_limit(sum(rows$count), limits$units, "The number of units")
  if (sum(rows$count) == 0) {
    abort_input(
      "`", (columns$weights %||% columns$count)$name, "` is zero in every row, so there are no ",
      "units."
    )
  }
  # A rounded failure may have come up to half a step after its recorded time.
  is_unseen <- rows$time == (rows$entry %||% 0)
  if (!is.null(resolution)) is_unseen <- is_unseen & !is_exact(rows$status, rows$since)
  kept <- which(rows$count > 0 & !is_unseen)
  if (length(kept) == 0L) {
    abort_input("No unit spent any time on test. Check `", columns$time$name, "`.")
  }
  notes <- c(columns$notes, unit_note(columns$time$values), unseen_note(rows, is_unseen, columns))
  kept <- kept[order(rows$time[kept], !rows$status[kept])]
  rows <- lapply(rows, `[`, kept)
  failures <- rows$count * rows$status
  sample <- new_sample(
    rows$time, failures, rows$count - failures,
    group = if (!is.null(rows$group)) check_groups(rows$group, length(kept), NULL),
    cause = rows$cause,
    since = if (!all(is.na(rows$since))) rows$since,
    entry = if (any(rows$entry > 0)) rows$entry,
    weighted = !is.null(columns$weights) && any(rows$count != trunc(rows$count)),
    covariates = covariate_rows(columns$covariates, kept), row = columns[["row"]][kept],
    notes = notes
  )
  round_sample(sample, resolution)
}

is_exact <- function(is_failure, since) {
  if (is.null(since)) is_failure else is_failure & is.na(since)
}

# The checked values of the columns, one for each row.
read_rows <- function(columns, resolution) {
  time <- column_times(columns$time)
  n <- length(time)
  check_column_lengths(columns, n)
  status <- if (is.null(columns$status)) rep(TRUE, n) else column_status(columns$status)
  count <- if (is.null(columns$count)) rep(1, n) else column_counts(columns$count)
  if (!is.null(columns$weights)) count <- count * column_weights(columns$weights)
  entry <- read_entry(columns, time)
  since <- read_since(columns, time, status, entry)
  if (min(time) == 0) {
    is_rounded <- !is.null(resolution) & is_exact(status, since)
    refuse_rows(
      with_values(columns$time, time), time == 0 & status & count > 0 & !is_rounded,
      "failure times above 0", zero_failure_remedy
    )
  }
  list(
    time = time, status = status, count = count, since = since, entry = entry,
    group = column_labels(columns$group), cause = read_causes(columns$cause, status)
  )
}

zero_failure_remedy <- paste(
  "Leaving out a failure at 0 would bias the fit. If the times were rounded, give the step as",
  "`resolution` in as_lifetest(). If the unit was found failed at the first look, record it as",
  "left-censored: that look is its `time`, and `since` is 0."
)

check_column_lengths <- function(columns, n) {
  for (column in columns[c("group", "count", "weights", "since", "entry")]) {
    if (!is.null(column) && length(column$rows) != n) {
      abort_input(
        "`", column$name, "` has ", counted(length(column$rows), "value"), " for ",
        counted(n, "time"), ". Give one for each."
      )
    }
  }
}

read_entry <- function(columns, time) {
  if (is.null(columns$entry)) {
    return(NULL)
  }
  column <- in_units_of(columns$entry, columns$time)
  entry <- column_times(column, "Write 0 for a unit that was on test from the start.")
  refuse_rows(
    column, entry > time, paste0("times no later than `", columns$time$name, "`"),
    "Both are ages of the unit: when it came under observation, and when it left."
  )
  entry
}

# NA unless the row is a failure within an interval.
read_since <- function(columns, time, status, entry) {
  if (is.null(columns$since)) {
    return(NULL)
  }
  column <- in_units_of(columns$since, columns$time)
  since <- check_numeric(column$values, column$name)
  refuse_rows(
    column, since < 0 | since > time, paste0("times from 0 to `", columns$time$name, "`"),
    "It is when a failed unit was last seen working, and is missing if the failure was seen."
  )
  since[which(!status | since == time | is.nan(since))] <- NA
  # A unit was working when it entered.
  pmax(since, entry %||% 0)
}

# A missing cause is an unknown one.
read_causes <- function(column, status) {
  if (is.null(column)) {
    return(NULL)
  }
  column$values <- plain_values(column$values, column$name)
  is_blank <- if (is.atomic(column$values)) is_blank_label(column$values) else FALSE
  cause <- column_labels(column, status & !is_blank)
  is_censoring <- is_no_cause(fold(levels(cause))) & is_withdrawal_word(levels(cause))
  if (any(is_censoring)) {
    refuse_rows(
      column, is_censoring[cause], "the causes of failures",
      "If such units did not fail, correct their status."
    )
  }
  cause
}

covariate_rows <- function(covariates, rows) {
  if (length(covariates) == 0L) {
    return(NULL)
  }
  structure(
    lapply(covariates, take_rows, rows), class = "data.frame", row.names = c(NA, -length(rows))
  )
}
