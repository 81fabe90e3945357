test_that("par() is put back, after an error too", {
  local_device()
  fit <- life_fit(wingo_split)
  par(mfrow = c(1, 2), cex = 1.1, mar = c(3, 3, 3, 3), oma = c(1, 0, 0, 1), las = 3)
  # These describe the plot that was last drawn.
  settings <- function() {
    all <- par(no.readonly = TRUE)
    all[!names(all) %in% c("usr", "xaxp", "yaxp", "xlog", "ylog", "mfg", "fig")]
  }
  plot(1)
  before <- settings()
  for (type in c("survival", "profile")) {
    plot(fit, type, main = "Title", family = "serif", cex.axis = 0.5)
    expect_equal(settings(), before)
    expect_refused(plot(fit, type, mar = rep(40, 4)), "Enlarge the device")
    expect_equal(settings(), before)
  }
})

test_that("one panel takes its place in the user's layout", {
  local_device()
  par(mfrow = c(1, 2))
  fit <- life_fit(wingo30)
  plot(fit, main = "Left")
  plot(fit, "hazard", main = "Right")
  expect_true(all(c("Left", "Right") %in% drawn_text()))
})

test_that("what the user adds is clipped to the panel as it was drawn", {
  local_device()
  plot(life_fit(wingo30))
  expect_close(drawn("C_clip")[[1L]], par("usr"))
})

test_that("labels stay plain text in any script", {
  skip_if_not(capabilities("cairo") && l10n_info()[["UTF-8"]])
  withr::local_cairo_pdf(withr::local_tempfile(), width = 12)
  dev.control("enable")
  labels <- c("100%d {a}, [b]", "\u0395\u03bb\u03bb\u03ac\u03b4\u03b1 \u65e5\u672c")
  fit <- life_fit(lifetest(wingo_split$hours, group = labels[wingo_split$group]))
  for (type in c("survival", "incidence", "contour")) {
    plot(fit, type)
    expect_true(all(labels %in% drawn_text()))
  }
  plot(fit, "profile", group = labels[2L])
  expect_true(paste0("k[", labels[2L], "]") %in% drawn_text())
  plot(fit$data)
  expect_true(all(paste0(labels, ": failed") %in% drawn_text()))
})

test_that("the legend can be moved or dropped, and says so if it cannot fit", {
  local_device()
  fit <- life_fit(wingo30)
  plot(fit, legend = "topright")
  expect_identical(sum(drawn_text() == "Kaplan-Meier"), 1L)
  plot(fit, legend = FALSE)
  expect_false("Kaplan-Meier" %in% drawn_text())
  many <- life_fit(lifetest(1:60, group = paste("supplier", 1:60)), "exponential")
  expect_warning(plot(many, method = "none"), class = "burrlife_warning_legend")
})

test_that("many panels go on to further pages", {
  local_device()
  fit <- life_fit(lifetest(1:14, group = 1:14), "exponential")
  expect_identical(nlevels(plot(fit, "profile")$parameter), 14L)
  expect_identical(intersect(names(coef(fit)), drawn_text()), c("rate[13]", "rate[14]"))
})
