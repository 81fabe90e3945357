# Times that were rounded: each exact failure becomes the interval that rounds to its time.

check_resolution <- function(resolution) {
  if (!is.null(resolution)) check_number(resolution, "resolution", above = 0)
}

round_sample <- function(sample, resolution) {
  resolution <- check_resolution(resolution)
  if (is.null(resolution) || identical(resolution, sample$resolution)) {
    return(sample)
  }
  if (!is.null(sample$resolution)) {
    abort_input(
      "`resolution` is ", describe(resolution), ", but the sample already has one of ",
      describe(sample$resolution), ". Make it again from the recorded times."
    )
  }
  if (!any(is_exact(sample$failed > 0, sample$since))) {
    return(sample)
  }
  # Withdrawals keep their time, so they part from a failure whose row they shared.
  failures <- which(sample$failed > 0)
  withdrawals <- which(sample$withdrawn > 0)
  sample <- sample_rows(sample, c(failures, withdrawals))
  is_failure <- seq_along(sample$time) <= length(failures)
  sample$failed[!is_failure] <- 0
  sample$withdrawn[is_failure] <- 0
  if (!is.null(sample$cause)) sample$cause[!is_failure] <- NA
  since <- replace(sample$since %||% rep(NA_real_, length(is_failure)), !is_failure, NA)
  exact <- which(is_exact(is_failure, since))
  recorded <- sample$time[exact]
  # To 15 digits, so that neighbouring intervals meet exactly although 0.1 has no binary form.
  since[exact] <- pmax(signif(recorded - resolution / 2, 15L), sample$entry[exact] %||% 0)
  sample$time[exact] <- signif(recorded + resolution / 2, 15L)
  if (!all(since[exact] < sample$time[exact] & is.finite(sample$time[exact]))) {
    abort_input(
      "`resolution` is ", describe(resolution), ", which cannot be the step of times as large as ",
      describe(max(recorded)), ". Correct it, or leave it out if the times are exact."
    )
  }
  sample$since <- since
  sample$resolution <- resolution
  sample_rows(sample, order(sample$time, !is_failure))
}

# lifetest() takes only positive times. The least of them has the same interval as 0.
lift_zeros <- function(time, resolution) {
  if (is.null(resolution)) {
    return(time)
  }
  storage <- unclass(time)
  structure(replace(storage, which(storage == 0), .Machine$double.xmin), class = oldClass(time))
}

# The times of the failures as they were written down.
recorded_failures <- function(sample) {
  time <- sample$time[sample$failed > 0]
  if (is.null(sample$resolution)) time else signif(time - sample$resolution / 2, 14L)
}
