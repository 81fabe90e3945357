# Lints all R code and fails on any finding. The package must be installed, because
# object_usage_linter looks names up in its namespace.

namespace <- loadNamespace("burrlife")

lint_folders <- function(folders) {
  files <- list.files(folders, "\\.(R|Rmd)$", recursive = TRUE, full.names = TRUE)
  unlist(lapply(files, lintr::lint), recursive = FALSE)
}

lints <- lint_folders(c("R", "inst", "tools", "vignettes", "data-raw"))

# Only the tests may see testthat and the test helpers.
library(testthat)
helpers <- new.env(parent = namespace)
invisible(source_test_helpers("tests/testthat", helpers))
attach(helpers, warn.conflicts = FALSE)
lints <- c(lints, lint_folders("tests"))

for (lint in lints) print(lint)
message("lintr: ", length(lints), " findings")
quit(status = as.integer(length(lints) > 0L))
