# Estimates that assume no family. Each takes the rows of one group, from group_rows(). Counts
# are weights, so the cost does not grow with the number of units.

# Under late entry the rows say nothing of the ages before `first`. The estimates start there from
# the cumulative hazard `start`, which a plot takes from the fit so that the two can be compared.
group_rows <- function(sample, group) {
  in_group <- if (is.null(sample$group)) TRUE else as.integer(sample$group) == group
  columns <- c("time", "failed", "withdrawn", "cause", "since", "entry")
  rows <- lapply(stats::setNames(nm = columns), function(name) sample[[name]][in_group])
  c(rows, list(first = min(rows$entry %||% 0), start = 0))
}

has_intervals <- function(rows) !is.null(rows[["since"]])

# What a legend calls the estimate of a sample's survival, which is `exact` without intervals.
estimate_name <- function(sample, exact = "Kaplan-Meier") {
  if (has_intervals(sample)) "Turnbull" else exact
}

# Each element, with all that come after it.
tail_sums <- function(x) rev(cumsum(rev(x)))

# Sums `count` over equal times, which are in order.
tie_totals <- function(count, time) diff(c(0, cumsum(count)[c(diff(time) > 0, TRUE)]))

# A row for each step, in which a `share` of the survivors fail between `since` and `time`. The
# last row is at the last time on test. Rows in which none fail may be among them.
risk_table <- function(rows) {
  table <- if (has_intervals(rows)) turnbull_steps(rows) else exact_steps(rows)
  # The product is kept as a logarithm, so that one failure in a billion survives.
  table$log_survival <- cumsum(log1p(-table$share)) - rows$start
  table$log_before <- c(-rows$start, table$log_survival[-nrow(table)])
  table
}

# Units withdrawn at a time are at risk at that time, and those that enter at it are not.
exact_steps <- function(rows) {
  time <- unique(rows$time)
  count <- rows$failed + rows$withdrawn
  at_risk <- tail_sums(tie_totals(count, rows$time))
  if (!is.null(rows$entry)) {
    sorting <- order(rows$entry)
    to_come <- c(tail_sums(count[sorting]), 0)
    at_risk <- at_risk - to_come[findInterval(time, rows$entry[sorting], left.open = TRUE) + 1L]
  }
  list2DF(list(
    since = time, time = time, share = pmin(tie_totals(rows$failed, rows$time) / at_risk, 1)
  ))
}

turnbull_steps <- function(rows) {
  steps <- rust(rs_turnbull(
    entry = as.double(rep(rows$entry, 2L)), lower = c(failed_since(rows), rows$time),
    upper = c(rows$time, rep(Inf, length(rows$time))), count = c(rows$failed, rows$withdrawn)
  ))
  last <- setdiff(max(rows$time), steps$to)
  list2DF(list(
    since = c(steps$from, last), time = c(steps$to, last),
    share = c(-expm1(-steps$hazard), 0 * last)
  ))
}

failed_since <- function(rows) pmin(rows$since %||% rows$time, rows$time, na.rm = TRUE)

# Steps from the first entry to the last time on test, with a row for each failure time between.
# With intervals, each step lies somewhere between `since` and `at`.
step_rows <- function(rows, table, start, value) {
  kept <- table$share > 0 | seq_len(nrow(table)) == nrow(table)
  list2DF(c(
    if (has_intervals(rows)) list(since = c(rows$first, table$since[kept])),
    list(at = c(rows$first, table$time[kept]), estimate = c(start, value[kept]))
  ))
}

# With intervals this is Turnbull's estimate.
kaplan_meier <- function(rows) {
  table <- risk_table(rows)
  step_rows(rows, table, exp(-rows$start), exp(table$log_survival))
}

# With intervals, a step can hold much of the distribution, and this is minus the log of Turnbull's
# estimate.
nelson_aalen <- function(rows) {
  table <- risk_table(rows)
  cumhaz <- if (has_intervals(rows)) -table$log_survival else rows$start + cumsum(table$share)
  step_rows(rows, table, rows$start, cumhaz)
}

# The incidence of cause j is the sum of S(t-) d_j / n. It has reached `start` by the first entry.
aalen_johansen <- function(rows, cause, start = 0) {
  table <- risk_table(rows)
  cause_share <- if (is.null(rows$cause)) 1 else cause_shares(rows, cause, table$time)
  step_rows(rows, table, start, start + cumsum(exp(table$log_before) * table$share * cause_share))
}

