#' Convert to and from a sample
#'
#' `as_lifetest()` makes a sample whose plan is not known, unless it is complete. Every function
#' with a `data` argument calls it.
#'
#' A data frame has these columns, of which only `time` is required:
#'
#' * `time`: when the units left the test;
#' * `status`: 1 if they failed and 0 if they were withdrawn;
#' * `count`: how many they were;
#' * `group` and `cause`: labels. The cause of a withdrawal is `NA`.
#'
#' @param x A numeric vector of complete lifetimes, a data frame, a sample, or a fit.
#' @param row.names,optional Not used.
#' @param ... Not used.
#' @return `as_lifetest()` gives a `lifetest`, and `as.data.frame()` the columns above.
#' @examples
#' sample <- as_lifetest(data.frame(time = c(2, 3, 5), status = c(1, 1, 0), count = c(1, 2, 7)))
#' sample
#' as.data.frame(sample)
#' @export
as_lifetest <- function(x, ...) {
  if (missing(x)) abort_missing("x")
  UseMethod("as_lifetest")
}

#' @export
as_lifetest.default <- function(x, ...) {
  check_dots(...)
  if (!is.numeric(x) || length(dim(x)) > 1L) {
    abort_input(
      "The data must be a sample from lifetest(), a numeric vector of times or a data frame, not ",
      describe(x), "."
    )
  }
  lifetest(x)
}

#' @export
as_lifetest.lifetest <- function(x, ...) {
  check_dots(...)
  check_class(x, "lifetest", "x", "lifetest()")
}

#' @export
as_lifetest.life_fit <- function(x, ...) as_lifetest(x$data, ...)

#' @rdname as_lifetest
#' @export
as_lifetest.data.frame <- function(x, ...) {
  check_dots(...)
  others <- setdiff(names(x), c("status", "count", "group", "cause"))
  time <- if ("time" %in% others) "time" else others
  if (length(time) != 1L) {
    abort_input("The data have no `time` column among ", quoted(names(x)), ". Rename one.")
  }
  sample_from_columns(x[[time]], x[["status"]], x[["count"]], x[["group"]], x[["cause"]])
}

# A sample from the long form. Every column but `time` may be NULL.
sample_from_columns <- function(time, status, count, group, cause) {
  time <- check_times(time, "time")
  n <- length(time)
  status <- check_numeric(if (is.logical(status)) status + 0 else status %||% rep(1, n), "status")
  if (!all(status %in% 0:1)) {
    abort_elements(status, !status %in% 0:1, "status", "1 for failed and 0 for withdrawn")
  }
  count <- check_counts(count %||% rep(1, n), "count")
  check_limit(sum(count), limits$units, "The number of units")
  if (sum(count) == 0) abort_input("`count` is zero in every row, so there are no units.")
  rows <- which(count > 0)
  rows <- rows[order(time[rows], -status[rows])]
  if (!is.null(group)) {
    group <- check_groups(check_labels(group, "group", n)[rows], length(rows), NULL)
  }
  if (!is.null(cause)) cause <- failure_causes(cause, status == 1)[rows]
  failed <- count[rows] * status[rows]
  new_sample(time[rows], failed, count[rows] - failed, group, cause)
}

# Whatever stands beside a withdrawal, such as "censored", is not a cause.
failure_causes <- function(cause, failed) {
  if (!any(failed)) {
    return(NULL)
  }
  if (is.factor(cause)) {
    cause <- factor(cause, setdiff(levels(cause), setdiff(cause[!failed], cause[failed])))
  }
  if (is.atomic(cause)) cause[!failed] <- cause[failed][1L]
  cause <- check_labels(cause, "cause", length(failed))
  cause[!failed] <- NA
  cause
}

#' @rdname as_lifetest
#' @export
as.data.frame.lifetest <- function(x, row.names = NULL, optional = FALSE, ...) { # nolint
  row <- c(which(x$failed > 0), which(x$withdrawn > 0))
  status <- rep(c(1L, 0L), c(sum(x$failed > 0), sum(x$withdrawn > 0)))
  table <- data.frame(
    time = x$time[row], status = status,
    count = ifelse(status == 1L, x$failed[row], x$withdrawn[row]) + 0
  )
  table$group <- x$group[row]
  table$cause <- x$cause[ifelse(status == 1L, row, NA_integer_)]
  among_withdrawals <- (1L - status) * as.integer(table$group %||% 1L)
  table <- table[order(table$time, among_withdrawals), , drop = FALSE]
  rownames(table) <- NULL
  table
}
