# How many units reach a precision. A test is a whole `multiple` of the allocation.

check_sizing <- function(n, failures, share_failed, allocation, precision, criterion,
                         assurance) {
  if (!is.null(n)) {
    abort_input("`precision` asks for `n` to be found. Leave one of the two out.")
  }
  if (criterion != "quantile") {
    abort_input("`precision` is that of a quantile. Leave `criterion` out.")
  }
  if (is.null(failures) == is.null(share_failed)) {
    abort_input("With `precision`, give either `failures` or `share_failed`, such as 0.5.")
  }
  if (!is.null(share_failed) && !(is_number(share_failed) && share_failed == 1)) {
    check_number(share_failed, "share_failed", above = 0, below = 1)
  }
  list(
    n = check_allocation(allocation), precision = check_number(precision, "precision", above = 1),
    failures = if (!is.null(failures)) check_count(failures, "failures", max = max_design_units),
    share_failed = as.vector(share_failed),
    assurance = check_number(assurance, "assurance", above = 0, below = 1)
  )
}

check_allocation <- function(allocation) {
  sizes <- check_counts(allocation, "allocation")
  if (any(sizes < 1)) abort_elements(sizes, sizes < 1, "allocation", "sizes of 1 or more")
  check_limit(sum(sizes), max_design_units, "The sum of `allocation`")
  if (length(sizes) > 1L) names(sizes) <- check_names(allocation, "allocation", "c(A = 1, B = 2)")
  check_sizes(sizes)
}

failures_at <- function(sizing, multiple) {
  share <- sizing$share_failed
  if (is.null(share)) sizing$failures else ceiling(share * multiple * sum(sizing$n) - 1e-9)
}

# The multiples that have room for their failures, and failures enough to estimate anything.
usable_multiples <- function(problem, sizing) {
  multiples <- seq_len(max_design_units %/% sum(sizing$n))
  failures <- failures_at(sizing, multiples)
  least <- if (is.null(sizing$share_failed)) 1 else sum(is_estimated(problem$truth)) + 1
  multiples[failures >= least & failures <= multiples * sum(sizing$n)]
}

# The best scheme of one size, and whether it `is_enough`. If all its tests were simulated it has
# what they `reached` too, as `simulated`, and the `precision` that has the assurance asked for.
# `stop_at` has the verdicts at which to stop simulating, once they are plain.
try_size <- function(problem, sizing, multiple, method, stop_at = FALSE) {
  found <- find_scheme(problem, multiple * sizing$n, failures_at(sizing, multiple), method)
  found$is_enough <- FALSE
  if (!found$within_caps[1L]) {
    return(found)
  }
  plan <- scheme_plan(found$schemes[[1L]], found$n)
  key <- as.character(multiple)
  earlier <- problem$simulated[[key]]
  factors <- if (identical(earlier$plan, plan)) earlier$factors
  while (length(factors) < sizing_reps && !plain_verdict(factors, sizing) %in% stop_at) {
    factors <- c(factors, simulated_precisions(problem, plan, length(factors)))
    rs_count(length(factors) + 0, sizing_reps, "samples")
  }
  assign(key, list(plan = plan, factors = factors), problem$simulated)
  if (length(factors) < sizing_reps) {
    found$is_enough <- plain_verdict(factors, sizing)
    return(found)
  }
  found$precision <- stats::quantile(factors, sizing$assurance, names = FALSE, type = 1L)
  found$is_enough <- found$precision <= sizing$precision
  found$simulated <- list(
    assurance = mean(factors <= sizing$precision),
    reached = stats::quantile(factors, c(0.1, 0.5, 0.9), type = 1L)
  )
  found
}

sizing_reps <- 2000
sizing_batch <- 40

# Whether enough of all the tests will reach the precision, if the first of them leave no doubt;
# otherwise NA. Those are a random draw from all, so their count is hypergeometric.
plain_verdict <- function(factors, sizing, doubt = 1e-5) {
  hits <- sum(factors <= sizing$precision)
  needed <- ceiling(sizing$assurance * sizing_reps)
  chance <- function(count, of_all, ...) {
    stats::phyper(count, of_all, sizing_reps - of_all, length(factors), ...)
  }
  if (chance(hits, needed) < doubt) {
    FALSE
  } else if (chance(hits - 1, needed - 1, lower.tail = FALSE) < doubt) {
    TRUE
  } else {
    NA
  }
}

