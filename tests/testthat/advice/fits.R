# Families and fits.

rate <- 10 / 8520
rate_range <- c(r = "positive")

expect_exponential <- function(fit) expect_close(coef(fit), rate, 1e-6)

# Families

advice("as in cdf = ~ 1 - exp(-t/a)", life_family(parameters = c(a = "positive")), {
  expect_close(coef(life_fit(hours, again(cdf = ~ 1 - exp(-t / a)))), 852)
})
advice("give `support`", life_family(cdf = ~ (t / 3000)^r, parameters = rate_range), {
  expect_close(coef(life_fit(hours, again(support = c(0, 3000)))), 1 / mean(log(3000 / hours)))
})
advice(
  "Correct it, or `parameters`",
  life_family(cumhaz = ~ r * t, parameters = c(rate_range, b = "positive")),
  expect_exponential(life_fit(hours, again(parameters = rate_range)))
)
advice(
  "List it in `parameters`, or write its value",
  life_family(cumhaz = ~ r * t^b, parameters = rate_range), {
    expect_exponential(life_fit(hours, again(cumhaz = ~ r * t^1)))
    both <- again(parameters = c(rate_range, b = "positive"))
    expect_close(life_fit(hours, both)$loglik, weibull$loglik)
  }
)
advice(
  "write `lower.tail` as TRUE or FALSE",
  life_family(survival = ~ pnorm(log(t) - m, lower.tail = 0), parameters = c(m = "real")),
  expect_close(
    coef(life_fit(hours, again(survival = ~ pnorm(log(t) - m, lower.tail = FALSE)))),
    mean(log(hours))
  )
)

growing <- moore_bilikam(expm1, exp)

advice("Rescale the times or `g`", life_fit(data = hours, family = growing), {
  by_g <- coef(life_fit(expm1(hours / 1000), "weibull"))
  expect_close(coef(again(data = hours / 1000)), c(by_g[1], by_g[2]^by_g[1]), 1e-6)
})
advice("fixed = c(scale = )", life_fit(hours / 1000, "pareto"), {
  expect_close(coef(again(fixed = c(scale = 0.1))), 1 / mean(log(hours / 100)))
})

# No maximum

once <- data.frame(since = c(0, NA), time = 100, status = 1:0, count = c(3, 17))
product <- life_family(cumhaz = ~ r * b * t, parameters = c(rate_range, b = "positive"))
idle <- life_family(cumhaz = ~ r * t + 0 * b, parameters = c(rate_range, b = "positive"))

advice("Hold one with `fixed`, or inspect", life_fit(once, "weibull"), {
  expect_close(coef(again(fixed = c(shape = 1)))[["scale"]], -100 / log(0.85))
  twice <- data.frame(
    since = c(0, 50, NA), time = c(50, 100, 100), status = c(1, 1, 0), count = c(1, 2, 17)
  )
  expect_close(predict(life_fit(twice, "weibull"), at = c(50, 100))$estimate, c(0.95, 0.85))
})
advice("Hold one with `fixed`.", life_fit(hours, product), {
  expect_close(coef(again(fixed = c(b = 1))), c(rate, 1))
})
advice("Hold it with `fixed`.", life_fit(hours, idle), {
  expect_close(coef(again(fixed = c(b = 1))), c(rate, 1))
})
advice("Hold it with `fixed`, or inspect", life_fit(once, idle), {
  expect_close(coef(again(fixed = c(b = 1))), c(-log(0.85) / 100, 1))
})

steep <- 5 + qweibull(ppoints(20), 0.5)

advice("use method = \"mps\"", life_fit(steep, "weibull3"), {
  spacings <- function(par) sum(log(diff(c(0, pweibull(steep - par[3], par[1], par[2]), 1))))
  fit <- again(method = "mps")
  expect_close(fit$spacings, spacings(coef(fit)))
  expect_gte(fit$spacings, spacings(c(0.5, 1, 5)))
})

separate_loglik <- life_fit(two_groups, "weibull")$loglik
lomax <- life_family(survival = ~ (1 + t / s)^-a, parameters = c(a = "positive", s = "positive"))

