# Lints all R code and fails on any finding. The package must be installed, because
# object_usage_linter looks names up in its namespace.

library(burrlife)

code_files <- function(folders) {
  list.files(folders, "\\.(R|Rmd)$", recursive = TRUE, full.names = TRUE)
}

lint_files <- function(files) unlist(lapply(files, lintr::lint), recursive = FALSE)

benchmarks <- code_files("inst/bench")
others <- setdiff(code_files(c("R", "inst", "tools", "vignettes", "data-raw")), benchmarks)
lints <- lint_files(others)

# Only the benchmarks may see their shared functions.
sys.source("inst/bench/timing.R", attach(NULL, name = "timing"))
lints <- c(lints, lint_files(benchmarks))
detach("timing")

# Only the tests may see testthat and the test helpers.
library(testthat)
helpers <- new.env(parent = asNamespace("burrlife"))
invisible(source_test_helpers("tests/testthat", helpers))
attach(helpers, warn.conflicts = FALSE)
lints <- c(lints, lint_files(code_files("tests")))

for (lint in lints) print(lint)
message("lintr: ", length(lints), " findings")
quit(status = as.integer(length(lints) > 0L))
