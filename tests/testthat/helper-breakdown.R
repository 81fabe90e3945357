# The Weibull, but its formula is NaN for a shape above 3, where a search must fail.
weibull_up_to_3 <- function() {
  life_family(
    cumhaz = ~ (t / scale)^shape * (1 + 1e-9 * sqrt(3 - shape)),
    parameters = c(shape = "positive", scale = "positive"), start = c(shape = 1, scale = 1)
  )
}
