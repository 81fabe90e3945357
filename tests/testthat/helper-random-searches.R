# Searches of a random problem's likelihood, in plain R.

# The models at the rows of `z`, in a `chart`: an `origin`, and a `basis` with a row for each
# coordinate. They are kept within the box `lowest` to `highest`, if the chart has one.
chart_links <- function(chart, z) {
  z <- matrix(z, ncol = nrow(chart$basis))
  links <- z %*% chart$basis + rep(chart$origin, each = nrow(z))
  if (!is.null(chart$lowest)) {
    links[] <- pmax.int(links, rep(chart$lowest, each = nrow(z)))
    links[] <- pmin.int(links, rep(chart$highest, each = nrow(z)))
  }
  links
}

# A chart's origin, then the models `h` ahead of it on each axis, then those `h` behind.
neighbours <- function(chart, h) {
  moves <- rbind(0, h * chart$basis, -h * chart$basis)
  moves + rep(chart$origin, each = nrow(moves))
}

# The slopes on each axis, in a row for each, from the values at those neighbours.
neighbour_slopes <- function(values, h) {
  values <- as.matrix(values)
  n <- (nrow(values) - 1L) / 2L
  (values[1L + seq_len(n), , drop = FALSE] - values[1L + n + seq_len(n), , drop = FALSE]) / (2 * h)
}

step_chart <- function(problem, origin, moving = problem$free) {
  steps <- problem$layout$steps
  list(origin = origin, basis = diag(steps, length(steps))[moving, , drop = FALSE])
}

# The `links` and `value` at which nlminb() stops maximising `f`, a function of many models. One
# call of `f` gives the value and its central differences.
climb <- function(f, chart, iterations = 60L) {
  n <- nrow(chart$basis)
  stencil <- rbind(0, diag(1e-5, n), diag(-1e-5, n))
  best <- list(links = chart$origin, value = -Inf)
  last <- NULL
  evaluate <- function(z) {
    if (!identical(z, last$z)) {
      links <- chart_links(chart, stencil + rep(z, each = 2L * n + 1L))
      values <- f(links)
      values[!is.finite(values) | values < -1e100] <- NA
      rises <- cbind(values[1L + seq_len(n)] - values[1L], values[1L] - values[1L + n + seq_len(n)])
      slope <- rowMeans(rises, na.rm = TRUE) / 1e-5
      last <<- list(z = z + 0, value = values[1L], slope = replace(slope, is.na(slope), 0))
      if (isTRUE(values[1L] > best$value)) best <<- list(links = links[1L, ], value = values[1L])
    }
    last
  }
  if (!is.na(evaluate(numeric(n))$value)) {
    nlminb(
      numeric(n), function(z) min(-evaluate(z)$value, Inf, na.rm = TRUE),
      function(z) -evaluate(z)$slope,
      control = list(iter.max = iterations, eval.max = 1.5 * iterations, rel.tol = 1e-11)
    )
  }
  best
}

# The `slope` and the `information` at a chart's origin, by central differences of size `h`.
differences <- function(problem, chart, h) {
  n <- nrow(chart$basis)
  pairs <- which(upper.tri(diag(n)), arr.ind = TRUE)
  axes <- diag(n)
  moves <- rbind(axes, axes[pairs[, 1L], , drop = FALSE] + axes[pairs[, 2L], , drop = FALSE])
  values <- plain_logliks(problem, chart_links(chart, h * rbind(0, moves, -moves)))
  ahead <- values[1L + seq_len(nrow(moves))]
  behind <- values[1L + nrow(moves) + seq_len(nrow(moves))]
  bends <- (2 * values[1L] - ahead - behind) / h^2
  information <- diag(bends[seq_len(n)], n)
  information[rbind(pairs, pairs[, 2:1])] <-
    (bends[-seq_len(n)] - bends[pairs[, 1L]] - bends[pairs[, 2L]]) / 2
  list(slope = (ahead - behind)[seq_len(n)] / (2 * h), information = information)
}

# The chart in which `information` is the identity, except that no axis is stretched by more than
# `most`.
whitened <- function(chart, information, most) {
  parts <- eigen(information, symmetric = TRUE)
  chart$basis <- (t(parts$vectors) / sqrt(pmax(abs(parts$values), most^-2))) %*% chart$basis
  chart
}

# A chart whose unit is about a standard error, or a few appreciable steps where that is less.
rough_chart <- function(problem, chart) {
  information <- differences(problem, chart, 1e-4)$information
  if (all(is.finite(information))) whitened(chart, information, 3) else chart
}

# The same for a model that may be far out, where a step is in proportion to the way that it has
# come.
distant_chart <- function(problem, links) {
  links <- patched(links, is.infinite(links), problem$truth + 40 * sign(links))
  chart <- step_chart(problem, links)
  way <- abs(links - problem$truth) / problem$layout$steps
  chart$basis <- chart$basis * pmax(way[problem$free] / 5, 1)
  rough_chart(problem, chart)
}

