# What follows from a fit: predictions, tests, resampling, tidy tables and plots.

rate <- 10 / 8520
at_loads <- data.frame(load = 1:2)
grouped <- life_fit(two_groups, "exponential")

advice("as newdata = ", predict(regression, at_loads), {
  expect_close(predict(regression, "mean", newdata = at_loads)$estimate, load_means)
})
advice("Give `at` alone", predict(exponential, "quantile", at = 0.1, p = 0.1), {
  expect_close(again(p = NULL)$estimate, qexp(0.1, rate))
})
advice("Use form = \"usual\"", coef(life_fit(hours, "lognormal"), form = "moore-bilikam"), {
  expect_close(again(form = "usual")[["meanlog"]], mean(log(hours)))
})
advice("Fit a sample with `group`", stress_strength(exponential), {
  expect_close(
    stress_strength(grouped, strength = "A", stress = "B")$estimate, load_means[1] / sum(load_means)
  )
})
advice(
  "as in units = data.frame(age = 0, count = 100)",
  life_forecast(exponential, 100, method = "profile"),
  expect_close(again(units = data.frame(age = 0, count = 100))$expected, 100 * pexp(100, rate))
)

# Tests and rankings

advice("use `shared` to pool them", anova(life_fit(hours[1:5], "exponential"), exponential), {
  test <- anova(update(grouped, shared = "rate"), grouped)
  expect_close(test$Chisq[2], 10 * sum(log(852 / load_means)))
})
advice(
  "Compare them by AIC(), or with life_compare()", anova(weibull, life_fit(hours, "lognormal")), {
    expected <- c(AIC(weibull), AIC(life_fit(hours, "lognormal")))
    expect_close(life_compare(hours, c("weibull", "lognormal"))$aic, sort(expected))
  }
)
advice("Make it again with anova()", print(anova(grouped)[0]), {
  expect_output(print(anova(grouped)), "Likelihood-ratio tests")
})
advice("To test whether groups differ at all", car::Anova(grouped), needs = "car", {
  expect_close(car::Anova(update(grouped, regression = "aft"))$Chisq, diff(log(load_means))^2 / 0.4)
  expect_close(anova(grouped)$Chisq[2], 10 * sum(log(852 / load_means)))
})
advice(
  "or use test.statistic = \"Wald\"",
  car::Anova(regression, test.statistic = "LR", vcov. = 2 * vcov(regression)), needs = "car", {
    expect_close(again(test.statistic = "Wald")[[2]], diff(log(load_means))^2 / 0.8)
    expect_close(again(vcov. = NULL)[[2]], 10 * sum(log(852 / load_means)))
  }
)

separated <- quietly(
  life_fit(
    ~load, as_lifetest(cbind(loaded[1:2], status = loaded$load - 1), covariates = "load"),
    "exponential"
  )
)

advice("with test.statistic = \"LR\"", car::Anova(separated), needs = "car", {
  expect_close(
    again(test.statistic = "LR")[[2]], 10 * log(8520 / (5 * load_means[2])),
    1e-5
  )
})

weighted <- life_fit(time ~ 1, loaded, "exponential", weights = load / 3)
weighted_rate <- 1 / weighted.mean(hours, loaded$load)
se <- sqrt(sum((loaded$load * (1 - weighted_rate * hours))^2)) / sum(loaded$load)

# An allowance for the few rows may widen the interval, but not move it.
expect_sandwich <- function(bounds) {
  expect_close(sqrt(prod(bounds)), weighted_rate)
  expect_gte(diff(log(c(bounds))) / 2, qnorm(0.975) * se * (1 - 1e-6))
}

advice("method = \"log\" in confint() and predict()", life_boot(weighted), {
  expect_sandwich(confint(weighted, method = "log"))
  expect_sandwich(1 / unlist(predict(weighted, "mean", method = "log")[c("upper", "lower")]))
})
advice(
  "with the same weights and clusters",
  AIC(life_fit(time ~ cluster(id), loaded, "weibull"), exponential), {
    fits <- lapply(
      c("weibull", "exponential"), function(family) life_fit(time ~ cluster(id), loaded, family)
    )
    expect_close(AIC(fits[[1]], fits[[2]])$AIC, vapply(fits, AIC, 0))
  }
)

# Resampling

exact_bounds <- qchisq(c(0.025, 0.975), 20) / (2 * 8520)

