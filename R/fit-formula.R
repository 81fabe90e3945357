# The formula that a fit was made from, as plain data, and the methods that read it.

# What a fit keeps of its formula: its text, the `options` that went with it, the plain columns of
# its `data`, the vectors and tables that it found elsewhere as `variables`, and all else that it
# uses as `scope`, from keep_scope().
new_source <- function(formula, options, data, variables = list(), scope = list()) {
  list(
    formula = exact_text(formula), options = options, data = plain_columns(data %||% list()),
    variables = variables, scope = scope
  )
}

formula_source <- function(formula, data, options) {
  is_sample <- inherits(data, "lifetest")
  formula <- standard_formula(formula)
  if ("." %in% all.vars(formula[[length(formula)]])) {
    expanded <- read_terms(formula, if (is_sample) data$covariates else data)
    formula[[length(formula)]] <- expanded[[length(expanded)]]
  }
  options <- c(list(), options[lengths(options) > 0L])
  if (!is.null(options$na.action)) {
    options$na.action <- if (drops_missing(options$na.action)) "na.omit"
  }
  home <- environment(formula) %||% globalenv()
  if (is_sample) {
    scope <- keep_scope(formula[[length(formula)]], home, c(names(data$covariates), "group"))
    return(list(formula = exact_text(formula), options = options, scope = scope))
  }
  written <- intersect(formula_expressions, names(options))
  code <- c(as.list(formula)[-1L], options[written])
  options[written] <- lapply(options[written], exact_text)
  variables <- list()
  for (name in setdiff(all.vars(as.expression(code)), names(data))) {
    value <- get0(name, home)
    if (is.atomic(value) || is.data.frame(value)) variables[[name]] <- plain_columns(value)
  }
  scope <- keep_scope(code, home, c(names(data), names(variables)))
  new_source(formula, options, data, variables, scope)
}

# Where a fit's formula means what it meant, with other names left to `parent`.
source_scope <- function(fit, parent) {
  source <- fit$source
  if (is.null(source$scope)) {
    parent <- if (is.null(fit$data$design$scope)) parent else design_scope(fit$data$design, parent)
  } else {
    options <- source_options(source)
    code <- c(str2lang(source$formula), options[names(options) %in% formula_expressions])
    parent <- restore_scope(source$scope, code, parent)
  }
  list2env(as.list(source$variables), parent = parent)
}

source_options <- function(source) {
  options <- as.list(source$options)
  expressions <- intersect(names(options), formula_expressions)
  options[expressions] <- lapply(options[expressions], str2lang)
  options
}

plain_columns <- function(data) {
  if (!is.list(data)) {
    return(data)
  }
  columns <- unclass(data)
  columns <- columns[vapply(columns, is.atomic, NA)]
  if (is.data.frame(data)) {
    attr(columns, "row.names") <- .row_names_info(data, 0L) # nolint: object_name_linter.
    class(columns) <- "data.frame"
  }
  columns
}

# The expression that gave a fit its groups, and a design by which `newdata` can give them again.
source_group <- function(source) {
  side <- if (!is.null(source)) right_side(stats::as.formula(source$formula), NULL)
  variables <- if (length(side$parts) == 0L) side$strata else term_variables(side$parts[[1L]]$terms)
  as.expression(as.list(variables))
}

source_design <- function(source, n) {
  list(
    strata = vapply(source_group(source), exact_text, ""), scope = source$scope,
    constants = Filter(function(x) NROW(x) < n, source$variables)
  )
}

#' @rdname update.life_fit
#' @importFrom stats formula
#' @export
formula.life_fit <- function(x, ...) {
  sample <- check_fit(x, "x")$data
  text <- x$source$formula %||% paste(sample_response(sample), "~", sample_terms(sample))
  stats::as.formula(text, source_scope(x, caller_scope()))
}

# The formula of a sample's own long form.
sample_response <- function(sample) {
  if (!is.null(sample$since)) {
    "Surv(ifelse(is.na(since), time, since), ifelse(status == 1, time, NA), type = \"interval2\")"
  } else if (!is.null(sample$entry)) {
    "Surv(entry, time, status)"
  } else {
    "Surv(time, status)"
  }
}

sample_terms <- function(sample) {
  design <- sample$design
  if (is.null(design$labels)) {
    return(if (is.null(sample$group)) "1" else "group")
  }
  acts_on <- design$acts_on[!duplicated(design$acts_on)]
  parts <- vapply(design$parts, `[[`, "", "terms")
  acts_on <- rep_len(acts_on, length(parts))
  named <- ifelse(acts_on %in% c("", NA), "", paste0(", \"", acts_on, "\""))
  parts <- ifelse(is.na(acts_on), parts, paste0("shape(", parts, named, ")"))
  paste(c(parts, paste0("strata(", design$strata, ")", recycle0 = TRUE)), collapse = " + ")
}

#' @rdname update.life_fit
#' @importFrom stats terms
#' @export
terms.life_fit <- function(x, ...) {
  stats::terms(formula(x), specials = special_terms)
}

#' @rdname update.life_fit
#' @importFrom stats model.frame
#' @export
model.frame.life_fit <- function(formula, ...) {
  check_dots(...)
  fit <- check_fit(formula, "formula")
  terms <- terms(fit)
  data <- fit$source$data %||% as.data.frame(fit$data)
  options <- source_options(fit$source)
  if (is.null(fit$source$data) && any(data$count != 1)) options$weights <- quote(count)
  variables <- term_variables(terms)
  scope <- formula_scope(terms)
  scope$strata <- function(...) interaction(..., drop = TRUE, lex.order = TRUE)
  scope$cluster <- identity
  # What shape() holds is a formula, and need not be a value.
  inside <- lapply(variables, function(variable) {
    is_shape <- special_of(variable) == "shape"
    if (is_shape) term_variables(shape_part(variable)$terms)[[1L]] else variable
  })
  frame <- formula_frame(inside, data, scope, options)
  columns <- lapply(c(inside, options$weights), function(term) frame_column(frame, term)$values)
  names(columns) <- c(vapply(variables, term_name, ""), if (!is.null(options$weights)) "(weights)")
  structure(columns, class = "data.frame", row.names = frame$rows, terms = terms)
}

#' @rdname update.life_fit
#' @importFrom stats model.matrix
#' @export
model.matrix.life_fit <- function(object, ...) {
  check_dots(...)
  sample <- check_fit(object, "object")$data
  design <- sample$design
  if (is.null(design$labels)) {
    frame <- stats::model.frame(object)
    terms <- attr(frame, "terms")
    is_term <- vapply(term_variables(terms), special_of, "") != "cluster"
    labels <- intersect(attr(terms, "term.labels"), rownames(attr(terms, "factors"))[is_term])
    return(stats::model.matrix(terms_of(c("1", labels)), frame))
  }
  is_effect <- is.na(design$acts_on) & !is.na(design$labels)
  rows <- order(sample$row %||% seq_along(sample$time))
  x <- cbind(1, sample[["x"]][rows, is_effect, drop = FALSE])
  structure(
    x, dimnames = list(NULL, c("(Intercept)", design$labels[is_effect])),
    assign = c(0L, match(design$term[is_effect], unique(design$term[is_effect]))),
    contrasts = design$parts[[1L]]$contrasts
  )
}
