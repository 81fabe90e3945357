# What predict() gives, in plain R, for many laws at once. A value that cannot be computed is NA.

# A log time beyond which only a limit is of interest.
far_ln_time <- 1e9

curves_at <- function(laws, x) any_cause(cause_curves(laws, rep_len(x, laws$size)))

ln_cumhaz_at <- function(laws, x) curves_at(laws, x)$ln_cumhaz

# The log time at which log H reaches `target`, by Newton's method within a bracket.
ln_time_at <- function(laws, target) {
  target <- rep_len(target, laws$size)
  x <- rep(laws$ln_unit, laws$size)
  x[which(ln_cumhaz_at(laws, far_ln_time) < target)] <- Inf
  x[which(ln_cumhaz_at(laws, -far_ln_time) >= target)] <- -Inf
  low <- rep(-far_ln_time, laws$size)
  high <- -low
  open <- which(is.finite(x))
  for (iteration in 1:120) {
    if (length(open) == 0L) break
    at <- x[open]
    curves <- curves_at(take_laws(laws, open), at)
    gap <- curves$ln_cumhaz - target[open]
    low[open] <- patched(low[open], gap < 0, at)
    high[open] <- patched(high[open], gap >= 0, at)
    newton <- at - gap * exp(curves$ln_cumhaz - curves$ln_hazard)
    is_inside <- newton > low[open] & newton < high[open] & iteration %% 4L != 0L
    middle <- sinh((asinh(low[open] - laws$ln_unit) + asinh(high[open] - laws$ln_unit)) / 2)
    is_found <- abs(gap) < 1e-12 | high[open] - low[open] < 1e-14 * (1 + abs(at))
    x[open] <- patched(patched(middle + laws$ln_unit, is_inside, newton), is_found, at)
    x[open[is.na(gap)]] <- NA
    open <- open[which(!is_found & !is.na(gap))]
  }
  replace(x, open, NA)
}

# Gauss's rules of 11 and 6 points on (0, 1), by Golub and Welsch's method.
gauss_pair <- local({
  rule <- function(n) {
    jacobi <- matrix(0, n, n)
    k <- seq_len(n - 1L)
    jacobi[cbind(k + 1L, k)] <- k / sqrt(4 * k^2 - 1)
    parts <- eigen(jacobi, symmetric = TRUE)
    list(nodes = (parts$values + 1) / 2, weights = parts$vectors[1L, ]^2)
  }
  fine <- rule(11L)
  coarse <- rule(6L)
  list(
    nodes = c(fine$nodes, coarse$nodes), weights = c(fine$weights, 0 * coarse$weights),
    error = c(fine$weights, -coarse$weights)
  )
})

# Integrals over the log time x = centre + width sinh(y), with a row for each law and a column for
# each of the terms that `integrand(by_cause, x, law)` lists. Pieces are halved until the two rules
# agree. `marks` are the values of y at which the first pieces end.
law_integrals <- function(laws, integrand, from, to, centre, width, marks) {
  y_of <- function(x) asinh((x - centre) / width)
  ends <- cbind(y_of(pmax.int(from, -far_ln_time)), y_of(pmin.int(to, far_ln_time)))
  kinks <- vapply(c(as.list(laws$ln_change), ln_onsets(laws)), y_of, centre)
  breaks <- cbind(ends, matrix(kinks, laws$size), matrix(marks, laws$size, length(marks), TRUE))
  breaks <- pmin.int(pmax.int(breaks, ends[, 1L]), ends[, 2L])
  law <- rep_len(seq_len(laws$size), length(breaks))
  breaks <- breaks[order(law, breaks)]
  law <- sort.int(law)
  pieces <- which(diff(breaks) > 0 & diff(law) == 0L)
  start <- breaks[pieces]
  span <- breaks[pieces + 1L] - start
  law <- law[pieces]
  by_law <- function(values, law) {
    sums <- matrix(0, laws$size, ncol(values))
    sums[unique(law), ] <- rowsum(values, law, reorder = FALSE)
    sums
  }
  total <- mass <- 0
  for (depth in 1:45) {
    y <- start + span * rep(gauss_pair$nodes, each = length(law))
    x <- centre[law] + width[law] * sinh(y)
    terms <- integrand(cause_curves(take_laws(laws, law), x), x, law)
    slope <- span * width[law] * cosh(y)
    summed <- function(weights) {
      sums <- lapply(terms, function(term) matrix(term * slope, length(law), 17L) %*% weights)
      do.call(cbind, sums)
    }
    values <- summed(gauss_pair$weights)
    size <- mass + by_law(abs(values), law)
    is_rough <- abs(summed(gauss_pair$error)) > 1e-8 * size[law, , drop = FALSE]
    is_rough <- rowSums(is_rough, na.rm = TRUE) > 0
    values[is_rough, ] <- 0
    # Rounding error looks rough however small the pieces are.
    is_hopeless <- is_rough & (depth == 45L | tabulate(law[is_rough], laws$size)[law] > 24L)
    values[is_hopeless, ] <- NA
    total <- total + by_law(values, law)
    mass <- mass + by_law(abs(values), law)
    halved <- which(is_rough & !is_hopeless)
    if (length(halved) == 0L) break
    span <- rep(span[halved] / 2, 2L)
    start <- start[halved] + span * rep(0:1, each = length(halved))
    law <- rep(law[halved], 2L)
  }
  total
}

