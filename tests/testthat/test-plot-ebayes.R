test_that("E-Bayes estimates under one known prior plot the conjugate survival curve", {
  local_device()
  estimates <- life_ebayes(reactor_pumps, "exponential", list(rate = prior_gamma(2, 1)))
  fitted <- expect_invisible(plot(estimates))$fitted
  rate <- 1 + sum(reactor_pumps$thousand_hours)
  expect_close(fitted$estimate, (rate / (rate + fitted$at))^25, 1e-6)
})
