#' Marginal means with emmeans
#'
#' `emmeans::emmeans()` and its kin take a [regression][life_regression] from [life_fit()].
#'
#' Under accelerated failure time the means are of the log of the time by which a `share` has
#' failed, and contrasts are log time ratios. By default that is the location of
#' [survival::survreg()]: the log of the characteristic life for the Weibull, exponential and
#' Rayleigh, and otherwise of the median. Under proportional hazards the means are of the log hazard
#' at a `time`, and contrasts are log hazard ratios. `type = "response"` takes the logarithm off.
#' Intervals and tests are Wald's, with the normal distribution.
#'
#' A fit with `shape()` terms, coefficients by cause, steps of stress or an infinite coefficient has
#' no such linear predictor, and is refused. [predict.life_fit()] serves for those.
#'
#' @param object A regression from [life_fit()].
#' @param trms,xlev,grid,... As emmeans passes them.
#' @param data A data frame of covariates to average over in place of the sample's, or `NULL`.
#' @param share A number between 0 and 1, or `NULL` for the default.
#' @param time A positive number, or `NULL` for the median time of the sample's failures.
#' @param vcov. A covariance matrix of [coef()] to use in place of [vcov()], or a function that
#'   gives one from the fit, or `NULL`.
#' @return What emmeans asks of these methods. Call `emmeans::emmeans()` and not them.
#' @examplesIf requireNamespace("emmeans", quietly = TRUE) && requireNamespace("survival")
#' fit <- life_fit(Surv(time, status) ~ celltype + karno, survival::veteran, "weibull")
#' emmeans::emmeans(fit, "celltype", type = "response", share = 0.1)
#' @name life_emmeans
NULL

# nolint start: object_name_linter. The generics are those of emmeans.

#' @rdname life_emmeans
#' @exportS3Method emmeans::recover_data
recover_data.life_fit <- function(object, data = NULL, ...) {
  # emmeans hides an error raised here, and shows a string as one.
  obstacle <- emmeans_obstacle(check_fit(object, "object"))
  if (!is.null(obstacle)) {
    return(obstacle)
  }
  sample <- object$data
  design <- sample$design
  if (!is.null(data) && (!is.data.frame(data) || !all(names(sample$covariates) %in% names(data)))) {
    return(paste0("`data` must be a data frame with ", backticked(names(sample$covariates)), "."))
  }
  as_factor <- function(x) if (is.character(x) || is.factor(x)) factor(x) else x
  covariates <- data %||% sample$covariates
  covariates[] <- lapply(covariates, as_factor)
  found <- emmeans::recover_data(
    quote(life_fit(time ~ 1)), emmeans_terms(design), NULL, data = covariates,
    params = c("pi", names(design$constants), kept_names(design$scope))
  )
  if (is.null(data)) found[["(weights)"]] <- sample$failed + sample$withdrawn
  found
}

#' @rdname life_emmeans
#' @exportS3Method emmeans::emm_basis
emm_basis.life_fit <- function(object, trms, xlev, grid, ..., share = NULL, time = NULL,
                               vcov. = NULL) {
  for (obstacle in emmeans_obstacle(check_fit(object, "object"))) abort("unsupported", obstacle)
  if (missing(grid) || !is.data.frame(grid)) abort_input("`grid` must be a data frame.")
  model <- object$model
  sample <- object$data
  groups <- seq_len(max(length(model$groups), 1L))
  # emmeans adds any offset itself. The baseline is taken amid the data, where it cannot overflow.
  is_term <- !is.na(sample$design$labels)
  centre <- colMeans(sample[["x"]]) * is_term
  rows <- design_rows(sample, model$groups, grid)
  covariance <- given_covariance(vcov., object)
  if (!is.null(covariance)) {
    # Rust takes a covariance that is not the likelihood's from this field, on the link scale.
    slopes <- link_slopes(object$link, model)
    object$robust <- as.vector(covariance / outer(slopes, slopes))
  }
  object$model$conditions <- new_conditions(model, groups, outer(groups * 0 + 1, centre))
  baseline <- emmeans_baseline(object, groups, share, time)
  coefficients <- model$regression$coefficients
  life <- rust(rs_evaluate(object$model, object$link, baseline$quantities), model)
  quantities <- join_quantities(baseline$quantities, new_quantities("parameter", coefficients))
  slopes <- c(1 / life, rep(1, length(coefficients)))
  list(
    X = cbind(
      outer(rows$group %||% rep(1L, nrow(grid)), groups, `==`),
      sweep(rows$x, 2L, centre)[, is_term, drop = FALSE]
    ),
    bhat = c(log(life), unname(object$coefficients[coefficients])), nbasis = matrix(NA),
    V = rust(rs_covariance(object, quantities), model) * outer(slopes, slopes),
    dffun = function(k, dfargs) Inf, dfargs = list(),
    misc = list(tran = "log", inv.lbl = baseline$label, initMesg = baseline$text)
  )
}

# nolint end

# The terms, with strata as factors, and with the calls that give poly() and its kin for new data.
emmeans_terms <- function(design) {
  part <- design$parts[[1L]]
  strata <- paste0("factor(", design$strata, ")", recycle0 = TRUE)
  formula <- stats::reformulate(c(part$terms, strata), env = design_scope(design, caller_scope()))
  terms <- stats::terms(formula)
  calls <- attr(terms, "variables")
  calls[seq_along(part$calls) + 1L] <- lapply(part$calls, str2lang)
  structure(terms, predvars = calls)
}

emmeans_obstacle <- function(fit) {
  model <- fit$model
  if (is.null(model$regression)) {
    return("emmeans needs a regression. Fit covariates, or groups with regression = \"aft\".")
  }
  obstacles <- c(
    "shape() terms" = !all(is.na(fit$data$design$acts_on)),
    "coefficients by cause" = !all(is.na(model$cause[model$regression$coefficients])),
    "steps of stress" = !is.null(model$regression$change),
    "an estimate at the end of its range" = any(is_at_end(fit)[link_kinds(model) != "logit"])
  )
  if (any(obstacles)) {
    paste0(
      "emmeans cannot take a fit with ", enumerate(names(which(obstacles))), ". Use predict() ",
      "with `newdata`."
    )
  }
}

# The `quantities` whose logarithms are the groups' intercepts, with their `label` and `text`.
emmeans_baseline <- function(fit, groups, share, time) {
  if (fit$model$regression$form == "ph") {
    if (!is.null(share)) abort_input("`share` is for accelerated failure time. Use `time`.")
    time <- time %||% stats::median(fit$data$time[fit$data$failed > 0])
    time <- check_number(time, "time", above = 0)
    return(list(
      quantities = new_quantities("hazard", groups, 0, time), label = "hazard",
      text = paste("The hazard is at time", format(time))
    ))
  }
  if (!is.null(time)) abort_input("`time` is for proportional hazards. Use `share`.")
  share <- share %||% if (trait(fit$model$family, "is_weibull")) -expm1(-1) else 0.5
  share <- check_number(share, "share", above = 0, below = 1)
  list(
    quantities = new_quantities("quantile", groups, 0, share), label = "life",
    text = paste("The life is the time by which", percent(signif(share, 3L)), "have failed")
  )
}
