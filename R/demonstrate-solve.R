# The arithmetic of demonstration tests. A product is described by its cumulative hazard over one
# mission, -log(reliability), which keeps the digits of a reliability near 1.

# A product that lives `ratio` times as long as one with the cumulative hazard `cumhaz`. Its own
# cumulative hazard would not do: before a threshold that is 0, however long the product lives.
new_product <- function(cumhaz, ratio = 1) list(cumhaz = cumhaz, ratio = ratio)

# The product that only just has the reliability to be shown.
marginal_product <- function(test) new_product(-log(test$reliability))

# Over `multiple` missions: H(multiple * mission / ratio).
product_cumhaz <- function(test, product, multiple = test$multiple) {
  stretch_cumhaz(test, product$cumhaz, multiple / product$ratio)
}

# The cumulative hazard at `multiple` times the age at which it is `cumhaz`.
stretch_cumhaz <- function(test, cumhaz, multiple) {
  if (identical(multiple, 1)) {
    cumhaz
  } else if (is.null(test$model)) {
    cumhaz * multiple^test$shape
  } else {
    evaluate_lives(test, "cumhaz", multiple * age_at(test, cumhaz))
  }
}

evaluate_lives <- function(test, kind, at) {
  quantities <- new_quantities(kind, rep(1, length(at)), 0, at)
  rust(rs_evaluate(test$model, test$link, quantities), test$model)
}

# Whether some age above 0 has each cumulative hazard. Only such an age can be stretched.
is_reached <- function(test, cumhaz) {
  if (is.null(test$model)) {
    return(rep(TRUE, length(cumhaz)))
  }
  age <- evaluate_lives(test, "quantile", -expm1(-cumhaz))
  is.finite(age) & age > 0
}

age_at <- function(test, cumhaz) {
  age <- evaluate_lives(test, "quantile", -expm1(-cumhaz))
  first <- match(FALSE, is.finite(age) & age > 0)
  if (!is.na(first)) {
    abort_input(
      "With this `par` the share failed ",
      if (isTRUE(age[first] <= 0)) "at time 0 is already past " else "never reaches ",
      format(-expm1(-cumhaz[first]), digits = 3L),
      ", which the plan needs. Change `par`, or give a Weibull `shape` in its place."
    )
  }
  age
}

# The chance that a product passes, or with `passes = FALSE` that it does not.
pass_chance <- function(test, product, passes = TRUE) {
  count_chance(test, product_cumhaz(test, product), passes)
}

# The same, from a unit's cumulative hazard over the whole test.
count_chance <- function(test, tested, passes = TRUE) {
  if (test$censoring == "progressive") {
    stats::ppois(test$failures, test$n * tested, lower.tail = passes)
  } else {
    stats::pbinom(test$failures, test$n, -expm1(-tested), lower.tail = passes)
  }
}

# The inverse: the cumulative hazard over the test at which the chance of not passing is `chance`.
tested_cumhaz <- function(test, chance = test$confidence) {
  if (test$censoring == "progressive") {
    stats::qgamma(chance, test$failures + 1) / test$n
  } else {
    -log1p(-stats::qbeta(chance, test$failures + 1, test$n - test$failures))
  }
}

# A risk that equals its bound must not be lost to rounding.
is_within <- function(risk, bound) risk <= bound * (1 + 1e-12)

# Whether a plan shows the reliability, as a function of one of its terms.
shows_with <- function(test, term) {
  tested <- product_cumhaz(test, marginal_product(test))
  function(value) {
    is_within(count_chance(replace(test, term, list(value)), tested), 1 - test$confidence)
  }
}

# Those for `n` and `multiple` take several values of `failures` at once.
demonstration_solvers <- list(
  reliability = function(test) {
    cumhaz <- stretch_cumhaz(test, tested_cumhaz(test), 1 / test$multiple)
    if (!is.null(test$model) && cumhaz == 0) {
      abort_input(
        "With this `par`, passing so long a test would show that no unit can fail within a ",
        "mission, which rests on the family alone. Give `reliability`, and let `multiple` be NULL."
      )
    }
    exp(-cumhaz)
  },
  confidence = function(test) pass_chance(test, marginal_product(test), passes = FALSE),
  n = function(test) {
    shows <- shows_with(test, "n")
    if (!shows(limits$units)[1L]) abort_many_units()
    least_whole(shows, test$failures, limits$units)
  },
  failures = function(test) {
    shows <- shows_with(test, "failures")
    if (!shows(0)) {
      needed <- demonstration_solvers$n(replace(test, "failures", 0))
      abort_input(
        "Even with no failures, ", counted(test$n, "unit"), " cannot show this reliability. ",
        "Raise `n` to ", whole(needed), " or more."
      )
    }
    least_whole(Negate(shows), 0, test$n) - 1
  },
  multiple = function(test) {
    needed <- tested_cumhaz(test)
    mission <- -log(test$reliability)
    if (is.null(test$model)) {
      (needed / mission)^(1 / test$shape)
    } else {
      age_at(test, needed) / age_at(test, mission)
    }
  }
)

abort_many_units <- function() {
  abort(
    "limit", "The test needs more than ", whole(limits$units), " units. Lengthen it with ",
    "`multiple`, or show a lower `reliability`."
  )
}

# The least size that meets the consumer's risk grows with the failures allowed, and any larger one
# is worse for the producer. So the smallest plan has the first count that meets the producer's too.
meet_both_risks <- function(test, good, risk) {
  if (is.null(good) || (good$ratio == 1 && good$cumhaz >= -log(test$reliability))) {
    abort_input("`producer_risk` needs a `good` that is above `reliability`, or a `ratio`.")
  }
  size <- if (is.null(test$n)) "n" else "multiple"
  most <- min(test$n - 1, most_allowed_failures)
  first <- 0
  while (first <= most) {
    test$failures <- as.double(first:min(2 * first, most))
    if (size == "multiple") {
      # Where some units never fail, no length of test serves the larger counts.
      is_possible <- is_reached(test, tested_cumhaz(test))
      if (first > 0 && !is_possible[1L]) break
      test$failures <- test$failures[is_possible | test$failures == 0]
    }
    test[[size]] <- demonstration_solvers[[size]](test)
    met <- which(is_within(pass_chance(test, good, passes = FALSE), risk))
    if (length(met) > 0L) {
      test[c("failures", size)] <- lapply(test[c("failures", size)], `[`, met[1L])
      if (size == "n" && !shows_with(test, "n")(test$n)) abort_many_units()
      return(test)
    }
    first <- 2 * first + 1
  }
  if (most < most_allowed_failures || first <= most) {
    abort_input(
      "No length of test meets both risks with ", counted(test$n, "unit"), ". Raise `n`, or leave ",
      "it out and give `multiple`."
    )
  }
  abort(
    "limit", "No plan that allows up to ", whole(most), " failures meets both risks. Allow larger ",
    "risks, or set the good product further from `reliability`."
  )
}

most_allowed_failures <- 1e4
