# A warranty table, or Nevada chart: a row for each month of shipment, with the number shipped and
# the returns in each later month. Those columns are headed by months, or by ages in months.

age_header <- "^(?:x|m|month|mis|age)? ?([0-9]{1,3})(?: months?| mis)?$"

is_month_header <- function(headers) {
  words <- sub("^x(?=[0-9])", "", header_words(headers), perl = TRUE)
  !is.na(month_parts(words)[, "month"]) | matches(words, date_pattern)
}

is_period_header <- function(headers) {
  is_month_header(headers) | matches(header_words(headers), age_header)
}

is_shipment_header <- function(headers) {
  matches(header_words(headers), has_word("ship\\w*|sold|sales|quantity|qty|units|volume|produced"))
}

is_warranty_header <- function(headers) {
  length(headers) >= 4L && any(is_shipment_header(headers)) && {
    is_period <- is_period_header(headers)
    sum(is_period) >= 2L && !any(is_period[seq_len(which.max(is_shipment_header(headers)))])
  }
}

# The month and year of "jan 2021", "jan 21", "2021 01", "01 2021" or "jan".
month_parts <- function(words) {
  named <- captures(words, paste0("^(", month_pattern, ") ?([0-9]{2}|[0-9]{4})?$"))
  first <- captures(words, paste0("^([0-9]{4}) ([0-9]{1,2}|", month_pattern, ")$"))
  last <- captures(words, "^([0-9]{1,2}) ([0-9]{4})$")
  parts <- ifelse(is.na(named), ifelse(is.na(last), first[, 2:1, drop = FALSE], last), named)
  cbind(month = month_number(parts[, 1L]), year = full_year(read_numbers(parts[, 2L], ".")))
}

# A count of months for each value of the `columns`. Months without a year follow one another.
month_counts <- function(columns, order) {
  is_dated <- vapply(columns, function(column) are_dates(column$values), NA)
  dates <- if (any(is_dated)) parse_dates(columns[is_dated], order)
  columns[is_dated] <- lapply(dates, function(column) {
    with_values(column, format(as.Date(floor(column$values), origin = "1970-01-01"), "%Y %m"))
  })
  parts <- lapply(columns, function(column) {
    parts <- month_parts(header_words(column$values))
    refuse_rows(column, is.na(parts[, "month"]), "months, such as 2021-06 or Jun 2021")
    parts
  })
  if (!anyNA(unlist(parts))) {
    return(lapply(parts, function(x) 12 * x[, "year"] + x[, "month"]))
  }
  lapply(parts, function(x) cumsum(diff(c(parts[[1L]][1L, "month"], x[, "month"])) %% 12))
}

# The columns of the long form, with the `reading`. `row` has the shipment of each row, and
# `reached` the age to which each shipment was followed.
warranty_columns <- function(table, rows, request, style) {
  headers <- names(table)
  column <- function(j) new_column(table[[j]], headers[j], rows)
  open <- setdiff(seq_along(table), named_columns(request$ignore, "ignore", headers))
  periods <- open[is_period_header(headers[open])]
  totals <- open[matches(header_words(headers[open]), "^(?:total|sum)(?: return\\w*| fail\\w*)?$")]
  rest <- setdiff(open, c(periods, totals))
  is_size <- is_shipment_header(headers[rest]) &
    vapply(table[rest], function(x) !all(is.na(rough_numbers(x))), NA) &
    !matches(header_words(headers[rest]), "month|date|period")
  if (length(rest) != 2L || sum(is_size) != 1L || length(periods) == 0L) {
    abort_input(
      "A warranty table needs the month of shipment and the number shipped, and then only returns ",
      "by month, but this one has ", backticked(headers[rest]), ". List the others in `ignore`."
    )
  }
  month <- column(rest[!is_size])
  counts <- parse_numbers(lapply(c(rest[is_size], periods), column), logical(length(open)), style)
  shipped <- column_counts(counts[[1L]])
  is_filled <- do.call(cbind, lapply(counts[-1L], function(x) !is.na(x$values)))
  returns <- do.call(cbind, lapply(counts[-1L], function(x) column_counts(blank_as_zero(x))))
  ages <- warranty_ages(month, headers[periods], is_filled, request$date_order)
  refuse_rows(
    month, rowSums(returns * (ages$returned < 0)) > 0, "months no later than their returns"
  )
  refuse_rows(counts[[1L]], rowSums(returns) > shipped, "at least as many units as were returned")
  cells <- which(returns > 0)
  at <- rows[c(row(returns)[cells], seq_along(shipped))]
  list(
    time = new_column(c(ages$returned[cells], ages$reached), month$name, at),
    status = new_column(seq_along(at) <= length(cells), "status", at),
    count = new_column(c(returns[cells], shipped - rowSums(returns)), counts[[1L]]$name, at),
    row = c(row(returns)[cells], seq_along(shipped)), reached = ages$reached,
    notes = "The times are whole months from the month of shipment.",
    reading = paste0(
      "Read as a warranty table: `", month$name, "` as the months of shipment, `",
      counts[[1L]]$name, "` as the numbers shipped, and `", headers[periods[1L]], "` to `",
      headers[max(periods)], "` as the returns.",
      left_out_columns(headers[setdiff(seq_along(table), c(rest, periods))])
    )
  )
}

# The age at which the units of each cell were `returned`, and that which each shipment `reached`.
warranty_ages <- function(month, headers, is_filled, order) {
  if (all(is_month_header(headers))) {
    headers <- sub("^X(?=[0-9])", "", headers, perl = TRUE)
    months <- month_counts(list(month, new_column(headers, "the header")), order)
    if (any(diff(months[[2L]]) != 1)) {
      abort_input("The returns must be in consecutive months, not ", backticked(headers), ".")
    }
    refuse_rows(
      month, months[[1L]] < months[[2L]][1L] - 1 | months[[1L]] > max(months[[2L]]),
      "months whose returns the table has from the start", "Add the missing months of returns."
    )
    returned <- outer(months[[1L]], months[[2L]], function(shipped, back) back - shipped)
    return(list(returned = returned, reached = returned[, ncol(returned)]))
  }
  ages <- as.numeric(captures(header_words(headers), age_header))
  if (anyNA(ages) || ages[1L] > 1 || any(diff(ages) != 1)) {
    abort_input("The returns must be by consecutive months or ages, not ", backticked(headers), ".")
  }
  returned <- matrix(ages, nrow(is_filled), length(ages), byrow = TRUE)
  reached <- apply(returned * is_filled, 1L, max)
  shipped <- month_counts(list(month), order)[[1L]]
  refuse_rows(
    month, reached != pmin(max(shipped + reached) - shipped, max(ages)),
    "shipments that were all followed to the same month",
    "Write 0 for a month without returns, and leave empty only the ages not yet reached."
  )
  list(returned = returned, reached = reached)
}
