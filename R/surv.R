#' @rdname as_lifetest
#' @export
as_lifetest.Surv <- function(x, group = NULL, count = NULL, ...) {
  check_dots(...)
  columns <- Filter(Negate(is.null), list(time = x, group = group, count = count))
  long_sample(unpack_surv(Map(new_column, columns, replace(names(columns), 1L, "x"))))
}

# If the `time` of `columns` is a Surv object, spreads it over `time`, `status` and `cause`.
unpack_surv <- function(columns) {
  surv <- columns$time
  if (!inherits(surv$values, "Surv")) {
    return(columns)
  }
  check_surv(surv$values, surv$name)
  states <- attr(surv$values, "states")
  if (!is.null(columns$status) || (!is.null(states) && !is.null(columns$cause))) {
    abort_input(
      "`", surv$name, "` is a Surv object, which already says how each unit left. List `",
      (columns$status %||% columns$cause)$name, "` in `ignore`."
    )
  }
  table <- unclass(surv$values)
  state <- table[, 2L]
  columns$time <- with_values(surv, table[, 1L])
  columns$status <- new_column(state > 0, "status", surv$rows)
  if (!is.null(states)) {
    columns$cause <- with_values(surv, factor(state, seq_along(states), states))
  }
  columns
}

check_surv <- function(x, name) {
  type <- toString(attr(x, "type"))
  if (!type %in% c("right", "mright") || NCOL(x) != 2L) {
    kind <- switch(sub("^m|2$", "", type),
      left = "left-censored",
      interval = "interval-censored",
      counting = "counting-process (start, stop)",
      "an unknown kind of"
    )
    abort_input(
      "`", name, "` holds ", kind, " data, for which burrlife has no model. It takes ",
      "right-censored times, as from Surv(time, status)."
    )
  }
  # Surv() takes a factor's first level for censoring, whatever it is called.
  states <- attr(x, "states")
  is_censoring <- is_withdrawal_word(states) | (length(states) == 1L & fold(states) == "s")
  if (any(is_censoring)) {
    abort_input(
      "`", name, "` counts ", quoted(states[is_censoring]), " as a cause of failure, because ",
      "Surv() takes the first level of a factor for censoring. Put that level first with relevel()."
    )
  }
}
