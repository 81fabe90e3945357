# Every export and method needs a valid call here. Name the settings that go through `...`, so that
# they are spoilt too.
valid_calls <- alist(
  dburr12(1, 2, 3), pburr12(1, 2, 3), qburr12(0.5, 2, 3), rburr12(2, 2, 3), hburr12(1, 2, 3),
  mburr12(1, 2, 3),

  plan_type1(c(A = 5, B = 6), 1), plan_type2(9, 5), plan_hybrid1(9, 5, 1), plan_hybrid2(9, 5, 1),
  plan_progressive(c(1, 2)), plan_joint(c(1, 2), c(A = 2, B = 3)), plan_gphcs(c(1, 2), 1, 1),
  plan_progressive_hybrid(c(1, 2), 1), plan_adaptive(c(1, 2), 1), plan_binomial(9, 5, 0.2),
  plan_first_failure(c(1, 2), 2), plan_progressive_type1(9, c(1, 2), c(1, 1), 3),
  format(joint), print(joint),

  lifetest(c(1, 2, 3)), lifetest(c(1, 2), plan_binomial(5, 2), removed = c(1, 2)),
  lifetest(
    c(1, 2), plan_joint(c(1, 1), c(A = 2, B = 2)), c("A", "B"), c("x", "y"),
    cbind(A = c(1, 0), B = c(0, 1))
  ),
  censor(1:12, joint, rep(c("A", "B"), c(5, 7)), rep(c("x", "y"), 6), seed = 1),
  rlifetest(progressive, "burr12", c(c = 2, k = 1), seed = 1),
  as_lifetest(c(1, 2)), as_lifetest(sample), as_lifetest(fit),
  as_lifetest(rows, "t", "status", "count", "group", "cause", failed = 1),
  as_lifetest(data.frame(time = c(1, 2), removed = c(0, 3))),
  as_lifetest(survival::Surv(c(1, 2), c(1, 0)), c("A", "B"), c(2, 3)),
  as_lifetest(t ~ group, rows, c(1, 2, 3)), read_lifetest(path),
  as.data.frame(grouped), format(grouped), print(grouped), summary(grouped), plot(grouped),

  moore_bilikam(function(t) t, function(t) 1, function(t) t), format(own_family), print(own_family),
  prior_gamma(2, 1), prior_inv_gamma(2, 1), prior_beta(2, 1), prior_normal(0, 1),
  prior_from_moments(0.5, 0.1), format(gamma), print(gamma),
  linex(1), general_entropy(1), format(linex_loss), print(linex_loss),
  hyper_gamma(2, 1), hyper_uniform(0, 1), hyper_beta(2, 3), format(hyper), print(hyper),
  format(spread), print(spread),

  life_fit(c(0.2, 0.5, 1.5), "burr12", "newton"),
  life_fit(grouped, "weibull", fixed = c(shape = 2), shared = "scale"),
  life_fit(sample, method = "em", max_iter = 100, tol = 1e-6, accelerate = TRUE),
  life_fit(sample, method = "sem", iter = 30, burnin = 5, seed = 1),
  jpc_fit(c(0.2, 0.4, 0.6, 0.9), c("A", "B", "A", "B"), cbind(A = c(1, 0, 0, 0), B = 1)),
  gphcs_em(c(0.2, 0.4, 0.6), c(1, 0, 0, 2), 2, 1),
  print(fit), summary(fit, method = "wald"), print(fit_summary), coef(fit), vcov(fit), logLik(fit),
  nobs(fit), update(fit, family = "weibull"), residuals(fit), simulate(fit, 2, 1),
  anova(random_fit, larger = life_fit(random)), confint(fit, "c", 0.9, "profile"),
  confint(fit, 1, 0.8, "calibrated", reps = 19, seed = 1), predict(fit, "survival", c(1, 2)),
  predict(grouped_fit, "quantile", 0.1, 0.8, "wald"), life_moment(fit, 1, 2, method = "log"),
  stress_strength(grouped_fit, "A", "B", method = "log"), tidy(fit, TRUE, method = "log"),
  glance(fit), augment(grouped_fit, data.frame(time = 1, group = "A")),
  plot(fit, "profile", parm = "c"), plot(grouped_fit, "hazard", method = "log", group = "A"),
  plot(
    sample, col = "red", lty = 2, lwd = 1, pch = 1, cex = 1, main = "a", xlab = "b", xlim = c(1, 2),
    log = "x", legend = "top", grid = TRUE, mar = c(3, 3, 1, 1), las = 1
  ),
  life_gof(fit, 9, 1), print(gof), tidy(gof),
  life_compare(sample, c("weibull", "chen")), print(comparison), tidy(comparison), plot(comparison),

  life_boot(fit, 9, 1), print(boot), summary(boot), coef(boot), confint(boot), vcov(boot),
  as.matrix(boot), predict(boot, at = 1), tidy(boot), glance(boot), augment(boot), plot(boot),

  life_bayes(c(0.2, 0.5, 1.5), "burr12", list(k = gamma), draws = 10, seed = 1),
  life_bayes(sample, "exponential", method = "importance", draws = 10, proposal = "gamma"),
  burr_mh(sample, list(k = gamma), 30, 10, 2, 1),
  print(exact), summary(exact), print(exact_summary), coef(exact, linex_loss), confint(exact),
  vcov(exact), nobs(exact), posterior_risk(exact), marginal_likelihood(exact), weights(weighted),
  predict(exact, "survival", 1), prediction_interval(exact, "order", j = 1, n = 2),
  as.matrix(weighted), as.array(chains), coda::as.mcmc(chains), coda::as.mcmc.list(chains),
  posterior::as_draws(chains), tidy(exact), glance(chains), augment(exact), plot(chains, "trace"),
  life_ebayes(sample, "exponential", list(rate = hyper), at = 1), print(ebayes), coef(ebayes),
  predict(ebayes, at = 1), tidy(ebayes), glance(ebayes), augment(ebayes), plot(ebayes),

  est_mle("em"), est_boot(39), est_bayes(list(k = gamma)), est_ebayes(list(k = hyper)),
  print(by_bayes),
  life_study(type2, "burr12", c(c = 2, k = 1), list(a = by_mle), 3, at = 1, progress = FALSE),
  print(study), study_table(study, "mean"), tidy(study), glance(study), plot(study, parm = "k"),
  plan_properties(type2, "burr12", c(c = 2, k = 1), quantiles = 0.1, at = 1), print(properties),
  life_design(6, 3, "burr12", c(c = 2, k = 1), cost = c(unit = 1)),
  life_design(family = "exponential", par = c(rate = 1), precision = 3, share_failed = 0.5),
  print(design), plot(design)
)

