# The size of the goodness-of-fit tests: how often each rejects a true model at 5%.

library(burrlife)
plans <- source("tools/validate/shared/plans.R")$value
reps <- 4000
set.seed(1)

# A plan of NULL stands for Type-I data whose plan is not known.
p_values <- function(plan, family, par) {
  sample <- rlifetest(if (is.null(plan)) plans$type1 else plan, family, par)
  fit <- life_fit(if (is.null(plan)) as.data.frame(sample) else sample, family)
  life_gof(fit, reps = 99, threads = 1)$p_value
}

size <- function(plan, family = "burr12", par = c(c = 1.5, k = 1.2)) {
  p <- replicate(reps, tryCatch(
    suppressWarnings(p_values(plan, family, par), "burrlife_warning_failed"),
    burrlife_error_no_mle = function(e) rep(NA, 3)
  ))
  c(
    setNames(100 * rowMeans(p <= 0.05, na.rm = TRUE), c("ks", "cvm", "ad")),
    failed = sum(is.na(p[1, ]))
  )
}

table <- rbind(
  t(vapply(c(plans, list(complete = plan_type2(20, 20), unknown = NULL)), size, numeric(4))),
  weibull = size(plans$progressive, "weibull", c(shape = 1.5, scale = 1))
)
cat("Percent rejected of", reps, "samples; each must be from 3.5 to 6.5.\n")
print(round(table, 1))
quit(status = as.integer(any(abs(table[, 1:3] - 5) > 1.5)))
