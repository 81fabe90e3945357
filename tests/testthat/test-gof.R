test_that("a complete sample has the classical statistics", {
  fit <- life_fit(reactor_pumps)
  u <- sort(pburr12(reactor_pumps[[1]], coef(fit)[1], coef(fit)[2]))
  odd <- 2 * seq_along(u) - 1
  n <- length(u)
  ks <- suppressWarnings(ks.test(u, "punif"))
  found <- life_gof(fit, reps = 99, seed = 1)
  expect_close(found$statistic, c(
    ks$statistic, 1 / (12 * n) + sum((u - odd / (2 * n))^2), -n - mean(odd * log(u * (1 - rev(u))))
  ), 1e-9)
  expect_close(found$p_ignoring_estimation[1], ks$p.value)
  expect_output(print(found), "ignores")
})

test_that("the Kolmogorov-Smirnov distances reproduce", {
  samples <- c(list(wingo30, wingo20), split(wingo_split$hours, wingo_split$group))
  ks <- vapply(samples, function(x) life_gof(life_fit(x), reps = 1, seed = 1)$statistic[1], 0)
  expect_equal(unname(round(ks, 5)), c(0.07380, 0.10190, 0.12332, 0.12682))
})

test_that("a censored sample is compared with Kaplan-Meier up to its last time", {
  skip_if_not_installed("survival")
  fit <- life_fit(parviz_sample(2))
  rows <- as.data.frame(fit$data)
  km <- survival::survfit(survival::Surv(time, status) ~ 1, rows, weights = count)
  edges <- c(0, pburr12(km$time, coef(fit)[1], coef(fit)[2]))
  steps <- 1 - c(1, head(km$surv, -1))
  distance <- function(weight) {
    piece <- function(i) {
      integrate(function(u) (u - steps[i])^2 * weight(u), edges[i], edges[i + 1])$value
    }
    20 * sum(vapply(seq_along(steps), piece, 0))
  }
  ks <- max(abs(edges[-1] - steps), abs(head(edges, -1) - steps))
  expected <- c(ks, distance(function(u) 1), distance(function(u) 1 / (u * (1 - u))))
  expect_close(life_gof(fit, reps = 9, seed = 1)$statistic, expected, 1e-6)
})

test_that("p-values are uniform under the model and small under a wrong one", {
  plan <- plan_progressive(rep(1, 15))
  p <- vapply(1:400, function(i) {
    fit <- life_fit(rlifetest(plan, "weibull", c(shape = 2, scale = 1), seed = i), "weibull")
    life_gof(fit, reps = 39, seed = -i, threads = 1)$p_value
  }, numeric(3))
  expect_lt(max(abs(rowMeans(p <= 0.2) - 0.2)), 4 * sqrt(0.16 / 400))
  expect_identical(life_gof(life_fit(wingo30, "exponential"), 199, seed = 1)$p_value, rep(0.005, 3))
})
