# Searches that fail, and levels that are not assured.

near_break <- qweibull(ppoints(15), 2.4, 100)
breaking <- life_fit(near_break, weibull_up_to_3())
unbroken <- life_fit(near_break, "weibull")

advice("Use life_boot(), or method = \"log\"", confint(breaking, "shape"), {
  expect_close(again(method = "log"), confint(unbroken, "shape", method = "log"), 1e-6)
  ends <- confint(quietly(life_boot(breaking, 200, seed = 1)), "shape")
  expect_true(ends[1] < coef(unbroken)[["shape"]] && ends[2] > coef(unbroken)[["shape"]])
})
advice(
  "Give `start`, or hold a parameter with `fixed`",
  life_fit(qweibull(ppoints(15), 5, 100), weibull_up_to_3()),
  expect_close(
    coef(again(fixed = c(shape = 2)))[["scale"]], sqrt(mean(qweibull(ppoints(15), 5, 100)^2))
  )
)

# Of these, 93 fail by 150 on average.
hundred_new <- data.frame(age = 0, count = 100)

advice(
  "Use life_bayes() with prior = \"weak\"",
  life_forecast(fit = breaking, 150, units = hundred_new, method = "profile"), {
    forecast <- again(fit = quietly(life_bayes(near_break, weibull_up_to_3(), "weak", seed = 1)))
    expect_true(forecast$lower > 50 && forecast$lower < 93 && forecast$upper > 93)
  }
)

two_parameter <- quietly(life_fit(hours + 1000, "weibull3", fixed = c(shape = 1)))

# (n - 1) (first - threshold) / scale has the F distribution with 2 and 2 n - 2 degrees of freedom.
expect_exact_threshold <- function(lower) {
  share <- pf(9 * (1152 - lower) / 700, 2, 18)
  expect_lt(abs(share - 0.975), 4 * sqrt(0.025 * 0.975 / 3999))
}

advice("Use method = \"calibrated\"", confint(two_parameter, "threshold"), {
  expect_exact_threshold(suppressMessages(again(method = "calibrated"))[1])
})
advice("with method = \"calibrated\"", life_fit(hours + 1000, "weibull3", fixed = c(shape = 1)), {
  ends <- suppressMessages(confint(two_parameter, "threshold", method = "calibrated"))
  expect_exact_threshold(ends[1])
})

advice(
  "and any values in `fixed`",
  life_bayes(hours, "weibull3", "weak", fixed = c(threshold = 500), seed = 1),
  expect_close(
    coef(again(fixed = c(shape = 1, threshold = 0)))[["scale"]], 8520 / 9, 0.1
  )
)
