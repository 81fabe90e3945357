# A study of the joint (60, 60) plan with 72 failures: simulate, fit, and take Wald intervals.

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
  fit <- function(own) {
    y <- log(time[own])
    seen <- failed[own]
    fall <- function(link) {
      g <- log1p(exp(exp(link[1]) * y))
      exp(link[2]) * sum(g) - sum(seen) * sum(link) - sum(exp(link[1]) * y[seen] - g[seen])
    }
    found <- optim(c(0, 0), fall, hessian = TRUE)
    exp(found$par) * (1 + outer(sqrt(diag(solve(found$hessian))), qnorm(c(0.5, 0.025, 0.975))))
  }
  rbind(fit(group == 1), fit(group == 2))
}

bench_study <- function(reps = 1e5) {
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
