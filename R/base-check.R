# Argument checkers. Each returns its argument in the type that Rust expects.

abort_missing <- function(arg) abort_input("`", arg, "` is missing, with no default. Supply it.")

# Refuses the elements of `x` flagged by `bad`, by position.
abort_elements <- function(x, bad, arg, need, remedy = NULL) {
  at <- which(bad)
  shown <- utils::head(at, 5L)
  abort_input(
    "`", arg, "` must hold ", need, ", but ",
    enumerate(paste0("position ", shown, " is ", as.character(x[shown]))),
    if (length(at) > 5L) paste0(" (", whole(length(at)), " in all)"),
    ". ", remedy %||% if (length(at) > 1L) "Correct these values." else "Correct this value."
  )
}

check_numeric <- function(x, arg, empty = FALSE) {
  if (missing(x)) abort_missing(arg)
  if (is.logical(x) && length(x) > 0L && all(is.na(x))) x <- as.double(x)
  if (!is.numeric(x) || length(dim(x)) > 1L) {
    abort_input("`", arg, "` must be a numeric vector, not ", describe(x), ".")
  }
  check_length(x, arg)
  if (!empty && length(x) == 0L) abort_input("`", arg, "` is empty. Give at least one value.")
  as.double(if (is.object(x)) plain_numbers(x, arg) else x)
}

check_times <- function(x, arg, empty = FALSE) {
  x <- check_numeric(x, arg, empty)
  if (!rs_all_positive(x)) abort_elements(x, !is.finite(x) | x <= 0, arg, "positive, finite times")
  x
}

check_counts <- function(x, arg, empty = FALSE) {
  x <- check_numeric(x, arg, empty)
  if (!rs_all_counts(x)) {
    bad <- !is.finite(x) | x < 0 | x != trunc(x)
    abort_elements(x, bad, arg, "whole numbers of zero or more")
  }
  x
}

is_number <- function(x) is.numeric(x) && length(x) == 1L && is.finite(x)

# One finite number strictly between `above` and `below`.
check_number <- function(x, arg, above = -Inf, below = Inf) {
  if (missing(x)) abort_missing(arg)
  if (is.object(x)) x <- plain_numbers(x, arg)
  if (!is_number(x) || x <= above || x >= below) {
    range <- c(if (above > -Inf) paste(" above", above), if (below < Inf) paste(" below", below))
    abort_input(
      "`", arg, "` must be one finite number", paste(range, collapse = " and"),
      ", not ", describe(x), "."
    )
  }
  as.double(x)
}

check_level <- function(level) check_number(level, "level", above = 0, below = 1)

check_weight <- function(x, arg) {
  if (missing(x)) abort_missing(arg)
  if (is.object(x)) x <- plain_numbers(x, arg)
  if (!is_number(x) || x < 0) {
    abort_input("`", arg, "` must be one finite number of zero or more, not ", describe(x), ".")
  }
  as.double(x)
}

check_count <- function(x, arg, min = 1, max = Inf) {
  if (missing(x)) abort_missing(arg)
  if (is.object(x)) x <- plain_numbers(x, arg)
  if (!is_number(x) || x != trunc(x) || x < min) {
    abort_input("`", arg, "` must be one whole number of ", min, " or more, not ", describe(x), ".")
  }
  check_limit(x, max, paste0("`", arg, "`"))
  as.double(x)
}

check_digits <- function(digits, max = 22) check_count(digits, "digits", max = max)

check_limit <- function(x, max, what) {
  if (x > max) {
    abort(
      "limit", what, " is ", if (x < 1e18) whole(x) else format(x), ", past the limit of ",
      whole(max), ". Ask for less; see ?burrlife_limits."
    )
  }
}

check_length <- function(x, arg, max = limits$rows) {
  if (length(x) > max) check_limit(length(x), max, paste0("The length of `", arg, "`"))
}

check_predictions <- function(n) check_limit(n, limits$predictions, "The number of predictions")

check_flag <- function(x, arg) {
  if (!is.logical(x) || length(x) != 1L || is.na(x)) {
    abort_input("`", arg, "` must be TRUE or FALSE, not ", describe(x), ".")
  }
  as.vector(x)
}

is_string <- function(x) is.character(x) && length(x) == 1L && !is.na(x)

check_string <- function(x, arg) {
  if (missing(x)) abort_missing(arg)
  if (!is_string(x) || !nzchar(x) || !validEnc(x)) {
    abort_input("`", arg, "` must be one string of text, not ", describe(x), ".")
  }
  x
}

# As match.arg(), without partial matching: the whole set of choices means the first.
check_choice <- function(x, choices, arg) {
  if (identical(x, choices)) {
    return(choices[1L])
  }
  if (!is_string(x) || !x %in% choices) {
    abort_input(
      "`", arg, "` must be ", quoted(choices, last = "or", most = 20L), ", not ", describe(x), "."
    )
  }
  as.vector(x)
}

# A named numeric vector, or a list of single numbers, with no NA.
check_named <- function(x, arg) {
  if (is.list(x) && !is.object(x) && all(vapply(x, is_number, NA))) x <- vapply(x, as.double, 0)
  values <- check_numeric(x, arg)
  if (anyNA(values)) abort_elements(values, is.na(values), arg, "numbers")
  stats::setNames(values, check_names(x, arg, "c(c = 1.5)"))
}

check_names <- function(x, arg, example) {
  labels <- names(x)
  if (!are_names(labels)) {
    abort_input("Each element of `", arg, "` needs its own name, as in ", example, ".")
  }
  labels
}

are_names <- function(labels) {
  !is.null(labels) && !anyNA(labels) && all(nzchar(labels)) && !anyDuplicated(labels)
}

# `maker` names the function that makes such an object.
check_class <- function(x, class, arg, maker) {
  if (missing(x)) abort_missing(arg)
  if (!is.list(x) || !any(oldClass(x) == class)) {
    abort_input("`", arg, "` must come from ", maker, ", not ", describe(x), ".")
  }
  check_format(x, arg)
}

# A misspelt argument must not vanish into `...`.
check_dots <- function(...) {
  if (...length() > 0L) {
    given <- ...names()
    given <- given[!is.na(given) & nzchar(given)]
    what <- if (length(given)) enumerate(paste0("`", given, "`")) else "one without a name"
    abort_input("Unknown argument: ", what, ". Check its spelling against the help page.")
  }
}

check_installed <- function(package, purpose) {
  if (!requireNamespace(package, quietly = TRUE)) {
    abort(
      "unsupported", "The ", package, " package is needed ", purpose,
      ". Install it with install.packages(\"", package, "\")."
    )
  }
}

`%||%` <- function(x, y) if (is.null(x)) y else x
