template:
  bootstrap: 5

reference:
  - title: Start here
    desc: These do most of the work, with predict() and plot() on a fit.
    contents:
      - read_lifetest
      - lifetest
      - life_fit
      - predict.life_fit
      - plot.life_fit
      - life_family
      - life_compare
      - life_gof
      - life_bayes
      - life_forecast
      - life_demonstrate
      - life_design
      - life_study
  - title: The papers on Burr XII
    contents: [jpc_fit, gphcs_em, burr_mh]
  - title: Plans
    contents: [plans, has_concept("plans")]
  - title: Samples
    contents: [lifetest, as_lifetest, read_lifetest, life_formula, censor, life_describe]
  - title: Families
    contents: [families, life_family, limited_failure, moore_bilikam, dlife, burr12]
  - title: Maximum likelihood
    contents:
      - life_fit
      - life_fit_methods
      - confint.life_fit
      - predict.life_fit
      - life_moment
      - life_mgf
      - bias_correction
      - em_information
      - assumed_censoring
      - update.life_fit
      - stress_strength
      - simulate.life_fit
      - life_boot
  - title: Regression
    contents: [life_regression, arrhenius, acceleration_factor]
  - title: Choosing and checking a model
    contents: [life_compare, AIC.life_fit, life_gof, anova.life_fit, residuals.life_fit]
  - title: Bayes
    contents:
      - life_bayes
      - priors
      - linex
      - life_bayes_methods
      - posterior_draws
      - predict.life_bayes
      - prediction_interval
      - life_ebayes
  - title: Studies and planning
    contents: [life_study, estimators, study_table, plan_properties, starts_with("life_design")]
  - title: Decisions
    contents: [life_demonstrate, life_forecast]
  - title: Plots and tables
    contents: [starts_with("plot"), life_autoplot, life_tidiers, life_emmeans, life_car]
  - title: Data
    contents: [has_concept("data sets")]
  - title: Errors and limits
    contents: [burrlife_conditions, burrlife_limits]

articles:
  - title: Guides
    navbar: ~
    contents: [accelerated, inspection, planning, families, studies, methods]
  - title: Published analyses
    navbar: Published analyses
    contents: [wingo, hoel, pumps]
