# Each censoring scheme run in plain R, unit by unit, with no help from the package.

# The arguments of every plan constructor, for 12 units. `n` may name groups.
scheme_settings <- function(n = 12) {
  r <- c(2, 0, 1, 0, 2, 1)
  settings <- list(
    type1 = list(n = n, limit = 0.8), type2 = list(n = n, failures = 7),
    hybrid1 = list(n = n, failures = 6, limit = 0.8),
    hybrid2 = list(n = n, failures = 6, limit = 0.8),
    progressive = list(removals = r, n = n), joint = list(removals = rev(r), n = n),
    gphcs = list(removals = r, min_failures = 4, limit = 0.8, n = n),
    progressive_hybrid = list(removals = r, limit = 0.8, n = n),
    adaptive = list(removals = r, limit = 0.5, n = n),
    binomial = list(n = n, failures = 5, p = 0.3),
    first_failure = list(removals = c(1, 0, 0, 1), set_size = 2, n = n),
    progressive_type1 = list(n = n, times = c(0.3, 0.9), removals = c(3, 4), limit = 1.5)
  )
  settings[names(settings) != "joint" | length(n) > 1L]
}

make_plan <- function(kind, settings) do.call(paste0("plan_", kind), settings)

# `units` is a list of time, group and cause. Returns them with the time at which each left the
# test and whether it `failed`.
run_scheme <- function(kind, s, units) {
  life <- units$time
  left <- rep(NA_real_, length(life))
  failed <- logical(length(life))
  set <- seq_along(life)
  if (kind == "first_failure") {
    set[order(units$group, runif(length(life)))] <- (seq_along(life) - 1) %/% s$set_size
  }
  withdraw <- function(sets, at) {
    live <- unique(set[is.na(left)])
    left[is.na(left) & set %in% live[sample.int(length(live), min(sets, length(live)))]] <<- at
  }
  most <- switch(
    kind,
    type1 = ,
    hybrid2 = ,
    progressive_type1 = Inf,
    if (is.null(s$failures)) length(s$removals) else s$failures
  )
  least <- switch(kind, hybrid2 = s$failures, gphcs = s$min_failures, adaptive = Inf, 0)
  limit <- if (is.null(s$limit)) Inf else s$limit
  visits <- seq_along(s$times)
  now <- 0
  while (anyNA(left)) {
    unit <- which.min(replace(life, !is.na(left), Inf))
    if (length(visits) > 0L && s$times[visits[1L]] < life[unit]) {
      withdraw(s$removals[visits[1L]], s$times[visits[1L]])
      visits <- visits[-1L]
    } else if (sum(failed) >= least && (life[unit] > limit || now > limit)) {
      withdraw(Inf, max(limit, now))
    } else {
      now <- life[unit]
      failed[unit] <- TRUE
      left[is.na(left) & set == set[unit]] <- now
      i <- sum(failed)
      withdraw(at = now, if (i == most) Inf else switch(kind,
        type1 = , type2 = , hybrid1 = , hybrid2 = , progressive_type1 = 0,
        binomial = sum(runif(sum(is.na(left)) - (most - i)) < s$p),
        adaptive = if (now <= limit) s$removals[i] else 0,
        s$removals[i]
      ))
    }
  }
  list(time = left, failed = failed, group = units$group, cause = replace(units$cause, !failed, NA))
}

# A sample in the form that run_scheme() gives.
sample_units <- function(sample) {
  row <- c(
    rep(seq_along(sample$time), sample$failed), rep(seq_along(sample$time), sample$withdrawn)
  )
  failed <- seq_along(row) <= sum(sample$failed)
  text <- function(x) if (is.null(x)) rep("A", length(row)) else as.character(x)[row]
  list(
    time = sample$time[row], failed = failed, group = text(sample$group),
    cause = replace(text(sample$cause), !failed, NA)
  )
}

unit_records <- function(units) sort(do.call(paste, units[c("time", "failed", "group", "cause")]))

# Enters a sample again as its user would: the failures, and whatever the plan left to chance.
enter_again <- function(sample, plan = sample$plan) {
  is_failure <- sample$failed > 0
  time <- sample$time[is_failure]
  removed <- if (inherits(plan, "plan_binomial")) sample$withdrawn[is_failure]
  if (!is.null(sample$group)) {
    size <- if (is.null(plan$set_size)) 1 else plan$set_size
    sets <- (sample$withdrawn + sample$failed) / size - sample$failed
    at <- if (is.null(plan$times)) time else plan$times
    removed <- tapply(sets, list(factor(match(sample$time, at), seq_along(at)), sample$group), sum)
    removed[is.na(removed)] <- 0
  }
  lifetest(time, plan, sample$group[is_failure], sample$cause[is_failure], removed)
}

# Bounded summaries that between them see times, counts, groups, causes and who was withdrawn when.
scheme_features <- function(units) {
  u <- units$time / (1 + units$time)
  failed <- units$failed
  in_a <- units$group == "A"
  by_x <- units$cause %in% "x"
  c(
    sum(failed), sum(failed & in_a), sum(by_x), sum(by_x & in_a), min(u), max(u), max(u)^2,
    sum(u[failed]), sum(u[by_x]), sum(u[failed & in_a]), sum(u[!failed]), sum(u[!failed & in_a]),
    sum(u[!failed & in_a])^2, sum(!failed & u == max(u))
  )
}

# The largest two-sample z statistic. Under 4.5 in all of some 400 is a 99.7% event.
largest_z <- function(ours, plain, reps = 500) {
  ours <- replicate(reps, scheme_features(sample_units(ours())))
  plain <- replicate(reps, scheme_features(plain()))
  error <- sqrt((apply(ours, 1L, var) + apply(plain, 1L, var)) / reps)
  max(abs(rowMeans(ours) - rowMeans(plain)) / pmax(error, 1e-12))
}
