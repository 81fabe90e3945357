#' Plan a demonstration test
#'
#' How many units, tested for how long and with how many failures allowed, show a reliability at a
#' confidence? Leave one of `reliability`, `confidence`, `n`, `failures` and `multiple` as `NULL`,
#' and it is solved for. The test shows the reliability if a product that only just has it would
#' pass with a chance of at most `1 - confidence`, which is the consumer's risk.
#'
#' @section A time limit:
#' Each of `n` units runs for `multiple` missions, and the product passes if at most `failures` of
#' them fail. The count is binomial. A test of one mission needs no distribution. Any other length
#' needs the shape of the distribution, though not its scale: either a Weibull `shape`, or any
#' `family` with `par`. Products are then taken to differ only by a stretch of time, so whatever in
#' `par` sets the scale has no effect. A threshold stretches with the rest: only its ratio to the
#' scale matters, and a good product may be sure to outlast the mission and still fail the test.
#'
#' This is also acceptance sampling by a truncated life test. To accept lots by their median life,
#' take that life as the mission, with `reliability = 0.5`.
#'
#' @section Progressive censoring:
#' With `censoring = "progressive"` units may be withdrawn at any failure or any time, under any
#' scheme. The test's *exposure* is the sum of `(time / mission)^shape` over all its units, failed,
#' withdrawn or running. The product passes if the exposure reaches `n * multiple^shape` with at
#' most `failures` failures, so the units that stay must make up for those that leave.
#'
#' For Weibull lives of that `shape`, failures come as a Poisson process in the exposure, at the
#' rate `-log(reliability)`, whichever units are on test. So the risks are exact, and do not depend
#' on the removals. A progressive Type-II test that awaits `failures + 1` failures passes if its
#' exposure at the end is at least that large. With `shape = 1` the exposure is the total time on
#' test, and this is the chi-squared plan for exponential lives.
#'
#' @section Both risks:
#' Describe a good product by `good` or `ratio` to get its chance of passing. Add `producer_risk`,
#' and leave out `failures`, to get the fewest units, or with `multiple = NULL` the shortest test,
#' that meets both risks.
#'
#' @param reliability A number between 0 and 1: the share that must survive one mission.
#' @param confidence A number between 0 and 1.
#' @param n A whole number: the units on test.
#' @param failures A whole number: the most failures with which the product passes.
#' @param multiple A positive number: the length of the test, in missions.
#' @param shape A positive number: the known Weibull shape, which is 1 for exponential lives.
#' @param ... Not used.
#' @param family,par In place of `shape`, one of the [families] and a named vector with all its
#'   parameters.
#' @param good A number between 0 and 1: the reliability of a good product.
#' @param ratio In place of `good`, a number above 1: how many times as long a good product lives
#'   as one that only just has the `reliability`.
#' @param producer_risk A number between 0 and 1: the largest chance that a good product may have
#'   of not passing.
#' @param censoring `"time"` or `"progressive"`.
#' @return A list of class `life_demonstration`, with `reliability`, `confidence`, `n`, `failures`,
#'   `multiple`, `shape`, `censoring`, and the name of what was `solved`. `consumer_risk` is the
#'   risk that the plan really has, which whole numbers can put below `1 - confidence`. With a good
#'   product there are `good`, any `ratio`, its chance to `pass` and the real `producer_risk`, and
#'   under progressive censoring the `exposure`.
#' @seealso [plot.life_demonstration()] for the chance of passing at every reliability.
#' @examples
#' life_demonstrate(0.9, 0.95)
#' life_demonstrate(0.99, 0.95, n = 5, multiple = NULL, shape = 2)
#' life_demonstrate(0.9, 0.9, good = 0.98, producer_risk = 0.1)
#'
#' # Lots of Burr XII lives, accepted by their median, in a test of half that length.
#' life_demonstrate(
#'   0.5, 0.9, multiple = 0.5, family = "burr12", par = c(c = 2, k = 3), ratio = 2,
#'   producer_risk = 0.05
#' )
#' life_demonstrate(
#'   0.9, 0.9, n = 20, multiple = NULL, shape = 2, ratio = 2, producer_risk = 0.05,
#'   censoring = "progressive"
#' )
#' @export
life_demonstrate <- function(reliability = NULL, confidence = NULL, n = NULL, failures = 0,
                             multiple = 1, shape = NULL, ..., family = NULL, par = NULL,
                             good = NULL, ratio = NULL, producer_risk = NULL,
                             censoring = c("time", "progressive")) {
  check_dots(...)
  if (!is.null(producer_risk) && missing(failures)) failures <- NULL
  terms <- demonstration_terms(reliability, confidence, n, failures, multiple)
  test <- c(terms, demonstration_lives(shape, family, par, censoring))
  unknown <- names(Filter(is.null, terms))
  check_unknowns(unknown, producer_risk)
  if (!identical(test$multiple, 1)) need_lives(test, "A test that is not one mission long")
  if (is.null(producer_risk)) {
    test[[unknown]] <- demonstration_solvers[[unknown]](test)
    good <- good_product(test, good, ratio)
  } else {
    risk <- check_number(producer_risk, "producer_risk", above = 0, below = 1)
    good <- good_product(test, good, ratio)
    test <- meet_both_risks(test, good, risk)
  }
  new_demonstration(test, unknown, good)
}

