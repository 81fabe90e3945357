test_that("settings that make no test are refused by name", {
  expect_refused(plan_type1(0, 1), "`n`")
  expect_refused(plan_type1(2.5, 1), "`n`")
  expect_refused(plan_type1(c(3, 4), 1), "its own name")
  expect_refused(plan_type1(c(A = 3, A = 4), 1), "its own name")
  expect_refused(plan_type1(1e16, 1), kind = "limit")
  expect_refused(plan_type1(5, 0), "`limit`")
  expect_refused(plan_type2(5, 6), "only 5 units")
  expect_refused(plan_hybrid1(5, 0, 1), "`failures`")
  expect_refused(plan_hybrid2(5, 2, NA), "`limit`")
  expect_refused(plan_progressive(c(1, -1)), "position 2 is -1")
  expect_refused(plan_progressive(numeric()), "empty")
  expect_refused(plan_joint(c(1, 1), 4), "two or more groups")
  expect_refused(plan_joint(c(1, 1), c(A = 2, B = 3)), "do not add up")
  expect_refused(plan_gphcs(c(1, 1), 3, 1), "`min_failures`")
  expect_refused(plan_progressive_hybrid(c(1, 1), -1), "`limit`")
  expect_refused(plan_adaptive(c(1, 1), 1, n = 5), "do not add up")
  expect_refused(plan_binomial(5, 2, p = 1.1), "`p`")
  expect_refused(plan_first_failure(c(0, 0), 2, c(A = 1, B = 3)), "whole sets")
  expect_refused(plan_progressive_type1(9, c(2, 1), c(1, 1)), "must increase")
  expect_refused(plan_progressive_type1(9, 1, 9), "none to fail")
  expect_refused(plan_progressive_type1(9, 2, 1, limit = 1), "before the last")
})

test_that("every constructor names an argument that is missing or of the wrong type", {
  settings <- scheme_settings(c(A = 8, B = 4))
  for (kind in names(settings)) {
    for (name in names(settings[[kind]])) {
      for (wrong in list("1", NA, list(1), -1)) {
        expect_refused(make_plan(kind, replace(settings[[kind]], name, list(wrong))), name)
      }
    }
    expect_refused(make_plan(kind, list()), "is missing")
  }
})

test_that("a plan prints its own settings", {
  expect_identical(
    format(plan_gphcs(c(2, rep(0, 17)), 8, 1)),
    paste(
      "Generalized progressive hybrid test of 20 units. The removals are (2, 0*17) and the time",
      "limit is 1, with at least 8 failures."
    )
  )
  settings <- scheme_settings(c(A = 8, B = 4))
  texts <- vapply(Map(make_plan, names(settings), settings), format, "")
  expect_match(texts, "12 units (A: 8 and B: 4)", fixed = TRUE)
  expect_length(unique(texts), length(settings))
})
