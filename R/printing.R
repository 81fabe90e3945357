# Pieces that the print methods share.

paragraph <- function(...) writeLines(strwrap(paste0(...), width = min(getOption("width"), 100L)))

print_notes <- function(notes) {
  if (length(notes) > 0L) cat("\n")
  for (note in notes) paragraph("Note: ", note)
}

# Each number gets its own significant digits, since parameters differ widely in size.
print_numbers <- function(table, digits) {
  digits <- check_count(digits, "digits", max = 22)
  text <- vapply(as.matrix(table), format, "", digits = digits)
  text[is.na(as.matrix(table))] <- "-"
  print(matrix(text, nrow(table), dimnames = dimnames(table)), quote = FALSE, right = TRUE)
}

percent <- function(p) paste0(format(100 * p, trim = TRUE, digits = 6L), "%")

backticked <- function(x) enumerate(paste0("`", x, "`"))
