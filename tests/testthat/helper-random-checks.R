# The checks of a random problem against plain R, apart from its bounds. Each writes to a `record`,
# and none stops.

# A link value this many appreciable steps beyond the estimate and the truth is far out.
far_steps <- log(1e4)

new_record <- function() {
  list2env(list(
    check = character(), detail = character(), unchecked = character(), checked = 0,
    searches = 0, failed = 0, package_seconds = 0
  ))
}

add_finding <- function(record, check, ...) {
  shown <- lapply(list(...), function(x) if (is.numeric(x)) toString(signif(x, 8L)) else x)
  record$check <- c(record$check, check)
  record$detail <- c(record$detail, do.call(paste0, shown))
}

add_failure <- function(record, label) {
  record$failed <- record$failed + 1
  add_finding(record, "failed search", label)
}

# `is_right` is NA where plain R cannot tell.
judge <- function(record, is_right, check, ...) {
  if (is.na(is_right)) {
    record$unchecked <- c(record$unchecked, check)
  } else {
    record$checked <- record$checked + 1
    if (!is_right) add_finding(record, check, ...)
  }
}

# A list of the `value` of a call of the package, or its `error`, and its `warnings`.
observed <- function(record, call) {
  warnings <- list()
  started <- proc.time()[[1L]]
  outcome <- tryCatch(
    list(value = withCallingHandlers(suppressMessages(call), burrlife_warning = function(w) {
      warnings[[class(w)[1L]]] <<- conditionMessage(w)
      invokeRestart("muffleWarning")
    })),
    error = function(e) list(error = e)
  )
  record$package_seconds <- record$package_seconds + proc.time()[[1L]] - started
  c(outcome, list(warnings = warnings))
}

# Whether a reported `value` is within `tolerance` of a `link` value, or of its rounding.
agrees <- function(value, link, kind, tolerance) {
  # Plain R takes a vast link value for an infinite one.
  is_vast <- kind == "identity" && isTRUE(is.finite(value) && sign(link) * value > 1e5)
  if (is.na(link) || (is.infinite(link) && is_vast)) {
    return(NA)
  }
  band <- natural_values(link + c(-1, 1) * tolerance, kind)
  slack <- if (is.finite(value)) 4e-16 * abs(value) + 1e-307 else 0
  isTRUE(value + slack >= band[1L] && value - slack <= band[2L])
}

# Whether a link value is far out in the direction `sense`, beyond all of `others` that are finite.
is_far_out <- function(link, quantity, sense, others = NULL) {
  others <- c(quantity$typical, others[is.finite(others)])
  is_far <- sense * link >= max(sense * others) + far_steps * quantity$step
  # A survival probability nears 0 as exp(-H), long before H is far out.
  if (quantity$kind == "loglog" && sense < 0) {
    is_far <- is_far | exp(-link) >= exp(-min(others)) + 2 * far_steps
  }
  is_far
}

# The package's answers, which a test may spoil. `fit` takes a problem. `table` gives the public
# estimates, standard errors and bounds of one type, and `models` the bounds with their models.
package_answers <- function() {
  list(
    fit = fit_problem,
    table = function(fit, problem, type, method) {
      if (type != "parameter") {
        return(predict(
          fit, type, problem$asked[[type]], problem$level, method, newdata = problem$newdata,
          se.fit = TRUE
        ))
      }
      bounds <- cbind(NA, NA)
      if (method != "none") bounds <- confint(fit, level = problem$level, method = method)
      data.frame(estimate = coef(fit), se.fit = fit$se, lower = bounds[, 1L], upper = bounds[, 2L])
    },
    models = function(fit, problem, type) {
      request <- if (type == "parameter") {
        list(model = fit$model, quantities = parameter_quantities(fit$model))
      } else {
        prediction_request(fit, type, problem$asked[[type]], problem$newdata)
      }
      fit$model <- request$model
      profile_models(fit, request$quantities, problem$level)
    }
  )
}

# No interior peak may be as high as the limit that the error names. Where it names no height, the
# highest model that plain R finds stands for it.
check_no_maximum <- function(record, problem, error) {
  summits <- plain_summits(problem)
  is_unbounded <- any(unbounded_shapes(problem))
  limit <- if (isTRUE(is.finite(error$loglik))) error$loglik else highest(summits)$value
  if (is_unbounded && identical(error$limit, "unbounded")) limit <- -Inf
  peak <- highest_peak(problem, summits, limit - 1e-6)
  judge(
    record, if (is.finite(highest(summits)$value)) is.null(peak) else NA, "a maximum is denied",
    "\"", error$limit, "\" at ", limit, ", but there is a peak of ", peak$value, " at ", peak$links
  )
}

