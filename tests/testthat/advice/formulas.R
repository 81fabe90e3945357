# Formulas, and the columns that they read.

expect_exponential <- function(fit) expect_close(coef(fit), 10 / 8520, 1e-6)

advice("Write it as Surv(time, status) ~ group", life_fit(~group, two_groups), needs = "survival", {
  fit <- life_fit(Surv(time, status) ~ group, cbind(two_groups, status = 1), "exponential")
  expect_close(coef(fit), 1 / load_means)
})
advice("to hold a scale, use `fixed`", life_fit(time ~ 0 + load, loaded, "exponential"), {
  fit <- life_fit(time ~ load, loaded, "exponential", fixed = c(rate = 1))
  score <- function(b) sum(loaded$load * (hours * exp(-b * loaded$load) - 1))
  expect_close(coef(fit)[["load"]], uniroot(score, c(0, 10), tol = 1e-12)$root)
})
advice(
  "Check it against the data", life_fit(time ~ force, data = loaded[1], family = "exponential"),
  expect_close(coef(again(data = data.frame(time = hours, force = loaded$load))), coef(regression))
)
advice("Check `subset`", life_fit(time ~ 1, loaded, "exponential", subset = load > 2), {
  expect_close(coef(again(subset = load > 1)), 1 / load_means[2])
})

separate_loglik <- life_fit(two_groups, "weibull")$loglik

advice("as shape(x), or as shape(x, \"k\")", life_fit(time ~ load + shape(), loaded, "weibull"), {
  expect_close(life_fit(time ~ load + shape(load), loaded, "weibull")$loglik, separate_loglik)
})
advice("as in shape(x, \"shape\")", life_fit(time ~ load + shape(load, "k"), loaded, "weibull"), {
  fit <- life_fit(time ~ load + shape(load, "shape"), loaded, "weibull")
  expect_close(fit$loglik, separate_loglik)
})

gappy <- rbind(loaded, list(100, NA, 1))

advice("na.action = na.omit", life_fit(time ~ load, gappy, "exponential"), {
  expect_close(coef(again(na.action = na.omit)), coef(regression))
})

with_load <- as_lifetest(loaded[1:2], covariates = "load")

advice("as in life_fit(~ load, sample)", life_fit(with_load, "exponential"), {
  expect_close(coef(life_fit(~load, with_load, "exponential")), coef(regression))
  expect_exponential(life_fit(~1, with_load, "exponential"))
})
advice("Leave cluster() out", life_fit(time ~ cluster(id > 0), loaded, "exponential"), {
  expect_exponential(life_fit(time ~ 1, loaded, "exponential"))
})
advice("as in family = \"weibull\"", update(exponential, "weibull"), {
  expect_identical(coef(update(exponential, family = "weibull")), coef(weibull))
})
advice("Give the formula as `formula.`", update(regression, data = . ~ 1), {
  expect_exponential(again(data = NULL, formula. = . ~ 1))
})

powered <- life_family(cumhaz = ~ (t / a)^bend, parameters = c(a = "positive", bend = "positive"))

advice("write shape(load, \"bend\")", life_fit(time ~ load + bend(load), loaded, powered), {
  expect_close(life_fit(time ~ load + shape(load, "bend"), loaded, powered)$loglik, separate_loglik)
})
advice(
  "covariates = \"load\"",
  life_fit(~load, as_lifetest(loaded, time = "time", ignore = c("load", "id")), "exponential"), {
    sample <- as_lifetest(loaded, time = "time", ignore = "id", covariates = "load")
    expect_close(coef(life_fit(~load, sample, "exponential")), coef(regression))
  }
)
advice(
  "names the columns of `data` themselves",
  predict(life_fit(time ~ loaded$load, loaded, "exponential"), newdata = loaded[1:2, ]),
  expect_close(predict(regression, "mean", newdata = data.frame(load = 1:2))$estimate, load_means)
)

# Terms that are not fitted. A Poisson regression has the same estimates as an exponential one.

units <- loaded

expect_poisson <- function(terms) {
  fit <- life_fit(update(terms, time ~ .), units, "exponential")
  peer <- glm(update(terms, time^0 ~ . + offset(log(time))), poisson, units, epsilon = 1e-12)
  expect_close(coef(fit)[-1], -coef(peer)[-1], 1e-5)
}

advice("Use cluster() for a robust variance", life_fit(time ~ load + frailty(id), loaded), {
  expect_close(coef(life_fit(time ~ load + cluster(id), loaded, "exponential")), coef(regression))
  expect_poisson(~ load + factor(id))
})
advice("use splines::ns(x, df = 3)", life_fit(time ~ pspline(id), loaded), needs = "splines", {
  expect_poisson(~ splines::ns(id, df = 3))
})

penalised <- function(x) structure(x, class = "coxph.penalty")

advice("as plain terms, or in", life_fit(time ~ penalised(id), loaded), expect_poisson(~id))
advice("with survival::survSplit()", life_fit(time ~ tt(load), loaded), needs = "survival", {
  Surv <- survival::Surv # nolint
  units$status <- 1
  split <- survival::survSplit(Surv(time, status) ~ ., units, cut = 600, start = "start")
  fit <- life_fit(
    Surv(start, time, status) ~ I(load * (start > 0)), split, "exponential", regression = "ph"
  )
  peer <- glm(status ~ I(load * (start > 0)) + offset(log(time - start)), poisson, split)
  expect_close(coef(fit)[[2]], coef(peer)[[2]], 1e-5)
})

# Columns with a class

cycles <- function() data.frame(time = bit64::as.integer64(c(3e9, 5e9)), status = 1:0)

advice(
  "Write it in a formula", as_lifetest(with(cycles(), survival::Surv(time, status))),
  needs = c("bit64", "survival"),
  expect_identical(as_lifetest(Surv(time, status) ~ 1, cycles())$time, c(3e9, 5e9))
)
advice(
  "as from as.numeric()", predict(exponential, at = units::set_units(852, "h")), needs = "units",
  expect_close(again(at = as.numeric(units::set_units(852, "h")))$estimate, exp(-1))
)
