# Checks that a user's formula is a distribution.

# Values of the parameters to try. They keep clear of 0 and 1, where formulas are often singular.
trial_values <- list(
  positive = c(1.3, 0.6, 2.1, 0.8, 1.7), real = c(0.3, -0.4, 0.6, 0.45, -0.2),
  unit = c(0.3, 0.8, 0.55, 0.15, 0.65)
)

check_distribution <- function(family) {
  ranges <- family$program$ranges
  trial <- function(turn) {
    trial_value <- function(i) trial_values[[ranges[i]]][(turn + i * (turn %/% 2L)) %% 5L + 1L]
    stats::setNames(vapply(seq_along(ranges), trial_value, 0), family$parameters)
  }
  trials <- if (is.null(family$start)) lapply(0:5, trial) else list(family$start)
  ends <- vapply(trials, function(par) check_curve(family, par), 0)
  is_fixed_short <- is.null(family$start) && max(ends) < 1 - 1e-3 && diff(range(ends)) < 1e-9
  if (is_fixed_short) {
    abort_formula(
      family, trials[[1L]], family$program$support[2L], "must reach a probability of failure of 1",
      paste("reaches only", format(ends[1L], digits = 4L))
    )
  }
}

# Returns the probability of ever failing. `around` has further log times to look at.
check_curve <- function(family, par, around = NULL) {
  support <- log(family$program$support)
  x <- c(seq(-20, 20, by = 0.125) + 0.01, c(-1, 1) %o% c(30, 60, 200, 700, 1e4, 1e7), around)
  x <- c(x, support[1L] + 10^(-12:0), support[2L] - 10^(-12:0))
  x <- sort(x[x > support[1L] & x < support[2L]])
  link <- check_range(unname(par), new_model(family), "start")
  value <- rust(rs_formula(family$program, link, x))
  failed <- switch(family$program$given, cdf = value, survival = 1 - value, cumhaz = -expm1(-value))
  is_near <- abs(x - stats::median(around %||% pmin(pmax(0, support[1L]), support[2L]))) < 3
  distance <- ifelse(is_near, 0, 1e3) + abs(x - stats::median(x[is_near]))
  refuse <- function(bad, need, found = paste("is", vapply(value, format, "", digits = 4L))) {
    at <- which(bad)[which.min(distance[which(bad)])]
    if (length(at) > 0L) abort_formula(family, par, exp(x[at]), need, rep_len(found, length(x))[at])
  }
  # Far out, a formula may overflow or lose its digits without being wrong.
  known <- which(!is.na(failed))
  is_inside <- seq_along(x) > min(known, Inf) & seq_along(x) < max(known, 0)
  is_open <- is_near & !any(failed[known] > 1 - 1e-9 & is.na(value)[known + 1L] & x[known] > 2)
  refuse(is.na(failed) & (is_open | (is_inside & abs(x) < 10)), "must have a value at every time")
  is_plain <- abs(x) < 25 | is_near
  is_hazard <- family$program$given == "cumhaz"
  refuse(
    is_plain & (failed < -1e-8 | failed > 1 + 1e-8),
    if (is_hazard) "must not be negative" else "must lie between 0 and 1"
  )
  verb <- if (family$program$given == "survival") "rise" else "fall"
  refuse(is_plain & c(FALSE, diff(failed) < -1e-8), paste("must never", verb), paste0(verb, "s"))
  refuse(
    seq_along(x) == known[1L] & min(failed, na.rm = TRUE) > 1e-3,
    "must start from a probability of failure of 0"
  )
  min(max(failed, na.rm = TRUE), 1)
}

abort_formula <- function(family, par, time, need, found) {
  given <- family$program$given
  abort_input(
    "`", given, "` is not a distribution: it ", need, ", but at t = ", format(time, digits = 4L),
    " it ", found, ", with ", enumerate(paste(names(par), "=", signif(par, 4L)), most = 12L),
    ". Correct the formula or the parameters' ranges. If it holds only for some times, give ",
    "`support`.", fields = list(time = time, parameters = par)
  )
}

# The declared ranges may hold values at which the formula is no distribution.
check_estimate <- function(fit) {
  model <- fit$model
  family <- base_family(model$family)
  if (family$name != "formula" || !is.null(model$regression) || any(is_at_end(fit))) {
    return(invisible())
  }
  ends <- log(range(fit$data$time))
  cells <- matrix(model$cells, length(model$family$parameters))
  for (cell in seq_len(ncol(cells))) {
    par <- fit$coefficients[cells[seq_along(family$parameters), cell]]
    if (all(is.finite(par) & par != 0)) {
      check_curve(
        family, stats::setNames(par, family$parameters), seq(ends[1L], ends[2L], len = 50L)
      )
    }
  }
}
