# Model matrices, and the plain data from which one is made again for new covariates.

# The design has the `form`; for each column its `labels` (NA for an offset), its `term` and what it
# `acts_on`; the `parts` that make the columns; the `strata`; and what those use besides covariates:
# the vectors in `constants`, and all else in `scope`, from keep_scope().
regression_design <- function(side, frame, data, scope, form) {
  made <- lapply(side$parts, function(part) {
    variables <- term_variables(part$terms)
    positions <- vapply(variables, frame_position, 0L, frame = frame)
    columns <- lapply(variables, function(variable) drop_unused(frame_column(frame, variable)))
    calls <- Map(stats::makepredictcall, (frame$whole %||% frame$values)[positions], variables)
    x <- part_matrix(part$terms, columns)
    kept <- list(
      terms = deparse1(part$terms[[2L]], "\n", backtick = TRUE),
      calls = vapply(calls, exact_text, ""),
      levels = lapply(columns, function(column) levels(column$values)),
      contrasts = kept_contrasts(attr(x, "contrasts"), columns)
    )
    # A difference of date-times picks its unit by its size.
    units <- vapply(columns, function(column) {
      if (inherits(column$values, "difftime")) units(column$values) else NA_character_
    }, "")
    if (!all(is.na(units))) kept$units <- units
    list(x = x, acts_on = rep(as.character(part$acts_on), ncol(x)), part = kept, calls = calls)
  })
  pick <- function(f) unlist(lapply(made, f))
  used <- c(side$strata, lapply(side$parts, `[[`, "terms"))
  raw <- raw_variables(unique(unlist(lapply(used, all.vars))), data, scope)
  is_column <- vapply(raw, NROW, 0L) == frame$n
  covariates <- raw[is_column]
  if (!is.null(frame$whole)) covariates <- lapply(covariates, take_rows, frame$kept)
  list(
    x = unname(do.call(cbind, lapply(made, `[[`, "x"))),
    covariates = structure(
      covariates, class = "data.frame", row.names = c(NA, -length(frame$kept))
    ),
    design = list(
      form = form, labels = pick(function(built) colnames(built$x)),
      term = pick(function(built) attr(built$x, "term")),
      acts_on = pick(function(built) built$acts_on),
      parts = lapply(made, `[[`, "part"), strata = vapply(side$strata, exact_text, ""),
      constants = raw[!is_column],
      scope = keep_scope(c(side$strata, pick(function(part) part$calls)), scope, names(raw))
    )
  )
}

# A contrast function of the user's is kept as the matrix that it gave.
kept_contrasts <- function(contrasts, columns) {
  for (column in columns) {
    coding <- contrasts[[column$name]]
    if (is.character(coding) && !exists(coding, asNamespace("stats"), inherits = FALSE)) {
      contrasts[[column$name]] <- stats::contrasts(column$values)
    }
  }
  contrasts
}

exact_text <- function(expression, control = NULL) {
  if (is.name(expression)) {
    return(deparse(expression, backtick = TRUE, control = NULL))
  }
  control <- c("digits17", "niceNames", "keepNA", "showAttributes", control)
  paste(deparse(expression, 500L, TRUE, control), collapse = "\n")
}

# The plain vectors that some names stand for. A name after `$` stands for nothing.
raw_variables <- function(names, data, scope) {
  found <- lapply(stats::setNames(nm = names), function(name) data[[name]] %||% get0(name, scope))
  found <- Filter(function(x) is.atomic(x) && length(x) > 0L, found)
  for (name in names(found)) found[[name]] <- stored_values(found[[name]], name)
  found
}

drop_unused <- function(column) {
  values <- column$values
  if (is.character(values)) values <- factor(values)
  check_limit(nlevels(values), limits$labels, paste0("The number of labels in `", column$name, "`"))
  if (is.factor(values) && any(tabulate(values, nlevels(values)) == 0L)) {
    values <- droplevels(values)
  }
  if (is.factor(values) && nlevels(values) < 2L && !anyNA(values)) {
    abort_input("`", column$name, "` has only one level. Leave it out of the formula.")
  }
  with_values(column, values)
}

# The columns for some terms, without the intercept. An offset comes last and has no name. The
# attribute `term` has each column's term.
part_matrix <- function(terms, columns, contrasts = NULL, remedy = missing_covariate_remedy) {
  for (column in columns) check_covariate(column, remedy)
  values <- lapply(columns, `[[`, "values")
  labels <- attr(terms, "term.labels")
  offsets <- attr(terms, "offset")
  is_plain <- all(vapply(values, function(x) is.numeric(x) && is.null(dim(x)), NA)) &&
    all(attr(terms, "order") == 1L) && is.null(offsets) && length(values) == length(labels)
  if (is_plain) {
    x <- matrix(as.double(unlist(values, use.names = FALSE)), ncol = length(values))
    return(structure(x, dimnames = list(NULL, labels), term = labels))
  }
  width <- count_columns(terms, values)
  if (width > limits$coefficients) abort_too_wide(paste(whole(width), "columns"))
  names(values) <- vapply(term_variables(terms), term_name, "")
  frame <- structure(
    values, class = "data.frame", row.names = c(NA, -NROW(values[[1L]])), terms = terms
  )
  x <- tryCatch(stats::model.matrix(terms, frame, contrasts), error = function(e) {
    abort_input("The formula gives no model matrix: ", conditionMessage(e), ". Correct it.")
  })
  term <- labels[attr(x, "assign")[-1L]]
  offset <- if (!is.null(offsets)) Reduce(`+`, values[offsets])
  structure(
    cbind(x[, -1L, drop = FALSE], offset), contrasts = attr(x, "contrasts"),
    dimnames = list(NULL, c(colnames(x)[-1L], if (!is.null(offsets)) NA)),
    term = c(term, if (!is.null(offsets)) NA)
  )
}

missing_covariate_remedy <-
  "Correct them. If values are missing by chance, na.action = na.omit leaves those rows out."

check_covariate <- function(column, remedy = "Correct them.") {
  values <- unclass(column$values)
  if (is.complex(values) || is.raw(values)) {
    abort_input("`", column$name, "` must hold numbers or labels, not ", describe(values), ".")
  }
  if (!anyNA(values) && (!is.double(values) || is.finite(sum(values)))) {
    return(invisible())
  }
  if (is.matrix(values)) values <- rowSums(values)
  refuse_rows(
    with_values(column, values), is.na(values) | is.infinite(values), "finite values", remedy
  )
}
