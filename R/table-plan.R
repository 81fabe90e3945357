# The plan that a table tells by its layout. Where rows are kept at set times, a withdrawal shares
# its time with failures by design, and is no sign that one of them set it off.

with_layout_plan <- function(sample, columns) {
  if (!is.null(columns$reached)) {
    with_shipments(sample, columns$reached)
  } else if (isTRUE(columns$has_set_times) && seems_to_follow_failures(sample)) {
    with_set_removals(sample)
  } else {
    sample
  }
}

# Failures that are listed one by one, at uneven times, were seen as they came.
has_set_times <- function(times, failures) {
  gaps <- diff(sort(unique(if (is.numeric(unclass(times))) as.double(times))))
  any(failures > 1) || (length(gaps) > 1L && all(abs(gaps - gaps[1L]) <= 1e-9 * gaps[1L]))
}

seems_to_follow_failures <- function(sample) {
  if (sum(sample$withdrawn) == 0 || isTRUE(sample$weighted) || !is.null(sample$entry)) {
    return(FALSE)
  }
  # Levels of the covariates are separate tests, although no formula has named them yet.
  sample["group"] <- list(factor(separate_tests(sample)$test))
  kinds <- strsplit(rust(rs_assumed(sample))$kinds, " ")[[1L]]
  any(kinds %in% c("type2", "progressive", "progressive_hybrid"))
}

# The `test` of each row, and the `levels` that tell the tests apart: the groups, and the covariates
# if they take few enough values to be stresses.
separate_tests <- function(sample) {
  groups <- if (!is.null(sample$group)) list(group = sample$group)
  for (columns in list(c(groups, sample$covariates), groups)) {
    columns <- lapply(columns, function(x) if (is.numeric(x) && all(is.finite(x))) x else paste(x))
    keys <- do.call(paste, c(list(character(length(sample$time))), unname(columns), sep = "\r"))
    first <- which(!duplicated(keys))
    if (length(first) <= 50L) break
  }
  list(test = match(keys, keys[first]), levels = list2DF(lapply(columns, `[`, first)))
}

with_set_removals <- function(sample) {
  tests <- separate_tests(sample)
  time <- replace(sample$time, sample$failed > 0, recorded_failures(sample))
  plans <- lapply(split(seq_along(time), tests$test), function(rows) {
    units <- sum(sample$failed[rows], sample$withdrawn[rows])
    limit <- max(time[rows])
    if (limit == 0) limit <- sample$resolution / 2
    early <- rows[sample$withdrawn[rows] > 0 & time[rows] < limit]
    if (length(early) == 0L) {
      return(plan_type1(units, limit))
    }
    removals <- rowsum(sample$withdrawn[early], time[early])
    plan_progressive_type1(units, sort(unique(time[early])), c(removals), limit)
  })
  with_separate_plans(sample, plans, tests$test, tests$levels)
}

# `sample$row` has each row's shipment. Those that `reached` the same age are one Type-I test.
with_shipments <- function(sample, reached) {
  # Only rounding keeps the returns of a shipment that has not reached one month.
  limit <- pmax(reached[sample$row], max(sample$resolution / 2, 0))
  sample$row <- NULL
  ages <- sort(unique(limit))
  if (length(ages) > limits$labels) {
    return(sample)
  }
  test <- match(limit, ages)
  plans <- Map(plan_type1, c(rowsum(sample$failed + sample$withdrawn, test)), ages)
  sample <- with_separate_plans(sample, plans, test, data.frame(age_reached = ages), ~1)
  if (length(ages) > 1L) class(sample$plan) <- c("plan_shipments", class(sample$plan))
  sample
}

# The plans are made from the sample, and so need no check against it.
with_separate_plans <- function(sample, plans, test, levels, formula = NULL) {
  if (length(plans) > 1L) {
    sample$plan <- plan_levels(plans, levels, formula)
    sample$level <- test
  } else {
    sample$plan <- plans[[1L]]
  }
  sample
}

plan_text.plan_shipments <- function(plan) {
  ages <- range(plan$levels$age_reached)
  c("Warranty record", paste0(
    "Each shipment is followed to the age that it has reached, from ", format(ages[1L]), " to ",
    format(ages[2L]), " months."
  ))
}
