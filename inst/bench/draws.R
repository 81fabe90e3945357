# Effective posterior draws a second, at 30 failures under Gamma(1, 0.1) priors. Every sampler
# keeps 32,000 draws. Its time includes set-up and burn-in, and coda measures the effective size
# of its worse parameter.

kept_draws <- 32000

# JAGS has no Burr distribution. Writing the failures as Poisson lets it draw k from its gamma.
peer_jags <- function(x) {
  code <- "model {
    for (i in 1:m) {
      g[i] <- log(1 + exp(c * y[i]))
      log_hazard[i] <- log(c) + c * y[i] - g[i]
    }
    failures ~ dpois(k * inprod(leaving, g))
    zero ~ dpois(1000 - sum(log_hazard) + m * log(inprod(leaving, g)))
    c ~ dgamma(1, 0.1)
    k ~ dgamma(1, 0.1)
  }"
  m <- length(x$time)
  data <- list(m = m, failures = m, zero = 0, y = log(x$time), leaving = x$removals + 1)
  start <- list(c = 1, k = 1, .RNG.name = "base::Mersenne-Twister", .RNG.seed = 1)
  function() {
    model <- rjags::jags.model(textConnection(code), data, start, n.adapt = 1000, quiet = TRUE)
    rjags::coda.samples(model, c("c", "k"), kept_draws, progress.bar = "none")
  }
}

peer_metropolis <- function(x) {
  y <- log(x$time)
  leaving <- x$removals + 1
  log_posterior <- function(link) {
    par <- exp(link)
    g <- log1p(exp(par[1] * y))
    (length(y) + 1) * sum(link) + sum(par[1] * y - g) - par[2] * sum(leaving * g) - 0.1 * sum(par)
  }
  function() {
    utils::capture.output(
      links <- MCMCpack::MCMCmetrop1R(log_posterior, c(0, 0), 1000, kept_draws, tune = 1.7)
    )
    exp(links)
  }
}

bench_draws <- function() {
  x <- bench_sample(30)
  prior <- list(c = prior_gamma(1, 0.1), k = prior_gamma(1, 0.1))
  sample <- function() lifetest(x$time, plan_progressive(x$removals))
  samplers <- list(
    mh = function() burr_mh(sample(), prior, seed = 1, threads = 2),
    mh_alone = function() burr_mh(sample(), prior, seed = 1, threads = 1),
    exact = function() life_bayes(sample(), prior = prior, draws = kept_draws, seed = 1),
    JAGS = peer_jags(x), MCMCmetrop1R = peer_metropolis(x)
  )
  truth <- coef(samplers$exact())
  effective <- vapply(names(samplers), function(name) {
    draws <- as.matrix(samplers[[name]]())
    check_same(truth, colMeans(draws), 0.015, name)
    min(coda::effectiveSize(coda::mcmc(draws)), kept_draws)
  }, 0)
  seconds <- time_together(samplers, rounds = 5) / effective
  work <- c(mh = "MH, 2 threads", mh_alone = "MH, 1 thread", exact = "exact")[c(1:3, 2)]
  peer <- c("JAGS", "JAGS", "JAGS", "MCMCmetrop1R")
  result_row(
    paste("Effective draws:", work), peer, seconds[names(work)], seconds[peer], c(30, NA, 300, NA),
    function(x) format_rate(1 / x)
  )
}
