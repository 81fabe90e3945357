# Caps on a design's median duration and expected cost.

check_caps <- function(max_duration, cost, max_cost) {
  check_cap <- function(x, arg) if (identical(x, Inf)) x else check_number(x, arg, above = 0)
  caps <- list(
    max_duration = check_cap(max_duration, "max_duration"),
    cost = if (!is.null(cost)) check_prices(cost), max_cost = check_cap(max_cost, "max_cost")
  )
  if (is.null(cost) && caps$max_cost < Inf) {
    abort_input("`max_cost` needs prices. Give `cost`, as in c(unit = 10, failure = 5, time = 2).")
  }
  caps
}

check_prices <- function(cost) {
  prices <- c(unit = 0, failure = 0, time = 0)
  given <- check_numeric(cost, "cost")
  labels <- check_names(cost, "cost", "c(unit = 10, failure = 5, time = 2)")
  if (!all(labels %in% names(prices))) {
    abort_input(
      "`cost` names `", setdiff(labels, names(prices))[1L], "`. Use ", backticked(names(prices)),
      "."
    )
  }
  bad <- !is.finite(given) | given < 0
  if (any(bad)) abort_elements(given, bad, "cost", "finite prices of zero or more")
  replace(prices, labels, given)
}

# NULL if there are no prices. Time that is free costs nothing, however long it is.
expected_cost <- function(prices, n, failures, duration) {
  if (!is.null(prices)) {
    of_time <- if (prices[["time"]] > 0) prices[["time"]] * duration else numeric(length(duration))
    prices[["unit"]] * sum(n) + prices[["failure"]] * failures + of_time
  }
}

# The longest mean duration within the cap on cost: zero if the units alone use it up.
affordable_duration <- function(caps, n, failures) {
  if (caps$max_cost == Inf) {
    return(Inf)
  }
  # The slack keeps a cost that equals its cap, such as 3 * 0.1 and 0.3, within it.
  left <- caps$max_cost * (1 + 1e-12) - expected_cost(caps$cost, n, failures, 0)
  if (left <= 0) 0 else left / caps$cost[["time"]]
}

format_caps <- function(caps) {
  enumerate(c(
    if (caps$max_duration < Inf) paste("a median duration of at most", format(caps$max_duration)),
    if (caps$max_cost < Inf) paste("an expected cost of at most", whole(caps$max_cost))
  ))
}

# `shortest` is the row of the comparison for the scheme that removes all last.
abort_beyond_caps <- function(caps, shortest) {
  abort_input(
    "No scheme has ", format_caps(caps), ". The shortest, with all removals last, has a median ",
    "duration of ", format_figures(shortest$median_duration, 4L),
    if (caps$max_cost < Inf) paste(" and costs", format_figures(shortest$cost, 4L)), ". Raise ",
    enumerate(c("`max_duration`", "`max_cost`")[c(caps$max_duration, caps$max_cost) < Inf], "or"),
    ", or lower `failures`."
  )
}
