# From a grid of cells to a table: finds the header, and sets titles, totals and notes aside.
#
# A grid has `columns` of text and the `rows` of the file that they come from, none of them empty.

grid_cells <- function(grid, at) {
  matrix(unlist(lapply(grid$columns, `[`, at), use.names = FALSE), length(at))
}

figure_cells <- function(cells) array(is_figure(cells), dim(cells))

# A list of the `table`, a data frame of text whose row names are the rows of the file, and the text
# of the rows `left_out`.
grid_table <- function(grid, skip, wanted) {
  n <- length(grid$rows)
  if (n == 0L) abort_no_table()
  last <- last_data_row(grid)
  top <- grid_cells(grid, seq_len(min(last, 100L)))
  at <- if (is.null(skip)) find_header(top, grid$rows, wanted) else 1L
  is_headless <- any(is_figure(top[at, ]) | top[at, ] %in% missing_marks) &&
    header_score(top[at, ], wanted) == 0
  headers <- if (!is_headless) header_cells(grid, top, at)
  first <- at + (!is_headless) + (!is_headless && has_unit_row(top, at))
  body <- if (first <= last) first:last else integer()
  totals <- total_rows(grid, body, headers)
  if (length(totals) > 0L) body <- setdiff(body, totals)
  aside <- c(seq_len(at - 1L), totals, seq_len(n - last) + last)
  columns <- lapply(grid$columns, `[`, body)
  rows <- grid$rows[body]
  table <- if (is_headless) {
    headless_table(columns, rows, grid$sep)
  } else {
    headed_table(columns, headers, rows)
  }
  if (length(table) == 1L) warn_gaps(c(grid$rows[seq(first - 1L, last)], grid$end))
  if (isTRUE(grid$is_aligned) && !is_headless) refuse_short_rows(table)
  text <- vapply(aside, function(i) squish(paste(grid_cells(grid, i), collapse = " ")), "")
  list(table = table, left_out = stats::setNames(text, grid$rows[aside]))
}

abort_no_table <- function() abort_input("The file holds no table. Check `path`, and any `skip`.")

missing_marks <- c("NA", "N/A", "n/a", "#N/A", "NaN", "NULL")

# How much a row looks like a header: most for standard names, and a little for other known ones.
header_score <- function(cells, wanted) {
  cells <- utils::head(cells[nzchar(cells)], 200L)
  keys <- fold(cells)
  if (is_warranty_header(c("", cells))) {
    return(4)
  }
  if (any(is_figure(keys) & !keys %in% wanted)) {
    return(0)
  }
  is_standard <- keys %in% wanted | grepl(paste(standard_headers, collapse = "|"), keys)
  sum(pmax(2 * is_standard, header_kind(cells) != "" & nzchar(header_words(cells))))
}

# Scores only the rows above the data, which start where three rows running have figures.
header_scores <- function(top, wanted) {
  has_figure <- rowSums(figure_cells(top)) > 0L
  vapply(seq_len(nrow(top)), function(i) {
    is_deep <- i > 3L && all(has_figure[i - 0:3])
    if (is_deep) 0 else header_score(top[i, ], wanted)
  }, 0)
}

# The last of the rows that look most like a header. If none does, the first that is as wide as
# the table. What stands above it must be a title, not data.
find_header <- function(top, rows, wanted) {
  scores <- header_scores(top, wanted)
  is_figure <- figure_cells(top)
  widths <- rowSums(top != "")
  at <- which(widths >= widths[length(widths)])[1L]
  if (any(scores > 0)) at <- max(which(scores == max(scores)))
  # A title can have a known word too, but the header is the row that stands on the data.
  while (at < nrow(top) - 1L && !any(is_figure[at + 1L, ]) && scores[at] < 2 &&
    (widths[at + 1L] > widths[at] || rows[at + 1L] > rows[at] + 1L)) {
    at <- at + 1L
  }
  numeric <- is_figure[min(at + 1L, nrow(top)), ]
  for (i in seq_len(at - 1L)) {
    # A setting such as "Temperature, 85" may stand in a title, unless it could be a row.
    if (any(is_figure[i, ]) && (at == nrow(top) || all(is_figure[i, numeric]))) {
      abort_input(
        "Row ", rows[i], " looks like data, but the header seems to be row ", rows[at], ". Put ",
        "all the units in one table with a status for each or, if what stands above is no part of ",
        "the test, say how many rows to `skip`."
      )
    }
  }
  at
}

