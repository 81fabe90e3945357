skip_if_not_installed("survival")

lung <- transform(survival::lung[c("time", "status", "age", "sex")], status = status - 1)
weibull <- function(...) coef(life_fit(..., family = "weibull"))
median_at <- function(fit, ...) {
  predict(fit, p = 0.5, newdata = data.frame(...), method = "none")$estimate
}

test_that("integer64 values are read from their bits", {
  skip_if_not_installed("bit64")
  values <- c(0, 1, -1, 2^31, -2^31, 2^32 + 5, -2^40 - 3, 2^53, NA)
  expect_identical(stored_values(bit64::as.integer64(values), "x"), values)
  ids <- bit64::as.integer64(2)^60 + rep(0:56, 4)
  lung$id <- ids
  formula <- Surv(time, status) ~ age + cluster(id)
  expect_refused(weibull(formula, lung), "`id`.*as.character")
  expect_identical(
    vcov(life_fit(formula, transform(lung, id = as.character(id)), "weibull")),
    vcov(life_fit(formula, transform(lung, id = rep(0:56, 4)), "weibull"))
  )
  table <- lung[c("time", "status", "id")]
  expect_identical(as_lifetest(table, ignore = "id")$time, sort(lung$time))
})

test_that("a classed column gives what its numbers give, wherever it enters", {
  for (package in c("bit64", "haven")) skip_if_not_installed(package)
  plain <- transform(lung, time = time * 1e7, n = rep(c(1, 2, 3), 76), entry = time * 1e6)
  makers <- list(
    bit64::as.integer64, function(x) haven::labelled(x, c(one = 1)),
    function(x) haven::labelled_spss(x, na_values = -9), I
  )
  uses <- list(
    function(d) weibull(Surv(time, status) ~ 1, d),
    function(d) weibull(survival::Surv(entry, time, status) ~ log(age) * sex, d, weights = n),
    function(d) weibull(Surv(time / 2, status) ~ poly(age, 2) + strata(sex), d, subset = n > 1),
    function(d) weibull(Surv(entry, time, type = "interval2") ~ I(age * 0.5) + cluster(age), d),
    function(d) weibull(Surv(d$time, d$status) ~ factor(d$sex)),
    function(d) with(d, weibull(time ~ splines::ns(age, 2))),
    function(d) weibull(lifetest(d$time, group = d$sex, cause = d$n, count = d$n)),
    function(d) weibull(d$time, resolution = d$time[1L]),
    function(d) weibull(as_lifetest(survival::Surv(plain$time), group = d$sex, count = d$n)),
    function(d) weibull(as_lifetest(d, "time", count = "n", group = "sex", ignore = "age")),
    function(d) weibull(~age, as_lifetest(d, "time", weights = "n", covariates = c("age", "sex"))),
    function(d) {
      fit <- life_fit(Surv(time, status) ~ age + factor(sex), d, "weibull")
      c(
        predict(fit, at = d$time[1L], newdata = d[1:2, ], method = "none")$estimate,
        predict(fit, p = 0.5, method = "none")$estimate, drop1(fit)$AIC
      )
    }
  )
  for (make in makers) {
    classed <- list2DF(lapply(plain, make))
    for (use in uses) expect_close(use(classed), use(plain), 1e-12)
  }
  expect_refused(as_lifetest(survival::Surv(bit64::as.integer64(1:3))), "integer64.*in a formula")
})

