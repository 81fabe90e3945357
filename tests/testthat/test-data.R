# The reference fits are made in plain R, so that these tests are of the data alone.
plain_burr_fit <- function(time) {
  k_hat <- function(c) length(time) / sum(log1p(time^c))
  profile <- function(c) {
    sum(log(c * k_hat(c)) + (c - 1) * log(time) - (k_hat(c) + 1) * log1p(time^c))
  }
  c <- optimize(profile, c(0.1, 20), maximum = TRUE, tol = 1e-10)$maximum
  c(c, k_hat(c))
}

test_that("the data sets are plain data frames with the documented columns", {
  expect_table <- function(data, rows, columns) {
    expect_identical(class(data), "data.frame")
    expect_identical(nrow(data), rows)
    expect_identical(vapply(data, class, ""), columns)
  }
  expect_table(wingo30, 30L, c(hours = "numeric"))
  expect_table(wingo20, 20L, c(hours = "numeric"))
  expect_table(wingo_split, 30L, c(hours = "numeric", group = "factor"))
  expect_table(hoel_mice, 181L, c(days = "integer", environment = "factor", cause = "factor"))
  expect_table(reactor_pumps, 23L, c(thousand_hours = "numeric"))
})

test_that("the complete samples give their reference Burr XII estimates", {
  groups <- split(wingo_split$hours, wingo_split$group)
  expect_equal(plain_burr_fit(wingo30$hours), c(4.316171, 7.448813), tolerance = 1e-5)
  expect_equal(plain_burr_fit(wingo20$hours), c(6.168341, 2.759635), tolerance = 1e-5)
  expect_equal(plain_burr_fit(groups$X), c(4.377282, 7.444841), tolerance = 1e-5)
  expect_equal(plain_burr_fit(groups$Y), c(4.963690, 10.032439), tolerance = 1e-5)
  expect_equal(plain_burr_fit(reactor_pumps[[1]]), c(1.130083, 1.310810), tolerance = 1e-5)
})

test_that("wingo_split differs from wingo30 in the three documented values", {
  without <- function(x, values) sort(x[-match(values, x)])
  expect_identical(
    without(wingo_split$hours, c(0.36, 0.58, 0.72)),
    without(wingo30$hours, c(0.29, 0.46, 0.84))
  )
})

test_that("hoel_mice has the published counts and the restored mouse", {
  expect_identical(c(table(hoel_mice$environment)), c(conventional = 99L, `germ-free` = 82L))
  early <- hoel_mice[hoel_mice$days <= 500, ]
  expect_identical(c(table(early$cause == "other", early$environment)), c(26L, 24L, 25L, 5L))
  restored <- with(hoel_mice, days == 870 & environment == "germ-free" & cause == "other")
  expect_identical(sum(restored), 2L)
})

test_that("the joint sample accounts for every unit of wingo_split", {
  joint <- read.csv(system.file("extdata", "wingo-joint-scheme1.csv", package = "burrlife"))
  for (group in c("X", "Y")) {
    failures <- joint$time[joint$group == group]
    expect_true(all(failures %in% wingo_split$hours[wingo_split$group == group]))
    expect_identical(length(failures) + sum(joint[[paste0("removed_", group)]]), 15L)
  }
})
