# From text to numbers, with one decimal mark for the whole file.

# `columns` hold text. `sep` is the file's separator, or NULL for a workbook.
parse_numbers <- function(columns, sep, dec) {
  text <- unique(unlist(lapply(columns, `[[`, "values"), use.names = FALSE))
  readings <- list("." = read_numbers(text, "."), "," = read_numbers(text, ","))
  if (is.null(dec)) {
    misses <- vapply(readings, function(numbers) sum(is.na(numbers)), 0)
    # A workbook's true numbers say nothing about those typed as text.
    if (misses[1L] == misses[2L] || is.null(sep)) {
      doubtful <- text[which(readings[[1L]] != readings[[2L]])]
      for (column in columns) refuse_two_readings(column, doubtful, sep)
    }
    dec <- names(which.min(misses))
  }
  lapply(columns, function(column) {
    numbers <- readings[[dec]][match(column$values, text)]
    refuse_rows(
      column, is.na(numbers), paste("numbers with a decimal", if (dec == ".") "point" else "comma"),
      "Correct or remove such rows, or check `dec` and `sep`."
    )
    with_values(column, numbers)
  })
}

# NA for whatever is not a number with the decimal mark `dec`.
read_numbers <- function(text, dec) {
  text <- gsub("\u2212", "-", gsub("\u2019", "'", narrow(text)))
  marks <- paste0("[ '", setdiff(c(".", ","), dec), "]")
  whole <- paste0("(?:[0-9]*|[1-9][0-9]{0,2}(", marks, ")[0-9]{3}(?:\\1[0-9]{3})*)")
  pattern <- paste0("^[-+]?(?=[", dec, "]?[0-9])", whole, "([", dec, "][0-9]*)?([eE][-+]?[0-9]+)?$")
  text[!grepl(pattern, text, perl = TRUE)] <- NA
  as.numeric(chartr(dec, ".", gsub(marks, "", text)))
}

# `doubtful` has the texts, such as 1,234 and 1.234, whose value depends on the decimal mark.
refuse_two_readings <- function(column, doubtful, sep) {
  values <- column$values
  # A point is a decimal point, unless something hints at the continental style.
  is_continental <- identical(sep, ";") || any(!identical(sep, ",") & grepl("^[0-9]{3}$", values))
  refuse_rows(
    column, values %in% doubtful & (is_continental | grepl(",", values)),
    "numbers that can be read only one way",
    "The mark could be decimal or could set thousands apart. Pass dec = \".\" or dec = \",\"."
  )
}
