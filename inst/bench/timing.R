# Times calls side by side, and collects the rows of the table.

# Seconds for one call of each function: the median of rounds in which they take turns, so that a
# change in the machine's speed falls on all alike. Garbage collection is included.
time_together <- function(calls, rounds = 9, at_least = 0.1) {
  clock <- function(call, times) {
    started <- Sys.time()
    for (i in seq_len(times)) call()
    as.double(Sys.time() - started, units = "secs") / times
  }
  repeats <- vapply(calls, function(call) {
    call()
    times <- 1
    while (times * clock(call, times) < at_least) times <- 2 * times
    times
  }, 0)
  apply(replicate(rounds, mapply(clock, calls, repeats)), 1, median)
}

format_seconds <- function(x) {
  step <- findInterval(x, c(1e-3, 1))
  paste(signif(x * c(1e6, 1e3, 1)[step + 1], 3), c("us", "ms", "s")[step + 1])
}

format_rate <- function(x) paste0(prettyNum(signif(x, 3), big.mark = ",", scientific = FALSE), "/s")

# Stops the run unless both sides got the same answer. `tolerance` is relative.
check_same <- function(ours, theirs, tolerance, what) {
  difference <- max(abs(unname(ours) / unname(theirs) - 1))
  if (!isTRUE(difference < tolerance)) {
    stop(what, " differs from burrlife by ", signif(difference, 2), call. = FALSE)
  }
}

# `ours` and `theirs` are seconds for each unit of work.
result_row <- function(work, peer, ours, theirs, target, show = format_seconds) {
  ratio <- theirs / ours
  data.frame(
    work, burrlife = show(ours), peer, peer_time = show(theirs), ratio = signif(ratio, 3), target,
    met = ifelse(ratio >= target, "yes", "NO"), row.names = NULL
  )
}

# A progressive sample with one removal at each failure, as the two vectors that a user would have.
bench_sample <- function(failures) {
  removals <- rep(1, failures)
  sample <- burrlife::rlifetest(
    burrlife::plan_progressive(removals), par = c(c = 1.5, k = 1.2), seed = 1
  )
  rows <- as.data.frame(sample)
  list(time = rows$time[rows$status == 1], removals = removals)
}
