# The checks of a random problem's profile bounds, which are the extremes of each quantity over the
# region where the deviance is within the cut.

# Where no unit behind a quantity failed, its bound is the exact one.
cut_of <- function(problem, quantity) {
  is_idle <- !any(problem$distinct$upper < Inf & problem$units$group %in% quantity$groups)
  if (is_idle && is.infinite(link_values(quantity$estimate, quantity$kind))) {
    -2 * log((1 - problem$level) / 2)
  } else {
    qchisq(problem$level, 1)
  }
}

# Models within the cut: the ends of `summits`, the models of all the bounds, and the ends of rays
# that pass near those or go anywhere. The first `n_chosen` are not from rays.
region_cloud <- function(problem, region, quantities, summits) {
  chart <- region$chart
  n <- nrow(chart$basis)
  attaining <- do.call(rbind, lapply(quantities, `[[`, "models"))
  chosen <- rbind(do.call(rbind, lapply(summits, `[[`, "links")), attaining)
  chosen <- chosen[!is.na(rowSums(abs(chosen))), , drop = FALSE]
  finite <- chosen[is.finite(rowSums(chosen)), , drop = FALSE]
  n_rays <- if (n == 1L || problem$is_costly) 8L else 35L
  directions <- matrix(rnorm(n * n_rays), ncol = n)
  anywhere <- chart_links(chart, directions * sqrt(region$cut / rowSums(directions^2)))
  near <- finite[rep_len(sample.int(nrow(finite)), n_rays), , drop = FALSE]
  near <- near + matrix(rnorm(n * nrow(near), 0, c(0.03, 0.2)), ncol = n) %*% chart$basis
  rays <- ray_ends(region$deviance, chart, rbind(anywhere, near), region$cut)
  links <- rbind(chosen, rays[sample.int(nrow(rays)), , drop = FALSE])
  deviances <- region$deviance(links)
  is_kept <- !is.na(deviances) & !duplicated(signif(links, 9L)) &
    colSums(t(links) < chart$lowest) == 0L
  # The slopes of a spike that the fit has warned of are no part of its region.
  if (region$is_local) is_kept <- is_kept & deviances > -1e-4
  list(
    links = links[is_kept, , drop = FALSE], deviances = deviances[is_kept],
    n_chosen = sum(is_kept[seq_len(nrow(chosen))])
  )
}

# One end of one quantity's interval. `sense` is -1 for the lower and 1 for the upper.
new_bound <- function(problem, quantity, sense) {
  side <- if (sense < 0) "lower" else "upper"
  link <- link_values(quantity[[side]], quantity$kind)
  width <- abs(link - quantity$link)
  list(
    label = paste(side, "bound of", quantity$label), value = quantity[[side]], link = link,
    sense = sense, cut = cut_of(problem, quantity),
    model = with_whole_shares(problem, quantity$models[1L + (sense > 0), ]),
    width = if (isTRUE(width < Inf & width > 1e-3 * quantity$step)) width else quantity$step
  )
}

# A bound's model is within the cut. It has the bound's value, or is far out towards an end of the
# range. `inside` is the farthest other model that is known.
check_attained <- function(record, region, quantity, bound, inside) {
  deviance <- region$deviance(bound$model)
  judge(
    record, deviance <= bound$cut + 1e-4, "a bound's model is outside the region", bound$label,
    " is ", bound$value, ", with the deviance ", deviance, " at ", bound$model
  )
  reached <- quantity$value(rbind(bound$model))
  is_attained <- agrees(bound$value, reached, quantity$kind, 1e-5 * bound$width)
  if (bound$sense * bound$link == Inf) {
    is_attained <- is_attained | bound$link == quantity$link
    if (!isTRUE(is_attained)) check_approached(record, region, quantity, bound, reached, inside)
  } else {
    judge(
      record, is_attained, "a bound is not attained", bound$label, " is ", bound$value,
      ", but its model gives ", natural_values(reached, quantity$kind), " at ", bound$model
    )
  }
}

# A shape that the region keeps at 1 or more has the lower bound 0 if it gets to 1.
check_approached <- function(record, region, quantity, bound, reached, inside) {
  is_floored <- bound$sense < 0 && any(region$chart$lowest[quantity$parameter] == 0)
  is_far <- function(link) {
    is_far_out(link, quantity, bound$sense, quantity$link) | (is_floored & link < 1e-6)
  }
  is_reached <- is_far(reached) | isTRUE(is_far(inside$value))
  if (isFALSE(is_reached)) {
    reached <- run_out(region, quantity, bound, is_far)
    is_reached <- is_far(reached)
    # So far from the truth, a ridge can be too narrow for plain R to follow.
    is_remote <- is_far_out(reached, quantity, bound$sense) || region$is_remote(bound$model)
    if (isFALSE(is_reached) && is_remote) is_reached <- NA
  }
  judge(
    record, is_reached, "an end of the range is not approached", bound$label, " is ", bound$value,
    ", but plain R gets only to ", natural_values(reached, quantity$kind), " from ", bound$model
  )
}

