# Does a family written as a formula reach the best of a plain-R search from many starts, or name a
# limit that is at least as high?
#
# Usage: Rscript formula-families.R [samples] [pattern of names]
# Each sample has 50 units, stopped at the 40th failure. The package gets no starting values, and
# where the family has a scale it gets the times in another unit. The plain search starts from the
# truth and from around it.

library(burrlife)

arguments <- commandArgs(TRUE)
samples <- as.numeric(c(arguments, 200)[1L])
here <- dirname(sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE)))
distributions <- dget(file.path(here, "shared", "distributions.R"))
distributions <- distributions[grepl(c(arguments[-1L], "")[1L], names(distributions))]
starts <- 6L
without_scale <- "Lindley|Kumaraswamy"

# The survival function and the density, as functions of the times and then the parameters.
plain_functions <- function(distribution) {
  given <- intersect(c("cdf", "survival", "cumhaz"), names(distribution))
  written <- distribution[[given]][[2L]]
  survival <- switch(given,
    cdf = bquote(1 - .(written)), survival = written, cumhaz = bquote(exp(-.(written)))
  )
  # D() does not know pgamma().
  density <- if ("pgamma" %in% all.names(written)) {
    quote(dgamma(a * t^2 / b, a) * 2 * a * t / b)
  } else {
    bquote(-.(D(survival, "t")))
  }
  lapply(list(survival = survival, density = density), function(body) {
    compiler::cmpfun(as.function(c(as.list(c(t = 0, distribution$par)), body)))
  })
}

plain_best <- function(plain, failures, par, is_unit) {
  fall <- function(z) {
    values <- as.list(ifelse(is_unit, plogis(z), exp(z)))
    density <- do.call(plain$density, c(list(failures), values))
    # Written naively, a formula gives noise far from the data. Its two parts then disagree.
    survival <- do.call(plain$survival, c(list(failures[c(1, 20, 40)] %o% c(1, 1 - 1e-4)), values))
    slope <- (survival[4:6] - survival[1:3]) / (1e-4 * failures[c(1, 20, 40)])
    is_sound <- isTRUE(
      all(density > 0, abs(slope / density[c(1, 20, 40)] - 1) < 0.05, survival > 0)
    )
    if (is_sound) -sum(log(density), 10 * log(survival[3L])) else 1e10
  }
  truth <- ifelse(is_unit, qlogis(pmin(par, 1)), log(par))
  climb <- function(i) nlminb(truth + (i > 1) * rnorm(length(par), sd = 1.2), fall)
  ends <- suppressWarnings(lapply(seq_len(starts), climb))
  best <- ends[[which.min(vapply(ends, `[[`, 0, "objective"))]]
  list(loglik = -best$objective, moved = stats::setNames(best$par - truth, names(par)))
}

judge <- function(name) {
  distribution <- distributions[[name]]
  ranges <- vapply(distribution$par, function(x) "positive", "")
  ranges <- replace(ranges, names(distribution$ranges), distribution$ranges)
  family <- do.call(
    life_family,
    c(distribution[!names(distribution) %in% c("par", "ranges")], list(parameters = ranges))
  )
  plain <- plain_functions(distribution)
  outcomes <- vapply(seq_len(samples), function(index) {
    set.seed(index)
    failures <- sort(rlife(50, family, distribution$par))[1:40]
    unit <- if (grepl(without_scale, name)) 1 else 10^(index %% 7 - 2)
    sample <- lifetest(unit * failures, plan_type2(50, failures = 40))
    fit <- tryCatch(suppressWarnings(life_fit(sample, family)), burrlife_error = identity)
    best <- plain_best(plain, failures, distribution$par, ranges == "unit")
    shortfall <- best$loglik - c(fit$loglik, -Inf)[1L] - 40 * log(unit)
    # No search reaches a limit. Plain R may stop nearer to the one that was named.
    named <- fit[["directions"]]
    is_same_limit <- length(named) > 0L && all(named * best$moved[names(named)] > 3)
    is_beaten <- shortfall > 1e-4 && !is_same_limit
    if (is_beaten) message(name, ", sample ", index, ": ", class(fit)[1L], " by ", shortfall)
    c(
      maximum = inherits(fit, "life_fit"), limit = length(fit[["parameters"]]) > 0L,
      beaten = is_beaten
    )
  }, logical(3L))
  rowSums(outcomes)
}

table <- do.call(
  rbind, parallel::mclapply(names(distributions), judge, mc.cores = 2L, mc.preschedule = FALSE)
)
rownames(table) <- substr(names(distributions), 1L, 50L)
print(table)
stopifnot(
  is.numeric(table), table[, "beaten"] == 0, table[, "maximum"] + table[, "limit"] == samples
)
