# Reasons to distrust a fit. Each note is named by the class of its warning.

# Warns of each, and keeps it to print.
note_doubts <- function(fit) {
  is_ordinary <- is.finite(sum(fit$vcov, 1 / fit$coefficients)) && fit$method != "sem" &&
    is.null(fit$is_local)
  if (is_ordinary && !any(fit$model$base == "threshold")) {
    return(fit)
  }
  check_storable(fit)
  fit$se <- nan_to_na(fit$se)
  fit$vcov <- nan_to_na(fit$vcov)
  fit$notes <- c(
    range_end_notes(fit), overflow_notes(fit), range = threshold_note(fit),
    boundary = no_se_note(fit), peak = local_note(fit), convergence = sem_note(fit)
  )
  for (i in seq_along(fit$notes)) warn(names(fit$notes)[i], fit$notes[[i]])
  fit
}

# A parameter that may be negative has no logarithm to keep its value at a distant x = 0 in range.
check_storable <- function(fit) {
  model <- fit$model
  if (is.null(model$regression) || is.null(model$family$signed) || fit$method != "newton") {
    return(invisible())
  }
  if (!isTRUE(abs(rust(rs_loglik(fit), model) - fit$loglik) < 1e-6 * (1 + abs(fit$loglik)))) {
    abort(
      "numeric", "The family's parameters at x = 0 are too extreme to store, because the ",
      "covariates lie so far from 0. Centre them, as in I(x - 1000)."
    )
  }
}

# Whether each parameter belongs to a cause with no known failure in its groups.
is_of_absent_cause <- function(fit) {
  data <- fit$data
  is_absent <- function(cause, group) {
    rows <- data$failed > 0 & as.integer(data$cause) %in% cause
    if (!is.na(group)) rows <- rows & as.integer(data$group) == group
    !is.na(cause) && !any(rows)
  }
  mapply(is_absent, fit$model$cause, fit$model$group)
}

range_end_notes <- function(fit) {
  model <- fit$model
  at_end <- is_at_end(fit)
  idle <- which(group_totals(fit$data$failed, fit$data$group) == 0)
  is_share <- at_end & link_kinds(model) == "logit"
  is_all_idle <- length(idle) == max(length(model$groups), 1L)
  is_idle <- at_end & !is_share & (model$group %in% idle | is_all_idle)
  is_coefficient <- seq_along(at_end) %in% model$regression$coefficients
  is_cause <- at_end & !is_idle & !is_coefficient & is_of_absent_cause(fit)
  is_other <- at_end & !is_idle & !is_cause & !is_share
  values <- function(which) {
    enumerate(paste0("`", model$names[which], "` is ", fit$coefficients[which]))
  }
  one_sided <- "That has no standard error, and its interval is one-sided."
  c(
    boundary = if (any(is_idle)) {
      paste0(
        if (is.null(model$groups)) "The sample" else paste("Group", quoted(model$groups[idle])),
        " has no failures, so the estimate of ", values(is_idle), ". The data give only a bound, ",
        "which rests on the shape: use confint() or predict(), with `side`."
      )
    },
    boundary = if (any(is_cause)) {
      paste0(
        "A cause has no failures, so its rate is estimated as zero: see ",
        backticked(model$names[is_cause]), ". ", one_sided
      )
    },
    boundary = if (any(is_share)) {
      paste0(
        backticked(model$names[is_share]), " is estimated as ", fit$coefficients[is_share][1L],
        ", the end of its range. ", one_sided
      )
    },
    boundary = if (any(is_other)) {
      paste0(
        "The estimate of ", values(is_other), ", as happens when the covariates single out units ",
        "with no failures. ", one_sided
      )
    }
  )
}

threshold_note <- function(fit) {
  model <- fit$model
  if (!trait(model$family, "has_threshold") || !is.null(model$regression)) {
    return(NULL)
  }
  groups <- seq_len(max(length(model$groups), 1L))
  below <- 1 - min(rust(rs_evaluate(model, fit$link, new_quantities("survival", groups))))
  if (below > 1e-3) {
    paste0(
      "The threshold is negative, and the fit puts ", percent(signif(below, 2L)), " of lifetimes ",
      "below 0. Use family = \"weibull\" unless units really aged before the test."
    )
  }
}

# Whether each parameter has a finite estimate, but no standard error.
lacks_se <- function(fit) fit[["lacks_se"]] %||% logical(length(fit$link))

no_se_note <- function(fit) {
  names <- backticked(fit$model$names[lacks_se(fit)])
  if (!is.null(fit[["at_kink"]])) {
    paste0(
      "The likelihood peaks in a corner, where a threshold meets a time in the sample. So ",
      if (any(lacks_se(fit))) {
        paste0("there is no standard error for ", names, ", and the others hold")
      } else {
        "the standard errors hold"
      },
      " only in that corner.",
      if (!needs_robust(fit$data)) {
        " For bounds, use confint() or predict() with method = \"calibrated\"."
      }
    )
  } else if (any(lacks_se(fit))) {
    paste0(
      "The data say nothing of ", names, ", which has no effect where there is no hazard. Its ",
      "estimate is arbitrary, and has no standard error."
    )
  }
}

local_note <- function(fit) {
  if (!is.null(fit$is_local)) {
    paste(
      "This is the highest peak of the likelihood, but only a local maximum: the likelihood rises",
      "higher elsewhere without reaching a peak, as it does where a density narrows to a spike."
    )
  }
}

# A family with no scale depends on the unit of time, and can fit badly for that reason alone.
scale_note <- function(fit) {
  model <- fit$model
  if (!lacks_scale(model$family) || !all(is.na(model$fixed)) || !is.null(model$shared)) {
    return(NULL)
  }
  rival <- tryCatch(
    suppressWarnings(life_fit(fit$data, "weibull")), burrlife_error = function(e) NULL
  )
  gap <- if (!is.null(rival)) stats::AIC(fit) - stats::AIC(rival)
  if (isTRUE(gap > 10)) {
    paste0(
      "The ", model$family$label, " family has no scale, so its fit depends on the unit of time. ",
      "Here a Weibull, which has one, fits far better: its AIC is lower by ",
      format(gap, digits = 3L),
      ". Do not trust these predictions; use family = \"weibull\", or see life_compare()."
    )
  }
}

# All that is printed under a fit.
fit_notes <- function(fit) c(sample_notes(fit$data), fit$notes, scale_note(fit))

overflow_notes <- function(fit) {
  names <- fit$model$names
  is_inside <- !is_at_end(fit) & !lacks_se(fit)
  lost <- is_inside & link_kinds(fit$model) == "log" & fit$coefficients %in% c(0, Inf)
  wide <- is_inside & !lost & !is.finite(diag(fit$vcov))
  c(
    range = if (any(lost)) {
      paste0(
        backticked(names[lost]), " is too extreme to store: its logarithm is ",
        enumerate(signif(fit$link[lost], 7L)), ". The likelihood and predictions are still right. ",
        if (is.null(fit$model$regression)) {
          "Change the unit of time, or use a family with a scale."
        } else {
          "It is the value at x = 0: measure the covariates from nearer their range."
        }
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
