#' The best accelerated test
#'
#' Plans a test at raised stress that is to estimate a quantile of life at the stress of use, as
#' precisely as `n` units and a time limit allow. Both functions minimise the large-sample variance
#' of the log of that quantile, if the planning values are true.
#'
#' `life_design_accelerated()` keeps each unit at one stress. Some run at `highest`, and it chooses
#' a lower level and the share of the units there. That two-level plan is the most precise, but it
#' cannot show whether `model` is wrong. With `levels = 3`, a share `middle_share` goes halfway
#' between the two, on the scale on which the stress acts. Every level gets at least one unit.
#'
#' `life_design_step()` starts all units at `lowest`, and chooses when to step up to `highest`.
#'
#' @section Planning values:
#' `par` has the family's parameters at a transformed stress of 0, and the `slope`: the activation
#' energy in eV for [arrhenius()], or minus the exponent of an inverse power law for `log()`.
#'
#' A scale at a stress of 0 is hard to guess. So leave it out, and say in `failing` what share of
#' units would fail within the time limit at `use` or at `highest`. Give both shares to leave out
#' the slope too.
#'
#' Or give a fitted [regression][life_regression] on one stress as `model`. It supplies the
#' transformation, the family and all the values.
#'
#' @inheritParams plan_properties
#' @param model A formula with one term in one variable, such as `~ arrhenius(celsius)` or
#'   `~ log(volts)`: how the stress acts. Or a fit from [life_fit()] with such a term.
#' @param use,highest Numbers, in the units of that variable: the stress in use, and the harshest
#'   that the test may have.
#' @param n A whole number: the units to test.
#' @param limit A positive number: the time at which the test stops.
#' @param par A named numeric vector. See "Planning values".
#' @param failing A numeric vector with the names `use`, `highest` or both, or `NULL`: the shares
#'   of units that would fail by `limit` at those stresses.
#' @param quantiles A numeric vector of shares failed: 0.1 is the B10 life. The variances of several
#'   are averaged.
#' @param levels 2 or 3: how many levels of stress.
#' @param middle_share A number between 0 and 1: the share of the units at the middle of three
#'   levels.
#' @param lowest A number from `use` towards `highest`: the mildest level to consider, or the stress
#'   of the first step.
#' @param regression `"aft"` or `"ph"`, as in [life_formula].
#' @param fixed As in [life_fit()]: what the analysis will hold fixed.
#' @return A [plan_levels()] or a [plan_step_stress()], to use wherever one of the [plans] is
#'   wanted. It has the class `life_stress_design` too, and these further fields:
#'   * `par`, all the planning values, named as [rlifetest()] and [life_study()] want them;
#'   * `expected`, a data frame with a row for each level or step. It has the stress; the best
#'     `share` of the units and their rounded number, `units`, or else the times `from` and `to`;
#'     the chance that a unit fails there, `failing`; the expected `failures`; and the chance of
#'     `none`;
#'   * `se`, the standard error of the log of each quantile at use;
#'   * `properties`, as from [plan_properties()];
#'   * `tried`, a data frame with the least `se` that each other `choice` of the low level, or of
#'     the time of the step, would give.
#' @seealso [plot.life_stress_design()], and `vignette("planning", package = "burrlife")`.
#' @examples
#' # An adhesive bond: 0.1% fail in 183 days at 50 C, and the activation energy is 0.726 eV.
#' design <- life_design_accelerated(
#'   ~ arrhenius(celsius), use = 50, highest = 120, n = 300, limit = 183, family = "weibull",
#'   par = c(shape = 1.667, slope = 0.726), failing = c(use = 0.001)
#' )
#' design
#' life_fit(rlifetest(design, "weibull", design$par, seed = 1), "weibull")
#'
#' life_design_step(
#'   ~ log(volts), use = 20, highest = 40, n = 50, limit = 1000, family = "lognormal",
#'   par = c(sdlog = 0.8), failing = c(use = 0.002, highest = 0.99), lowest = 28
#' )
#' @export
life_design_accelerated <- function(model, use, highest, n, limit, family = "weibull", par, ...,
                                    failing = NULL, quantiles = 0.1, levels = 2, middle_share = 0.2,
                                    lowest = use, regression = c("aft", "ph"), fixed = NULL,
                                    level = 0.95) {
  check_dots(...)
  levels <- check_count(levels, "levels", min = 2)
  if (levels > 3) abort_input("`levels` must be 2 or 3, not ", describe(levels), ".")
  if (levels == 2 && !missing(middle_share)) {
    abort_input("`middle_share` goes with levels = 3. Leave it out, or give that.")
  }
  n <- check_count(n, "n", min = levels, max = limits$rows)
  middle <- if (levels == 3) {
    share <- check_number(middle_share, "middle_share", above = 0, below = 1)
    min(max(share, 1 / n), 1 - 2 / n)
  }
  guess <- stress_guess(model, family, par, failing, regression, fixed, names(match.call()))
  problem <- stress_problem(guess, use, lowest, highest, n, limit, quantiles, level)
  allocation <- level_allocator(problem, middle)
  variance <- function(low) allocation(low)$variance
  best <- with_progress(
    "Choosing the levels", best_choice(variance, problem$lowest, problem$highest, TRUE)
  )
  found <- allocation(best$choice)
  if (levels == 3) found$stress[2L] <- round_within(found$stress[2L], diff(range(found$stress)))
  units <- whole_units(found, n)
  table <- stress_table(problem, found$stress)
  plan <- plan_levels(
    lapply(units, plan_type1, limit = problem$limit), table, problem$formula, problem$regression
  )
  chance <- failing_at(problem, problem$truth, found$stress)
  expected <- c(table, list(share = found$share, units = units), failure_odds(chance, units))
  at_use <- stress_table(problem, problem$use)
  new_stress_design(problem, plan, problem$truth$par, at_use, expected, best)
}

