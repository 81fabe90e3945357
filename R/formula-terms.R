# The terms of a formula before any is evaluated: their other spellings, those that are refused, and
# how many there are.

special_terms <- c("strata", "cluster", "shape")

formula_operators <- c("+", "-", "*", ":", "/", "^", "%in%", "(")

is_operator <- function(code) {
  is.call(code) && is.name(code[[1L]]) && as.character(code[[1L]]) %in% formula_operators
}

# The name of the function that is called, without its package.
called_name <- function(code) {
  head <- if (is.call(code)) code[[1L]]
  if (is.call(head) && as.character(head[[1L]])[1L] %in% c("::", ":::")) head <- head[[3L]]
  if (is.name(head)) as.character(head) else ""
}

# The formula with sdlog(x) as shape(x, "sdlog"), and stats::offset(x) as offset(x).
standard_formula <- function(formula) {
  scope <- environment(formula) %||% globalenv()
  respell <- function(code) {
    if (is_operator(code)) {
      for (i in seq_along(code)[-1L]) if (is.call(code[[i]])) code[[i]] <- respell(code[[i]])
    } else if (identical(code[[1L]], quote(stats::offset))) {
      code[[1L]] <- quote(offset)
    } else if (length(code) == 2L && is.name(code[[1L]]) && is_parameter(code[[1L]], scope)) {
      code <- call("shape", code[[2L]], as.character(code[[1L]]))
    }
    code
  }
  last <- length(formula)
  if (is.call(formula[[last]])) formula[[last]] <- respell(formula[[last]])
  formula
}

# A function of that name comes first, unless it is sigma(), which takes only models.
is_parameter <- function(name, scope) {
  name <- as.character(name)
  found <- get0(name, scope, mode = "function")
  name != "shape" && (is.null(found) || identical(found, stats::sigma)) &&
    name %in% c("fraction", unlist(lapply(registry$families, `[[`, "parameters")))
}

unfitted_terms <- local({
  frailty <- paste(
    "a frailty or random effect, which burrlife does not fit. Use cluster() for a robust variance,",
    "or factor() for an effect of each level."
  )
  penalised <- "a penalised term, which burrlife does not fit. "
  c(
    frailty = frailty,
    pspline = paste0(penalised, "For a smooth effect with no penalty, use splines::ns(x, df = 3)."),
    ridge = paste0(penalised, "Give its variables as plain terms, with no penalty."),
    penalty = paste0(penalised, "Give its variables as plain terms, or in splines::ns()."),
    tt = paste(
      "a time transform, which burrlife does not fit. Split the rows with survival::survSplit(),",
      "and fit Surv(start, stop, status) with regression = \"ph\"."
    )
  )
})

abort_unfitted <- function(name, kind) {
  abort("unsupported", "`", name, "` is ", unfitted_terms[[kind]])
}

# These are known by name, since survival need not be attached. A function of the user's own may
# have any name, and one that gives a penalty is known by its value's class.
refuse_unfitted <- function(code, scope) {
  if (!is.call(code)) {
    return(invisible())
  }
  name <- called_name(code)
  kind <- sub("^frailty[.].*", "frailty", name)
  if (kind %in% c("frailty", "pspline", "ridge", "tt") && !isFALSE(as.list(code)[["penalty"]])) {
    found <- if (is.name(code[[1L]])) get0(name, scope, mode = "function")
    is_survival <- if (is.null(found)) {
      is.name(code[[1L]]) || identical(code[[1L]][[2L]], quote(survival))
    } else {
      identical(environmentName(environment(found)), "survival")
    }
    if (is_survival) abort_unfitted(term_name(code), kind)
  }
  # As in (1 | litter) and (1 + age | litter).
  if (name == "|" && (is.numeric(code[[2L]]) || called_name(code[[2L]]) == "+")) {
    abort_unfitted(term_name(code), "frailty")
  }
  for (i in seq_along(code)[-1L]) refuse_unfitted(code[[i]], scope)
}

# No fewer than the terms that R makes of a right side, in which `.` stands for `dot` columns.
most_terms <- function(code, dot) {
  if (!is_operator(code)) {
    return(if (identical(code, quote(.))) dot else if (is.language(code)) 1 else 0)
  }
  left <- most_terms(code[[2L]], dot)
  if (length(code) == 2L) {
    return(left)
  }
  right <- most_terms(code[[3L]], dot)
  switch(as.character(code[[1L]]),
    "+" = , "/" = left + right, "*" = left + right + left * right, ":" = left * right,
    "^" = if (is_number(code[[3L]])) {
      sum(choose(left, seq_len(max(min(code[[3L]], left, limits$parameters), 1))))
    } else {
      left
    },
    left
  )
}

# R takes time in the square of the terms to expand a formula. The count can be too high where terms
# repeat, so it is held to a wider limit than the columns are.
check_term_count <- function(code, data) {
  dot <- max(length(data), 1)
  most <- most_terms(code, dot)
  if (isTRUE(most <= limits$parameters)) {
    return(invisible())
  }
  variables <- sum(all.names(code) != ".") + if ("." %in% all.names(code)) dot else 0
  if (2^variables > limits$parameters) abort_too_wide("thousands of terms")
}

abort_too_wide <- function(size) {
  abort(
    "limit", "The formula has ", size, ", past the limit of ", limits$coefficients,
    " coefficients. Use fewer terms, interactions or levels; see ?burrlife_limits."
  )
}

# The columns of a model matrix, without its intercept. The terms' `factors` are 1 where a variable
# is coded by contrasts, and 2 where it has a column for each level.
count_columns <- function(terms, values) {
  coding <- matrix(attr(terms, "factors"), length(values))
  levels <- vapply(values, function(x) if (is.logical(x)) 2L else nlevels(x), 0L)
  contrasted <- vapply(seq_along(values), function(i) {
    given <- attr(values[[i]], "contrasts")
    if (levels[i] == 0L) NCOL(values[[i]]) else if (is.matrix(given)) ncol(given) else levels[i] - 1
  }, 0)
  widths <- ifelse(coding == 0L, 1, ifelse(coding == 2L & levels > 0L, levels, contrasted))
  round(sum(exp(colSums(log(widths)))))
}
