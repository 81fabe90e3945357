# Finds the remedies that the package's messages offer. test-advice.R follows each.

# Functions that join their arguments into a message, and how many leading ones are no part of it.
message_builders <- c(
  abort = 1, abort_input = 0, abort_unplanned = 0, abort_elements = 4, refuse_rows = 3, warn = 1,
  inform = 0, paragraph = 0, with_note = 1, paste = 0, paste0 = 0
)

# Stands for a part of a message that is known only at run time.
unknown_text <- "<?>"

call_name <- function(code) {
  if (is.call(code) && is.name(code[[1L]])) as.character(code[[1L]]) else ""
}

message_parts <- function(code) {
  parts <- as.list(code)[-1L]
  if (!is.null(names(parts))) parts <- parts[!nzchar(names(parts))]
  parts[seq_along(parts) > message_builders[[call_name(code)]]]
}

# The values that a choice can have, or NULL if the code is no choice.
branches <- function(code) {
  switch(call_name(code),
    "if" = c(as.list(code)[-(1:2)], if (length(code) == 3L) ""),
    "%||%" = as.list(code)[-1L],
    "{" = ,
    "(" = if (length(code) == 2L) list(code[[2L]])
  )
}

# The texts that an expression can give, one for each way through its branches.
possible_texts <- function(code) {
  if (call_name(code) %in% names(message_builders)) {
    separator <- if (call_name(code) == "paste") " " else ""
    join <- function(first, second) unique(c(outer(first, second, paste, sep = separator)))
    Reduce(join, lapply(message_parts(code), possible_texts))
  } else if (!is.null(branches(code))) {
    unlist(lapply(branches(code), possible_texts))
  } else if (is.character(code)) {
    code
  } else {
    unknown_text
  }
}

# Every text in an object: whole messages where they are built, and strings that stand alone.
texts_in <- function(code, is_part = FALSE) {
  within <- function(parts, ...) unlist(lapply(parts, texts_in, ...), use.names = FALSE)
  if (is.function(code)) {
    texts_in(body(code))
  } else if (is.character(code)) {
    if (!is_part) unname(code)
  } else if (call_name(code) %in% names(message_builders)) {
    c(if (!is_part) possible_texts(code), within(message_parts(code), TRUE))
  } else if (is_part && !is.null(branches(code))) {
    within(branches(code), TRUE)
  } else if (is.call(code) || is.list(code)) {
    parts <- as.list(code)
    within(parts[!vapply(parts, is.name, NA)])
  }
}

# The string literals of a Rust file, up to its tests.
rust_texts <- function(path) {
  lines <- readLines(path)
  lines <- lines[cumsum(lines == "mod tests {") == 0 & !grepl("^ *//", lines)]
  code <- gsub("\\\\\n *|'\"'", "", paste(lines, collapse = "\n"))
  literals <- regmatches(code, gregexpr("\"(?:[^\"\\\\]|\\\\.)*\"", code, perl = TRUE))[[1L]]
  literals <- substr(literals, 2L, nchar(literals) - 1L)
  gsub("[{][^}]*[}]", unknown_text, gsub("\\\"", "\"", literals, fixed = TRUE))
}

advice_verbs <- c(
  "add", "ask", "call", "centre", "change", "check", "choose", "compare", "correct", "fit", "give",
  "hold", "keep", "label", "leave", "lengthen", "list", "lower", "make", "move", "name", "pass",
  "plot", "prefer", "put", "raise", "record", "rescale", "say", "set", "simulate", "state",
  "subtract", "try", "use", "write"
)

# The sentences that offer code as a remedy. Either they tell the reader to do something and then
# name an argument, a setting or a function, or they follow the complaint and show a setting.
remedies_in <- function(text) {
  sentences <- trimws(strsplit(text, "(?<=[.]) +(?=[A-Za-z<`])", perl = TRUE)[[1L]])
  verbs <- paste(advice_verbs, collapse = "|")
  order <- paste0("(?i)(^(<[?]> )?|[,;:] |\\b(or|otherwise|so) )(", verbs, ") ")
  is_order <- grepl(paste0(order, ".*(`[a-z_.]+`|\\w = |\\w\\()"), sentences, perl = TRUE)
  shows_setting <- seq_along(sentences) > 1L & grepl("\\w\\w = |\\w\\(.+ = ", sentences)
  sentences[(is_order | shows_setting) & grepl("[.](<[?]>)?$", sentences)]
}

# A row for each `remedy` in each `text`. `texts` is a list, named by the `place` of each.
remedy_table <- function(texts) {
  place <- rep(names(texts), lengths(texts))
  texts <- unlist(texts, use.names = FALSE)
  has_code <- grepl("[`=(]", texts) & grepl(" .*[.]", texts)
  found <- lapply(texts[has_code], remedies_in)
  rows <- rep(which(has_code), lengths(found))
  data.frame(place = place[rows], text = texts[rows], remedy = as.character(unlist(found)))
}

# The remedies, after their places, that are in none of the messages that were `heard`.
unheard_remedies <- function(table, heard) {
  is_heard <- vapply(strsplit(table$text, unknown_text, fixed = TRUE), function(pieces) {
    for (piece in trimws(pieces)) heard <- heard[grepl(piece, heard, fixed = TRUE)]
    length(heard) > 0L
  }, NA)
  labels <- paste0(table$place, ": ", table$remedy)
  setdiff(labels, labels[is_heard])
}

# All that some code says: each error, warning and message, and each paragraph that it prints.
messages_of <- function(code) {
  said <- character()
  hear <- function(condition) {
    said <<- c(said, conditionMessage(condition))
    if (!inherits(condition, "error")) {
      invokeRestart(if (inherits(condition, "warning")) "muffleWarning" else "muffleMessage")
    }
  }
  printed <- utils::capture.output(invisible(tryCatch(
    withCallingHandlers(code, burrlife_warning = hear, burrlife_message = hear),
    burrlife_error = hear
  )))
  paragraphs <- split(printed, cumsum(!nzchar(printed) | startsWith(printed, "Note:")))
  c(said, vapply(paragraphs, paste, "", collapse = " ", USE.NAMES = FALSE))
}
