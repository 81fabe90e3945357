#' Size limits
#'
#' A request past one of these limits is refused at once with a `burrlife_error_limit`, before it
#' can exhaust memory. Units that are withdrawn together cost one row, however many they are.
#'
#' | what | limit |
#' |---|---|
#' | rows in a sample, or values in any one argument | 50 million |
#' | units in a test | 1e15 |
#' | failures in a simulated test | 10 million |
#' | groups; causes | 1,000 each, and 2,000 parameters in all |
#' | shape parameters tied together by `shared` | 60 |
#' | rows with withdrawals, for `method = "em"` | 200,000 |
#' | withdrawn units, for `method = "sem"` | 1 million |
#' | stored numbers: draws or replicates times parameters | 100 million |
#' | replicates of a study | 1 billion |
#' | draws or replicates within one of the [estimators] | 1 million |
#' | predictions in one call | 1 million |
#' | units in [life_design()] | 5,000 |
#' | parameters in [plan_properties()] and [life_design()] | 200 |
#' | failures over all the simulated tests of [plan_properties()] | 1 billion |
#' | threads | 1,024 |
#' | iterations of EM or stochastic EM | 1 million |
#' | a file for [read_lifetest()] | 1 GiB, 50 million lines, 16,384 columns, 100 million cells |
#' | a formula in [life_family()] | 12 parameters, 300 terms, a depth of 60 |
#' | parameters estimated together in a regression, or with a family that has no rate | 150 |
#' | terms in a formula, or columns that they make | 150 |
#' | failures allowed in the search of [life_demonstrate()] for both risks | 10,000 |
#' | sets of covariates in a plot of curves | 12 |
#' | failures, for `method = "rank"` | 1 million |
#' | inspections in [life_design_inspection()] | 20 |
#' | rows over all the simulated tests of a [bias correction][bias_correction] | 1 billion |
#'
#' @name burrlife_limits
NULL

limits <- list(
  rows = 5e7, units = 1e15, labels = 1000, parameters = 2000, stored = 1e8, study = 1e9,
  predictions = 1e6, threads = 1024, coefficients = 150
)
