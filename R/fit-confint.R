#' Confidence intervals for a fit
#'
#' * `"profile"` takes the values that a likelihood-ratio test does not reject. Its ends are the
#'   least and the greatest value among all the models whose deviance is within the test's limit.
#' * `"wald"` is the estimate plus and minus a multiple of its standard error, and can leave the
#'   parameter's range. `"log"` does the same on the log scale (logit for `p`), and cannot.
#' * `"calibrated"` compares the signed likelihood root with its simulated distribution instead of
#'   the normal. At each trial value it simulates `reps` tests under the sample's own plan, from
#'   the best model with that value and with the same random numbers. Use it when there are few
#'   failures: at 8, a profile interval can miss three times too often on one side. Simulated
#'   samples that have no estimate are left out, as the observed sample has one.
#'
#' An estimate at the end of its range, such as the rate of a cause with no failures, has no
#' standard error. It gets the one-sided profile interval from `"wald"` and `"log"` too. A sample or
#' group with no failures gets the exact bound from every method: the value at which seeing none has
#' the probability that the bound may miss.
#'
#' Where no plan is stated, calibration repeats
#' [the censoring that the data show][assumed_censoring] and says so in a message. If it is slow it
#' shows its progress in an interactive session. A fit with a robust variance has only `"wald"` and
#' `"log"`.
#'
#' @section What an end means:
#' * A number inside the range is attained by a model whose deviance is within the limit.
#' * An end of the range, such as 0 or `Inf`, is approached by a run of such models.
#' * `NA` means that the search failed, and comes with a warning of class
#'   `burrlife_warning_search`. A [study][life_study] counts such replicates.
#'
#' The search starts from the estimate, from the furthest models along each parameter, and from any
#' other peak of the likelihood. A warning says when a bound reaches to another peak. With very few
#' failures for its parameters, a likelihood can also have remote ridges that no start leads to.
#'
#' Large-sample theory fails for an estimated threshold with a shape of 2 or less, for a maximum in
#' a corner, and for one that is only local. All methods but `"calibrated"` then warn that their
#' level is not assured.
#'
#' @inheritParams life_fit_methods
#' @inheritParams censor
#' @param parm The names or positions of the parameters; all of them by default. A bare name covers
#'   every group and cause.
#' @param method `"profile"`, `"wald"`, `"log"` or `"calibrated"`.
#' @param side `"both"` for an interval. `"lower"` or `"upper"` gives that bound alone, at `level`,
#'   and the other end is that of the range.
#' @param reps A whole number: the simulated tests for each trial value of a calibration.
#' @param threads A whole number: how many threads to use.
#' @param ... Not used.
#' @return A matrix with a row for each parameter and a column for each end.
#' @examples
#' fit <- life_fit(wingo20)
#' confint(fit)
#' confint(fit, "c", method = "calibrated", seed = 1)
#' @export
confint.life_fit <- function(object, parm, level = 0.95,
                             method = c("profile", "wald", "log", "calibrated"), ...,
                             form = c("usual", "moore-bilikam"), reps = 3999, seed = NULL,
                             threads = getOption("burrlife.threads", 2),
                             side = c("both", "lower", "upper")) {
  check_dots(...)
  quantities <- pick_parameters(parameter_quantities(check_fit(object, "object")$model, form), parm)
  method <- check_interval_method(method, object)
  found <- fit_intervals(object, quantities, level, method, reps, seed, threads, side)
  interval_matrix(found, quantities, level, side)
}

interval_methods <- c("profile", "wald", "log", "calibrated")

# The whole set of choices means the profile, unless the fit's variance is robust.
check_interval_method <- function(method, fit, choices = interval_methods) {
  if (identical(method, choices) && !is.null(fit$robust)) {
    return("log")
  }
  method <- check_choice(method, choices, "method")
  if (method %in% c("profile", "calibrated")) {
    check_whole_units(fit$data, paste("A", method, "interval"))
  }
  method
}

# A list of estimate, se, lower and upper. `method` may also be "none".
fit_intervals <- function(fit, quantities, level, method, reps = 3999, seed = NULL,
                          threads = getOption("burrlife.threads", 2), side = "both") {
  level <- side_level(level, side)
  settings <- list(method = method, level = level)
  if (method == "calibrated") {
    settings$reps <- check_count(reps, "reps", fewest_replicates(level), limits$stored)
    settings$threads <- check_threads(threads)
    settings$seed <- resolve_seed(seed)
    for (note in format_censoring(fit$data)) inform(note)
  }
  if (method %in% c("wald", "log")) settings$critical <- robust_critical(fit, quantities, level)
  label <- if (method == "calibrated") "Calibrating" else "Finding intervals"
  found <- with_progress(label, rust(rs_interval(fit, quantities, settings), fit$model))
  if (anyNA(found$estimate)) warn_search("an estimate", NULL)
  if (method != "none") {
    found <- one_sided(found, quantities, fit$model, side)
    warn_of_bounds(found, fit, quantities, method)
  }
  lapply(found, nan_to_na)
}

# The `lower` and `upper` profile bounds, with the model behind each as a row of link values in
# `lower_link` and `upper_link`. That model attains a finite bound, and is the last of a run that
# approaches an end of the range.
profile_models <- function(fit, quantities, level) {
  found <- lapply(rust(rs_profile_models(fit, quantities, level), fit$model), nan_to_na)
  links <- matrix(found$links, ncol = length(fit$link), byrow = TRUE)
  is_lower <- c(TRUE, FALSE)
  list(
    lower = found$ends[is_lower], upper = found$ends[!is_lower],
    lower_link = links[is_lower, , drop = FALSE], upper_link = links[!is_lower, , drop = FALSE]
  )
}

# A list of the signed `root` and the one-sided `p_value` at which a calibration tests each of
# `values`. A calibrated interval misses a value if its p-value is at most the interval's tail, so
# a study of coverage needs no search for the ends. Nor does it need more than whether the p-value
# exceeds `enough`, or any simulation where the root is below `least_root`.
calibrated_p <- function(fit, quantities, values, reps = 3999, seed = NULL, enough = 1,
                         least_root = 0) {
  settings <- list(
    reps = reps, seed = resolve_seed(seed), enough = enough, least_root = least_root
  )
  rust(rs_calibrated_p(fit, quantities, as.double(values), settings), fit$model)
}

# With fewer, an end of a simulated interval is the most extreme replicate, whatever the level.
fewest_replicates <- function(level) ceiling(2 / (1 - level) - 1 - 1e-6)
