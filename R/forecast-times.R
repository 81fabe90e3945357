# prediction_interval() for a fit: a future failure time, by the method of life_forecast().

# `futures` has each one's `group`, which is a condition of the model, the age `since` which its
# `units` have run, and the `order` of the failure among them.
fit_futures <- function(fit, futures, level, ..., method = c("calibrated", "profile"), reps = 999,
                        seed = NULL, threads = getOption("burrlife.threads", 2)) {
  check_dots(...)
  fit$model <- with_conditions(fit$model)
  fleets <- .mapply(function(group, since, units, order) {
    list(condition = group, age = since, count = units, order = order)
  }, futures, NULL)
  settings <- forecast_settings(fit, level, method, reps, seed, threads)
  if (!is.null(settings$reps)) for (note in format_censoring(fit$data)) inform(note)
  found <- forecast_bounds(fit, fleets, settings, "Predicting")
  stats::setNames(found, c("median", "lower", "upper"))
}
