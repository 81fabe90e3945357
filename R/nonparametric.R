# Estimates that assume no family. Each takes the rows of one group, from group_rows(). Counts
# are weights, so the cost does not grow with the number of units.

group_rows <- function(sample, group) {
  own <- if (is.null(sample$group)) TRUE else as.integer(sample$group) == group
  list(
    time = sample$time[own], failed = sample$failed[own], withdrawn = sample$withdrawn[own],
    cause = sample$cause[own]
  )
}

# Sums `count` over equal times, which are in order. Counts are whole, so the sums are exact.
tie_totals <- function(count, time) diff(c(0, cumsum(count)[c(diff(time) > 0, TRUE)]))

# A row for each distinct time. Units withdrawn at a time are at risk at that time.
risk_table <- function(rows) {
  leaving <- tie_totals(rows$failed + rows$withdrawn, rows$time)
  table <- list2DF(list(
    time = unique(rows$time), at_risk = rev(cumsum(rev(leaving))),
    failed = tie_totals(rows$failed, rows$time)
  ))
  # Kaplan and Meier's product is kept as a logarithm, so that one failure in a billion survives.
  table$log_survival <- cumsum(log1p(-table$failed / table$at_risk))
  table$log_before <- c(0, table$log_survival[-nrow(table)])
  table
}

# Steps from time 0 to the last time on test, with a row for each failure time between.
step_rows <- function(table, start, value) {
  kept <- table$failed > 0 | seq_len(nrow(table)) == nrow(table)
  list2DF(list(at = c(0, table$time[kept]), estimate = c(start, value[kept])))
}

kaplan_meier <- function(rows) {
  table <- risk_table(rows)
  step_rows(table, 1, exp(table$log_survival))
}

nelson_aalen <- function(rows) {
  table <- risk_table(rows)
  step_rows(table, 0, cumsum(table$failed / table$at_risk))
}

# The incidence of cause j is the sum of S(t-) d_j / n.
aalen_johansen <- function(rows, cause) {
  table <- risk_table(rows)
  own <- if (is.null(rows$cause)) TRUE else as.integer(rows$cause) %in% cause
  failed <- tie_totals(rows$failed * own, rows$time)
  step_rows(table, 0, cumsum(exp(table$log_before) * failed / table$at_risk))
}

# The middle of each Kaplan-Meier jump, which is (i - 1/2) / n for a complete sample.
plotting_positions <- function(rows) {
  table <- risk_table(rows)
  table <- table[table$failed > 0, ]
  list2DF(list(
    at = table$time, estimate = -(expm1(table$log_before) + expm1(table$log_survival)) / 2
  ))
}

# The area under the Kaplan-Meier curve against the share failed, both as shares of their values
# at the last failure. For a complete sample this is Barlow and Campo's scaled total time on test.
total_time_on_test <- function(rows) {
  table <- risk_table(rows)
  table <- table[table$failed > 0, ]
  scaled_ttt(
    c(0, table$time), c(0, -expm1(table$log_survival)),
    c(0, cumsum(exp(table$log_before) * diff(c(0, table$time))))
  )
}

scaled_ttt <- function(at, failed, area) {
  list2DF(list(at = at, failed = failed / max(failed), ttt = area / max(area)))
}

# Failures over time on test, in up to ten spells that hold about equally many failure times.
spell_hazards <- function(rows) {
  table <- risk_table(rows)
  failures <- which(table$failed > 0)
  spells <- max(min(floor(sqrt(length(failures))), 10), 1)
  ends <- c(failures[round(seq_len(spells - 1) * length(failures) / spells)], nrow(table))
  per_spell <- function(x) as.vector(rowsum(x, rep(seq_len(spells), diff(c(0, ends)))))
  exposure <- per_spell(table$at_risk * diff(c(0, table$time)))
  list2DF(list(
    from = c(0, table$time[ends[-spells]]), to = table$time[ends],
    estimate = per_spell(table$failed) / exposure
  ))
}
