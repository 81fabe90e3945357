#' Bayesian analysis
#'
#' The posterior of any family, for any plan and kind of observation, with groups, causes and
#' [covariates][life_regression]. With no `method` it uses quadrature where that is practical, and
#' otherwise `"mh"`. The printed result names the method and every prior. In an interactive
#' session, a posterior or a prediction from it shows its progress after two seconds.
#'
#' Groups that share no parameter have independent posteriors. Where the cumulative hazard is
#' \eqn{\lambda G(t)}, the times are exact or right-censored, and there are no covariates or
#' `by_cause`, a gamma prior lets \eqn{\lambda} be integrated out in closed form. That leaves one
#' dimension, or two for `"burr12_scale"`, and other [priors] on a scale, a rate or a quantile add
#' one. In any other model each free parameter is a dimension.
#'
#' @section Methods:
#' * `"exact"` is quadrature. Estimates and intervals are the same on every call; only the `draws`,
#'   which are independent, depend on the seed. Where \eqn{\lambda} can be integrated out it takes
#'   two dimensions, to about seven digits. Otherwise it takes three, to about five digits in two
#'   and four in three, and refuses a posterior too curved or sharp-edged for that.
#' * `"mh"` is Metropolis-Hastings. It mixes random-walk and independent proposals and tunes both
#'   during the burn-in, and in a hard model makes several moves for each draw. Set `chains` (4),
#'   `burnin` (1000) and `iter`, which includes the burn-in and by default leaves `draws` draws in
#'   all. It warns if a rank-normalised R-hat exceeds 1.01 or an effective sample size is under 400.
#' * `"importance"` weights draws from t distributions fitted to the posterior. Where
#'   \eqn{\lambda} is integrated out, `proposal = "gamma"` uses the gamma proposal of the
#'   literature, whose weights often collapse. It warns if the effective sample size is under a
#'   tenth of the draws.
#' * `"lindley"` is Lindley's expansion about the maximum likelihood estimate. It gives means and
#'   LINEX and entropy estimates, but no draws or intervals, and warns if an estimate leaves its
#'   range.
#' * `"tierney-kadane"` gives the same estimates as ratios of two Laplace integrals, and needs no
#'   maximum likelihood estimate. It expands in the logarithm of each positive quantity that has a
#'   prior, so its values differ a little from an expansion in the quantities themselves.
#'
#' @section A prior that contradicts the data:
#' A warning of class `burrlife_warning_prior` comes if the priors and the likelihood are further
#' apart than one sample in 500 would put them. The measure is twice what their log densities must
#' fall below their own peaks in order to agree, which is compared with chi-squared on as many
#' degrees of freedom as there are proper priors. The usual cause is a prior in another unit of
#' time.
#'
#' @section Answers that do not exist:
#' An improper posterior is an error of class `burrlife_error_improper`. The default prior gives
#' one wherever a limit of the family stays possible, so `"lomax"` and `"burr12_scale"` need a
#' proper prior, such as `prior = "weak"`. So does a level of a factor with no failures. Case
#' weights that are not whole numbers, and clusters, are refused.
#'
#' A mean, variance or LINEX estimate can be infinite although a sampler's average is not. Every
#' method decides this from the posterior's tails and returns `Inf` with a warning; the median
#' always exists. If the integral diverges only where there is under 1e-10 of the posterior, and
#' its value does not depend on where that region is cut off, the value is returned and
#' `summary()` says so. With more than two dimensions, or where \eqn{\lambda} is not integrated
#' out, the tails are examined by following each dimension outwards in turn. That is a numerical
#' check, and no proof.
#'
#' @inheritParams life_fit
#' @inheritParams censor
#' @param prior A named list of [priors], `"weak"`, or `NULL` for the defaults.
#' @param method `"exact"`, `"mh"`, `"importance"`, `"lindley"` or `"tierney-kadane"`. Leave it out
#'   to let the package choose.
#' @param threads A whole number: how many threads the chains of `"mh"` may use.
#' @param draws A whole number: how many draws to keep.
#' @return A posterior, of class `life_bayes`. See [life_bayes_methods], [posterior_draws],
#'   [predict.life_bayes()] and [prediction_interval()]. For `"mh"` and `"importance"`,
#'   `$diagnostics` has each parameter's `ess`, and for chains `rhat` and `ess_tail`, as the
#'   posterior package defines them.
#' @examples
#' posterior <- life_bayes(wingo30, seed = 1)
#' summary(posterior)
#'
#' prior <- list(shape = prior_gamma(2, 1), scale = prior_from_moments(2, 2))
#' life_bayes(reactor_pumps, "lomax", prior, method = "importance", seed = 1)
#'
#' @examplesIf requireNamespace("survival", quietly = TRUE)
#' motors <- life_bayes(Surv(time, status) ~ arrhenius(temp), survival::imotor, "lognormal")
#' predict(motors, "quantile", at = 0.1, newdata = data.frame(temp = 130))
#' @export
life_bayes <- function(data, family = "burr12", prior = NULL,
                       method = c("exact", "mh", "importance", "lindley", "tierney-kadane"),
                       fixed = NULL, shared = NULL, draws = 4000, seed = NULL, ...,
                       by_cause = NULL, regression = NULL,
                       threads = getOption("burrlife.threads", 2)) {
  if (has_formula(data)) return(call_with_sample())
  data <- check_sample(data)
  if (!is.null(regression)) data <- with_regression(data, regression)
  check_whole_units(data, "A posterior")
  model <- sample_model(data, family, fixed, shared, by_cause)
  controls <- bayes_controls(method, missing(method), draws, ...)
  control <- controls[[1L]]
  check_limit(
    control$draws * length(model$names), limits$stored, "The number of draws times parameters"
  )
  posterior <- list(
    data = data, model = model, prior = match_priors(prior, model, typical_lives(data))
  )
  seed <- if (control$draws > 0) resolve_seed(seed) else check_seed(seed)
  threads <- check_threads(threads)
  for (control in controls) {
    posterior[c("method", "control")] <- list(control$method, control)
    if (control$draws > 0) seed <- seed %||% resolve_seed(NULL)
    found <- with_progress("Finding the posterior", rs_bayes(posterior, (seed %||% 0) + 0, threads))
    if (!is.object(found) || found$kind != "unsupported") break
  }
  posterior$control$chosen <- NULL
  found <- rust_on(found, posterior)
  found <- rapply(found, nan_to_na, "numeric", how = "replace")
  dim(found$links) <- c(control$draws, length(model$names))
  check_representable(found$links, model)
  found$diagnostics <- sampler_diagnostics(found, model, control)
  found$notes <- sampler_notes(found$diagnostics, control)
  if (length(found$notes) > 0L) warn("convergence", found$notes)
  if (is_approximate(control)) {
    found$notes <- warn_out_of_range(found$moments$estimate, parameter_quantities(model), posterior)
  }
  is_weak <- is_weak(prior) || (length(prior) == 0L && is_weak_by_default(model$family))
  found$notes <- c(found$notes, warn_conflict(found$conflict, posterior, is_weak))
  found$notes <- c(found$notes, assumed_note(prior, model))
  found$conflict <- NULL
  found$log_marginal <- found$log_marginal - log_prior_mass(posterior)
  new_object(c(posterior, found), "life_bayes")
}

