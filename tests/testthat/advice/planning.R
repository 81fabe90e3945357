# Demonstrations, designs and studies.

expect_risks <- function(plan, failed, risks) {
  passes <- pbinom(plan$failures, plan$n, failed)
  expect_true(all(c(passes[1], 1 - passes[-1]) <= risks + 1e-9))
}

# With no failures allowed, n units show 90% at 90% confidence once n * multiple^shape >= 21.85.
exposure <- log(0.1) / log(0.9)

advice("Raise `n` to 22 or more", life_demonstrate(0.9, 0.9, n = 21, failures = NULL), {
  expect_identical(life_demonstrate(0.9, 0.9, n = 22, failures = NULL)$failures, 0)
})
advice("Give a Weibull `shape`, or `family`", life_demonstrate(0.9, 0.9, multiple = 2), {
  expect_identical(again(shape = 2)$n, ceiling(exposure / 4))
  expect_identical(again(family = "rayleigh", par = c(scale = 1))$n, ceiling(exposure / 4))
})
advice(
  "or both `family` and `par`", life_demonstrate(0.9, 0.9, multiple = 2, family = "exponential"),
  expect_identical(again(par = c(rate = 1))$n, ceiling(exposure / 2))
)
advice(
  "give a Weibull `shape` in its place",
  life_demonstrate(0.9, 0.9, multiple = 2, family = "gompertz", par = c(shape = -1, rate = 0.01)), {
    expect_identical(again(family = NULL, par = NULL, shape = 1)$n, ceiling(exposure / 2))
    expect_identical(again(par = c(shape = 0, rate = 0.01))$n, ceiling(exposure / 2))
  }
)

delayed <- c(shape = 2, scale = 1000, threshold = 500)

advice(
  "let `multiple` be NULL",
  life_demonstrate(NULL, 0.9, 50, 0, 3, family = "weibull3", par = delayed), {
    plan <- life_demonstrate(0.99, 0.9, 50, 0, NULL, family = "weibull3", par = delayed)
    expect_close(
      plan$multiple * (500 + qweibull(0.01, 2, 1000)), 500 + qweibull(1 - 0.1^0.02, 2, 1000)
    )
  }
)
advice(
  "Lengthen it with `multiple`",
  life_demonstrate(reliability = 1 - 1e-9, 0.9, multiple = 1e-4, shape = 2), {
    expect_close(again(multiple = 1)$n, log(10) * 1e9, 1e-6)
    expect_close(again(reliability = 0.9)$n, exposure * 1e8, 1e-6)
  }
)
advice(
  "Raise `n`, or leave it out and give `multiple`",
  life_demonstrate(0.9, 0.9, n = 2, multiple = NULL, shape = 1, ratio = 2, producer_risk = 0.1), {
    for (plan in list(again(n = 50, multiple = c()), again(n = NULL, multiple = 1))) {
      expect_risks(plan, 1 - 0.9^(plan$multiple / 1:2), c(0.1, 0.1))
    }
  }
)
advice(
  "set the good product further", life_demonstrate(0.9, 0.9, good = 0.9001, producer_risk = 0.1),
  expect_risks(again(good = 0.95), c(0.1, 0.05), c(0.1, 0.1))
)
advice(
  "let one of `n` and `multiple` be NULL",
  life_demonstrate(0.9, 0.9, n = 99, good = 0.95, producer_risk = 0.1),
  expect_risks(again(n = NULL), c(0.1, 0.05), c(0.1, 0.1))
)
advice(
  "Give only one of `good` and `ratio`",
  life_demonstrate(0.9, 0.9, shape = 1, good = 0.95, ratio = 2),
  expect_close(again(good = NULL)$good, sqrt(0.9))
)
advice(
  "or use censoring = \"time\"",
  life_demonstrate(
    0.9, 0.9, family = "exponential", par = c(rate = 1), censoring = "progressive"
  ), {
    expect_identical(again(censoring = "time")$n, 22)
    expect_identical(again(family = NULL, par = NULL, shape = 1)$n, 22)
  }
)

# Designs. From r failures, the log of an exponential rate has the standard error 1 / sqrt(r).