highest_peak <- function(problem, summits, least) {
  heights <- vapply(summits, `[[`, 0, "value")
  for (summit in summits[order(-heights)][!duplicated(round(sort(heights, TRUE), 5L))]) {
    peak <- if (summit$value > least - 1e-3) as_peak(problem, summit)
    if (isTRUE(peak$value >= least)) {
      return(peak)
    }
  }
  NULL
}

# Returns the ends of the searches. Where the likelihood is unbounded, only a peak beats the fit.
check_maximum <- function(record, problem, fitted) {
  plain <- plain_logliks(problem, fitted$links)
  judge(
    record, abs(plain - fitted$loglik) < 1e-6, "log-likelihood", fitted$loglik, " for ", plain
  )
  if (any(fitted$is_at_end)) {
    further <- plain_logliks(problem, fitted$beyond)
    # The direction of a limit comes from differences, so the finite parameters may need mending.
    if (isTRUE(further < fitted$loglik - 1e-3) && nrow(fitted$root) > 1L) {
      height <- function(u) plain_logliks(problem, fitted$beyond + u %*% fitted$root)
      further <- optim(numeric(nrow(fitted$root)), height, control = list(fnscale = -1))$value
    }
    judge(
      record, further > fitted$loglik - 1e-3, "an infinite estimate is no limit", fitted$loglik,
      " falls to ", further, " at ", fitted$beyond
    )
  }
  summits <- plain_summits(problem, list(fitted$centre))
  least <- fitted$loglik + 1e-5
  better <- if (any(unbounded_shapes(problem))) {
    highest_peak(problem, summits, least)
  } else if (!fitted$is_local && highest(summits)$value > least) {
    highest(summits)
  }
  judge(
    record, is.null(better), "the fit is beaten", fitted$loglik, " by ", better$value, " at ",
    better$links
  )
  summits
}

# A matrix R, with R'R the covariance of the link values, or NULL if the peak is not regular. With
# case weights that is the sandwich, whose filling sums the squares of the rows' weighted scores.
covariance_root <- function(problem, chart) {
  chart <- if (nrow(chart$basis) > 0L) peak_chart(problem, chart)
  if (is.null(chart) || !isTRUE(problem$has_case_weights)) {
    return(chart$basis)
  }
  scores <- neighbour_slopes(row_logliks(problem, neighbours(chart, 1e-5)), 1e-5)
  filling <- eigen(crossprod(t(scores)[problem$row_of, , drop = FALSE] * problem$rows$weight), TRUE)
  (t(filling$vectors) * sqrt(pmax(filling$values, 0))) %*% chart$basis
}

# The estimate, its standard error by the delta method, and any Wald bounds on the link scale.
check_estimate_of <- function(record, problem, fitted, quantity) {
  values <- quantity$value(neighbours(list(origin = fitted$links, basis = fitted$root), 1e-4))
  link <- values[1L]
  if (is.na(quantity$estimate)) {
    add_failure(record, paste("the estimate of", quantity$label))
    return(link)
  }
  reported <- link_values(quantity$estimate, quantity$kind)
  is_right <- agrees(quantity$estimate, link, quantity$kind, 1e-6 * quantity$step)
  # A limit is held as a point on the way to it.
  if (any(fitted$is_at_end) && !isTRUE(is_right)) {
    beyond <- quantity$value(fitted$beyond)
    is_right <- is_right | agrees(quantity$estimate, beyond, quantity$kind, 1e-6 * quantity$step)
    if (is.infinite(reported)) {
      is_running <- isTRUE(sign(reported) * (beyond - link) > far_steps * quantity$step)
      is_right <- is_right | is_running | is_far_out(beyond, quantity, sign(reported))
    }
  }
  plain <- natural_values(link, quantity$kind)
  judge(record, is_right, "estimate", quantity$label, " is ", quantity$estimate, " for ", plain)
  if (!is.finite(reported) || !isTRUE(is_right)) {
    return(reported)
  }
  if (any(quantity$parameter %in% c(fitted$corners, fitted$idle))) {
    judge(
      record, !is.finite(quantity$se.fit), "a standard error without curvature", quantity$label,
      " is ", quantity$estimate, " with the standard error ", quantity$se.fit
    )
    return(link)
  }
  se_link <- if (nrow(fitted$root) == 0L) NA else sqrt(sum(neighbour_slopes(values, 1e-4)^2))
  slope <- switch(quantity$kind,
    identity = 1, log = plain, logit = dlogis(link), loglog = exp(-link - exp(-link))
  )
  se <- slope * se_link
  # The differences themselves are rounded at about 1e-11.
  tolerance <- 1e-3 * se + 1e-10 * slope + 1e-300
  is_right <- if (is.finite(se)) isTRUE(abs(quantity$se.fit - se) <= tolerance) else NA
  # An integral's own error can spoil its differences, which then change with their size.
  if (isFALSE(is_right) && quantity$is_integral) {
    wider <- quantity$value(neighbours(list(origin = fitted$links, basis = fitted$root), 3e-3))
    se <- slope * sqrt(sum(neighbour_slopes(wider, 3e-3)^2))
    is_right <- isTRUE(abs(quantity$se.fit - se) <= tolerance)
  }
  judge(record, is_right, "standard error", quantity$label, " has ", quantity$se.fit, " for ", se)
  if (isTRUE(problem$has_case_weights) && !is.na(se_link)) {
    check_wald(record, problem, quantity, link, se_link)
  }
  link
}

