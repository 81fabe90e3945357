test_that("a design's plot returns its data and leaves par() as it was", {
  withr::local_pdf(NULL)
  design <- life_design(14, 4, par = c(c = 1.5, k = 1.2), max_duration = 0.8)
  before <- par("mfrow", "mar", "oma", "las")
  steps <- expect_invisible(plot(design, main = "Schemes", col = 1:4))
  expect_identical(par("mfrow", "mar", "oma", "las"), before)
  expect_identical(steps$on_test[steps$scheme == "even"], c(14, 11, 7, 4))
  expect_identical(steps$removed[steps$scheme == "best"], design$removals)
  expect_identical(plot(design, "efficiency"), steps)
  expect_refused(plot(design, "cost"), "`which`")
  expect_refused(plot(design, NULL), "`which`")
})

test_that("a design that may never end can be plotted", {
  withr::local_pdf(NULL)
  steps <- plot(life_design(10, 9, "gompertz", c(shape = -1, rate = 1)))
  expect_identical(unique(steps$median_duration), Inf)
})
