# What a reader of any result should know about the data behind it.

sample_notes <- function(sample) c(sample$notes, ties_note(sample))

with_note <- function(columns, ...) {
  columns$notes <- c(columns$notes, paste0(...))
  columns
}

unit_note <- function(time) {
  unit <- if (inherits(time, "Surv")) surv_unit(time) else unit_of(time)
  if (!is.null(unit)) paste0("The times are in ", unit, ".")
}

# Rows with no time at risk add nothing to the likelihood.
unseen_note <- function(rows, is_unseen, columns) {
  at <- if (any(is_unseen)) which(is_unseen & rows$count > 0)
  if (length(at) == 0L) {
    return(NULL)
  }
  units <- sum(rows$count[at])
  failures <- sum(rows$count[at] * rows$status[at])
  paste0(
    counted(units, "unit"), " (", row_list(columns$time$rows[at]), ") ",
    if (all(rows$time[at] == 0)) "left at time 0" else "left at the time of entry",
    if (failures > 0) paste0(", ", whole(failures), " by failing"), ". With no time at risk, ",
    if (units == 1) "it adds nothing to the likelihood and is" else
      "they add nothing to the likelihood and are",
    " left out.", if (failures > 0) " If the times were rounded, `resolution` keeps the failures."
  )
}

# Continuous lifetimes never tie, so many ties mean rounding or inspections. They count as heavy
# when at least five failures, and a third of all, repeat an earlier time.
ties_note <- function(sample) {
  exact <- which(is_exact(sample$failed > 0, sample$since))
  failures <- if (isTRUE(sample$weighted)) length(exact) else sum(sample$failed[exact])
  times <- unique(sample$time[exact])
  if (failures - length(times) < max(5, failures / 3)) {
    return(NULL)
  }
  step <- if (length(times) > 1L) common_step(times)
  paste0(
    "The ", whole(failures), " failures that are taken as exact fall at only ",
    counted(length(times), "distinct time"), ". If the times were rounded, say so with ",
    "as_lifetest(resolution = ", if (is.null(step)) "step" else format(step), "). If they are ",
    "those of inspections, give `since`, when each unit was last seen working."
  )
}

# The largest round number of which every time is a multiple, or NULL.
common_step <- function(times) {
  gap <- min(diff(times))
  steps <- c(signif(gap, 6L), outer(c(5, 2.5, 2, 1), 10^(floor(log10(gap)) - 0:1)))
  # Rounding to a far finer step than the gaps would not have made the ties.
  steps <- steps[steps >= gap / 5]
  Find(function(step) isTRUE(all(abs(times / step - round(times / step)) < 1e-6)), steps)
}