# The share of one cause in the failures of the steps that end at `time`. Failures of unknown cause
# are divided as the known ones of the same spell are.
cause_shares <- function(rows, cause, time) {
  is_failure <- rows$failed > 0
  if (!any(is_failure)) {
    return(0)
  }
  check_apart(failed_since(rows)[is_failure], rows$time[is_failure])
  ends <- unique(rows$time[is_failure])
  total <- function(is_in) tie_totals((rows$failed * is_in)[is_failure], rows$time[is_failure])
  of_cause <- total(as.integer(rows$cause) %in% cause)
  known <- total(!is.na(rows$cause))
  unknown <- total(is.na(rows$cause))
  if (!any(known > 0)) {
    abort("unsupported", "No failure of a group has a known cause. Use type = \"survival\".")
  }
  spell <- spell_of(known > 0)
  of_cause <- of_cause + unknown * as.vector(rowsum(of_cause, spell) / rowsum(known, spell))[spell]
  c(of_cause / (known + unknown), 0)[findInterval(time, ends, left.open = TRUE) + 1L]
}

# Where intervals overlap, a step cannot be divided among the causes by counting.
check_apart <- function(since, time) {
  n <- length(time)
  is_same <- since[-1L] == since[-n] & time[-1L] == time[-n]
  if (!all(is_same | (since[-1L] >= time[-n] & time[-1L] > time[-n]))) {
    abort(
      "unsupported", "The observed incidence of each cause needs failures in intervals that do ",
      "not overlap. Use type = \"survival\", or predict(type = \"incidence\") for the fit alone."
    )
  }
}

# Numbers up to ten spells of rows, each with about equally many of those that are `marked`.
spell_of <- function(is_marked) {
  marked <- which(is_marked)
  spells <- max(min(floor(sqrt(length(marked))), 10), 1)
  ends <- marked[round(seq_len(spells - 1) * length(marked) / spells)]
  findInterval(seq_along(is_marked), ends, left.open = TRUE) + 1L
}

# The middle of each jump, which is (i - 1/2) / n for a complete sample. A step within an interval
# gives its top, at the interval's end, unless that is 1, which no paper can show.
plotting_positions <- function(rows) {
  table <- risk_table(rows)
  is_jump <- table$since == table$time
  top <- -expm1(table$log_survival)
  failed <- ifelse(is_jump, (top - expm1(table$log_before)) / 2, top)
  kept <- table$share > 0 & failed < 1
  list2DF(list(at = table$time[kept], estimate = failed[kept]))
}

# The area under the survival curve from each row of a risk_table() back to the one before. The
# curve is taken to be straight across the interval of a step.
survival_areas <- function(rows, table) {
  before <- exp(table$log_before)
  areas <- before * diff(c(rows$first, table$time))
  areas - before * table$share * (table$time - table$since) / 2
}

# The area under the survival curve against the share failed, both from the first entry and as
# shares of their values at the last failure. For a complete sample this is Barlow and Campo's
# scaled total time on test.
total_time_on_test <- function(rows) {
  rows$start <- 0
  table <- risk_table(rows)
  table <- table[table$share > 0, ]
  scaled_ttt(
    c(rows$first, table$time), c(0, -expm1(table$log_survival)),
    c(0, cumsum(survival_areas(rows, table)))
  )
}

scaled_ttt <- function(at, failed, area) {
  list2DF(list(at = at, failed = failed / max(failed), ttt = area / max(area)))
}

# Failures over time on test, in up to ten spells that hold about equally many failure times. With
# intervals neither is known, and both come from Turnbull's estimate.
spell_hazards <- function(rows) {
  table <- risk_table(rows)
  spell <- spell_of(table$share > 0)
  to <- table$time[c(diff(spell) > 0, TRUE)]
  from <- c(rows$first, to[-length(to)])
  rates <- if (has_intervals(rows)) {
    rowsum(exp(table$log_before) * table$share, spell) / rowsum(survival_areas(rows, table), spell)
  } else {
    mapply(spell_rate, from, to, MoreArgs = list(rows = rows))
  }
  list2DF(list(from = from, to = to, estimate = nan_to_na(as.vector(rates))))
}

spell_rate <- function(rows, from, to) {
  watched <- pmax(pmin(rows$time, to) - pmax(rows$entry %||% 0, from), 0)
  failed <- sum(rows$failed[rows$time > from & rows$time <= to])
  failed / sum((rows$failed + rows$withdrawn) * watched)
}