unit_rate <- c(rate = 1)
rising <- c(shape = 2, scale = 1)
design <- function(...) life_design(family = "exponential", par = unit_rate, ...)

expect_failures <- function(design, failures) {
  expect_length(design$removals, failures)
  expect_close(design$properties$precision$se[1], 1 / sqrt(failures), 1e-6)
}

advice("Give both `n` and `failures`", design(n = 6), expect_failures(again(failures = 3), 3))
advice("Give `cost`, as in", design(n = 6, failures = 3, max_cost = 100), {
  expect_lte(again(cost = c(unit = 10, failure = 5, time = 2))$comparison$cost[1], 100)
})
advice("or lower `failures`", design(n = 6, failures = 5, max_duration = 0.5), {
  expect_failures(again(failures = 2), 2)
  expect_failures(again(max_duration = 2), 5)
})
advice("Leave `criterion` out", design(precision = 3, share_failed = 0.5, criterion = "A"), {
  expect_lte(again(criterion = NULL)$precision, 3)
})
advice(
  "`share_failed`, such as 0.5", design(precision = 3),
  expect_lte(again(share_failed = 0.5)$precision, 3)
)
advice(
  "Raise `max_cost` or `precision`",
  design(precision = 2, share_failed = 0.5, cost = c(unit = 1), max_cost = 12), {
    expect_lte(again(max_cost = 100)$precision, 2)
    expect_lte(sum(again(precision = 4)$n), 12)
  }
)
advice("Raise `precision` or `failures`", design(precision = 2, failures = 3), {
  expect_failures(again(precision = 5), 3)
  expect_failures(again(failures = 12), 12)
})

sized <- function(...) {
  life_design(family = "weibull", par = rising, precision = 3, share_failed = 1, ...)
}

advice("Raise `assurance` to be safer", print(sized()), {
  expect_gt(sized(assurance = 0.9)$n, sized()$n)
})
advice("Use method = \"search\"", design(n = 100, failures = 20, method = "enumerate"), {
  expect_failures(again(method = "search"), 20)
})
advice(
  "Lower `quantiles`",
  life_design(
    6, 3, limited_failure("exponential"), c(rate = 1, fraction = 0.5), "quantile", quantiles = 0.9
  ),
  expect_length(again(quantiles = 0.1)$removals, 3)
)

product <- life_family(cumhaz = ~ r * b * t, parameters = c(r = "positive", b = "positive"))

advice("Hold one with `fixed`, or use a simpler", life_design(6, 3, product, c(r = 1, b = 1)), {
  expect_failures(again(fixed = c(b = 1)), 3)
})
advice(
  "Give a `limit`",
  life_design_inspection(20, 2, limited_failure("exponential"), c(rate = 1, fraction = 0.5)),
  expect_identical(max(again(limit = 4)$times), 4)
)
advice(
  "Raise `inspections`, or hold",
  life_design_inspection(20, inspections = 1, family = "weibull", par = rising), {
    expect_length(again(inspections = 2)$times, 2)
    # One look at exponential lives is best at a cumulative hazard of 1.5936.
    expect_close(again(fixed = c(shape = 2))$times^2, 1.5936, 1e-3)
  }
)
advice(
  "Leave `removals` out",
  life_design_inspection(c(A = 20, B = 20), 2, "exponential", unit_rate, removals = 3),
  expect_length(again(removals = NULL)$times, 2)
)
advice(
  "Use method = \"simulation\"",
  plan_properties(
    plan_adaptive(c(2, 0, 0, 1), 0.5), "exponential", unit_rate, method = "quadrature"
  ),
  expect_close(again(method = "simulation")$precision$se[1], 0.5, 0.05)
)
advice(
  "Lower `reps`",
  plan_properties(
    plan_type2(1e4, 1e4), "exponential", unit_rate, method = "simulation", reps = 1e7
  ),
  expect_close(again(reps = 100)$precision$se[1], 0.01, 0.02)
)
advice(
  "Check it with life_study()",
  print(plan_properties(plan_type2(9, 4), "exponential", unit_rate)), {
    study <- life_study(plan_type2(9, 4), "exponential", unit_rate, reps = 4000, progress = FALSE)
    expect_close(study$mean, 4 / 3, 0.05)
  }
)

