# Makes the rows of a model matrix for new covariates, as the fit made its own.

design_calls <- function(design) {
  lapply(c(design$strata, unlist(lapply(design$parts, `[[`, "calls"))), str2lang)
}

# Where a design's terms mean what they meant in the fit. An older design has kept no functions,
# and they are looked for where the user called from.
design_scope <- function(design, parent = NULL) {
  calls <- Filter(is.call, design_calls(design))
  parent <- parent %||% if (is.null(design[["scope"]])) caller_scope() else baseenv()
  scope <- restore_scope(design[["scope"]], calls, parent)
  with_formula_functions(list2env(as.list(design$constants), parent = scope), calls)
}

# The same, once any function of the user's has been seen to give the sample's own model matrix.
fitted_scope <- function(sample) {
  design <- sample$design
  scope <- design_scope(design)
  terms <- Filter(is.call, design_calls(design))
  is_doubtful <- if (is.null(design[["scope"]])) length(terms) > 0L else keeps_code(design$scope)
  if (!is_doubtful || length(sample$covariates) == 0L || is.null(sample[["x"]])) {
    return(scope)
  }
  x <- suppressWarnings(design_matrix(design, sample$covariates, scope), "burrlife_warning_term")
  size <- rep(apply(abs(sample[["x"]]), 2L, max), each = nrow(x))
  for (j in which(colSums(abs(x - sample[["x"]]) > 1e-8 * size) > 0)) {
    abort(
      "unsupported", "`", if (is.na(design$term[j])) "offset()" else design$term[j], "` no longer ",
      "gives the values that were fitted, so it cannot be trusted for new ones. ", as_column_remedy
    )
  }
  scope
}

# A list of the `group` of each row of `newdata`, and its covariates `x`.
design_rows <- function(sample, groups, newdata, design = sample$design) {
  absent <- setdiff(names(sample$covariates), names(newdata))
  if (length(absent) > 0L) absent <- intersect(absent, free_names(design_calls(design))$values)
  if (length(absent) > 0L) abort_input("`newdata` must have ", backticked(absent), ". Add it.")
  for (name in intersect(names(newdata), names(sample$covariates))) {
    newdata[[name]] <- like_covariate(newdata[[name]], sample$covariates[[name]], name)
  }
  scope <- if (is.null(sample$design)) design_scope(design) else fitted_scope(sample)
  x <- design_matrix(design, newdata, scope)
  group <- new_groups(design, groups, newdata, scope)
  list(x = x, group = if (!is.null(group)) as.integer(like_fitted(group, groups)$values))
}

design_matrix <- function(design, newdata, scope) {
  x <- lapply(design$parts, function(part) {
    columns <- lapply(part$calls, new_term, design, newdata, scope)
    for (i in which(!is.na(part$units))) {
      columns[[i]]$values <- as.double(columns[[i]]$values, units = part$units[i])
    }
    columns <- Map(like_fitted, columns, part$levels)
    part_matrix(terms_of(part$terms), columns, part$contrasts, "Correct them.")
  })
  x <- do.call(cbind, c(list(matrix(0, nrow(newdata), 0L)), x))
  if (!identical(colnames(x), design$labels)) {
    abort_input("A variable in `newdata` is of another type than in the fit. Correct it.")
  }
  unname(x)
}

# The column of the rows' groups, or NULL if the model has none.
new_groups <- function(design, groups, newdata, scope) {
  strata <- if (length(design$strata) > 0L) design$strata else if (length(groups) > 1L) "group"
  if (length(strata) == 0L) {
    return(NULL)
  }
  labels <- lapply(strata, function(text) {
    as.character(new_term(text, design, newdata, scope)$values)
  })
  is_missing <- Reduce(`|`, lapply(labels, is.na))
  new_column(replace(do.call(paste, c(labels, sep = ".")), is_missing, NA), toString(strata))
}

new_term <- function(text, design, newdata, scope) {
  expression <- str2lang(text)
  used <- if (is.name(expression)) as.character(expression) else free_names(expression)$values
  absent <- setdiff(used, c(names(newdata), names(design$constants), kept_names(design[["scope"]])))
  # Beside a covariate, a function of base R may be passed by name, as in sapply(x, sqrt).
  if (any(used %in% names(newdata))) absent <- absent[!vapply(absent, exists, NA, baseenv())]
  if (length(absent) > 0L) abort_input("`newdata` must have ", backticked(absent), ". Add it.")
  values <- if (any(used %in% names(newdata))) evaluate_term(expression, newdata, scope)
  if (NROW(values) != nrow(newdata)) {
    abort_input(
      "`", term_name(expression), "` does not take its values from `newdata`. Fit again with a ",
      "formula that names the columns of `data` themselves."
    )
  }
  new_column(values, term_name(expression))
}

# A new covariate on the scale of the one that was fitted.
like_covariate <- function(values, fitted, name) {
  if (!is.object(values) && !is.object(fitted)) {
    return(values)
  }
  scale_of <- function(x) intersect(c("Date", "POSIXt", "difftime", "units"), class(x))
  if (has_unit(fitted) && (has_unit(values) || is.numeric(values))) {
    return(in_unit_of(plain_values(values, name), fitted, name))
  }
  if (length(scale_of(values)) > 0L && !identical(scale_of(values), scale_of(fitted))) {
    abort_input(
      "`", name, "` is of class ", class(values)[1L], " in `newdata`, but was of class ",
      class(fitted)[1L], " in the fit. Give it as it was there."
    )
  }
  values
}

like_fitted <- function(column, levels) {
  if (is.null(levels)) {
    return(column)
  }
  values <- factor(as_utf8(column$values), as_utf8(levels))
  levels(values) <- levels
  refuse_rows(column, is.na(values), paste("the levels", quoted(levels)), "Correct them.")
  with_values(column, values)
}
