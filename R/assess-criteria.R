#' Information criteria
#'
#' For independent units, `AIC()` is \eqn{-2 \log L + 2 p} for \eqn{p} free parameters, and `BIC()`
#' is \eqn{-2 \log L + p \log n} for \eqn{n} units.
#'
#' @section Case weights and clusters:
#' A weighted log-likelihood grows with the scale of the weights, which is arbitrary, and that of
#' clustered rows counts the same evidence more than once. So for a fit with a robust variance:
#'
#' * case weights are scaled to a mean of 1;
#' * \eqn{p} is replaced by the effective number of parameters,
#'   \eqn{\frac{n}{n - 1} \mathrm{tr}(I V)}, for the information \eqn{I} and the sandwich covariance
#'   \eqn{V};
#' * \eqn{n} is the number of clusters, or else of rows.
#'
#' This is Takeuchi's criterion, known in surveys as the design-based AIC. Models rank the same
#' whatever the scale of the weights, and however often each row is repeated within its cluster.
#' With few clusters the penalty is itself uncertain, and tends to be too small.
#'
#' Weights that are all whole numbers are counts of units, and are not scaled. [logLik()] always has
#' the weights as they were given, as in [survival::survreg()].
#'
#' @param object,... Fits from [life_fit()], to one sample.
#' @param k A number: the penalty for each parameter.
#' @return A number or, for several fits, a data frame with `df` and the criterion.
#' @seealso [life_compare()], [anova.life_fit()]
#' @examples
#' weighted <- function(scale) life_fit(dist ~ 1, cars, "weibull", weights = scale * sqrt(speed))
#' c(AIC(weighted(0.01)), AIC(weighted(100)))
#' @importFrom stats AIC
#' @export
AIC.life_fit <- function(object, ..., k = 2) {
  k <- check_number(k, "k")
  fits <- check_rivals(object, ...)
  with_robust_criteria(NextMethod(), fits, function(terms) k)
}

#' @rdname AIC.life_fit
#' @importFrom stats BIC
#' @export
BIC.life_fit <- function(object, ...) {
  fits <- check_rivals(object, ...)
  with_robust_criteria(NextMethod(), fits, function(terms) log(terms$units))
}

# Other packages' models may stand beside a fit.
check_rivals <- function(object, ...) {
  lapply(list(check_fit(object, "object"), ...), function(fit) {
    if (inherits(fit, "life_fit") || !is.object(fit)) check_fit(fit, "...") else fit
  })
}

# Amends the `usual` result of AIC() or BIC(). `penalty` is that of one parameter.
with_robust_criteria <- function(usual, fits, penalty) {
  is_robust <- vapply(fits, function(fit) inherits(fit, "life_fit") && needs_robust(fit$data), NA)
  if (!all(is_robust)) {
    if (any(is_robust)) {
      warn(
        "accuracy", "Only some of these models have a robust criterion, so all get the usual one, ",
        "which takes the weights for counts and the rows as independent. Fit each with ",
        "life_fit(), and with the same weights and clusters."
      )
    }
    return(usual)
  }
  terms <- lapply(fits, criterion_terms)
  values <- vapply(terms, function(terms) criterion(terms, penalty(terms)), 0)
  if (length(fits) == 1L) {
    return(values)
  }
  usual[] <- list(vapply(terms, `[[`, 0, "df"), values)
  usual
}

criterion <- function(terms, penalty) -2 * terms$loglik + penalty * terms$df

# What a criterion is made of: `loglik`, `df`, and the independent `units` and `failures`.
criterion_terms <- function(fit) {
  sample <- fit$data
  if (!needs_robust(sample)) {
    return(list(
      loglik = fit$loglik, df = count_free(fit), units = nobs(fit), failures = sum(sample$failed)
    ))
  }
  cluster <- sample$cluster %||% seq_along(sample$time)
  units <- length(unique(cluster))
  weight <- mean_weight(sample)
  list(
    loglik = fit$loglik / weight, df = sandwich_trace(fit) / weight * units / max(units - 1, 1),
    units = units, failures = length(unique(cluster[sample$failed > 0]))
  )
}

mean_weight <- function(sample) {
  if (isTRUE(sample$weighted)) mean(sample$failed + sample$withdrawn) else 1
}

with_mean_weight_one <- function(sample) {
  counts <- c("failed", "withdrawn")
  sample[counts] <- lapply(sample[counts], `/`, mean_weight(sample))
  sample
}

# tr(I V), which is the same on any scale of the parameters. One that has no variance, as at the end
# of its range, counts as it would among independent units.
sandwich_trace <- function(fit) {
  fit$robust <- NULL
  size <- length(fit$link)
  sandwich <- matrix(rust(rs_robust(fit), fit$model)$vcov, size)
  usual <- matrix(rust(rs_covariance(fit, parameter_quantities(fit$model)), fit$model), size)
  kept <- which(is.finite(diag(sandwich) + diag(usual)) & diag(usual) > 0)
  standardised <- function(x) x[kept, kept, drop = FALSE] / tcrossprod(sqrt(diag(usual)[kept]))
  ratio <- if (length(kept) > 0L) solve(standardised(usual), standardised(sandwich), tol = 0)
  sum(diag(ratio %||% matrix(0))) + (count_free(fit) - length(kept)) * mean_weight(fit$data)
}

# How a ranking allows for the sample's weights or clusters, or NULL.
criteria_note <- function(sample) {
  if (!needs_robust(sample)) {
    return(NULL)
  }
  clusters <- length(unique(sample$cluster))
  paste0(
    if (isTRUE(sample$weighted)) "The case weights are scaled to a mean of 1. ",
    if (clusters > 0L) paste0("Only the ", whole(clusters), " clusters are taken as independent. "),
    "The criteria penalise effective_df, from the robust variance; see ?AIC.life_fit.",
    if (clusters %in% 1:29) " With so few clusters that penalty is rough, and often too small."
  )
}
