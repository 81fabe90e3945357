# Bazyar, Deiri and Baloui Jamkhaneh, section 4 and Tables 1 to 3: progressive Type-II censoring.
# Their b is c and their theta is 1 / k. The value of this file is the design; see run.R.
#
# The paper leaves these open:
# * The sizes. The text has (n, m) = (30, 10) where the tables have (30, 20). Both are run.
# * The true values. The text lists two of b and two of theta; they are paired as in the tables.
# * The size of the 1,000 complete samples to whose estimates the priors are matched by mean and
#   variance. It is the cell's own n. Such priors are centred near the truth, which flatters them.
# * The constants s, u and v of the hyperpriors. All are 1, so each hyperprior is uniform on (0, 1).
# * The lengths of the EM and stochastic EM runs. These are the defaults of life_fit().
#
# One thing differs. Bayes and E-Bayes estimates come from their defining integrals, by quadrature,
# and not from importance sampling. The paper's recipe for E-Bayes computes something else.
#
# Expect Newton-Raphson and EM to agree, and every RMSE to be several times the published one.

local({
  schemes <- function(n, m) {
    removals <- list(
      r1 = c(1, 1, rep(0, m - 7), 2, 2, 2, 2, n - m - 10),
      r2 = c(2, 2, 0, 0, 1, 2, 2, n - m - 9, rep(0, m - 8))
    )
    setNames(lapply(removals, plan_progressive), sprintf("n=%d m=%d %s", n, m, names(removals)))
  }

  matched_priors <- function(n, par) {
    pilot <- life_study(
      plan_type2(n, n),
      par = par, estimators = est_mle(interval = "none"), reps = 1000, seed = 0, threads = 1,
      form = "moore-bilikam", keep = TRUE, progress = FALSE
    )
    replicates <- na.omit(attr(pilot, "replicates")[c("parameter", "estimate")])
    estimates <- split(replicates$estimate, replicates$parameter)
    list(
      c = prior_from_moments(mean(estimates$c), sd(estimates$c), "gamma"),
      theta = prior_from_moments(mean(estimates$theta), sd(estimates$theta), "inv_gamma")
    )
  }

  hyper <- list(
    c = hyper_gamma(shape = hyper_beta(1, 1), rate = hyper_uniform(0, 1)),
    theta = hyper_gamma(shape = hyper_uniform(0, 1), rate = hyper_beta(1, 1))
  )
  study <- function(b, theta, n, m) {
    par <- c(c = b, k = 1 / theta)
    list(
      plan = do.call(c, Map(schemes, n, m)), par = par, form = "moore-bilikam", at = 1:5,
      estimators = list(
        newton = est_mle("newton", "none"),
        em = est_mle("em", "none"),
        sem = est_mle("sem", "none"),
        bayes = est_bayes(matched_priors(n, par), interval = "none"),
        ebayes = est_ebayes(hyper)
      )
    )
  }
  list(
    paper = "Bazyar, Deiri and Baloui Jamkhaneh: the Moore and Bilikam family",
    reps = 1000,
    studies = list(
      b0.5_n30 = study(0.5, 1.5, 30, c(10, 15, 20)),
      b0.5_n70 = study(0.5, 1.5, 70, c(30, 50)),
      b1.5_n30 = study(1.5, 2.5, 30, c(10, 15, 20)),
      b1.5_n70 = study(1.5, 2.5, 70, c(30, 50))
    )
  )
})