#' @rdname life_design_accelerated
#' @export
life_design_step <- function(model, use, highest, n, limit, family = "weibull", par, ...,
                             failing = NULL, quantiles = 0.1, lowest = use,
                             regression = c("aft", "ph"), fixed = NULL, level = 0.95) {
  check_dots(...)
  n <- check_count(n, "n", max = limits$rows)
  guess <- stress_guess(model, family, par, failing, regression, fixed, names(match.call()))
  problem <- stress_problem(guess, use, lowest, highest, n, limit, quantiles, level)
  stress <- c(problem$lowest, problem$highest)
  plan_at <- function(change) {
    plan_step_stress(
      plan_type1(n, problem$limit), change, problem$transform(stress), problem$regression
    )
  }
  par <- rename_slope(problem$truth$par, problem$label, "stress")
  problem$fixed <- rename_slope(problem$fixed, problem$label, "stress")
  at_use <- data.frame(stress = problem$transform(problem$use))
  truth_at <- function(change) true_model(plan_at(change), problem$family, par, problem$fixed)
  variance <- function(change) {
    found <- expected_information(planned_conditions(truth_at(change), at_use), problem$quantiles)
    mean_variance(found$information, found$gradients)
  }
  best <- with_progress("Choosing the step", best_choice(variance, 0, problem$limit, FALSE))
  truth <- truth_at(best$choice)
  ends <- c(best$choice, problem$limit)
  survival <- true_values(truth, new_quantities("survival", c(1, 1), 0, ends))
  expected <- c(
    stress_table(problem, stress), list(from = c(0, best$choice), to = ends),
    failure_odds(-diff(c(1, survival)), n)
  )
  new_stress_design(problem, truth$plan, par, at_use, expected, best)
}

failure_odds <- function(failing, units) {
  list(failing = failing, failures = units * failing, none = exp(units * log1p(-failing)))
}

# The information on the free link values, and the gradients of some log quantiles in them.
expected_information <- function(truth, quantiles) {
  targets <- quantile_quantities(truth$model, quantiles, truth[["conditions"]])
  found <- rust(rs_expected_information(c(truth, list(quantities = targets))))
  free <- is_estimated(truth)
  list(
    information = matrix(found$information, length(free))[free, free, drop = FALSE],
    gradients = matrix(found$gradients, length(free))[free, , drop = FALSE]
  )
}

# Infinite if the information is singular. It is scaled first, so that units do not matter.
mean_variance <- function(information, gradients) {
  scale <- sqrt(diag(information))
  root <- tryCatch(chol(information / outer(scale, scale)), error = function(e) NULL)
  if (is.null(root) || min(diag(root)) < 1e-6) {
    return(Inf)
  }
  mean(colSums(backsolve(root, gradients / scale, transpose = TRUE)^2))
}

# Minimises a variance over an interval. optimize() needs finite values.
least_variance <- function(variance, ends) {
  finite <- function(x) min(log(variance(x)), .Machine$double.xmax)
  stats::optimize(finite, ends, tol = 1e-8 * abs(diff(ends)))$minimum
}

