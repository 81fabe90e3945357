# From the bytes of a text file to a grid of cells.

byte_order_marks <- list(
  "UTF-8" = c(0xef, 0xbb, 0xbf), "UTF-32LE" = c(0xff, 0xfe, 0, 0), "UTF-32BE" = c(0, 0, 0xfe, 0xff),
  "UTF-16LE" = c(0xff, 0xfe), "UTF-16BE" = c(0xfe, 0xff)
)

starts_with_bytes <- function(bytes, mark) identical(utils::head(bytes, length(mark)), as.raw(mark))

# The file's lines, in UTF-8.
read_text <- function(path, encoding) {
  if (!is.null(encoding)) check_string(encoding, "encoding")
  bytes <- readBin(normalizePath(path), "raw", file.size(path))
  marked <- Position(function(mark) starts_with_bytes(bytes, mark), byte_order_marks)
  encoding <- if (!is.na(marked)) {
    names(byte_order_marks)[marked]
  } else {
    encoding %||% wide_text(bytes)
  }
  text <- decode(bytes, encoding %||% "UTF-8")
  is_guess <- is.na(text) && is.null(encoding)
  if (is_guess) {
    refuse_mixed_text(bytes)
    text <- decode(bytes, "CP1252")
  }
  if (is.na(text)) {
    abort_input(
      "The file is not text in ", encoding %||% "UTF-8 or Windows-1252", ". Name its `encoding`, ",
      "or save it as CSV in UTF-8 or as xlsx."
    )
  }
  text <- gsub("\r\n?", "\n", sub("\032$", "", sub("^\ufeff+", "", text)))
  lines <- strsplit(text, "\n", fixed = TRUE)[[1L]]
  if (is_guess) {
    at <- which(nchar(lines, "bytes") != nchar(lines))[1L]
    warn(
      "encoding", "The file is not in UTF-8, so it is read as Windows-1252, which makes row ", at,
      " ", quoted(substr(lines[at], 1L, 60L)), ". If that is wrong, name its `encoding`."
    )
  }
  lines
}

# A file that is UTF-8 but for a few bytes would be garbled by a code page.
refuse_mixed_text <- function(bytes) {
  lines <- strsplit(rawToChar(bytes[bytes != 0]), "\r\n?|\n", useBytes = TRUE)[[1L]]
  is_valid <- validUTF8(lines)
  if (!any(bytes == 0) && !all(is_valid) && anyNA(iconv(lines[is_valid], "UTF-8", "ASCII"))) {
    abort_input(
      "Row ", which(!is_valid)[1L], " is not in UTF-8, though other rows are. Type it again, or ",
      "name the file's `encoding`."
    )
  }
}

# Digits and separators in UTF-16 have a zero byte, always on the same side.
wide_text <- function(bytes) {
  bytes <- utils::head(bytes, 4096L)
  zeros <- tabulate(2L - which(bytes == 0) %% 2L, 2L)
  if (max(zeros) > max(4 * min(zeros), length(bytes) / 10)) {
    c("UTF-16BE", "UTF-16LE")[which.max(zeros)]
  }
}

# One string, or NA if the bytes are not text in that encoding.
decode <- function(bytes, encoding) {
  tryCatch(iconv("", encoding, "UTF-8"), error = function(e) {
    abort_input("`encoding` is ", quoted(encoding), ", which is not known. See iconvlist().")
  })
  text <- tryCatch(iconv(list(bytes), encoding, "UTF-8"), error = function(e) NA_character_)
  if (validUTF8(text) && !grepl("[\001-\010\016-\031]", text)) text else NA_character_
}

text_grid <- function(lines, sep, skip, wanted) {
  if (!is.null(sep) && !(is_string(sep) && grepl("^[\t ,;|:]$", sep))) {
    abort_input(
      "`sep` must be a comma, semicolon, tab, bar, colon or space, not ", describe(sep), "."
    )
  }
  # Excel writes and obeys a first line such as sep=;
  if (grepl("^\"?sep=[\t,;|]\"?$", lines[1L], ignore.case = TRUE)) {
    sep <- sep %||% substring(sub("^\"", "", lines[1L]), 5L, 5L)
    lines[1L] <- ""
  }
  lines[seq_along(lines) <= (skip %||% 0)] <- ""
  if (!any(nzchar(squish(utils::head(lines[nzchar(lines)], 1000L))))) abort_no_table()
  sep <- sep %||% find_separator(lines, wanted)
  c(split_cells(lines, sep), list(sep = sep))
}

# The separator that gives the best header, or else the one that splits most lines. A single column
# gets a tab, which leaves any decimal commas whole.
find_separator <- function(lines, wanted) {
  lines <- utils::head(lines[nzchar(lines)], 100L)
  separators <- c("\t", ";", ",", "|")
  merits <- vapply(separators, function(sep) {
    cells <- lapply(strsplit(gsub("\"", "", lines), sep, fixed = TRUE), squish)
    scores <- vapply(cells, header_score, 0, wanted)
    c(max(scores), grepl(sep, gsub("\"[^\"]*\"", "", lines[which.max(scores)]), fixed = TRUE))
  }, c(0, 0))
  separators[order(-merits[1L, ], -merits[2L, ])[1L]]
}

# A list of the matrix of `cells`, and the line on which each of its `rows` starts.
split_cells <- function(lines, sep) {
  quote <- find_quote(lines, sep)
  if (sep == " ") sep <- ""
  connection <- textConnection(lines, encoding = "UTF-8")
  on.exit(close(connection))
  widths <- utils::count.fields(connection, sep, quote, blank.lines.skip = FALSE, comment.char = "")
  ends <- which(!is.na(widths))
  width <- max(widths[ends], 1L)
  check_limit(width * (length(ends) + 0), limits$stored, "The number of cells in the file")
  cells <- scan(
    text = lines, what = rep(list(""), width), sep = sep, quote = quote, na.strings = character(),
    fill = TRUE, blank.lines.skip = FALSE, multi.line = FALSE, quiet = TRUE
  )
  list(cells = do.call(cbind, cells), rows = c(0L, ends)[seq_along(cells[[1L]])] + 1L)
}

# scan() would let a stray quotation mark, as in 5" pipe, swallow the rows up to the next one.
find_quote <- function(lines, sep) {
  text <- paste(lines, collapse = "\n")
  pattern <- paste0("(?<![^\n", sep, "]) *\"(?:[^\"]++|\"\")*+\" *(?![^\n", sep, "])")
  bare <- gsub(pattern, "", text, perl = TRUE, useBytes = TRUE)
  if (!grepl("\"", bare, fixed = TRUE, useBytes = TRUE)) {
    return("\"")
  }
  if (nchar(bare, "bytes") == nchar(text, "bytes")) {
    return("")
  }
  stray <- grep("\"", gsub(pattern, "", lines, perl = TRUE), fixed = TRUE)
  abort_input(
    "Row ", stray[1L], " has a quotation mark that does not enclose a whole cell. Remove it, or ",
    "quote the cell and double the mark."
  )
}
