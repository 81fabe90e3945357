# How often a robust 95% interval covers, in percent, with few clusters of 10 units. Lifetimes are
# Weibull, and those of a cluster are tied by a normal copula, so the true values are those of one
# unit. About a fifth are censored. `between` is constant within clusters, and `within` is not.
# `plain` is the coverage of the uncorrected sandwich. Of the intervals that came with no warning,
# at least 92% must cover, wherever they are a quarter or more of all. The script's argument, if it
# has one, is the number of samples.

library(burrlife)
samples <- as.numeric(c(commandArgs(TRUE), 2000)[1])
shares <- c(B10 = 0.1, B1 = 0.01)
truth <- c(between = 0.5, within = -0.3, shape = 1.5, qweibull(shares, 1.5, 100))

designs <- list(
  normal = function(clusters) rnorm(clusters),
  halves = function(clusters) rep(0:1, length.out = clusters),
  two_treated = function(clusters) rep(1:0, c(2, clusters - 2))
)

one_sample <- function(clusters, design, correlation) {
  id <- rep(seq_len(clusters), each = 10)
  units <- data.frame(id, between = designs[[design]](clusters)[id], within = rnorm(length(id)))
  z <- sqrt(correlation) * rnorm(clusters)[id] + sqrt(1 - correlation) * rnorm(length(id))
  life <- qweibull(pnorm(z), 1.5, 100 * exp(0.5 * units$between - 0.3 * units$within))
  end <- rexp(length(id), 1 / 450)
  units[c("time", "status")] <- list(pmin(life, end), life <= end)
  life_fit(survival::Surv(time, status) ~ between + within + cluster(id), units, "weibull")
}

# Whether the interval covers, whether it came with a warning, and whether the plain one covers.
judge <- function(fit, name) {
  is_warned <- FALSE
  found <- withCallingHandlers(
    if (name %in% names(shares)) {
      centre <- data.frame(between = 0, within = 0)
      predict(fit, "quantile", shares[[name]], newdata = centre, se.fit = TRUE)
    } else {
      ends <- confint(fit, name)
      list(estimate = coef(fit)[[name]], se = fit$se[[name]], lower = ends[1], upper = ends[2])
    },
    burrlife_warning_level = function(w) {
      is_warned <<- TRUE
      invokeRestart("muffleWarning")
    }
  )
  miss <- found$estimate - truth[[name]]
  is_logged <- !name %in% c("between", "within")
  if (is_logged) miss <- found$estimate * log(found$estimate / truth[[name]])
  covers <- found$lower <= truth[[name]] && truth[[name]] <= found$upper
  c(covers, is_warned, abs(miss) <= qnorm(0.975) * found$se)
}

coverage <- function(clusters, design, correlation) {
  set.seed(1)
  runs <- replicate(samples, {
    fit <- suppressWarnings(one_sample(clusters, design, correlation))
    vapply(names(truth), judge, logical(3), fit = fit)
  })
  percent <- function(x) 100 * rowMeans(x)
  data.frame(
    clusters, design, correlation, quantity = names(truth), plain = percent(runs[3, , ]),
    covered = percent(runs[1, , ]), warned = percent(runs[2, , ]),
    unwarned = 100 * percent(runs[1, , ] & !runs[2, , ]) / percent(!runs[2, , ])
  )
}

cases <- expand.grid(
  clusters = c(6, 12, 20), design = names(designs), correlation = c(0.2, 0.5),
  stringsAsFactors = FALSE
)
table <- do.call(rbind, do.call(Map, c(list(coverage), cases)))
print(table[order(table$quantity, table$clusters), ], digits = 3, row.names = FALSE)
quit(status = as.integer(any(table$warned <= 75 & table$unwarned < 92)))
