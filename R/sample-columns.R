# The checks on one column of a table. A column keeps its name and its rows' names, so that an error
# can point to the cell in the user's own frame or file.

new_column <- function(values, name, rows = NULL) {
  if (length(rows) != NROW(values)) rows <- seq_len(NROW(values))
  list(values = values, name = name, rows = rows)
}

with_values <- function(column, values) new_column(values, column$name, column$rows)

# Refuses the rows flagged by `bad`, if there are any.
refuse_rows <- function(column, bad, need, remedy = "Correct such rows.") {
  at <- which(bad)
  if (length(at) == 0L) {
    return(invisible())
  }
  # A row of a life table stands twice in the long form.
  at <- at[!duplicated(column$rows[at])]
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

column_times <- function(column, remedy = lost_time_remedy) {
  time <- check_numeric(plain_times(column$values), column$name)
  if (!rs_all_positive(time)) {
    refuse_rows(
      with_values(column, time), !is.finite(time) | time < 0, "finite times of zero or more", remedy
    )
  }
  time
}

lost_time_remedy <- paste(
  "Correct such rows. A unit that had not failed needs the time at which it was last seen working:",
  "leaving it out would bias the fit."
)

plain_times <- function(time) if (has_unit(time)) as.double(time) else time

# Two columns of times need not have the same units.
in_units_of <- function(column, reference) {
  if (!has_unit(column$values)) {
    return(column)
  }
  if (!has_unit(reference$values)) {
    abort_input(
      "`", column$name, "` is in ", unit_of(column$values), ", but `", reference$name, "` has no ",
      "units. Make both numbers, or both ", class(column$values)[1L], "."
    )
  }
  with_values(column, as.double(in_unit_of(column$values, reference$values, column$name)))
}

column_status <- function(column) {
  if (anyNA(column$values)) refuse_rows(column, is.na(column$values), "a status in every row")
  as.logical(column$values)
}

column_counts <- function(column) {
  count <- check_numeric(column$values, column$name)
  if (!rs_all_counts(count)) {
    is_fraction <- any(count != trunc(count), na.rm = TRUE)
    refuse_rows(
      column, !is.finite(count) | count < 0 | count != trunc(count),
      "whole numbers of zero or more",
      paste0("Correct such rows.", if (is_fraction) " Case weights go in `weights`.")
    )
  }
  count
}

column_weights <- function(column) {
  weights <- check_numeric(column$values, column$name)
  refuse_rows(column, !is.finite(weights) | weights < 0, "finite weights of zero or more")
  weights
}

is_blank_label <- function(values) {
  if (is.factor(values)) values <- as.character(values)
  if (is.character(values)) is.na(values) | !nzchar(values) else is.na(values)
}

# A factor, or NULL for no column. Only the rows that are `needed` must have a label.
column_labels <- function(column, needed = rep(TRUE, length(column$rows))) {
  values <- plain_values(column$values, column$name)
  if (is.null(column) || !any(needed)) {
    return(NULL)
  }
  if (is.atomic(values)) {
    refuse_rows(column, needed & is_blank_label(values), "labels")
    if (is.factor(values)) {
      is_used <- function(rows) tabulate(values[rows], nlevels(values)) > 0L
      values <- factor(values, levels(values)[is_used(needed) | !is_used(!needed)])
    }
    values[!needed] <- values[which.max(needed)]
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
