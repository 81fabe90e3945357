#' Bootstrap a fit
#'
#' Simulates new tests from the fitted model under the sample's own plan, and refits each by
#' Newton's method, or by spacings if the fit was. Where no plan was stated the tests repeat
#' [the censoring that the data show][assumed_censoring]. Replicates with no estimate are counted
#' and left out, never drawn again. A simulated failure's cause is unknown as often as the
#' sample's are. Case weights and clusters are refused.
#'
#' With `parametric = FALSE` it resamples the units within each group, or within each of a few
#' stress levels, and each keeps its covariates, its entry and its interval. That leans less on
#' the model, but a resample holds no failure time that the sample lacks. Its intervals are too
#' narrow when failures are few, and with under 20 in a group it warns. Even parametric intervals
#' are rough then; `confint(fit, method = "calibrated")` keeps its level.
#'
#' The percentile interval takes quantiles of the replicates. The bootstrap-t interval is
#' \eqn{\hat\theta - se \, t^*_{1 - \alpha/2}} to \eqn{\hat\theta - se \, t^*_{\alpha/2}}, where
#' \eqn{t^*} is a replicate's error over its own standard error. It can leave a parameter's range.
#' That of a prediction cannot, as predictions are studentised on a log scale. The bias-corrected
#' estimate is twice the estimate less the mean of the replicates; `coef()` warns if that leaves
#' the range.
#'
#' A replicate that is infinite, or at the end of its range, has no standard error. If there is
#' one, `method = "t"` gives the fit's profile interval instead, with a warning.
#'
#' An estimate at the end of its range, such as the rate of a cause with no failures, is the same
#' in every replicate. Its interval has no width, and a warning points to [confint.life_fit()].
#'
#' @param fit A fit from [life_fit()].
#' @param reps A whole number: how many replicates.
#' @param parametric `TRUE` to simulate from the fitted model, or `FALSE` to resample the units.
#' @param side `"both"` for an interval, or `"lower"` or `"upper"` for a one-sided bound. The other
#'   end is then that of the range.
#' @param object,x A result of `life_boot()`.
#' @param method `"percentile"` or `"t"`.
#' @param corrected `TRUE` for the bias-corrected estimate, and `FALSE` for the maximum likelihood
#'   estimate.
#' @param mean `TRUE` for the mean of the replicates in place of either.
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
life_boot <- function(fit, reps = 2000, seed = NULL, threads = getOption("burrlife.threads", 2),
                      parametric = TRUE) {
  check_whole_units(check_fit(fit)$data, "The bootstrap")
  boot <- list(
    fit = fit, reps = check_count(reps, "reps", min = 2),
    parametric = check_flag(parametric, "parametric"), format_version = format_version
  )
  boot$seed <- resolve_seed(seed)
  boot$replicates <- boot_replicates(boot, parameter_quantities(fit$model), threads)
  boot$failed <- sum(is.na(boot$replicates$link[seq_len(boot$reps) + 1L]))
  warn_failed(boot$failed, boot$reps)
  for (note in boundary_note(fit)) warn("boundary", note)
  if (!boot$parametric) for (note in few_failures_note(boot)) warn("resampling", note)
  new_object(boot, "life_boot")
}

boot_replicates <- function(boot, quantities, threads) {
  check_limit(
    boot$reps * length(quantities$index), limits$stored / 2, "`reps` times the number of estimates"
  )
  threads <- check_threads(threads)
  # Format 1 left out the replicates of a complete sample in which some unit never failed.
  source <- if (!boot$parametric) "units" else if (boot$format_version < 2L) "plan" else "model"
  found <- with_progress("Bootstrapping", {
    rust(rs_boot(boot$fit, quantities, source, boot$reps, boot$seed, threads), boot$fit$model)
  })
  lapply(found, nan_to_na)
}

# For simulated samples that had no estimate.
warn_failed <- function(failed, reps) {
  if (failed == reps) {
    abort(
      "no_mle", "None of the ", counted(reps, "simulated sample"),
      " had an estimate. Raise `reps`, or fit a simpler model."
    )
  }
  if (failed > 0.05 * reps) {
    warn(
      "failed", whole(failed), " of ", whole(reps), " simulated samples had no estimate and were ",
      "left out. The results hold only for samples that have one; a simpler model would avoid this."
    )
  }
}

