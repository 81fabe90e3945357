#' @details
#' Start with `vignette("burrlife")`. `vignette("methods")` says which methods work with which data.
#'
#' These functions do most of the work.
#'
#' | To | Use |
#' |---|---|
#' | read failure times from a CSV or Excel file | [read_lifetest()] |
#' | give the times of a test with one of the censoring [plans] | [lifetest()] |
#' | fit one of the [families], from a sample or a [formula][life_formula] | [life_fit()] |
#' | define a distribution of your own | [life_family()] |
#' | choose a distribution, and test its fit | [life_compare()], [life_gof()] |
#' | draw a Weibull plot or a survival curve | [plot()][plot.life_fit] |
#' | get a reliability, a B10 life or an MTBF, with bounds | [predict()][predict.life_fit] |
#' | get a posterior | [life_bayes()] |
#' | forecast failures in the field | [life_forecast()] |
#' | size a demonstration test, or choose a censoring plan | [life_demonstrate()], [life_design()] |
#' | run a simulation study | [life_study()] |
#'
#' Fits take right-censored, left-censored and interval-censored times, left truncation (late
#' entry), competing risks, and [covariates or accelerated tests][life_regression]. The papers on
#' Burr XII have their own three functions: [jpc_fit()], [gphcs_em()] and [burr_mh()].
#'
#' @section Randomness and threads:
#' [set.seed()] governs every random result. A `seed` argument overrides it and leaves R's own
#' stream untouched. Each replicate and chain has its own stream, so results do not depend on the
#' number of threads or workers. `threads` defaults to `getOption("burrlife.threads", 2)`.
#'
#' @section Long computations:
#' In an interactive R, a computation that runs for over two seconds shows its progress on one line.
#' Escape or Ctrl-C stops it, and so does [setTimeLimit()].
#'
#' @section Stored results:
#' Every object is plain R data with a format version, and can be kept with [saveRDS()]. One that
#' was saved in a newer format than the installed version knows is refused, not misread. Studies,
#' comparisons and tests of fit are data frames, and stay readable as such.
#' @keywords internal
#' @importFrom stats coef confint logLik nobs predict vcov
"_PACKAGE"
