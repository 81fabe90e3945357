#' Type-I and Type-II hybrid plans
#'
#' A Type-I hybrid test stops at the time limit or at the set failure, whichever comes first, so
#' its duration is bounded. A Type-II hybrid test stops at whichever comes last, so its number of
#' failures is assured.
#'
#' @inheritParams plan_type1
#' @inherit plan_type1 return
#' @family plans
#' @examples
#' censor(wingo20$hours, plan_hybrid1(20, failures = 15, limit = 0.85))
#' censor(wingo20$hours, plan_hybrid2(20, failures = 15, limit = 0.85))
#' @export
plan_hybrid1 <- function(n, failures, limit) new_hybrid("hybrid1", n, failures, limit)

#' @rdname plan_hybrid1
#' @export
plan_hybrid2 <- function(n, failures, limit) new_hybrid("hybrid2", n, failures, limit)

new_hybrid <- function(kind, n, failures, limit) {
  n <- check_sizes(n)
  failures <- check_failures(failures, n)
  new_plan(kind, list(n = n, failures = failures, limit = check_number(limit, "limit", above = 0)))
}

plan_schedule.plan_hybrid1 <- function(plan, time, removed) {
  if (length(time) > plan$failures) require_failures(time, plan$failures)
  require_by_limit(time, plan$limit)
  end <- if (length(time) == plan$failures) time[length(time)] else plan$limit
  schedule(numeric(length(time)), end)
}

plan_schedule.plan_hybrid2 <- function(plan, time, removed) {
  schedule(numeric(length(time)), assured_end(time, plan$failures, plan$limit))
}

# When a test ends that stops at `limit`, but not before `least` failures.
assured_end <- function(time, least, limit) {
  if (length(time) < least) {
    abort_unplanned(
      "the test stopped too early, at ", counted(length(time), "failure"),
      ", when it must run to at least ", whole(least)
    )
  }
  if (least == 0 || length(time) > least) require_by_limit(time, limit)
  max(limit, time[length(time)])
}

plan_text.plan_hybrid1 <- function(plan) c("Type-I hybrid test", hybrid_rule(plan, "first"))

plan_text.plan_hybrid2 <- function(plan) c("Type-II hybrid test", hybrid_rule(plan, "last"))

hybrid_rule <- function(plan, which) {
  paste0(
    "It stops at failure ", whole(plan$failures), " or at time ", format(plan$limit),
    ", whichever comes ", which, "."
  )
}
