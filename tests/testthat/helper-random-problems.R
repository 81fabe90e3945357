# Random problems, each made from its number alone. A feature joins by an entry in
# `model_features()`, `row_kinds()` or `row_features()`; a family by one in `log_families()`; and a
# type of prediction by one in `plain_predictions()` and in `with_questions()`.

one_of <- function(choices, prob = NULL) choices[[sample.int(length(choices), 1L, prob = prob)]]

by_chance <- function(chance) runif(1L) < chance

described <- function(problem, ...) {
  problem$description <- c(problem$description, paste0(...))
  problem
}

# `add(problem)` gives the problem with the feature, or as it was if the feature does not apply.
feature <- function(chance, add) list(chance = chance, add = add)

with_features <- function(problem, features) {
  for (feature in features) if (by_chance(feature$chance)) problem <- feature$add(problem)
  problem
}

shapes_of <- function(problem) setdiff(names(problem$family$kinds), problem$family$level)

# Labels in about equal numbers, in a random order.
dealt <- function(labels, n) factor(sample(rep_len(labels, n)), labels)

add_groups <- function(problem) {
  problem$groups <- letters[seq_len(one_of(2:3, c(4, 1)))]
  problem$frame$group <- dealt(problem$groups, nrow(problem$frame))
  shapes <- shapes_of(problem)
  problem$shared <- one_of(
    list(NULL, shapes, head(shapes, 1L), problem$family$level), c(3, 5, 1, 1)
  )
  if (length(problem$shared) == 0L) problem$shared <- NULL
  described(
    problem, length(problem$groups), " groups",
    if (!is.null(problem$shared)) paste(" sharing", paste(problem$shared, collapse = "+"))
  )
}

add_covariates <- function(problem) {
  n <- nrow(problem$frame)
  terms <- one_of(list("x", "make", c("x", "make")), c(3, 1, 1))
  if ("x" %in% terms) {
    problem$frame$x <- if (by_chance(0.5)) round(rnorm(n), 2L) else sample(rep_len(1:3, n))
    problem$columns <- "x"
  }
  if ("make" %in% terms) {
    problem$frame$make <- dealt(c("p", "q", "r")[seq_len(one_of(2:3))], n)
    problem$columns <- c(problem$columns, paste0("make", levels(problem$frame$make)[-1L]))
  }
  problem$terms <- terms
  described(problem, problem$form, " on ", paste(terms, collapse = "+"))
}

add_shape_term <- function(problem) {
  shape <- setdiff(shapes_of(problem), "fraction")[1L]
  kinds <- problem$family$kinds
  if (!"x" %in% problem$terms || is.na(shape) || kinds[shape] != "log" || has_threshold(problem)) {
    return(problem)
  }
  problem$shape_term <- list(acts_on = shape, column = paste0(shape, "(x)"))
  problem$terms <- c(problem$terms, "shape(x)")
  described(problem, problem$shape_term$column)
}

has_threshold <- function(problem) "threshold" %in% names(problem$family$kinds)

add_steps <- function(problem) {
  n_steps <- one_of(2:3)
  p <- as.list(problem$typical)
  laws <- list(
    causes = list(list(p = lapply(p, rep, n_steps - 1L))), curves = problem$family$curves,
    size = n_steps - 1L, ln_unit = log(problem$unit)
  )
  problem$change <- signif(exp(ln_time_at(laws, log(c(0.2, 0.45))[seq_len(laws$size)])), 4L)
  if (by_chance(0.5)) {
    problem$stress <- seq_len(n_steps) - 1
    problem$step_columns <- cbind(stress = problem$stress)
  } else {
    problem$step_columns <- diag(n_steps)[, -1L, drop = FALSE]
    colnames(problem$step_columns) <- paste0("step", seq_len(n_steps)[-1L])
  }
  described(
    problem, n_steps, " ", problem$form, " steps", if (!is.null(problem$stress)) " with a slope"
  )
}

add_causes <- function(problem) {
  problem$causes <- LETTERS[seq_len(one_of(2:3, c(5, 1)))]
  apart <- c(head(shapes_of(problem), 1L), intersect("x", problem$terms))
  if (length(apart) > 0L && by_chance(0.4)) problem$by_cause <- one_of(apart)
  described(
    problem, length(problem$causes), " causes",
    if (!is.null(problem$by_cause)) paste(" with their own", problem$by_cause)
  )
}

