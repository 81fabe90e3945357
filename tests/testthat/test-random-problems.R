skip_if_not_installed("survival")

# tools/validate/random-problems.R runs thousands of these.
test_that("random problems have plain R's fits, predictions, bounds and verdicts", {
  skip_on_cran()
  results <- check_problems(1:40)
  errors <- silent_errors(results$findings)
  expect(nrow(errors) == 0L, paste(do.call(paste, errors), collapse = "\n"))
  expect_lt(sum(results$counts$failed) / sum(results$counts$searches), 0.01)
  expect_lt(nrow(results$unchecked) / sum(results$counts$checked), 0.02)
})

test_that("so do problems whose answers lie at thresholds, at limits or far out in a tail", {
  skip_on_cran()
  hard <- c(
    64, 92, 146, 377, 615, 618, 664, 818, 892, 954, 971, 1006, 1327, 1543, 1763, 1911, 2001, 2079,
    2304, 2360, 2613, 2716, 2826
  )
  errors <- silent_errors(check_problems(hard)$findings)
  expect(nrow(errors) == 0L, paste(do.call(paste, errors), collapse = "\n"))
})

test_that("a peak on a cusp is kept, although a wide rounding of the cusp leads lower", {
  problem <- random_problem(1479)
  record <- new_record()
  fitted <- fitted_point(problem, observed(record, fit_problem(problem)))
  expect_false(fitted$is_local)
  withr::with_seed(1479, suppressWarnings(check_maximum(record, problem, fitted)))
  expect_identical(record$detail, character())
})

test_that("a prediction from a fit at a limit is that of the parameters which it reports", {
  skip_on_cran()
  problem <- random_problem(2395)
  fitted <- fitted_point(problem, observed(new_record(), fit_problem(problem)))
  plain <- plain_quantities(problem, "hazard")[[1L]]$value(rbind(fitted$links))
  expect_close(package_answers()$table(fitted$fit, problem, "hazard", "none")$estimate, exp(plain))
})

test_that("a problem follows from its number alone", {
  data <- withr::with_seed(1, random_problem(7)$data)
  expect_identical(withr::with_seed(2, random_problem(7)$data), data)
})

test_that("the families on the log scale are those of stats", {
  times <- c(160, 300, 700, 1200)
  for (name in c("weibull", "lognormal", "gamma")) {
    plain <- plain_families()[[name]]
    from_stats <- function(prefix, ...) {
      do.call(paste0(prefix, sub("lognormal", "lnorm", name)), c(list(times), plain$par, ...))
    }
    expect_close(plain$survival(times, plain$par), from_stats("p", lower.tail = FALSE), 1e-12)
    expect_close(plain$density(times, plain$par), from_stats("d", log = TRUE), 1e-12)
  }
})

test_that("each plain hazard is the slope of its cumulative hazard", {
  for (family in log_families()) {
    typical <- withr::with_seed(1, family$typical(1.5, 0.3))
    p <- lapply(stats::setNames(typical, names(family$kinds)), rep, 3L)
    curves <- family$curves(1.2 + c(-1e-5, 0, 1e-5), p)
    slope <- diff(exp(curves$ln_cumhaz[-2L])) / 2e-5
    expect_close(exp(curves$ln_hazard[2L]), slope)
  }
})

# The oracle must be able to fail. These spoil the package's answers to one problem.
lognormal_problem <- random_problem(22)

findings_with <- function(...) {
  answers <- utils::modifyList(package_answers(), list(...))
  unique(check_problem(lognormal_problem, answers)$findings$check)
}

# `spoil` changes the bounds and models of one type, and the public table follows it.
findings_with_bounds <- function(spoiled_type, spoil) {
  honest <- package_answers()
  models <- function(fit, problem, type) {
    found <- honest$models(fit, problem, type)
    if (type == spoiled_type) spoil(found, fit) else found
  }
  findings_with(models = models, table = function(fit, problem, type, method) {
    table <- honest$table(fit, problem, type, method)
    table[c("lower", "upper")] <- models(fit, problem, type)[c("lower", "upper")]
    table
  })
}

test_that("the oracle sees a spoiled bound", {
  expect_length(findings_with(), 0L)
  at_level <- function(level) {
    function(found, fit) {
      package_answers()$models(fit, replace(lognormal_problem, "level", level), "quantile")
    }
  }
  level <- lognormal_problem$level
  expect_identical(
    findings_with_bounds("quantile", at_level(level - 0.001)),
    "a model in the region is outside a bound"
  )
  expect_identical(
    findings_with_bounds("quantile", at_level(level + 0.001)),
    "a bound's model is outside the region"
  )
  upper_times <- function(factor) function(found, fit) within(found, upper <- upper * factor)
  expect_identical(findings_with_bounds("mean", upper_times(1.001)), "a bound is not attained")
  expect_identical(
    findings_with_bounds("hazard", upper_times(Inf)), "an end of the range is not approached"
  )
  expect_setequal(
    findings_with_bounds("hazard", upper_times(NA)),
    c("failed search", "a failed search and its warning")
  )
})

test_that("the oracle sees a spoiled fit, estimate or standard error", {
  lowered <- function(problem) {
    fit <- fit_problem(problem)
    fit$loglik <- fit$loglik - 1e-4
    fit
  }
  expect_true(all(c("log-likelihood", "the fit is beaten") %in% findings_with(fit = lowered)))
  denied <- function(problem) abort("no_mle", "There is none.", fields = list(limit = "runaway"))
  expect_identical(findings_with(fit = denied), "a maximum is denied")
  scaled <- function(column, factor) {
    function(...) {
      table <- package_answers()$table(...)
      replace(table, column, table[[column]] * factor)
    }
  }
  expect_identical(findings_with(table = scaled("estimate", 1 + 1e-5)), "estimate")
  expect_identical(findings_with(table = scaled("se.fit", 1.002)), "standard error")
})