# A function of the low level, which gives the `stress` of all levels, the `information` of a unit
# at each, the best `share` at each, and the `variance` of the whole test.
level_allocator <- function(problem, middle) {
  of_unit <- function(stress) {
    truth <- problem$truth
    truth$plan <- plan_type1(1, problem$limit)
    truth$model$cohorts <- stress_conditions(problem, stress)
    truth$model$conditions <- stress_conditions(problem, problem$use)
    expected_information(truth, problem$quantiles)
  }
  top <- of_unit(problem$highest)
  function(low) {
    stress <- c(low, if (!is.null(middle)) halfway(problem, low))
    information <- c(lapply(stress, function(x) of_unit(x)$information), list(top$information))
    variance <- function(units) {
      mean_variance(Reduce(`+`, Map(`*`, information, units)), top$gradients)
    }
    shares <- function(first) c(first, middle, 1 - first - sum(middle))
    range <- c(1 / problem$n, 1 - sum(middle) - 1 / problem$n)
    first <- range[1L]
    if (diff(range) > 1e-12) first <- least_variance(function(x) variance(shares(x)), range)
    list(
      stress = c(stress, problem$highest), share = shares(first), variance_of = variance,
      variance = variance(problem$n * shares(first))
    )
  }
}

# The stress that is halfway to the highest, once transformed.
halfway <- function(problem, low) {
  ends <- c(low, problem$highest)
  gap <- function(stress) problem$transform(stress) - mean(problem$transform(ends))
  stats::uniroot(gap, range(ends), tol = 1e-12 * abs(diff(ends)))$root
}

# To six digits of the width of a range, so that a plan prints plainly.
round_within <- function(x, width) round(x, 5 - floor(log10(abs(width))))

choice_steps <- 40L

# The `choice` between two ends with the least variance, and the others that were `tried`. A grid
# finds the valley. The far end is never chosen, and the near one only if it `is_allowed`.
best_choice <- function(variance, from, to, is_allowed) {
  grid <- seq(from, to, length.out = choice_steps + 1L)
  inside <- seq(if (is_allowed) 1L else 2L, choice_steps)
  values <- vapply(grid[inside], variance, 0)
  if (!any(is.finite(values))) {
    abort(
      "numeric", "At these planning values no such test can tell the parameters apart: too few ",
      "units fail, or the family has too many. Raise `limit` or `highest`, or use `fixed`."
    )
  }
  at <- inside[which.min(values)]
  found <- round_within(least_variance(variance, grid[c(max(at - 1L, 1L), at + 1L)]), to - from)
  is_better <- (found - from) * (to - found) > 0 && variance(found) < min(values)
  list(
    choice = if (is_better) found else grid[at],
    tried = data.frame(choice = grid[inside], se = sqrt(values))
  )
}

# The better way to round the shares, with at least one unit at each level.
whole_units <- function(found, n) {
  middle <- round(n * found$share[-c(1L, length(found$share))])
  first <- pmin(pmax(floor(n * found$share[1L]) + 0:1, 1), n - sum(middle) - 1)
  options <- lapply(first, function(lowest) c(lowest, middle, n - lowest - sum(middle)))
  options[[which.min(vapply(options, found$variance_of, 0))]]
}

new_stress_design <- function(problem, plan, par, at_use, expected, best) {
  truth <- planned_conditions(true_model(plan, problem$family, par, problem$fixed), at_use)
  truth$conditions$labels <- "use"
  report <- planning_report(truth, problem$quantiles, NULL, problem$level)
  properties <- find_properties(truth, report)
  rows <- properties$precision[report$quantities$kind == "quantile", ]
  new_object(c(unclass(plan), list(
    par = truth$par, expected = list2DF(expected),
    se = stats::setNames(rows$se / rows$value, rows$parameter), properties = properties,
    tried = best$tried, lives = stress_lives(problem),
    request = problem[c("variable", "use", "lowest", "highest", "limit", "label")]
  )), c("life_stress_design", class(plan)))
}

# The lines of the plot: some quantiles of life at stresses from that of use to the highest.
stress_lives <- function(problem) {
  stress <- seq(problem$use, problem$highest, length.out = choice_steps + 1L)
  shares <- sort(unique(c(utils::head(problem$quantiles, 3L), 0.5)))
  rows <- expand.grid(at = shares, index = seq_along(stress))
  truth <- problem$truth
  truth$model$conditions <- stress_conditions(problem, stress)
  time <- true_values(truth, new_quantities("quantile", rows$index, 0, rows$at))
  data.frame(stress = stress[rows$index], share = rows$at, time = nan_to_na(time))
}
