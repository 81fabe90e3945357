# From the text of a file to a grid of cells.

text_grid <- function(bytes, sep, skip, wanted) {
  if (!is.null(sep) && !(is_string(sep) && grepl("^[\t ,;|:]$", sep))) {
    abort_input(
      "`sep` must be a comma, semicolon, tab, bar, colon or space, not ", describe(sep), "."
    )
  }
  skip <- skip %||% 0
  lines <- first_lines(bytes, skip + 100)
  # Excel writes and obeys a first line such as sep=;
  if (grepl("^\"?sep=[\t,;|]\"?[\t,;]*$", lines[1L], ignore.case = TRUE)) {
    sep <- sep %||% substring(sub("^\"", "", lines[1L]), 5L, 5L)
    skip <- max(skip, 1)
  }
  is_found <- is.null(sep)
  sep <- sep %||% find_separator(lines[seq_along(lines) > skip], wanted)
  if (sep == " ") bytes[bytes == as.raw(0x09)] <- as.raw(0x20)
  grid <- rs_split_cells(bytes, sep, skip, most_columns, limits$stored)
  if (identical(grid$refusal, "quote")) {
    abort_input(
      "Row ", grid$row, " has a quotation mark that would swallow the rows below it. Take the ",
      "mark out, or quote the cell and double the mark."
    )
  }
  if (!is.null(grid$refusal)) {
    abort(
      "limit", "By row ", whole(grid$row), " the file is past the limit of ", whole(most_columns),
      " columns or ", whole(limits$stored), " cells. Save fewer columns; see ?burrlife_limits."
    )
  }
  c(grid, list(sep = sep, lines = lines, is_aligned = is_found && sep == " "))
}

# As in a spreadsheet.
most_columns <- 16384

first_lines <- function(bytes, n) {
  as_utf8(utils::head(byte_lines(bytes[seq_len(min(length(bytes), 2^16 + 1000 * n))]), n))
}

# The separator that gives the best header, or else one that splits it. A single column gets a tab,
# which leaves any decimal commas whole.
find_separator <- function(lines, wanted) {
  lines <- lines[nzchar(squish(lines))]
  if (length(lines) == 0L) {
    return("\t")
  }
  bare <- gsub("\"[^\"]*\"", "", lines)
  separators <- c("\t", ";", ",", "|")
  is_present <- vapply(separators, function(sep) any(grepl(sep, bare, fixed = TRUE)), NA)
  separators <- separators[is_present | separators == "\t"]
  # Only the lines with words, and the first, can be the header.
  worded <- utils::head(union(1L, which(matches(lines, "[^-+0-9.,;|\\s\"]"))), 25L)
  merits <- vapply(separators, function(sep) {
    cells <- lapply(strsplit(gsub("\"", "", lines[worded]), sep, fixed = TRUE), squish)
    splits <- grepl(sep, bare, fixed = TRUE)
    # A line that a separator leaves whole is no header of lines that it splits.
    scores <- vapply(cells, header_score, 0, wanted) + 0.5 * splits[worded] * (mean(splits) > 0.5)
    c(max(scores), splits[worded][which.max(scores)])
  }, c(0, 0))
  best <- order(-merits[1L, ], -merits[2L, ])[1L]
  is_loose <- merits[2L, best] == 0 || any(matches(bare, "[0-9] {2,}[0-9]"))
  if (is_loose && is_spaced(lines)) " " else separators[best]
}

# Whether spaces separate cells, rather than words or thousands.
is_spaced <- function(lines) {
  lines <- trimws(lines)
  words <- strsplit(lines, "[ \t]+")
  share <- vapply(words, function(x) mean(is_figure(x)), 0)
  is_data <- share >= ifelse(lengths(words) < 4L, 1 / 3, 1 / 2)
  is_split <- is_data & lengths(words) > 1L
  if (!any(is_split)) {
    return(FALSE)
  }
  # The header is the last line of words above the data.
  first <- which(is_data & c(is_data[-1L], TRUE))[1L]
  headers <- if (isTRUE(first > 1L)) spaced_headers(lines[first - 1L], length(words[[first]]))
  kinds <- header_kind(headers)
  if (length(headers) > 1L && all(nzchar(kinds)) && !anyDuplicated(kinds)) {
    return(TRUE)
  }
  if (all(matches(lines[is_split], "^[0-9]{3}(?: [1-9][0-9]{2})+$"))) {
    is_list <- is_time_list(unlist(words[is_data]), sum(is_data), max(lengths(words[is_data])))
    abort_input(
      quoted(lines[is_split][1L]), " could be one number or several. If spaces separate the ",
      "times, ", if (is_list) "pass sep = \" \"" else "put one on each line", ". If they set ",
      "thousands apart, pass sep = \"\\t\"."
    )
  }
  is_one_time <- !is.na(rough_numbers(captures(fold(lines[is_split]), cell_pattern)[, "number"]))
  !all(is_one_time) && (isTRUE(first == 1L) || length(headers) > 1L)
}

# The `width` headers in a line, parted by spaces, wider gaps or capitals. NULL if none fits.
spaced_headers <- function(line, width) {
  for (gap in c("\\s+(?![\\s[(])", "\\s{2,}|\t", "\\s+(?=[A-Z])")) {
    headers <- gsub("\"", "", strsplit(trimws(line), gap, perl = TRUE)[[1L]])
    if (length(headers) == width) {
      return(squish(headers))
    }
  }
}
