#' The best inspection times
#'
#' Finds when to inspect a test that nobody watches, so as to learn the most from a given number of
#' inspections if the planning values `par` are true.
#'
#' The criterion comes from the exact expected information, as in [plan_properties()]. The times are
#' found by a quasi-Newton search from several starts, which uses none of R's random numbers and
#' does not prove that its answer is the best. They are given to six digits; the criterion is flat
#' near its best, so round them as suits you, and check the result with [plan_properties()].
#'
#' @inheritParams life_design
#' @param inspections A whole number, at most 20: how many inspections. The last ends the test.
#' @param criterion What to make small: `"D"`, `"A"` or `"quantile"`, as in [life_design()].
#' @param limit A positive number: the latest time for the last inspection. It must be finite if
#'   some units never fail.
#' @param removals What to withdraw at each inspection, as in [plan_inspection()]. It needs a test
#'   with one group.
#' @return A [plan_inspection()], to use wherever one of the [plans] is wanted. It has the class
#'   `life_inspection_design` too, and beside `times` these fields:
#'   * `criterion`, and `properties` as from [plan_properties()];
#'   * `comparison`, a data frame with a row for each `spacing`: the `"best"`, and two that end at
#'     the same time, at `"equal times"` and at `"equal shares"` failing. It has their `times` (a
#'     list), the `value` of the criterion and the `efficiency`, as in [life_design()];
#'   * `of_watching`, if there are no removals: the efficiency against a test of the same length in
#'     which each failure is timed.
#' @seealso `vignette("planning", package = "burrlife")`.
#' @examples
#' design <- life_design_inspection(
#'   100, inspections = 4, "weibull", c(shape = 1.5, scale = 2000), "quantile", limit = 1900
#' )
#' design
#' plot(design)
#' @export
life_design_inspection <- function(n, inspections, family = "burr12", par,
                                   criterion = c("D", "A", "quantile"), ..., limit = Inf,
                                   quantiles = 0.1, removals = NULL, level = 0.95, fixed = NULL,
                                   shared = NULL) {
  check_dots(...)
  k <- check_count(inspections, "inspections", max = max_inspections)
  criterion <- check_choice(criterion, c("D", "A", "quantile"), "criterion")
  if (!identical(limit, Inf)) limit <- check_number(limit, "limit", above = 0)
  truth <- true_model(plan_inspection(n, seq_len(k), removals), family, par, fixed, shared)
  problem <- list(
    truth = truth, criterion = criterion, targets = quantile_quantities(truth$model, quantiles)
  )
  report <- planning_report(truth, quantiles, NULL, level)
  if (criterion == "quantile") check_targets(problem)
  times <- with_progress("Choosing the inspections", best_inspections(problem, k, limit))
  even <- share_clock(truth, times[k])(stats::qlogis(seq_len(k - 1) / k))
  spacings <- list(times, times[k] * seq_len(k) / k, c(even, times[k]))
  ln_value <- inspection_values(problem, unlist(spacings), k)
  truth$plan <- plan_inspection(n, times, removals)
  power <- if (criterion == "D") sum(is_estimated(truth)) else 1
  watched <- problem
  watched$truth$plan <- plan_type1(n, times[k])
  has_removals <- any(c(truth$plan$removals, truth$plan[["shares"]]) > 0)
  new_object(c(unclass(truth$plan), list(
    criterion = criterion, properties = find_properties(truth, report),
    comparison = list2DF(list(
      spacing = c("best", "equal times", "equal shares"), times = spacings,
      value = exp(power * ln_value), efficiency = exp(ln_value[1L] - ln_value)
    )),
    of_watching = if (!has_removals) exp(inspection_values(watched, times, k) - ln_value[1L]),
    request = list(targets = problem$targets$names, limit = limit)
  )), c("life_inspection_design", class(truth$plan)))
}

max_inspections <- 20

# About how many sets of times a search tries, for each inspection.
passes_per_inspection <- 200

# The log of the criterion for each `k` times in turn. The request is refused if `passes` of them
# would take too long.
inspection_values <- function(problem, times, k, passes = 1) {
  request <- c(
    problem$truth, problem[c("criterion", "targets")], list(inspections = k, passes = passes)
  )
  rust(rs_inspection_values(request, as.double(times)))
}

