# Parviz and Panahi (2020), section 4 and Tables 1 to 3: generalized progressive hybrid censoring.
# Their alpha is k and their beta is c. The value of this file is the design; see run.R.
#
# The paper leaves these open:
# * The LINEX constant. It is 1 here.
# * Where EM starts and stops. These are the defaults of life_fit().
# * Which prior is meant for which parameter. As printed, the prior mean of k is the true c and
#   that of c is the true k. They are used as printed.
#
# One thing differs. The weights of the paper's importance sampler can collapse, so its 5,000 draws
# come from a proposal fitted to the posterior. Add proposal = "gamma" to use the paper's.

local({
  cells <- merge(
    expand.grid(scheme = 1:3, limit = c(0.9, 1)),
    data.frame(n = c(30, 30, 40, 40), m = c(24, 28, 32, 36), k = c(12, 12, 16, 16))
  )
  hybrid_plan <- function(scheme, limit, n, m, k) {
    first <- (n - m) * c(0.5, 1, 0)[scheme]
    plan_gphcs(c(first, rep(0, m - 2), n - m - first), min_failures = k, limit = limit)
  }
  plans <- do.call(Map, c(hybrid_plan, cells))
  names(plans) <- with(cells, sprintf("n=%d m=%d k=%d T=%g R%d", n, m, k, limit, scheme))

  prior <- list(k = prior_gamma(15, 10), c = prior_gamma(12, 10))
  list(
    paper = "Parviz and Panahi (2020): generalized progressive hybrid censoring",
    reps = 10000,
    studies = list(tables_1_to_3 = list(
      plan = plans,
      par = c(c = 1.5, k = 1.2),
      estimators = list(
        em = est_mle("em", interval = "wald"),
        lindley = est_bayes(prior, "lindley"),
        lindley_linex = est_bayes(prior, "lindley", linex(1)),
        importance = est_bayes(prior, "importance", interval = "hpd", draws = 5000),
        importance_linex = est_bayes(prior, "importance", linex(1), "none", draws = 5000)
      )
    ))
  )
})
