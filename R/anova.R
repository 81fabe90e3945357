#' Likelihood-ratio tests between nested fits
#'
#' Compares fits to one sample, each with the next larger. A fit is nested in another if it fixes
#' or shares more parameters, or if its family is a special case: exponential within Weibull and
#' Gompertz, Rayleigh within Weibull, and Burr XII and Lomax within `"burr12_scale"`. Given one
#' fit with groups, it tests whether they all have the same distribution.
#'
#' A family that is only a limit of another, as Weibull is of `"burr12_scale"`, is refused: the
#' statistic is then not chi-squared. Use [life_compare()] for those.
#'
#' @param object,... Fits from [life_fit()], in any order.
#' @return A table of class `anova`, from the smallest model to the largest, with `npar`,
#'   `logLik`, `AIC`, `Chisq`, `Df` and `Pr(>Chisq)`.
#' @examples
#' # Are the two lines the same?
#' anova(life_fit(wingo_split, shared = c("c", "k")), life_fit(wingo_split))
#' @importFrom stats anova
#' @export
anova.life_fit <- function(object, ...) {
  fits <- c(list(check_fit(object, "object")), lapply(list(...), check_fit, "..."))
  if (length(fits) == 1L) fits <- list(pooled_fit(object), object)
  npar <- vapply(fits, function(fit) attr(logLik(fit), "df"), 0)
  fits <- lapply(fits[order(npar)], at_maximum)
  npar <- sort(npar)
  for (i in seq_along(fits)[-1L]) check_nested(fits[[i - 1L]], fits[[i]], npar[i] > npar[i - 1L])
  loglik <- vapply(fits, `[[`, 0, "loglik")
  statistic <- c(NA, pmax(2 * diff(loglik), 0))
  df <- c(NA, diff(npar))
  table <- data.frame(npar, logLik = loglik, AIC = 2 * (npar - loglik), Chisq = statistic, Df = df)
  table[["Pr(>Chisq)"]] <- stats::pchisq(statistic, df, lower.tail = FALSE)
  rownames(table) <- NULL
  structure(table, heading = anova_heading(fits), class = c("anova", "data.frame"))
}

anova_heading <- function(fits) {
  models <- vapply(fits, function(fit) format_model(fit$model), "")
  models <- paste0("Model ", seq_along(fits), sub("^Model", "", models))
  c("Likelihood-ratio tests", paste0(wrap_text(models, exdent = 2L), "\n", collapse = ""))
}

# The fit in which all groups have one distribution.
pooled_fit <- function(fit) {
  model <- fit$model
  if (length(model$groups) < 2L) {
    abort_input("anova() needs two fits, or one with groups. Add a fit.")
  }
  fixed <- stats::setNames(model$fixed, names_within_group(model))[!is.na(model$fixed)]
  update(
    fit, shared = model$family$parameters, fixed = fixed[!duplicated(names(fixed))],
    method = "newton"
  )
}

check_nested <- function(small, large, is_larger) {
  observed <- function(fit) list(as.data.frame(fit$data), fit$data$trials)
  if (!identical(observed(small), observed(large))) {
    abort_input(
      "The fits are to different samples. Fit one sample, with its groups, and use `shared` to ",
      "pool them."
    )
  }
  if (!is_larger || !is_nested(small$model, large$model)) {
    abort_input(
      "The fits are not nested, so a likelihood-ratio test does not apply. Compare them by AIC(), ",
      "or with life_compare()."
    )
  }
}

# What the larger model fixes or ties together, the smaller must too.
is_nested <- function(small, large) {
  inner <- constraints(small, large$family)
  outer <- constraints(large, large$family)
  keeps_fixed <- all(inner == outer | startsWith(outer, "free"))
  keeps_ties <- all(inner == inner[match(outer, outer)])
  !is.null(inner) && keeps_fixed && keeps_ties
}

# For every group's every parameter in the terms of `family`: its fixed value, or which free
# parameter it is. NULL if the model's own family is not a special case of that one.
constraints <- function(model, family) {
  same <- identical(model$family, family)
  forced <- model$family$within[[family$name]]
  if (!same && is.null(forced)) {
    return(NULL)
  }
  own <- ifelse(
    is.na(model$fixed), paste("free", seq_along(model$fixed)), paste("fixed", model$fixed)
  )
  shapes <- lapply(family$shapes, function(shape) {
    index <- shape_index(model)
    if (shape %in% names(forced)) {
      rep(paste("fixed", forced[[shape]]), ncol(index))
    } else {
      own[index[match(shape, model$family$shapes), ]]
    }
  })
  levels <- own[level_index(model)]
  if (!same && family$level != family$rate) levels <- paste(levels, "on another scale")
  c(unlist(shapes), levels, own[model$removal])
}
