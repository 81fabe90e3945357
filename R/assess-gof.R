#' Goodness of fit
#'
#' Kolmogorov-Smirnov, Cramer-von Mises and Anderson-Darling tests of a fitted distribution. With
#' groups the first statistic is the largest over the groups and the others are sums; with causes
#' they judge the time to failure from any cause. A regression is judged by its Cox-Snell residuals,
#' the fitted cumulative hazards, which put all the units of a group on one scale.
#'
#' Each p-value comes from refitting samples simulated from the fit under the same plan, so it
#' allows for both the censoring and the estimation. Where no plan was stated they repeat
#' [the censoring that the data show][assumed_censoring]. Rounding counts against the fit unless
#' the sample has a `resolution`, to which the simulated times are then rounded too. A fit by
#' `method = "mps"` is tested and refitted as it is, and any other at its maximum likelihood.
#'
#' The p-values are exact only where the statistic's distribution does not depend on the parameters,
#' as for a Weibull sample that is complete or stopped at a failure. Under time limits, random
#' censoring, rounding or inspections, the tests at 5% rejected up to about 5.7% of true models in
#' simulations of 25 to 100 units; see `vignette("methods")`.
#'
#' @section The statistics:
#' A complete sample has the classical statistics. A censored one compares the failures so far,
#' \eqn{N(t)}, with the number that the fit expects of the \eqn{Y(t)} units at risk,
#' \eqn{A(t) = \int_0^t Y \, dH}. Unlike Kaplan-Meier, this does not grow noisy as units run out.
#' With \eqn{T = A(\infty) + 1}, which is usually one more than the failures, and
#' \eqn{u = A / T}, the statistics are
#' \deqn{\frac{\sup |N - A|}{T}, \quad \frac{1}{T} \int (N - A)^2 du, \quad
#'   \frac{1}{T} \int \frac{(N - A)^2}{u (1 - u)} du.}
#' If units were withdrawn only at failures, the last of the \eqn{r} failures marks the end of the
#' test. It then counts nothing and the others \eqn{r / (r - 1)} each, which centres \eqn{N - A}.
#'
#' A unit that enters late is at risk from then on. Where a failure is known only within an
#' interval, \eqn{N - A} is its mean given the data: if \eqn{H} rises by \eqn{w} over the interval,
#' one failure and an exposure of \eqn{1 - w / (e^w - 1)} are spread evenly over that rise. With no
#' more inspection times than parameters the fit is exact. No test can then reject it, and a warning
#' says so.
#'
#' So `ks` is the largest gap as a share of the failures, however many units survived. Its p-value
#' compares \eqn{\sup |N - A| / \sqrt{T}}, since simulated tests differ in their failures. With
#' groups, `ks` is the largest of those over the square root of one more than all the failures.
#'
#' @param fit A fit from [life_fit()].
#' @param reps A whole number: how many samples to simulate.
#' @inheritParams confint.life_fit
#' @return A data frame with `test` (`"ks"`, `"cvm"` and `"ad"`), `statistic` and `p_value`. A
#'   complete sample with no groups or covariates adds `p_ignoring_estimation`: the classical
#'   Kolmogorov-Smirnov p-value, which papers often print and which is far too large when
#'   parameters are estimated.
#'   The attribute `failed` counts the simulated samples that had no estimate and were left out, and
#'   `censoring` says what was assumed if no plan was stated.
#' @examples
#' life_gof(life_fit(wingo30), seed = 1)
#' @export
life_gof <- function(fit, reps = 1999, seed = NULL, threads = getOption("burrlife.threads", 2)) {
  check_whole_units(check_fit(fit)$data, "A test of fit")
  reps <- check_count(reps, "reps", max = limits$stored / 4)
  threads <- check_threads(threads)
  if (fit$method != "mps") fit <- at_maximum(fit)
  seed <- resolve_seed(seed)
  found <- with_progress("Testing the fit", rust(rs_gof(fit, reps, seed, threads), fit$model))
  simulated <- matrix(found$simulated, nrow = 3L)
  simulated <- simulated[, !is.na(simulated[1L, ]), drop = FALSE]
  warn_failed(reps - ncol(simulated), reps)
  if (!is.null(fit$data$since)) warn_exact_fit(found$observed)
  # Counts in intervals can recur, and their statistics then differ only by the fit's tolerance.
  observed <- found$observed * if (is.null(fit$data$since)) 1 else 1 - 1e-6
  table <- data.frame(
    test = c("ks", "cvm", "ad"), statistic = fit_distances(fit, found),
    p_value = (rowSums(simulated >= observed) + 1) / (ncol(simulated) + 1)
  )
  is_one_law <- length(fit$model$groups) < 2L && is.null(fit$model$regression)
  if (is_complete(fit$data) && is_one_law && nobs(fit) <= limits$predictions) {
    table$p_ignoring_estimation <- c(classical_ks(fit), NA, NA)
  }
  structure(
    table, reps = reps, failed = reps - ncol(simulated), censoring = format_censoring(fit$data),
    format_version = format_version, class = c("life_gof", "data.frame")
  )
}

# Rust gives a censored sample's ks in standard deviations. It is shown as a share of the failures,
# which puts it on the scale of the classical distance.
fit_distances <- function(fit, found = rust(rs_gof(fit, 0, 0, 1), fit$model)) {
  found$observed / c(if (is_complete(fit$data)) 1 else sqrt(sum(fit$data$failed) + 1), 1, 1)
}

classical_ks <- function(fit) {
  time <- rep(fit$data$time, fit$data$failed)
  survival <- rust(rs_evaluate(
    fit$model, fit$link, new_quantities("survival", rep(1, length(time)), 0, time)
  ))
  # ks.test() warns of ties, for which it turns to the asymptotic distribution.
  suppressWarnings(stats::ks.test(1 - survival, "punif")$p.value)
}

warn_exact_fit <- function(distances) {
  if (all(distances == 0)) {
    warn(
      "accuracy", "The fit reproduces the count at every inspection, so these tests cannot reject ",
      "it. That always happens unless there are more inspection times than parameters."
    )
  }
}

#' @export
print.life_gof <- function(x, digits = 4, ...) {
  print(as.data.frame(x), digits = check_digits(digits), row.names = FALSE)
  if (!is.null(attr(x, "reps"))) {
    cat("\n")
    paragraph(
      "p_value is from ", whole(attr(x, "reps") - attr(x, "failed")), " refitted simulations",
      if (attr(x, "failed") > 0) paste0("; ", whole(attr(x, "failed")), " more had no estimate"),
      ".",
      if (!is.null(attr(x, "censoring"))) paste0(" ", attr(x, "censoring")),
      if (!is.null(x$p_ignoring_estimation)) {
        paste(
          " p_ignoring_estimation is the classical p-value, which ignores that the parameters",
          "were estimated and so flatters the fit."
        )
      }
    )
  }
  invisible(x)
}
