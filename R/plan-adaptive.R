#' Adaptive progressive Type-II plan
#'
#' A progressive test that hurries once a time limit has passed: at failures after the limit no
#' unit is withdrawn, and all that remain leave at the last failure. It always sees
#' `length(removals)` failures.
#'
#' @inheritParams plan_gphcs
#' @inherit plan_type1 return
#' @family plans
#' @examples
#' sample <- censor(wingo30$hours, plan_adaptive(rep(2, 10), limit = 0.45), seed = 1)
#' as.data.frame(sample)
#' @export
plan_adaptive <- function(removals, limit, n = NULL) {
  removals <- check_counts(removals, "removals")
  new_plan("adaptive", list(
    n = progressive_sizes(removals, n), removals = removals,
    limit = check_number(limit, "limit", above = 0)
  ))
}

plan_schedule.plan_adaptive <- function(plan, time, removed) {
  require_failures(time, length(plan$removals))
  schedule(plan$removals * (time <= plan$limit), time[length(time)])
}

plan_text.plan_adaptive <- function(plan) {
  c("Adaptive progressive Type-II test", paste0(
    "The removals are ", format_removals(plan$removals), ", and those after time ",
    format(plan$limit), " are held back to the end."
  ))
}
