alist(
  life_family(~ 1 - exp(-a * t^b), parameters = c(a = "positive", b = "positive"), name = "own"),
  limited_failure("weibull"), arrhenius(c(20, 80)),
  dlife(1, "gamma", c(shape = 2, rate = 1)), plife(1, written_family, c(shape = 2, rate = 1)),
  qlife(0.5, "lognormal", c(meanlog = 0, sdlog = 1)), rlife(2, "gamma", c(shape = 2, rate = 1)),
  hlife(1, "gengamma", c(mu = 0, sigma = 1, Q = -1)),
  life_fit(stressed, "lognormal", regression = "ph", start = c(meanlog = 0, sdlog = 1, load = 0)),
  life_fit(sample, "gamma", "mps"),
  predict(
    regression, "quantile", 0.1, method = "log", newdata = data.frame(load = 0), se.fit = TRUE
  ),
  acceleration_factor(regression, data.frame(load = 0), data.frame(load = 2), 0.1, method = "log"),
  drop1(regression, "load", "none"), print(tests), formula(regression), terms(regression),
  model.frame(regression), model.matrix(regression), fitted(regression), deviance(regression),
  df.residual(regression), AIC(regression, k = 2), BIC(regression)
)
