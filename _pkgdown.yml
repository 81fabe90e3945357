template:
  bootstrap: 5

reference:
  - title: Plans
    contents: [plans, has_concept("plans")]
  - title: Samples
    contents: [lifetest, as_lifetest, read_lifetest, life_formula, censor]
  - title: Families
    contents: [families, moore_bilikam, burr12]
  - title: Maximum likelihood
    contents:
      - life_fit
      - jpc_fit
      - gphcs_em
      - life_fit_methods
      - confint.life_fit
      - predict.life_fit
      - life_moment
      - stress_strength
      - simulate.life_fit
      - life_boot
  - title: Choosing and checking a model
    contents: [life_compare, life_gof, anova.life_fit, residuals.life_fit]
  - title: Bayes
    contents:
      - life_bayes
      - burr_mh
      - priors
      - linex
      - life_bayes_methods
      - posterior_draws
      - predict.life_bayes
      - prediction_interval
      - life_ebayes
  - title: Studies and planning
    contents: [life_study, estimators, study_table, plan_properties, life_design]
  - title: Plots and tables
    contents: [starts_with("plot"), life_tidiers]
  - title: Data
    contents: [has_concept("data sets")]
  - title: Errors and limits
    contents: [burrlife_conditions, burrlife_limits]

articles:
  - title: Guides
    navbar: ~
    contents: [planning, studies, methods]
  - title: Published analyses
    navbar: Published analyses
    contents: [wingo, hoel, pumps]
