# Whether one model is a special case of another.
#
# For every row and cause, each of a family's parameters, and the effect of the covariates, is
# linear in the free parameters. A model is nested in another if all that it can make of each lies
# in what the other can.

check_nested <- function(small, large, is_larger) {
  fields <- c("time", "failed", "withdrawn", "cause", "since", "entry", "trials")
  observed <- function(fit) lapply(fields, function(name) fit$data[[name]])
  if (!identical(observed(small), observed(large))) {
    abort_input(
      "The fits are to different samples. Fit one sample, with its groups, and use `shared` to ",
      "pool them."
    )
  }
  if (!is_larger || !is_nested(small, large)) {
    abort_input(
      "The fits are not nested, so a likelihood-ratio test does not apply. Compare them by AIC(), ",
      "or with life_compare()."
    )
  }
}

is_nested <- function(small, large) {
  family <- large$model$family
  forms <- unique(c(small$model$regression$form, large$model$regression$form))
  has_rows <- length(forms) > 0L || !identical(small$data$group, large$data$group)
  rows <- if (has_rows) seq_along(small$data$time) else which(!duplicated(small$data$group %||% 1))
  inner <- in_terms_of(linear_parts(small, rows), small$model$family, family)
  if (is.null(inner) || (length(forms) > 1L && !family$name %in% c("weibull", "exponential"))) {
    return(FALSE)
  }
  outer <- linear_parts(large, rows)
  # Where the effect only moves one parameter, the two can stand in for each other.
  moved <- if (length(forms) > 0L) moved_by_effect(family, forms[1L])
  merged <- function(parts) {
    if (!is.null(moved)) {
      both <- parts[c(moved, ".effect")]
      parts[[moved]] <- list(
        free = cbind(both[[1L]]$free, both[[2L]]$free), known = both[[1L]]$known + both[[2L]]$known
      )
      parts$.effect <- NULL
    }
    parts
  }
  removal <- function(fit) fit$model$fixed[fit$model$removal]
  all(unlist(Map(lies_within, merged(inner), merged(outer)))) &&
    all(is.na(removal(large)) | removal(large) %in% removal(small))
}

# The one parameter that the covariates move under a `form` of regression, or NULL if there is none.
moved_by_effect <- function(family, form) {
  if (form != "ph") trait(family, "scale") else if (has_rate(family)) family$level
}

lies_within <- function(inner, outer) {
  wanted <- cbind(inner$free, inner$known - outer$known)
  left <- if (ncol(outer$free) > 0L) qr.resid(qr(outer$free, tol = 1e-11), wanted) else wanted
  all(colSums(left^2) <= 1e-14 * pmax(colSums(wanted^2), 1e-10))
}

# For each parameter of the family and then `.effect`: the columns of the `free` parameters and the
# `known` part, over the rows of each cause in turn. The effect has those of each step in turn.
linear_parts <- function(fit, rows) {
  model <- fit$model
  size <- length(model$family$parameters)
  terms <- model$regression
  slots <- size + if (is.null(terms)) 0L else length(terms$change) + 1L
  conditions <- row_conditions(model, fit$data, rows)
  x <- matrix(conditions$covariates, length(rows), byrow = TRUE)
  link <- c(1, replace(fit$link, is.na(model$fixed), 0))
  part <- function(slot) {
    # The first column is for the offset.
    blocks <- lapply(seq_len(model$n_causes), function(cause) {
      block <- matrix(0, length(rows), length(link))
      if (slot <= size) {
        block[cbind(seq_along(rows), 1L + model_array(model)[slot, cause, conditions$group])] <- 1
      }
      for (i in which(slot <= slots & terms$input == (cause - 1L) * slots + slot)) {
        block[, 1L + terms$parameter[i]] <- x[, terms$column[i]]
      }
      block
    })
    do.call(rbind, blocks)
  }
  steps <- size + seq_len(length(fit$data$plan[["change"]]) + 1L)
  stacked <- c(
    lapply(seq_len(size), function(slot) do.call(rbind, rep(list(part(slot)), length(steps)))),
    list(do.call(rbind, lapply(steps, part)))
  )
  parts <- lapply(stacked, function(all) {
    is_used <- c(FALSE, is.na(model$fixed)) & colSums(all != 0) > 0
    list(free = all[, is_used, drop = FALSE], known = drop(all %*% link))
  })
  stats::setNames(parts, c(model$family$parameters, ".effect"))
}

# The parts in the parameters of another family, or NULL if their own is no special case of that.
in_terms_of <- function(parts, inner, family) {
  plain <- function(x) {
    unclass(x)[c("name", "parameters", "threshold", "table", "program", "survival")]
  }
  if (identical(unname(plain(inner)), unname(plain(family)))) {
    return(parts)
  }
  forced <- (registry$families[[inner$name]] %||% inner)$within[[family$name]]
  if (is.null(forced)) {
    return(NULL)
  }
  open <- setdiff(family$parameters, names(forced))
  source <- stats::setNames(ifelse(open %in% inner$parameters, open, NA), open)
  if (family$level %in% open && !inner$level %in% source) source[[family$level]] <- inner$level
  source[is.na(source)] <- setdiff(inner$parameters, source)[1L]
  model <- new_model(family)
  link <- check_range(unname(forced[family$parameters]), model, "fixed")
  none <- parts$.effect$free[, 0L, drop = FALSE]
  found <- lapply(seq_along(link), function(i) {
    name <- family$parameters[i]
    if (name %in% names(forced)) {
      return(list(free = none, known = rep(link[i], nrow(none))))
    }
    part <- parts[[source[[name]]]]
    # A value that is held on another scale is not the same value. An irrational shift keeps it
    # from matching one that the larger model holds.
    if (source[[name]] != name || inner$name == "rayleigh") part$known <- part$known + pi
    part
  })
  c(stats::setNames(found, family$parameters), parts[".effect"])
}
