skip_if_not_installed("survival")

lung <- survival::lung
new <- data.frame(age = c(50, 70), sex = 1)
medians <- function(fit, newdata = new) {
  predict(fit, "quantile", 0.5, newdata = newdata, method = "none")$estimate
}
stored <- function(fit) unserialize(serialize(fit, NULL))
squared <- predict(
  survival::survreg(survival::Surv(time, status) ~ I((age / 60)^2), lung), new, "quantile", p = 0.5
)

# Each defines `bend` as (x / 60)^2, in its own way.
ways <- expression(
  plain = bend <- function(x) (x / 60)^2,
  nested = {
    power <- 2
    ratio <- function(x, to = typical) x / to
    typical <- 60
    bend <- function(x) ratio(x)^power
  },
  factory = {
    by <- 1
    make <- function(by, power) function(x) (x / by)^power
    square <- make(1, 2)
    shrink <- make(60, 1)
    bend <- function(x) square(shrink(x)) * by
  },
  recursive = bend <- function(x, n = 2L) if (n == 0L) 1 else x / 60 * bend(x, n - 1L),
  listed = {
    tools <- list(f = function(x) x^2, k = 60)
    bend <- function(x) tools$f(x / tools[["k"]])
  },
  environment = {
    settings <- list2env(list(k = 60, unused = numeric(1e6)))
    bend <- function(x) (x / settings$k)^2
  },
  named = {
    square <- function(x) x^2
    k <- 60
    bend <- function(x) do.call("square", list(x / get("k")))
  },
  generic = {
    bend <- function(x) UseMethod("bend")
    assign("bend.default", function(x) (x / 60)^2)
  },
  interpolated = bend <- stats::approxfun(30:90, (30:90 / 60)^2),
  vectorised = bend <- Vectorize(function(x) (x / 60)^2),
  modelled = {
    curve <- stats::lm(y ~ I(u^2), data.frame(u = 1:5, y = (1:5 / 60)^2))
    bend <- function(x) unname(stats::predict(curve, data.frame(u = x)))
  },
  shadowed = {
    c <- 60
    y <- numeric(1e6)
    sqrt <- function(x) x^2
    bend <- function(x) {
      y <- c(x) / c
      sqrt(y)
    }
  }
)

fit_in <- function(way, formula = quote(Surv(time, status) ~ bend(age))) {
  home <- list2env(list(ballast = numeric(1e6)), parent = globalenv())
  eval(way, home)
  life_fit(eval(formula, home), lung, "weibull")
}

test_that("a fit keeps its functions and what they use, and nothing else", {
  bend <- identity
  for (way in names(ways)) {
    fit <- fit_in(ways[[way]])
    expect_close(medians(stored(fit)), squared, 1e-6)
    expect_true(is_plain_value(fit), label = way)
    expect_lt(length(serialize(fit, NULL)), 1e5, label = way)
    expect_close(medians(update(update(fit, . ~ . + sex), . ~ . - sex)), squared, 1e-6)
  }
})

test_that("it has them in a new process, whatever has their names there", {
  skip_without_processes("callr")
  fits <- lapply(ways, fit_in)
  fits$spline <- fit_in(quote(ns <- splines::ns), quote(Surv(time, status) ~ ns(age, 2)))
  there <- callr::r(args = list(fits, new), function(fits, new) {
    library(burrlife)
    for (name in c("bend", "ratio", "square", "ns")) assign(name, identity, globalenv())
    lapply(fits, function(fit) predict(fit, p = 0.5, newdata = new, method = "none")$estimate)
  })
  expect_identical(there, lapply(fits, medians))
})

test_that("all that reads the formula again uses them", {
  bend <- identity
  fit <- fit_in(ways$nested, quote(Surv(time, status) ~ bend(age) + sex))
  plain <- life_fit(Surv(time, status) ~ I((age / 60)^2) + sex, lung, "weibull")
  expect_close(drop1(fit)$LRT[-1L], drop1(plain)$LRT[-1L])
  expect_close(model.frame(fit)[[2L]], (lung$age / 60)^2)
  expect_close(augment(fit, data = lung)$.resid, augment(plain, data = lung)$.resid)
  expect_close(coef(update(fit, data = lung[1:99, ])), coef(update(plain, data = lung[1:99, ])))
  # A right side that is written afresh has the functions of where it is written.
  expect_close(
    coef(update(fit, . ~ bend(age))), coef(life_fit(Surv(time, status) ~ age, lung, "weibull"))
  )
  skip_if_not_installed("emmeans")
  means <- function(fit) summary(emmeans::emmeans(fit, "age", at = list(age = 50)))$emmean
  expect_close(means(fit), means(plain))
})

