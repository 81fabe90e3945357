library(testthat)
library(burrlife)

test_check("burrlife")
