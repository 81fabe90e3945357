# A random problem's likelihood in plain R. Every function takes many models at once, as a matrix
# of `links` with a row for each model and a column for each parameter.

# The parameters of a problem: their `names`, `kinds` of link and appreciable `steps`; the positions
# of the family's by parameter, cause and group in `cells`; and those of the regression's
# coefficients by column and cause in `slopes`.
plain_layout <- function(problem) {
  family <- problem$family
  causes <- problem$causes %||% NA
  named <- function(base, group, cause) {
    inside <- gsub("^NA,|,NA$", "", paste0(group, ",", cause))
    ifelse(inside == "NA", base, paste0(base, "[", inside, "]"))
  }
  apart <- c(family$level, problem$by_cause)
  if ("x" %in% apart) apart <- c(apart, problem$shape_term$column)
  by_cause <- function(base, cause) ifelse(base %in% apart, cause, NA)
  grid <- expand.grid(
    base = names(family$kinds), cause = causes, group = problem$groups %||% NA,
    stringsAsFactors = FALSE
  )
  cell_names <- named(
    grid$base, ifelse(grid$base %in% problem$shared, NA, grid$group),
    by_cause(grid$base, grid$cause)
  )
  columns <- c(problem$columns, colnames(problem$step_columns), problem$shape_term$column)
  terms <- rep(columns, length(causes))
  slope_names <- if (length(terms) > 0L) {
    named(terms, NA, by_cause(terms, rep(causes, each = length(columns))))
  }
  names <- unique(c(cell_names, slope_names))
  base <- c(grid$base, terms)[match(names, c(cell_names, slope_names))]
  in_family <- match(base, names(family$kinds))
  shape <- c(length(family$kinds), length(causes), max(1L, length(problem$groups)))
  list(
    names = names, base = base,
    kinds = unname(ifelse(is.na(in_family), "identity", family$kinds[base])),
    steps = ifelse(is.na(in_family), 1, family$steps(problem$unit)[in_family]),
    cells = array(match(cell_names, names), shape, list(names(family$kinds), NULL, NULL)),
    slopes = array(match(slope_names, names), c(length(columns), shape[2L]), list(columns, NULL))
  )
}

# The `group` and the model matrix `x` of the units in a data frame. They go through the steps of
# stress unless the frame names the one at which they are kept.
plain_units <- function(problem, frame) {
  columns <- rownames(problem$layout$slopes)
  x <- matrix(0, nrow(frame), length(columns), dimnames = list(NULL, columns))
  for (column in columns) {
    x[, column] <- switch(column,
      x = frame[["x"]], makeq = frame$make == "q", maker = frame$make == "r",
      stress = frame[["stress"]] %||% 0,
      step2 = , step3 = paste0("step", frame[["step"]] %||% 1) == column,
      frame[["x"]]
    )
  }
  list(
    group = match(frame$group %||% rep(NA, nrow(frame)), problem$groups %||% NA), x = x,
    is_stepped = !is.null(problem$change) && !any(c("stress", "step") %in% names(frame))
  )
}

take_units <- function(units, at) {
  list(group = units$group[at], x = units$x[at, , drop = FALSE], is_stepped = units$is_stepped)
}

