#' Tests of terms and variance inflation with car
#'
#' `car::Anova()` and `car::vif()` take a [regression][life_regression] from [life_fit()]. So does
#' `car::linearHypothesis()`, whose hypotheses are about the parameters of [coef()].
#'
#' A type II test of a term leaves out the interactions that contain it, and a type III test keeps
#' them. A term's coefficients for all causes are tested together, and fixed ones are left out.
#' Steps of stress and `shape()` terms have rows of their own. The family's parameters stand for the
#' intercept, which is not tested.
#'
#' The variance inflation factors are Fox and Monette's generalized ones. They are those that car
#' gives for the same model from [survival::survreg()].
#'
#' @param mod A regression from [life_fit()].
#' @param type `"II"` or `"III"`, or 2 or 3.
#' @param test.statistic `"Chisq"` or `"Wald"` for Wald's test; `"F"` for that statistic over its
#'   degrees of freedom; or `"LR"` for the likelihood-ratio test, which is car's default for
#'   `survreg()` and the more accurate with few failures.
#' @param vcov. A covariance matrix of [coef()], or a function that gives one from the fit, for
#'   Wald's test. By default [vcov()].
#' @param error.df A positive number: the denominator's degrees of freedom for `"F"`.
#' @param singular.ok,... Not used.
#' @return `Anova()` gives a table of class `anova`. `vif()` gives a named vector or, if a term has
#'   several coefficients, a matrix with `GVIF`, `Df` and `GVIF^(1/(2*Df))`.
#' @examplesIf requireNamespace("car", quietly = TRUE) && requireNamespace("survival")
#' fit <- life_fit(Surv(time, status) ~ celltype + karno + age, survival::veteran, "weibull")
#' car::Anova(fit, test.statistic = "LR")
#' car::vif(fit)
#' @name life_car
NULL

# nolint start: object_name_linter. The generics and their arguments are those of car.

#' @rdname life_car
#' @exportS3Method car::Anova
Anova.life_fit <- function(mod, type = c("II", "III"),
                           test.statistic = c("Chisq", "Wald", "F", "LR"), vcov. = NULL,
                           singular.ok = TRUE, error.df = df.residual(mod), ...) {
  check_dots(...)
  terms <- tested_terms(check_fit(mod, "mod"), "Anova()")
  if (length(type) == 1L && is.atomic(type) && type %in% 2:3) type <- strrep("I", as.double(type))
  type <- check_choice(type, c("II", "III"), "type")
  test <- check_choice(test.statistic, c("Chisq", "Wald", "F", "LR"), "test.statistic")
  if (test == "LR" && !is.null(vcov.)) {
    abort_input("`vcov.` is for Wald's test. Leave it out, or use test.statistic = \"Wald\".")
  }
  distance <- if (test == "LR") deviance_from_zero(mod) else wald_from_zero(mod, vcov.)
  statistic <- vapply(terms, function(term) {
    above <- if (type == "II") term$above
    max(distance(c(term$positions, above)) - if (length(above) > 0L) distance(above) else 0, 0)
  }, 0)
  df <- vapply(terms, function(term) length(term$positions), 0)
  table <- if (test == "F") {
    error.df <- check_number(error.df, "error.df", above = 0)
    p <- stats::pf(statistic / df, df, error.df, lower.tail = FALSE)
    rbind(cbind(Df = df, F = statistic / df, "Pr(>F)" = p), Residuals = c(error.df, NA, NA))
  } else {
    p <- stats::pchisq(statistic, df, lower.tail = FALSE)
    cbind(Df = df, Chisq = statistic, "Pr(>Chisq)" = p)
  }
  if (test == "LR") colnames(table)[2L] <- "LR Chisq"
  kind <- if (test == "LR") "likelihood-ratio" else "Wald"
  structure(
    as.data.frame(table), class = c("anova", "data.frame"),
    heading = paste0("Analysis of Deviance Table (Type ", type, " ", kind, " tests)\n")
  )
}

#' @rdname life_car
#' @exportS3Method car::vif
vif.life_fit <- function(mod, ...) {
  check_dots(...)
  terms <- lapply(tested_terms(check_fit(mod, "mod"), "vif()"), `[[`, "positions")
  if (length(terms) < 2L) abort_input("vif() needs two or more terms, and `mod` has one. Add one.")
  all <- c(unlist(terms), centred_parameters(mod))
  correlation <- term_correlation(mod, mod$vcov, all)
  log_det <- function(kept) c(determinant(correlation[kept, kept, drop = FALSE])$modulus)
  # GVIF = det(R11) det(R22) / det(R), where 1 is the term and 2 is the rest.
  gvif <- vapply(terms, function(term) {
    exp(log_det(all %in% term) + log_det(!all %in% term) - log_det(TRUE))
  }, 0)
  df <- lengths(terms)
  if (all(df == 1L)) gvif else cbind(GVIF = gvif, Df = df, "GVIF^(1/(2*Df))" = gvif^(1 / (2 * df)))
}