# With fewer failures in a group, one tail of a bootstrap interval misses far too often.
enough_failures <- 20

few_failures_note <- function(boot) {
  failures <- group_totals(boot$fit$data$failed, boot$fit$data$group)
  if (min(failures) < enough_failures) {
    paste0(
      "With only ", counted(min(failures), "failure"), if (length(failures) > 1L) " in a group",
      ", ",
      if (boot$parametric) {
        "bootstrap intervals are rough. Use "
      } else {
        "resampling units gives intervals that are too narrow. Use `parametric = TRUE`, or "
      },
      "confint() on the fit with method = \"calibrated\"."
    )
  }
}

boundary_note <- function(fit) {
  at_end <- is_at_end(fit)
  if (any(at_end)) {
    paste0(
      "The bootstrap shows no uncertainty in ", backticked(fit$model$names[at_end]),
      ": an estimate at the end of its range is repeated by every replicate. Use confint() on ",
      "the fit."
    )
  }
}

check_boot <- function(boot, arg = "object") check_class(boot, "life_boot", arg, "life_boot()")

# A list of estimate, mean, corrected, lower and upper. Only the parameters' replicates are stored;
# those of any other quantity are made again from the seed.
boot_summary <- function(
  boot, level = 0.95, method = "percentile", quantities = parameter_quantities(boot$fit$model),
  threads = getOption("burrlife.threads", 2)
) {
  check_boot(boot)
  method <- check_choice(method, c("percentile", "t"), "method")
  level <- check_level(level)
  replicates <- if (all(quantities$kind == "parameter")) {
    lapply(boot$replicates, function(x) as.vector(matrix(x, boot$reps + 1)[, quantities$index]))
  } else {
    boot_replicates(boot, quantities, threads)
  }
  found <- rust(rs_boot_summary(boot$fit$model, quantities, replicates, level, method))
  found$corrected <- ifelse(
    is.infinite(found$estimate), found$estimate, 2 * found$estimate - found$mean
  )
  lapply(found, function(column) stats::setNames(nan_to_na(column), quantities$names))
}

boot_intervals <- function(boot, quantities, level, method, side = "both", ...) {
  found <- boot_summary(boot, side_level(level, side), method, quantities, ...)
  fewest <- fewest_replicates(side_level(level, side))
  if (boot$reps - boot$failed < fewest) {
    warn(
      "accuracy", "A ", percent(level), " interval needs at least ",
      whole(fewest), " replicates with an estimate, but there are ",
      whole(boot$reps - boot$failed), ", so it is too narrow. Raise `reps`."
    )
  }
  found <- profile_unstudentised(found, boot$fit, quantities, side_level(level, side))
  one_sided(found, quantities, boot$fit$model, side)
}

profile_unstudentised <- function(found, fit, quantities, level) {
  rows <- which(is.na(found$lower) & !is.na(found$estimate))
  if (length(rows) == 0L) {
    return(found)
  }
  labels <- quantities$names[rows]
  warn(
    "infinite", "Some replicates of ", if (is.null(labels)) "the mean" else backticked(labels),
    " are infinite or at the end of their range, and have no standard error. So there is no ",
    "bootstrap-t interval, and the profile interval is given instead."
  )
  profile <- fit_intervals(fit, select_quantities(quantities, rows), level, "profile")
  found$lower[rows] <- profile$lower
  found$upper[rows] <- profile$upper
  found
}

correction_note <- function(found, quantities, model) {
  outside <- (!is.finite(found$corrected) & is.finite(found$estimate)) |
    is_out_of_range(found$corrected, quantities, model)
  if (any(outside, na.rm = TRUE)) {
    paste0(
      "The bias-corrected estimate of ", backticked(quantities$names[which(outside)]),
      " is out of range, as the replicates are too skewed. Use coef(corrected = FALSE)."
    )
  }
}

