test_that("the complete samples have their reference fits", {
  split <- split(wingo_split$hours, wingo_split$group)
  samples <- list(wingo30, wingo20, split$X, split$Y, reactor_pumps)
  reference <- rbind(
    c(4.316171, 7.448813, 11.817836, 0.58044, 1.91583),
    c(6.168341, 2.759635, 6.182088, 1.02617, 0.63078),
    c(4.377282, 7.444841, 5.958594, 0.82727, 2.70166),
    c(4.963690, 10.032439, 8.015370, 0.96268, 4.17102),
    c(1.130083, 1.310810, -32.547394, 0.19600, 0.28434)
  )
  for (i in seq_along(samples)) {
    fit <- life_fit(samples[[i]])
    expect_close(c(coef(fit), logLik(fit)), reference[i, 1:3], 1e-6)
    expect_equal(unname(round(sqrt(diag(vcov(fit))), 5)), reference[i, 4:5])
  }
})

test_that("Hoel's mice have their reference fit by both methods", {
  for (method in c("newton", "em")) {
    fit <- life_fit(hoel_sample(), method = method)
    expect_close(coef(fit), c(1.890869, 1.546069, 1.427141, 1.951778, 1.699330, 0.339866), 2e-6)
    expect_lt(max(abs(fit$se[c(1, 4)] - c(0.22481, 0.30055))), 1e-5)
  }
  expect_identical(
    names(coef(fit))[4:6], c("c[germ-free]", "k[germ-free,cancer]", "k[germ-free,other]")
  )
})

test_that("Prakash's estimates of k and p reproduce", {
  fit <- life_fit(prakash_sample(), fixed = c(c = 1))
  expect_close(coef(fit), c(1, 0.5313091, 4 / 92), 1e-7)
  expect_close(fit$se[["p"]], sqrt(4 * 88 / 92^3))
})

test_that("a sample solved by hand has its fit", {
  fit <- life_fit(lifetest(c(1, 2, 4), plan_progressive(c(1, 0, 2))), "exponential")
  expect_close(c(coef(fit), vcov(fit), logLik(fit)), c(3 / 16, 3 / 256, 3 * log(3 / 16) - 3), 1e-13)
})

for (name in names(oracle_truth)) {
  test_that(paste(name, "reaches the maximum and the curvature of a plain-R likelihood"), {
    skip_if_not_installed("numDeriv")
    grouped <- oracle_competing(name)
    bases <- names(oracle_truth[[name]])
    fit <- function(...) life_fit(family = oracle_family(name), ...)
    fits <- list(
      fit(oracle_sample(name)), fit(grouped), fit(grouped, shared = bases[1]),
      fit(grouped, shared = bases[length(bases)]), fit(grouped, shared = bases)
    )
    if (length(bases) > 1) fits <- c(fits, list(fit(grouped, fixed = oracle_truth[[name]][2])))
    for (newton in fits) {
      free <- is.na(newton$model$fixed)
      whole <- oracle_loglik(newton$data, name)
      loglik <- function(x) whole(replace(coef(newton), free, x))
      estimate <- coef(newton)[free]
      expect_close(logLik(newton), loglik(estimate), 1e-9)
      expect_lt(max(abs(numDeriv::grad(loglik, estimate) * newton$se[free])), 1e-6)
      hessian <- numDeriv::hessian(loglik, estimate, method.args = list(d = 0.02))
      expect_equal(
        solve(-hessian), unname(vcov(newton)[free, free, drop = FALSE]), tolerance = 1e-5
      )

      em <- update(newton, method = "em")
      expect_close(coef(em), coef(newton), 1e-6)
      expect_lt(
        max(abs(vcov(em) - vcov(newton))[free, free] / outer(em$se, em$se)[free, free]), 1e-6
      )
      expect_gte(min(diff(em$trace$loglik)), -1e-13 * abs(em$loglik))
    }
  })

  test_that(paste("stochastic EM for", name, "settles beside the maximum"), {
    newton <- life_fit(oracle_sample(name, 400), oracle_family(name))
    sem <- update(newton, method = "sem", seed = 1, iter = 700)
    expect_lt(max(abs(coef(sem) - coef(newton)) / newton$se), 0.25)
    expect_close(coef(sem), colMeans(sem$trace[-(1:200), -1, drop = FALSE]), 1e-12)
  })
}

test_that("stochastic EM has the mean and the Monte Carlo error that theory gives", {
  # With n - m of n exponential units withdrawn, the mean life is an autoregression with slope
  # 1 - m / n about its estimate.
  sample <- rlifetest(plan_type2(400, 200), "exponential", c(rate = 1), seed = 1)
  fits <- lapply(1:40, function(i) {
    life_fit(sample, "exponential", "sem", iter = 400, burnin = 50, seed = i)
  })
  rate <- coef(life_fit(sample, "exponential"))
  error <- rate * sqrt(200) / 400 / 0.5 / sqrt(350)
  expect_close(mean(vapply(fits, `[[`, 0, "mcse")), error, 0.1)
  expect_lt(
    abs(mean(vapply(fits, coef, 0)) - rate * (1 + 200 / 400^2 / 0.75)), 4 * error / sqrt(40)
  )
})