# nolint end

# For each term, the `positions` in coef() of its free coefficients, and those of the interactions
# that are `above` it.
tested_terms <- function(fit, what) {
  regression <- fit$model$regression
  if (is.null(regression)) {
    abort(
      "unsupported", what, " needs a regression. Fit covariates, or groups with regression = ",
      "\"aft\". To test whether groups differ at all, use anova()."
    )
  }
  design <- fit$data$design
  acted <- acted_parameters(design$acts_on, fit$model$family)
  labelled <- function(term, acted) ifelse(is.na(acted), term, paste0(acted, "(", term, ")"))
  steps <- step_column(fit$data$plan)
  labels <- c(labelled(design$term, acted), rep(steps, length(regression$constants)))
  is_free <- regression$parameter %in% which(is.na(fit$model$fixed))
  labels <- labels[regression$column[is_free]]
  positions <- lapply(split(regression$parameter[is_free], factor(labels, unique(labels))), unique)
  if (length(positions) == 0L) abort_input("`mod` has no free coefficient. Fit it with one.")
  variables <- lapply(names(positions), function(label) {
    column <- match(label, labelled(design$term, acted))
    if (is.na(column)) {
      return(list(acted = "steps"))
    }
    list(acted = acted[column], names = rownames(attr(terms_of(design$term[column]), "factors")))
  })
  Map(function(term, inner) {
    is_above <- vapply(variables, function(outer) {
      identical(outer$acted, inner$acted) && all(inner$names %in% outer$names)
    }, NA)
    list(positions = term, above = setdiff(unlist(positions[is_above]), term))
  }, positions, variables)
}

# The family's free parameters that stay as they are when the covariates are centred.
centred_parameters <- function(fit) {
  model <- fit$model
  moved <- moved_by_effect(model$family, model$regression$form)
  intercepts <- c(moved, acted_parameters(fit$data$design$acts_on, model$family))
  if (!is.null(moved)) {
    is_kept <- model$base %in% setdiff(model$family$parameters, intercepts)
    which(is_kept & is.na(model$fixed) & !is_at_end(fit))
  }
}

term_correlation <- function(fit, covariance, positions) {
  covariance <- covariance[positions, positions, drop = FALSE]
  if (!all(is.finite(covariance), is.finite(fit$link[positions]), diag(covariance) > 0)) {
    abort(
      "unsupported", "A coefficient has no standard error, as when it is infinite. Test the terms ",
      "by Anova() with test.statistic = \"LR\"."
    )
  }
  correlation <- stats::cov2cor(covariance)
  if (min(eigen(correlation, TRUE, only.values = TRUE)$values) < 1e-13) {
    abort(
      "unsupported", "The covariance of ", backticked(fit$model$names[positions]), " is singular, ",
      "as it is with fewer clusters than coefficients. Use fewer terms."
    )
  }
  correlation
}

# Each of these gives a function of some coefficients' positions: the statistic for all being zero.
wald_from_zero <- function(fit, covariance) {
  covariance <- given_covariance(covariance, fit) %||% fit$vcov
  function(positions) {
    correlation <- term_correlation(fit, covariance, positions)
    z <- fit$coefficients[positions] / sqrt(diag(covariance)[positions])
    sum(z * solve(correlation, z))
  }
}

deviance_from_zero <- function(fit) {
  check_whole_units(fit$data, "A likelihood-ratio test")
  fit <- at_maximum(fit)
  function(positions) {
    fixed <- stats::setNames(replace(fit$model$fixed, positions, 0), fit$model$names)
    smaller <- suppressWarnings(
      update(fit, fixed = fixed[!is.na(fixed)], method = "newton"), "burrlife_warning_boundary"
    )
    2 * (fit$loglik - smaller$loglik)
  }
}

# The `vcov.` of car and emmeans, in the order of coef(), or NULL.
given_covariance <- function(covariance, fit) {
  if (is.null(covariance)) {
    return(NULL)
  }
  names <- fit$model$names
  if (is.function(covariance)) covariance <- covariance(fit)
  is_square <- is.numeric(covariance) && identical(dim(covariance), rep(length(names), 2L))
  if (is_square && !is.null(rownames(covariance))) {
    order <- match(names, rownames(covariance))
    covariance <- covariance[order, order, drop = FALSE]
  }
  if (!is_square || !all(is.finite(covariance), diag(covariance) >= 0) ||
        !isSymmetric(unname(unclass(covariance)), tol = 1e-8)) {
    abort_input(
      "`vcov.` must be a covariance matrix of ", backticked(names), ", as from vcov(), or a ",
      "function that gives one."
    )
  }
  covariance
}
