# The errors that say why an estimate or a posterior does not exist. fit-remedies.R has what they
# offer instead.

# As rust(), for a computation on the model and data in `object`. `arg` is where its priors go.
rust_on <- function(result, object, arg = "prior") {
  kind <- if (is.object(result)) result$kind
  if (identical(kind, "no_mle")) abort_fit(result, object$model, object$data)
  if (identical(kind, "improper")) {
    abort_improper(result$parameter, object$model, object$data, arg, object[["prior"]])
  }
  rust(result, object$model)
}

# Raises any failure of a fit.
abort_fit <- function(failure, model, data) {
  if (failure$kind != "no_mle") raise_failure(failure, model)
  if (failure$limit == "not identified") refuse_aliased(model, data)
  abort_no_mle(failure, model, data)
}

abort_no_mle <- function(failure, model, data = NULL) {
  group <- if (!is.null(failure$group)) model$groups[failure$group]
  why <- named_limit(failure, model, data) %||% general_limit(failure, model, data)
  abort(
    "no_mle", "The ", model$family$label, " ", why$criterion, " has no ",
    if (failure$limit == "not identified") "single ", "maximum for ",
    if (length(group) == 0L) "this sample" else paste("group", quoted(group)), ": ", why$reason,
    fields = c(list(limit = limit_name(failure, model), group = group), why$fields)
  )
}

# A limit that Rust knows by name, or NULL. This and general_limit() give the `criterion` that has
# no maximum, the `reason` with its advice, and `fields` for the error.
named_limit <- function(failure, model, data) {
  reason <- limit_reason(failure$limit, model$family)
  if (is.null(reason)) {
    return(NULL)
  }
  remedies <- limit_remedies(failure$limit, model, data)
  advice <- if (length(remedies) > 0L) paste(remedies, collapse = ", or ") else "another family"
  list(
    criterion = "likelihood", reason = paste0(reason, " Use ", advice, "."),
    fields = list(remedies = setdiff(names(remedies), ""))
  )
}

# NULL for a limit that is not one of these.
limit_reason <- function(limit, family) {
  switch(limit,
    "no failures" = "it has no failures.",
    "point mass" = paste(
      "the likelihood rises without bound towards a point mass, as it does when every failure",
      "falls at the last time on test."
    ),
    weibull = "a Weibull limit, at infinite `k`, fits better.",
    exponential = "the exponential limit, at infinite `shape` and `scale`, fits better.",
    pareto = if (family$name == "burr12") {
      "no failure is below 1, so a Pareto limit, at infinite `c`, fits better."
    } else {
      "a Pareto limit that starts at the first failure, at infinite `c`, fits better."
    }
  )
}

# A limit that is known only by the parameters that run to it.
general_limit <- function(failure, model, data) {
  names <- model$names[failure$parameters]
  rounded <- resolution_remedy(model, data)
  shared <- if (!is.null(failure$group)) shared_shapes_remedy(model, data)
  advice <- c(
    if (!is.null(rounded)) paste0("If the times were rounded or binned, use ", rounded, "."),
    if (!is.null(shared)) paste0("If the groups differ only in their level, use ", shared, "."),
    general_limit_advice(failure, model, data)
  )
  list(
    criterion = if (is.null(model$by_spacings)) "likelihood" else "product of spacings",
    reason = paste(c(general_limit_reason(failure, model), advice), collapse = " "),
    fields = list(
      remedies = names(c(rounded, shared)),
      parameters = names, loglik = failure$loglik,
      directions = if (!is.null(failure$directions)) stats::setNames(failure$directions, names)
    )
  )
}

# The family that the parameters run to, if it has a name.
limit_name <- function(failure, model) {
  if (failure$limit != "runaway") {
    return(failure$limit)
  }
  moves <- stats::setNames(failure$directions, model$base[failure$parameters])
  is_reached <- function(directions) isTRUE(all(moves[names(directions)] == directions))
  c(names(Filter(is_reached, trait(model$family, "limits"))), "runaway")[1L]
}

general_limit_advice <- function(failure, model, data) {
  if (failure$limit == "not identified") {
    paste0(
      "Hold ", if (length(failure$parameters) > 1L) "one" else "it", " with `fixed`",
      if (!is.null(data$since)) ", or inspect at more times", "."
    )
  } else if (failure$limit == "unbounded" && has_spacings_maximum(model, data)) {
    "For exact times, use method = \"mps\"."
  } else {
    simpler_advice(model, data, limit_name(failure, model))
  }
}

general_limit_reason <- function(failure, model) {
  names <- model$names[failure$parameters]
  if (failure$limit == "unbounded") {
    return(
      "it grows without bound as the threshold nears the first failure, with no peak on the way."
    )
  }
  if (failure$limit == "not identified") {
    return(paste0(
      if (length(names) > 1L) "the data cannot tell apart " else "the data say nothing about ",
      backticked(names), ", which can change with no effect on the fit."
    ))
  }
  ends <- rbind(
    log = c(0, 0, "infinity"), logit = c(0, 0, 1), identity = c("-infinity", 0, "infinity")
  )
  kinds <- match(link_kinds(model)[failure$parameters], rownames(ends))
  goals <- ends[cbind(kinds, failure$directions + 2)]
  limit <- limit_name(failure, model)
  paste0(
    "it keeps rising",
    if (length(names) > 0L) paste(" as", enumerate(paste0("`", names, "` runs to ", goals))),
    if (limit != "runaway") paste0(", which is ", limit_labels[[limit]]), "."
  )
}

limit_labels <- c(
  pareto = "a Pareto limit", weibull = "a Weibull limit", exponential = "the exponential limit",
  inverse_weibull = "an inverse Weibull limit", "point mass" = "a point mass"
)

refuse_aliased <- function(model, data) {
  x <- data[["x"]]
  if (is.null(x)) {
    return(invisible())
  }
  design <- data$design
  for (part in unique(design$acts_on)) {
    columns <- which(design$acts_on %in% part & !is.na(design$labels))
    centred <- apply(x[, columns, drop = FALSE], 2L, function(column) {
      column - stats::ave(column, data$group %||% 1)
    })
    decomposition <- qr(matrix(centred, nrow(x)))
    aliased <- design$labels[columns][decomposition$pivot[seq_along(columns) > decomposition$rank]]
    if (length(aliased) > 0L) {
      abort_input(
        backticked(aliased), if (length(aliased) > 1L) " are" else " is", " aliased: constant, or ",
        "determined by the other columns of the model matrix. Leave such terms out of the formula.",
        fields = list(aliased = aliased)
      )
    }
  }
}

abort_improper <- function(parameter, model, data = NULL, arg = "prior", priors = NULL) {
  code <- if (is_weak_enough(model, data)) paste(arg, "= \"weak\"")
  is_unit <- model$family$name == "burr12" && model$base[parameter] == "c" && !is.null(data) &&
    any(first_failures(data) >= 1)
  unit <- if (is_unit) unit_remedy(model, data)
  is_wide <- length(priors) > 0L && all(vapply(priors[is.na(model$fixed)], is_proper, NA))
  abort(
    "improper", "The posterior is improper", if (is_wide) ", or too wide to compute",
    ": under this prior the data do not pin down `",
    model$names[parameter], "`. ",
    if (!is.null(unit)) {
      paste0(
        "No failure is below 1, and Burr XII has no scale to follow the unit. Use ", unit,
        ", or a family with a scale. Otherwise use "
      )
    } else {
      "Use "
    },
    "proper priors of your own (see ?priors), or ", code %||% "hold it with `fixed`", ".",
    fields = list(parameter = model$names[parameter], remedies = c(names(unit), code))
  )
}