# Robust bounds are symmetric on the link scale, and their correction for small samples only widens
# them. The size of that correction is not checked here.
check_wald <- function(record, problem, quantity, link, se_link) {
  bounds <- c(quantity$lower, quantity$upper)
  least <- 0.999 * qnorm((1 + problem$level) / 2) * se_link
  normal <- natural_values(link + c(-least, least), quantity$kind)
  is_wide <- bounds[1L] <= normal[1L] * (1 + 1e-9 * sign(normal[1L])) &&
    bounds[2L] >= normal[2L] * (1 - 1e-9 * sign(normal[2L]))
  # A probability near 1 has lost the digits of its link value.
  halves <- abs(link_values(bounds, quantity$kind) - link)
  is_legible <- all(is.finite(halves)) && bounds[1L] != 0 && abs(bounds[2L] - 1) > 1e-9
  is_symmetric <- !is_legible || abs(diff(halves)) < 1e-4 * halves[1L] + 1e-6 * quantity$step
  judge(
    record, is_wide && is_symmetric, "Wald bounds", quantity$label, " has ", bounds,
    ", and without a correction ", normal
  )
}

# The plain quantities of one type, each with what the package reports of it.
answered_quantities <- function(record, problem, fitted, type, answers) {
  is_wald <- isTRUE(problem$has_case_weights)
  # The public functions would repeat the searches of `models`, so one problem in five asks both.
  method <- if (is_wald) "log" else if (problem$number %% 5L == 2L) "profile" else "none"
  table <- observed(record, answers$table(fitted$fit, problem, type, method))
  models <- if (!is_wald) observed(record, answers$models(fitted$fit, problem, type))
  error <- table$error %||% models$error
  if (!is.null(error)) {
    add_finding(record, "error", type, ": ", conditionMessage(error))
    return(list())
  }
  quantities <- plain_quantities(problem, type)
  rows <- if (type == "parameter") fitted$order else seq_along(quantities)
  found <- models$value
  if (method == "none") table$value[c("lower", "upper")] <- found[c("lower", "upper")]
  bounds <- if (method != "none") c(table$value$lower, table$value$upper)
  is_warned <- !is.null(table$warnings$burrlife_warning_search)
  is_lost <- anyNA(c(table$value$estimate, bounds))
  judge(record, is_lost == is_warned, "a failed search and its warning", type)
  if (method == "profile") {
    attained <- c(found$lower, found$upper)
    is_same <- bounds == attained | abs(bounds / attained - 1) < 1e-9 |
      (is.na(bounds) & is.na(attained))
    judge(record, isTRUE(all(is_same)), "public bounds", type, " has ", bounds, " for ", attained)
  }
  quantities <- Map(function(quantity, row) {
    c(quantity, as.list(table$value[row, c("estimate", "se.fit", "lower", "upper")]), list(
      models = if (!is.null(found)) {
        rbind(found$lower_link[row, fitted$order], found$upper_link[row, fitted$order])
      }
    ))
  }, quantities, rows)
  if (type == "parameter") quantities[problem$free] else quantities
}

# In the package's link values, a logit above 20 stands for a fraction of 1.
with_whole_shares <- function(problem, links) {
  patched(links, problem$layout$kinds == "logit" & links > 20, Inf)
}

# The fit in the problem's order of parameters. `centre` is a finite model as good as the fit,
# `beyond` is farther towards any infinite estimates, and `root` is that of the covariance.
fitted_point <- function(problem, outcome) {
  fit <- outcome$value
  order <- match(problem$layout$names, names(coef(fit)))
  stopifnot(!anyNA(order), length(order) == length(coef(fit)))
  links <- with_whole_shares(problem, fit$link[order])
  is_at_end <- is_at_end(fit)[order]
  fitted <- list(
    fit = fit, order = order, links = links, loglik = c(logLik(fit)), is_at_end = is_at_end,
    centre = patched(links, is.infinite(links), problem$truth + 40 * sign(links)),
    is_local = any(grepl("local", outcome$warnings$burrlife_warning_peak))
  )
  # The information leaves out corners, and directions in which the likelihood has levelled out.
  outwards <- link_values(coef(fit)[order], problem$layout$kinds)
  outwards <- ifelse(is.infinite(outwards), sign(outwards), 0)
  fitted$corners <- which(!is.na(threshold_corners(problem, links, 1e-7)))
  fitted$idle <- idle_parameters(problem, fitted$centre)
  ends <- setdiff(union(intersect(problem$free, which(is_at_end)), fitted$idle), fitted$corners)
  # A threshold that runs to infinity keeps pace with the scales, and so moves by its logarithm.
  is_growing <- problem$layout$base == "threshold" & outwards * links > 0
  steps <- problem$layout$steps <- patched(problem$layout$steps, is_growing, abs(links))
  axes <- end_axes(problem, fitted$centre, ends)
  chart <- step_chart(problem, links, setdiff(problem$free, c(ends, fitted$corners)))
  chart$basis <- rbind(chart$basis, axes$curved)
  fitted$root <- covariance_root(problem, chart) %||% chart$basis[0L, , drop = FALSE]
  move <- 40 * outwards %*% tcrossprod(t(axes$flat) / steps)
  fitted$beyond <- patched(links + move * steps, is_growing, links * exp(move * outwards))
  fitted
}

