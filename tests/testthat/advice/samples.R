# Samples, and the plans that they come from.

expect_totals <- function(sample, ...) expect_equal(sample_totals(sample), c(...))

advice("use life_fit() and then predict", life_describe(censor(hours, plan_type2(10, 9))), {
  fit <- life_fit(censor(hours, plan_type2(10, 9)), "exponential")
  expect_close(predict(fit, "mean")$estimate, 7770 / 9)
  expect_close(predict(fit, "quantile", at = 0.5)$estimate, log(2) * 7770 / 9)
})

tied <- rep(c(10, 20, 30), c(6, 3, 1))

advice("as_lifetest(resolution = 10)", print(as_lifetest(tied)), {
  expect_identical(unique(as_lifetest(tied, resolution = 10)$since), c(5, 15, 25))
  # Counts between inspections of exponential lives are geometric.
  inspected <- life_fit(data.frame(time = tied, since = tied - 10), "exponential")
  expect_close(exp(-10 * coef(inspected)), 1 - 10 / mean(tied))
})
advice("as_lifetest(resolution = step)", print(as_lifetest(rep(10, 9))), {
  expect_identical(unique(as_lifetest(rep(10, 9), resolution = 2)$since), 9)
})
advice("give the step as `resolution`", as_lifetest(c(0, 3)), {
  expect_identical(
    again(resolution = 1)[c("since", "time")], list(since = c(0, 2.5), time = c(0.5, 3.5))
  )
  expect_match(format(as_lifetest(data.frame(time = c(1, 3), since = c(0, NA)))), "left-censored")
})
advice("`resolution` keeps the failures", print(as_lifetest(data.frame(time = 2:3, entry = 2))), {
  expect_identical(sum(as_lifetest(data.frame(time = 2:3, entry = 2), resolution = 1)$failed), 2)
})
advice("pass sort(time)", lifetest(time = c(4, 3), plan = plan_progressive(c(2, 0))), {
  expect_totals(again(time = sort(c(4, 3))), 2, 2, 13)
})

joint <- plan_joint(c(1, 2), c("0" = 2, "1" = 3))
taken <- cbind(c(1, 1), c(0, 1))

advice("colnames(removed) <- c(\"1\", \"0\")", lifetest(3:4, joint, 1:0, removed = taken), {
  colnames(taken) <- c("1", "0")
  expect_identical(summary(again(removed = taken))$withdrawn, c(1, 2))
})
advice("Add them to `removed`", lifetest(3:4, joint, 1:0), {
  expect_totals(again(removed = cbind("1" = c(1, 1), "0" = c(0, 1))), 2, 3, 18)
})
advice("Name the groups' sizes", lifetest(3:4, plan = plan_type2(5, 2), group = c("A", "B")), {
  expect_identical(summary(again(plan = plan_type2(c(A = 2, B = 3), 2)))$withdrawn, c(1, 2))
})

# Surv objects

with_surv <- function(...) {
  units <- data.frame(state = c(1, 0))
  units$time <- survival::Surv(3:4, c(1, 0))
  as_lifetest(units, ...)
}

advice("List `state` in `ignore`", with_surv(status = "state"), needs = "survival", {
  expect_totals(again(status = NULL, ignore = "state"), 1, 1, 7)
})
advice("Leave out `failed` and", with_surv(ignore = "state", failed = 1), needs = "survival", {
  expect_totals(again(failed = NULL), 1, 1, 7)
})
advice(
  "Make it with Surv()", as_lifetest(structure(cbind(3:4, 1:0), class = "Surv")),
  needs = "survival",
  expect_totals(as_lifetest(survival::Surv(3:4, 1:0)), 1, 1, 7)
)

late <- data.frame(entry = c(1, 4), time = 3:4, status = c(1, 0))

advice(
  "keep the rows with exit > entry",
  as_lifetest(suppressWarnings(survival::Surv(late$entry, late$time, late$status))),
  needs = "survival", {
    expect_totals(as_lifetest(Surv(entry, time, status) ~ 1, late, subset = time > entry), 1, 0, 3)
    expect_totals(as_lifetest(late), 1, 0, 3)
  }
)

modes <- factor(c("crack", "running", "wear"))

