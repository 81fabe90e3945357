test_that("sample sizes and test lengths match the reference values", {
  plans <- data.frame(
    reliability = c(0.9, 0.9, 0.95, 0.95, 0.99, 0.9, 0.9, 0.99, 0.99, 0.99),
    confidence = c(0.9, 0.95, 0.9, 0.95, 0.95, 0.9, 0.9, 0.95, 0.95, 0.95),
    failures = c(0, 0, 0, 0, 0, 1, 2, 0, 0, 1), multiple = c(rep(1, 7), 14, 4, 4),
    shape = c(rep(2, 7), 1, 3, 3)
  )
  n <- do.call(mapply, c(function(...) life_demonstrate(...)$n, plans))
  expect_identical(n, c(22, 29, 45, 59, 299, 38, 52, 22, 5, 8))
  expect_identical(life_demonstrate(0.9, 0.9)$n, 22)
  span <- function(...) life_demonstrate(..., n = 5, multiple = NULL)$multiple
  expect_close(
    c(span(0.9, 0.99, shape = 2), span(0.99, 0.95, shape = 1), span(0.99, 0.95, shape = 2)),
    c(2.956643, 59.61457, 7.721047), 1e-6
  )
  total <- function(confidence, failures) {
    life_demonstrate(exp(-1), confidence, 7, failures, NULL, 1, censoring = "progressive")$exposure
  }
  expect_close(mapply(total, c(0.9, 0.95, 0.95), c(0, 0, 1)), c(2.302585, 2.995732, 4.743865), 1e-6)
})

test_that("with no distribution the reliability is Clopper and Pearson's bound", {
  bound <- binom.test(47, 50, alternative = "greater", conf.level = 0.9)$conf.int[1L]
  expect_close(life_demonstrate(confidence = 0.9, n = 50, failures = 3)$reliability, bound)
  # Two units with a reliability of a half both survive with a chance of exactly a quarter.
  expect_identical(life_demonstrate(0.5, 0.75)$n, 2)
  expect_identical(life_demonstrate(1 - 2^-30, 0.9)$n, ceiling(log(0.1) / log1p(-2^-30)))
})

test_that("solving for any term gives back the same plan", {
  lives <- list(
    list(shape = 1.7), list(shape = 0.6, censoring = "progressive"),
    list(family = "burr12", par = c(c = 2, k = 0.7))
  )
  for (known in lives) {
    terms <- list(reliability = 0.93, confidence = NULL, n = 40, failures = 2, multiple = 1.6)
    terms["confidence"] <- do.call(life_demonstrate, c(terms, known))["confidence"]
    for (name in names(terms)) {
      solved <- do.call(life_demonstrate, c(replace(terms, name, list(NULL)), known))
      expect_equal(unclass(solved)[names(terms)], terms, tolerance = 1e-9)
    }
  }
})

test_that("a family's scale has no effect, and its shape has the effect of its formula", {
  plan <- function(...) life_demonstrate(0.5, 0.9, failures = 2, multiple = 0.4, ratio = 3, ...)
  fields <- c("n", "consumer_risk", "good", "pass")
  weibull <- plan(family = "weibull", par = c(shape = 2, scale = 9))
  expect_equal(weibull[fields], plan(shape = 2)[fields])
  lomax <- plan(family = "lomax", par = c(shape = 3, scale = 50))
  failed <- function(ratio) 1 - (1 + 0.4 * (2^(1 / 3) - 1) / ratio)^-3
  expect_equal(lomax$n, min(which(pbinom(2, 1:100, failed(1)) <= 0.1)))
  expect_close(lomax$pass, pbinom(2, lomax$n, failed(3)))
})

