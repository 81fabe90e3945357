#' Type-I and Type-II plans
#'
#' A Type-I test stops at a set time, and a Type-II test at a set number of failures. All
#' survivors are censored when it stops. With named sizes the groups share one test.
#'
#' @param n The number of units: one whole number, or named sizes for two or more groups.
#' @param limit A positive number: the time limit.
#' @param failures A whole number: the failure at which the test stops.
#' @return A plan, of class `life_plan`.
#' @family plans
#' @examples
#' plan_type1(c(conventional = 99, "germ-free" = 82), limit = 0.5)
#' plan_type2(20, failures = 12)
#' @export
plan_type1 <- function(n, limit) {
  new_plan("type1", list(n = check_sizes(n), limit = check_number(limit, "limit", above = 0)))
}

plan_schedule.plan_type1 <- function(plan, time, removed) {
  require_by_limit(time, plan$limit)
  schedule(numeric(length(time)), plan$limit)
}

plan_text.plan_type1 <- function(plan) {
  c(
    paste0(if (length(plan$n) > 1L) "Joint ", "Type-I test"),
    paste0("It stops at time ", format(plan$limit), ".")
  )
}

#' @rdname plan_type1
#' @export
plan_type2 <- function(n, failures) {
  n <- check_sizes(n)
  new_plan("type2", list(n = n, failures = check_failures(failures, n)))
}

plan_schedule.plan_type2 <- function(plan, time, removed) {
  require_failures(time, plan$failures)
  schedule(numeric(length(time)), time[length(time)])
}

plan_text.plan_type2 <- function(plan) {
  c(
    paste0(if (length(plan$n) > 1L) "Joint ", "Type-II test"),
    paste0("It stops at failure ", whole(plan$failures), ".")
  )
}
