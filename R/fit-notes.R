# Reasons to distrust a fit. Each note is named by the class of its warning.

# Warns of each, and keeps it to print.
note_doubts <- function(fit) {
  fit$se <- nan_to_na(fit$se)
  fit$vcov <- nan_to_na(fit$vcov)
  fit$notes <- c(range_end_notes(fit), overflow_notes(fit), convergence = sem_note(fit))
  for (i in seq_along(fit$notes)) warn(names(fit$notes)[i], fit$notes[[i]])
  fit
}

range_end_notes <- function(fit) {
  at_end <- is.infinite(fit$link)
  is_cause <- at_end & seq_along(at_end) %in% fit$model$index
  one_sided <- "That has no standard error, and its interval is one-sided."
  c(
    boundary = if (any(is_cause)) {
      paste0(
        "A cause has no failures, so its rate is estimated as zero: see ",
        backticked(fit$model$names[is_cause]), ". ", one_sided
      )
    },
    boundary = if (any(at_end & !is_cause)) {
      paste0("`p` is estimated as ", fit$coefficients[["p"]], ", the end of its range. ", one_sided)
    }
  )
}

overflow_notes <- function(fit) {
  names <- fit$model$names
  is_inside <- !is.infinite(fit$link)
  lost <- is_inside & link_kinds(fit$model) == "log" & fit$coefficients %in% c(0, Inf)
  wide <- is_inside & !lost & !is.finite(diag(fit$vcov))
  c(
    range = if (any(lost)) {
      paste0(
        backticked(names[lost]), " is too extreme to store: its logarithm is ",
        enumerate(signif(fit$link[lost], 7L)), ". The likelihood and predictions are still right. ",
        "Change the unit of time, or use a family with a scale."
      )
    },
    range = if (any(wide)) {
      paste0(
        "The variance of ", backticked(names[wide]), " is too large to store. Standard errors and ",
        "intervals are still right."
      )
    }
  )
}

sem_note <- function(fit) {
  reason <- if (isTRUE(fit$skipped > 0)) {
    paste(fit$skipped, "of its completed samples had no maximum")
  } else if (any(fit$mcse > 0.2 * fit$se, na.rm = TRUE)) {
    "its Monte Carlo error is over a fifth of a standard error"
  }
  if (!is.null(reason)) {
    paste0(
      "The stochastic EM chain is unreliable: ", reason,
      ". Raise `iter`, or use method = \"newton\"."
    )
  }
}