advice("simpler family, such as family = \"weibull\".", life_fit(hours, family = lomax), {
  expect_identical(coef(again(family = "weibull")), coef(weibull))
  expect_close(coef(again(fixed = c(s = 500)))[["a"]], 1 / mean(log1p(hours / 500)))
})
advice("family = \"weibull\", shared = NULL", life_fit(two_groups, family = lomax, shared = "a"), {
  expect_close(again(family = "weibull", shared = NULL)$loglik, separate_loglik)
})
advice("or use a simpler family.", life_fit(data.frame(since = 0, time = c(5, 5)), "exponential"), {
  expect_close(again(fixed = c(rate = 1))$loglik, 2 * log(pexp(5)))
})
advice("Check `fixed`, and that", life_fit(hours, "weibull3", fixed = c(threshold = 200)), {
  expect_close(again(fixed = c(threshold = 0))$loglik, weibull$loglik)
})
advice("Rescale the times or change `fixed`", life_fit(data = hours * 1e300, family = "gompertz"), {
  par <- coef(again(data = hours))
  expect_close(par[["rate"]], 10 * par[["shape"]] / sum(expm1(par[["shape"]] * hours)))
})
advice("change `fixed`", life_fit(hours, "chen", fixed = c(shape = 200)), {
  par <- coef(again(fixed = NULL))
  expect_close(par[["rate"]], 10 / sum(expm1(hours^par[["shape"]])))
})

# Notes on a fit

survivors <- data.frame(time = 50, status = 0, count = 10)

advice("use confint() or predict(), with `side`", life_fit(survivors, "exponential"), {
  fit <- quietly(again())
  expect_close(confint(fit, side = "upper")[2], -log(0.05) / 500)
  expect_close(predict(fit, at = 50, side = "lower")$lower, 0.05^0.1)
})
advice("peaks in a corner", life_fit(c(12, 15, 19, 26, 40), "weibull3", fixed = c(shape = 1)), {
  # The first failure's distance from the threshold, over the spread of the rest, is an F ratio.
  bound <- confint(quietly(again()), "threshold", 0.8, "calibrated", side = "lower", reps = 199)[1]
  expect_lt(abs(pf((12 - bound) * 20 / 52, 2, 8) - 0.8), 3 * sqrt(0.8 * 0.2 / 199))
})

early <- qnorm(ppoints(30), 10, 4.5)

advice("Use family = \"weibull\" unless", life_fit(early, family = "weibull3"), {
  expect_identical(predict(again(family = "weibull"), at = 0)$estimate, 1)
})
advice("use family = \"weibull\", or see life_compare()", print(life_fit(c(0.5, hours))), {
  expect_no_match(messages_of(print(life_fit(c(0.5, hours), "weibull"))), "has no scale")
  expect_identical(life_compare(c(0.5, hours), c("burr12", "weibull"))$family[1], "weibull")
})
advice(
  "measure the covariates from nearer", life_fit(time ~ I(load + 2000), loaded, "exponential"),
  expect_close(coef(regression), c(load_means[2] / load_means[1]^2, diff(log(load_means))))
)
advice("Centre them, as in I(x - 1000)", life_fit(time ~ I(load + 1000), loaded, "gompertz"), {
  shifted <- transform(loaded, x = load + 1000)
  centred <- life_fit(time ~ I(x - 1000), shifted, "gompertz")
  expect_close(centred$loglik, life_fit(time ~ I(load - 1.5), loaded, "gompertz")$loglik)
})
advice("confint(fit, method = \"calibrated\")", print(summary(exponential)), {
  exact <- qchisq(c(0.025, 0.975), 20) / (2 * 8520)
  expect_close(confint(exponential, method = "calibrated", reps = 9999), exact, 0.05)
})
advice("Use confint() for `parm`", summary(weibull, parm = "shape"), {
  expect_close(confint(weibull, parm = "shape"), summary(weibull)$coefficients[1, 3:4])
})

# Methods

stopped <- censor(hours, plan_type2(10, 4))
stopped_rate <- 4 / sum(pmin(hours, 520))

advice(
  "Raise `iter` or lower `burnin`",
  life_fit(stopped, "exponential", "sem", iter = 200, burnin = 200), {
    expect_identical(nrow(quietly(again(burnin = 100))$trace), 200L)
    expect_identical(nrow(again(iter = 2000)$trace), 2000L)
  }
)
advice(
  "Raise `iter`, or use method = \"newton\"",
  life_fit(
    censor(hours, plan_type2(10, 2)), "exponential", method = "sem", iter = 40, burnin = 0
  ), {
    chain <- again(iter = 5000)
    expect_lt(chain$mcse, 0.2 * chain$se)
    expect_close(coef(life_fit(stopped, "exponential", method = "newton")), stopped_rate)
  }
)
advice(
  "Raise `max_iter`, set `accelerate = TRUE`",
  life_fit(stopped, "weibull", "em", max_iter = 20, accelerate = FALSE), {
    expect_close(coef(again(max_iter = 5000)), coef(life_fit(stopped, "weibull")), 1e-6)
    expect_close(coef(again(accelerate = TRUE)), coef(life_fit(stopped, "weibull")), 1e-6)
  }
)
advice("cannot complete their lifetimes", life_fit(survivors, "exponential", method = "em"), {
  expect_identical(coef(quietly(again(method = "newton"))), c(rate = 0))
})