# The log times at which causes with a threshold begin, in the first step of stress.
ln_onsets <- function(laws) {
  onsets <- lapply(laws$causes, function(cause) {
    if (is.null(cause$p$threshold)) {
      return(NULL)
    }
    shift <- if (length(cause$effects) > 0L && laws$form == "aft") cause$effects[[1L]] else 0
    log(pmax.int(cause$p$threshold, 0)) + shift
  })
  onsets[lengths(onsets) > 0L]
}

ln_density_of <- function(ln_hazard, cumhaz) patched(ln_hazard - cumhaz, cumhaz == Inf, -Inf)

# log P(cause, from < log T <= to | log T > from), with a column for each cause. It is NA unless the
# causes add up to the probability that is known in closed form.
ln_incidences <- function(laws, from, to) {
  from <- rep_len(from, laws$size)
  to <- rep_len(to, laws$size)
  ln_before <- ln_cumhaz_at(laws, pmax.int(from, -far_ln_time))
  at_end <- curves_at(laws, to)
  ln_total <- ln_failed(ln_minus(at_end$ln_cumhaz, ln_before))
  ln_scale <- patched(ln_total - exp(ln_before), ln_total == -Inf, 0)
  integrand <- function(by_cause, x, law) {
    cumhaz <- exp(any_cause(by_cause)$ln_cumhaz)
    lapply(by_cause, function(cause) exp(ln_density_of(cause$ln_hazard, cumhaz) - ln_scale[law]))
  }
  width <- pmin.int(pmax.int(exp(at_end$ln_cumhaz - at_end$ln_hazard), 1e-9, na.rm = TRUE), 3)
  parts <- law_integrals(laws, integrand, from, to, to, width, c(-1.5, -3, -5, -9))
  is_whole <- abs(rowSums(parts) - 1) < 1e-7 | ln_total == -Inf
  parts[!is_whole %in% TRUE, ] <- NA
  ln_parts <- log(parts) + ln_total
  early <- which(from == -Inf & ln_before > ln_total - 30)
  if (length(early) > 0L) {
    later <- ln_parts[early, , drop = FALSE] - exp(ln_before[early])
    ln_parts[early, ] <- ln_plus(later, ln_early_failures(take_laws(laws, early)))
  }
  ln_parts
}

# A negative threshold, or a shape near 0, puts failures before any time of interest. Their causes
# are known if hardly any unit would have failed so early from two.
ln_early_failures <- function(laws) {
  by_cause <- cause_curves(laws, rep(-far_ln_time, laws$size))
  ln_parts <- matrix(ln_failed(unlist(lapply(by_cause, `[[`, "ln_cumhaz"))), laws$size)
  ln_parts[rowSums(ln_parts > -18) > 1L, ] <- NA
  ln_parts
}

# The integral of one `term(curves, x, centre)` over all log times, which is NA unless the density
# has its known mass on the same nodes.
whole_integral <- function(laws, term) {
  ln_start <- ln_cumhaz_at(laws, -far_ln_time)
  ln_end <- ln_cumhaz_at(laws, far_ln_time)
  centre <- ln_time_at(laws, ln_plus(ln_start, pmin.int(ln_end - 1, 0)))
  at_centre <- curves_at(laws, centre)
  width <- exp(at_centre$ln_cumhaz - at_centre$ln_hazard)
  integrand <- function(by_cause, x, law) {
    curves <- any_cause(by_cause)
    cumhaz <- exp(curves$ln_cumhaz)
    ln_density <- ln_density_of(curves$ln_hazard, cumhaz)
    list(exp(ln_density), term(cumhaz, ln_density, x - centre[law]))
  }
  marks <- c(-9, -5, -3, -1.5, 0, 1, 2, 3, 5, 9)
  parts <- law_integrals(laws, integrand, -Inf, Inf, centre, width, marks)
  is_whole <- abs(parts[, 1L] - exp(-exp(ln_start)) + exp(-exp(ln_end))) < 1e-7
  list(
    value = replace(parts[, 2L], !is_whole %in% TRUE, NA), centre = centre, ln_start = ln_start
  )
}

some_never_fail <- function(laws) {
  ln_end <- ln_cumhaz_at(laws, far_ln_time)
  ln_end < Inf & ln_end == ln_cumhaz_at(laws, far_ln_time / 2)
}

# A mean or an entropy is finite only at a fraction of 1, for which 1 - 1e-10 or more stands.
with_whole_fractions <- function(laws) {
  for (j in seq_along(laws$causes)) {
    fraction <- laws$causes[[j]]$p$fraction
    laws$causes[[j]]$p$fraction <- patched(fraction, fraction > -qlogis(1e-10), Inf)
  }
  laws
}

