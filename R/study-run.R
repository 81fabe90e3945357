# Runs a study's replicates in batches, here or on future's workers. Outcomes are tallied in the
# order of the replicates, so the batches can be of any size.

run_study <- function(cells, checkpoint, runner) {
  state <- checkpoint$state
  reps <- state$settings$reps
  saved <- 0
  on.exit(save_checkpoint(checkpoint$path, state))
  show <- progress_bar(runner$progress)
  on.exit(show(NULL), add = TRUE)
  for (i in seq_along(cells)) {
    cell <- c(cells[[i]], list(seed = state$seed))
    size <- 2 * runner$threads
    while (state$cells[[i]]$done < reps) {
      done <- state$cells[[i]]$done
      started <- elapsed()
      batches <- run_round(cell, done, reps, size, runner$threads)
      state$cells[[i]] <- Reduce(
        function(so_far, batch) add_batch(so_far, batch, cell, state$settings$keep), batches,
        state$cells[[i]]
      )
      # Aim at a third of a second, which keeps the bar and the checkpoint moving.
      size <- max(2 * runner$threads, floor(size * min(16, 0.33 / max(elapsed() - started, 1e-3))))
      size <- min(size, batch_limit(cell))
      show(((i - 1) * reps + state$cells[[i]]$done) / (reps * length(cells)))
      if (elapsed() - saved > 1) {
        save_checkpoint(checkpoint$path, state)
        saved <- elapsed()
      }
    }
  }
  state
}

elapsed <- function() as.double(Sys.time())

# The most replicates in one batch, which bounds the memory in use.
batch_limit <- function(cell) max(16, floor(1e5 / cell_rows(cell)))

# Returns a function of the share done, which NULL closes. A short run shows no bar.
progress_bar <- function(wanted) {
  bar <- NULL
  started <- elapsed()
  function(share) {
    if (is.null(share)) {
      if (!is.null(bar)) close(bar)
    } else if (wanted && (!interactive() || elapsed() - started > 0.5)) {
      bar <<- bar %||% utils::txtProgressBar(style = 3L, file = stderr())
      utils::setTxtProgressBar(bar, share)
    }
  }
}

future_workers <- function() {
  is_set <- isNamespaceLoaded("future") && !inherits(future::plan("list")[[1L]], "sequential")
  if (is_set) min(future::nbrOfWorkers(), 1000) else 0
}

# One batch here, or one for each worker.
run_round <- function(cell, done, reps, size, threads) {
  workers <- future_workers()
  if (workers == 0) {
    return(list(run_batch(list(
      cell = cell, done = done, count = min(size, reps - done), threads = threads
    ))))
  }
  check_installed("future.apply", "to spread a study over workers")
  size <- min(batch_limit(cell), ceiling(reps / (4 * workers)))
  starts <- seq(done, min(reps - 1, done + size * (workers - 1)), by = size)
  jobs <- lapply(starts, function(start) {
    list(cell = cell, done = start, count = min(size, reps - start), threads = threads)
  })
  for (attempt in 1:3) {
    batches <- tryCatch(run_on_workers(jobs), FutureError = identity)
    if (!inherits(batches, "FutureError")) {
      return(batches)
    }
    if (attempt < 3L) {
      warn(
        "worker",
        "A worker was lost. The future plan is restarted and its replicates are run again."
      )
      try(future::plan(future::plan("sequential")), silent = TRUE)
    }
  }
  abort(
    "worker", "Workers were lost three times in a row (", conditionMessage(batches),
    "). Set the future ",
    "plan again and repeat the call; with `checkpoint` it resumes where it stopped."
  )
}

run_on_workers <- function(jobs) {
  # The user's own functions may refer to globals, which future finds only in plain sight.
  needs <- list()
  for (custom in jobs[[1L]]$cell$custom) {
    found <- future::getGlobalsAndPackages(custom, envir = environment(custom) %||% globalenv())
    needs <- list(
      globals = c(as.list(needs$globals), as.list(found$globals)),
      packages = c(needs$packages, found$packages)
    )
  }
  globals <- as.list(needs$globals)
  with_own_seed(future.apply::future_lapply(
    jobs, run_batch, future.globals = globals[!duplicated(names(globals))],
    future.packages = unique(c("burrlife", needs$packages)), future.seed = NULL
  ))
}

# The outcomes, as an estimate and two ends by quantity, estimator and replicate, and what the
# user's own functions had to say.
run_batch <- function(job) {
  cell <- job$cell
  outcomes <- rust(rs_study(cell, job$done, job$count, job$threads), cell$model)
  if (length(cell$custom) == 0L) {
    return(list(count = job$count, outcomes = outcomes))
  }
  all <- array(NA_real_, c(3L, length(cell$truth), length(cell$estimators), job$count))
  all[, , match(names(cell$built_in), cell$estimators), ] <- outcomes
  custom <- run_custom(cell, job$done, job$count)
  all[, , match(names(cell$custom), cell$estimators), ] <- custom$outcomes
  list(
    count = job$count, outcomes = as.vector(all), offered = custom$offered, errors = custom$errors
  )
}

add_batch <- function(so_far, batch, cell, keep) {
  so_far$done <- so_far$done + batch$count
  so_far$tallies <- rust(rs_tally(so_far$tallies, batch$outcomes, cell$truth))
  if (keep) so_far$kept <- c(so_far$kept, list(batch$outcomes))
  if (!is.null(batch$offered)) so_far$offered <- batch$offered | (so_far$offered %||% FALSE)
  errors <- c(so_far$errors, batch$errors)
  so_far$errors <- errors[!duplicated(names(errors))]
  so_far
}
