# The checks on one column of a table. A column keeps its name and its rows' names, so that an error
# can point to the cell in the user's own frame or file.

new_column <- function(values, name, rows = NULL) {
  if (length(rows) != NROW(values)) rows <- seq_len(NROW(values))
  list(values = values, name = name, rows = rows)
}

with_values <- function(column, values) new_column(values, column$name, column$rows)

# Refuses the rows flagged by `bad`, if there are any.
refuse_rows <- function(column, bad, need, remedy = "Correct or remove such rows.") {
  at <- which(bad)
  if (length(at) == 0L) {
    return(invisible())
  }
  shown <- utils::head(at, 3L)
  values <- column$values[shown]
  text <- if (is.numeric(values) || is.logical(values)) values else paste0("\"", values, "\"")
  text[is.na(values)] <- "missing"
  abort_input(
    "`", column$name, "` must hold ", need, ", but ",
    enumerate(paste0("row ", column$rows[shown], " is ", text)),
    if (length(at) > 3L) paste0(" (", whole(length(at)), " in all)"), ". ", remedy
  )
}

column_times <- function(column) {
  time <- check_numeric(column$values, column$name)
  refuse_rows(column, !is.finite(time) | time <= 0, "positive, finite times")
  time
}

column_counts <- function(column) {
  count <- check_numeric(column$values, column$name)
  refuse_rows(
    column, !is.finite(count) | count < 0 | count != trunc(count), "whole numbers of zero or more"
  )
  count
}

# A factor, or NULL for no column. Only the rows that are `needed` must have a label.
column_labels <- function(column, needed = rep(TRUE, length(column$rows))) {
  values <- column$values
  if (is.null(column) || !any(needed)) {
    return(NULL)
  }
  if (is.atomic(values)) {
    refuse_rows(column, needed & (is.na(values) | as.character(values) %in% c("", NA)), "labels")
    if (is.factor(values)) {
      values <- factor(values, setdiff(levels(values), setdiff(values[!needed], values[needed])))
    }
    values[!needed] <- values[needed][1L]
  }
  replace(check_labels(values, column$name, length(column$rows)), !needed, NA)
}

# Text as it is compared: without letter case or stray spaces.
fold <- function(text) tolower(narrow(squish(text)))

# East Asian keyboards type full-width forms of the ASCII characters.
narrow <- function(text) chartr(intToUtf8(0xff01:0xff5e), "!-~", text)

squish <- function(text) {
  text <- gsub("[\u200b\u200e\u200f\u2060\ufeff]", "", as_utf8(text))
  trimws(gsub("[ \t\r\n\u00a0\u2007\u2009\u202f\u3000]+", " ", text))
}