has_unit_row <- function(top, at) {
  cells <- if (at < nrow(top)) setdiff(fold(top[at + 1L, ]), "")
  length(cells) > 0L && !any(is_figure(cells)) &&
    all(matches(cells, whole_header(unit_words, "[[(].*[])]|-+|=+|f/s")))
}

header_cells <- function(grid, top, at) {
  headers <- top[at, ]
  if (isTRUE(grid$is_aligned) && at < nrow(top)) {
    headers <- spaced_headers(grid$lines[grid$rows[at]], sum(top[at + 1L, ] != "")) %||% headers
    headers <- c(headers, character(ncol(top) - length(headers)))
  }
  if (matches(headers[1L], "^[0-9][0-9.,]* ?\\D{1,2}$") && sum(nzchar(headers)) == 1L) {
    warn("unused", quoted(headers[1L]), " is taken for a header. If it is a time, correct it.")
  }
  compose(headers)
}

headed_table <- function(columns, headers, rows) {
  is_filled <- vapply(columns[headers == ""], function(cells) any(nzchar(cells)), NA)
  used <- sort(c(which(headers != ""), which(headers == "")[is_filled]))
  # Only row names, which come first, go without a header.
  for (j in intersect(used[-1L], which(headers == ""))) {
    row <- which(columns[[j]] != "")[1L]
    abort_input(
      "Row ", rows[row], " has ", quoted(columns[[j]][row]), " in column ", j, ", which has no ",
      "header. Add one, or check `sep` and `skip`. A decimal comma needs quotes if commas ",
      "separate cells."
    )
  }
  text_table(columns[used], headers[used], rows)
}

text_table <- function(columns, headers, rows) {
  columns <- lapply(columns, function(cells) {
    is_missing <- cells %in% c("", missing_marks)
    if (any(is_missing)) replace(cells, is_missing, NA) else cells
  })
  structure(columns, names = headers, row.names = rows, class = "data.frame")
}

# Without a header the values must speak for themselves: times, times beside a status in words, or
# one list of times that runs over several columns.
headless_table <- function(columns, rows, sep) {
  columns <- Filter(function(cells) any(nzchar(cells)), columns)
  if (length(columns) == 1L) {
    return(text_table(columns, "time", rows))
  }
  is_status <- vapply(columns, function(cells) are_status_words(unique(cells), ""), NA)
  if (length(columns) == 2L && sum(is_status) == 1L) {
    return(text_table(columns, ifelse(is_status, "status", "time"), rows))
  }
  cells <- do.call(rbind, columns)
  if (!is_time_list(cells, length(rows), length(columns))) {
    abort_input(
      "The file has no header: row ", rows[1L], " already holds numbers. Add a row of names such ",
      "as time and status, or say how many rows to `skip`. If all are times, put one on each line.",
      if (identical(sep, ",")) " For one column with decimal commas, pass sep = \";\"."
    )
  }
  text_table(list(cells[cells != ""]), "time", rows[col(cells)[cells != ""]])
}

# In a lone column nothing betrays a lost value, or a cell such as #DIV/0!, which readxl empties.
warn_gaps <- function(rows) {
  steps <- diff(rows)
  is_double_spaced <- length(steps) > 2L && all(steps == 2L)
  if (any(steps > 1L) && !is_double_spaced) {
    warn(
      "empty", "These rows are empty or hold an error value, and are passed over: ",
      enumerate(setdiff(seq(rows[1L], max(rows) - 1L), rows)), ". If they stand for units, fill ",
      "in their times."
    )
  }
}

# Between spaces an empty cell leaves no trace, and those after it move left.
refuse_short_rows <- function(table) {
  last <- table[[length(table)]]
  if (header_kind(names(table)[length(table)]) != "note") {
    refuse_rows(
      new_column(last, names(table)[length(table)], attr(table, "row.names")), is.na(last),
      "a value in every row if spaces separate the cells",
      "Write * in each empty cell, or save the file as CSV."
    )
  }
}

# Whether `cells`, in the order of reading, are one list of times and not the columns of a table.
is_time_list <- function(cells, rows, columns) {
  (rows == 1L && columns > 3L) ||
    (columns > 2L && isFALSE(is.unsorted(rough_numbers(sub("[+*]$", "", cells[nzchar(cells)])))))
}