# For each of a batch of simulated tests after the first `done`, the largest factor between a
# target's estimate and an end of its profile interval. The seed is fixed, so a problem always has
# the same answer.
simulated_precisions <- function(problem, plan, done) {
  cell <- c(problem$truth[c("model", "link")], list(
    plan = plan, quantities = problem$targets, built_in = list(est_mle(interval = "profile")),
    level = problem$level, seed = 0
  ))
  threads <- check_threads(getOption("burrlife.threads", 2))
  outcomes <- matrix(rust(rs_study(cell, done + 0, sizing_batch, threads), cell$model), nrow = 3L)
  factors <- pmax(outcomes[3L, ] / outcomes[1L, ], outcomes[1L, ] / outcomes[2L, ])
  apply(matrix(replace(factors, is.na(factors), Inf), ncol = sizing_batch), 2L, max)
}

# A quick search brackets the size, and the full one settles it.
find_size <- function(problem, sizing, method) {
  multiples <- usable_multiples(problem, sizing)
  # The tests that were last simulated at each size, since the search comes back to it.
  problem$simulated <- new.env(parent = emptyenv())
  is_enough <- function(problem) {
    function(k) try_size(problem, sizing, k, "quick", stop_at = c(TRUE, FALSE))$is_enough
  }
  # More units help until they cost too much. So the size is found without the cap on cost, and
  # then raised in small steps if the cap needs it.
  free_of_cost <- problem
  free_of_cost$caps$max_cost <- Inf
  multiple <- first_true(multiples, is_enough(free_of_cost), growth = 2)
  if (is.na(multiple)) abort_out_of_reach(free_of_cost, sizing, multiples)
  if (problem$caps$max_cost < Inf) {
    multiple <- affordable_multiple(problem, sizing, multiple, multiples, is_enough(problem))
  }
  found <- try_size(problem, sizing, multiple, method)
  # With several quantiles, a scheme that is better on average can miss one of them.
  if (!found$is_enough) found <- try_size(problem, sizing, multiple, "quick", stop_at = NULL)
  while ((multiple <- multiple - 1) %in% multiples) {
    smaller <- try_size(problem, sizing, multiple, method)
    if (!smaller$is_enough) break
    found <- smaller
  }
  found
}

affordable_multiple <- function(problem, sizing, least, multiples, is_enough) {
  has_money_left <- function(k) {
    k >= least && affordable_duration(problem$caps, k * sizing$n, failures_at(sizing, k)) > 0
  }
  multiple <- first_true(Filter(has_money_left, multiples), is_enough, growth = 1.02)
  if (is.na(multiple)) {
    abort_input(
      "No test was found that reaches a precision of ", format(sizing$precision), " with ",
      format_caps(problem$caps), ". It takes at least ", counted(least * sum(sizing$n), "unit"),
      " and ", counted(failures_at(sizing, least), "failure"), ". Raise `max_cost` or `precision`."
    )
  }
  multiple
}

abort_out_of_reach <- function(problem, sizing, multiples) {
  largest <- if (length(multiples) > 0L) {
    try_size(problem, sizing, max(multiples), "quick", stop_at = NULL)
  }
  more <- if (is.null(sizing$share_failed)) "`failures`" else "`share_failed`"
  abort(
    "limit", "No test of up to ", counted(max_design_units, "unit"), " reaches a precision of ",
    format(sizing$precision), ". ",
    if (!is.null(largest) && !largest$within_caps[1L]) {
      paste0("Even the largest cannot end by `max_duration`. Raise it, or lower ", more, ".")
    } else {
      reached <- largest$precision
      paste0(
        if (!is.null(reached)) paste0("The largest reaches ", format(reached, digits = 4L), ". "),
        "Raise `precision` or ", more, "."
      )
    }
  )
}
