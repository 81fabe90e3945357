# Evaluates a formula's variables, and picks the rows that `subset` and `na.action` leave.

# A list of the `expressions`, their `values` in the `kept` rows out of `n`, those rows' names as
# `rows`, and `notes`. The first expression is the response.
formula_frame <- function(expressions, data, scope, options) {
  expressions <- unique(c(expressions, options$weights))
  values <- lapply(expressions, evaluate_term, data, scope)
  n <- NROW(values[[1L]])
  for (i in which(vapply(values, NROW, 0L) != n)) {
    abort_input(
      "`", deparse1(expressions[[i]]), "` has ", counted(NROW(values[[i]]), "value"), " for ",
      counted(n, "time"), ". Give one for each."
    )
  }
  kept <- seq_len(n)
  rows <- if (is.data.frame(data) && nrow(data) == n) attr(data, "row.names") else kept
  frame <- list(expressions = expressions, values = values, n = n, kept = kept, rows = rows)
  if (!is.null(options$subset)) {
    frame <- keep_rows(frame, subset_rows(evaluate_term(options$subset, data, scope), n))
  }
  if (drops_missing(options$na.action)) {
    is_missing <- Reduce(`|`, lapply(frame$values, is_missing_row))
    frame <- keep_rows(frame, which(!is_missing))
    if (any(is_missing)) {
      frame$notes <- paste0(
        counted(sum(is_missing), "row"), " with missing values ",
        if (sum(is_missing) == 1) "was" else "were", " left out."
      )
    }
  }
  frame
}

take_rows <- function(x, rows) if (length(dim(x)) == 2L) x[rows, , drop = FALSE] else x[rows]

keep_rows <- function(frame, rows) {
  if (length(rows) == 0L) abort_input("No row is left. Check `subset` and the missing values.")
  # Subsetting would lose what poly() and its kin need in order to predict.
  frame$whole <- frame$whole %||% frame$values
  frame$values <- lapply(frame$values, take_rows, rows)
  frame$kept <- frame$kept[rows]
  frame$rows <- frame$rows[rows]
  frame
}

is_missing_row <- function(x) {
  missing <- is.na(unclass(x))
  if (is.matrix(missing)) rowSums(missing) > 0 else missing
}

subset_rows <- function(subset, n) {
  if (is.logical(subset) && length(subset) == n) {
    return(which(subset))
  }
  indexed_rows(subset, n) %||% abort_input(
    "`subset` must be TRUE or FALSE for each of the ", counted(n, "row"), ", or their positions, ",
    "not ", describe(subset), "."
  )
}

drops_missing <- function(action) {
  if (is.null(action)) {
    return(FALSE)
  }
  choices <- c("na.omit", "na.exclude", "na.fail", "na.pass")
  if (is.function(action)) {
    action <- Find(function(name) identical(action, getExportedValue("stats", name)), choices)
  }
  check_choice(action %||% NA, choices, "na.action") %in% choices[1:2]
}

frame_position <- function(frame, expression) {
  Position(function(known) identical(known, expression), frame$expressions)
}

frame_column <- function(frame, expression) {
  if (!is.null(expression)) {
    new_column(frame$values[[frame_position(frame, expression)]], term_name(expression), frame$rows)
  }
}

term_name <- function(expression) {
  if (is.language(expression)) deparse1(expression, backtick = is.call(expression)) else "weights"
}
