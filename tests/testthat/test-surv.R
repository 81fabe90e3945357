skip_if_not_installed("survival")

surv <- survival::Surv
time <- c(2, 3, 5, 7)

test_that("right-censored and multi-state Surv objects are samples", {
  table <- data.frame(time, status = c(1, 0, 1, 1), count = 4:1, group = c("a", "b"))
  expected <- as_lifetest(table)
  expect_identical(as_lifetest(surv(time, table$status + 1), table$group, 4:1), expected)
  table$time <- surv(time, table$status)
  expect_identical(as_lifetest(table[-2L]), expected)
  expect_refused(as_lifetest(table), "List `status` in `ignore`")
  expect_identical(as_lifetest(surv(time)), lifetest(time))

  state <- factor(c("wear", "none", "shock", "wear"), c("none", "wear", "shock", "rust"))
  expect_identical(
    as.data.frame(as_lifetest(surv(time, state)))$cause, factor(state, levels(state)[-1L])
  )
})

test_that("other kinds of censoring are refused by name", {
  status <- c(1, 0, 1, 1)
  expect_refused(life_fit(surv(time, status, type = "left")), "left-censored")
  expect_refused(life_fit(surv(time, time + 1, type = "interval2")), "interval-censored")
  expect_refused(life_fit(surv(time, time + 1, status)), "counting-process")
  expect_refused(life_fit(surv(time, time + 1, factor(status))), "counting-process")
})

test_that("missing values, wrong lengths and a censoring level out of place are refused", {
  expect_refused(as_lifetest(surv(time, c(1, NA, 1, 1))), "row 2 is missing")
  expect_refused(as_lifetest(surv(time - 2, rep(1, 4))), "row 1 is 0")
  expect_refused(as_lifetest(surv(time), group = 1:2), "2 values for 4 times")
  expect_refused(as_lifetest(surv(time, factor(c("F", "S", "F", "F")))), "first level")
  expect_refused(as_lifetest(surv(time, factor(c("break", "censored", "x", "x")))), "first level")
})
