alist(
  life_fit(c(0.2, 0.5, 1.5), "burr12", "newton"),
  life_fit(grouped, "weibull", fixed = c(shape = 2), shared = "scale"),
  life_fit(sample, method = "em", max_iter = 100, tol = 1e-6, accelerate = TRUE),
  life_fit(sample, method = "sem", iter = 30, burnin = 5, seed = 1),
  life_fit(sample, "weibull", "rank", ranks = "exact", regress = "rank"),
  tidy(regression, exponentiate = TRUE), tidy(tests), emmeans::recover_data(regression),
  emmeans::emm_basis(regression, grid = data.frame(load = 1), share = 0.1),
  car::Anova(regression, "III", "F", vcov(regression), error.df = 5),
  car::vif(update(regression, ~ . + shape(load))), predict(fit, p = 0.1, method = "log"),
  plot(regression, "stress", method = "log", newdata = data.frame(load = 0), at = 0.1),
  jpc_fit(c(0.2, 0.4, 0.6, 0.9), c("A", "B", "A", "B"), cbind(A = c(1, 0, 0, 0), B = 1)),
  gphcs_em(c(0.2, 0.4, 0.6), c(1, 0, 0, 2), 2, 1),
  print(fit), summary(fit, method = "wald"), print(fit_summary), coef(fit), vcov(fit), logLik(fit),
  nobs(fit), update(fit, family = "weibull"), residuals(fit), simulate(fit, 2, 1),
  anova(random_fit, larger = life_fit(random)), confint(fit, "c", 0.9, "profile"),
  confint(fit, 1, 0.8, "calibrated", reps = 19, seed = 1), predict(fit, "survival", c(1, 2)),
  predict(grouped_fit, "quantile", 0.1, 0.8, "wald"), life_moment(fit, 1, 2, method = "log"),
  stress_strength(grouped_fit, "A", "B", method = "log"), tidy(fit, TRUE, method = "log"),
  glance(fit), augment(grouped_fit, data.frame(time = 1, group = "A")),
  plot(fit, "profile", parm = "c"), plot(grouped_fit, "hazard", method = "log", group = "A"),
  plot(
    sample, col = "red", lty = 2, lwd = 1, pch = 1, cex = 1, main = "a", xlab = "b", xlim = c(1, 2),
    log = "x", legend = "top", grid = TRUE, mar = c(3, 3, 1, 1), las = 1
  )
)