# The law of each unit under each model, with the models running fastest. Each of its `causes` has
# the family's link values `p`, and the linear predictor in each step as `effects`.
plain_laws <- function(problem, links, units) {
  layout <- problem$layout
  # An infinite coefficient times a zero in the model matrix must be zero.
  links[is.infinite(links)] <- 1e11 * sign(links[is.infinite(links)])
  term <- problem$shape_term
  acting <- setdiff(rownames(layout$slopes), term$column)
  causes <- lapply(seq_len(ncol(layout$slopes)), function(cause) {
    p <- lapply(seq_len(nrow(layout$cells)), function(j) {
      c(links[, layout$cells[j, cause, units$group]])
    })
    names(p) <- rownames(layout$cells)
    predictor <- function(x) {
      c(tcrossprod(links[, layout$slopes[colnames(x), cause], drop = FALSE], x))
    }
    if (!is.null(term)) {
      p[[term$acts_on]] <- p[[term$acts_on]] + predictor(units$x[, term$column, drop = FALSE])
    }
    effects <- if (length(acting) > 0L) list(predictor(units$x[, acting, drop = FALSE]))
    if (units$is_stepped) {
      effects <- lapply(seq_len(nrow(problem$step_columns)), function(step) {
        effects[[1L]] + predictor(problem$step_columns[step, , drop = FALSE])
      })
    }
    list(p = p, effects = effects)
  })
  list(
    causes = causes, curves = problem$family$curves, form = problem$form,
    ln_change = if (units$is_stepped) log(problem$change), size = length(causes[[1L]]$p[[1L]]),
    ln_unit = log(problem$unit)
  )
}

take_laws <- function(laws, at) {
  laws$causes <- lapply(laws$causes, lapply, lapply, `[`, at)
  laws$size <- length(at)
  laws
}

# Each cause's curves at the log times `x`, over which the laws are recycled.
cause_curves <- function(laws, x) {
  lapply(laws$causes, function(cause) {
    baseline <- function(x) laws$curves(x, cause$p)
    effects <- cause$effects
    if (length(effects) == 0L) {
      baseline(x)
    } else if (length(effects) > 1L) {
      stepped_curves(baseline, effects, laws, x)
    } else if (laws$form == "aft") {
      baseline(x - effects[[1L]])
    } else {
      multiplied(baseline(x), effects[[1L]])
    }
  })
}

# Under "aft" the age is the sum over steps of exp(-effect) times the time spent in each. Under "ph"
# H is the sum of exp(effect) times the baseline's rise in each.
stepped_curves <- function(baseline, effects, laws, x) {
  is_aft <- laws$form == "aft"
  at_x <- if (!is_aft) baseline(x)
  clock <- if (is_aft) x else at_x$ln_cumhaz
  ln_rate <- rep_len(if (is_aft) -effects[[1L]] else effects[[1L]], length(x))
  total <- clock + ln_rate
  banked <- start <- -Inf
  for (step in seq_along(laws$ln_change)) {
    change <- rep(laws$ln_change[step], laws$size)
    end <- if (is_aft) change else baseline(change)$ln_cumhaz
    rates <- lapply(effects[step + 0:1], `*`, if (is_aft) -1 else 1)
    banked <- ln_plus(banked, rates[[1L]] + ln_minus(end, rep_len(start, laws$size)))
    start <- end
    is_later <- x > change
    ln_rate <- patched(ln_rate, is_later, rates[[2L]])
    total <- patched(total, is_later, ln_plus(banked, rates[[2L]] + ln_minus(clock, start)))
  }
  if (is_aft) {
    chained(baseline(total), x + ln_rate - total)
  } else {
    list(ln_cumhaz = total, ln_hazard = at_x$ln_hazard + ln_rate)
  }
}

any_cause <- function(curves) Reduce(function(a, b) Map(ln_plus, a, b), curves)

# The problem with all that its likelihood needs. Rows that are alike are computed once.
with_likelihood <- function(problem) {
  rows <- problem$rows
  key <- do.call(paste, rows[setdiff(names(rows), "weight")])
  distinct <- rows[!duplicated(key), ]
  problem$row_of <- match(key, unique(key))
  problem$weight <- c(rowsum(rows$weight, problem$row_of))
  problem$distinct <- as.list(distinct)
  problem$units <- plain_units(problem, distinct)
  problem$intervals <- which(distinct$lower < distinct$upper & distinct$upper < Inf)
  # Without proportional hazards, an interval with a cause takes an integral.
  problem$is_proportional <- problem$family$is_proportional && is.null(problem$by_cause)
  problem$is_costly <- !problem$is_proportional && !all(is.na(distinct$cause[problem$intervals]))
  problem$entered <- which(distinct$entry > 0)
  problem$point_units <- take_units(
    problem$units, c(seq_len(nrow(distinct)), problem$intervals, problem$entered)
  )
  ln_lower <- log(ifelse(distinct$lower > 0, distinct$lower, distinct$upper))
  problem$ln_points <- c(
    ln_lower, log(distinct$upper[problem$intervals]), log(distinct$entry[problem$entered])
  )
  problem
}

