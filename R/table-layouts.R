# Turns each layout into the columns of the long form, with a `status` of TRUE or FALSE.

long_columns <- function(columns, request, is_status_named) {
  if (inherits(columns$time$values, "Surv")) {
    if (!is.null(given_codes(request))) {
      abort_input("A Surv object has its own status. Leave out `failed` and `withdrawn`.")
    }
    unpack_surv(columns)
  } else if (is.null(columns$failures)) {
    refuse_extras(columns, "survivors", "no column of `failures`")
    unit_columns(columns, request, is_status_named)
  } else if (is.null(columns$time)) {
    list_columns(columns)
  } else {
    life_table_columns(columns)
  }
}

# One row for each unit, or for units that left together.
unit_columns <- function(columns, request, is_status_named) {
  columns <- counts_in_times(columns)
  status <- find_failures(columns, request, is_status_named)
  columns <- open_intervals(columns, status)
  if (is.null(status)) {
    return(columns)
  }
  columns$status <- with_values(columns$status %||% columns$time, status$failed)
  columns$coding <- status$coding
  if (status$is_assumed) {
    columns <- with_note(columns, "`", columns$status$name, "` has ", status$coding, ".")
  }
  bounded_failures(columns, status)
}

counts_in_times <- function(columns) {
  for (part in list(c("counts", "count"), c("from", "since"))) {
    values <- columns$time[[part[1L]]]
    if (!is.null(values) && !is.null(columns[[part[2L]]])) {
      abort_input(
        "Both `", columns$time$name, "` and `", columns[[part[2L]]]$name, "` give the `", part[2L],
        "`. List the latter in `ignore`."
      )
    }
    if (!is.null(values)) columns[[part[2L]]] <- with_values(columns$time, values)
  }
  columns
}

# As read_status(), from whichever column shows who failed. NULL if none does.
find_failures <- function(columns, request, is_status_named) {
  count <- if (is.numeric(columns$count$values)) columns$count$values else 1
  marks <- columns$time$marks
  if (!is.null(columns$status)) {
    status <- read_status(columns$status, request, count, is_status_named)
    if (!is.null(marks)) {
      refuse_rows(
        with_values(columns$time, marks), status$failed & !marks %in% c("", "f", "<", "<=") |
          !status$failed & marks %in% c("f", "<", "<="),
        paste0("no marks that contradict `", columns$status$name, "`")
      )
      status$left <- is_left_code(marks) | (status$left %||% FALSE)
    }
    status
  } else if (!is.null(marks)) {
    coding <- list(failed = "", withdrawn = c("+", "*", ">"))
    if ("f" %in% marks) coding <- list(failed = "f", withdrawn = c("s", "c"))
    is_usual <- all(marks %in% unlist(coding) | is_left_code(marks)) && !columns$time$is_signed
    column <- with_values(columns$time, marks)
    # The header speaks of the times, and says nothing of what a mark on them means.
    column$header <- ""
    read_status(column, request, count, coding = if (is_usual) coding)
  } else if (!is.null(columns$end)) {
    list(failed = !is.na(date_text(columns$end$values)), is_assumed = FALSE)
  } else if (!is.null(columns$cause) && !has_open_end(columns)) {
    status_from_causes(columns$cause, request, count)
  } else if (!is.null(given_codes(request))) {
    abort_input("`failed` and `withdrawn` need a status column. Name it in `status`.")
  }
}

has_open_end <- function(columns) {
  !is.null(columns$since) && is.numeric(columns$time$values) && !all(is.finite(columns$time$values))
}

# Between a lower and an upper bound, a missing lower one is left censoring and a missing upper one
# is right censoring.
open_intervals <- function(columns, status) {
  if (is.null(columns$since) || !is.numeric(columns$since$values)) {
    return(columns)
  }
  since <- columns$since$values
  is_open <- FALSE
  if (has_open_end(columns)) {
    is_open <- !is.finite(columns$time$values) & !is.na(since) & !(status$failed %||% FALSE)
    columns$time$values[is_open] <- since[is_open]
    if (is.null(status)) columns$status <- with_values(columns$time, !is_open)
  }
  if (header_kind(columns$since$name) == "lower" || (any(is_open) && is.null(status))) {
    columns$since$values[is.na(since)] <- 0
  }
  columns
}

# Failures whose status says that they are left- or interval-censored.
bounded_failures <- function(columns, status) {
  if (!any(status$left, status$interval)) {
    return(columns)
  }
  columns$since <- columns$since %||% with_values(columns$time, rep(NA_real_, length(status$left)))
  columns$since$values[status$left] <- 0
  refuse_rows(
    columns$time, status$interval & is.na(columns$since$values),
    "interval-censored failures only beside the start of each interval",
    "Name the column of those starts in `since`."
  )
  columns
}

blank_as_zero <- function(column) {
  with_values(column, replace(column$values, is.na(column$values), 0))
}

