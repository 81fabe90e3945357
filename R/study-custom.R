# Applies the user's own estimators to a study's samples.

# `offered` says which quantities each function has ever returned, and `errors` has the first
# error of each.
run_custom <- function(cell, done, count) {
  shape <- c(length(cell$truth), length(cell$custom))
  outcomes <- array(NA_real_, c(3L, shape, count))
  offered <- array(FALSE, shape)
  errors <- character()
  with_own_seed(for (i in seq_len(count)) {
    sample <- tryCatch(simulate_truth(cell, cell$seed, done + i), burrlife_error = function(e) NULL)
    for (j in seq_along(cell$custom)[!is.null(sample)]) {
      name <- names(cell$custom)[j]
      seed <- (cell$seed %% 2147483647 + 1000003 * (done + i)) %% 2147483647
      set.seed(seed, "Mersenne-Twister", "Inversion", "Rejection")
      result <- tryCatch(
        suppressWarnings(read_result(cell$custom[[j]](sample), cell), "burrlife_warning"),
        error = identity
      )
      if (inherits(result, "error")) {
        if (!name %in% names(errors)) errors[name] <- conditionMessage(result)
      } else {
        table <- check_outcome(result, name, cell)
        rows <- match(rownames(table), cell$quantities$names)
        outcomes[, rows, j, i] <- t(table)
        offered[rows, j] <- TRUE
      }
    }
  })
  list(outcomes = outcomes, offered = offered, errors = errors)
}

# One replicate in which each function gave an estimate, and what it gave. Running it again shows
# whether the function still does the same, which its code alone cannot.
note_witnesses <- function(witnesses, batch, cell) {
  outcomes <- array(batch$outcomes, c(3L, length(cell$truth), length(cell$estimators), batch$count))
  for (name in setdiff(names(cell$custom), names(witnesses))) {
    own <- matrix(outcomes[, , match(name, cell$estimators), ], ncol = batch$count)
    first <- which(colSums(is.finite(own)) > 0)[1L]
    if (!is.na(first)) {
      witnesses[[name]] <- list(replicate = batch$done + first, outcome = own[, first])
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

# The package's own results become a table of estimates and ends; others pass through.
read_result <- function(result, cell) {
  if (!inherits(result, c("life_fit", "life_bayes", "life_boot", "life_ebayes"))) {
    return(result)
  }
  form <- if (cell$form != "usual") list(form = cell$form)
  has_bounds <- !inherits(result, "life_ebayes") && !identical(result$method, "lindley")
  estimate <- do.call(coef, c(list(result), form))
  table <- cbind(
    estimate,
    if (has_bounds) {
      do.call(confint, c(list(result, level = cell$level), form))
    } else {
      matrix(NA_real_, length(estimate), 2L)
    }
  )
  if (!is.null(cell$at)) {
    found <- do.call(
      predict, c(list(result, at = cell$at), if (has_bounds) list(level = cell$level))
    )
    rows <- cbind(found$estimate, found$lower %||% NA, found$upper %||% NA)
    rownames(rows) <- parameter_names(
      reliability_labels(found$at), if (!is.null(found$group)) as.character(found$group)
    )
    table <- rbind(table, rows)
  }
  colnames(table) <- c("estimate", "lower", "upper")
  table
}

# A matrix of estimate, lower and upper, with a row named for each quantity of the study.
check_outcome <- function(result, name, cell) {
  if (is.null(result) || (is.atomic(result) && is.null(names(result)) && all(is.na(result)))) {
    return(matrix(0, 0L, 3L))
  }
  if (is.atomic(result) && is.null(dim(result))) result <- cbind(estimate = result)
  table <- if (is.matrix(result) || is.data.frame(result)) outcome_columns(result)
  if (is.null(rownames(table))) {
    abort_input(
      "The estimator `", name, "` returned ", describe(result),
      ". It must return named estimates, or a ",
      "table with a row named for each parameter and the columns estimate, lower and upper."
    )
  }
  unknown <- setdiff(rownames(table), c(cell$quantities$names, cell$ignored))
  if (length(unknown) > 0L) {
    abort_input(
      "The estimator `", name, "` returned `", unknown[1L], "`, which is not in the study. Use ",
      backticked(cell$quantities$names), "."
    )
  }
  if (anyDuplicated(rownames(table))) {
    abort_input(
      "The estimator `", name, "` returned `", rownames(table)[anyDuplicated(rownames(table))],
      "` twice. Return each estimate once."
    )
  }
  reversed <- which(table[, 2L] > table[, 3L])
  if (length(reversed) > 0L) {
    abort_input(
      "The estimator `", name, "` returned an interval for `", rownames(table)[reversed[1L]],
      "` whose `lower` is above its `upper`. Swap them."
    )
  }
  table[!rownames(table) %in% cell$ignored, , drop = FALSE]
}

outcome_columns <- function(result) {
  column <- function(name) {
    if (name %in% colnames(result)) unlist(result[, name], use.names = FALSE) else NA_real_
  }
  columns <- lapply(c("estimate", "lower", "upper"), column)
  is_numbers <- vapply(columns, function(x) is.numeric(x) || (is.logical(x) && all(is.na(x))), NA)
  if ("estimate" %in% colnames(result) && nrow(result) > 0L && all(is_numbers)) {
    table <- do.call(cbind, columns)
    rownames(table) <- if ("parameter" %in% colnames(result)) {
      as.character(column("parameter"))
    } else {
      rownames(result)
    }
    table
  }
}