advice("Use confint() on the fit with method = \"calibrated\"", print(life_boot(exponential, 99)), {
  expect_close(confint(exponential, method = "calibrated", reps = 9999), exact_bounds, 0.05)
})
advice("Use `parametric = TRUE`", life_boot(exponential, 9999, parametric = FALSE), {
  expect_close(confint(again(parametric = TRUE), method = "t"), exact_bounds, 0.05)
})
advice("so it is too narrow. Raise `reps`", confint(life_boot(exponential, 9)), {
  expect_close(confint(life_boot(exponential, 9999)), 20 * rate / qchisq(c(0.975, 0.025), 20), 0.05)
})

all_fail <- quietly(life_fit(hours, limited_failure("exponential")))

advice("Use confint() on the fit.", life_boot(all_fail, 9), {
  expect_close(confint(all_fail, "fraction"), c(exp(-qchisq(0.95, 1) / 20), 1), 1e-5)
})

two_failures <- life_boot(life_fit(c(3, 4), "weibull"), 199, seed = 1)

advice("Use coef(corrected = FALSE)", coef(two_failures), {
  expect_close(again(corrected = FALSE), coef(two_failures$fit))
})

# Four groups with one failure each, so that most simulated samples leave a group with none.
sparse <- life_fit(
  data.frame(
    time = rep(c(5, 9), each = 4), status = rep(1:0, each = 4), count = rep(c(1, 9), each = 4),
    group = 1:4
  ),
  "weibull"
)

advice("Raise `reps`, or fit a simpler model", life_boot(sparse, reps = 2, seed = 1), {
  expect_lt(quietly(again(reps = 99))$failed, 99)
  expect_equal(quietly(life_boot(update(sparse, family = "exponential"), 99))$failed, 0)
})
advice(
  "Raise `reps` or use method = \"profile\"",
  confint(sparse, 1, method = "calibrated", reps = 39), {
    expect_true(all(is.finite(suppressMessages(quietly(again(reps = 399))))))
    alone <- life_fit(lifetest(5, plan_type1(10, 9)), "weibull")
    expect_close(again(method = "profile", reps = NULL), confint(alone, 1), 1e-6)
  }
)
advice("too few to calibrate. Use method", life_forecast(sparse, 3, reps = 99), {
  failed <- 1 - exp(diff(-(c(9, 12) / coef(sparse)[[2]])^coef(sparse)[[1]]))
  expect_close(again(method = "profile", reps = NULL)$expected, 36 * failed)
})

changing <- data.frame(
  entry = c(0, 2, 0, 0, 3, 0), time = c(2, 5, 4, 3, 9, 7), status = c(0, 1, 1, 0, 1, 1),
  group = c("A", "B", "A", "A", "B", "A")
)
switched <- life_fit(changing, "exponential")

advice("plot it with type = \"residual\"", life_gof(switched), {
  ratio <- confint(switched, method = "profile")[1, ] * 16 / 2
  expect_close(4 * (ratio - 1 - log(ratio)), rep(qchisq(0.95, 1), 2), 1e-6)
  expect_drawn(plot(switched, type = "residual"))
})

sets <- censor(hours, plan_first_failure(c(0, 0, 0, 0, 0), 2))
in_sets <- cbind(as.data.frame(sets), x = c(1, 2, 2, 1, 1, 1, 2, 2, 1, 2))
fit_sets <- function(...) life_fit(~x, as_lifetest(in_sets, covariates = "x", ...), "exponential")

advice("Leave the plan out", simulate(fit_sets(plan = sets$plan)), {
  expect_identical(summary(simulate(fit_sets())[[1]])$units, 10)
  expect_close(confint(fit_sets(plan = sets$plan), method = "profile"), confint(fit_sets()))
})

# Tidy tables and marginal means

advice("Use confint() for `parm` or `form`", tidy(weibull, conf.int = TRUE, parm = "shape"), {
  table <- again(parm = NULL)
  expect_close(confint(weibull, parm = "shape"), table[1, c("conf.low", "conf.high")])
})
advice("Leave it out, or give `newdata`", augment(exponential, data = loaded), {
  expect_close(again(data = NULL)$.fitted, exp(-rate * hours))
  expect_close(again(data = NULL, newdata = loaded)$.fitted, exp(-rate * hours))
})
advice("Give other rows as `newdata`", augment(regression, data = loaded[1:4, ]), {
  expected <- exp(-hours / load_means[loaded$load])[1:4]
  expect_close(again(data = NULL, newdata = loaded[1:4, ])$.fitted, expected)
})

marginal <- function(fit, ...) {
  emmeans::emmeans(fit, c(names(fit$data$covariates), "group")[1], at = at_loads, ...)
}
expect_logs <- function(grid, expected) expect_close(exp(summary(grid)$emmean), expected)