#' @rdname life_boot
#' @export
coef.life_boot <- function(object, corrected = TRUE, ..., form = c("usual", "moore-bilikam"),
                           mean = FALSE) {
  check_dots(...)
  quantities <- parameter_quantities(check_boot(object)$fit$model, form)
  found <- boot_summary(object, quantities = quantities)
  check_flag(corrected, "corrected")
  if (check_flag(mean, "mean")) {
    return(found$mean)
  }
  if (!corrected) {
    return(found$estimate)
  }
  for (note in correction_note(found, quantities, object$fit$model)) warn("range", note)
  found$corrected
}

#' @rdname life_boot
#' @export
confint.life_boot <- function(object, parm, level = 0.95, method = c("percentile", "t"), ...,
                              form = c("usual", "moore-bilikam"),
                              side = c("both", "lower", "upper")) {
  check_dots(...)
  quantities <- pick_parameters(parameter_quantities(check_boot(object)$fit$model, form), parm)
  interval_matrix(boot_intervals(object, quantities, level, method, side), quantities, level, side)
}

#' @rdname life_boot
#' @export
vcov.life_boot <- function(object, ...) {
  check_dots(...)
  replicates <- stats::na.omit(as.matrix(object))
  covariance <- nan_to_na(stats::cov(replicates))
  infinite <- colSums(is.infinite(replicates))
  diag(covariance)[infinite > 0 & infinite < nrow(replicates)] <- Inf
  covariance
}

#' @rdname life_boot
#' @export
as.matrix.life_boot <- function(x, ...) {
  model <- check_boot(x, "x")$fit$model
  links <- matrix(x$replicates$link, ncol = length(model$names), dimnames = list(NULL, model$names))
  natural_columns(links[-1L, , drop = FALSE], model)
}

#' @rdname life_boot
#' @export
predict.life_boot <- function(
  object, type = c("survival", "hazard", "cumhaz", "quantile", "mean", "incidence", "entropy"),
  at = NULL, level = 0.95, method = c("percentile", "t"), ..., newdata = NULL, without = NULL,
  side = c("both", "lower", "upper"), threads = getOption("burrlife.threads", 2), p = NULL
) {
  check_dots(...)
  fit <- check_boot(object)$fit
  request <- prediction_request(fit, type, at, newdata, without, p, blanks = TRUE)
  object$fit$model <- request$model
  found <- boot_intervals(object, request$quantities, level, method, side, threads)
  table <- cbind(request$rows, lapply(found[c("estimate", "lower", "upper")], unname))
  blank_unknown(table, request$rows, request$unknown)
}

#' @rdname life_boot
#' @export
summary.life_boot <- function(object, level = 0.95, method = c("percentile", "t"), ...) {
  check_dots(...)
  found <- boot_intervals(object, parameter_quantities(check_boot(object)$fit$model), level, method)
  bias <- ifelse(found$mean == found$estimate, 0, found$mean - found$estimate)
  data.frame(
    estimate = found$estimate, bias = bias, corrected = found$corrected,
    se = sqrt(diag(vcov(object))), lower = found$lower, upper = found$upper
  )
}

#' @export
print.life_boot <- function(x, digits = 5, ...) {
  paragraph(format(check_boot(x, "x")$fit$data))
  paragraph(format_model(x$fit$model))
  paragraph(
    "Bootstrap of ", counted(x$reps, "replicate"),
    if (!x$parametric) {
      ", by resampling units"
    } else if (!states_censoring(x$fit$data$plan)) {
      ", simulated from the fit"
    } else {
      ", simulated under the sample's plan"
    },
    if (x$failed > 0) paste0("; ", whole(x$failed), " had no estimate and are left out"), "."
  )
  if (x$parametric) for (assumed in format_censoring(x$fit$data)) paragraph(assumed)
  cat("\n")
  print_numbers(summary(x), digits)
  cat("\nThe bounds are 95% percentile intervals.\n")
  model <- x$fit$model
  print_notes(c(
    boundary_note(x$fit), correction_note(boot_summary(x), parameter_quantities(model), model),
    few_failures_note(x)
  ))
  invisible(x)
}
