skip_if_not_installed("survival")

lung <- survival::lung
weibull <- function(formula, data = lung, ...) life_fit(formula, data, "weibull", ...)

test_that("penalised terms, frailties and time transforms are refused by name", {
  terms <- c(
    "pspline(age)", "ridge(age, sex, theta = 1)", "frailty(sex)", "frailty.gamma(sex)",
    "frailty.gaussian(sex)", "frailty.t(sex)", "tt(age)"
  )
  for (home in list(baseenv(), asNamespace("survival"))) {
    for (term in c(terms, paste0("survival::", terms))) {
      for (side in sprintf(c("%s", "age + sex:%s", "shape(%s)"), term)) {
        formula <- stats::as.formula(paste("Surv(time, status) ~", side), home)
        expect_error(weibull(formula), term, fixed = TRUE, class = "burrlife_error_unsupported")
      }
    }
  }
  expect_refused(weibull(Surv(time, status) ~ age + (1 | sex)), "random effect", "unsupported")
  smooth <- function(x) survival::pspline(x)
  expect_refused(weibull(Surv(time, status) ~ smooth(age)), "smooth.*penalised", "unsupported")
  lung$basis <- smooth(lung$age)
  expect_refused(weibull(Surv(time, status) ~ basis, lung), "basis.*penalised", "unsupported")
  sample <- as_lifetest(Surv(time, status) ~ age, lung)
  expect_refused(weibull(~ pspline(age), sample), "splines::ns", "unsupported")
})

test_that("the remedies for those terms work, as does a function that only shares a name", {
  same <- function(formula) {
    environment(formula) <- list2env(list(Surv = survival::Surv), parent = environment(formula))
    fit <- weibull(formula)
    other <- survival::survreg(formula, lung)
    new <- data.frame(age = 82, sex = 1)
    expect_close(
      predict(fit, p = 0.5, newdata = new, method = "none")$estimate,
      predict(other, new, type = "quantile", p = 0.5), 1e-6
    )
  }
  same(Surv(time, status) ~ splines::ns(age, df = 3))
  same(Surv(time, status) ~ age + factor(sex))
  ridge <- function(x) abs(x - 60)
  same(Surv(time, status) ~ ridge(age))
  rats <- survival::rats
  robust <- survival::survreg(survival::Surv(time, status) ~ rx, rats, cluster = litter)
  clustered <- weibull(Surv(time, status) ~ rx + cluster(litter), rats)
  expect_close(coef(clustered)[["rx"]], coef(robust)[["rx"]], 1e-6)
  Surv <- survival::Surv # nolint: object_name_linter.
  spans <- survival::survSplit(Surv(time, status) ~ age, lung, cut = 200, episode = "span")
  split <- weibull(Surv(tstart, time, status) ~ age, spans, regression = "ph")
  expect_close(coef(split), coef(weibull(Surv(time, status) ~ age, regression = "ph")), 1e-6)
})

test_that("a term may be written as coef() names it", {
  lognormal <- function(formula) life_fit(formula, lung, "lognormal")
  fit <- lognormal(Surv(time, status) ~ age + sdlog(sex))
  expect_identical(coef(fit), coef(lognormal(Surv(time, status) ~ age + shape(sex))))
  smaller <- lognormal(Surv(time, status) ~ age)
  expect_identical(coef(update(fit, . ~ . - sdlog(sex))), coef(smaller))
  expect_identical(coef(update(smaller, . ~ . + sdlog(sex))), coef(fit))
  expect_close(drop1(fit)$LRT[3L], 2 * (fit$loglik - smaller$loglik))
  expect_named(
    coef(life_fit(Surv(time, status) ~ sigma(sex), lung, "gengamma")),
    c("mu", "sigma", "Q", "sigma(sex)")
  )
  cured <- function(formula) coef(life_fit(formula, survival::colon, limited_failure("weibull")))
  expect_identical(
    cured(Surv(time, status) ~ fraction(sex)), cured(Surv(time, status) ~ shape(sex, "fraction"))
  )
  custom <- life_family(cdf = ~ 1 - exp(-speed * t), parameters = c(speed = "positive"))
  expect_refused(
    life_fit(Surv(time, status) ~ speed(sex), lung, custom), "shape\\(sex, \"speed\"\\)"
  )
  expect_close(
    coef(life_fit(Surv(time, status) ~ shape(sex, "speed"), lung, custom))[2L],
    -coef(life_fit(Surv(time, status) ~ sex, lung, "exponential"))[2L], 1e-6
  )
})