# How far a run of searches, each from where the last ended, takes a quantity. It is NA unless the
# run gets far out or comes to rest against the cut.
run_out <- function(region, quantity, bound, is_far) {
  last <- list(links = bound$model, value = quantity$value(rbind(bound$model)))
  stride <- 2 * quantity$step
  for (leg in 1:14) {
    found <- push(
      region$deviance, quantity$value, region$chart_at(last$links), bound$cut,
      last$value + bound$sense * stride, bound$sense, 3 * stride
    )
    gain <- max(bound$sense * (found$value - last$value), 0, na.rm = TRUE)
    if (gain > 0) last <- found
    if (is_far(last$value)) {
      return(last$value)
    }
    stride <- stride * if (gain > stride / 2) 1.5 else 0.25
    if (stride < 0.01 * quantity$step) {
      return(if (isTRUE(region$deviance(last$links) > bound$cut - 0.05)) last$value else NA)
    }
  }
  NA
}

# `inside`, or a model farther out from a search that aims just past the bound. A bound whose own
# model is short of the cut can often be moved, so it is always tried.
pushed_past <- function(region, quantity, bound, inside, is_pushed) {
  chart <- region$chart
  if (isTRUE(region$deviance(bound$model) < bound$cut - 1e-3)) {
    chart <- region$chart_at(bound$model)
  } else if (!is_pushed) {
    return(inside)
  } else if (by_chance(0.6) && !is.na(inside$value)) {
    # The other searches start at the fit, and so may find another ridge.
    chart$origin <- inside$links
  }
  found <- push(
    region$deviance, quantity$value, chart, bound$cut,
    bound$link + bound$sense * 2e-3 * bound$width, bound$sense, bound$width,
    if (quantity$is_integral || region$is_costly) 6L else 20L
  )
  if (is.null(found$links) || isTRUE(bound$sense * (found$value - inside$value) <= 0)) {
    return(inside)
  }
  found
}

check_bound <- function(record, region, quantity, bound, cloud, is_pushed) {
  record$searches <- record$searches + 1
  if (is.na(bound$value)) {
    return(add_failure(record, bound$label))
  }
  best <- which.max(ifelse(cloud$deviances <= bound$cut + 1e-7, bound$sense * cloud$values, NA))
  inside <- list(links = cloud$links[best, ], value = c(cloud$values[best], NA)[1L])
  check_attained(record, region, quantity, bound, inside)
  if (bound$sense * bound$link == Inf) {
    return(invisible())
  }
  if (is.finite(bound$link) && !region$is_local) {
    inside <- pushed_past(region, quantity, bound, inside, is_pushed)
  }
  is_within <- bound$sense * inside$value <= bound$sense * bound$link |
    agrees(bound$value, inside$value, quantity$kind, 1e-4 * bound$width)
  judge(
    record, is_within, "a model in the region is outside a bound", bound$label, " is ", bound$value,
    ", but ", natural_values(inside$value, quantity$kind), " has the deviance ",
    region$deviance(inside$links), " at ", inside$links
  )
}

check_bounds <- function(record, problem, fitted, quantities, summits) {
  box <- region_box(problem, fitted$links)
  region <- list(
    deviance = function(links) 2 * (fitted$loglik - plain_logliks(problem, links)),
    chart = c(rough_chart(problem, step_chart(problem, fitted$centre)), box),
    chart_at = function(links) c(distant_chart(problem, links), box),
    is_remote = function(links) {
      any(is.finite(links) & abs(links - problem$truth) > 500 * problem$layout$steps)
    },
    cut = qchisq(problem$level, 1), is_local = fitted$is_local, is_costly = problem$is_costly
  )
  cloud <- region_cloud(problem, region, quantities, summits)
  is_integral <- vapply(quantities, `[[`, NA, "is_integral")
  odds <- rep(ifelse(is_integral, 0.2, 1), each = 2L)
  n_pushed <- min(if (problem$is_costly) 1L else 3L, length(odds))
  pushed <- sample.int(length(odds), n_pushed, prob = odds)
  for (i in seq_along(quantities)) {
    quantity <- quantities[[i]]
    # An integral costs as much as many likelihoods.
    rows <- seq_len(nrow(cloud$links))
    if (quantity$is_integral) {
      rows <- sample(rows, min(24L, length(rows)), prob = 1 + 3 * (rows <= cloud$n_chosen))
    }
    seen <- list(links = cloud$links[rows, , drop = FALSE], deviances = cloud$deviances[rows])
    seen$values <- quantity$value(seen$links)
    for (end in 1:2) {
      bound <- new_bound(problem, quantity, c(-1, 1)[end])
      check_bound(record, region, quantity, bound, seen, (2L * i + end - 2L) %in% pushed)
    }
  }
}
