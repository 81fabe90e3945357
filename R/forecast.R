#' Forecast the failures of units that are still running
#'
#' How many of the running units will fail within a further time? The prediction interval allows for
#' the chance in the count and for the error in the parameters, which dominates when failures have
#' been few. Failed units are not replaced.
#'
#' For a fit, the chance of each count is averaged over the expected count's profile likelihood,
#' whose signed root is taken as normal. `method = "calibrated"` first finds that root's mean and
#' standard deviation by simulating `reps` tests, under the sample's plan or the
#' [censoring that it shows][assumed_censoring]. For a posterior, the average is over its draws.
#'
#' Given the parameters, the count is taken as binomial with its exact mean and variance. In a fleet
#' of more than 300 kinds of unit, 300 stand for all in the error of the parameters.
#'
#' Each row is calibrated by its own simulation. In an interactive session, a forecast shows its
#' progress after two seconds.
#'
#' @param fit A fit from [life_fit()], or a posterior from [life_bayes()].
#' @param horizon A numeric vector of further times, in the units' own time in service.
#' @param level A number between 0 and 1: the least probability that an interval holds.
#' @param ... Not used.
#' @param units A data frame of the running units, with their `age`, a `count` if a row stands for
#'   several, and the model's groups and covariates. By default they are all the units that the
#'   sample shows as not failed, so give it if some were scrapped or have several rows. After a
#'   step-stress test they go through its steps, unless a `stress` or `step` keeps them at one.
#' @param by `"group"`, `"cause"` or both, for a row for each. By default failures are totalled.
#' @param method `"calibrated"` or `"profile"`, for a fit.
#' @inheritParams predict.life_fit
#' @inheritParams confint.life_fit
#' @return A data frame of class `life_forecast`, with `group` and `cause` if they are asked for,
#'   then `horizon`, the `expected` failures, and the bounds `lower` and `upper`.
#' @seealso [prediction_interval()], for when a failure will come.
#' @examples
#' field <- data.frame(
#'   hours = c(230, 334, 423, 990, 1009, 1510, 300, 900, 1600), failed = rep(1:0, c(6, 3)),
#'   count = c(rep(1, 6), 900, 600, 200)
#' )
#' fit <- life_fit(field, "weibull")
#' forecast <- life_forecast(fit, c(100, 300, 600), seed = 1)
#' forecast
#' plot(forecast)
#' @export
life_forecast <- function(fit, horizon, level = 0.95, ..., units = NULL, by = NULL, without = NULL,
                          method = c("calibrated", "profile"), side = c("both", "lower", "upper"),
                          reps = 999, seed = NULL, threads = getOption("burrlife.threads", 2)) {
  check_dots(...)
  check_class(fit, c("life_fit", "life_bayes"), "fit", "life_fit() or life_bayes()")
  horizon <- check_times(horizon, "horizon")
  running <- if (is.null(units)) surviving_units(fit, without) else given_units(fit, units, without)
  fit$model <- running$model
  parts <- forecast_parts(running, by)
  check_predictions(length(horizon) * nrow(parts))
  fleets <- lapply(seq_len(nrow(parts)), function(i) {
    is_member <- is.null(parts$group) | running$group %in% as.integer(parts$group[i])
    members <- lapply(running[c("condition", "age", "count")], function(x) as.double(x[is_member]))
    c(members, list(cause = as.double(parts$cause[i]), horizon = horizon))
  })
  settings <- forecast_settings(fit, side_level(level, side), method, reps, seed, threads)
  found <- forecast_bounds(fit, fleets, settings, "Forecasting")
  rows <- rep(seq_len(nrow(parts)), each = length(horizon))
  side <- check_side(side)
  if (side == "upper") found$lower[] <- 0
  if (side == "lower") found$upper <- vapply(fleets, function(fleet) sum(fleet$count), 0)[rows]
  table <- list2DF(c(lapply(parts, `[`, rows), list(
    horizon = rep(horizon, nrow(parts)), expected = found$centre, lower = found$lower,
    upper = found$upper
  )))
  notes <- forecast_notes(fit, running, level, settings, is.null(units))
  plan <- fit$data$plan
  if (!is.null(units) && !is.null(plan[["change"]]) && !step_column(plan) %in% names(units)) {
    notes <- c(notes, "The units go through the test's steps of stress, and stay at the last.")
  }
  structure(table, class = c("life_forecast", "data.frame"), notes = notes)
}

