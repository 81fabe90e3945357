# Random problems against plain R: the likelihood, the maximum, every prediction with its standard
# error, every profile bound, and each "no maximum". Arguments are problem numbers, such as 17 or
# 1:200. The environment variable MC_CORES sets the number of workers.

library(burrlife)
options(burrlife.threads = 1)
oracle <- new.env(parent = asNamespace("burrlife"))
helpers <- list.files("tests/testthat", "^helper-(general|random-.*)\\.R$", full.names = TRUE)
for (helper in helpers) sys.source(helper, oracle)

ranges <- strsplit(unlist(strsplit(commandArgs(TRUE), ",")), "[:-]")
numbers <- unlist(lapply(ranges, function(ends) ends[1L]:ends[length(ends)]))
if (length(numbers) == 0L) numbers <- 1:3000

# A problem that stops the oracle fails the run, but does not cost the others their results.
forked <- function(numbers, check) {
  results <- parallel::mclapply(numbers, function(number) try(check(number), silent = TRUE))
  is_checked <- vapply(results, is.list, NA)
  for (i in which(!is_checked)) cat("Problem", numbers[i], "could not be checked:", results[[i]])
  results[is_checked]
}

results <- oracle$check_problems(numbers, forked)
findings <- results$findings
counts <- results$counts

for (check in unique(findings$check)) {
  found <- findings[findings$check == check, ]
  cat(sprintf("\n== %s: %d in %d problems\n", check, nrow(found), length(unique(found$problem))))
  for (number in unique(found$problem)) {
    details <- found$detail[found$problem == number]
    if (length(numbers) > 10L && length(details) > 2L) {
      details <- c(details[1:2], paste("and", length(details) - 2L, "more"))
    }
    cat(number, ": ", counts$description[counts$problem == number], "\n", sep = "")
    cat(paste0("    ", details, "\n"), sep = "")
  }
}

if (nrow(results$unchecked) > 0L) cat("\n== What plain R could not compute\n")
for (check in unique(results$unchecked$check)) {
  problems <- results$unchecked$problem[results$unchecked$check == check]
  cat(sprintf("%s: %d, in problems %s\n", check, length(problems), toString(unique(problems), 60L)))
}

errors <- oracle$silent_errors(findings)
failed_share <- sum(counts$failed) / sum(counts$searches)
if (length(numbers) == 1L) cat("\n", counts$description, "\n", sep = "")
cat(sprintf(
  paste0(
    "\n%d problems, %d with a fit. %d checks were made, and %d could not be.\n",
    "Silent errors: %d, in %d problems. There must be none.\n",
    "Failed searches: %d of %d, or %.2f%%. There must be under 1%%.\n",
    "Seconds for a problem: %.2f in the package (at most %.1f, for %d), and %.2f in plain R.\n"
  ),
  nrow(counts), sum(counts$has_fit), sum(counts$checked), nrow(results$unchecked), nrow(errors),
  length(unique(errors$problem)), sum(counts$failed), sum(counts$searches), 100 * failed_share,
  mean(counts$package_seconds), max(counts$package_seconds),
  counts$problem[which.max(counts$package_seconds)], mean(counts$plain_seconds)
))
is_whole <- nrow(counts) == length(numbers)
quit(status = as.integer(!is_whole || nrow(errors) > 0L || failed_share >= 0.01))