# emmeans raises the message as an error of its own.
print_error <- function(code) tryCatch(code, error = function(e) cat(conditionMessage(e), "\n"))

advice("groups with regression = \"aft\"", print_error(marginal(grouped)), needs = "emmeans", {
  expect_logs(marginal(update(grouped, regression = "aft")), load_means)
})

by_shape <- life_fit(time ~ load + shape(load), loaded, "weibull")

advice("Use predict() with `newdata`", print_error(marginal(by_shape)), needs = "emmeans", {
  separate <- predict(life_fit(two_groups, "weibull"), "mean")$estimate
  expect_close(predict(by_shape, "mean", newdata = at_loads)$estimate, separate, 1e-6)
})
advice("Use `share`", marginal(regression, time = 9), needs = "emmeans", {
  expect_logs(again(time = NULL, share = 0.5), log(2) * load_means)
})
advice(
  "Use `time`", marginal(update(regression, regression = "ph"), share = 0.5), needs = "emmeans",
  expect_logs(again(share = NULL, time = 9), 1 / load_means)
)

# Plots

by_matrix <- life_fit(time ~ x, list(time = hours, x = as.matrix(loaded[-1])), "exponential")
spread <- life_fit(time ~ x, data.frame(time = qexp(ppoints(20)), x = cos(1:20)), "exponential")

advice("Choose some with `newdata`", plot(spread, type = "survival"), {
  expect_drawn(again(newdata = data.frame(x = 0:1)))
  expect_drawn(again(type = "residual"))
})
advice(
  "Choose fewer, or use predict()", plot(spread, "survival", newdata = data.frame(x = 1:13 / 13)), {
    expect_drawn(again(newdata = data.frame(x = 1:3 / 13)))
    expect_identical(nrow(predict(spread, at = 1, newdata = data.frame(x = 1:13 / 13))), 13L)
  }
)
advice(
  "Use type = \"profile\"", plot(exponential, type = "contour"),
  expect_drawn(again(type = "profile"))
)
advice(
  "Use type = \"residual\"", plot(by_matrix, type = "covariate"),
  expect_drawn(again(type = "residual"))
)
advice(
  "Use type = \"survival\"", plot(update(exponential, fixed = c(rate = 0.001)), type = "profile"),
  expect_drawn(again(type = "survival"))
)
advice("Use type = \"probability\"", plot(update(grouped, regression = "aft"), type = "stress"), {
  expect_drawn(again(type = "probability"))
})

distant <- quietly(life_fit(time ~ I(load + 2000), loaded, "exponential"))

advice("Choose others with `parm`", plot(distant, "profile"), expect_drawn(again(parm = 2)))

few_fail <- life_fit(
  data.frame(time = c(hours, 9000), status = c(rep(1, 10), 0), count = c(rep(1, 10), 200)),
  limited_failure("exponential")
)

advice("Use paper = \"weibull\"", plot(few_fail, "probability", paper = "fitted"), {
  expect_drawn(again(paper = "weibull"))
})

one_idle <- quietly(life_fit(cbind(two_groups, status = loaded$load - 1), "exponential"))

advice("Choose others with `group`", plot(one_idle, type = "ttt"), {
  expect_drawn(again(group = "B"))
  expect_drawn(again(type = "survival"))
})

masked <- life_fit(
  cbind(
    two_groups, status = 1, cause = c("x", "y", "x", NA, "y", NA, "x", NA, NA, NA)
  ), "exponential",
  shared = "rate"
)
overlapping <- life_fit(
  data.frame(time = hours, since = hours / 2, cause = c("x", "y")), "exponential"
)

advice(
  "has a known cause. Use type", plot(masked, method = "none", type = "incidence"),
  expect_drawn(again(type = "survival"))
)
advice("predict(type = \"incidence\")", plot(overlapping, method = "none", type = "incidence"), {
  expect_drawn(again(type = "survival"))
  expect_close(
    predict(overlapping, type = "incidence", at = 1e6, method = "wald")$estimate, c(0.5, 0.5)
  )
})

crowded <- life_fit(lifetest(1:60, group = paste("supplier", 1:60)), "exponential")

advice(
  "or pass legend = FALSE", plot(crowded, method = "none"), expect_drawn(again(legend = FALSE))
)

ranking <- life_compare(hours, c("weibull", "exponential"))

advice("the whole result of life_compare()", plot(ranking[2:3]), expect_drawn(plot(ranking)))
