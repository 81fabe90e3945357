test_that("a comparison draws the chosen families", {
  local_device()
  comparison <- life_compare(reactor_pumps)
  expect_identical(levels(expect_invisible(plot(comparison))$fitted$family), comparison$family[1:4])
  fitted <- subset(plot(comparison, families = c("chen", "exponential"))$fitted, family != "chen")
  expect_close(fitted$estimate, exp(-fitted$at / mean(reactor_pumps$thousand_hours)))
  expect_identical(levels(plot(comparison[2:3, ])$fitted$family), comparison$family[2:3])
  expect_refused(plot(comparison, families = "pareto"), "`families`")
  expect_refused(plot(comparison[1:2]), "lost")
  grouped <- plot(life_compare(wingo_split, c("burr12", "weibull")))$fitted
  expect_named(grouped, c("family", "group", "at", "estimate"))
})

test_that("criteria are measured from the best, and a family with no fit is named", {
  local_device()
  table <- plot(life_compare(reactor_pumps, c("pareto", "rayleigh", "exponential")), "aic")
  # Bazyar's Table 4.
  expect_equal(table$difference, c(0, 114.9238 - 68.9795, NA), tolerance = 1e-5)
  expect_true("pareto (no fit)" %in% drawn_text())
  expect_refused(plot(life_compare(reactor_pumps, "pareto")), "No family", "unsupported")
})