# A regression's parameters are those at x = 0. One that carries the unit of time and has no log
# scale, as a threshold does, can be beyond the range of a number there.
check_representable <- function(links, model) {
  if (is.null(model$regression)) {
    return(invisible())
  }
  is_lost <- colSums(!is.finite(links) | abs(links) < 1e-300) > 0 & is.na(model$fixed)
  if (any(is_lost)) {
    abort_input(
      "The covariates lie so far from zero that ", backticked(model$names[is_lost]), " cannot be ",
      "stored there. Subtract a typical value from each, as in I(year - 2020)."
    )
  }
}

# Returns the message, if there is one.
warn_conflict <- function(conflict, posterior, is_weak) {
  is_far <- which(stats::pchisq(conflict$statistic, conflict$df, lower.tail = FALSE) < 0.002)
  if (length(is_far) > 0L) {
    note <- paste0(
      "The data contradict the prior of ", backticked(names(posterior$prior)[is_far]),
      ", so the posterior may suit neither. ",
      if (is_weak) {
        if (lacks_scale(posterior$model$family)) {
          "Use a family with a scale, or priors of your own."
        } else {
          "Use priors of your own."
        }
      } else {
        paste0(
          "Check the prior against the unit of time, in which a typical life is ",
          format_figures(typical_lives(posterior$data)$all, 3L), ", or try prior = \"weak\"."
        )
      }
    )
    warn("prior", note)
    note
  }
}

# A quantile cannot lie below a threshold, so its prior is cut off there.
log_prior_mass <- function(posterior) {
  threshold <- posterior$model$family$threshold
  if (is.null(threshold)) {
    return(0)
  }
  is_cut <- function(prior) identical(prior[["on"]], "quantile") && is_proper(prior)
  cut <- Filter(is_cut, posterior$prior[is.na(posterior$model$fixed)])
  sum(vapply(cut, prior_log_tail, 0, threshold))
}

# Puts a `question` to Rust. A posterior is plain data, so that builds it again, and can be slow.
ask_posterior <- function(question, posterior) {
  rust_on(with_progress("Reading the posterior", question), posterior)
}

check_posterior <- function(posterior, arg = "posterior") {
  check_class(posterior, "life_bayes", arg, "life_bayes()")
}
