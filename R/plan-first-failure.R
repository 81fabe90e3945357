#' Progressive first-failure plan
#'
#' Units are tested in sets of equal size. When one fails, the rest of its set leave the test, and
#' so do `removals[i]` other whole sets, chosen at random. Estimates describe a single unit.
#'
#' @param removals Whole numbers, one for each failure: the sets to withdraw. The test has
#'   `length(removals) + sum(removals)` sets. `removed` in [lifetest()] counts sets too.
#' @param set_size A whole number: the units in each set.
#' @param n The named sizes of two or more groups, in units, or `NULL` for one group. Each must be
#'   a multiple of `set_size`.
#' @inherit plan_type1 return
#' @family plans
#' @examples
#' censor(wingo30$hours, plan_first_failure(c(2, 0, 0, 0, 0, 0, 1), set_size = 3), seed = 1)
#' @export
plan_first_failure <- function(removals, set_size, n = NULL) {
  removals <- check_counts(removals, "removals")
  set_size <- check_count(set_size, "set_size")
  n <- check_whole_sets(progressive_sizes(removals, n, set_size), set_size)
  new_plan("first_failure", list(n = n, removals = removals, set_size = set_size))
}

check_whole_sets <- function(n, set_size) {
  if (any(n %% set_size != 0)) {
    abort_input(
      "Each group must fill whole sets of ", whole(set_size), ", but the test has ",
      format_sizes(n), ". Change the sizes or `set_size`."
    )
  }
  n
}

plan_schedule.plan_first_failure <- function(plan, time, removed) {
  plan_schedule.plan_progressive(plan, time, removed)
}

plan_text.plan_first_failure <- function(plan) {
  c("Progressive first-failure test", paste0(
    "They are in sets of ", whole(plan$set_size), ", and the sets removed are ",
    format_removals(plan$removals), "."
  ))
}
