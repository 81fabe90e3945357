# Posteriors. Under the gamma prior below, the exponential rate has the posterior gamma(12, 10520).

conjugate <- list(rate = prior_gamma(2, 2000))
posterior <- life_bayes(hours, "exponential", conjugate, seed = 1)
drawless <- life_bayes(hours, "exponential", conjugate, draws = 0)
lindley <- life_bayes(hours, "exponential", conjugate, "lindley")

expect_conjugate <- function(posterior, tolerance = 1e-6) {
  expect_close(coef(posterior), 12 / 10520, tolerance)
}

advice("with `draws` above zero", as.matrix(drawless), {
  expect_close(mean(as.matrix(posterior)), 12 / 10520, 0.02)
})
advice("Use type = \"survival\", or make it", plot(lindley, type = "trace"), {
  expect_drawn(again(type = "survival"))
  expect_drawn(plot(posterior))
})
advice(
  "Raise `draws`, or use method",
  plot(life_bayes(hours, "exponential", conjugate, "importance", draws = 1)), {
    expect_drawn(plot(life_bayes(hours, "exponential", conjugate, "importance", draws = 100)))
    expect_drawn(plot(life_bayes(hours, "exponential", conjugate, "exact", draws = 1)))
  }
)
advice("there are none. Raise `draws`", predict(drawless, "mean"), {
  expect_close(predict(posterior, "mean")$estimate, 1 / qgamma(0.5, 12, 10520), 0.02)
})
advice("no draws, medians or intervals", confint(lindley), {
  expect_close(confint(posterior, method = "equal"), qgamma(c(0.025, 0.975), 12, 10520), 1e-6)
})
advice(
  "use loss = \"squared\"", linex(0), expect_close(coef(posterior, loss = "squared"), 12 / 10520)
)
advice("Leave `loss` out", predict(posterior, "mean", loss = "squared"), {
  expect_close(again(loss = NULL)$estimate, median(1 / as.matrix(posterior)), 1e-3)
})
advice("or a prior with a lighter tail", coef(posterior, loss = linex(-20000)), {
  expect_close(again(loss = "absolute"), qgamma(0.5, 12, 10520), 1e-6)
  lighter <- life_bayes(hours, "exponential", list(rate = prior_gamma(20, 20000)))
  expect_close(coef(lighter, linex(-20000)), -30 * log(1 - 20000 / 28520) / 20000, 1e-6)
})

centred <- life_bayes(
  hours / 700, "lognormal", list(meanlog = prior_normal(0, 1)), fixed = c(sdlog = 1)
)

advice("Use linex()", coef(centred, loss = general_entropy(1)), {
  expect_close(again(loss = linex(1))[["meanlog"]], (sum(log(hours / 700)) - 0.5) / 11, 1e-5)
})
advice(
  "or use prior = \"weak\"", marginal_likelihood(life_bayes(hours, "exponential", draws = 0)), {
    stated <- lgamma(12) - 12 * log(10520) + 2 * log(2000)
    expect_close(marginal_likelihood(drawless), stated)
    expect_lt(marginal_likelihood(life_bayes(hours, "exponential", "weak")), exponential$loglik)
  }
)
advice("Change `target`", prediction_interval(posterior, j = 1, n = 3), {
  expected <- 10520 / 3 * (c(0.975, 0.025)^(-1 / 12) - 1)
  expect_close(again(target = "order")[c("lower", "upper")], expected, 1e-6)
})
advice("Use target = \"new\"", prediction_interval(posterior, target = "removed"), {
  expect_close(
    again(target = "new")[c("lower", "upper")], 10520 * (c(0.975, 0.025)^(-1 / 12) - 1), 1e-6
  )
})

one_left <- life_bayes(censor(hours, plan_type2(10, 9)), "exponential", conjugate)

advice("Leave `newdata` out", prediction_interval(one_left, "removed", newdata = loaded), {
  expect_close(
    again(newdata = NULL)[c("lower", "upper")], 1460 + 9770 * (c(0.975, 0.025)^(-1 / 11) - 1), 1e-6
  )
})

# Methods

advice("Raise `iter`", life_bayes(hours, "exponential", conjugate, "mh", iter = 60, burnin = 20), {
  expect_conjugate(again(iter = 5000), 0.03)
})
advice("call life_bayes()", burr_mh(wingo30, draws = 10), {
  expect_identical(nrow(as.matrix(life_bayes(wingo30, draws = 10))), 10L)
})
advice(
  "the prior too strong. Use method",
  life_bayes(hours, "exponential", list(rate = prior_gamma(30, 40000)), method = "lindley"),
  expect_close(coef(again(method = "exact")), 40 / 48520)
)
advice(
  "one lies at its end",
  life_bayes(data.frame(time = 50, status = 0), "exponential", conjugate, method = "lindley"),
  expect_close(coef(again(method = "exact")), 2 / 2050)
)
advice(
  "Use proposal = \"fitted\"", life_bayes(wingo30, method = "importance", proposal = "gamma"),
  expect_close(coef(again(proposal = "fitted")), coef(life_bayes(wingo30)), 0.02)
)
advice(
  "is for a shape that is a power",
  life_bayes(hours / 1000, "gompertz", "weak", "importance", proposal = "gamma"), {
    exact <- life_bayes(hours / 1000, "gompertz", "weak")
    expect_close(coef(again(proposal = "fitted")), coef(exact), 0.1)
  }
)
advice(
  "does not exist here",
  life_bayes(c(0.5, 2, 3), "burr12", method = "importance", proposal = "gamma"),
  expect_close(
    coef(again(proposal = "fitted"), "absolute"), coef(life_bayes(c(0.5, 2, 3)), "absolute"), 0.1
  )
)
advice(
  "The gamma proposal is for the cumulative hazard",
  life_bayes(hours, "lognormal", method = "importance", proposal = "gamma"),
  expect_close(coef(again(proposal = "fitted"))[["meanlog"]], mean(log(hours)), 0.01)
)

