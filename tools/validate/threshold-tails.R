# How often a three-parameter Weibull's one-sided 95% lower bound on a reliability of 0.99 misses,
# in percent, from 25 units that all fail. Samples with no estimate get no bound, and are left out.
# The calibrated bound must miss 6.5% at most. A higher rate from the profile bound must come with
# the warning that the level is not assured.

library(burrlife)
shared <- new.env()
sys.source("tools/validate/shared/tails.R", shared)

misses <- function(shape, seed) {
  set.seed(seed)
  age <- 500 + qweibull(0.01, shape, 500)
  fit <- tryCatch(
    suppressWarnings(life_fit(500 + rweibull(25, shape, 500), "weibull3"), "burrlife_warning"),
    burrlife_error_no_mle = function(e) NULL
  )
  if (is.null(fit)) {
    return(rep(NA, 4))
  }
  is_warned <- FALSE
  bound <- withCallingHandlers(
    predict(fit, "survival", age, side = "lower")$lower,
    burrlife_warning = function(w) {
      is_warned <<- is_warned || inherits(w, "burrlife_warning_level")
      invokeRestart("muffleWarning")
    }
  )
  target <- shared$prediction("R", 0.99, "survival", age)
  test <- shared$test_truth(
    fit, shared$request(fit, target), target, 199, enough = 0.05, least_root = 0.8
  )
  is_missed <- bound > 0.99
  c(is_missed, is_warned, is_missed && !is_warned, test$root < 0 && test$p_value <= 0.05 + 1e-9)
}

samples <- shared$sample_count(2000)
table <- do.call(rbind, lapply(c(1.5, 2, 3.5), function(shape) {
  found <- parallel::mclapply(seq_len(samples), misses, shape = shape, mc.cores = shared$cores)
  found <- do.call(rbind, found)
  has_fit <- !is.na(found[, 2])
  shares <- 100 * colMeans(found[has_fit, ], na.rm = TRUE)
  data.frame(
    shape, samples, no_estimate = sum(!has_fit), failed = sum(is.na(found[has_fit, ])),
    profile = shares[1], warned = shares[2], unwarned_misses = shares[3], calibrated = shares[4]
  )
}))
print(table, digits = 3, row.names = FALSE)
quit(status = as.integer(any(table$calibrated > 6.5, table$unwarned_misses > 6.5)))
