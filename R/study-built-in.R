# Applies the built-in estimators to a study's samples.

# Where an estimator runs: in Rust on the "likelihood" or on the product of "spacings", which is
# another model to it, or sample by sample in "R".
estimator_route <- function(estimator) {
  method <- if (estimator$kind == "mle") estimator$control$method else ""
  switch(method, mps = "spacings", rank = "R", "likelihood")
}

# An estimate and two ends, by quantity, built-in estimator and replicate.
run_built_in <- function(cell, done, count, threads) {
  routes <- vapply(cell$built_in, estimator_route, "")
  in_rust <- function(cell) rust(rs_study(cell, done, count, threads), cell$model)
  if (all(routes == "likelihood")) {
    return(in_rust(cell))
  }
  outcomes <- array(NA_real_, c(3L, length(cell$truth), length(routes), count))
  for (route in unique(routes)) {
    routed <- replace(cell, "built_in", list(cell$built_in[routes == route]))
    if (route == "spacings") routed$model$by_spacings <- TRUE
    found <- if (route == "R") run_in_r(routed, done, count) else in_rust(routed)
    outcomes[, , routes == route, ] <- found
  }
  as.vector(outcomes)
}

run_in_r <- function(cell, done, count) {
  attempt <- function(code) {
    tryCatch(suppressWarnings(code, "burrlife_warning"), burrlife_error = function(e) NULL)
  }
  none <- matrix(NA_real_, 3L, length(cell$truth))
  vapply(done + seq_len(count), function(replicate) {
    sample <- attempt(simulate_truth(cell, cell$seed, replicate))
    vapply(cell$built_in, function(estimator) {
      fit <- if (!is.null(sample)) attempt(fit_model(sample, cell$model, estimator$control))
      outcome <- function(method) {
        if (!is.null(fit)) attempt(fit_outcome(fit, cell, method, estimator$reps, replicate))
      }
      outcome(estimator$interval) %||% outcome("none") %||% none
    }, none)
  }, array(0, c(dim(none), length(cell$built_in))))
}

# As in Rust, only the bounds of a prediction are cut off at its range.
fit_outcome <- function(fit, cell, method, reps, replicate) {
  quantities <- cell$quantities
  seed <- replicate_seed(cell, replicate)
  found <- fit_intervals(fit, quantities, cell$level, method, reps, seed, threads = 1)
  links <- quantity_links(quantities, fit$model)
  links[quantities$kind %in% c("parameter", "theta")] <- "identity"
  rbind(
    found$estimate, pmax(found$lower, ifelse(links == "identity", -Inf, 0)),
    pmin(found$upper, ifelse(links == "logit", 1, Inf))
  )
}