shifted <- c(shape = 1.5, scale = 1, threshold = 1)

advice("or simulate with life_study()", plan_properties(plan_type2(30, 30), "weibull3", shifted), {
  expected <- plan_properties(plan_type2(30, 30), "weibull", shifted[1:2])$precision$se[1:2]
  expect_close(again(fixed = c(threshold = 1))$precision$se[1:2], expected, 1e-4)
  study <- life_study(
    plan_type2(30, 30), "weibull3", shifted, list(mps = est_mle("mps", "none")), 50,
    progress = FALSE
  )
  expect_close(study$mean, shifted, 0.15)
})

accelerated <- function(model = ~x, ...) {
  life_design_accelerated(model, 0, 2, 60, 1, "exponential", c(rate = 0.01, slope = -2.5), ...)
}

advice("With levels = 3 a test can", print(accelerated()), {
  expect_identical(nrow(accelerated(levels = 3)$levels), 3L)
})
advice("give plan_properties() each plan_levels()", accelerated(~ x + z), {
  plan <- plan_levels(plan_type2(9, 4), expand.grid(x = 0:1, z = 0:1))
  se <- plan_properties(plan, "exponential", c(rate = 1, x = -1, z = -1))$precision$se
  expect_close(se[2:3], c(0.5, 0.5), 1e-6)
})
advice(
  "Check the sign of the slope",
  life_design_accelerated(~x, 0, 2, 60, 1, "exponential", par = c(rate = 0.01, slope = 2.5)),
  expect_identical(again(par = c(rate = 0.01, slope = -2.5))$levels, accelerated()$levels)
)
advice("Or give a formula", life_design_accelerated(exponential, 0, 2, 60, 1), {
  expect_identical(sum(accelerated()$n), 60)
})
advice(
  "Raise `limit` or `highest`, or use `fixed`",
  life_design_accelerated(~x, 0, 2, 60, 1, product, c(r = 0.01, b = 1, slope = -2.5)),
  expect_close(again(fixed = c(b = 1))$levels, accelerated()$levels, 1e-3)
)

# Studies

study <- function(..., family = "exponential", par = unit_rate, reps = 20) {
  life_study(plan_type2(20, 20), family, par, ..., reps = reps, progress = FALSE)
}

advice("has no intervals or medians", est_bayes(method = "lindley", interval = "hpd"), {
  expect_close(study(list(a = again(method = "exact")), seed = 1)$mean, study(seed = 1)$mean, 1e-6)
})
advice("Give `seed` to life_study()", est_mle("sem", seed = 1), {
  by_sem <- list(a = again(seed = NULL, iter = 30, burnin = 0))
  expect_identical(study(by_sem, seed = 1)$mean, study(by_sem, seed = 1)$mean)
})

stressed <- function(...) {
  plan <- plan_levels(plan_type2(9, 9), data.frame(x = 0:1))
  life_study(plan, "exponential", c(rate = 1, x = -1), reps = 20, progress = FALSE, ...)
}

advice("Give `at` or `quantities`", stressed(newdata = data.frame(x = 2)), {
  expect_close(again(at = 0.1)$truth[3], exp(-0.1 * exp(2)))
  expect_close(again(quantities = list("mean"))$truth[3], exp(-2))
})
advice(
  "or leave `correct` out",
  study(
    list(a = est_mle(correct = "cox-snell", interval = "none")), family = "weibull3", par = shifted
  ),
  expect_close(again(fixed = c(threshold = 1))$mean, shifted[1:2], 0.15)
)
advice(
  "Try it on one sample from rlifetest()",
  study(family = product, par = c(r = 1, b = 1), reps = 3), {
    sample <- rlifetest(plan_type2(20, 20), product, c(r = 1, b = 1))
    expect_refused(life_fit(sample, product), "cannot tell apart", "no_mle")
  }
)
advice("the whole result of life_study()", plot(study()[1:2]), expect_drawn(plot(study())))