test_that("plain EM climbs to the maximum, and acceleration rescues it under heavy censoring", {
  plain <- life_fit(parviz_sample(2), method = "em", accelerate = FALSE)
  expect_close(coef(plain), coef(life_fit(parviz_sample(2))), 1e-7)
  expect_false(any(plain$trace$accelerated))
  heavy <- rlifetest(plan_type2(5000, 6), par = c(c = 1.5, k = 1.2), seed = 1)
  expect_refused(
    life_fit(heavy, method = "em", accelerate = FALSE, max_iter = 200), "EM", "numeric"
  )
  fast <- life_fit(heavy, method = "em")
  expect_close(c(coef(fast), vcov(fast)), c(coef(life_fit(heavy)), vcov(life_fit(heavy))), 1e-6)
  expect_lt(fast$iterations, 30)
})

test_that("Weibull, exponential and Rayleigh agree with survreg", {
  skip_if_not_installed("survival")
  rows <- as.data.frame(oracle_sample("weibull", 25))
  for (name in c("weibull", "exponential", "rayleigh")) {
    peer <- survival::survreg(
      survival::Surv(time, status) ~ 1, rows, weights = count, dist = name,
      control = survival::survreg.control(rel.tolerance = 1e-13)
    )
    fit <- life_fit(rows, name)
    scale <- exp(coef(peer))
    expected <- switch(
      name,
      weibull = c(1 / peer$scale, scale),
      exponential = 1 / scale,
      scale / sqrt(2)
    )
    expect_close(c(coef(fit), logLik(fit)), c(expected, logLik(peer)), 1e-8)
    expect_close(fit$se / coef(fit), rev(sqrt(diag(vcov(peer)))), 1e-7)
  }
})

test_that("a family with a scale fits alike in any unit of time", {
  for (name in c("burr12_scale", "exponential", "weibull", "rayleigh", "lomax", "gompertz")) {
    rows <- as.data.frame(oracle_sample(name))
    base <- life_fit(rows, name)
    power <- c(scale = 1, rate = -1, shape = -(name == "gompertz"), c = 0, k = 0)[names(coef(base))]
    for (unit in c(1e-9, 1e12)) {
      fit <- life_fit(transform(rows, time = time * unit), name)
      expect_close(c(coef(fit), fit$se), c(coef(base), base$se) * unit^power, 1e-7)
      expect_close(confint(fit), confint(base) * unit^power, 1e-6)
    }
  }
})

test_that("extreme shapes and times do not overflow", {
  # Burr XII is closed under powers of time: c scales and k stays.
  base <- life_fit(wingo30)
  for (power in c(1 / 120, 550)) {
    fit <- life_fit(wingo30$hours^power)
    expect_close(c(coef(fit), fit$se), c(coef(base), base$se) / c(power, 1), 1e-9)
  }
})

test_that("two failures among thousands of survivors reach the maximum", {
  sample <- lifetest(c(0.01, 0.03), plan_type1(5000, 0.05))
  for (name in c("burr12", "weibull", "chen", "modified_weibull")) {
    fit <- life_fit(sample, name)
    found <- oracle_maximum(oracle_loglik(sample, name), oracle_truth[[name]])
    expect_close(logLik(fit), found$value, 1e-8)
  }
})

test_that("a joint fit is the separate fits, and full sharing is the pooled fit", {
  apart <- lapply(split(wingo_split$hours, wingo_split$group), life_fit)
  expect_close(coef(life_fit(wingo_split)), lapply(apart, coef), 1e-12)
  pooled <- life_fit(wingo_split$hours)
  expect_equal(vcov(life_fit(wingo_split, shared = c("c", "k"))), vcov(pooled))
})

test_that("a cause with no failures has a rate of zero and a one-sided interval", {
  cause <- factor(rep("wear", 3), c("wear", "shock"))
  sample <- lifetest(c(1, 2, 4), cause = cause)
  expect_warning(fit <- life_fit(sample, "exponential"), class = "burrlife_warning_boundary")
  expect_close(coef(fit), c(3 / 7, 0))
  for (method in c("profile", "wald", "log")) {
    expect_close(confint(fit, 2, method = method), c(0, qchisq(0.95, 1) / 14))
  }
})

test_that("settings and parameters that do not apply are refused", {
  expect_refused(life_fit(wingo30, fixed = c(shape = 1)), "`shape`")
  expect_refused(life_fit(wingo30, fixed = c(c = -1)), "positive")
  expect_refused(life_fit(wingo30, shared = "c"), "groups")
  expect_refused(life_fit(wingo30, metod = "em"), "metod")
  expect_refused(life_fit(wingo30, "burr"), "burr12")
})

test_that("a large sample, which starts from a coarse copy of itself, reaches its own maximum", {
  skip_if_not_installed("numDeriv")
  plan <- plan_progressive(c(rep(1, 9999), 5e4))
  for (name in c("burr12", "weibull", "gompertz", "burr12_scale")) {
    fit <- life_fit(rlifetest(plan, name, oracle_truth[[name]], seed = 1), name)
    score <- numDeriv::grad(oracle_loglik(fit$data, name), coef(fit))
    expect_lt(drop(score %*% vcov(fit) %*% score), 1e-10)
  }
})
