# One small object of every kind that the package makes. tools/stored-format.R uses them too.

every_object <- function() {
  c(
    small_plans(), small_samples(), small_settings(), small_estimates(), planning_results(),
    design_objects(), general_objects(), posterior_objects(), resampling_objects(),
    studies_objects()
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
  # A ggplot holds environments, so no two are identical. plot() stands for it. emmeans calls its
  # two generics with arguments of its own, and those of car are for regressions alone.
  others <- c("autoplot", "recover_data", "emm_basis", "Anova", "vif")
  generics <- setdiff(methods$generic[methods$class %in% class(object)], others)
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
