# Lets a function whose first argument is `data` be called as f(formula, data = frame, ...).
# R then matches the formula, or the frame, to whichever argument comes next. Such a function asks
# has_formula() first, and if so returns call_with_sample(), which calls it again with one sample in
# place of the two. No argument is evaluated twice.

# Data with no formula go the same way if they come with `resolution` or `plan`. `n_dots` is the
# number of the function's `...`, which it can count faster itself.
has_formula <- function(data, n_dots = eval(quote(...length()), parent.frame())) {
  if (!missing(data)) {
    if (n_dots > 0L && any(eval(quote(...names()), parent.frame()) %in% sample_settings)) {
      return(TRUE)
    }
    kind <- class(data)[1L]
    is_whole <- kind == "lifetest" && is.list(data) && is.null(unclass(data)$covariates)
    if (is_whole || kind == "numeric" || kind == "formula") {
      return(kind == "formula")
    }
  }
  !is.na(formula_position(supplied_arguments(sys.parent(), parent.frame(2L)), parent.frame()))
}

sample_settings <- c("resolution", "plan")

call_with_sample <- function() {
  frame <- parent.frame()
  holders <- supplied_arguments(sys.parent(), parent.frame(2L))
  tags <- names(holders)
  at <- formula_position(holders, frame)
  if (is.na(at)) {
    settings <- lapply(holders[tags %in% sample_settings], held_value, frame)
    sample <- do.call(as_lifetest, c(list(frame$data), settings), quote = TRUE)
    others <- lapply(holders[holders != "data" & !tags %in% sample_settings], holder_symbol)
    return(do.call(sys.function(sys.parent()), c(list(sample), others), envir = frame))
  }
  is_other <- seq_along(holders) != at
  data_at <- match(TRUE, is_other & holders == "data" & tags != "")
  if (is.na(data_at)) data_at <- match(TRUE, is_other & tags == "")
  data <- held_value(holders[data_at], frame)
  if (!is.na(data_at) && (tags[data_at] != "" || inherits(data, table_classes))) {
    is_other[data_at] <- FALSE
  } else {
    data <- NULL
  }
  formula <- held_value(holders[at], frame)
  is_option <- tags %in% c(formula_expressions, formula_settings)
  options <- if (any(is_option)) formula_options(holders[is_option], frame)
  others <- lapply(holders[is_other & !is_option], holder_symbol)
  direct <- direct_sample(formula, data, options)
  sample <- direct %||% formula_sample(formula, data, options)
  result <- do.call(sys.function(sys.parent()), c(list(sample), others), envir = frame)
  if (inherits(result, "life_fit")) {
    result$source <- if (is.null(direct)) {
      formula_source(formula, data, options)
    } else {
      new_source(formula, list(), data)
    }
  }
  result
}

table_classes <- c("data.frame", "list", "lifetest")

# The settings by their values, and the expressions as they were written.
formula_options <- function(holders, frame) {
  written <- as.list(eval(quote(substitute(list(...))), frame))
  c(
    written[intersect(names(written), formula_expressions)],
    lapply(holders[names(holders) %in% formula_settings], held_value, frame)
  )
}

# For each argument of the call in frame number `which`, in the order and with the name that
# `caller` wrote, the name of what now holds it, such as "family" or "..1". An empty one has "".
supplied_arguments <- function(which, caller) {
  call <- match.call(function(...) NULL, sys.call(which), envir = caller)
  holders <- character(length(call) - 1L)
  names(holders) <- names(call)[-1L] %||% holders
  is_empty <- logical(length(holders))
  for (i in seq_along(holders)) {
    is_empty[i] <- is.name(call[[i + 1L]]) && !nzchar(call[[i + 1L]])
    call[[i + 1L]] <- i
  }
  matched <- as.vector(match.call(sys.function(which), call, expand.dots = FALSE), "list")[-1L]
  dots <- as.integer(matched[["..."]])
  matched[["..."]] <- NULL
  holders[as.integer(matched)] <- names(matched)
  holders[dots] <- sprintf("..%d", seq_along(dots))
  holders[is_empty] <- ""
  holders
}

# substitute() alone gives the empty argument.
holder_symbol <- function(holder) if (nzchar(holder)) as.name(holder) else substitute()

held_value <- function(holder, frame) {
  if (!is.na(holder) && nzchar(holder)) eval(as.name(holder), frame)
}

# The formula is named as such, or is `data`, or is one of the first two arguments with no name.
formula_position <- function(holders, frame) {
  positions <- seq_along(holders)
  tags <- names(holders)
  for (i in c(positions[tags == "formula" | tags == "data"], positions[tags == ""][1:2])) {
    if (inherits(held_value(holders[i], frame), "formula")) {
      return(i)
    }
  }
  NA
}
