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
  if (!missing(data) && class(data)[1L] == "lifetest") {
    check_format(data, "data")
  } else if (has_formula(data)) {
    return(call_with_sample())
  } else {
    data <- check_sample(data)
  }
  control <- if (missing(method) && ...length() == 0L) {
    list(method = "newton")
  } else {
    fit_control(method, ...)
  }
  fit_model(data, sample_model(data, family, fixed, shared), control)
}

fit_model <- function(data, model, control) {
  method <- control$method
  fit <- list(data = data, model = model, control = control)
  seed <- 0
  if (method == "sem") {
    check_limit(control$iter * length(model$names), limits$stored, "`iter` times the parameters")
    seed <- resolve_seed(control$seed)
  }
  found <- rs_fit(fit, seed)
  if (is.object(found)) raise_failure(found, model)
  names <- model$names
  n <- length(names)
  fit <- list(
    coefficients = `names<-`(found$coefficients, names), se = `names<-`(found$se, names),
    vcov = `attributes<-`(found$vcov, list(dim = c(n, n), dimnames = list(names, names))),
    loglik = found$loglik, iterations = found$iterations, link = found$link, method = method,
    data = data, model = model, control = control
  )
  if (method != "newton") fit <- c(fit, fit_history(found$history, method, names))
  if (method == "sem" || !is.finite(sum(found$vcov, 1 / found$coefficients))) {
    fit <- note_doubts(fit)
  }
  new_object(fit, "life_fit")
}

fit_history <- function(history, method, names) {
  values <- matrix(history$values, ncol = length(names), byrow = method == "em")
  columns <- vector("list", length(names))
  for (j in seq_along(names)) columns[[j]] <- values[, j]
  names(columns) <- names
  steps <- seq_along(columns[[1L]])
  if (method == "sem") {
    return(list(
      trace = new_table(c(list(iteration = steps), columns)),
      mcse = stats::setNames(history$errors, names), skipped = history$skipped
    ))
  }
  list(trace = new_table(c(
    list(iteration = steps - 1L, loglik = history$loglik), columns,
    list(accelerated = history$accelerated > 0)
  )))
}

# As list2DF(), whose checks show in the time of a small EM fit.
new_table <- function(columns) {
  attributes(columns) <- list(
    names = names(columns), class = "data.frame", row.names = c(NA, -length(columns[[1L]]))
  )
  columns
}

check_fit <- function(fit, arg = "fit") check_class(fit, "life_fit", arg, "life_fit()")
