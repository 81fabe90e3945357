#' Maximum likelihood fit
#'
#' Fits a family to a sample from any plan, with groups and competing causes. It needs no starting
#' values, and either reaches the maximum or says that there is none.
#'
#' @section Methods:
#' * `"newton"` profiles \eqn{\lambda} out and takes Newton steps on the shapes with exact
#'   derivatives, from several starts where a family can have several maxima. The covariance is
#'   the inverse of the observed information.
#' * `"em"` treats the lifetimes of withdrawn units as missing, takes its E-step by quadrature,
#'   and gets the information by the missing-information principle. It reaches the same estimate.
#'   Once its steps stop halving, each is followed by a Newton step unless `accelerate = FALSE`.
#'   It stops at a change of `tol` (1e-9), and fails after `max_iter` (5000) iterations. The fit's
#'   `$trace` has the log-likelihood and the parameters at every iteration.
#' * `"sem"`, stochastic EM, draws those lifetimes. It starts at the maximum, runs `iter` (1200)
#'   iterations from `seed`, and reports the average after the first `burnin` (200), with its
#'   Monte Carlo error in `$mcse` and the chain in `$trace`. That average is near the maximum but
#'   not at it, by about the estimate's small-sample bias. The covariance is that of the maximum.
#'
#' @section When there is no maximum:
#' The error has class `burrlife_error_no_mle` and names the limit that fits better.
#'
#' * Burr XII without a scale has a maximum exactly when a group's first failure is below 1 and
#'   before its last time on test. Times in hours or days often break this.
#' * `"burr12_scale"` can run off to a Weibull or Pareto limit, and Lomax to an exponential.
#' * A shape grows without bound when every failure falls at the last time on test.
#' * A group with no failures has no maximum. A cause with none has a rate of zero, with a warning
#'   and a one-sided interval.
#'
#' @param data A sample from [lifetest()], or anything that [as_lifetest()] takes. A
#'   [formula][life_formula] may come first, as in `Surv(time, status) ~ group, data = df`.
#' @param family A family's name, or [moore_bilikam()]. See [families].
#' @param method `"newton"`, `"em"` or `"sem"`.
#' @param fixed A named numeric vector of parameters to hold, such as `c(c = 1)`.
#' @param shared A character vector of parameters that are common to all groups, such as `"c"`.
#' @param ... Settings of the method, as described below.
#' @return A fit, of class `life_fit`. See [life_fit_methods], [confint.life_fit()] and
#'   [predict.life_fit()].
#' @examples
#' life_fit(wingo30)
#' life_fit(wingo_split, shared = "c")
#'
#' sample <- censor(reactor_pumps$thousand_hours, plan_type1(23, limit = 2))
#' summary(life_fit(sample, "weibull", method = "em"))
#' @export
life_fit <- function(data, family = "burr12", method = c("newton", "em", "sem"), fixed = NULL,
                     shared = NULL, ...) {
  is_ready <- !missing(data) && class(data)[1L] == "lifetest"
  if (!is_ready && has_formula(data)) return(call_with_sample())
  data <- check_sample(data)
  control <- if (missing(method) && ...length() == 0L) {
    list(method = "newton")
  } else {
    fit_control(method, ...)
  }
  fit_model(data, sample_model(data, family, fixed, shared), control)
}

fit_control <- function(method, ...) {
  method <- check_choice(method, c("newton", "em", "sem"), "method")
  c(
    list(method = method),
    switch(method, newton = check_dots(...), em = em_control(...), sem = sem_control(...))
  )
}

em_control <- function(..., max_iter = 5000, tol = 1e-9, accelerate = TRUE) {
  check_dots(...)
  list(
    max_iter = check_count(max_iter, "max_iter", max = 1e6),
    tol = check_number(tol, "tol", above = 0, below = 1),
    accelerate = check_flag(accelerate, "accelerate")
  )
}