prepared_calls <- function(objects, env = parent.frame()) {
  for (package in c("coda", "posterior", "survival")) skip_if_not_installed(package)
  objects$rows <- data.frame(t = 1:3, status = c(1, 1, 0), count = 2, group = "A", cause = "x")
  objects$path <- withr::local_tempfile(lines = c("time,status", "1,1"), .local_envir = env)
  lapply(valid_calls, prepare_call, objects)
}

test_that("every export and method has a valid call", {
  methods <- own_methods()
  wanted <- c(
    setdiff(getNamespaceExports("burrlife"), methods$generic),
    paste0(methods$generic, ".", methods$class)
  )
  listed <- vapply(prepared_calls(every_object()), `[[`, "", "name")
  expect_identical(setdiff(wanted, listed), character())
})

test_that("the judge knows each kind of fault", {
  judge <- function(code) judge_call(function() code, list())
  expect_identical(judge(1), "accepted")
  expect_identical(judge(abort_input("No.")), "refused")
  expect_failure(expect_no_faults(c(call = judge(stop("bare")))), "call: simpleError")
  expect_match(judge(abort("internal", "Oh.")), "burrlife_error_internal")
  expect_match(judge(abort_input("thread panicked")), "panic")
  expect_match(judge(warning("bare")), "bare warning")
  expect_match(judge(list(a = data.frame(b = NaN))), "silent NaN")
})

test_that("awkward arguments give a result or a burrlife_error", {
  skip_on_cran()
  withr::local_seed(1)
  withr::local_dir(withr::local_tempdir())
  withr::local_pdf(NULL)
  withr::local_output_sink(nullfile())
  withr::local_message_sink(nullfile())
  objects <- every_object()
  awkward <- awkward_values(objects)
  for (call in prepared_calls(objects)) {
    expect_identical(judge_call(call$fun, call$arguments), "accepted", label = call$name)
    expect_no_faults(spoil_call(call, awkward, pairs = 10L))
  }
})

test_that("what is made from a degenerate sample can be read in every way", {
  skip_on_cran()
  for (package in c("coda", "posterior")) skip_if_not_installed(package)
  withr::local_seed(1)
  withr::local_pdf(NULL)
  withr::local_output_sink(nullfile())
  expect_no_faults(unlist(lapply(degenerate_samples(), read_everything)))
})

test_that("extreme planning values and priors give a result or a burrlife_error", {
  skip_on_cran()
  withr::local_seed(1)
  withr::local_output_sink(nullfile())
  plans <- small_plans()
  sample <- small_samples()$sample
  uses <- list(
    sample = function(c, k) rlifetest(plans$gphcs, par = c(c = c, k = k)),
    properties = function(c, k) plan_properties(plans$type1, par = c(c = c, k = k), at = 1),
    simulated = function(c, k) {
      plan_properties(plans$adaptive, par = c(c = c, k = k), quantiles = 0.1, reps = 100)
    },
    design = function(c, k) life_design(6, 3, par = c(c = c, k = k)),
    study = function(c, k) life_study(plans$type2, par = c(c = c, k = k), reps = 3),
    posterior = function(c, k) life_bayes(sample, prior = list(c = prior_gamma(c, k)), draws = 5)
  )
  extremes <- c(1e-300, 1e-8, 1, 1e8, 1e300)
  grid <- expand.grid(c = extremes, k = extremes)
  pairs <- stats::setNames(Map(list, grid$c, grid$k), paste(grid$c, grid$k))
  expect_no_faults(unlist(lapply(uses, function(use) lapply(pairs, judge_call, fun = use))))
})
