# From a grid of cells to a table: finds the header, and drops what is empty.

# A data frame of text whose row names are the rows of the file.
grid_table <- function(grid, skip, wanted) {
  distinct <- unique(c(grid$cells))
  cells <- array(compose(squish(distinct))[match(grid$cells, distinct)], dim(grid$cells))
  cells[grid$rows <= (skip %||% 0), ] <- ""
  filled <- which(rowSums(cells != "") > 0L)
  if (length(filled) == 0L) abort_no_table()
  cells <- cells[filled, , drop = FALSE]
  rows <- grid$rows[filled]
  at <- if (is.null(skip)) find_header(cells, rows, wanted) else 1L
  if (is.null(grid$sep)) warn_gaps(cells, setdiff(grid$rows[grid$rows > rows[at]], rows))
  is_data <- is_numeral(cells[at, ]) | cells[at, ] %in% missing_marks
  if (any(is_data) && header_score(cells[at, ], wanted) == 0) {
    return(headless_table(cells, rows, grid$sep))
  }
  headers <- cells[at, ]
  cells <- cells[-seq_len(at), , drop = FALSE]
  rows <- rows[-seq_len(at)]
  used <- which(headers != "" | colSums(cells != "") > 0L)
  # Only row names, which come first, go without a header.
  for (j in intersect(used[-1L], which(headers == ""))) {
    row <- which(cells[, j] != "")[1L]
    abort_input(
      "Row ", rows[row], " has ", quoted(cells[row, j]), " in column ", j,
      ", which has no header. ",
      "Add one, or check `sep` and `skip`. A decimal comma needs quotes if commas separate cells."
    )
  }
  text_table(cells[, used, drop = FALSE], headers[used], rows)
}

# Some programs store an accent apart from its letter. The two forms look alike, so must be one.
compose <- function(text) {
  if (!any(grepl("[\u0300-\u036f\u1161-\u11c2\u3099\u309a]", text, perl = TRUE))) {
    return(text)
  }
  check_installed("utf8", "to read a file whose accents are stored apart from their letters")
  utf8::utf8_normalize(text)
}

missing_marks <- c("NA", "N/A", "n/a", "#N/A")

# readxl gives a cell such as #DIV/0! as an empty one, which no neighbour betrays in a lone column.
warn_gaps <- function(cells, gaps) {
  if (length(gaps) > 0L && sum(colSums(cells != "") > 0L) == 1L) {
    warn(
      "empty", "These rows are empty or hold an error value, and are passed over: ",
      enumerate(gaps), ". Delete or correct them."
    )
  }
}

text_table <- function(cells, headers, rows) {
  cells[cells %in% c("", missing_marks)] <- NA
  columns <- lapply(seq_along(headers), function(j) cells[, j])
  structure(columns, names = headers, row.names = rows, class = "data.frame")
}

abort_no_table <- function() abort_input("The file holds no table. Check `path`, and any `skip`.")

is_numeral <- function(text) grepl("^[-+<>]? ?[.,]?[0-9][-+0-9eE., ']*$", narrow(text))

# How much a row looks like a header: most for known names, and a little for units of time.
header_score <- function(cells, wanted) {
  keys <- fold(cells)
  if (any(is_numeral(keys) & !keys %in% wanted)) {
    return(0)
  }
  is_known <- keys %in% wanted | grepl(paste(role_patterns, collapse = "|"), keys)
  is_time <- grepl("^(time|life|(second|minute|hour|day|week|month|year|cycle)s?\\b)", keys)
  sum(pmax(2 * is_known, is_time))
}

# The last of the rows that look most like a header. If none does, the first that is as wide as
# the table. What stands above it must be a title, not data.
find_header <- function(cells, rows, wanted) {
  top <- cells[seq_len(min(nrow(cells), 100L)), , drop = FALSE]
  scores <- apply(top, 1L, header_score, wanted)
  widths <- rowSums(top != "")
  at <- which(widths >= widths[length(widths)])[1L]
  if (any(scores > 0)) at <- max(which(scores == max(scores)))
  numeric <- is_numeral(cells[min(at + 1L, nrow(cells)), ])
  for (i in seq_len(at - 1L)) {
    # A setting such as "Temperature, 85" may stand in a title, unless it could be a row.
    if (any(is_numeral(top[i, ])) && (at == nrow(cells) || all(is_numeral(top[i, numeric])))) {
      abort_input(
        "Row ", rows[i], " looks like data, but the header seems to be row ", rows[at], ". Keep ",
        "one table in the file, or say how many rows to `skip`."
      )
    }
  }
  at
}

headless_table <- function(cells, rows, sep) {
  used <- which(colSums(cells != "") > 0L)
  if (length(used) > 1L) {
    abort_input(
      "The file has no header: row ", rows[1L], " already holds numbers. Add a row of names such ",
      "as time and status, or say how many rows to `skip`.",
      if (identical(sep, ",")) " For one column with decimal commas, pass sep = \";\"."
    )
  }
  text_table(cells[, used, drop = FALSE], "time", rows)
}