# At a regular peak, the chart in which the observed information is the identity, with the `slope`
# there. Elsewhere NULL: the information must be positive, and settle as the differences shrink.
peak_chart <- function(problem, chart) {
  chart <- rough_chart(problem, chart)
  for (h in c(1e-3, 3e-4)) {
    information <- differences(problem, chart, h)$information
    if (!all(is.finite(information))) {
      return(NULL)
    }
    chart <- whitened(chart, information, 100)
  }
  wide <- differences(problem, chart, 8e-3)
  last <- wide
  for (h in 4e-3 / 2^(0:6)) {
    narrow <- differences(problem, chart, h)
    limit <- Map(function(a, b) (4 * a - b) / 3, narrow, wide)
    if (!all(is.finite(limit$information))) limit$information[] <- 0
    least <- min(eigen(limit$information, TRUE, TRUE)$values)
    if (least > 0.01 && isTRUE(max(abs(limit$information - last$information)) < 3e-4 * least)) {
      return(c(whitened(chart, limit$information, Inf), limit["slope"]))
    }
    wide <- narrow
    last <- limit
  }
  NULL
}

# `links` with the family's parameters moved to each of its limits, in some `groups`.
limit_starts <- function(groups, problem, links) {
  cells <- problem$layout$cells
  starts <- list()
  for (group in groups) {
    ln_first <- log(min(problem$distinct$upper[problem$units$group == group], 1e300))
    for (cause in seq_len(ncol(cells))) {
      cell <- cells[, cause, group]
      limits <- problem$family$limits(stats::setNames(links[cell], rownames(cells)), ln_first)
      if (length(starts) == 0L) starts <- rep(list(links), length(limits))
      starts <- Map(replace, starts, list(cell), limits)
    }
  }
  lapply(starts, function(start) replace(links, problem$free, start[problem$free]))
}

# The ends of searches from `starts`, from the truth, from the best of many scattered models, and
# from near the family's limits.
plain_summits <- function(problem, starts = list()) {
  loglik <- function(links) plain_logliks(problem, links)
  from <- function(start) {
    climb(loglik, step_chart(problem, start), if (problem$is_costly) 20L else 60L)
  }
  starts <- c(starts, list(problem$truth))
  if (!problem$is_costly) {
    spread <- rep(c(0.7, 2), 15L) * rnorm(30L * length(problem$free))
    scattered <- chart_links(step_chart(problem, problem$truth), spread)
    starts <- c(starts, lapply(order(-loglik(scattered))[c(1L, 8L)], function(i) scattered[i, ]))
  }
  summits <- lapply(starts, from)
  # At a limit the likelihood can be a cliff in all but the levels and the coefficients.
  is_smooth <- !problem$layout$base %in% shapes_of(problem)
  smooth <- intersect(problem$free, which(is_smooth))
  groups <- seq_len(dim(problem$layout$cells)[3L])
  together <- unique(c(list(groups), as.list(groups)))
  starts <- do.call(c, lapply(together, limit_starts, problem, highest(summits)$links))
  c(summits, lapply(starts, function(start) {
    if (length(smooth) > 0L) start <- climb(loglik, step_chart(problem, start, smooth), 10L)$links
    from(start)
  }))
}

highest <- function(summits) summits[[which.max(vapply(summits, `[[`, 0, "value"))]]

# For each free threshold that is `within` so many steps of a time in the sample, that time.
threshold_corners <- function(problem, links, within) {
  times <- c(problem$distinct$lower, problem$distinct$upper, problem$distinct$entry, problem$change)
  nearest <- vapply(links, function(link) times[which.min(abs(times - link))][1L], 0)
  is_corner <- problem$layout$base == "threshold" & seq_along(links) %in% problem$free &
    abs(nearest - links) < within * problem$layout$steps
  ifelse(is_corner, nearest, NA)
}

# A summit polished into an interior peak, or NULL if it is none. A threshold may rest at an end of
# a row, where the likelihood has a kink or an edge, if moving it either way loses.
as_peak <- function(problem, summit) {
  loglik <- function(links) plain_logliks(problem, links)
  links <- summit$links
  corners <- threshold_corners(problem, links, 1e-3)
  resting <- if (any(unbounded_shapes(problem))) integer() else which(!is.na(corners))
  links[resting] <- corners[resting] * (1 - 1e-15)
  moving <- setdiff(problem$free, resting)
  if (!is.finite(summit$value) || length(moving) == 0L) {
    return(NULL)
  }
  peak <- climb(loglik, rough_chart(problem, step_chart(problem, links, moving)), 30L)
  chart <- peak_chart(problem, step_chart(problem, peak$links, moving))
  if (is.null(chart) || max(abs(chart$slope)) > 1e-3) {
    return(NULL)
  }
  aside <- neighbours(step_chart(problem, peak$links, resting), 1e-6)
  if (!any(loglik(aside)[-1L] > peak$value, na.rm = TRUE) && falls_away(problem, peak, chart)) peak
}

