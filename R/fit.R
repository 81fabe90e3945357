#' Maximum likelihood fit
#'
#' Fits any family to a sample from any plan, with groups, competing causes and
#' [covariates][life_regression]. It needs no starting values. It reaches the maximum, shows that
#' there is none, or says that its search failed.
#'
#' @section Methods:
#' * `"newton"` takes Newton steps with exact derivatives, from several starts where a family can
#'   have several maxima. The covariance is the inverse of the observed information.
#' * `"em"` treats the lifetimes and causes that were not seen as missing, and takes its E-step by
#'   quadrature. It runs from `start` or from a start of its own, and its covariance comes from the
#'   missing-information principle (Louis's method). Newton's search is run first, to decide that
#'   a maximum exists and how high it is. If EM falls short of that, or the principle does not
#'   apply, the fit is Newton's: `$iterations` is 0, and the printed fit says why. With
#'   `accelerate = FALSE`, falling short is an error.
#'   Once its steps stop halving, each is followed by a Newton step unless `accelerate = FALSE`.
#'   It stops at a change of `tol` (1e-9), and fails after `max_iter` (5000) iterations. The fit's
#'   `$trace` has the log-likelihood and the parameters at every iteration.
#' * `"sem"`, stochastic EM, draws those lifetimes. It starts at the maximum, runs `iter` (1200)
#'   iterations from `seed`, and reports the average after the first `burnin` (200), with its
#'   Monte Carlo error in `$mcse` and the chain in `$trace`. That average is near the maximum but
#'   not at it, by about the estimate's small-sample bias. The covariance is that of the maximum.
#' * `"mps"` maximises the product of spacings: the probabilities of the gaps between successive
#'   failures, and of outliving the last, times that of each withdrawal. A tie keeps its density.
#'   It has a maximum where a threshold leaves the likelihood with none. Standard errors and profile
#'   intervals come from that product, whose logarithm is in `$spacings`. It is for exact and
#'   right-censored times, without causes or covariates.
#' * `"rank"` is median-rank regression: a least-squares line through the failures on probability
#'   paper, for matching reports that were made that way. Withdrawals give Johnson's adjusted ranks,
#'   and tied failures take successive ones. `ranks` is `"bernard"`, for
#'   \eqn{(i - 0.3)/(n + 0.4)}, or `"exact"`, for the median of the beta distribution. `regress` is
#'   `"time"`, for time on rank (rank regression on X), or `"rank"` for the reverse (on Y). The
#'   squared correlation is in `$r_squared`. It is for the Weibull, lognormal, log-logistic and
#'   inverse Weibull, with exact and right-censored times, and a line of its own for each group.
#'   A `fixed` shape holds the line's slope, and one failure is then enough.
#'
#'   Its standard errors, and its `"wald"` and default `"log"` intervals, are the line's own in
#'   large samples. They allow for the correlation of ordered times, as those of [lm()] do not.
#'   Profile and calibrated intervals, the bootstrap and tests are those of the likelihood.
#'
#' With case weights that are not whole numbers, or with `cluster()` in a formula, the covariance is
#' the robust sandwich estimate. The intervals are then Wald's, with Bell and McCaffrey's correction
#' for leverage and a t quantile, so they are wider than the standard errors imply. With few
#' clusters, a warning says where even that is not enough.
#'
#' @section When there is no maximum:
#' The error has class `burrlife_error_no_mle`. It names the limit that fits better, the parameters
#' that run off to it, or those that the data cannot tell apart.
#'
#' * Burr XII without a scale has a maximum exactly when a group's first failure is below 1 and
#'   before its last time on test. Times in hours or days often break this.
#' * `"burr12_scale"` can run off to a Weibull or Pareto limit, and Lomax to an exponential.
#' * A shape grows without bound when every failure falls at the last time on test.
#' * One inspection fixes one probability, and so cannot fix two parameters.
#'
#' A search that stops on a slope has shown neither, and its error has class
#' `burrlife_error_numeric`.
#'
#' @section Corners and local maxima:
#' A threshold can put the maximum in a corner of the likelihood, where it meets a time in the
#' sample. So it does for the two-parameter exponential, and often for rounded times. The fit is
#' returned with a warning, and the threshold has no standard error.
#'
#' Some likelihoods are unbounded, because a density can narrow to a spike on one failure. The fit
#' is then the highest regular peak, with a warning if the search met anything higher.
#'
#' @section No failures:
#' A sample or group with no failures has a fit if its shapes are `fixed`, or `shared` with a group
#' that has some. Its life is estimated as infinite, with a warning, and [confint.life_fit()] and
#' [predict.life_fit()] give the exact one-sided bound, known as Weibayes. A cause with no failures
#' likewise has a rate of zero and a one-sided interval.
#'
#' @param data A sample from [lifetest()], or anything that [as_lifetest()] takes. A
#'   [formula][life_formula] may come first, as in `Surv(time, status) ~ group, data = df`.
#' @param family A family's name, or a family. See [families].
#' @param method `"newton"`, `"em"`, `"sem"`, `"mps"` or `"rank"`.
#' @param fixed A named numeric vector of parameters to hold, such as `c(c = 1)`.
#' @param shared A character vector of parameters that are common to all groups, such as `"c"`.
#' @param ... Settings of the method, as described below, and those of a [formula][life_formula].
#'   Of these, `resolution` and `plan` go with any data.
#' @param by_cause A character vector of parameters, or of a regression's terms, that each cause has
#'   for itself, such as `"shape"`.
#' @param regression `"aft"` or `"ph"`; see [life_regression].
#' @param start A named numeric vector of values that the search tries besides its own, or `NULL`.
#' @return A fit, of class `life_fit`. See [life_fit_methods], [confint.life_fit()] and
#'   [predict.life_fit()].
#' @examples
#' life_fit(wingo30)
#' life_fit(wingo_split, shared = "c")
#'
#' sample <- censor(reactor_pumps$thousand_hours, plan_type1(23, limit = 2))
#' summary(life_fit(sample, "weibull", method = "em"))
#' life_fit(sample, "weibull", method = "rank", ranks = "exact")
#'
#' # Ten units ran 8,064 hours without a failure, and the shape is known.
#' survivors <- data.frame(time = 8064, status = 0, count = 10)
#' fit <- suppressWarnings(life_fit(survivors, "weibull", fixed = c(shape = 2)))
#' confint(fit, "scale", side = "lower")
#' @export
life_fit <- function(data, family = "burr12", method = c("newton", "em", "sem", "mps", "rank"),
                     fixed = NULL, shared = NULL, ..., by_cause = NULL, regression = NULL,
                     start = NULL) {
  if (has_formula(data, ...length())) return(call_with_sample())
  data <- check_sample(data)
  if (!is.null(regression)) data <- with_regression(data, regression)
  is_default <- missing(method) && ...length() == 0L
  control <- if (is_default) list(method = "newton") else fit_control(method, ...)
  model <- sample_model(data, family, fixed, shared, by_cause)
  if (is.list(family) && is.null(start)) start <- family[["start"]]
  if (!is.null(start)) {
    model$start <- check_range(unname(complete_values(start, model, "start")), model, "start")
  }
  fit_model(data, model, control)
}

