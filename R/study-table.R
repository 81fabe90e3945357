#' A study as a paper would show it
#'
#' Spreads a study into a wide table, with a row for each plan and estimator and a column for each
#' parameter and statistic, as a study prints. Pass this to [knitr::kable()], and not the study
#' itself, which is a long table of 24 columns.
#'
#' @param study A result of [life_study()].
#' @param statistics A character vector: the study's columns to show for each parameter. One that
#'   no estimator has, such as the coverage of E-Bayes estimates, is left out.
#' @return A data frame with `plan`, `estimator`, columns such as `c mean` and `c rmse`, and
#'   `failed`, the most replicates without an estimate of any one parameter.
#' @examples
#' study <- life_study(plan_type2(30, failures = 20), par = c(c = 1.5, k = 1.2), seed = 1)
#' study_table(study, c("bias", "bias_mcse"))
#' @export
study_table <- function(study, statistics = c("mean", "rmse", "coverage", "width")) {
  if (missing(study)) abort_missing("study")
  keys <- c("plan", "estimator", "parameter")
  if (!inherits(study, "life_study") || !all(c(keys, "failed") %in% names(study))) {
    abort_input("`study` must come from life_study(), not ", describe(study), ".")
  }
  known <- setdiff(names(study), keys)
  if (!is.character(statistics) || length(statistics) == 0L || !all(statistics %in% known)) {
    abort_input(
      "`statistics` must name columns of the study, such as \"mean\", \"rmse\" and \"coverage\"."
    )
  }
  if (anyDuplicated(study[keys])) {
    abort_input(
      "`study` has two rows for one plan, estimator and parameter, as when studies are bound ",
      "together. Give their plans different names."
    )
  }
  key <- paste(match(study$plan, study$plan), match(study$estimator, study$estimator))
  row <- match(key, unique(key))
  table <- data.frame(
    plan = study$plan[!duplicated(row)], estimator = study$estimator[!duplicated(row)]
  )
  for (parameter in unique(study$parameter)) {
    of_parameter <- which(study$parameter == parameter)
    for (statistic in Filter(function(name) !all(is.na(study[[name]])), statistics)) {
      table[[paste(parameter, statistic)]] <- study[[statistic]][of_parameter][match(
        seq_len(nrow(table)), row[of_parameter]
      )]
    }
  }
  table$failed <- vapply(split(study$failed, row), max, 0, USE.NAMES = FALSE)
  table
}
