# Salem, Abo-Kasem and Dahshan (2023), section 4 and Tables 1 to 4: two Burr XII populations
# under joint progressive Type-II censoring. The value of this file is the design; see run.R.
#
# The paper leaves these open:
# * The prior. It is Gamma(0, 0) here, as the paper's data analysis is non-informative.
# * The LINEX constant. The data analysis uses 2 and -2, and Table 3's LINEX estimates lie below
#   its posterior means, so it is 2.
# * The chain. It has 10,000 draws, of which 2,000 are burn-in, as in the data analysis. The
#   proposal is that of life_bayes().
# * Which units are withdrawn. They are drawn at random from the survivors of both groups.
#
# Expect the rows with late removals to differ from Table 1, whose bias is not the estimator's.

local({
  # Each group has `size` units, and `batch` units leave at each of the first or last failures.
  cells <- data.frame(
    size = rep(c(30, 50, 60), each = 3L),
    failures = c(24, 36, 48, 40, 60, 80, 48, 72, 96),
    batch = c(4, 3, 6, 10, 5, 1, 9, 8, 12)
  )
  plans <- list()
  for (cell in split(cells, seq_len(nrow(cells)))) {
    batches <- (2 * cell$size - cell$failures) / cell$batch
    early <- rep(c(cell$batch, 0), c(batches, cell$failures - batches))
    n <- c(X = cell$size, Y = cell$size)
    label <- sprintf("n=%d+%d r=%d", cell$size, cell$size, cell$failures)
    plans[[paste(label, "early")]] <- plan_joint(early, n)
    plans[[paste(label, "late")]] <- plan_joint(rev(early), n)
  }

  bayes <- function(...) est_bayes(method = "mh", iter = 10000, burnin = 2000, chains = 1, ...)
  list(
    paper = "Salem, Abo-Kasem and Dahshan (2023): joint progressive Type-II censoring",
    reps = 1000,
    studies = list(tables_1_to_4 = list(
      plan = plans,
      par = c("c[X]" = 1.5, "k[X]" = 0.5, "c[Y]" = 2, "k[Y]" = 0.75),
      estimators = list(
        mle = est_mle(interval = "wald"),
        bayes = bayes(interval = "hpd"),
        linex = bayes(loss = linex(2), interval = "none")
      )
    ))
  )
})
