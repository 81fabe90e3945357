test_that("series differ in line type and symbol as well as in colour", {
  style <- series_style(plot_look(), 42L)
  for (column in c("col", "lty", "pch")) expect_length(unique(style[[column]][1:6]), 6L)
  expect_identical(anyDuplicated(style), 0L)
  expect_true(all(style$col %in% palette.colors(palette = "Okabe-Ito")))
})

test_that("the user's style reaches the page", {
  local_device()
  plot(
    life_fit(wingo_split), col = c("red", "blue"), lty = 3, lwd = 5, main = "Relief", sub = "Note",
    xlab = "Hours", ylab = "Waiting", xlim = c(0, 2), ylim = c(0.5, 1), xaxs = "i", yaxs = "i"
  )
  expect_true(all(c("Relief", "Note", "Hours", "Waiting") %in% drawn_text()))
  expect_close(par("usr"), c(0, 2, 0.5, 1))
  curves <- Filter(function(call) identical(call[[2L]], "l"), drawn("C_plotXY"))
  expect_identical(vapply(curves, `[[`, "", 5L), c("#FF0000FF", "#0000FFFF"))
  expect_identical(vapply(curves, `[[`, "", 4L), c("dotted", "dotted"))
  expect_close(max(curves[[1L]][[1L]]$x), 2)
})

test_that("a wrong style is refused by name", {
  local_device()
  sample <- lifetest(1:3)
  wrong <- list(
    col = "no such colour", col = list(1), lty = 9, lty = "wavy", lwd = -1, pch = 26, pch = "ab",
    cex = NA, main = c("a", "b"), xlim = c(1, 1), ylim = "a", log = "z", legend = "up", grid = 2,
    mar = "wide", colour = "red", din = 1:2
  )
  for (i in seq_along(wrong)) {
    expect_refused(do.call(plot, c(list(sample), wrong[i])), paste0("`", names(wrong)[i], "`"))
  }
  expect_refused(plot(sample, "red"), "needs its own name")
  expect_refused(plot(sample, log = "x", xlim = 0:1), "positive on a log axis")
})

test_that("thinning keeps both ends of every jump", {
  local_device()
  plot(0:1, 0:1)
  x <- seq(0, 1, length.out = 1e5)
  shown <- visible_rows(x, as.double(seq_along(x) > 12345))
  expect_true(all(c(1, 12345, 12346, 1e5) %in% shown))
  expect_lt(length(shown), 2100)
  expect_identical(visible_rows(numeric(), numeric()), integer())
})

test_that("a device without transparency gets outlines", {
  withr::local_postscript(withr::local_tempfile())
  expect_silent(plot(life_fit(wingo30)))
})