three_groups <- data.frame(time = qweibull(ppoints(60), 2), group = c("A", "B", "C"))

advice(
  "Use life_bayes(method = \"mh\")",
  life_bayes(three_groups, "burr12", "weak", method = "exact", shared = "k"),
  expect_close(coef(again(method = "mh")), coef(life_fit(three_groups, shared = "k")), 0.1)
)

many_terms <- data.frame(time = qexp(ppoints(100)), outer(1:100, 1:6, function(i, j) cos(i * j)))

advice(
  "quadrature handles at most", life_bayes(time ~ ., many_terms, "lognormal", method = "exact"),
  expect_close(
    coef(again(method = "mh"))[["meanlog"]], coef(lm(log(time) ~ ., many_terms))[[1]], 0.05
  )
)

years <- transform(loaded, year = load + 2020)
by_year <- function(terms) life_bayes(terms, years, "gompertz", "weak", "importance", draws = 500)

advice("as in I(year - 2020)", by_year(time ~ year), {
  slope <- function(formula) coef(by_year(formula), "absolute")[[3]]
  expect_close(slope(time ~ I(year - 2020)), slope(time ~ load), 0.1)
})

# Priors

advice(
  "or try prior = \"weak\"",
  life_bayes(hours, "exponential", prior = list(rate = prior_gamma(50, 50))),
  expect_close(coef(again(prior = "weak")), 10 / 8520, 0.05)
)
advice(
  "or leave that out of `shared`",
  life_bayes(
    two_groups, "weibull", prior = list(B10 = prior_range(50, 900)), shared = "scale",
    fixed = c(shape = 2)
  ), {
    by_group <- sqrt(tapply(hours^2, two_groups$group, mean))
    expect_close(coef(again(shared = NULL))[c("scale[A]", "scale[B]")], by_group, 0.2)
    expect_close(
      coef(again(prior = list(scale = prior_range(300, 3000))))[["scale"]], sqrt(mean(hours^2)), 0.1
    )
  }
)
advice("or distribution = \"lognormal\"", prior_range(1e-300, 1e300, distribution = "gamma"), {
  expect_close(again(distribution = "lognormal")$parameters[[2]], log(1e300) / qnorm(0.975))
})
advice("or hold it with `fixed`", life_bayes(rep(5, 50), "weibull", prior = "weak"), {
  expect_close(coef(again(fixed = c(shape = 2))), c(2, 5), 0.02)
})

# E-Bayes

advice("has none. Use life_bayes() or est_bayes()", life_ebayes(hours, "lognormal"), {
  expect_close(coef(life_bayes(hours, "lognormal", draws = 0))[["meanlog"]], mean(log(hours)), 1e-4)
})
advice(
  "no covariates. Use life_bayes()",
  life_ebayes(data.frame(since = 0, time = 500), "exponential"), {
    # The posterior is the prior times 1 - exp(-500 rate).
    found <- life_bayes(data.frame(since = 0, time = 500), "exponential", conjugate)
    expect_close(coef(found), 0.001 * (1 - 0.8^3) / (1 - 0.8^2), 1e-5)
  }
)
advice("For those, call life_bayes()", tidy(life_ebayes(hours, "exponential"), conf.int = TRUE), {
  table <- tidy(posterior, conf.int = TRUE)
  expect_close(diff(pgamma(c(table$conf.low, table$conf.high), 12, 10520)), 0.95, 1e-6)
})
advice(
  "Keep the ranges in `hyper` away from zero",
  life_ebayes(c(0.5, 0.7), "lomax", hyper = list(shape = hyper_gamma(), scale = hyper_gamma())), {
    away <- hyper_gamma(hyper_uniform(1, 2), hyper_uniform(1, 2))
    central <- life_bayes(
      c(0.5, 0.7), "lomax", list(shape = prior_gamma(1.5, 1.5), scale = prior_gamma(1.5, 1.5))
    )
    expect_close(coef(again(hyper = list(shape = away, scale = away))), coef(central), 0.1)
  }
)

many_causes <- data.frame(time = qexp(ppoints(60), 2), cause = letters[1:12])

advice(
  "a single prior in `hyper`",
  life_ebayes(many_causes, hyper = list(c = hyper_gamma(), k = hyper_gamma())), {
    single <- list(c = hyper_gamma(), k = prior_gamma(0.5, 0.5))
    central <- life_bayes(many_causes, prior = list(c = prior_gamma(0.5, 0.5), k = single$k))
    expect_close(coef(again(hyper = single)), coef(central), 0.01)
  }
)
