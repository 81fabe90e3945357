# Turns a plan's schedule into a sample's rows, and works out which groups the units left from.

follow_plan <- function(plan, time, group, cause, removed) {
  due <- plan_schedule(plan, time, if (!is.null(removed)) rowSums(removed))
  settings <- unclass(plan)
  set_size <- max(settings[["set_size"]], 1)
  rest <- sum(settings$n) / set_size - length(time) - sum(due$at_failure, due$count)
  if (rest < 0 || (rest > 0 && due$end == Inf)) {
    abort_unplanned(
      "the counts do not add up, as ", counted(length(time), "failure"), " and ",
      whole(sum(due$at_failure, due$count)), " removed are not the ", counted(sum(plan$n), "unit"),
      " on test"
    )
  }
  failed <- rep(1, length(time))
  # The commonest samples need no allocation among groups, and their events are already in order.
  if (is.null(group) && is.null(removed) && is.null(due$time) && set_size == 1) {
    withdrawn <- due$at_failure
    if (rest > 0) {
      events <- list_events(time, due, rest)
      rows <- seq_along(events$time)
      failed <- c(failed, 0)[rows]
      cause <- cause[rows]
      time <- events$time
      withdrawn <- events$count
    }
    return(new_sample(time, failed, withdrawn, NULL, cause, plan, due$trials))
  }
  events <- list_events(time, due, rest)
  sizes <- if (length(plan$n) == max(nlevels(group), 1L)) plan$n / set_size
  failing <- if (is.null(group)) as.integer(failed) else as.integer(group)
  counts <- allocate(events, failing, removed, sizes, levels(group))
  rows <- event_rows(events$time, failing, counts)
  withdrawn <- rows$withdrawn * set_size + rows$failed * (set_size - 1)
  group <- coded_labels(rows$group, levels(group))
  plan$n <- group_totals(rows$failed + withdrawn, group)
  cause <- cause[ifelse(rows$failed > 0, rows$event, NA_integer_)]
  new_sample(rows$time, rows$failed, withdrawn, group, cause, plan, due$trials)
}

# The moments at which units can leave: each failure, then each set time, then the end.
# `rest` is the part of the last count that is only what happened to be left.
list_events <- function(time, due, rest) {
  count <- due$at_failure
  if (!is.null(due$time)) {
    time <- c(time, due$time)
    count <- c(count, due$count)
  }
  last <- length(time)
  if (rest > 0 && last > 0L && time[last] == due$end) {
    count[last] <- count[last] + rest
  } else if (rest > 0) {
    time <- c(time, due$end)
    count <- c(count, rest)
  }
  list(time = time, count = count, rest = rest)
}

# A matrix of the units withdrawn at each event from each group.
allocate <- function(events, failing, removed, sizes, labels) {
  total <- length(events$count)
  given <- removed_events(events, length(failing), removed)
  if (length(labels) < 2L) {
    return(matrix(events$count))
  }
  counts <- matrix(0, total, length(labels))
  counts[given, ] <- removed %||% 0
  open <- setdiff(which(events$count > 0), given)
  final <- order(events$time)[total]
  if (length(open) > 0L && (is.null(sizes) || any(open != final))) {
    abort_input(
      "It is not known which groups the units withdrawn at time ", describe(events$time[open[1L]]),
      " came from. ",
      if (all(open == final)) "Name the groups' sizes in the plan's `n`, or add " else "Add ",
      "them to `removed`, which has a row for each failure and a column for each group."
    )
  }
  if (!is.null(sizes)) {
    left <- units_left(events$time, failing, counts, sizes)
    counts[final, ] <- counts[final, ] + left
  } else if (any(rowSums(counts) != events$count)) {
    abort_input("`removed` leaves out units still on test at the end. Add them to its last row.")
  }
  counts
}

# Which events the rows of `removed` describe, once their totals have been checked.
removed_events <- function(events, failures, removed) {
  if (is.null(removed)) {
    return(integer())
  }
  total <- length(events$count)
  after <- failures + seq_len(total - failures)
  layouts <- list(seq_len(total), seq_len(total - 1L), after, utils::head(after, -1L))
  layouts <- Filter(function(rows) length(rows) == nrow(removed), layouts)
  if (length(layouts) == 0L) {
    abort_input(
      "`removed` has ", counted(nrow(removed), "row"), " for ", counted(failures, "failure"),
      ". Give one for each failure, or for each time at which the plan withdraws units."
    )
  }
  sums <- rowSums(removed)
  # With groups, the last row may leave out the rest, which their sizes then settle.
  planned <- events$count - c(numeric(total - 1L), if (ncol(removed) > 1L) events$rest else 0)
  wrong <- function(rows) which(sums != events$count[rows] & sums != planned[rows])
  Find(function(rows) length(wrong(rows)) == 0L, layouts) %||% {
    row <- wrong(layouts[[1L]])[1L]
    event <- layouts[[1L]][row]
    abort_unplanned(
      "the counts do not add up, as `removed` has ", whole(sums[row]), " at time ",
      describe(events$time[event]), " where the plan withdraws ", whole(events$count[event])
    )
  }
}

# What each group has left after all the events, none of which may overdraw it.
units_left <- function(time, failing, counts, sizes) {
  leaving <- counts
  cells <- cbind(seq_along(failing), failing)
  leaving[cells] <- leaving[cells] + 1
  sorting <- order(time)
  for (g in seq_along(sizes)) {
    left <- sizes[[g]] - cumsum(leaving[sorting, g])
    at <- which(left < 0)[1L]
    if (!is.na(at)) {
      event <- sorting[at]
      had <- left[at] + counts[event, g]
      abort_unplanned(
        "at time ", describe(time[event]), " group ", quoted(names(sizes)[g]),
        if (had < 0) " has a failure but no units left" else paste0(
          " has ", whole(counts[event, g]), " removed but only ", whole(had), " left"
        )
      )
    }
  }
  sizes - colSums(leaving)
}

# One row for each failure, with its own group's withdrawals, and one for each other withdrawal.
event_rows <- function(time, failing, counts) {
  cells <- cbind(seq_along(failing), failing)
  withdrawn <- counts[cells]
  counts[cells] <- 0
  others <- which(counts > 0, arr.ind = TRUE)
  event <- c(seq_along(failing), others[, 1L])
  rows <- list(
    event = event, time = time[event], group = c(failing, others[, 2L]),
    failed = rep(c(1, 0), c(length(failing), nrow(others))),
    withdrawn = c(withdrawn, counts[others])
  )
  sorting <- order(rows$time, event)
  lapply(rows, function(column) unname(column[sorting]))
}
