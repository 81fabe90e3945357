returns <- data.frame(
  Month = c("Jan 2024", "Feb 2024", "Mar 2024"), Shipped = c(500, 620, 400),
  "Feb 2024" = c(13, NA, NA), "Mar 2024" = c(25, 14, NA), "Apr 2024" = c(39, 26, 12),
  check.names = FALSE
)

simulated_failures <- function(fit, reps) {
  vapply(simulate(fit, reps, seed = 1), function(sample) sum(sample$failed), 0)
}

expect_moments <- function(counts, mean, variance) {
  expect_lt(abs(mean(counts) - mean), 4 * sqrt(variance / length(counts)))
  expect_lt(abs(var(counts) / variance - 1), 4 * sqrt(2 / length(counts)))
}

test_that("each shipment of a warranty table is simulated to the age that it reached", {
  for (resolution in list(NULL, 1)) {
    fit <- life_fit(as_lifetest(returns, resolution = resolution), "weibull")
    failed <- pweibull(3:1, coef(fit)[["shape"]], coef(fit)[["scale"]])
    expect_moments(
      simulated_failures(fit, 400), sum(returns$Shipped * failed),
      sum(returns$Shipped * failed * (1 - failed))
    )
    again <- simulate(fit, seed = 1)[[1L]]
    expect_equal(c(rowsum(again$failed + again$withdrawn, again$level)), rev(returns$Shipped))
    expect_equal(again$time[again$withdrawn > 0], 1:3)
  }
  expect_output(print(fit), "Warranty record of 1,520 units")
})

test_that("the plan changes no estimate, and the sample could have come from it", {
  sample <- as_lifetest(returns)
  expect_close(coef(life_fit(sample, "weibull")), coef(life_fit(as.data.frame(sample), "weibull")))
  expect_identical(as_lifetest(sample, plan = sample$plan)$level, sample$level)
  expect_identical(as_lifetest(returns[1L, ])$plan, plan_type1(500, 3))
})

test_that("a life table at set times is a progressive Type-I test", {
  table <- data.frame(Time = c(100, 250, 300), Failures = c(12, 24, 9), Suspensions = c(10, 30, 99))
  sample <- as_lifetest(table)
  expect_identical(sample$plan, plan_progressive_type1(184, c(100, 250), c(10, 30), 300))
  fit <- life_fit(sample, "exponential")
  # Those at risk through each interval fail binomially.
  survives <- exp(-coef(fit)[[1L]] * diff(c(0, table$Time)))
  left <- c(mean = 184, variance = 0)
  for (i in 1:3) {
    p <- survives[i]
    left <- c(left[1] * p - c(10, 30, 0)[i], left[1] * p * (1 - p) + left[2] * p^2)
  }
  expect_moments(simulated_failures(fit, 400), 144 - left[[1]], left[[2]])
})

test_that("each group or stress level of a life table is its own test", {
  table <- data.frame(
    Time = c(100, 200, 100, 200), Failures = c(2, 4, 5, 6), Suspensions = c(1, 20, 0, 9),
    volts = c(1, 1, 2, 2)
  )
  plans <- list(plan_progressive_type1(27, 100, 1, 200), plan_type1(20, 200))
  expect_identical(as_lifetest(table, group = "volts")$plan$plans, plans)
  sample <- as_lifetest(table, covariates = "volts")
  expect_identical(sample$plan$plans, plans)
  again <- simulate(life_fit(~volts, sample, "weibull"), seed = 1)[[1L]]
  expect_equal(c(rowsum(again$failed + again$withdrawn, again$covariates$volts)), c(27, 20))
  expect_setequal(again$time[again$withdrawn > 0], c(100, 200))
})

test_that("single failures tell set times only by their even spacing", {
  table <- function(times) data.frame(Time = times, Failures = 1, Suspensions = c(0, 0, 17))
  expect_identical(as_lifetest(table(c(100, 200, 300)))$plan, plan_type1(20, 300))
  expect_match(format_censoring(as_lifetest(table(c(112, 187, 341)))), "show: Type-II")
})