# The share of all units that fail by each time, if none is withdrawn.
share_failed_by <- function(truth, times) {
  n <- truth$plan$n
  asked <- new_quantities(
    "cumhaz", rep(seq_along(n), length(times)), 0, rep(times, each = length(n))
  )
  colSums(n * matrix(-expm1(-true_values(truth, asked)), length(n))) / sum(n)
}

# Turns the logit of a share of the failures by `limit` into about the time at which it is reached.
# On that scale the search is the same for every family and unit of time.
share_clock <- function(truth, limit) {
  groups <- seq_along(truth$plan$n)
  shares <- stats::plogis(seq(-16, 16, by = 0.5))
  by_limit <- -expm1(-true_values(truth, new_quantities("cumhaz", groups, 0, limit)))
  if (limit == Inf && any(by_limit < 1)) {
    abort_input("Some units never fail, so a later inspection is always better. Give a `limit`.")
  }
  asked <- new_quantities(
    "quantile", rep(groups, each = length(shares)), 0, c(outer(shares, by_limit))
  )
  times <- sort(true_values(truth, asked))
  logit <- stats::qlogis(pmin(share_failed_by(truth, times) / share_failed_by(truth, limit), 1))
  kept <- which(is.finite(logit + log(times)))
  kept <- kept[!duplicated(round(cummax(logit[kept]), 3L))]
  if (length(kept) < 2L) {
    abort(
      "numeric", "At these planning values no unit fails by `limit`, or in any time that can be ",
      "stored. Check their units."
    )
  }
  ln_time <- stats::splinefun(logit[kept], log(times[kept]), "monoH.FC")
  function(logit) pmin(exp(ln_time(logit)), limit)
}

# The last inspection is either at the limit or free, and each way is searched from three starts.
best_inspections <- function(problem, k, limit) {
  clock <- share_clock(problem$truth, limit)
  cases <- expand.grid(shift = c(0, -2, 2), at_limit = c(if (limit < Inf) TRUE, FALSE))
  found <- Map(function(shift, at_limit, done) {
    rs_count(done, nrow(cases) + 0, "searches")
    free <- k - at_limit
    logits <- stats::qlogis(seq_len(free) / (free + 1)) + shift
    # The coordinates are the first logit and the logs of the gaps.
    times_of <- function(x) {
      c(if (free > 0) clock(cumsum(c(x[1L], exp(pmin(x[-1L], 5))))), if (at_limit) limit)
    }
    descend_times(problem, times_of, c(utils::head(logits, 1L), log(diff(logits))), k)
  }, cases$shift, cases$at_limit, seq_len(nrow(cases)) - 1)
  values <- vapply(found, `[[`, 0, "value")
  if (!any(is.finite(values))) {
    abort(
      "numeric", "At these planning values ", counted(k, "inspection"), " cannot tell the ",
      "parameters apart. Raise `inspections`, or hold a parameter with `fixed`."
    )
  }
  times <- found[[which(values <= min(values) + 1e-7)[1L]]]$times
  plain <- pmin(signif(times, 6L), limit)
  plain[times == limit] <- limit
  if (is.unsorted(plain, strictly = TRUE)) times else plain
}

descend_times <- function(problem, times_of, start, k) {
  values <- function(points) {
    times <- matrix(vapply(points, times_of, numeric(k)), k)
    is_valid <- apply(times, 2L, function(candidate) isTRUE(all(diff(c(0, candidate, Inf)) > 0)))
    found <- inspection_values(problem, times[, is_valid], k, passes_per_inspection * k)
    replace(rep(Inf, length(points)), is_valid, found)
  }
  value <- function(x) values(list(x))
  gradient <- function(x, step = 1e-4) {
    moved <- function(by) lapply(seq_along(x), function(i) replace(x, i, x[i] + by))
    slopes <- c(matrix(values(c(moved(step), moved(-step))), ncol = 2L) %*% c(1, -1)) / (2 * step)
    replace(slopes, !is.finite(slopes), 0)
  }
  if (length(start) > 0L && is.finite(value(start))) {
    start <- stats::nlminb(
      start, value, gradient, control = list(iter.max = 100, rel.tol = 1e-11)
    )$par
  }
  list(times = times_of(start), value = value(start))
}