test_that("the plan for both risks is the smallest of all", {
  all <- expand.grid(failures = 0:30, n = 1:400)
  for (good in c(0.93, 0.96, 0.999)) {
    meets <- with(all, pbinom(failures, n, 0.15) <= 0.1 & pbinom(failures, n, 1 - good) >= 0.95)
    plan <- life_demonstrate(0.85, 0.9, good = good, producer_risk = 0.05)
    expect_equal(c(plan$failures, plan$n), unlist(all[which(meets)[1L], ], use.names = FALSE))
  }
  # For exponential lives, the awaited failures are the fewest whose chi-squared ratio is in reach.
  plan <- life_demonstrate(
    0.9, 0.9, 50, multiple = NULL, shape = 1, ratio = 2, producer_risk = 0.05,
    censoring = "progressive"
  )
  expect_equal(plan$failures + 1, min(which(qchisq(0.9, 2 * 1:50) / qchisq(0.05, 2 * 1:50) <= 2)))
})

test_that("progressive tests that are run unit by unit pass as often as stated", {
  withr::local_seed(1)
  plan <- life_demonstrate(0.9, 0.8, 10, 2, NULL, 2, ratio = 1.5, censoring = "progressive")
  passes <- function(reliability, removals) {
    running <- rweibull(10, 2, (-log(reliability))^-0.5)
    exposure <- 0
    for (removed in removals) {
      exposure <- exposure + (1 + removed) * min(running)^2
      running <- running[-which.min(running)]
      running <- running[seq_along(running) > removed]
    }
    exposure >= plan$exposure
  }
  for (removals in list(c(7, 0, 0), c(2, 2, 3))) {
    shares <- rowMeans(replicate(5000, c(passes(0.9, removals), passes(plan$good, removals))))
    stated <- c(0.2, plan$pass)
    expect_lt(max(abs(shares - stated) / sqrt(stated * (1 - stated) / 5000)), 4)
  }
})

test_that("what has no answer is refused, with a remedy that works", {
  expect_refused(life_demonstrate(0.9), "`confidence` and `n` are")
  expect_refused(life_demonstrate(0.9, 0.9, 22), "none is")
  expect_refused(life_demonstrate(0.9, 0.9, multiple = 2), "needs a distribution")
  expect_refused(life_demonstrate(0.9, 0.9, 21, NULL), "Raise `n` to 22")
  expect_identical(life_demonstrate(0.9, 0.9, 22, NULL)$failures, 0)
  expect_refused(life_demonstrate(0.9, 0.9, good = 0.8, producer_risk = 0.1), "above")
  expect_refused(life_demonstrate(0.9, 0.9, good = 0.90001, producer_risk = 0.1), "risks", "limit")
  expect_refused(life_demonstrate(0.9, 0.9, multiple = 1e-9, shape = 3), "units", "limit")
  expect_refused(life_demonstrate(0.9, 0.9, censoring = "progressive"), "Weibull", "unsupported")
  expect_refused(
    life_demonstrate(0.5, 0.9, multiple = 2, family = "gompertz", par = c(shape = -1, rate = 0.1)),
    "never reaches"
  )
})

test_that("the plan is put in words, and its curve is the chance of passing", {
  local_device()
  plan <- life_demonstrate(0.999999, 0.9)
  expect_output(print(plan), "2,302,584 units.*99.9999%.*No distribution")
  plan <- life_demonstrate(0.9, 0.9, failures = 1, multiple = 2, shape = 3, good = 0.99)
  curve <- expect_invisible(plot(plan))
  expect_close(curve$pass, pbinom(1, plan$n, 1 - curve$reliability^8))
  expect_close(predict(plan, c(0.9, 0.99))$pass, c(plan$consumer_risk, plan$pass))
})

test_that("a good product that is sure to outlast the mission can still fail the test", {
  plan <- function(...) {
    life_demonstrate(
      0.99, 0.9, multiple = 2.5, family = "weibull3", ratio = 2, ...,
      par = c(shape = 2, scale = 1000, threshold = 500)
    )
  }
  failed <- pweibull(2.5 * (500 + qweibull(0.01, 2, 1000)) / 2 - 500, 2, 1000)
  expect_identical(plan()[c("n", "good")], list(n = 3, good = 1))
  expect_close(plan()$producer_risk, 1 - (1 - failed)^3)
  both <- plan(producer_risk = 0.05)
  expect_identical(c(both$n, both$failures), c(5, 1))
  expect_close(both$producer_risk, pbinom(1, 5, failed, lower.tail = FALSE))
  expect_output(print(both), "lives 2 times as long")
})

