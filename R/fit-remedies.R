# What an error offers where an estimate or a posterior does not exist.
#
# A remedy is code that replaces arguments in the user's call. Given the `data`, each is worked out
# from them and tried before it is offered. The error's field `remedies` has the code.

# Phrases, named by the code in them.
limit_remedies <- function(limit, model, data) {
  other <- function(family, shared = NULL, fixed = NULL) {
    refit_remedy(list(family = family, shared = shared, fixed = fixed), model, data)
  }
  all_shared <- all(model$family$parameters %in% model$shared)
  found <- switch(limit,
    "no failures" = shared_shapes_remedy(model, data) %||% held_shapes_remedy(model, data),
    "point mass" = c(shared_shapes_remedy(model, data), held_shapes_remedy(model, data)),
    weibull = other("weibull", weibull_shared(model$shared)),
    exponential = other("exponential", if (all_shared) "rate"),
    pareto = if (model$family$name == "burr12") {
      c(other("burr12_scale", model$shared) %||% other("weibull"), unit_remedy(model, data))
    } else if (!is.null(data)) {
      other("pareto", if (all_shared) "shape", c(scale = min(data$time[data$failed > 0])))
    }
  )
  # Values that are held may be all that keeps the model from the data.
  if (is.null(found) && !is.null(data) && !all(is.na(model$fixed))) {
    found <- refit_remedy(list(fixed = NULL), model, data)
  }
  is_sparse <- limit %in% c("no failures", "point mass")
  c(found, if (is.null(found) || is_sparse) bayes_remedy(model, data))
}

# What the Weibull limit of Burr XII groups has in common. Under one `k` and one `scale` the powers
# must approach each other, and the Weibull scales stay apart.
weibull_shared <- function(shared) {
  is_common <- c("c" %in% shared, all(c("k", "scale") %in% shared))
  c(if (any(is_common)) "shape", if (all(is_common)) "scale")
}

remedy <- function(code, phrase = code) stats::setNames(phrase, code)

can_fit <- function(data, arguments) {
  # The error of a trial fit must not try remedies in its turn.
  if (is.null(data) || isTRUE(registry$is_advising)) {
    return(is.null(data))
  }
  registry$is_advising <- TRUE
  on.exit(registry$is_advising <- FALSE)
  fit <- function() suppressWarnings(do.call(life_fit, c(list(data), arguments)))
  tryCatch(is.list(fit()), burrlife_error = function(e) FALSE)
}

# A fit with some `arguments` changed, or NULL if that has no estimate either.
refit_remedy <- function(arguments, model, data) {
  before <- model_arguments(model)
  if (can_fit(data, replace(before, names(arguments), arguments))) {
    is_changed <- function(name) !identical(arguments[[name]], before[[name]])
    changed <- Filter(is_changed, names(arguments))
    remedy(toString(paste(changed, "=", vapply(arguments[changed], exact_code, ""))))
  }
}

# Code that gives exactly `x`.
exact_code <- function(x) {
  control <- c("niceNames", if (is.double(x) && any(x != as.double(as.character(x)))) "digits17")
  paste(deparse(x, 500L, control = control), collapse = "")
}

# A group with too few failures for a shape of its own can borrow that of the others.
shared_shapes_remedy <- function(model, data) {
  if (length(model$groups) < 2L || is.null(data) || sum(data$failed) == 0) {
    return(NULL)
  }
  shapes <- union(model$shared, model$family$shapes)
  found <- if (!setequal(shapes, model$shared)) refit_remedy(list(shared = shapes), model, data)
  if (is.null(found) && model$family$name != "weibull") {
    weibull <- list(family = "weibull", shared = "shape", fixed = NULL, by_cause = NULL)
    found <- refit_remedy(weibull, model, data)
  }
  if (!is.null(found)) remedy(names(found), paste0(found, ", which keeps every group"))
}