# E T = the integral of exp(x - H) dx, which diverges unless H outruns x.
plain_ln_mean <- function(laws) {
  laws <- with_whole_fractions(laws)
  diverges <- exp(ln_cumhaz_at(laws, far_ln_time)) < far_ln_time | some_never_fail(laws)
  ln_mean <- ifelse(diverges, Inf, NA)
  finite <- which(!diverges)
  if (length(finite) > 0L) {
    laws <- take_laws(laws, finite)
    found <- whole_integral(laws, function(cumhaz, ln_density, x) exp(x - cumhaz))
    ln_mean[finite] <- log(found$value) + found$centre
  }
  ln_mean
}

# E(x - log density of x), which is infinite if some units never fail.
plain_entropy <- function(laws) {
  laws <- with_whole_fractions(laws)
  found <- whole_integral(laws, function(cumhaz, ln_density, x) {
    patched(exp(ln_density) * (x - ln_density), ln_density == -Inf, 0)
  })
  entropy <- found$value + found$centre * exp(-exp(found$ln_start))
  # Lifetimes beyond the far times make it vast. Those below a negative threshold have no density.
  has_threshold <- !is.null(laws$causes[[1L]]$p$threshold)
  early <- if (has_threshold) 0 else exp(ln_failed(found$ln_start))
  late <- exp(-exp(ln_cumhaz_at(laws, far_ln_time)))
  entropy <- patched(entropy, early + late > 1e-17, NA)
  entropy <- patched(entropy, early > 1e-3 & late < 1e-17, -Inf)
  patched(entropy, (late > 1e-3 & early < 1e-17) | some_never_fail(laws), Inf)
}

plain_incidence <- function(laws, at, cause) {
  parts <- ln_incidences(laws, -Inf, log(at))
  ln_survival <- -exp(ln_cumhaz_at(laws, log(at)))
  rivals <- ln_row_sums(cbind(parts[, -cause, drop = FALSE], ln_survival))
  parts[, cause] - rivals
}

# For each type of prediction: the `kind` of link on which `value(laws, at, cause)` gives it, the
# power of time that is its `dimension`, and whether it takes an integral.
plain_predictions <- function() {
  entry <- function(kind, dimension, value, is_integral = FALSE) mget(names(formals()))
  list(
    survival = entry("loglog", 0, function(laws, at, cause) -ln_cumhaz_at(laws, log(at))),
    hazard = entry("log", -1, function(laws, at, cause) {
      curves_at(laws, log(at))$ln_hazard - log(at)
    }),
    cumhaz = entry("log", 0, function(laws, at, cause) ln_cumhaz_at(laws, log(at))),
    quantile = entry("log", 1, function(laws, at, cause) ln_time_at(laws, log(-log1p(-at)))),
    mean = entry("log", 1, function(laws, at, cause) plain_ln_mean(laws), TRUE),
    incidence = entry("logit", 0, plain_incidence, TRUE),
    entropy = entry("identity", 1, function(laws, at, cause) plain_entropy(laws), TRUE)
  )
}

# The quantities of one `type`, in the order of the rows of confint() or predict(). Each has a
# `label`, its `kind` of link, a `typical` link value and an appreciable `step` in it, the `groups`
# that it belongs to, and a function that gives its link `value` under many models.
plain_quantities <- function(problem, type) {
  layout <- problem$layout
  if (type == "parameter") {
    return(lapply(seq_along(layout$names), function(j) {
      groups <- which(apply(layout$cells == j, 3L, any) | j %in% layout$slopes)
      list(
        label = layout$names[j], kind = layout$kinds[j], typical = problem$truth[j],
        step = layout$steps[j], groups = groups, parameter = j, is_integral = FALSE,
        value = function(links) links[, j]
      )
    }))
  }
  prediction <- plain_predictions()[[type]]
  units <- plain_units(problem, problem$newdata %||% data.frame(group = problem$groups %||% NA))
  grid <- expand.grid(
    at = problem$asked[[type]] %||% NA, unit = seq_along(units$group),
    cause = seq_len(if (type == "incidence") length(problem$causes) else 1L)
  )
  grid <- grid[order(grid$unit, grid$cause), ]
  .mapply(function(at, unit, cause) {
    details <- c(
      if (!is.na(at)) signif(at, 4L), problem$groups[units$group[unit]],
      if (type == "incidence") problem$causes[cause]
    )
    unit <- take_units(units, unit)
    list(
      label = paste0(type, "(", toString(details), ")"), kind = prediction$kind,
      typical = prediction$dimension * log(problem$unit), step = 1, groups = unit$group,
      is_integral = prediction$is_integral,
      value = function(links) {
        suppressWarnings(prediction$value(plain_laws(problem, links, unit), at, cause))
      }
    )
  }, grid, NULL)
}
