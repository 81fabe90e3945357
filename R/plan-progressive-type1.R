#' Progressive Type-I plan
#'
#' At each of the set `times`, `removals` surviving units are withdrawn at random, or as many as
#' are left. The test then runs until `limit`, or until every unit has failed.
#'
#' @inheritParams plan_type1
#' @param times Increasing positive numbers: when units are withdrawn.
#' @param removals Whole numbers, one for each of `times`.
#' @param limit A number, no less than the last of `times`: when all survivors are withdrawn.
#' @inherit plan_type1 return
#' @family plans
#' @examples
#' # The trial behind wingo20 also withdrew ten patients.
#' plan <- plan_progressive_type1(30, times = c(0.25, 0.5, 0.75), removals = c(5, 1, 4))
#' life_fit(lifetest(wingo20$hours, plan))
#' @export
plan_progressive_type1 <- function(n, times, removals, limit = Inf) {
  n <- check_sizes(n)
  times <- check_times(times, "times")
  removals <- check_counts(removals, "removals")
  check_removal_times(times, length(times) == length(removals))
  if (sum(removals) >= sum(n)) {
    abort_input(
      "`removals` takes ", whole(sum(removals)), " of ", counted(sum(n), "unit"),
      " and leaves none to fail. Lower it or raise `n`."
    )
  }
  if (!identical(limit, Inf)) limit <- check_number(limit, "limit", above = 0)
  if (limit < max(times)) {
    abort_input("`limit` is ", describe(limit), ", before the last of `times`. Raise it.")
  }
  new_plan("progressive_type1", list(n = n, times = times, removals = removals, limit = limit))
}

plan_schedule.plan_progressive_type1 <- function(plan, time, removed) {
  require_by_limit(time, plan$limit)
  unfailed <- sum(plan$n) - findInterval(plan$times, time)
  # Once a removal has emptied the test no unit can fail, which the caller's count will show.
  count <- diff(c(0, cummax(pmin(cumsum(plan$removals), unfailed))))
  schedule(numeric(length(time)), plan$limit, plan$times, count)
}

plan_text.plan_progressive_type1 <- function(plan) {
  c("Progressive Type-I test", paste0(
    "The removals are ", format_removals(plan$removals), " at time",
    if (length(plan$times) > 1L) "s", " ", enumerate(vapply(plan$times, format, "")),
    if (is.finite(plan$limit)) paste(", and it stops at time", format(plan$limit)), "."
  ))
}
