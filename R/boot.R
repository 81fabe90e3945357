#' Bootstrap a fit
#'
#' Simulates new tests from the fitted model under the sample's own plan, and refits each by
#' Newton's method. If the plan is not known it resamples the units within each group instead, and
#' says so. Replicates with no estimate are counted and left out, never drawn again.
#'
#' The percentile interval takes quantiles of the replicates. The bootstrap-t interval is
#' \eqn{\hat\theta - se \, t^*_{1 - \alpha/2}} to \eqn{\hat\theta - se \, t^*_{\alpha/2}}, where
#' \eqn{t^*} is a replicate's error over its own standard error. For a parameter that can leave the
#' range; predictions are studentised on a log scale and cannot. The bias-corrected estimate is
#' twice the estimate less the mean of the replicates.
#'
#' @param fit A fit from [life_fit()].
#' @param reps A whole number: how many replicates.
#' @param object,x A result of `life_boot()`.
#' @param method `"percentile"` or `"t"`.
#' @param corrected `TRUE` for the bias-corrected estimate, and `FALSE` for the fit's own.
#' @inheritParams confint.life_fit
#' @inheritParams predict.life_fit
#' @param ... Not used.
#' @return An object of class `life_boot`, whose `$failed` counts the replicates with no estimate.
#'   `as.matrix()` gives the replicates, with `NA` for those. `summary()` gives a data frame.
#'   `predict()` repeats the same replicates for the quantities asked for.
#' @examples
#' boot <- life_boot(life_fit(wingo30), seed = 1)
#' boot
#' confint(boot, method = "t")
#' predict(boot, "quantile", at = 0.1)
#' @export
life_boot <- function(fit, reps = 2000, seed = NULL, threads = getOption("burrlife.threads", 2)) {
  check_fit(fit)
  boot <- list(
    fit = fit, reps = check_count(reps, "reps", min = 2), parametric = !is.null(fit$data$plan)
  )
  boot$seed <- resolve_seed(seed)
  boot$replicates <- boot_replicates(boot, parameter_quantities(fit$model), threads)
  boot$failed <- sum(is.na(boot$replicates$link[seq_len(boot$reps) + 1L]))
  warn_failed(boot$failed, boot$reps)
  if (!boot$parametric) message("The sample has no known plan, so its units were resampled.")
  new_object(boot, "life_boot")
}

boot_replicates <- function(boot, quantities, threads) {
  check_limit(
    boot$reps * length(quantities$index), limits$stored / 2, "`reps` times the number of estimates"
  )
  rust(
    rs_boot(boot$fit, quantities, boot$parametric, boot$reps, boot$seed, check_threads(threads)),
    boot$fit$model
  )
}

# A list of estimate, mean, lower and upper, for the parameters unless told otherwise.
boot_summary <- function(
  boot, level = 0.95, method = "percentile", quantities = parameter_quantities(boot$fit$model),
  replicates = boot$replicates
) {
  check_class(boot, "life_boot", "object", "life_boot()")
  method <- check_choice(method, c("percentile", "t"), "method")
  found <- rust(rs_boot_summary(boot$fit$model, quantities, replicates, check_level(level), method))
  lapply(found, function(column) {
    stats::setNames(replace(column, is.nan(column), NA), quantities$names)
  })
}

#' @rdname life_boot
#' @export
coef.life_boot <- function(object, corrected = TRUE, ...) {
  check_dots(...)
  found <- boot_summary(object)
  if (check_flag(corrected, "corrected")) 2 * found$estimate - found$mean else found$estimate
}

#' @rdname life_boot
#' @export
confint.life_boot <- function(object, parm, level = 0.95, method = c("percentile", "t"), ...) {
  check_dots(...)
  found <- boot_summary(object, level, method)
  quantities <- pick_parameters(parameter_quantities(object$fit$model), parm)
  interval_matrix(lapply(found, `[`, quantities$index), quantities, level)
}

#' @rdname life_boot
#' @export
vcov.life_boot <- function(object, ...) {
  check_dots(...)
  stats::cov(as.matrix(object), use = "complete.obs")
}

#' @rdname life_boot
#' @export
as.matrix.life_boot <- function(x, ...) {
  model <- check_format(x, "x")$fit$model
  links <- matrix(x$replicates$link, ncol = length(model$names), dimnames = list(NULL, model$names))
  values <- natural_columns(links[-1L, , drop = FALSE], model)
  replace(values, is.nan(values), NA)
}

#' @rdname life_boot
#' @export
predict.life_boot <- function(
  object, type = c("survival", "hazard", "cumhaz", "quantile", "mean", "incidence"), at = NULL,
  level = 0.95, method = c("percentile", "t"), ..., threads = getOption("burrlife.threads", 2)
) {
  check_dots(...)
  request <- prediction_request(check_format(object, "object")$fit, type, at)
  found <- boot_summary(
    object, level, method, request$quantities, boot_replicates(object, request$quantities, threads)
  )
  cbind(request$rows, lapply(found[c("estimate", "lower", "upper")], unname))
}

#' @rdname life_boot
#' @export
summary.life_boot <- function(object, level = 0.95, method = c("percentile", "t"), ...) {
  check_dots(...)
  found <- boot_summary(object, level, method)
  data.frame(
    estimate = found$estimate, bias = found$mean - found$estimate, corrected = coef(object),
    se = sqrt(diag(vcov(object))), lower = found$lower, upper = found$upper
  )
}

#' @export
print.life_boot <- function(x, digits = 5, ...) {
  paragraph(format(x$fit$data))
  paragraph(format_model(x$fit$model))
  paragraph(
    "Bootstrap of ", counted(x$reps, "replicate"),
    if (x$parametric) {
      ", simulated under the sample's plan"
    } else {
      ", by resampling units, as the plan is not known"
    },
    if (x$failed > 0) paste0("; ", whole(x$failed), " had no estimate and are left out"), "."
  )
  cat("\n")
  print_numbers(summary(x), digits)
  cat("\nThe bounds are 95% percentile intervals.\n")
  invisible(x)
}
