# How often each end of a 95% interval misses, in percent, for the profile and calibrated methods.
# In the two progressive cases every calibrated tail must be from 2.0 to 3.0.

library(burrlife)
plans <- source("tools/validate/shared/plans.R")$value

# With 199 samples a tail of 2.5% is a whole number of ranks, so more would only steady the ends.
estimators <- list(profile = est_mle(), calibrated = est_mle(interval = "calibrated", reps = 199))

tails <- function(case, plan, par, family = "burr12", reps = 10000, ...) {
  study <- life_study(plan, family, par, estimators, reps, seed = 1, ...)
  own <- split(as.data.frame(study), study$estimator)[names(estimators)]
  misses <- lapply(own, function(x) {
    data.frame(lower = 100 * x$miss_lower, upper = 100 * x$miss_upper)
  })
  data.frame(case, parameter = own[[1]]$parameter, misses, reps, failed = own$calibrated$failed)
}

burr <- c(c = 1.5, k = 1.2)
required <- rbind(
  tails("progressive", plans$progressive, burr, reps = 20000, at = 0.5),
  tails("weibull", plans$progressive, c(shape = 1.5, scale = 1), "weibull", 20000, at = 0.5)
)
others <- rbind(
  tails("hybrid", plans$gphcs, burr),
  tails("joint", plans$joint, c("c[A]" = 1.5, "k[A]" = 1.2, "c[B]" = 2, "k[B]" = 0.9)),
  tails("competing", plan_type1(c(A = 25, B = 25), 1), c(c = 1.5, "k[x]" = 0.7, "k[y]" = 0.5))
)
options(width = 120)
print(rbind(required, others), digits = 3, row.names = FALSE)
misses <- unlist(required[c("calibrated.lower", "calibrated.upper")])
quit(status = as.integer(any(misses < 2 | misses > 3)))
