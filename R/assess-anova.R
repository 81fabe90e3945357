#' Likelihood-ratio tests between nested fits
#'
#' `anova()` compares fits to one sample, each with the next larger. A fit is nested in another if
#' it fixes or shares more parameters or has fewer terms, or if its family is a special case, as the
#' exponential is of the Weibull and the lognormal of the generalized gamma. `drop1()` tests each
#' term of a regression against the fit without it.
#'
#' Given one fit, `anova()` adds a regression's terms one by one. Otherwise it tests whether the
#' causes have a common shape, if the fit has `by_cause`, or whether all groups have the same
#' distribution.
#'
#' A family that is only a limit of another, as Weibull is of `"burr12_scale"`, is refused: the
#' statistic is then not chi-squared. Use [life_compare()] for those.
#'
#' @param object,... Fits from [life_fit()], in any order. `drop1()` takes one.
#' @param test `"Chisq"` or `"LRT"`, which are the same, or `"none"` to leave the tests out.
#' @param scope A formula or character vector of the terms to drop. By default, all that are part
#'   of no interaction.
#' @return A table of class `anova`, from the smallest model to the largest, with `npar`,
#'   `logLik`, `AIC`, `Chisq`, `Df` and `Pr(>Chisq)`. That of `drop1()` has `Df`, `AIC`, `LRT` and
#'   `Pr(>Chi)`.
#' @examples
#' # Are the two lines the same?
#' anova(life_fit(wingo_split, shared = c("c", "k")), life_fit(wingo_split))
#' @importFrom stats anova
#' @export
anova.life_fit <- function(object, ..., test = c("Chisq", "LRT", "none")) {
  test <- check_choice(test, c("Chisq", "LRT", "none"), "test")
  fits <- c(list(check_fit(object, "object")), lapply(list(...), check_fit, "..."))
  for (fit in fits) check_whole_units(fit$data, "A likelihood-ratio test")
  if (length(fits) == 1L) fits <- smaller_fits(object)
  npar <- vapply(fits, count_free, 0)
  fits <- lapply(fits[order(npar)], at_maximum)
  npar <- unname(sort(npar))
  for (i in seq_along(fits)[-1L]) check_nested(fits[[i - 1L]], fits[[i]], npar[i] > npar[i - 1L])
  loglik <- vapply(fits, `[[`, 0, "loglik", USE.NAMES = FALSE)
  statistic <- c(NA, pmax(2 * diff(loglik), 0))
  df <- c(NA, diff(npar))
  table <- data.frame(npar, logLik = loglik, AIC = 2 * (npar - loglik), Chisq = statistic, Df = df)
  if (test != "none") table[["Pr(>Chisq)"]] <- stats::pchisq(statistic, df, lower.tail = FALSE)
  is_by_term <- ...length() == 0L && !is.null(names(fits))
  if (is_by_term) rownames(table) <- names(fits)
  heading <- if (is_by_term) "Terms added one by one\n" else anova_models(fits)
  new_anova(table, c("Likelihood-ratio tests", heading))
}

new_anova <- function(table, heading) {
  structure(table, heading = heading, class = c("life_anova", "anova", "data.frame"))
}

#' @export
print.life_anova <- function(x, digits = max(getOption("digits") - 2L, 3L), ...) {
  digits <- check_digits(digits)
  if (length(x) == 0L) abort_input("`x` has no columns. Make it again with anova().")
  lines <- unlist(strsplit(as.character(attr(x, "heading")), "\n", fixed = TRUE))
  cat(strwrap(lines, exdent = 2L), "", sep = "\n")
  print(structure(x, heading = NULL, class = c("anova", "data.frame")), digits, ...)
  invisible(x)
}

count_free <- function(fit) sum(is.na(fit$model$fixed))

# One line for each model, however long: broom reads the lines as the rows' names.
anova_models <- function(fits) {
  describe_fit <- function(fit) {
    text <- sub("^Model: ", "", format_model(fit$model))
    if (!is.null(fit$data$design$labels)) {
      text <- paste0(text, " Terms ", sample_terms(fit$data), ".")
    }
    gsub(": ", ", ", text, fixed = TRUE)
  }
  paste0("Model ", seq_along(fits), ": ", vapply(fits, describe_fit, ""), collapse = "\n")
}

# The terms of a regression, without its strata and clusters.
formula_terms <- function(fit) {
  if (!is.null(fit$data$design$labels)) {
    labels <- attr(terms(fit), "term.labels")
    labels[vapply(lapply(labels, str2lang), special_of, "") %in% c("", "shape")]
  }
}

without_terms <- function(fit, labels) {
  if (length(labels) == 0L) {
    return(fit)
  }
  change <- stats::as.formula(paste(c(". ~ .", labels), collapse = " - "), caller_scope())
  # The rows are those of the fit, even if a term that has missing values goes.
  refit <- fit
  refit$source <- list(formula = deparse1(formula(fit)), variables = NULL)
  suppressWarnings(update(refit, change, method = "newton"), "burrlife_warning_boundary")
}

# What one fit is compared with, and then itself.
smaller_fits <- function(fit) {
  model <- fit$model
  labels <- formula_terms(fit)
  if (length(labels) > 0L) {
    fits <- lapply(
      seq(0L, length(labels)), function(n) without_terms(fit, labels[seq_along(labels) > n])
    )
    return(stats::setNames(fits, c("NULL", labels)))
  }
  if (!is.null(model$by_cause)) {
    return(list(update(fit, by_cause = NULL, method = "newton"), fit))
  }
  if (length(model$groups) < 2L) {
    abort_input("anova() needs two fits, or one with groups, terms or `by_cause`. Add a fit.")
  }
  list(pooled_fit(fit), fit)
}

pooled_fit <- function(fit) {
  model <- fit$model
  fixed <- stats::setNames(model$fixed, names_within_group(model))[!is.na(model$fixed)]
  update(
    fit, shared = model$family$parameters, fixed = fixed[!duplicated(names(fixed))],
    method = "newton"
  )
}

#' @rdname anova.life_fit
#' @importFrom stats drop1
#' @export
drop1.life_fit <- function(object, scope, test = c("Chisq", "LRT", "none"), ...) {
  check_dots(...)
  test <- check_choice(test, c("Chisq", "LRT", "none"), "test")
  check_whole_units(check_fit(object, "object")$data, "A likelihood-ratio test")
  labels <- formula_terms(object)
  is_grouped <- is.null(labels) && length(object$model$groups) > 1L
  if (is_grouped) labels <- attr(terms(object), "term.labels")[1L]
  if (missing(scope)) {
    scope <- as.character(intersect(stats::drop.scope(terms(object)), labels))
  } else if (inherits(scope, "formula")) {
    scope <- attr(read_terms(stats::update.formula(formula(object), scope), NULL), "term.labels")
  }
  check_among(scope, labels, "scope")
  fits <- c(list(at_maximum(object)), lapply(scope, function(label) {
    if (is_grouped) pooled_fit(object) else without_terms(object, label)
  }))
  npar <- vapply(fits, count_free, 0)
  loglik <- vapply(fits, `[[`, 0, "loglik")
  table <- data.frame(
    Df = c(NA, npar[1L] - npar[-1L]), AIC = 2 * (npar - loglik),
    row.names = make.unique(c("<none>", scope))
  )
  if (test != "none") {
    table$LRT <- c(NA, pmax(2 * (loglik[1L] - loglik[-1L]), 0))
    table[["Pr(>Chi)"]] <- stats::pchisq(table$LRT, table$Df, lower.tail = FALSE)
  }
  new_anova(table, "Single term deletions")
}