test_that("so do groups, responses, subsets and functions that are passed by name", {
  way <- quote({
    limit <- 60
    breaks <- c(0, 60, 100)
    is_old <- function(x) x > limit
    weeks <- function(x) x / 7
    settings <- list(k = 60)
  })
  is_old <- weeks <- function(x) stop("A stand-in.")
  by_cut <- fit_in(way, quote(Surv(time, status) ~ cut(age, breaks)))
  fit <- fit_in(way, quote(Surv(weeks(time), status) ~ is_old(age)))
  expect_close(7 * medians(fit), medians(by_cut))
  expect_identical(coef(update(fit, data = lung)), coef(fit))
  passed <- fit_in(way, quote(Surv(time, status) ~ sapply(age, function(z) (z / settings$k)^2)))
  expect_close(medians(passed), squared, 1e-6)
  expect_close(
    medians(fit_in(way, quote(Surv(time, status) ~ sapply(age, weeks)))),
    medians(life_fit(Surv(time, status) ~ age, lung, "weibull"))
  )
  men <- local({
    is_man <- function(sex) sex == 1
    life_fit(Surv(time, status) ~ age, lung, "weibull", subset = is_man(sex))
  })
  expect_equal(nobs(update(men, . ~ 1)), 138)
})

test_that("a function of base R is neither lost to one of the user's, nor taken for it", {
  fit <- fit_in(quote(log <- function(x) (x / 60)^2), quote(Surv(time, status) ~ log(age)))
  expect_close(medians(fit), squared, 1e-6)
  fit <- fit_in(NULL, quote(Surv(time, status) ~ log(age)))
  before <- medians(fit)
  log <- identity
  expect_identical(predict(fit, p = 0.5, newdata = new, method = "none")$estimate, before)
  expect_identical(coef(update(fit, data = lung)), coef(fit))
})

test_that("what cannot be kept is an error when it is needed", {
  fit <- fit_in(quote({
    handle <- methods::new("externalptr")
    bend <- function(x) if (is.null(handle)) x else (x / 60)^2
  }))
  expect_true(is_plain_value(fit))
  expect_refused(medians(fit), "`handle`.*in a column of the data", "unsupported")
  expect_refused(update(fit, data = lung), "`handle`", "unsupported")
  expect_length(coef(update(fit, . ~ sex)), 3L)
  column <- life_fit(Surv(time, status) ~ bent, transform(lung, bent = (age / 60)^2), "weibull")
  expect_close(medians(column, data.frame(bent = (new$age / 60)^2)), squared, 1e-6)

  withr::local_options(bend_power = 2)
  fit <- fit_in(quote(bend <- function(x) (x / 60)^getOption("bend_power")))
  withr::local_options(bend_power = 1)
  expect_refused(medians(fit), "`bend\\(age\\)` no longer", "unsupported")

  outside <- life_fit(Surv(time, status) ~ lung$age, lung, "weibull")
  expect_refused(medians(outside, lung), "does not take its values from `newdata`")
})

test_that("a fit that kept no functions takes the caller's only if they give what it fitted", {
  fit <- fit_in(ways$plain)
  fit$source$scope <- fit$data$design$scope <- NULL
  # A user's frame, unlike a test's, is outside any namespace.
  asked <- function(bend, code) {
    user <- function(fit, new, lung) NULL
    body(user) <- substitute(code)
    environment(user) <- list2env(list(bend = bend), parent = globalenv())
    user(fit, new, lung)
  }
  same <- asked(function(x) (x / 60)^2, predict(fit, p = 0.5, newdata = new, method = "none"))
  expect_close(same$estimate, squared, 1e-6)
  expect_refused(asked(identity, predict(fit, newdata = new)), "no longer", "unsupported")
  expect_refused(asked(identity, update(fit, data = lung)), "no longer", "unsupported")
})

test_that("a name is free until it is sure to have been assigned", {
  used <- free_names(quote(function(x, k = a) {
    y <- x + b
    if (y) u <- v <- 1 else v <- 2
    for (i in z) names(y)[i] <- p$q
    splines::ns(y, u, v, k)[, 1]
  }))
  expect_setequal(used$values, c("a", "b", "z", "p", "u"))
  expect_true("names<-" %in% used$functions)
})