test_that("every plan that is solved keeps both risks, and no smaller one does", {
  withr::local_seed(1)
  random_lives <- function() {
    shape <- runif(1, 0.7, 3)
    start <- runif(1, 0.2, 3)
    fraction <- runif(1, 0.4, 0.9)
    lives <- function(family, par, cdf) list(family = family, par = par, cdf = cdf)
    list(
      lives("lognormal", c(meanlog = 1, sdlog = shape), function(t) plnorm(t, 1, shape)),
      lives("weibull3", c(shape = shape, scale = 1, threshold = start), function(t) {
        pweibull(t - start, shape)
      }),
      lives("pareto", c(shape = shape, scale = start), function(t) 1 - pmin(start / t, 1)^shape),
      lives("gompertz", c(shape = -0.5, rate = shape), function(t) {
        -expm1(2 * shape * expm1(-0.5 * t))
      }),
      lives(
        limited_failure("weibull"), c(shape = shape, scale = 1, fraction = fraction),
        function(t) fraction * pweibull(t, shape)
      ),
      lives(formula_family, c(a = shape), function(t) (1 - exp(-t))^shape)
    )
  }
  formula_family <- life_family(cdf = ~ (1 - exp(-t))^a, parameters = c(a = "positive"))
  solved <- 0
  for (lives in do.call(c, replicate(20, random_lives(), simplify = FALSE))) {
    reliability <- runif(1, 0.8, 0.995)
    risks <- runif(2, 0.03, 0.2)
    ratio <- runif(1, 1.5, 4)
    size <- list(list(multiple = runif(1, 1, 4)), list(n = sample(20:80, 1), multiple = NULL))
    size <- size[[sample(2, 1)]]
    age_at <- function(p) {
      gap <- function(x) lives$cdf(exp(x)) - p
      if (gap(30) > 0) exp(uniroot(gap, c(-30, 30), tol = 1e-13)$root) else NA
    }
    mission <- age_at(1 - reliability)
    # For each number of failures, the least test that protects the consumer.
    failures <- 0:min(size$n - 1, 1e4)
    if (is.null(size$n)) {
      age <- rep(size$multiple * mission, length(failures))
      n <- failures + 1 + qnbinom(1 - risks[1], failures + 1, lives$cdf(age))
    } else {
      n <- rep(size$n, length(failures))
      age <- vapply(qbeta(1 - risks[1], failures + 1, n - failures), age_at, 0)
    }
    least <- which(pbinom(failures, n, lives$cdf(age / ratio), lower.tail = FALSE) <= risks[2])[1L]
    solve_plan <- function() {
      do.call(life_demonstrate, c(
        list(reliability, 1 - risks[1], ratio = ratio, producer_risk = risks[2]), size, lives[1:2]
      ))
    }
    if (is.na(least)) {
      expect_error(solve_plan(), "meets both risks", class = "burrlife_error")
      next
    }
    plan <- solve_plan()
    failed <- lives$cdf(plan$multiple * mission / c(1, ratio))
    passes <- pbinom(plan$failures, plan$n, failed)
    expect_lte(max(c(passes[1], 1 - passes[2]) - risks), 1e-8)
    expect_close(c(plan$consumer_risk, plan$pass), passes)
    expect_equal(c(plan$failures, plan$n), c(failures[least], n[least]))
    solved <- solved + 1
  }
  expect_gt(solved, 100)
})

test_that("a mission that a family cannot stretch is refused", {
  plan <- function(threshold, ...) {
    par <- c(shape = 2, scale = 1000, threshold = threshold)
    life_demonstrate(confidence = 0.9, multiple = 3, family = "weibull3", par = par, ...)
  }
  expect_refused(plan(-500, reliability = 0.99), "at time 0 is already past 0.01")
  expect_refused(plan(500, n = 50), "no unit can fail")
})