fleet <- data.frame(time = c(3, 5, 10), status = c(1, 1, 0), count = c(1, 1, 1e9))

advice("Use method = \"newton\" or \"em\"", life_fit(fleet, "exponential", method = "sem"), {
  expect_close(coef(again(method = "newton")), 2 / (1e10 + 8))
  expect_close(coef(again(method = "em")), 2 / (1e10 + 8), 1e-6)
})

many_rows <- as_lifetest(data.frame(time = seq_len(200003), status = c(1, 1, numeric(200001))))

advice(
  "which has the same answer", life_fit(many_rows, "weibull", method = "em", fixed = c(shape = 1)),
  expect_close(coef(again(method = "newton")), c(1, sum(many_rows$time) / 2))
)
advice("is not defined with intervals", life_fit(once, "exponential", method = "mps"), {
  expect_close(coef(again(method = "newton")), -log(0.85) / 100)
})
advice(
  "Use method = \"newton\", or family = ", life_fit(hours, family = "gamma", method = "rank"), {
    expect_close(predict(again(method = "newton"), "mean")$estimate, 852)
    line <- lm(log(hours) ~ log(-log(1 - (1:10 - 0.3) / 10.4)))
    expect_close(coef(again(family = "weibull"))[["shape"]], 1 / coef(line)[[2]])
  }
)
advice("No rising line fits", life_fit(hours, "weibull", method = "rank", fixed = c(scale = 1)), {
  score <- function(shape) 10 / shape + sum(log(hours) * (1 - hours^shape))
  expect_close(coef(again(method = "newton"))[[1]], uniroot(score, c(0.01, 1), tol = 1e-12)$root)
})
advice("with the shape `fixed` at a value", life_fit(c(5, 5), "weibull", method = "rank"), {
  expect_close(coef(again(method = "newton", fixed = c(shape = 2))), c(2, 5))
})
advice(
  "For another `method`, call life_fit()",
  gphcs_em(c(0.2, 0.4, 0.6), c(1, 0, 0, 2), 2, 1, method = "newton"), {
    by_em <- again(method = NULL)
    expect_close(coef(life_fit(by_em$data, method = "newton")), coef(by_em), 1e-6)
  }
)
advice(
  "no information matrix. Change `fixed`", em_information(update(exponential, fixed = c(rate = 1))),
  expect_close(em_information(exponential)$observed, 10 / rate^2)
)

# Bias

advice(
  "without case weights or cluster()",
  coef(update(exponential, method = "mps"), correct = "cox-snell"),
  expect_close(coef(exponential, correct = "cox-snell"), 0.9 * rate, 1e-6)
)
advice(
  "Hold `threshold` with `fixed`.",
  coef(life_fit(100 + qweibull(ppoints(20), 3, 50), "weibull3"), correct = "cox-snell"), {
    held <- life_fit(hours + 50, "weibull3", fixed = c(threshold = 50))
    expect_close(
      coef(held, correct = "cox-snell"), c(coef(weibull, correct = "cox-snell"), 50), 1e-5
    )
  }
)

all_fail <- quietly(life_fit(hours, limited_failure("exponential")))

advice("Use the uncorrected estimates, with confint()", coef(all_fail, correct = "cox-snell"), {
  expect_close(again(correct = NULL), c(rate, 1), 1e-6)
  expect_close(confint(all_fail, "fraction"), c(exp(-qchisq(0.95, 1) / 20), 1), 1e-5)
})
advice(
  "centring the covariates may help",
  coef(life_fit(time ~ I(load + 20), loaded, "weibull"), correct = "cox-snell"), {
    centred <- life_fit(time ~ I(load - 1.5), loaded, "weibull")
    expect_true(all(coef(centred, correct = "cox-snell")[1:2] > 0))
    expect_true(all(confint(life_fit(time ~ I(load + 20), loaded, "weibull"))[1:2, ] > 0))
  }
)

uncertain <- life_fit(reactor_pumps, "burr12_scale")

advice("uncorrected one, with confint().", coef(uncertain, correct = "cox-snell"), {
  expect_true(all(again(correct = NULL) > confint(uncertain)[, 1]))
})

narrow <- 100 + qweibull(ppoints(20), 3, 5e-4)

advice("their bias cannot be found", coef(life_fit(narrow, "gamma"), correct = "cox-snell"), {
  held <- life_fit(narrow, "gamma", fixed = c(shape = 1000))
  expect_close(coef(held, correct = "cox-snell"), c(1000, (1000 - 1 / 20) / mean(narrow)), 1e-6)
})
