# A study's state, and the file that it is saved in. The state holds the `arguments` that decide
# the result, the `seed`, and for each plan the replicates `done` and their running `tallies`.

# The fields of one running tally in Rust.
tally_fields <- c(
  "n", "mean", "squares", "error_n", "mse", "error_squares", "width_n", "width", "width_squares",
  "too_high", "too_low"
)

# A list of the path, and the state to start from.
open_checkpoint <- function(path, cells, settings, seed) {
  check_seed(seed)
  if (!is.null(path)) {
    # An estimator may change the working directory.
    path <- path.expand(check_string(path, "checkpoint"))
    path <- file.path(normalizePath(dirname(path), mustWork = FALSE), basename(path))
    if (file.exists(path)) {
      return(list(path = path, state = read_checkpoint(path, cells, settings, seed)))
    }
  }
  blank <- function(cell) list(done = 0, tallies = numeric(length(tally_fields) * cell_rows(cell)))
  state <- list(
    arguments = if (!is.null(path)) lapply(cells, cell_arguments), settings = settings,
    seed = resolve_seed(seed), cells = lapply(cells, blank)
  )
  state <- new_object(state, "life_checkpoint")
  save_checkpoint(path, state)
  list(path = path, state = state)
}

cell_arguments <- function(cell) {
  model <- cell$model
  c(
    cell[c("plan", "link", "truth", "estimators", "built_in")],
    list(
      family = model$family$name, clock = list(model$family$threshold, model$family$table),
      fixed = model$fixed, parameters = cell$quantities$names, custom = lapply(cell$custom, deparse)
    )
  )
}

read_checkpoint <- function(path, cells, settings, seed) {
  state <- tryCatch(readRDS(path), warning = function(w) NULL, error = function(e) NULL)
  if (!inherits(state, "life_checkpoint")) {
    abort_input(
      "`checkpoint` is ", quoted(path),
      ", which exists and is not a study's checkpoint. Choose another path."
    )
  }
  check_format(state, "checkpoint")
  differs <- c(
    "plans, model or estimators" = !isTRUE(all.equal(
      state$arguments, lapply(cells, cell_arguments), tolerance = 1e-14
    )),
    "`reps`" = !identical(state$settings$reps, settings$reps),
    "`level`" = !identical(state$settings$level, settings$level),
    "`keep`" = !identical(state$settings$keep, settings$keep),
    "`seed`" = !is.null(seed) && seed != state$seed
  )
  if (any(differs)) {
    abort_input(
      "The checkpoint ", quoted(path), " is from a study that differs in its ",
      names(which(differs))[1L], ". Repeat that call to resume it, or choose another path."
    )
  }
  for (i in seq_along(cells)) {
    check_witnesses(state$cells[[i]]$witnesses, c(cells[[i]], list(seed = state$seed)), path)
  }
  state
}

check_witnesses <- function(witnesses, cell, path) {
  for (name in names(witnesses)) {
    if (!repeats_witness(witnesses[[name]], name, cell)) {
      abort_input(
        "The checkpoint ", quoted(path), " is from a study in which the estimator `", name,
        "` gave another result on the same sample. Restore the values and functions that it ",
        "uses, or choose another path."
      )
    }
  }
}

# Returns a function that saves the state when it is due: after a second, or later if saving is
# slow, as it is with many kept replicates.
checkpoint_keeper <- function(path) {
  due <- 0
  function(state) {
    started <- elapsed()
    if (!is.null(path) && started >= due) {
      save_checkpoint(path, state)
      due <<- elapsed() + max(1, 10 * (elapsed() - started))
    }
  }
}

# Writing beside the file and renaming it leaves either the old state or the new, never a part.
save_checkpoint <- function(path, state) {
  if (is.null(path)) {
    return(invisible())
  }
  partial <- paste0(path, ".partial")
  outcome <- tryCatch({
    saveRDS(state, partial, compress = FALSE)
    file.rename(partial, path)
  }, warning = identity, error = identity)
  if (inherits(outcome, "condition")) {
    unlink(partial)
    abort_input(
      "The checkpoint ", quoted(path), " cannot be written (", conditionMessage(outcome),
      "). Choose another path."
    )
  }
}
