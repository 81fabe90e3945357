no_maximum <- function(...) expect_error(life_fit(...), class = "burrlife_error_no_mle")

# The fit with a remedy's code pasted into the call.
refit_with <- function(code, ...) {
  arguments <- modifyList(list(...), eval(str2lang(paste0("list(", code, ")"))))
  suppressWarnings(do.call(life_fit, arguments), "burrlife_warning_boundary")
}

test_that("a level with no failures is offered the shape of the others", {
  skip_if_not_installed("survival")
  motors <- survival::imotor
  by_level <- survival::Surv(time, status) ~ factor(temp)
  for (family in c("weibull", "lognormal", "loglogistic", "burr12")) {
    error <- no_maximum(by_level, motors, family)
    expect_match(conditionMessage(error), paste0(error$remedies[1], ", which keeps"), fixed = TRUE)
    fit <- refit_with(error$remedies[1], by_level, data = motors, family = family)
    peer <- survival::survreg(by_level, motors[motors$temp > 150, ], dist = fit$model$family$name)
    medians <- predict(peer, data.frame(temp = c(170, 190, 220)), "quantile", p = 0.5)
    expect_close(predict(fit, "quantile", at = 0.5)$estimate, c(Inf, medians), 1e-5)
  }
})

test_that("so is a group whose one failure is its last time", {
  units <- data.frame(time = c(1, 2, 4, 7, 5), group = c("A", "A", "A", "A", "B"))
  for (family in c("weibull", "lognormal", "gamma")) {
    code <- no_maximum(units, family)$remedies[1]
    expect_match(code, "^shared = ")
    expect_true(all(is.finite(refit_with(code, units, family = family)$se)))
  }
})

test_that("a sample with no failures is offered a known shape", {
  units <- data.frame(time = 50, status = 0, count = 10)
  fit <- refit_with(no_maximum(units, "weibull")$remedies[1], units, family = "weibull")
  expect_close(confint(fit, "scale", side = "lower")[1], 500 / -log(0.05))
})

test_that("the step of the times is that of their grid, or of its cells", {
  expect_identical(recorded_step(c(450, 1150, 1600, 2070, 2080)), 10)
  expect_identical(recorded_step(c(25, 75, 125, 275)), 50)
  expect_identical(recorded_step(c(0.1, 0.3, 0.4) * 3), 0.3)
  expect_identical(recorded_step(c(100, 137)), 1)
  expect_null(recorded_step(c(1, pi, 4)))
})

test_that("a threshold on binned times is offered their resolution", {
  bins <- data.frame(time = seq(55, 145, 10), count = c(14, 15, 10, 7, 5, 3, 2, 2, 1, 1))
  binned <- function(par) {
    if (any(par <= 0)) return(-Inf)
    cdf <- function(t) pweibull(t - par[3], par[1], par[2])
    sum(bins$count * log(cdf(bins$time + 5) - cdf(bins$time - 5)))
  }
  control <- list(fnscale = -1, reltol = 1e-14, parscale = c(0.1, 5, 5))
  best <- optim(c(1, 25, 52), binned, control = control)
  for (method in c("newton", "mps")) {
    error <- no_maximum(bins, "weibull3", method)
    expect_match(conditionMessage(error), "rounded or binned, use resolution = 10[.,]")
    fit <- refit_with(error$remedies, bins, family = "weibull3", method = method)
    expect_close(c(coef(fit), fit$loglik), c(best$par, best$value), 1e-4)
  }
})

test_that("the fans' resolution is offered, and leads to the peak in the corner", {
  skip_if_not_installed("survival")
  fans <- survival::genfan
  lives <- survival::Surv(hours, status) ~ 1
  code <- no_maximum(lives, fans, "weibull3")$remedies
  expect_identical(code, "resolution = 10")
  at_corner <- function(par) {
    survival <- function(t) pweibull(t - 445, exp(par[1]), exp(par[2]), lower.tail = FALSE)
    failed <- survival(fans$hours - 5) - survival(fans$hours + 5)
    sum(log(ifelse(fans$status == 1, failed, survival(fans$hours))))
  }
  best <- optim(c(0, 10), at_corner, control = list(fnscale = -1, reltol = 1e-14))
  fit <- refit_with(code, lives, data = fans, family = "weibull3")
  expect_close(c(coef(fit), fit$loglik), c(exp(best$par), 445, best$value), 1e-5)
})

test_that("times that show no rounding are offered none", {
  expect_length(no_maximum(5 + qweibull(ppoints(20), 0.5), "weibull3")$remedies, 0)
})