demonstration_terms <- function(reliability, confidence, n, failures, multiple) {
  given <- function(x, check, ...) if (!is.null(x)) check(x, ...)
  terms <- list(
    reliability = given(reliability, check_number, "reliability", above = 0, below = 1),
    confidence = given(confidence, check_number, "confidence", above = 0, below = 1),
    n = given(n, check_count, "n", max = limits$units),
    failures = given(failures, check_count, "failures", min = 0, max = limits$units - 1),
    multiple = given(multiple, check_number, "multiple", above = 0)
  )
  if (isTRUE(terms$failures >= terms$n)) {
    abort_input("`failures` must be less than `n`, or every product would pass.")
  }
  terms
}

# What is known of the lifetimes: a Weibull `shape`, a `model` and its `link` values, or nothing.
demonstration_lives <- function(shape, family, par, censoring) {
  censoring <- check_choice(censoring, c("time", "progressive"), "censoring")
  if (!is.null(shape)) shape <- check_number(shape, "shape", above = 0)
  if (is.null(family) != is.null(par) || (!is.null(family) && !is.null(shape))) {
    abort_input("Give either a Weibull `shape`, or both `family` and `par`.")
  }
  if (censoring == "progressive" && is.null(shape)) {
    abort(
      "unsupported", "Under progressive censoring the risks are exact only for Weibull lives. ",
      "Give their `shape`, with no `family`, or use censoring = \"time\"."
    )
  }
  truth <- if (!is.null(family)) true_model(plan_type1(1, 1), family, par)
  c(list(shape = shape, censoring = censoring), truth[c("model", "link", "par")])
}

check_unknowns <- function(unknown, producer_risk) {
  if (!is.null(producer_risk)) {
    if (!identical(unknown, c("n", "failures")) && !identical(unknown, c("failures", "multiple"))) {
      abort_input(
        "With `producer_risk`, give `reliability` and `confidence`, leave out `failures`, and let ",
        "one of `n` and `multiple` be NULL."
      )
    }
  } else if (length(unknown) != 1L) {
    abort_input(
      "Exactly one of `reliability`, `confidence`, `n`, `failures` and `multiple` must be NULL, ",
      "to be solved for, but ",
      if (length(unknown) == 0L) "none is." else paste(backticked(unknown), "are.")
    )
  }
}

need_lives <- function(test, what) {
  if (is.null(test$shape) && is.null(test$model)) {
    abort_input(what, " needs a distribution. Give a Weibull `shape`, or `family` and `par`.")
  }
}

# As new_product(), or NULL if no good product is described.
good_product <- function(test, good, ratio) {
  if (is.null(ratio)) {
    if (!is.null(good)) good <- new_product(-log(check_number(good, "good", above = 0, below = 1)))
    return(good)
  }
  if (!is.null(good)) abort_input("Give only one of `good` and `ratio`.")
  need_lives(test, "`ratio`")
  new_product(-log(test$reliability), check_number(ratio, "ratio", above = 1))
}

new_demonstration <- function(test, solved, good) {
  if (!all(is.finite(c(log(test$multiple), stats::qlogis(test$reliability))))) {
    abort(
      "numeric", "The answer for ", backticked(solved), " is too extreme to store. Check the ",
      "shape and the length of the test."
    )
  }
  test$solved <- solved
  test$consumer_risk <- pass_chance(test, marginal_product(test))
  if (test$censoring == "progressive") test$exposure <- test$n * test$multiple^test$shape
  if (!is.null(good)) {
    test$good <- exp(-product_cumhaz(test, good, 1))
    if (good$ratio > 1) test$ratio <- good$ratio
    test$pass <- pass_chance(test, good)
    test$producer_risk <- pass_chance(test, good, passes = FALSE)
  }
  new_object(test, "life_demonstration")
}
