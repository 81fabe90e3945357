test_that("jobs cover each replicate once and are bounded in size", {
  cell <- list(truth = 1:2, estimators = "mle")
  withr::local_seed(1)
  for (i in 1:50) {
    runner <- list(workers = sample(0:9, 1L), threads = 1)
    reps <- sample(40L, 1L)
    seen <- NULL
    while (length(seen) < reps) {
      jobs <- next_jobs(cell, length(seen), reps, sample(12L, 1L), runner)
      seen <- c(seen, unlist(lapply(jobs, function(job) job$done + seq_len(job$count))))
    }
    expect_equal(seen, seq_len(reps))
  }
  expect_equal(next_jobs(cell, 0, 1e9, 1e9, runner)[[1L]]$count, 50000)
})

test_that("batches settle at a third of a second, or at ten times the wait for a worker", {
  settle <- function(workers, wait) {
    runner <- list(workers = workers, threads = 1)
    pace <- new_pace(runner)
    for (round in 1:4) {
      batch <- list(count = pace$size, seconds = 0.001 * pace$size)
      pace <- adjust_pace(pace, list(batch), wait + batch$seconds, runner)
    }
    0.001 * pace$size
  }
  expect_close(settle(0, 0), 0.33, 0.01)
  expect_close(settle(8, 60), 600, 0.01)
  expect_close(settle(8, 7200), 1200, 0.01)
})

test_that("the progress bar goes to the message stream and reaches 100%", {
  slow <- function(x) {
    Sys.sleep(0.03)
    c(c = 1)
  }
  shown <- capture.output(type = "message", {
    expect_output(study <- small_study(estimators = slow, progress = TRUE), NA)
  })
  expect_match(shown, "=\\| 100%$", all = FALSE)
  expect_length(capture.output(study <- small_study(), type = "message"), 0L)
})

test_that("studies and bootstraps run in forked children after threads were used", {
  skip_on_cran()
  skip_on_os("windows")
  run <- function(seed) {
    boot <- life_boot(life_fit(wingo20), 100, seed = seed, threads = 2)
    list(small_study(reps = 200, seed = seed, threads = 2), boot)
  }
  here <- lapply(1:2, run)
  expect_identical(parallel::mclapply(1:2, run, mc.cores = 2), here)
})

test_that("SIGINT stops each long computation and leaves R usable", {
  skip_without_processes("callr")
  skip_on_os("windows")
  folder <- withr::local_tempdir()
  # Each of these would run for many minutes.
  child <- local_child(args = list(folder), function(folder) {
    plan <- burrlife::plan_type2(3000, 2000)
    par <- c(c = 1.5, k = 1.2)
    study <- function(...) burrlife::life_study(plan, par = par, ..., seed = 1)
    fit <- burrlife::life_fit(burrlife::rlifetest(burrlife::plan_type2(2e5, 1e5), par = par))
    own <- function(x) burrlife::life_boot(fit, 1e6)
    endless <- expression(
      study(reps = 1e9, threads = 1), study(estimators = burrlife::est_boot(1e6)),
      study(estimators = own), burrlife::life_boot(fit, 1e6, threads = 1),
      confint(fit, method = "calibrated", reps = 1e6), burrlife::burr_mh(fit, iter = 1e6)
    )
    stopped <- vapply(seq_along(endless), function(i) {
      tryCatch(interrupt = function(condition) TRUE, {
        file.create(file.path(folder, i))
        eval(endless[[i]])
        FALSE
      })
    }, NA)
    list(stopped = stopped, after = study(reps = 5))
  })
  for (i in 1:6) {
    wait_until(function() file.exists(file.path(folder, i)), child)
    # The pause lets the signal land in Rust. The test holds wherever it lands.
    Sys.sleep(0.3)
    child$interrupt()
  }
  wait_until(function() !child$is_alive(), child)
  expect_identical(
    child$get_result(),
    list(stopped = rep(TRUE, 6L), after = small_study(plan = plan_type2(3000, 2000), reps = 5))
  )
})
