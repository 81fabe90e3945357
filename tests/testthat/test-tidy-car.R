for (package in c("survival", "car")) skip_if_not_installed(package)

lung <- stats::na.omit(survival::lung[c("time", "status", "age", "sex", "ph.ecog", "inst")])
veteran <- survival::veteran

# The same model from both packages.
both <- function(formula, data, family = "weibull") {
  environment(formula) <- asNamespace("survival")
  list(
    ours = life_fit(formula, data, family),
    theirs = do.call(survival::survreg, list(formula, data, dist = family))
  )
}

wald <- function(estimates, covariance, names) {
  drop(estimates[names] %*% solve(covariance[names, names], estimates[names]))
}

test_that("Anova() and vif() give what they give for survreg()", {
  pairs <- list(
    both(Surv(time, status) ~ age + sex + ph.ecog, lung),
    both(Surv(time, status) ~ celltype * karno + poly(age, 2), veteran, "lognormal"),
    both(Surv(time, status) ~ celltype + karno, veteran, "exponential")
  )
  for (pair in pairs) {
    for (type in 2:3) {
      for (test in c("Wald", if (type == 2L) "LR")) {
        ours <- car::Anova(pair$ours, type = type, test.statistic = test)
        theirs <- car::Anova(pair$theirs, type = type, test.statistic = test)
        expect_identical(rownames(ours), labels(terms(pair$theirs)))
        expect_close(ours, theirs[rownames(ours), names(ours)], 1e-5)
      }
    }
    expect_equal(car::vif(pair$ours), suppressMessages(car::vif(pair$theirs)), tolerance = 1e-6)
  }
  fit <- pairs[[1L]]$ours
  expect_identical(car::Anova(fit), car::Anova(fit, test.statistic = "Wald"))
  expect_close(car::Anova(fit, test.statistic = "F")$F[1:3], car::Anova(fit)$Chisq)
  expect_close(car::Anova(fit, vcov. = 4 * vcov(fit))$Chisq, car::Anova(fit)$Chisq / 4)
  expect_close(car::Anova(fit, vcov. = vcov(fit)[5:1, 5:1])$Chisq, car::Anova(fit)$Chisq)
  expect_refused(car::Anova(fit, vcov. = diag(3)), "`vcov.` must be")
})

test_that("strata, clusters and offsets do not shift the terms", {
  pair <- both(Surv(time, status) ~ strata(sex) + offset(age / 99) + sex + ph.ecog, lung)
  expect_close(
    car::Anova(pair$ours)$Chisq, summary(pair$theirs)$table[c("sex", "ph.ecog"), "z"]^2, 1e-5
  )
  fit <- life_fit(Surv(time, status) ~ cluster(inst) + age + sex, lung, "weibull")
  expect_close(car::Anova(fit)$Chisq, tidy(fit)$statistic[3:4]^2)
  expect_refused(car::Anova(fit, test.statistic = "LR"), "clusters", "unsupported")
})

test_that("shape terms, causes, steps and fixed coefficients have their rows", {
  veteran$mode <- factor(veteran$status * veteran$trt)
  fit <- life_fit(
    Surv(time, mode) ~ age + karno + prior + shape(karno), veteran, "weibull", by_cause = "age",
    fixed = c(prior = 0)
  )
  table <- car::Anova(fit)
  expect_identical(rownames(table), c("age", "karno", "shape(karno)"))
  expect_close(table["age", 1:2], c(2, wald(coef(fit), vcov(fit), c("age[1]", "age[2]"))))
  plan <- plan_step_stress(plan_type1(60, limit = 30), change = c(10, 20))
  sample <- rlifetest(plan, "exponential", c(rate = 0.03, step2 = -0.5, step3 = -1), seed = 1)
  fit <- life_fit(sample, "exponential")
  expect_close(car::Anova(fit)["step", 1:2], c(2, wald(coef(fit), vcov(fit), 2:3)))
})

test_that("what has no such test is refused, with a remedy that works", {
  groups <- life_fit(Surv(time, status) ~ celltype, veteran, "weibull")
  expect_refused(car::Anova(groups), "regression = \"aft\"", "unsupported")
  expect_identical(car::Anova(update(groups, regression = "aft"))$Df, 3)
  veteran$status[veteran$celltype == "large"] <- 0
  fit <- suppressWarnings(life_fit(Surv(time, status) ~ celltype + age, veteran, "weibull"))
  expect_refused(car::Anova(fit), "\"LR\"", "unsupported")
  expect_close(car::Anova(fit, test.statistic = "LR")[[2L]], drop1(fit)$LRT[-1L], 1e-6)
})

test_that("linearHypothesis() tests the coefficients that it names", {
  pair <- both(Surv(time, status) ~ age + sex + ph.ecog, lung)
  tested <- function(fit) car::linearHypothesis(fit, c("age = 0", "sex + ph.ecog = 0"))$Chisq[2L]
  expect_close(tested(pair$ours), tested(pair$theirs), 1e-5)
})