# A slope that has all but levelled out passes for a peak with a vast standard error. So the profile
# of the least certain parameter must fall on both sides.
falls_away <- function(problem, peak, chart) {
  spread <- sqrt(colSums(chart$basis^2)) / problem$layout$steps
  held <- which.max(spread)
  others <- setdiff(which(spread > 0), held)
  loglik <- function(links) plain_logliks(problem, links)
  sides <- neighbours(step_chart(problem, peak$links, held), min(spread[held] / 10, 1))
  profile <- apply(sides[-1L, , drop = FALSE], 1L, function(side) {
    if (length(others) > 0L) side <- climb(loglik, step_chart(problem, side, others))$links
    loglik(side)
  })
  !any(profile > peak$value - 1e-6, na.rm = TRUE)
}

# The shapes below 1 of which the likelihood has no bound, as a free threshold nears a failure that
# was seen, and may be from that shape's cause. Any earlier failure with that threshold stops it.
unbounded_shapes <- function(problem) {
  layout <- problem$layout
  is_unbounded <- logical(length(layout$names))
  if (!"threshold" %in% layout$base[problem$free] || isTRUE(problem$fixed["shape"] >= 1)) {
    return(is_unbounded)
  }
  rows <- problem$distinct
  groups <- problem$units$group
  thresholds <- layout$cells["threshold", 1L, groups]
  is_reordered <- problem$form == "aft" && !is.null(problem$terms)
  is_first <- rows$upper == ave(rows$upper, thresholds, FUN = min) | is_reordered
  for (row in which(is_first & rows$lower == rows$upper)) {
    causes <- if (is.na(rows$cause[row])) TRUE else as.integer(rows$cause[row])
    is_unbounded[layout$cells["shape", causes, groups[row]]] <- TRUE
  }
  is_unbounded
}

# The box that the likelihood region is taken in: shapes of 1 or more where less is unbounded, and
# thresholds up to the first failure, beyond which the likelihood is zero.
region_box <- function(problem, links) {
  cells <- problem$layout$cells
  highest <- rep(Inf, length(problem$truth))
  if (has_threshold(problem) && (nrow(problem$layout$slopes) == 0L || problem$form == "ph")) {
    for (group in seq_len(dim(cells)[3L])) {
      at <- cells["threshold", , group]
      first <- min(problem$distinct$upper[problem$units$group == group])
      highest[at] <- pmin(highest[at], first * (1 - 1e-13))
    }
  }
  is_floored <- unbounded_shapes(problem) & seq_along(highest) %in% problem$free & links >= 0
  list(lowest = ifelse(is_floored, 0, -Inf), highest = highest)
}

# Along each ray from a chart's origin through a row of `targets`, the farthest model found whose
# `deviance` is within the `cut`. The root of the deviance is nearly linear along a ray.
ray_ends <- function(deviance, chart, targets, cut) {
  moves <- targets - rep(chart$origin, each = nrow(targets))
  along <- function(distance) {
    chart$basis <- moves
    chart_links(chart, diag(distance, nrow(moves)))
  }
  inside <- root_inside <- numeric(nrow(moves))
  outside <- root_outside <- rep(Inf, nrow(moves))
  distance <- rep(1, nrow(moves))
  for (iteration in 1:7) {
    root <- sqrt(pmax(deviance(along(distance)), 0) / cut)
    root[is.na(root)] <- Inf
    inside <- patched(inside, root <= 1, distance)
    root_inside <- patched(root_inside, root <= 1, root)
    outside <- patched(outside, root > 1, distance)
    root_outside <- patched(root_outside, root > 1, root)
    share <- pmax((1 - 1e-6 - root_inside) / (root_outside - root_inside), 0)
    share <- patched(share, root_outside > 2, pmax(share, 0.4))
    share <- patched(share, root <= 1 & iteration %% 2L == 0L, pmin(2 * share, (1 + share) / 2))
    distance <- ifelse(
      outside < Inf, inside + share * (outside - inside), inside * pmin(1.05 / root_inside, 4)
    )
  }
  along(inside)[inside > 0, , drop = FALSE]
}

# The model within the cut that went farthest in a search for the least deviance at the link value
# `target`, as its `links` and `value`. `sense` is -1 for a lower bound and 1 for an upper. The
# constraint is met by an augmented Lagrangian, and `width` is the scale of the quantity.
push <- function(deviance, value, chart, cut, target, sense, width, iterations = 25L) {
  farthest <- list(value = -sense * Inf)
  aim <- target + sense * width * cut / 300
  penalised <- function(links) {
    deviances <- deviance(links)
    values <- value(links)
    best <- which.max(ifelse(deviances <= cut, sense * values, NA))
    if (isTRUE(sense * values[best] > sense * farthest$value)) {
      farthest <<- list(links = links[best, ], value = values[best])
    }
    -deviances - 300 * (pmax(sense * (aim - values), 0) / width)^2
  }
  for (round in 1:2) {
    chart$origin <- climb(penalised, chart, iterations)$links
    aim <- aim + target - value(rbind(chart$origin))
    if (!is.finite(aim)) break
  }
  farthest
}