# A sample's groups become a factor of a regression.
with_regression <- function(sample, form) {
  form <- check_choice(form, c("aft", "ph"), "regression")
  if (!is.null(sample$design) || !is.null(sample$plan[["change"]]) || !is.null(sample$covariates)) {
    if (is.null(sample$covariates) || !is.null(sample$design)) sample$design$form <- form
    return(sample)
  }
  if (is.null(sample$group)) {
    abort_input("`regression` needs covariates or groups. Give a formula, or leave it out.")
  }
  apply_formula(sample, ~group, list(regression = form))
}

fit_model <- function(data, model, control) {
  method <- control$method
  # `$` is several times slower on a list with a class.
  rows <- unclass(data)
  seed <- 0
  if (method == "sem") {
    check_whole_units(data, "Stochastic EM")
    check_limit(control$iter * length(model$names), limits$stored, "`iter` times the parameters")
    seed <- resolve_seed(control$seed)
  }
  if (method == "mps") model$by_spacings <- check_spacings(data, model)
  lines <- if (method == "rank") rank_lines(data, model, control)
  threads <- if (length(rows$time) > 1e4) check_threads(getOption("burrlife.threads", 2))
  found <- rs_fit(list(data = data, model = model, control = control, threads = threads), seed)
  if (is.object(found)) abort_fit(found, model, data)
  fit <- c(named_estimates(found, model$names), list(
    loglik = found$loglik, iterations = found$iterations, link = found$link, method = method,
    data = data, model = model, control = control, other_peaks = found$other_peaks
  ))
  if (any(found$at_end > 0)) fit$at_end <- found$at_end > 0
  if (any(found$lacks_se > 0)) fit$lacks_se <- found$lacks_se > 0
  if (found$at_kink > 0) fit$at_kink <- TRUE
  if (found$is_local > 0) fit$is_local <- TRUE
  fit <- switch(method,
    newton = fit,
    mps = with_spacings(fit),
    rank = with_rank_lines(fit, lines),
    c(fit, fit_history(found$history, method, model$names))
  )
  if (needs_robust(rows)) fit <- with_robust(fit)
  check_estimate(fit)
  fit <- note_doubts(fit)
  if (method == "rank") fit$notes <- c(fit$notes, rank_note(fit))
  new_object(fit, "life_fit")
}

named_estimates <- function(found, names) {
  coefficients <- found$coefficients
  se <- found$se
  vcov <- found$vcov
  names(coefficients) <- names(se) <- names
  attributes(vcov) <- list(dim = c(length(se), length(se)), dimnames = list(names, names))
  list(coefficients = coefficients, se = se, vcov = vcov)
}

fit_history <- function(history, method, names) {
  values <- matrix(history$values, ncol = length(names), byrow = method == "em")
  columns <- stats::setNames(lapply(seq_along(names), function(j) values[, j]), names)
  steps <- seq_len(nrow(values))
  if (method == "sem") {
    return(list(
      trace = list2DF(c(list(iteration = steps), columns)),
      mcse = stats::setNames(history$errors, names), skipped = history$skipped
    ))
  }
  list(trace = list2DF(c(
    list(iteration = steps - 1L, loglik = history$loglik), columns,
    list(accelerated = history$accelerated > 0)
  )))
}

# Whether each estimate is at the end of its range.
is_at_end <- function(fit) fit[["at_end"]] %||% is.infinite(fit$link)

check_fit <- function(fit, arg = "fit") check_class(fit, "life_fit", arg, "life_fit()")