test_that("an offset is one with its package's name too", {
  expect_identical(
    coef(weibull(Surv(time, status) ~ sex + stats::offset(log(age)))),
    coef(weibull(Surv(time, status) ~ sex + offset(log(age))))
  )
})

test_that("strata that are also a covariate share their scale, as in survreg()", {
  formula <- Surv(time, status) ~ age + sex + strata(sex)
  environment(formula) <- asNamespace("survival")
  for (family in c("weibull", "lognormal", "loglogistic")) {
    fit <- life_fit(formula, lung, family)
    other <- survival::survreg(formula, lung, dist = family)
    expect_close(coef(fit)[c("age", "sex")], coef(other)[-1L], 1e-6)
    expect_close(logLik(fit), other$loglik[2L])
  }
  expect_output(print(fit), "Common to all\\s+groups:\\s+scale")
  expect_identical(life_fit(formula, lung, "gompertz")$model$shared, "rate")
  expect_null(weibull(Surv(time, status) ~ age + strata(sex))$model$shared)
  expect_null(weibull(formula, fixed = c(sex = 0))$model$shared)
  expect_refused(weibull(Surv(time, status) ~ age + I(2 * age) + strata(sex)), "aliased")
})

test_that("a term's warning is passed on, unless values were lost", {
  fit <- weibull(Surv(time, status) ~ splines::bs(age, df = 4))
  other <- survival::survreg(survival::Surv(time, status) ~ splines::bs(age, df = 4), lung)
  new <- data.frame(age = 83)
  expect_warning(
    found <- predict(fit, p = 0.5, newdata = new, method = "none"), "bs.*boundary",
    class = "burrlife_warning_term"
  )
  expect_close(found$estimate, suppressWarnings(predict(other, new, "quantile", p = 0.5)), 1e-6)
  dated <- function(...) {
    warning("type = 'mstate' is deprecated")
    survival::Surv(...)
  }
  expect_warning(fit <- weibull(dated(time, status) ~ 1), class = "burrlife_warning_term")
  expect_identical(coef(fit), coef(weibull(Surv(time, status) ~ 1)))
  expect_refused(weibull(Surv(time, ph.ecog) ~ 1, na.action = na.omit), "Invalid status")
  expect_refused(weibull(Surv(time, status) ~ sqrt(age - 50), na.action = na.omit), "NaN")
  expect_refused(weibull(Surv(time, status) ~ I(age * 1:5)), "multiple")
})

test_that("a formula that is too wide is refused before it is expanded", {
  withr::local_seed(1)
  wide <- data.frame(time = rexp(1e5), g = gl(300, 1, 1e5), h = gl(300, 300, 1e5))
  expect_refused(weibull(time ~ g * h, wide), "89,999 columns", "limit")
  many <- data.frame(time = rexp(100), matrix(rnorm(6000), 100))
  expect_refused(weibull(time ~ .^3, many), "thousands of terms", "limit")
  expect_refused(weibull(time ~ .^2, many), "1,830 terms", "limit")
  expect_refused(update(weibull(time ~ ., many), . ~ .^3), "thousands of terms", "limit")
  expect_length(coef(weibull(time ~ ((X1 + X2 + X3)^3)^9, many)), 9L)
})

test_that("columns are counted as model.matrix() makes them", {
  table <- expand.grid(a = gl(3, 1), b = gl(4, 1), flag = c(TRUE, FALSE), x = 1:4)
  for (formula in c(~ a * b, ~ a:b, ~ a / b + flag:x, ~ poly(x, 3) * a + offset(x), ~ .^3)) {
    frame <- model.frame(formula, table)
    expect_equal(count_columns(terms(frame), frame), ncol(model.matrix(formula, table)) - 1)
    expect_gte(most_terms(formula[[2L]], 4), length(labels(terms(frame))))
  }
})

