# Evaluates one variable of a formula.

# A warning that comes with lost values, such as that of Surv() on a status of 0, 1 and 2, is an
# error, lest `na.action` drop those rows. Any other is passed on.
evaluate_term <- function(expression, data, scope) {
  refuse <- function(reason) {
    abort_input(
      "`", term_name(expression), "` cannot be evaluated: ", sub("[.]$", "", reason), ". ",
      evaluation_remedy(expression, scope)
    )
  }
  inputs <- term_inputs(expression, data, scope)
  warnings <- character()
  value <- withCallingHandlers(
    eval(with_one_unit(expression, scope), inputs, scope),
    error = function(e) if (!inherits(e, "burrlife_error_unsupported")) refuse(conditionMessage(e)),
    warning = function(w) {
      warnings <<- union(warnings, conditionMessage(w))
      invokeRestart("muffleWarning")
    }
  )
  if (is.null(value) || !(is.atomic(value) || inherits(value, "POSIXlt"))) {
    refuse(paste("it is", describe(value)))
  }
  # Rows that end as they begin become NA, and are refused or dropped as such.
  is_empty_span <- grepl("Stop time must be > start", warnings, fixed = TRUE)
  for (text in warnings[!is_empty_span]) {
    is_recycled <- text == gettext(recycling_warning, domain = "R")
    if (is_recycled || has_lost_values(value, inputs)) refuse(text)
    warn("term", "`", term_name(expression), "` gave a warning: ", sub("[.]$", "", text), ".")
  }
  if (!is.object(value)) {
    return(value)
  }
  if (inherits(value, "coxph.penalty")) abort_unfitted(term_name(expression), "penalty")
  plain_values(value, term_name(expression))
}

recycling_warning <- "longer object length is not a multiple of shorter object length"

evaluation_remedy <- function(expression, scope) {
  name <- if (is.call(expression) && is.name(expression[[1L]])) as.character(expression[[1L]])
  is_unknown <- !is.null(name) && !exists(name, scope, mode = "function")
  paste0(
    "Check it against the data.",
    if ("Surv" %in% all.names(expression)) {
      " A status must be 1/0, TRUE/FALSE, or a factor of causes whose first level is censoring."
    } else if (is_unknown && length(expression) == 2L) {
      paste0(
        " If `", name, "` is a parameter of the family, write shape(", term_name(expression[[2L]]),
        ", \"", name, "\")."
      )
    }
  )
}

# The columns that an expression names, and any other of its variables that holds data, made safe
# to compute with.
term_inputs <- function(expression, data, scope) {
  names <- all.vars(expression)
  inputs <- as.list(data)
  for (name in names) {
    value <- inputs[[name]] %||% tryCatch(get0(name, scope), error = function(e) NULL)
    if (is.data.frame(value)) {
      inputs[[name]] <- stored_columns(value)
    } else if (is.atomic(value) && !is.null(value)) {
      inputs[[name]] <- stored_values(value, name)
    }
  }
  structure(inputs, used = names)
}

has_lost_values <- function(value, inputs) {
  used <- Filter(function(x) is.atomic(x) && NROW(x) == NROW(value), inputs[attr(inputs, "used")])
  was_missing <- Reduce(`|`, lapply(used, is_missing_row), FALSE)
  is.atomic(value) && any(is_missing_row(value) & !was_missing)
}

# Surv() takes each of its times as it is stored, whatever its unit.
with_one_unit <- function(expression, scope) {
  is_surv <- is.call(expression) && is_survival_surv(expression[[1L]], scope) &&
    all(nzchar(as.character(expression)))
  if (is_surv) expression[[1L]] <- surv_in_one_unit
  expression
}

surv_in_one_unit <- function(...) {
  arguments <- lapply(list(...), plain_values, "Surv()")
  timed <- which(vapply(arguments, has_unit, NA))
  reference <- if (length(timed) > 0L) arguments[[timed[1L]]]
  for (i in timed) {
    time <- as.double(in_unit_of(arguments[[i]], reference, "Surv()"))
    arguments[[i]] <- structure(time, units = unit_of(reference))
  }
  do.call(survival::Surv, arguments)
}
