#' The best progressive scheme
#'
#' Finds when to withdraw the spare units of a progressive Type-II test, so as to learn the most
#' if the planning values `par` are true. Given a `precision` in place of `n`, it also finds how
#' many units the test needs.
#'
#' The criterion is a function of the inverse of the expected information, as [plan_properties()]
#' finds it. Of schemes that tie, as all do for the exponential, the shortest is chosen.
#'
#' Problems of up to about half a million schemes are enumerated. Others get a local search, which
#' moves units between failures and restarts from shaken copies of its best scheme. The search
#' always gives the same answer, and uses none of R's random numbers. It does not prove that its
#' answer is the best. A test may have up to 5,000 units. In an interactive session, this and the
#' other designs show their progress after two seconds.
#'
#' @section How many units:
#' Leave `n` out, and give `precision` and either `failures` or `share_failed`. A precision of
#' 1.25 asks that both ends of a quantile's profile interval, which [predict.life_fit()] gives by
#' default, lie within a factor of 1.25 of its estimate. All the `quantiles` must reach it, in every
#' group.
#'
#' An interval's width varies from test to test. So a size is judged by simulating 2,000 tests,
#' always from the same random numbers, and a share `assurance` of them must reach the precision.
#' The default sizes for the typical test; raise it to be safer. A test with no estimate counts as
#' a miss. The size is found by bisection: the result is enough within the caps, and the next
#' smaller test is not. Other sizes than the result get only as many tests as make their verdict
#' plain.
#'
#' @inheritParams plan_properties
#' @param n The number of units: one whole number, or named sizes for two or more groups.
#' @param failures A whole number: the failure at which the test stops.
#' @param criterion What to make small:
#'   * `"D"`: the determinant of the parameters' covariance matrix;
#'   * `"A"`: its trace, the sum of their variances, which depends on their units;
#'   * `"quantile"`: the variance of the log of a quantile, averaged over `quantiles` and groups.
#'     This is the only criterion for `precision`, and its default.
#' @param quantiles A numeric vector of shares failed: 0.1 is the B10 life.
#' @param max_duration A positive number: a cap on the median duration.
#' @param cost A named numeric vector of prices, or `NULL`: for each `unit` put on test, each
#'   `failure`, and each unit of `time` in the mean duration. One that is left out is zero.
#' @param max_cost A positive number: a cap on the expected cost.
#' @param precision A number above 1, or `NULL`. See "How many units".
#' @param assurance With `precision`, a number between 0 and 1: the least chance of reaching it.
#' @param share_failed With `precision`, a number above 0 and at most 1: the share of the units
#'   that are to fail, rounded up. There will be more failures than parameters.
#' @param allocation With `precision`, the sizes of which `n` is to be a multiple:
#'   `c(A = 1, B = 2)` for two groups, or 10 for batches of ten.
#' @param method `"auto"` to choose by the size of the problem, or `"enumerate"` or `"search"`.
#' @return A progressive plan, to use wherever one of the [plans] is wanted. It has the class
#'   `life_design` too, and beside `n` and `removals` these fields:
#'   * `criterion`; `method`, `"enumerate"` or `"search"`; and `tried`, how many schemes were
#'     assessed;
#'   * `properties`, as from [plan_properties()];
#'   * `precision`, the largest ratio of a quantile's large-sample upper bound to its value;
#'   * if `precision` was given, `assurance`, the share of simulated tests that reached it, with a
#'     standard error of about 0.01; and `reached`, the 10%, 50% and 90% points of their precisions;
#'   * `comparison`, a data frame with a row for each `scheme`: the `"best"`, and those that remove
#'     all `"first"`, all `"last"` and `"even"`ly. It has their `removals` (a list), the `value` of
#'     the criterion, `efficiency`, `median_duration`, `mean_duration`, `cost` if there are prices,
#'     and `within_caps`. A scheme with an efficiency of 0.8 has variances 1 / 0.8 times those of
#'     the best; for `"D"` that is a geometric mean.
#' @seealso [plot.life_design()], [life_design_accelerated()], [life_design_inspection()], and
#'   `vignette("planning", package = "burrlife")`.
#' @examples
#' life_design(20, failures = 6, par = c(c = 4, k = 7))
#'
#' design <- life_design(
#'   par = c(c = 4, k = 7), precision = 1.25, share_failed = 0.4, max_duration = 0.6
#' )
#' design
#' life_fit(rlifetest(design, par = c(c = 4, k = 7), seed = 1))
#' @export
life_design <- function(
  n = NULL, failures = NULL, family = "burr12", par, criterion = c("D", "A", "quantile"), ...,
  quantiles = 0.1, max_duration = Inf, cost = NULL, max_cost = Inf, precision = NULL,
  share_failed = NULL, allocation = 1, level = 0.95, fixed = NULL, shared = NULL,
  method = c("auto", "enumerate", "search"), assurance = 0.5
) {
  check_dots(...)
  if (missing(criterion) && !is.null(precision)) criterion <- "quantile"
  criterion <- check_choice(criterion, c("D", "A", "quantile"), "criterion")
  method <- check_choice(method, c("auto", "enumerate", "search"), "method")
  sizes <- if (is.null(precision)) {
    is_sizing <- !is.null(share_failed) || !missing(allocation) || !missing(assurance)
    check_design_sizes(n, failures, is_sizing)
  } else {
    check_sizing(n, failures, share_failed, allocation, precision, criterion, assurance)
  }
  truth <- true_model(plan_type2(sizes$n, 1), family, par, fixed, shared)
  problem <- list(
    truth = truth, criterion = criterion, targets = quantile_quantities(truth$model, quantiles),
    report = planning_report(truth, quantiles, NULL, level),
    caps = check_caps(max_duration, cost, max_cost), level = check_level(level)
  )
  if (criterion == "quantile") check_targets(problem)
  found <- if (is.null(precision)) {
    with_progress("Choosing a scheme", find_scheme(problem, sizes$n, sizes$failures, method))
  } else {
    with_progress("Sizing the test", find_size(problem, sizes, method))
  }
  new_design(problem, found, sizes)
}