test_that("a sample's missing covariates are dropped when that is asked for", {
  table <- with(lung, data.frame(time, status = status - 1, Load = wt.loss, MPa = age))
  read <- function(...) as_lifetest(table, time = "time", ...)
  sample <- read(covariates = "Load")
  expect_refused(weibull(~Load, sample), "na.action = na.omit")
  fit <- weibull(~Load, sample, na.action = na.omit)
  expect_close(coef(fit), coef(weibull(Surv(time, status) ~ wt.loss, na.action = na.omit)))
  expect_output(print(fit), "14 rows with missing values")
  expect_true(is_plain_value(fit))
  expect_equal(nobs(update(fit, . ~ 1)), 214)

  expect_refused(weibull(~MPa, read(ignore = "Load")), "covariates = \"MPa\"")
  expect_refused(weibull(~ log(load), sample), "covariates = c\\(\"Load\", \"load\"\\)")
  expect_close(
    coef(weibull(~MPa, read(covariates = "MPa"))), coef(weibull(Surv(time, status) ~ age))
  )
  age <- lung$age
  expect_warning(weibull(~age, sample), "order of time", class = "burrlife_warning_term")
})

test_that("dropping rows takes a sample's plan, but not its steps", {
  table <- data.frame(time = 1:12, status = rep(1:0, c(10, 2)), x = c(NA, rep(1:3, 3), 1, 2))
  table$time[11:12] <- 11
  plan <- plan_step_stress(plan_type1(12, 11), change = 5.5)
  sample <- as_lifetest(table, covariates = "x", plan = plan)
  fit <- life_fit(~x, sample, "exponential", na.action = na.omit)
  rest <- plan_step_stress(as_lifetest(table[-1L, ], covariates = "x"), 5.5)
  expect_identical(coef(fit), coef(life_fit(~x, rest, "exponential")))
  expect_false(states_censoring(fit$data$plan))
})

test_that("`resolution` and `plan` go with any data", {
  table <- data.frame(time = c(10, 20, 20, 30, 50, 50), status = c(1, 1, 1, 1, 0, 0))
  rounded <- as_lifetest(table, resolution = 10)
  expect_identical(life_fit(table, "weibull", resolution = 10), life_fit(rounded, "weibull"))
  expect_identical(
    life_fit(family = "weibull", resolution = 10, data = c(0, 10, 30), method = "em"),
    life_fit(as_lifetest(c(0, 10, 30), resolution = 10), "weibull", "em")
  )
  expect_identical(
    coef(update(life_fit(table, "weibull"), resolution = 10)), coef(life_fit(rounded, "weibull"))
  )
  expect_identical(
    life_compare(table, c("weibull", "gamma"), resolution = 10),
    life_compare(rounded, c("weibull", "gamma"))
  )
  plan <- plan_type1(6, 50)
  expect_identical(life_fit(table, "weibull", plan = plan)$data, as_lifetest(table, plan = plan))
})

test_that("start-stop rows switch hazards, and the printed model says so", {
  heart <- survival::heart
  fit <- life_fit(Surv(start, stop, event) ~ as.numeric(transplant == 1), heart, "lognormal")
  location <- coef(fit)[[1L]] + coef(fit)[[3L]] * (heart$transplant == 1)
  log_survival <- function(t) plnorm(t, location, coef(fit)[[2L]], FALSE, TRUE)
  exit <- ifelse(
    heart$event == 1, dlnorm(heart$stop, location, coef(fit)[[2L]], TRUE), log_survival(heart$stop)
  )
  expect_close(logLik(fit), sum(exit - log_survival(heart$start)))
  expect_match(format_model(fit$model), "switches hazards, which is not cumulative exposure")
  whole <- life_fit(Surv(stop, event) ~ as.numeric(transplant == 1), heart, "lognormal")
  expect_match(format_model(whole$model), "Accelerated failure time")
})
