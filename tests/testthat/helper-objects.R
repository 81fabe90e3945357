# One small object of every kind that the package makes. tools/stored-format.R uses them too.

every_object <- function() {
  c(small_plans(), small_samples(), small_settings(), small_estimates(), planning_results())
}

small_plans <- function() {
  removals <- c(2, 0, 0, 1, 0, 3)
  list(
    type1 = plan_type1(12, 1), type2 = plan_type2(12, 6), hybrid1 = plan_hybrid1(12, 6, 1),
    hybrid2 = plan_hybrid2(12, 6, 1), progressive = plan_progressive(removals),
    joint = plan_joint(removals, c(A = 5, B = 7)), gphcs = plan_gphcs(removals, 3, 1),
    progressive_hybrid = plan_progressive_hybrid(removals, 1),
    adaptive = plan_adaptive(removals, 0.5), binomial = plan_binomial(12, 6, 0.2),
    first_failure = plan_first_failure(removals, 2),
    progressive_type1 = plan_progressive_type1(12, c(0.3, 0.6), c(1, 2), 2)
  )
}

small_samples <- function() {
  time <- c(0.19, 0.31, 0.48, 0.78, 0.96, 1.31, 1.62, 2.78)
  list(
    sample = lifetest(time, plan_progressive(c(0, 0, 1, 0, 0, 0, 0, 2))),
    grouped = lifetest(
      time, plan_type1(c(A = 5, B = 6), 3), rep(c("A", "B"), 4), rep(c("x", "x", "y", "y"), 2)
    ),
    random = lifetest(time, plan_binomial(12, 8), removed = c(1, 0, 2, 0, 0, 0, 0, 1)),
    unplanned = as_lifetest(data.frame(time, status = c(1, 1, 0, 1, 1, 1, 1, 0)))
  )
}

small_settings <- function() {
  list(
    own_family = moore_bilikam(function(t) t + t^2, function(t) 1 + 2 * t),
    gamma = prior_gamma(2, 1), inv_gamma = prior_inv_gamma(3, 2), beta = prior_beta(2, 3),
    normal = prior_normal(0, 1), linex_loss = linex(0.5), entropy_loss = general_entropy(0.5),
    spread = hyper_beta(2, 3, 0.5, 2), hyper = hyper_gamma(hyper_uniform(1, 2), 1),
    by_mle = est_mle("em", "log"), by_boot = est_boot(39),
    by_bayes = est_bayes(list(k = prior_gamma(2, 1)), loss = linex(1), interval = "none"),
    by_ebayes = est_ebayes(list(c = prior_gamma(2, 1)))
  )
}

small_estimates <- function() {
  samples <- small_samples()
  sample <- samples$sample
  prior <- list(c = prior_gamma(2, 1), k = prior_gamma(2, 1))
  posterior <- function(method, ...) life_bayes(sample, "burr12", prior, method, seed = 1, ...)
  fit <- life_fit(sample)
  exact <- posterior("exact", draws = 100)
  list(
    fit = fit, fit_summary = summary(fit), em_fit = life_fit(sample, method = "em"),
    sem_fit = life_fit(sample, method = "sem", iter = 200, seed = 1),
    grouped_fit = life_fit(samples$grouped, "weibull", shared = "shape"),
    random_fit = life_fit(samples$random, fixed = c(c = 1.5)),
    own_fit = life_fit(sample, small_settings()$own_family),
    exact = exact, exact_summary = summary(exact), lindley = posterior("lindley"),
    chains = suppressWarnings(posterior("mh", draws = 100), "burrlife_warning_convergence"),
    weighted = posterior("importance", draws = 100),
    boot = life_boot(fit, 49, seed = 1),
    resampled = suppressMessages(life_boot(life_fit(samples$unplanned, "exponential"), 49, 1)),
    ebayes = life_ebayes(sample, hyper = list(c = prior$c, k = small_settings()$hyper), at = 1),
    gof = life_gof(fit, 19, seed = 1),
    comparison = life_compare(sample, c("burr12", "weibull", "pareto"))
  )
}

planning_results <- function() {
  plans <- small_plans()
  par <- c(c = 1.5, k = 1.2)
  list(
    study = life_study(
      plans[c("type2", "progressive")], par = par, reps = 5, seed = 1, keep = TRUE,
      estimators = list(mle = est_mle(), own = function(sample) c(k = 1)), progress = FALSE
    ),
    properties = plan_properties(plans$progressive, par = par, quantiles = 0.1, at = 1),
    simulated = plan_properties(plans$adaptive, par = par, reps = 100, seed = 1),
    design = life_design(8, 4, par = par, cost = c(unit = 1, time = 2))
  )
}

# The package's S3 methods, as a data frame of `generic` and `class`.
own_methods <- function() {
  table <- getNamespaceInfo("burrlife", "S3methods")
  data.frame(generic = unlist(table[, 1L]), class = unlist(table[, 2L]))
}

# The functions that take an object with no other argument, by name: its methods, and the exports
# that read it.
readers_of <- function(object) {
  methods <- own_methods()
  generics <- unique(methods$generic[methods$class %in% class(object)])
  homes <- c(as_draws = "posterior", as.mcmc = "coda", as.mcmc.list = "coda")
  readers <- lapply(stats::setNames(nm = generics), function(name) {
    if (name %in% names(homes)) getExportedValue(homes[[name]], name) else match.fun(name)
  })
  c(readers, switch(class(object)[1L],
    life_fit = list(life_moment = life_moment, stress_strength = stress_strength),
    life_bayes = list(
      posterior_risk = posterior_risk, marginal_likelihood = marginal_likelihood,
      prediction_interval = prediction_interval
    ),
    life_study = list(study_table = study_table)
  ))
}
