# Time and peak memory of a fit as the rows grow. Each size runs in a new R process.

# The peak is the rise in resident memory over that with the input vectors alone. It comes from
# Linux, which lets a process reset its own high-water mark, and is NA elsewhere.
measure_size <- function(rows) {
  library(burrlife)
  peak <- function() {
    line <- grep("^VmHWM", readLines("/proc/self/status"), value = TRUE)
    1024 * as.double(gsub("\\D", "", line))
  }
  fit <- function(time, removals) life_fit(lifetest(time, plan_progressive(removals)))
  time <- qburr12(1 - sqrt(1 - (seq_len(rows) - 0.5) / rows), 1.5, 1.2)
  removals <- rep(1, rows)
  fit(time[seq(1, rows, by = rows / 10)], removals[1:10])
  invisible(gc())
  bytes <- NA
  if (file.exists("/proc/self/clear_refs")) {
    cat("5", file = "/proc/self/clear_refs")
    before <- peak()
    fit(time, removals)
    bytes <- peak() - before
  }
  once <- function() {
    started <- Sys.time()
    fit(time, removals)
    as.double(Sys.time() - started, units = "secs")
  }
  c(seconds = median(replicate(7, once())), bytes = bytes)
}

bench_scaling <- function(sizes = 10^(4:7)) {
  found <- vapply(sizes, function(rows) callr::r(measure_size, list(rows)), numeric(2))
  data.frame(
    rows = format(sizes, big.mark = ",", scientific = FALSE), time = format_seconds(found[1, ]),
    ns_per_row = round(1e9 * found[1, ] / sizes), peak_mb = signif(found[2, ] / 1e6, 2),
    bytes_per_row = round(found[2, ] / sizes)
  )
}

# A batch of withdrawn units is one row, however many they are.
bench_batch <- function() {
  x <- bench_sample(30)
  fit <- function(last) {
    function() life_fit(lifetest(x$time, plan_progressive(c(x$removals[-1], last))))
  }
  seconds <- time_together(c(fit(1), fit(1e9)))
  data.frame(withdrawn_last = c("1", "1,000,000,000"), time = format_seconds(seconds))
}
