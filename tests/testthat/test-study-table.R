two_by_two <- function() {
  small_study(
    plan = list(late = plan_type2(20, 10), short = plan_type1(5, 0.3)),
    estimators = list(mle = est_mle(), own = function(x) c(k = 1))
  )
}

test_that("study_table() puts each value under its parameter and statistic", {
  study <- two_by_two()
  table <- study_table(study, c("bias", "coverage"))
  expect_named(
    table, c("plan", "estimator", "c bias", "c coverage", "k bias", "k coverage", "failed")
  )
  expect_equal(paste(table$plan, table$estimator)[2:3], c("late own", "short mle"))
  expect_equal(table[["k bias"]], study$bias[study$parameter == "k"])
  expect_equal(table[["c coverage"]], c(study$coverage[1L], NA, study$coverage[4L], NA))
  expect_equal(table$failed, c(0, 0, study$failed[4L], 0))
  expect_named(
    study_table(study[study$estimator == "own", ]),
    c("plan", "estimator", "k mean", "k rmse", "failed")
  )
})

test_that("a study and its table go into knitr::kable()", {
  skip_if_not_installed("knitr")
  cells <- function(line) trimws(strsplit(line, "|", fixed = TRUE)[[1L]][-1L])
  study <- two_by_two()
  for (table in list(study, study_table(study), study[c("plan", "rmse")])) {
    lines <- knitr::kable(table, "pipe", digits = 3)
    expect_length(lines, nrow(table) + 2L)
    expect_equal(cells(lines[1L]), names(table))
    rmse <- grep("rmse", names(table))[1L]
    expect_equal(as.numeric(cells(lines[3L])[rmse]), round(study$rmse[1L], 3L))
  }
})

test_that("study_table() refuses what it cannot lay out", {
  study <- small_study()
  expect_refused(study_table(), "`study`")
  expect_refused(study_table(wingo20), "`study`")
  expect_refused(study_table(study, "median"), "`statistics`")
  expect_refused(study_table(rbind(study, study)), "two rows")
})