add_fixed <- function(problem) {
  kinds <- problem$family$kinds
  if (length(kinds) == 1L) {
    return(problem)
  }
  held <- if (by_chance(0.8)) one_of(shapes_of(problem)) else problem$family$level
  value <- signif(natural_values(problem$typical[[held]], kinds[[held]]), 3L)
  # With a shape of 1 a threshold's estimate is at the first failure.
  if (has_threshold(problem) && held == "shape" && by_chance(0.5)) value <- 1
  problem$fixed <- stats::setNames(value, held)
  described(problem, held, " fixed at ", value)
}

model_features <- function() {
  list(
    groups = feature(0.25, add_groups), covariates = feature(0.3, add_covariates),
    shape_term = feature(0.2, add_shape_term), steps = feature(0.12, add_steps),
    causes = feature(0.22, add_causes), fixed = feature(0.14, add_fixed)
  )
}

with_truth <- function(problem) {
  layout <- problem$layout <- plain_layout(problem)
  truth <- problem$typical[layout$base] + rnorm(length(layout$base), 0, 0.15) * layout$steps
  is_slope <- is.na(truth)
  truth[is_slope] <- rnorm(sum(is_slope), 0, 0.3)
  is_step <- layout$base %in% colnames(problem$step_columns)
  truth[is_step] <- runif(sum(is_step), 0.2, 0.9) * if (problem$form == "aft") -1 else 1
  truth[layout$base %in% problem$shape_term$column] <- rnorm(1L, 0, 0.1)
  is_fixed <- layout$base %in% names(problem$fixed)
  if (any(is_fixed)) truth[is_fixed] <- link_values(problem$fixed, layout$kinds[is_fixed][1L])
  problem$truth <- unname(truth)
  problem$free <- which(!is_fixed)
  problem
}

# Each unit's `entry`, its `life` given that it lived so long, and the `cause` that ends it.
with_lifetimes <- function(problem) {
  frame <- problem$frame
  n <- nrow(frame)
  laws <- plain_laws(problem, rbind(problem$truth), plain_units(problem, frame))
  at_entry <- numeric(n)
  if (by_chance(0.2)) {
    is_all <- by_chance(0.3)
    at_entry <- runif(n, 0, 0.3) * (is_all | runif(n) < 0.5)
    problem <- described(problem, if (is_all) "all" else "some", " enter late")
  }
  entry <- exp(ln_time_at(laws, log(at_entry)))
  frame$entry <- ifelse(at_entry > 0 & entry < Inf, entry, 0)
  life <- pmax(exp(ln_time_at(laws, log(at_entry + rexp(n)))), 1e-12 * problem$unit)
  # A covariate can hasten a failure to before the family's earliest time. It is reflected there.
  frame$life <- pmax(life, 2 * problem$family$earliest - life)
  # The first of independent exponential clocks is each cause in proportion to its hazard.
  clocks <- vapply(cause_curves(laws, log(frame$life)), `[[`, frame$life, "ln_hazard")
  first <- max.col(clocks - log(rexp(length(clocks))), "first")
  frame$cause <- factor(problem$causes[first] %||% rep(NA, n), problem$causes)
  problem$frame <- frame
  problem
}

# Each takes rows with exact and right-censored times, and the times of `inspections`.
row_kinds <- function() {
  inspected <- function(rows, inspections, is_inspected) {
    at <- which(is_inspected & rows$upper < Inf)
    visit <- findInterval(rows$upper[at], inspections, left.open = TRUE)
    rows$lower[at] <- pmax(c(0, inspections)[visit + 1L], rows$entry[at])
    rows$upper[at] <- inspections[visit + 1L]
    rows
  }
  list(
    exact = function(rows, inspections) rows,
    `right-censored` = function(rows, inspections) rows,
    `left-censored` = function(rows, inspections) {
      inspected(rows, inspections, rows$upper <= inspections[1L])
    },
    `interval-censored` = function(rows, inspections) inspected(rows, inspections, TRUE),
    mixed = function(rows, inspections) inspected(rows, inspections, runif(nrow(rows)) < 0.5),
    rounded = function(rows, inspections) rows
  )
}

