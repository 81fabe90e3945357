# The short way from the commonest formulas to a sample: Surv() of two plain columns, against 1, a
# column of groups or a sum of numeric terms. It gives what formula_sample() gives, in a fraction of
# the time. Each function returns NULL for anything unusual or wrong, which formula_sample() then
# reads or refuses.

direct_sample <- function(formula, data, options) {
  is_plain <- length(formula) == 3L && is.data.frame(data) && length(options) == 0L
  terms <- if (is_plain) summed_terms(formula[[3L]])
  columns <- unclass(data)
  rows <- if (!is.null(terms)) direct_rows(formula, columns)
  if (length(rows) == 0L) {
    return(NULL)
  }
  only <- if (is.name(formula[[3L]])) columns[[as.character(formula[[3L]])]]
  if (length(terms) == 0L) {
    rows_sample(rows)
  } else if (is_categorical(only)) {
    direct_groups(rows, only)
  } else {
    direct_regression(rows, terms, columns, formula)
  }
}

rows_sample <- function(found, group = NULL, ...) {
  since <- if (!all(is.na(found$since))) found$since
  new_sample(found$time, found$failed, found$withdrawn, group, NULL, since = since, ...)
}

direct_groups <- function(rows, values) {
  labels <- if (is.factor(values)) levels(values) else unique(values)
  is_plain <- is.null(dim(values)) && length(labels) <= limits$labels && !anyNA(values)
  if (is_plain && !any(is_blank_label(labels))) {
    rows_sample(rows, check_groups(values[rows$row], length(values), NULL))
  }
}

direct_regression <- function(rows, terms, columns, formula) {
  x <- lapply(terms, direct_column, columns, formula)
  row <- as.integer(rows$row)
  if (any(lengths(x) != length(row))) {
    return(NULL)
  }
  covariates <- lapply(columns[all.vars(formula[[3L]])], `[`, row)
  sample <- rows_sample(rows, covariates = list2DF(covariates), row = row)
  x <- vapply(x, function(column) as.double(column[row]), rows$time)
  dim(x) <- c(length(row), length(terms))
  sample$x <- x
  sample$design <- direct_design(terms)
  sample
}

# The functions whose value for a row depends on that row alone.
rowwise_functions <- c("log", "log10", "log2", "log1p", "exp", "sqrt", "arrhenius")

# The terms of a sum, if each is a name or such a function of one, and none repeats.
summed_terms <- function(side) {
  if (identical(side, 1)) {
    return(list())
  }
  terms <- list()
  while (is.call(side) && identical(side[[1L]], quote(`+`)) && length(side) == 3L) {
    terms <- c(side[[3L]], terms)
    side <- side[[2L]]
  }
  terms <- c(side, terms)
  is_plain <- function(term) {
    is.name(term) || (length(term) == 2L && is.name(term[[1L]]) && is.name(term[[2L]]) &&
      as.character(term[[1L]]) %in% rowwise_functions)
  }
  if (all(vapply(terms, is_plain, NA)) && !anyDuplicated(terms)) terms
}

plain_column <- function(name, columns) {
  column <- if (is.name(name)) columns[[as.character(name)]]
  if ((is.numeric(column) || is.logical(column)) && is.null(attributes(column))) column
}

direct_rows <- function(formula, columns) {
  response <- formula[[2L]]
  scope <- environment(formula) %||% globalenv()
  if (!is.call(response) || length(response) < 3L || !is_survival_surv(response[[1L]], scope)) {
    return(NULL)
  }
  first <- plain_column(response[[2L]], columns)
  second <- plain_column(response[[3L]], columns)
  if (!is.numeric(first) || is.null(second) || length(first) > limits$rows) {
    return(NULL)
  }
  if (length(response) == 3L && is.null(names(response))) {
    rust(rs_right_rows(as.double(first), as.double(second)))
  } else if (is_two_ends(response) && is.numeric(second)) {
    rust(rs_interval_rows(as.double(first), as.double(second)))
  }
}

is_two_ends <- function(response) {
  identical(names(response), c("", "", "", "type")) && identical(response$type, "interval2")
}

# Not if the user has a function of that name.
is_survival_surv <- function(name, scope) {
  if (!identical(name, quote(Surv))) {
    return(identical(name, quote(survival::Surv)))
  }
  found <- get0("Surv", scope, mode = "function")
  is.null(found) || identical(environmentName(environment(found)), "survival")
}

direct_column <- function(term, columns, formula) {
  values <- plain_column(if (is.name(term)) term else term[[2L]], columns)
  if (!is.numeric(values)) {
    return(NULL)
  }
  if (is.call(term)) {
    name <- as.character(term[[1L]])
    transform <- standard_function(name)
    found <- get0(name, environment(formula) %||% globalenv(), mode = "function") %||% transform
    values <- if (identical(found, transform)) {
      tryCatch(transform(values), warning = function(w) NULL, burrlife_error = function(e) NULL)
    }
  }
  if (is.numeric(values) && is.null(attributes(values)) && is.finite(sum(values, 0))) values
}

no_constants <- structure(list(), names = character())

direct_design <- function(terms) {
  labels <- vapply(terms, exact_text, "")
  part <- list(
    terms = paste(labels, collapse = " + "), calls = labels, levels = vector("list", length(terms)),
    contrasts = NULL
  )
  list(
    form = NULL, labels = labels, term = labels, acts_on = rep(NA_character_, length(terms)),
    parts = list(part), strata = character(), constants = no_constants, scope = list()
  )
}