# A list of the `model` to ask, and each member's `condition` in it, `group`, `age` and `count`.
running_units <- function(model, age, count) {
  list(
    model = model, condition = seq_along(age), group = model$conditions$group, age = age,
    count = count
  )
}

surviving_units <- function(object, without = NULL) {
  sample <- object$data
  rows <- which(sample$withdrawn > 0)
  if (length(rows) == 0L) {
    abort_input(
      "Every unit of this sample has failed. Give the running ones, as in ",
      "units = data.frame(age = 0, count = 100)."
    )
  }
  model <- with_cells(object$model)
  if (!is.null(without)) model$omitted <- omitted_causes(without, model$causes)
  model$conditions <- row_conditions(model, sample, rows)
  running_units(model, sample$time[rows], sample$withdrawn[rows])
}

given_units <- function(object, units, without) {
  if (!is.data.frame(units) || is.null(units[["age"]]) || nrow(units) == 0L) {
    abort_input("`units` must be a data frame with a column `age`, not ", describe(units), ".")
  }
  age <- check_at(units[["age"]], "units$age")
  if (any(age == Inf)) abort_elements(age, age == Inf, "units$age", "finite times")
  count <- check_counts(units[["count"]] %||% rep(1, length(age)), "units$count")
  if (any(count == 0)) abort_elements(count, count == 0, "units$count", "numbers of 1 or more")
  check_limit(sum(count), limits$units, "The number of `units`")
  running_units(asked_conditions(object, units, without, through_steps = TRUE)$model, age, count)
}

# A data frame with a row for each forecast that `by` asks for.
forecast_parts <- function(running, by) {
  if (!is.null(by)) check_among(by, c("group", "cause"), "by")
  model <- running$model
  kept <- list(
    cause = coded_labels(setdiff(seq_along(model$causes), model$omitted), model$causes),
    group = coded_labels(sort(unique(running$group)), model$groups)
  )
  for (name in by[lengths(kept[by]) == 0L]) {
    abort_input("`by` names \"", name, "\", but the model has no ", name, "s. Leave it out.")
  }
  if (length(by) == 0L) data.frame(row.names = 1L) else rev(expand.grid(kept[names(kept) %in% by]))
}

# `level` is that of the two-sided interval.
forecast_settings <- function(object, level, method, reps, seed, threads) {
  check_whole_units(object$data, "A forecast")
  method <- check_choice(method, c("calibrated", "profile"), "method")
  if (level > 1 - 1e-6) abort_input("`level` is too near 1 for a prediction. Use 0.9999 or less.")
  settings <- list(miss = (1 - level) / 2)
  if (inherits(object, "life_bayes")) {
    # This refuses a posterior that has no draws.
    as.matrix(object)
    return(c(settings, list(links = as.vector(t(object$links)), weights = weights(object))))
  }
  if (method == "calibrated") {
    settings$reps <- check_count(reps, "reps", 99, limits$stored)
    settings$threads <- check_threads(threads)
    settings$seed <- resolve_seed(seed)
  }
  settings
}

# A list of the `centre` and the `lower` and `upper` bounds. `label` is for the progress line.
forecast_bounds <- function(object, fleets, settings, label) {
  found <- with_progress(label, rust(rs_forecast(object, fleets, settings), object$model))
  if (anyNA(unlist(found))) {
    remedy <- "Use life_bayes() with prior = \"weak\", and predict from that."
    warn_search("a prediction bound", remedy)
  }
  if (inherits(object, "life_fit")) warn_level(object, if (is.null(settings$reps)) "profile")
  lapply(found, nan_to_na)
}

forecast_notes <- function(object, running, level, settings, in_sample) {
  source <- if (inherits(object, "life_bayes")) {
    "from the posterior"
  } else if (is.null(settings$reps)) {
    "from the profile likelihood"
  } else {
    paste("calibrated on", whole(settings$reps), "simulated tests")
  }
  c(
    paste0(
      "Failures among ", counted(sum(running$count), "running unit"),
      if (in_sample) ", which are all in the sample that had not failed", ". The ", percent(level),
      " prediction bounds are ", source, "."
    ),
    if (!is.null(settings$reps)) format_censoring(object$data)
  )
}

#' @rdname life_forecast
#' @param x A forecast.
#' @param digits A whole number: the significant digits of the expected failures.
#' @export
print.life_forecast <- function(x, digits = 3, ...) {
  check_dots(...)
  digits <- check_digits(digits)
  for (note in attr(x, "notes")) paragraph(note)
  cat("\n")
  print(structure(x, class = "data.frame"), digits = digits, row.names = FALSE)
  invisible(x)
}
