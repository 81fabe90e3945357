# Median-rank regression: a least-squares line through the failures on probability paper, where
# log T = location + spread * Z. The paper's height is exp(Z).

log_shape_and_scale <- list(
  link = function(location, spread) c(-log(spread), location), slopes = rbind(c(0, -1), c(1, 0))
)

# For each family, the `density` of Z, the `link` values of its parameters, and their `slopes` in
# the location and the log of the spread.
rank_families <- list(
  weibull = c(log_shape_and_scale, density = function(z) exp(z - exp(z))),
  lognormal = list(
    link = function(location, spread) c(location, log(spread)), slopes = diag(2L),
    density = function(z) stats::dnorm(z)
  ),
  loglogistic = c(log_shape_and_scale, density = function(z) stats::dlogis(z)),
  inverse_weibull = c(log_shape_and_scale, density = function(z) exp(-z - exp(-z)))
)

check_rank_model <- function(model, sample) {
  if (!model$family$name %in% names(rank_families)) {
    abort(
      "unsupported", "Rank regression needs a family that is a straight line on its paper, which ",
      "the ", model$family$label, " is not. Use method = \"newton\", or family = ",
      quoted(names(rank_families), last = "or"), "."
    )
  }
  refuse_obstacles("Rank regression", c(
    observation_obstacles(sample, model), "steps of stress" = !is.null(model$regression$change),
    "`shared`" = !is.null(model$shared)
  ))
}

# A row for each failure of a group: its time `at`, the units `at_risk` just before it, and its
# median rank as `estimate`. Units withdrawn at a failure's time count as outliving it.
median_ranks <- function(rows, ranks) {
  check_limit(sum(rows$failed), limits$predictions, "The number of failures to rank")
  time <- unique(rows$time)
  failed <- tie_totals(rows$failed, rows$time)
  left <- tail_sums(tie_totals(rows$failed + rows$withdrawn, rows$time))
  at_risk <- rep(left, failed) - sequence(failed) + 1
  n <- left[1L]
  # Johnson's adjusted rank rises by (n + 1 - rank) / (1 + at_risk) at each failure.
  rank <- (n + 1) * -expm1(-cumsum(log1p(1 / at_risk)))
  median <- switch(ranks,
    exact = stats::qbeta(0.5, rank, n + 1 - rank), bernard = (rank - 0.3) / (n + 0.4)
  )
  list2DF(list(at = rep(time, failed), at_risk = at_risk, estimate = median))
}

# The `link` values of one group's line, their `covariance`, and the points' `r_squared`. `fixed`
# has the link values that are held, and NA for the others.
rank_line <- function(points, family, regress, fixed = c(NA, NA)) {
  paper <- rank_families[[family]]
  z <- log(classical_papers[[family]](-log1p(-points$estimate)))
  y <- log(points$at)
  # Each parameter is, but for its sign, the location or the log of the spread.
  held <- vapply(1:2, function(j) sum((paper$slopes[, j] * fixed)[paper$slopes[, j] != 0]), 0)
  # The line passes through the points' centre, or else through the location that is held.
  pivot <- if (is.na(held[1L])) c(mean(z), mean(y)) else c(0, held[1L])
  dz <- z - pivot[1L]
  dy <- y - pivot[2L]
  spread <- if (!is.na(held[2L])) {
    exp(held[2L])
  } else if (regress == "time") {
    sum(dy * dz) / sum(dz^2)
  } else {
    sum(dy^2) / sum(dy * dz)
  }
  if (!is.finite(spread) || spread <= 0) {
    abort(
      "unsupported", "No rising line fits the failures and the `fixed` value. Use method = ",
      "\"newton\"."
    )
  }
  # The cumulative hazard of a failure is a sum of independent exponential gaps, with means of
  # 1 / at_risk, and Z moves with it at the rate S / f. To first order both regressions are the
  # same linear function of Z, which gives the effect of each gap on the line.
  rate <- (1 - points$estimate) / paper$density(z)
  of_gaps <- function(weights) tail_sums(weights * rate) / points$at_risk
  tilt <- if (is.na(held[2L])) dz / sum(dz^2) else 0 * z
  shift <- if (is.na(held[1L])) 1 / length(z) - mean(z) * tilt else 0 * z
  effects <- cbind(spread * of_gaps(shift), of_gaps(tilt))
  list(
    link = paper$link(pivot[2L] - spread * pivot[1L], spread),
    r_squared = if (any(y != y[1L])) stats::cor(y, z)^2 else NA_real_,
    covariance = crossprod(effects %*% t(paper$slopes))
  )
}

rank_lines <- function(sample, model, control) {
  check_rank_model(model, sample)
  held <- check_range(model$fixed, model, "fixed", ends = TRUE)
  lapply(seq_len(max(length(model$groups), 1L)), function(group) {
    points <- median_ranks(group_rows(sample, group), control$ranks)
    fixed <- held[model_array(model)[, 1L, group]]
    needed <- max(sum(is.na(fixed)), 1L)
    if (length(unique(log(points$at))) < needed) {
      abort(
        "unsupported", "Rank regression needs ",
        if (needed == 2L) "failures at two or more times" else "a failure", ", which ",
        if (is.null(model$groups)) "the sample" else paste("group", quoted(model$groups[group])),
        " lacks. Use method = \"newton\", with the shape `fixed` at a value that you know."
      )
    }
    rank_line(points, model$family$name, control$regress, fixed)
  })
}

# Puts the lines in place of the maximum. Any probability of removal keeps its estimate.
with_rank_lines <- function(fit, lines) {
  model <- fit$model
  variances <- (unname(fit$se) / link_slopes(fit$link, model))^2
  covariance <- diag(replace(variances, !is.finite(variances), 0))
  for (group in seq_along(lines)) {
    positions <- model_array(model)[, 1L, group]
    fit$link[positions] <- lines[[group]]$link
    covariance[positions, positions] <- lines[[group]]$covariance
  }
  slopes <- replace(link_slopes(fit$link, model), is.infinite(fit$link), NA)
  fit$coefficients[] <- ifelse(
    is.na(model$fixed), natural_columns(rbind(fit$link), model), model$fixed
  )
  fit$se[] <- slopes * sqrt(diag(covariance))
  fit$vcov[] <- covariance * outer(slopes, slopes)
  fit$loglik <- rust(rs_loglik(fit))
  fit$iterations <- 0
  # Wald intervals take a covariance that is not the likelihood's from this field.
  fit$robust <- as.vector(covariance)
  fit$r_squared <- stats::setNames(vapply(lines, `[[`, 0, "r_squared"), model$groups)
  fit
}

rank_note <- function(fit) {
  paste0(
    "This is the regression of ",
    if (fit$control$regress == "time") "time on rank" else "rank on time", ", with ",
    if (fit$control$ranks == "exact") "exact" else "Bernard's", " median ranks; R-squared is ",
    enumerate(ifelse(is.na(fit$r_squared), "undefined", sprintf("%.4f", fit$r_squared))),
    ". Its standard errors are large-sample ones. Profile and calibrated intervals come from the ",
    "likelihood, not the line."
  )
}
