# Brings a checkpoint of format 1 up to date. Its tallies took an infinite estimate for a failure,
# and it did not cut the Wald bounds of a reliability off at 0 and 1. Kept replicates are tallied
# again. Otherwise the past cannot be mended, and the state gets `caveats` for the result to show.

migrate_checkpoint <- function(state, cells) {
  migrate <- if (state$settings$keep) tally_again else widen_tallies
  if (!state$settings$keep) {
    state$caveats <- unique(unlist(Map(format1_caveats, state$cells, cells), use.names = FALSE))
  }
  if (any(unlist(Map(left_out_survivors, state$cells, cells)))) {
    fault <- "counted a group with no failures as `failed`"
    state$caveats <- c(state$caveats, format1_caveat(fault))
  }
  state$cells <- Map(migrate, state$cells, cells)
  # Format 1 recorded no streams. They were those of version 1.
  state$streams <- describe_streams(cells, state$seed)
  state$streams$version <- 1L
  new_object(unclass(state), "life_checkpoint")
}

# Which rows of a cell are Wald intervals for a reliability.
is_wald_reliability <- function(cell) {
  is_wald <- vapply(cell$built_in, function(estimator) estimator$interval == "wald", NA)
  as.vector(outer(
    cell$quantities$kind == "survival", cell$estimators %in% names(cell$built_in)[is_wald], "&"
  ))
}

tally_again <- function(progress, cell) {
  progress$tallies <- numeric(length(tally_fields) * cell_rows(cell))
  if (progress$done > 0) {
    outcomes <- matrix(unlist(progress$kept), nrow = 3L)
    cut <- rep(is_wald_reliability(cell), progress$done)
    outcomes[2:3, cut] <- pmin(pmax(outcomes[2:3, cut], 0), 1)
    progress$kept <- list(as.vector(outcomes))
    progress$tallies <- rust(rs_tally(progress$tallies, progress$kept[[1L]], cell$truth))
  }
  progress
}

# Adds the count of infinite estimates.
widen_tallies <- function(progress, cell) {
  progress$tallies <- as.vector(rbind(matrix(progress$tallies, ncol = cell_rows(cell)), 0))
  progress
}

has_failed_replicates <- function(progress, cell) {
  counted <- matrix(progress$tallies, ncol = cell_rows(cell))[1L, ]
  any(counted < progress$done & is_reported(cell, progress))
}

# Where no group has a free shape of its own, one with no failures now has an estimate.
left_out_survivors <- function(progress, cell) {
  model <- cell$model
  is_group_shape <- model$base %in% setdiff(model$family$shapes, model$shared) & is.na(model$fixed)
  !any(is_group_shape) && has_failed_replicates(progress, cell)
}

format1_caveats <- function(progress, cell) {
  format1_caveat(c(
    if (has_failed_replicates(progress, cell)) {
      "counted any infinite estimates as `failed` and left them out"
    },
    if (progress$done > 0 && any(is_wald_reliability(cell))) {
      "let the Wald bounds of a reliability pass 0 and 1, which adds to their width"
    }
  ))
}

format1_caveat <- function(faults) {
  paste0(
    "The earlier replicates come from a checkpoint of burrlife 0.1.0, which ", faults,
    ". Delete the checkpoint and repeat the call to mend that.", recycle0 = TRUE
  )
}
