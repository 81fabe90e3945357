# Abushal, Soliman and Abd-Elmougod (2021; retracted in 2024), section 7 and Tables 5 to 8: two
# lines with two competing causes under joint Type-I censoring. The model is standard, but the
# published numbers are not evidence. Their beta is c and their alpha is k. The value of this file
# is the design; see run.R.
#
# The paper leaves these open:
# * The bootstrap's size. It is 999 here. The estimate is the mean of the replicates, as in the
#   paper's equation 23.
# * Which bootstrap interval the tables show. Both are run.
# * The chain. It has 5,000 draws, of which 1,000 are burn-in, with the proposal of life_bayes().
# * The credible interval. It has equal tails.
# * The prior P0. It is Gamma(0.0001, 0.0001), as in the paper's data analysis.
# * What to do with a line that has no failures. Such a replicate is counted in `failed`.
#
# Two errors are not repeated: survivors are censored at the limit and not at the last failure,
# and the bootstrap-t interval has the usual sign.
#
# At the shorter limits a line has very few failures. The estimates of k are then at times
# astronomically large, and their means and RMSEs say little. Read `failed` and `coverage`.

local({
  parameters <- c("c[A]", "c[B]", "k[A,1]", "k[A,2]", "k[B,1]", "k[B,2]")
  priors <- function(shape, rate) setNames(Map(prior_gamma, shape, rate), parameters)
  bayes <- function(prior) {
    est_bayes(prior, "mh", interval = "equal", iter = 5000, burnin = 1000, chains = 1)
  }
  study <- function(par, limits, shape, rate) {
    cells <- merge(data.frame(a = c(30, 50, 40, 80), b = c(30, 30, 60, 80)), list(limit = limits))
    plans <- Map(function(a, b, limit) plan_type1(c(A = a, B = b), limit), cells$a, cells$b,
                 cells$limit)
    list(
      plan = setNames(plans, with(cells, sprintf("tau=%g n=%d+%d", limit, a, b))),
      par = setNames(par, parameters),
      estimators = list(
        mle = est_mle(interval = "wald"),
        boot_p = est_boot(999, "percentile", "mean"),
        boot_t = est_boot(999, "t", "mean"),
        bayes_p0 = bayes(priors(rep(1e-4, 6L), 1e-4)),
        bayes_p1 = bayes(priors(shape, rate))
      )
    )
  }
  list(
    paper = "Abushal, Soliman and Abd-Elmougod (2021; retracted in 2024): competing risks",
    reps = 1000,
    studies = list(
      tables_5_and_6 = study(
        c(2, 1.2, 1.3, 1.8, 2, 2),
        limits = c(0.2, 0.8), shape = c(3, 2, 2, 2, 3, 4), rate = c(0.8, 1.5, 2, 1, 1.5, 2)
      ),
      tables_7_and_8 = study(
        c(1, 2, 3, 2, 2.5, 1),
        limits = c(0.1, 0.5), shape = c(2, 2, 3, 4, 4, 1), rate = c(2, 2, 1.2, 2, 1.5, 1)
      )
    )
  )
})
