# Studies that simulate, fit, and take Wald intervals, beside the loop that an R user would write.

bench_study <- function() rbind(bench_joint_study(), bench_formula_study())

# Burr XII under the joint (60, 60) plan with 72 failures.

study_removals <- c(rep(0, 66), rep(8, 6))
study_truth <- c("c[X]" = 1.5, "k[X]" = 0.5, "c[Y]" = 2, "k[Y]" = 0.75)

# One replicate in R. The groups are fitted apart, on the log scale.
peer_replicate <- function() {
  group <- rep(1:2, each = 60)
  time <- (runif(120)^(-1 / study_truth[2 * group]) - 1)^(1 / study_truth[2 * group - 1])
  alive <- order(time)
  failed <- logical(120)
  for (count in study_removals) {
    unit <- alive[1]
    failed[unit] <- TRUE
    alive <- alive[-1]
    if (count > 0) {
      leaving <- sample.int(length(alive), count)
      time[alive[leaving]] <- time[unit]
      alive <- alive[-leaving]
    }
  }
  fit <- function(in_group) {
    y <- log(time[in_group])
    seen <- failed[in_group]
    fall <- function(link) {
      g <- log1p(exp(exp(link[1]) * y))
      exp(link[2]) * sum(g) - sum(seen) * sum(link) - sum(exp(link[1]) * y[seen] - g[seen])
    }
    found <- optim(c(0, 0), fall, hessian = TRUE)
    exp(found$par) * (1 + outer(sqrt(diag(solve(found$hessian))), qnorm(c(0.5, 0.025, 0.975))))
  }
  rbind(fit(group == 1), fit(group == 2))
}

bench_joint_study <- function(reps = 1e5) {
  plan <- plan_joint(study_removals, c(X = 60, Y = 60))
  ours <- function(threads) {
    estimators <- list(mle = est_mle(interval = "wald"))
    life_study(
      plan, par = study_truth, estimators = estimators, reps = reps, seed = 1, threads = threads
    )
  }
  set.seed(1)
  theirs <- replicate(2000, peer_replicate())
  summaries <- c(rowMeans(theirs[, 1, ]), rowMeans(theirs[, 3, ] - theirs[, 2, ]))
  check_same(unlist(ours(2)[c("mean", "width")]), summaries, 0.025, "The R loop")
  seconds <- time_together(c(function() ours(2), function() ours(1), peer_replicate)) /
    c(reps, reps, 1)
  result_row(
    "Study replicate, 2 threads", c("R loop with optim()", "burrlife, 1 thread"), seconds[1],
    seconds[3:2], c(300, 1.8)
  )
}

# The generalized exponential, written as a formula, with 40 failures of 50.

formula_truth <- c(shape = 2, rate = 0.5)

# Fits the first 40 of 50 lifetimes on the log scale, starting from the truth as a study does.
peer_formula_fit <- function(time) {
  fall <- function(link) {
    shape <- exp(link[1])
    rate <- exp(link[2])
    base <- log1p(-exp(-rate * time))
    -40 * sum(link) + rate * sum(time) - (shape - 1) * sum(base) -
      10 * log1p(-exp(shape * base[40]))
  }
  found <- optim(log(formula_truth), fall, method = "BFGS", hessian = TRUE)
  exp(found$par) * (1 + outer(sqrt(diag(solve(found$hessian))), qnorm(c(0.5, 0.025, 0.975))))
}

peer_formula_replicate <- function() {
  lives <- -log1p(-runif(50)^(1 / formula_truth[["shape"]])) / formula_truth[["rate"]]
  peer_formula_fit(sort(lives)[1:40])
}

bench_formula_study <- function(reps = 2e4) {
  family <- life_family(
    cdf = ~ (1 - exp(-rate * t))^shape, parameters = c(shape = "positive", rate = "positive")
  )
  study <- function(estimators, ...) {
    life_study(plan_type2(50, failures = 40), family, formula_truth, estimators, seed = 1, ...)
  }
  wald <- est_mle(interval = "wald")
  peer <- function(sample) {
    rows <- as.data.frame(sample)
    found <- peer_formula_fit(rows$time[rows$status == 1])
    structure(found, dimnames = list(names(formula_truth), c("estimate", "lower", "upper")))
  }
  kept <- attr(study(list(ours = wald, peer = peer), reps = 200, keep = TRUE), "replicates")
  answers <- lapply(split(kept[c("estimate", "lower", "upper")], kept$estimator), as.matrix)
  check_same(answers$ours, answers$peer, 2e-3, "optim()")
  ours <- function() study(wald, reps = reps, threads = 2)
  set.seed(1)
  theirs <- replicate(2000, peer_formula_replicate())
  check_same(ours()$mean, rowMeans(theirs[, 1, ]), 0.025, "The R loop")
  seconds <- time_together(c(ours, peer_formula_replicate)) / c(reps, 1)
  result_row(
    "Study replicate of a formula, 2 threads", "R loop with optim()", seconds[1], seconds[2], 100
  )
}