# Rounded times have a bounded likelihood, since each failure then has a probability.
resolution_remedy <- function(model, data) {
  if (is.null(data) || !is.null(data$resolution) || !"threshold" %in% model$base) {
    return(NULL)
  }
  exact <- is_exact(data$failed > 0, data$since)
  times <- unique(data$time[exact])
  step <- if (length(times) > 1L) recorded_step(times)
  is_tied <- sum(exact) > length(times) || (!isTRUE(data$weighted) && any(data$failed[exact] > 1))
  is_coarse <- !is.null(step) && (is_tied || min(diff(times)) < 5.5 * step)
  if (is_coarse && can_fit(round_sample(data, step), model_arguments(model))) {
    code <- paste("resolution =", exact_code(step))
    remedy(paste0(code, if (!is.null(model$by_spacings)) ", method = \"newton\""))
  }
}

# The step of the coarsest grid that holds the distinct, increasing `times`, as its points or as the
# middles of its cells. NULL if they lie on none.
recorded_step <- function(times) {
  unit <- 10^(floor(log10(max(times))) - 8)
  ticks <- round(times / unit)
  if (unit == 0 || any(abs(times / unit - ticks) > 1e-4) || anyDuplicated(ticks)) {
    return(NULL)
  }
  divisor <- function(a, b) if (b == 0) a else divisor(b, a %% b)
  spacing <- Reduce(divisor, unique(diff(ticks)))
  step <- if ((2 * ticks[1L]) %% spacing == 0) spacing else divisor(ticks[1L], spacing)
  signif(step * unit, 12L)
}

held_shapes_remedy <- function(model, data) {
  shapes <- model$family$shapes
  life <- if (is.null(data)) 1 else signif(typical_lives(data)$all, 2L)
  values <- ifelse(shapes == "scale", life, ifelse(shapes %in% model$family$signed, 0, 1))
  held <- model_arguments(model)$fixed
  added <- stats::setNames(values, shapes)[!shapes %in% names(held)]
  found <- if (length(added) > 0L) refit_remedy(list(fixed = c(held, added)), model, data)
  if (!is.null(found)) remedy(names(found), paste("values that you know, as in", found))
}

# The power of ten nearest a typical life, among those above every group's first failure.
unit_remedy <- function(model, data) {
  if (is.null(data)) {
    return(remedy("", "a larger unit of time, in which the first failure is below 1"))
  }
  first <- max(first_failures(data))
  unit <- 10^max(floor(log10(first)) + 1, round(log10(typical_lives(data)$all)))
  for (field in intersect(c("time", "since", "entry"), names(data))) {
    data[[field]] <- data[[field]] / unit
  }
  if (can_fit(data, model_arguments(model))) {
    code <- paste("time /", format(unit, scientific = unit > 1e6))
    remedy(code, paste0("a larger unit of time (", code, ") in which the first failure is below 1"))
  }
}

# Of each group that has any.
first_failures <- function(data) {
  failed <- data$failed > 0
  groups <- (data$group %||% rep(1L, length(failed)))[failed]
  vapply(split(data$time[failed], groups, drop = TRUE), min, 0)
}

# Even a proper prior fails where the likelihood grows faster than the prior falls.
is_weak_enough <- function(model, data) {
  model$by_spacings <- NULL
  is.null(data) || !needs_robust(data) && !is.object(rs_bayes(list(
    data = data, model = model, prior = match_priors("weak", model, typical_lives(data)),
    control = bayes_control("importance", 10)
  ), 0, 1))
}

bayes_remedy <- function(model, data) {
  code <- paste0("prior = \"weak\"", if (!is.null(model$shared)) ", method = \"mh\"")
  if (is_weak_enough(model, data)) {
    remedy(code, paste("life_bayes() with a proper prior, such as", code))
  }
}

has_spacings_maximum <- function(model, data) {
  !is.null(data) && can_fit(data, c(model_arguments(model), method = "mps"))
}

# Names a family only if it does have a maximum for these data. Settings that name the parameters
# of the old family would be refused by the new one.
simpler_advice <- function(model, data, limit = NULL) {
  candidates <- c(intersect(limit, c("exponential", "inverse_weibull")), "weibull", "exponential")
  has_maximum <- function(name) !is.null(data) && can_fit(data, list(name))
  family <- Find(has_maximum, setdiff(candidates, model$family$name))
  settings <- names(Filter(length, model_arguments(model)[-1L]))
  code <- c(paste("family =", exact_code(family)), paste(settings, "= NULL", recycle0 = TRUE))
  paste0(
    "Hold a parameter with `fixed`, or use a simpler family",
    if (!is.null(family)) paste(", such as", toString(code)), "."
  )
}
