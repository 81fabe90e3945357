# Wingo's relief times under three censoring schemes. See vignette("wingo", package = "burrlife").

library(burrlife)

heading <- function(text) cat("\n== ", text, " ==\n\n", sep = "")

heading("Wingo's relief times: joint progressive censoring (Salem and others, 2023)")
joint <- read.csv(system.file("extdata", "wingo-joint-scheme1.csv", package = "burrlife"))
fit <- jpc_fit(joint$time, joint$group, joint[c("removed_X", "removed_Y")])
print(summary(fit))

heading("The same sample by Metropolis-Hastings")
prior <- list(c = prior_gamma(1, 0.1), k = prior_gamma(1, 0.1))
print(summary(burr_mh(fit, prior, seed = 1)))

heading("Generalized progressive hybrid censoring (Parviz and Panahi, 2020, case 2)")
time <- setdiff(wingo20$hours, c(0.879, 1.037))
fit <- gphcs_em(time[time <= 1], removals = c(2, rep(0, 17)), min_failures = 8, limit = 1)
print(fit)

cat("\nEstimates, with the default prior for Bayes:\n")
exact <- life_bayes(fit, seed = 1)
print(rbind(
  "EM" = coef(fit),
  "EM, as published" = c(5.8888, 2.8606),
  "Posterior mean, exact" = coef(exact),
  "Posterior mean, Lindley" = coef(life_bayes(fit, method = "lindley")),
  "Posterior mean, importance" = coef(life_bayes(fit, method = "importance", seed = 1)),
  "LINEX with a = 1, exact" = coef(exact, loss = linex(1))
), digits = 5)

heading("Binomial removals (Prakash, 2017)")
sample <- lifetest(sort(wingo30$hours)[1:5], plan_binomial(30, 5), removed = c(1, 2, 1, 0, 21))
print(life_fit(sample, fixed = c(c = 1)))

posterior <- life_bayes(sample, prior = list(k = prior_gamma(1, 1)), fixed = c(c = 1), seed = 1)
cat("\nLINEX estimates with a = 0.5, under a Gamma(1, 1) prior on k:\n")
print(coef(posterior, loss = linex(0.5))[c("k", "p")], digits = 5)
cat("\n95% prediction interval for a new patient, in hours:\n")
print(prediction_interval(posterior), digits = 5, row.names = FALSE)