max_design_units <- 5000

check_design_sizes <- function(n, failures, has_sizing_arguments) {
  if (is.null(n) || is.null(failures)) {
    abort_input("Give both `n` and `failures`, or give `precision` to have `n` found.")
  }
  if (has_sizing_arguments) {
    abort_input(
      "`assurance`, `share_failed` and `allocation` go with `precision`. ",
      "Leave them out, or give it."
    )
  }
  n <- check_sizes(n)
  check_limit(sum(n), max_design_units, "The number of units to design for")
  list(n = n, failures = check_failures(failures, n))
}

check_targets <- function(problem) {
  values <- true_values(problem$truth, problem$targets)
  if (!all(is.finite(values))) {
    abort_input(
      "At these planning values ", problem$targets$names[!is.finite(values)][1L],
      " is infinite: too few units fail in any time that can be stored. Lower `quantiles`."
    )
  }
}

# The best scheme and its three rivals, as `schemes`, with Rust's assessments of them.
find_scheme <- function(problem, n, failures, method) {
  found <- rust(rs_design(c(problem$truth, list(
    n = n, failures = failures, method = method, criterion = problem$criterion,
    targets = problem$targets, max_duration = problem$caps$max_duration,
    max_mean_duration = affordable_duration(problem$caps, n, failures)
  ))))
  schemes <- unname(split(found$removals, rep(1:4, each = failures)))
  c(found[c("ln_value", "method", "tried")], list(
    n = n, failures = failures, schemes = schemes, within_caps = found$excess == 0
  ))
}

scheme_properties <- function(problem, removals, n) {
  problem$truth$plan <- scheme_plan(removals, n)
  find_properties(problem$truth, problem$report)
}

scheme_plan <- function(removals, n) {
  if (length(n) > 1L) plan_joint(removals, n) else plan_progressive(removals)
}

# The largest ratio of a quantile's upper bound to its value.
precision_factor <- function(problem, properties) {
  rows <- properties$precision[problem$report$quantities$kind == "quantile", ]
  nan_to_na(max(ifelse(rows$se == Inf, Inf, rows$upper / rows$value)))
}

new_design <- function(problem, found, sizes) {
  each <- lapply(found$schemes, scheme_properties, problem = problem, n = found$n)
  comparison <- compare_schemes(problem, found, each)
  if (!found$within_caps[1L]) abort_beyond_caps(problem$caps, comparison[1L, ])
  if (!is.finite(found$ln_value[1L])) {
    abort(
      "numeric", "At these planning values no scheme can tell the parameters apart. Hold one with ",
      "`fixed`, or use a simpler family."
    )
  }
  plan <- each[[1L]]$plan
  new_object(c(unclass(plan), list(
    criterion = problem$criterion, method = found$method, tried = found$tried,
    properties = each[[1L]], precision = precision_factor(problem, each[[1L]]),
    comparison = comparison,
    request = c(problem$caps, list(targets = problem$targets$names, precision = sizes$precision))
  ), found$simulated), c("life_design", class(plan)))
}

compare_schemes <- function(problem, found, each) {
  # Rust gives the determinant to the power of one over the number of parameters.
  power <- if (problem$criterion == "D") sum(is_estimated(problem$truth)) else 1
  mean_duration <- vapply(each, `[[`, 0, "duration")
  columns <- list(
    scheme = c("best", "first", "last", "even"), removals = found$schemes,
    value = exp(power * found$ln_value), efficiency = exp(found$ln_value[1L] - found$ln_value),
    median_duration = vapply(each, function(found) found$duration_quantiles[[2L]], 0),
    mean_duration = mean_duration,
    cost = expected_cost(problem$caps$cost, found$n, found$failures, mean_duration),
    within_caps = found$within_caps
  )
  list2DF(Filter(Negate(is.null), columns))
}
