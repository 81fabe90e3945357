# Reruns one cell of three papers' simulation designs, and compares it with reference values from a
# separate simulation in plain R. The published values are shown too; they are not reproducible.
#
# A difference may be as large as the reference's rounding plus 3.5 standard errors, which count
# the Monte Carlo errors of both this run and the reference. All 11 checks then pass together over
# 99% of the time.

library(burrlife)

reps <- 40000

# Salem's reference has 4,000 replicates. The sizes of the other two are not recorded, so they are
# given the same.
reference_reps <- 4000

check_cell <- function(paper, study, name, expected) {
  file <- system.file("paper-studies", paste0(paper, ".R"), package = "burrlife", mustWork = TRUE)
  arguments <- source(file, local = TRUE)$value$studies[[study]]
  arguments$plan <- arguments$plan[name]
  # The papers' first estimator is the maximum likelihood estimate.
  arguments$estimators <- arguments$estimators[1L]
  result <- as.data.frame(do.call(life_study, c(arguments, reps = reps, seed = 1)))

  rows <- match(expected$parameter, result$parameter)
  pick <- function(columns) mapply(function(row, column) result[row, column], rows, columns)
  found <- pick(expected$statistic)
  error <- pick(paste0(expected$statistic, "_mcse")) * sqrt(1 + reps / reference_reps)
  allowed <- 0.0005 + 3.5 * error
  data.frame(
    paper, expected,
    found = round(found, 4L), allowed = round(allowed, 4L), failed = result$failed[rows],
    ok = abs(found - expected$reference) <= allowed
  )
}

table <- rbind(
  check_cell("salem", "tables_1_to_4", "n=60+60 r=72 late", data.frame(
    parameter = c("c[X]", "k[X]", "c[Y]", "k[Y]"),
    statistic = rep(c("mean", "rmse"), each = 4L),
    published = c(2.094, 1.599, 1.943, 0.444, 0.708, 1.147, 0.288, 0.313),
    reference = c(1.574, 0.503, 2.066, 0.761, 0.295, 0.104, 0.312, 0.132)
  )),
  check_cell("parviz", "tables_1_to_3", "n=40 m=36 k=16 T=1 R2", data.frame(
    parameter = "k", statistic = "mean", published = 1.743, reference = 1.236
  )),
  check_cell("bazyar", "b0.5_n70", "n=70 m=50 r1", data.frame(
    parameter = c("c", "theta"), statistic = "rmse", published = c(0.028, 0.032),
    reference = c(0.072, 0.256)
  ))
)

cat("Maximum likelihood over", format(reps, big.mark = ",", scientific = FALSE), "replicates\n\n")
print(table, row.names = FALSE)
passed <- isTRUE(all(table$ok))
cat("\n", if (passed) "All agree with" else "Some differ from", " their references.\n", sep = "")
quit(status = as.integer(!passed))
