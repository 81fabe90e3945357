# Passes on a result from Rust, or raises the failure that came back in its place.
# `model` supplies the labels for messages.
rust <- function(result, model = NULL) {
  if (is.object(result)) raise_failure(result, model)
  result
}

raise_failure <- function(failure, model) {
  switch(failure$kind,
    jump = rs_resume(),
    memory = abort(
      "limit", "There is not enough memory for a further ", whole(ceiling(failure$bytes / 2^20)),
      " MB. Ask for fewer replicates, draws or units, or free some memory."
    ),
    no_mle = abort_no_mle(failure, model),
    search = abort(
      "numeric", "The search for a maximum stopped on a slope, at a log-likelihood of ",
      format(failure$loglik, digits = 7L), ", so it is not known whether there is one. Give ",
      "`start`, or hold a parameter with `fixed`.", fields = list(loglik = failure$loglik)
    ),
    improper = abort_improper(failure$parameter, model),
    internal = abort(
      "internal", "burrlife could not finish this computation. If the object was edited by ",
      "hand, make it again; otherwise please report the call that led here.",
      fields = list(detail = failure$message)
    ),
    abort(failure$kind, failure$message)
  )
}

# Rust has no NA, and marks what does not exist with NaN.
nan_to_na <- function(x) if (anyNA(x)) replace(x, is.nan(x), NA) else x

# A seed for Rust: the user's, or else one drawn from R's own stream.
resolve_seed <- function(seed) {
  if (is.null(check_seed(seed))) sum(floor(stats::runif(2L) * 2^26) * c(1, 2^26)) else seed + 0
}

check_seed <- function(seed) {
  if (!is.null(seed) && (!is_number(seed) || seed != trunc(seed) || abs(seed) > 2^53)) {
    abort_input("`seed` must be NULL or one whole number, not ", describe(seed), ".")
  }
  seed
}

check_threads <- function(threads) check_count(threads, "threads", max = limits$threads)
