# Applies the user's own estimators to a study's samples.

# `offered` says which quantities each function has ever returned, and `errors` has the first
# error of each.
run_custom <- function(cell, done, count) {
  shape <- c(length(cell$truth), length(cell$custom))
  outcomes <- array(NA_real_, c(3L, shape, count))
  offered <- array(FALSE, shape)
  errors <- character()
  with_own_seed(for (i in seq_len(count)) {
    results <- custom_results(cell, done + i)
    for (j in seq_along(results)) {
      name <- names(results)[j]
      if (inherits(results[[j]], "error")) {
        if (!name %in% names(errors)) errors[name] <- conditionMessage(results[[j]])
        next
      }
      table <- check_outcome(results[[j]], name, cell)
      rows <- match(rownames(table), cell$quantities$names)
      outcomes[, rows, j, i] <- t(table)
      offered[rows, j] <- TRUE
    }
  })
  list(outcomes = outcomes, offered = offered, errors = errors)
}

# Each function's result or error on one replicate, or NULL if that cannot be simulated. Every
# function starts from the same seed, so adding one changes no other's results.
custom_results <- function(cell, replicate) {
  sample <- tryCatch(simulate_truth(cell, cell$seed, replicate), burrlife_error = function(e) NULL)
  if (is.null(sample)) {
    return(NULL)
  }
  lapply(cell$custom, function(estimator) {
    set.seed(replicate_seed(cell, replicate), "Mersenne-Twister", "Inversion", "Rejection")
    tryCatch(
      suppressWarnings(read_result(estimator(sample), cell), "burrlife_warning"), error = identity
    )
  })
}

replicate_seed <- function(cell, replicate) {
  (cell$seed %% 2147483647 + 1000003 * replicate) %% 2147483647
}

# One replicate in which each function gave an estimate, and what it gave. Running it again shows
# whether the function still does the same, which its code alone cannot.
note_witnesses <- function(witnesses, batch, cell) {
  outcomes <- array(batch$outcomes, c(3L, length(cell$truth), length(cell$estimators), batch$count))
  for (name in setdiff(names(cell$custom), names(witnesses))) {
    by_replicate <- matrix(outcomes[, , match(name, cell$estimators), ], ncol = batch$count)
    first <- which(colSums(is.finite(by_replicate)) > 0)[1L]
    if (!is.na(first)) {
      witnesses[[name]] <- list(replicate = batch$done + first, outcome = by_replicate[, first])
    }
  }
  witnesses
}

repeats_witness <- function(witness, name, cell) {
  cell$custom <- cell$custom[name]
  outcome <- as.vector(run_custom(cell, witness$replicate - 1, 1)$outcomes)
  isTRUE(all.equal(outcome, witness$outcome, tolerance = 1e-10))
}

# Evaluates `code` and puts R's random stream back as it was.
with_own_seed <- function(code) {
  before <- globalenv()$.Random.seed
  kinds <- RNGkind()
  on.exit(if (is.null(before)) {
    suppressWarnings(do.call(RNGkind, as.list(kinds)))
    rm(".Random.seed", envir = globalenv())
  } else {
    assign(".Random.seed", before, envir = globalenv())
  })
  code
}