with_rows <- function(problem) {
  rows <- problem$frame
  n <- nrow(rows)
  kinds <- row_kinds()
  kind <- one_of(names(kinds), c(2, 5, 1, 2, 2, 1.5))
  lives <- sort(rows$life[rows$life < 1e9 * problem$unit])
  failing <- if (kind == "exact") 1 else one_of(c(0.2, 0.4, 0.7, 0.9))
  last <- min(length(lives), max(4L, ceiling(failing * n)))
  end <- lives[last] * if (by_chance(0.3)) 1 else 1 + runif(1L, 0, 0.05)
  # A unit that enters after the others have left is watched for a while too.
  leaves <- ifelse(rows$entry < end, end, 1.2 * rows$entry)
  if (kind != "exact" && by_chance(0.4)) {
    leaves <- rows$entry + (leaves - rows$entry) * pmin(1, runif(n, 0.2, 2))
  }
  rows$lower <- pmin(rows$life, leaves)
  rows$upper <- ifelse(rows$life <= leaves, rows$life, Inf)
  inspections <- quantile(lives[seq_len(last)], seq_len(5L) / 6, names = FALSE)
  inspections <- c(sort(sample(inspections, one_of(2:5))), max(leaves))
  rows <- kinds[[kind]](rows, inspections)
  rows$life <- NULL
  rows$weight <- 1
  problem$rows <- rows
  if (kind == "rounded") {
    spread <- lives[ceiling(last * 0.8)] - lives[1L]
    problem$resolution <- signif(spread / one_of(c(5, 20)), 1L)
  }
  described(problem, kind)
}

withdrawn_early <- function(problem, is_withdrawn) {
  rows <- problem$rows
  at <- which(is_withdrawn & rows$upper < Inf)
  rows$lower[at] <- (rows$entry[at] + rows$upper[at]) / 2
  rows$upper[at] <- Inf
  problem$rows <- rows
  problem
}

row_features <- function() {
  list(
    idle_group = feature(0.15, function(problem) {
      if (is.null(problem$groups)) {
        return(problem)
      }
      described(withdrawn_early(problem, problem$rows$group == "b"), "no failures in group b")
    }),
    idle_level = feature(0.1, function(problem) {
      if (is.null(problem$rows$make)) {
        return(problem)
      }
      make <- one_of(c("p", "q"))
      described(withdrawn_early(problem, problem$rows$make == make), "no failures of make ", make)
    }),
    idle_sample = feature(0.1, function(problem) {
      # Without a failure, a sample has no causes.
      if (!all(shapes_of(problem) %in% names(problem$fixed)) || !is.null(problem$causes)) {
        return(problem)
      }
      described(withdrawn_early(problem, TRUE), "no failures")
    }),
    idle_cause = feature(0.12, function(problem) {
      if (is.null(problem$causes)) {
        return(problem)
      }
      problem$rows$cause[problem$rows$cause %in% "B"] <- "A"
      described(problem, "no failures from B")
    }),
    unknown_causes = feature(0.25, function(problem) {
      if (is.null(problem$causes)) {
        return(problem)
      }
      failures <- which(problem$rows$upper < Inf)[-1L]
      problem$rows$cause[failures[runif(length(failures)) < 0.25]] <- NA
      described(problem, "some causes unknown")
    }),
    weights = feature(0.2, function(problem) {
      n <- nrow(problem$rows)
      problem$has_case_weights <- by_chance(0.35)
      problem$rows$weight <- if (problem$has_case_weights) runif(n, 0.3, 2.5) else 1 + rpois(n, 1)
      described(problem, if (problem$has_case_weights) "case weights" else "counts")
    })
  )
}

# The `data` as a user would hold them. `rows` then has what they mean.
with_data <- function(problem) {
  rows <- problem$rows
  is_failure <- rows$upper < Inf
  rows$cause[!is_failure] <- NA
  time <- ifelse(is_failure, rows$upper, rows$lower)
  since <- ifelse(is_failure & rows$lower < rows$upper, rows$lower, NA)
  step <- problem$resolution
  if (!is.null(step)) {
    # A recorded time must follow the entry.
    time[is_failure] <- step * pmax(round(time / step), floor(rows$entry / step) + 1)[is_failure]
    rows$lower[is_failure] <- pmax(signif(time - step / 2, 15L), rows$entry)[is_failure]
    rows$upper[is_failure] <- signif(time + step / 2, 15L)[is_failure]
  }
  problem$data <- cbind(
    data.frame(time, status = as.numeric(is_failure), since),
    rows[setdiff(names(rows), c("lower", "upper"))]
  )
  problem$rows <- rows
  problem
}

