test_that("the pumps give Bazyar's table", {
  table <- life_compare(reactor_pumps)
  reference <- list(
    exponential = c(68.9795, 0.19938, 1.57787), weibull = c(69.0278, 0.11839, 0.807735, 1.305863),
    rayleigh = c(114.9238, 0.48281, 6.055123), lomax = c(68.9903, 0.09976, 0.446262, 2.16717),
    modified_weibull = c(79.7238, 0.20456, 0.289817, 2.329812),
    chen = c(71.6804, 0.13642, 0.456871, 2.472021), burr12 = c(69.0948, 0.09839, 1.130083, 0.762887)
  )
  for (name in names(reference)) {
    row <- table[table$family == name, ]
    expect_equal(c(round(row$aic, 4), round(row$ks, 5)), reference[[name]][1:2])
    expect_close(
      coef(attr(table, "fits")[[name]], form = "moore-bilikam"), reference[[name]][-(1:2)], 1e-5
    )
  }
  gompertz <- attr(table, "fits")$gompertz
  expect_equal(c(round(AIC(gompertz), 4), round(coef(gompertz)[[1]], 5)), c(69.9078, -0.14150))
  expect_false(is.unsorted(table$aic, na.rm = TRUE))
})

test_that("a family that cannot be fitted gets a note and goes last", {
  table <- life_compare(wingo30, list("lomax", own = user_family, "weibull"))
  expect_setequal(table$family[1:2], c("own", "weibull"))
  expect_match(table$note[3], "exponential limit")
  expect_output(print(table), "Note: lomax")
})
