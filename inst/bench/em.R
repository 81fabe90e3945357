# EM on Parviz and Panahi's case 2, against the same algorithm in R with integrate().

# The expected log time needs one integral a step. The expected log(1 + Z^c) stays a function of
# the new c, so the M-step integrates at every trial value.
peer_em <- function(time, censored, count, tolerance = 1e-7) {
  n <- length(time) + sum(count)
  par <- c(1, 1)
  repeat {
    old <- par
    # Given survival to t, k log(1 + Z^c) is its value at t plus a standard exponential.
    expected <- function(f) {
      one <- function(t) {
        log_time <- function(e) {
          g <- log1p(t^old[1]) + e / old[2]
          (g + log(-expm1(-g))) / old[1]
        }
        integrate(function(e) f(log_time(e)) * exp(-e), 0, Inf, rel.tol = 1e-8)$value
      }
      sum(count * vapply(censored, one, 0))
    }
    log_times <- sum(log(time)) + expected(identity)
    exposure <- function(c) sum(log1p(time^c)) + expected(function(y) -plogis(-c * y, log.p = TRUE))
    profile <- function(c) {
      total <- exposure(c)
      n * log(c / total) + c * log_times - total
    }
    c <- optimize(profile, old[1] * c(0.1, 10), maximum = TRUE, tol = 1e-8)$maximum
    par <- c(c, n / exposure(c))
    if (max(abs(par / old - 1)) < tolerance) {
      return(par)
    }
  }
}

bench_em <- function() {
  time <- setdiff(burrlife::wingo20$hours, c(0.879, 1.037))[1:15]
  ours <- function() gphcs_em(time, c(2, rep(0, 17)), min_failures = 8, limit = 1)
  theirs <- function() peer_em(time, censored = c(time[1], 1), count = c(2, 3))
  check_same(coef(ours()), theirs(), 1e-6, "EM in R")
  seconds <- time_together(c(ours, theirs))
  result_row("gphcs_em(), Parviz's case 2", "EM with integrate()", seconds[1], seconds[2], 200)
}
