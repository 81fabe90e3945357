#' @export
format.lifetest <- function(x, ...) {
  check_format(x, "x")
  units <- group_totals(x$failed + x$withdrawn, x$group)
  if (is_complete(x) && (is.null(x$plan) || inherits(x$plan, "plan_type2"))) {
    return(paste0("Complete sample of ", format_sizes(units), "."))
  }
  case <- if (!is.null(x$plan)) plan_case(x$plan, x$time[x$failed > 0])
  paste0(
    if (is.null(x$plan)) {
      paste0("Censored sample of ", format_sizes(units), ", with no known plan.")
    } else {
      format(x$plan)
    },
    if (!is.null(case)) paste0(" Case ", case, ": ", names(case), "."), " ", whole(sum(x$failed)),
    " failed and ", whole(sum(x$withdrawn)), if (sum(x$withdrawn) == 1) " was" else " were",
    " withdrawn."
  )
}

#' @export
print.lifetest <- function(x, ...) {
  paragraph(format(x))
  times <- x$time[x$failed > 0]
  if (length(times) > 0L) {
    paragraph(
      "The failures fall from ", format(times[1L]), " to ", format(times[length(times)]), "."
    )
  }
  if (!is.null(x$group) || !is.null(x$cause)) {
    cat("\n")
    print(count_table(x))
  }
  invisible(x)
}

#' @export
summary.lifetest <- function(object, ...) {
  as.data.frame(count_table(check_format(object, "object")))
}

is_complete <- function(sample) sum(sample$withdrawn) == 0

# A row for each group: its units, its failures in all and by cause, and its withdrawals.
count_table <- function(sample) {
  totals <- function(count) group_totals(count, sample$group)
  causes <- levels(sample$cause)
  by_cause <- lapply(seq_along(causes), function(j) {
    totals(sample$failed * (as.integer(sample$cause) %in% j))
  })
  columns <- c(
    list(totals(sample$failed + sample$withdrawn), totals(sample$failed)), by_cause,
    list(totals(sample$withdrawn))
  )
  table <- do.call(cbind, columns)
  labels <- if (length(causes)) paste0("failed[", causes, "]")
  dimnames(table) <- list(
    levels(sample$group) %||% "all", c("units", "failed", labels, "withdrawn")
  )
  table
}
