#' @rdname as_lifetest
#' @export
as_lifetest.Surv <- function(x, group = NULL, count = NULL, weights = NULL, resolution = NULL,
                             ..., plan = NULL) {
  check_dots(...)
  columns <- list(time = x, group = group, count = count, weights = weights)
  columns <- Filter(Negate(is.null), columns)
  columns <- Map(new_column, columns, replace(names(columns), 1L, "x"))
  with_plan(long_sample(unpack_surv(columns), resolution = resolution), plan)
}

# If the `time` of `columns` is a Surv object, spreads it over the columns of the long form.
unpack_surv <- function(columns) {
  surv <- columns$time
  if (!inherits(surv$values, "Surv")) {
    return(columns)
  }
  parts <- surv_parts(surv)
  for (role in intersect(setdiff(names(parts), "time"), names(Filter(length, columns)))) {
    abort_input(
      "`", surv$name, "` is a Surv object, which already says how each unit left. List `",
      columns[[role]]$name, "` in `ignore`."
    )
  }
  columns[names(parts)] <- lapply(parts, with_values, column = surv)
  columns$status$name <- "status"
  columns$notes <- c(
    columns$notes, unit_note(surv$values), censoring_level_note(surv$values, sum(!parts$status))
  )
  columns
}

surv_widths <- c(right = 2L, mright = 2L, left = 2L, interval = 3L, counting = 3L, mcounting = 3L)

# Plain vectors by role.
surv_parts <- function(surv) {
  type <- toString(attr(surv$values, "type"))
  table <- unclass(surv$values)
  if (!is.numeric(table) || !isTRUE(surv_widths[type] == NCOL(table))) {
    abort_input("`", surv$name, "` is a Surv object of no known type. Make it with Surv().")
  }
  check_surv_inputs(surv, table)
  first <- unname(table[, 1L])
  state <- unname(table[, ncol(table)])
  parts <- switch(type,
    left = list(time = first, status = state >= 0, since = ifelse(state == 0, 0, NA_real_)),
    interval = interval_parts(surv, first, unname(table[, 2L]), state),
    counting = ,
    mcounting = counting_parts(surv, first, unname(table[, 2L]), state),
    list(time = first, status = state > 0)
  )
  states <- check_states(attr(surv$values, "states"), surv$name)
  if (!is.null(states)) parts$cause <- factor(state, seq_along(states), states)
  parts
}

# Surv() drops the classes of its arguments, and notes what they were.
check_surv_inputs <- function(surv, table) {
  inputs <- attr(surv$values, "inputAttributes")
  if (is.null(inputs)) {
    return(invisible())
  }
  has <- function(test) any(vapply(inputs, test, NA))
  times <- table[, seq_len(ncol(table) - 1L)]
  flaws <- c(
    "integer64 columns" = has(function(input) "integer64" %in% input$class),
    "codes for missing values" = any(vapply(
      inputs[names(inputs) != "event"], function(input) any(is_declared_missing(times, input)), NA
    )),
    "times in different units" = length(unique(Filter(length, lapply(inputs, `[[`, "units")))) > 1L
  )
  if (any(flaws)) {
    abort_input(
      "`", surv$name, "` was made from ", enumerate(names(which(flaws))), ", which Surv() ",
      "misreads. Write it in a formula, as in Surv(time, status) ~ 1, or give it plain numbers."
    )
  }
}

surv_unit <- function(surv) {
  unit <- attr(surv, "inputAttributes")[["time"]][["units"]]
  if (is_string(unit)) unit
}

# The states are 0 for right-censored, 1 for exact, 2 for left-censored and 3 for an interval.
interval_parts <- function(surv, first, second, state) {
  refuse_rows(
    with_values(surv, state), is.na(state), "an interval in every row",
    "Surv() gives NA where both ends are missing or the lower is above the upper. Correct them."
  )
  state[which(state == 3 & second == Inf)] <- 0
  since <- rep(NA_real_, length(state))
  since[state == 2] <- 0
  since[state == 3] <- first[state == 3]
  list(time = ifelse(state == 3, second, first), status = state > 0, since = since)
}

counting_parts <- function(surv, entry, exit, state) {
  refuse_rows(
    with_values(surv, entry), is.na(entry), "an entry time in every row",
    paste(
      "Surv() gives NA where the exit is not after the entry. A unit that left as it entered had",
      "no time at risk and adds nothing to the likelihood, so keep the rows with exit > entry. Or",
      "give as_lifetest() a table with the columns `entry`, `time` and `status`."
    )
  )
  list(time = exit, status = state > 0, entry = entry)
}

# Surv() takes a factor's first level for censoring, whatever it is called.
check_states <- function(states, name) {
  if (is.null(states)) {
    return(NULL)
  }
  is_censoring <- is_withdrawal_word(states) | (length(states) == 1L & fold(states) == "s")
  if (any(is_censoring)) {
    abort_input(
      "`", name, "` counts ", quoted(states[is_censoring]), " as a cause of failure, because ",
      "Surv() takes the first level of a factor for censoring. Put that level first with relevel()."
    )
  }
  states
}

censoring_level_note <- function(surv, rows) {
  if (is.null(attr(surv, "states")) || !isTRUE(rows > 0)) {
    return(NULL)
  }
  level <- attr(surv, "inputAttributes")$event$levels[1L]
  if (!is.null(level) && (is_withdrawal_word(level) || level == "0")) {
    return(NULL)
  }
  paste0(
    "Surv() took ", if (!is.null(level)) paste0(quoted(level), ", "), "the first level of the ",
    "status", if (!is.null(level)) ",", " for censoring (", counted(rows, "row"), "). If it is a ",
    "cause of failure, put a level for censoring first, even an unused one: ",
    "factor(x, c(\"censored\", levels(factor(x))))."
  )
}