# The parameters that can move a whole step either way with no effect on the likelihood.
idle_parameters <- function(problem, centre) {
  logliks <- plain_logliks(problem, neighbours(step_chart(problem, centre), 1))
  changes <- matrix(abs(logliks[-1L] - logliks[1L]), ncol = 2L)
  problem$free[which(rowSums(changes) < 1e-9)]
}

# The directions among the parameters `ends` in which the likelihood is `flat`, and the `curved`
# rest. If the first level of a factor has no failures, only differences of them are finite.
end_axes <- function(problem, centre, ends) {
  chart <- step_chart(problem, centre, ends)
  # Without whitening, the error of a steep direction's differences would hide a flat one.
  rough <- if (length(ends) > 1L) rough_chart(problem, chart)
  information <- if (!is.null(rough)) differences(problem, rough, 1e-3)$information
  is_flat <- rep(TRUE, length(ends))
  if (!is.null(information) && all(is.finite(information))) {
    parts <- eigen(information, symmetric = TRUE)
    axes <- t(parts$vectors) %*% rough$basis
    in_steps <- sqrt(colSums((t(axes) / problem$layout$steps)^2))
    chart$basis <- axes / in_steps
    is_flat <- parts$values / in_steps^2 < 1e-2
  }
  list(flat = chart$basis[is_flat, , drop = FALSE], curved = chart$basis[!is_flat, , drop = FALSE])
}

check_fitted <- function(record, problem, outcome, answers) {
  fitted <- fitted_point(problem, outcome)
  summits <- check_maximum(record, problem, fitted)
  quantities <- do.call(c, lapply(c("parameter", names(problem$asked)), function(type) {
    answered_quantities(record, problem, fitted, type, answers)
  }))
  for (i in seq_along(quantities)) {
    quantities[[i]]$link <- check_estimate_of(record, problem, fitted, quantities[[i]])
  }
  if (!isTRUE(problem$has_case_weights) && length(quantities) > 0L) {
    check_bounds(record, problem, fitted, quantities, summits)
  }
}

# A list of the `findings`, the `unchecked` checks and the problem's `counts`, each a data frame.
# A "failed search" is the one finding that is no silent error.
check_problem <- function(problem, answers = package_answers()) {
  withr::local_seed(problem$number)
  started <- proc.time()[[1L]]
  record <- new_record()
  outcome <- observed(record, answers$fit(problem))
  error <- outcome$error
  record$searches <- 1
  if (is.null(error)) {
    suppressWarnings(check_fitted(record, problem, outcome, answers))
  } else if (inherits(error, "burrlife_error_no_mle")) {
    suppressWarnings(check_no_maximum(record, problem, error))
  } else {
    record$failed <- as.numeric(inherits(error, "burrlife_error_numeric"))
    check <- if (record$failed > 0) "failed search" else "error"
    add_finding(record, check, "the fit: ", conditionMessage(error))
  }
  labelled <- function(...) data.frame(problem = rep(problem$number, length(..1)), ...)
  list(
    findings = labelled(check = record$check, detail = record$detail),
    unchecked = labelled(check = record$unchecked),
    counts = labelled(
      description = problem$description, has_fit = is.null(error), checked = record$checked,
      searches = record$searches, failed = record$failed, package_seconds = record$package_seconds,
      plain_seconds = proc.time()[[1L]] - started - record$package_seconds
    )
  )
}

# The same for many problems, by their numbers. `map` is lapply() or its like.
check_problems <- function(numbers, map = lapply) {
  families <- log_families()
  results <- map(numbers, function(number) check_problem(random_problem(number, families)))
  parts <- c(findings = "findings", unchecked = "unchecked", counts = "counts")
  lapply(parts, function(part) do.call(rbind, lapply(results, `[[`, part)))
}

silent_errors <- function(findings) findings[findings$check != "failed search", ]