# The `rows` of each column that describes units, one after another.
stack_rows <- function(columns, rows, is_failure) {
  stacked <- columns[intersect("notes", names(columns))]
  roles <- c("time", "since", "entry", "group", "cause", "weights")
  for (role in intersect(roles, names(columns))) {
    column <- columns[[role]]
    stacked[[role]] <- new_column(column$values[rows], column$name, column$rows[rows])
  }
  stacked$covariates <- covariate_rows(columns$covariates, rows)
  stacked$status <- new_column(is_failure, "status", columns$failures$rows[rows])
  stacked
}

# A life table: at each time, the numbers that failed and that were withdrawn.
life_table_columns <- function(columns) {
  columns <- counts_in_times(columns)
  refuse_extras(columns, c("status", "count", "removed"), "the numbers of failures")
  refuse_rows(
    with_values(columns$time, columns$time$marks), nzchar(columns$time$marks),
    "plain times in a life table", "Count the survivors in a column of their own."
  )
  failures <- column_counts(blank_as_zero(columns$failures))
  survivors <- if (!is.null(columns$survivors)) column_counts(blank_as_zero(columns$survivors))
  columns <- open_intervals(columns, NULL)
  if (!is.null(columns$status)) {
    # Units in a last interval with no end have only outlived its start.
    survivors <- (survivors %||% 0) + failures * !columns$status$values
    failures <- failures * columns$status$values
  }
  if (!is.null(columns$at_risk)) survivors <- survivors_from_risk(columns, failures, survivors)
  if (is.null(columns$since) && matches(header_words(columns$time$name), "inspect|read ?out")) {
    warn(
      "unused", "The failures are taken to have come exactly at `", columns$time$name, "`. If ",
      "they were only found then, add a column `since` with the time of the inspection before."
    )
  }
  n <- length(failures)
  stacked <- stack_rows(columns, rep(seq_len(n), 2L), rep(c(TRUE, FALSE), each = n))
  stacked$count <- new_column(c(failures, survivors %||% numeric(n)), columns$failures$name)
  stacked$has_set_times <- has_set_times(columns$time$values, failures)
  stacked
}

# Those who are at risk in one row and neither fail nor reach the next were withdrawn.
survivors_from_risk <- function(columns, failures, survivors) {
  at_risk <- column_counts(columns$at_risk)
  group <- column_labels(columns$group) %||% rep(1L, length(at_risk))
  following <- stats::ave(at_risk, group, FUN = function(n) c(n[-1L], 0))
  left <- at_risk - failures - following
  is_last <- !duplicated(group, fromLast = TRUE)
  is_wrong <- left < (survivors %||% 0) | (!is_last & left != (survivors %||% left))
  refuse_rows(
    columns$at_risk, is_wrong, "numbers at risk that fall by those that fail or are withdrawn",
    "Put the rows in order of time and correct them, or list the column in `ignore`."
  )
  left
}

# Two lists side by side: the times of the failures, and those of the survivors.
list_columns <- function(columns) {
  refuse_extras(columns, c("status", "count", "removed", "since"), "lists of times")
  lists <- lapply(c("failures", "survivors"), function(role) {
    times <- columns[[role]]
    if (is.null(times)) {
      return(NULL)
    }
    is_plain <- is.null(times$marks) && is.null(times$from) && is.null(times$counts)
    if (!is_plain) abort_input("`", times$name, "` must hold plain times. Name it in `time`.")
    rows <- which(!is.na(times$values))
    counts <- columns[[paste0("n_", role)]]
    refuse_rows(times, is.na(times$values) & counts$values > 0, "a time beside each count")
    kept <- function(column) new_column(column$values[rows], column$name, column$rows[rows])
    if (length(rows) > 0L) {
      count <- if (is.null(counts)) rep(1, length(rows)) else column_counts(kept(counts))
      list(rows = rows, time = column_times(kept(times)), count = count)
    }
  })
  both <- function(field) c(lists[[1L]][[field]], lists[[2L]][[field]])
  rows <- both("rows")
  # Unless each unit has a row to itself, a gap within a list is a lost value.
  for (i in if (anyDuplicated(rows)) 1:2) {
    gaps <- setdiff(seq_len(max(lists[[i]]$rows)), lists[[i]]$rows)
    if (length(gaps) > 0L) {
      column <- columns[[c("failures", "survivors")[i]]]
      warn(
        "empty", "`", column$name, "` has no time in ", row_list(column$rows[gaps]), ". If a unit ",
        "belongs there, fill in its time."
      )
    }
  }
  stacked <- stack_rows(columns, rows, seq_along(rows) <= length(lists[[1L]]$rows))
  stacked$time <- new_column(as.double(both("time")), columns$failures$name, stacked$status$rows)
  stacked$count <- with_values(stacked$time, both("count"))
  stacked
}

refuse_extras <- function(columns, roles, layout) {
  extra <- intersect(roles, names(columns))
  if (length(extra) > 0L) {
    abort_input(
      "A table with ", layout, " cannot also have ", backticked(extra), ". List such a column in ",
      "`ignore`, or use the long form: `time`, `status` and `count`."
    )
  }
}
