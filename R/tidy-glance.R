#' @importFrom generics glance
#' @export
generics::glance

#' @rdname life_tidiers
#' @export
glance.life_fit <- function(x, ...) {
  check_dots(...)
  row <- cbind(
    model_row(check_fit(x, "x")), method = x$method, logLik = x$loglik, AIC = stats::AIC(x),
    BIC = stats::BIC(x)
  )
  if (x$method == "rank") row$r.squared <- min(x$r_squared)
  row
}

#' @rdname life_tidiers
#' @export
glance.life_bayes <- function(x, ...) {
  check_dots(...)
  worst <- function(values, pick) {
    values <- values[is.na(x$model$fixed)]
    if (length(values) > 0L) pick(values) else NA_real_
  }
  cbind(
    model_row(check_posterior(x, "x")), method = x$method, draws = x$control$draws,
    max.rhat = worst(x$diagnostics$rhat, max), min.ess = worst(x$diagnostics$ess, min)
  )
}

#' @rdname life_tidiers
#' @export
glance.life_boot <- function(x, ...) {
  check_dots(...)
  cbind(
    model_row(check_format(x, "x")$fit), reps = x$reps, failed = x$failed, parametric = x$parametric
  )
}

#' @rdname life_tidiers
#' @export
glance.life_ebayes <- function(x, ...) {
  check_dots(...)
  model_row(check_format(x, "x"))
}

#' @rdname life_tidiers
#' @export
glance.life_study <- function(x, ...) {
  check_dots(...)
  data.frame(
    plans = length(unique(x$plan)), estimators = length(unique(x$estimator)),
    reps = x$reps[1L] %||% NA_real_, conf.level = attr(x, "level") %||% NA_real_
  )
}

model_row <- function(x) {
  row <- data.frame(
    family = family_title(x$model$family), nobs = nobs.life_fit(x), nevent = sum(x$data$failed),
    df = sum(is.na(x$model$fixed))
  )
  row$regression <- x$model$regression$form
  row
}