test_that("values that are declared missing are missing", {
  skip_if_not_installed("haven")
  for (declared in list(list(na_values = 999), list(na_range = c(900, Inf)))) {
    coded <- function(x) do.call(haven::labelled_spss, c(list(replace(x, 1:5, 999)), declared))
    spss <- lung
    spss$age <- coded(lung$age)
    for (formula in c(Surv(time, status) ~ age, Surv(time, status) ~ log(age), Surv(age) ~ 1)) {
      expect_refused(weibull(formula, spss), "row 1 is missing")
      expect_close(weibull(formula, spss, na.action = na.omit), weibull(formula, lung[-(1:5), ]))
    }
    expect_refused(weibull(Surv(time, status) ~ 1, spss, weights = age), "row 1 is missing")
    expect_refused(lifetest(spss$age), "position 1 is NA")
    expect_refused(lifetest(lung$time, group = coded(lung$sex)), "position 1 is NA")
    expect_refused(as_lifetest(spss["age"], time = "age"), "row 1 is missing")
    expect_refused(as_lifetest(survival::Surv(spss$age)), "missing")
    fit <- life_fit(Surv(time, status) ~ age, lung, "weibull")
    expect_identical(is.na(median_at(fit, age = spss$age[5:6])), c(TRUE, FALSE))
  }
})

test_that("a formula can still use value labels", {
  skip_if_not_installed("haven")
  lung$sex <- haven::labelled(lung$sex, c(man = 1, woman = 2))
  fit <- life_fit(Surv(time, status) ~ age + haven::as_factor(sex), lung, "weibull")
  expect_match(names(coef(fit))[4L], "woman$")
  expect_length(drop1(fit)$AIC, 3L)
})

test_that("any other class is read by its own methods", {
  registerS3method("as.double", "in_tenths", function(x, ...) as.vector(unclass(x)) / 10)
  tenths <- lung
  tenths$time <- structure(10 * lung$time, class = "in_tenths")
  expect_identical(weibull(Surv(time, status) ~ 1, tenths), weibull(Surv(time, status) ~ 1, lung))
  expect_identical(weibull(tenths$time), weibull(lung$time))
})

test_that("times and covariates are brought to one unit", {
  skip_if_not_installed("units")
  lung$entry <- lung$time / 4
  plain <- life_fit(Surv(entry, time, status) ~ age, lung, "weibull")
  makers <- list(
    function(x, unit) as.difftime(x, units = unit),
    function(x, unit) units::set_units(x, unit, mode = "standard")
  )
  for (make in makers) {
    mixed <- lung
    mixed[c("entry", "time", "age")] <- list(
      make(lung$entry, "days"), make(24 * lung$time, "hours"), make(lung$age, "days")
    )
    fit <- life_fit(Surv(entry, time, status) ~ age, mixed, "weibull")
    expect_close(coef(fit), coef(plain))
    expect_match(fit$data$notes, "The times are in d")
    expect_close(median_at(fit, age = make(24 * 50, "hours")), median_at(plain, age = 50))
    expect_close(median_at(fit, age = 50), median_at(plain, age = 50))
    expect_refused(median_at(plain, age = make(50, "days")), "`age` is of class")
    expect_refused(predict(fit, at = make(1, "hours")), "`at`")
    expect_close(
      weibull(mixed[c("entry", "time", "status")]),
      weibull(lung[c("entry", "time", "status")]) * c(1, 24), 1e-6
    )
    expect_match(lifetest(mixed$time)$notes, "The times are in h")
    expect_match(as_lifetest(mixed$time, resolution = 1)$notes, "The times are in h")
  }
  expect_refused(median_at(fit, age = make(50, "kg")), "cannot be converted")
  expect_close(arrhenius(make(400, "K")), 11604.518 / 400)
})

test_that("dates in new data are on the scale of those that were fitted", {
  origin <- as.POSIXct("2020-01-01", tz = "UTC")
  lung <- transform(lung, made = origin, sold = origin + 86400 * age, day = as.Date(origin) + age)
  plain <- life_fit(Surv(time, status) ~ age, lung, "weibull")
  fit <- life_fit(Surv(time, status) ~ I(sold - made), lung, "weibull")
  expect_close(median_at(fit, made = origin, sold = origin + 43200), median_at(plain, age = 0.5))
  fit <- life_fit(Surv(time, status) ~ day, lung, "weibull")
  expect_close(median_at(fit, day = as.Date(origin) + 50), median_at(plain, age = 50), 1e-6)
  expect_refused(median_at(fit, day = origin), "POSIXct.*Date")
})