# What each distinct row adds, in a column for each: log h(t) - H(t) for a failure that was seen,
# log(S(lower) - S(upper)) for any other, and H(entry). It is NA where rounding leaves too few
# digits.
row_logliks <- function(problem, links) {
  rows <- problem$distinct
  n <- length(rows$lower)
  x <- rep(problem$ln_points, each = nrow(links))
  by_cause <- cause_curves(plain_laws(problem, links, problem$point_units), x)
  curves <- lapply(any_cause(by_cause), matrix, nrow(links))
  ln_cumhaz <- curves$ln_cumhaz
  ln_cumhaz[, which(rows$lower == 0)] <- -Inf
  terms <- -exp(ln_cumhaz[, seq_len(n), drop = FALSE])
  ln_hazard <- curves$ln_hazard
  cause <- as.integer(rows$cause)
  for (j in unique(cause[!is.na(cause)])) {
    of_cause <- which(cause == j)
    ln_hazard[, of_cause] <- matrix(by_cause[[j]]$ln_hazard, nrow(links))[, of_cause]
  }
  exact <- which(rows$lower == rows$upper)
  terms[, exact] <- terms[, exact] + (ln_hazard - x)[, exact]
  intervals <- problem$intervals
  if (length(intervals) > 0L) {
    from <- ln_cumhaz[, intervals]
    to <- ln_cumhaz[, n + seq_along(intervals)]
    ln_rise <- patched(ln_minus(to, from), to - from < 1e-8, NA)
    terms[, intervals] <- terms[, intervals] + ln_failed(ln_rise)
    known <- intervals[!is.na(cause[intervals])]
    if (length(known) > 0L) terms[, known] <- terms[, known] + ln_shares(problem, links, known)
  }
  if (length(problem$entered) > 0L) {
    at_entry <- exp(ln_cumhaz[, n + length(intervals) + seq_along(problem$entered)])
    terms[, problem$entered] <- terms[, problem$entered] + patched(at_entry, at_entry > 1e6, NA)
  }
  terms
}

# The log of the probability that a failure in each of the intervals `known` has its own cause.
ln_shares <- function(problem, links, known) {
  rows <- lapply(problem$distinct, function(column) rep(column[known], each = nrow(links)))
  laws <- plain_laws(problem, links, take_units(problem$units, known))
  parts <- if (problem$is_proportional) {
    ln_parts <- vapply(cause_curves(laws, log(rows$upper)), `[[`, rows$upper, "ln_cumhaz")
    matrix(ln_parts, laws$size)
  } else {
    ln_incidences(laws, log(rows$lower), log(rows$upper))
  }
  parts[cbind(seq_len(laws$size), as.integer(rows$cause))] - ln_row_sums(parts)
}

plain_logliks <- function(problem, links) {
  links <- matrix(links, ncol = length(problem$layout$names))
  drop(suppressWarnings(row_logliks(problem, links)) %*% problem$weight)
}

natural_values <- function(links, kinds) {
  kinds <- rep_len(kinds, length(links))
  values <- patched(links, kinds == "log", exp(links))
  values <- patched(values, kinds == "logit", plogis(links))
  patched(values, kinds == "loglog", exp(-exp(-links)))
}

link_values <- function(values, kinds) {
  kinds <- rep_len(kinds, length(values))
  suppressWarnings({
    links <- patched(values, kinds == "log", log(values))
    links <- patched(links, kinds == "logit", qlogis(values))
    patched(links, kinds == "loglog", -log(-log(values)))
  })
}