sem_control <- function(..., iter = 1200, burnin = NULL, seed = NULL) {
  check_dots(...)
  iter <- check_count(iter, "iter", max = 1e6)
  c(check_run(iter, burnin %||% min(200, floor(iter / 2))), list(seed = check_seed(seed)))
}

# The length of a chain, with its burn-in.
check_run <- function(iter, burnin) {
  burnin <- check_count(burnin, "burnin", min = 0)
  if (iter < burnin + 10) {
    abort_input(
      "`iter` includes the burn-in and must exceed it by 10 or more, but they are ", whole(iter),
      " and ", whole(burnin), ". Raise `iter` or lower `burnin`."
    )
  }
  list(iter = iter, burnin = burnin)
}

fit_model <- function(data, model, control) {
  method <- control$method
  fit <- list(data = data, model = model, control = control)
  seed <- 0
  if (method == "sem") {
    check_limit(control$iter * length(model$names), limits$stored, "`iter` times the parameters")
    seed <- resolve_seed(control$seed)
  }
  found <- rust(rs_fit(fit, seed), model)
  names <- model$names
  names(found$coefficients) <- names
  names(found$se) <- names
  attributes(found$vcov) <- list(dim = rep(length(names), 2L), dimnames = list(names, names))
  history <- if (method != "newton") fit_history(found$history, method, names)
  found$history <- NULL
  fit <- c(found, history, list(method = method), fit)
  if (method == "sem" || !is.finite(sum(found$vcov, 1 / found$coefficients))) {
    fit <- note_doubts(fit)
  }
  new_object(fit, "life_fit")
}

fit_history <- function(history, method, names) {
  values <- matrix(history$values, ncol = length(names), byrow = method == "em")
  columns <- lapply(seq_along(names), function(j) values[, j])
  names(columns) <- names
  steps <- seq_len(nrow(values))
  if (method == "sem") {
    return(list(
      trace = list2DF(c(list(iteration = steps), columns)),
      mcse = stats::setNames(history$errors, names), skipped = history$skipped
    ))
  }
  list(trace = list2DF(c(
    list(iteration = steps - 1L, loglik = history$loglik), columns,
    list(accelerated = history$accelerated > 0)
  )))
}

# Warns of each reason to distrust a fit, and keeps it to print.
note_doubts <- function(fit) {
  names <- fit$model$names
  fit$se[is.nan(fit$se)] <- NA
  fit$vcov[is.nan(fit$vcov)] <- NA
  at_end <- is.infinite(fit$link)
  is_cause <- at_end & seq_along(names) %in% fit$model$index
  lost <- !at_end & link_kinds(fit$model) == "log" & fit$coefficients %in% c(0, Inf)
  wide <- !at_end & !lost & !is.finite(diag(fit$vcov))
  noisy <- fit$mcse > 0.2 * fit$se
  fit$notes <- c(
    boundary = if (any(is_cause)) {
      paste0(
        "A cause has no failures, so its rate is estimated as zero: see ",
        backticked(names[is_cause]), ". That has no standard error, and its interval is one-sided."
      )
    },
    boundary = if (any(at_end & !is_cause)) {
      paste0(
        "`p` is estimated as ", fit$coefficients[["p"]], ", the end of its range. That has no ",
        "standard error, and its interval is one-sided."
      )
    },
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
    },
    convergence = if (any(noisy, na.rm = TRUE) || isTRUE(fit$skipped > 0)) {
      paste0(
        "The stochastic EM chain is unreliable: ",
        if (fit$skipped > 0) {
          paste(fit$skipped, "of its completed samples had no maximum")
        } else {
          "its Monte Carlo error is over a fifth of a standard error"
        },
        ". Raise `iter`, or use method = \"newton\"."
      )
    }
  )
  for (i in seq_along(fit$notes)) warn(names(fit$notes)[i], fit$notes[[i]])
  fit
}

check_fit <- function(fit, arg = "fit") check_class(fit, "life_fit", arg, "life_fit()")