advice("first with relevel()", as_lifetest(survival::Surv(3:5, modes)), needs = "survival", {
  sample <- as_lifetest(survival::Surv(3:5, relevel(modes, "running")))
  expect_identical(as.character(sample$cause), c("crack", NA, "wear"))
})
advice(
  "factor(x, c(\"censored\", levels(factor(x))))",
  print(as_lifetest(survival::Surv(3:4, factor(c("crack", "wear"))))), needs = "survival", {
    x <- c("crack", "wear")
    sample <- as_lifetest(survival::Surv(3:4, factor(x, c("censored", levels(factor(x))))))
    expect_identical(as.character(sample$cause), x)
  }
)

# Plans

advice(
  "Lower it or raise `n`", plan_type2(n = 3, failures = 4), expect_identical(again(n = 4)$n, 4)
)
advice("Change `removals` or `n`", plan_joint(c(1, 2), n = c(A = 2, B = 2)), {
  expect_identical(sum(again(n = c(A = 2, B = 3))$n), 5)
})
advice("Lower it or raise `n`", plan_inspection(n = 3, times = 1:2, removals = 4), {
  expect_identical(again(n = 5)$removals, c(4, 0))
})
advice("Lower it or raise `n`", plan_progressive_type1(n = 3, times = 1, removals = 3), {
  expect_identical(again(n = 4)$n, 4)
})
advice("lengthen `removals`", plan_gphcs(removals = c(1, 2), min_failures = 3, limit = 1), {
  expect_identical(again(removals = c(1, 2, 0, 0))$min_failures, 3)
})
advice("as in c(A = 5, B = 5). Change `n`", plan_balanced_joint(c(1, 2), n = c(A = 4, B = 4)), {
  expect_identical(again(n = c(A = 5, B = 5))$n, c(A = 5, B = 5))
})
advice(
  "Change the sizes or `set_size`",
  plan_first_failure(c(1, 2), set_size = 2, n = c(A = 3, B = 7)),
  expect_identical(again(n = c(A = 4, B = 6))$n, c(A = 4, B = 6))
)
advice("Give plan_binomial() a `p`", censor(hours, plan = plan_binomial(10, 4)), {
  expect_identical(sum(again(plan = plan_binomial(10, 4, p = 0.2))$failed), 4)
})
advice(
  "as in n = c(A = 20, B = 25)",
  rlifetest(
    plan = plan_type2(45, 9), family = "weibull", par = c("shape[A]" = 1, "shape[B]" = 2, scale = 1)
  ),
  expect_identical(summary(again(plan = plan_type2(c(A = 20, B = 25), 9)))$units, c(20, 25))
)

stepped <- plan_step_stress(plan_type1(5, 3), 1)
volts <- data.frame(volts = 1:2)
by_volts <- plan_levels(plan_type2(2, 1), volts)
cells <- data.frame(time = c(3, 3, 4, 4), status = c(1, 0, 1, 0), volts = c(1, 1, 2, 2))

advice("Give all the times in one `change`", plan_step_stress(stepped, 2), {
  expect_identical(plan_step_stress(plan_type1(5, 3), 1:2)$change, c(1, 2))
})
advice("put plan_step_stress() around the whole", plan_levels(stepped, volts), {
  plan <- plan_step_stress(plan_levels(plan_type1(5, 3), volts), 1)
  expect_match(format(plan), "10 units.*changes at time 1")
})
advice(
  "a plan such as plan_type1()",
  rlifetest(
    plan = plan_step_stress(NULL, 1), family = "exponential", par = c(rate = 1, step2 = -1)
  ),
  expect_identical(summary(again(plan = stepped))$units, 5)
)
advice("Name each among the `covariates`", as_lifetest(as_lifetest(cells[1:2]), plan = by_volts), {
  expect_identical(
    as_lifetest(cells, covariates = "volts", plan = by_volts)$level, c(1L, 1L, 2L, 2L)
  )
})
advice(
  "Name the `group`",
  as_lifetest(cells, ignore = "volts", plan = plan_block(list("1" = 1, "2" = 1))),
  expect_identical(again(ignore = NULL, group = "volts")$level, c(1L, 1L, 2L, 2L))
)
advice("a table that has the withdrawn units", lifetest(3:4, by_volts, 1:2, removed = diag(2)), {
  expect_totals(as_lifetest(cells, plan = by_volts), 2, 2, 14)
})

unseen_first <- plan_general_progressive(c(0, 1), 1)

advice("a table of all the units", lifetest(3:4, unseen_first, c("A", "B")), {
  units <- data.frame(
    time = c(3, 3, 4, 4), since = c(0, NA, NA, NA), status = c(1, 1, 1, 0),
    group = c("A", "A", "B", "B")
  )
  expect_identical(summary(as_lifetest(units, plan = unseen_first))$failed, c(2, 1))
})