# The times and shares that are `asked` about, for the units in `newdata`, at a confidence `level`.
with_questions <- function(problem) {
  times <- range(problem$data$time)
  anywhere <- function() signif(exp(runif(1L, log(times[1L] / 2), log(times[2L] * 2))), 3L)
  problem$asked <- list(
    survival = signif(c(times[1L] * runif(1L, 0.5, 1.2), times[2L] * runif(1L, 0.6, 2)), 3L),
    hazard = anywhere(), cumhaz = anywhere(),
    quantile = c(one_of(c(0.001, 0.01, 0.1)), one_of(c(0.5, 0.9))), mean = NULL, entropy = NULL
  )
  if (!is.null(problem$causes)) {
    problem$asked$incidence <- signif(times[2L] * runif(1L, 0.4, 1.5), 3L)
  }
  problem$level <- one_of(c(0.95, 0.9, 0.99), c(4, 1, 1))
  variables <- intersect(c("group", "x", "make"), names(problem$rows))
  has_steps <- !is.null(problem$change)
  if (!is.null(problem$terms) || ((has_steps || length(variables) > 0L) && by_chance(0.4))) {
    newdata <- problem$rows[sample.int(nrow(problem$rows), 1L), variables, drop = FALSE]
    if (!is.null(newdata$x) && by_chance(0.4)) newdata$x <- min(problem$rows$x) - 1
    if (!is.null(problem$stress)) newdata$stress <- one_of(c(-0.5, 1))
    if (has_steps && is.null(problem$stress)) newdata$step <- one_of(1:2)
    problem$newdata <- newdata
  }
  problem
}

random_problem <- function(number, families = log_families()) {
  withr::local_seed(number)
  common <- c(weibull = 3, weibull3 = 3, lognormal = 2, burr12_scale = 1.5, gengamma = 1.5)
  name <- one_of(names(families), pmax(common[names(families)], 1, na.rm = TRUE))
  family <- families[[name]]
  ln_unit <- runif(1L, family$ln_units[1L], family$ln_units[2L])
  typical <- family$typical(exp(runif(1L, log(0.6), log(5))), ln_unit)
  problem <- list(
    number = number, name = name, family = family, unit = exp(ln_unit), description = name,
    typical = stats::setNames(typical, names(family$kinds)), form = one_of(c("aft", "ph"), 2:1),
    frame = data.frame(row.names = seq_len(round(exp(runif(1L, log(12), log(80))))))
  )
  problem <- with_truth(with_features(problem, model_features()))
  problem <- with_features(with_rows(suppressWarnings(with_lifetimes(problem))), row_features())
  problem <- with_likelihood(with_questions(with_data(problem)))
  problem$description <- paste0(
    toString(problem$description), "; ", sum(problem$data$status), " failures in ",
    nrow(problem$data), " rows; unit ", signif(problem$unit, 2L), "; level ", problem$level
  )
  problem
}

# The left side of a formula, or NULL if Surv() cannot hold the rows.
problem_response <- function(problem) {
  data <- problem$data
  has_entry <- any(data$entry > 0)
  has_causes <- !is.null(problem$causes)
  if (!all(is.na(data$since))) {
    return(if (!has_entry && !has_causes) "Surv(last_working, found_failed, type = \"interval2\")")
  }
  if (!has_causes || !anyNA(data$cause[data$status == 1])) {
    paste0("Surv(", if (has_entry) "entry, ", "time, ", if (has_causes) "mode" else "status", ")")
  }
}

# By a formula and a data frame, or else by a table.
fit_problem <- function(problem) {
  data <- problem$data
  groups <- if (!is.null(problem$groups)) if (is.null(problem$terms)) "group" else "strata(group)"
  right <- c(problem$terms, groups) %||% "1"
  model <- list(
    family = problem$family$family %||% problem$name, fixed = problem$fixed,
    shared = problem$shared, by_cause = problem$by_cause,
    regression = if (!is.null(problem$terms)) problem$form
  )
  observation <- list(
    resolution = problem$resolution,
    plan = if (!is.null(problem$change)) {
      plan_step_stress(NULL, problem$change, problem$stress, problem$form)
    }
  )
  is_weighted <- any(data$weight != 1)
  response <- problem_response(problem)
  if (is.null(response)) {
    unused <- c(
      if (!is_weighted) "weight", if (is.null(problem$causes)) "cause",
      if (all(is.na(data$since))) "since", if (all(data$entry == 0)) "entry"
    )
    sample <- do.call(as_lifetest, c(observation, list(
      x = data[setdiff(names(data), unused)], weights = if (is_weighted) "weight",
      covariates = if (!is.null(problem$terms)) intersect(c("x", "make"), names(data))
    )))
    arguments <- if (is.null(problem$terms)) list(sample) else list(reformulate(right), sample)
    return(do.call(life_fit, c(arguments, model)))
  }
  last_working <- ifelse(is.na(data$since), data$time, data$since)
  data$last_working <- replace(last_working, last_working == 0, NA)
  data$found_failed <- replace(data$time, data$status == 0, NA)
  data$mode <- factor(
    ifelse(data$status == 1, as.character(data$cause), "censored"), c("censored", problem$causes)
  )
  do.call(life_fit, c(
    list(reformulate(right, str2lang(response)), data), model, Filter(length, observation),
    if (is_weighted) list(weights = quote(weight))
  ))
}
