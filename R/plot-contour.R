# Joint confidence regions for two parameters.

plot_contour <- function(fit, parm, groups, levels, look) {
  levels <- sort(unique(vapply(check_numeric(levels, "level"), check_level, 0)))
  check_limit(length(levels), 20, "The number of contours")
  pairs <- contour_pairs(fit, parm, groups)
  table <- stack_tables(pairs$groups, pairs$labels, "group", function(group) {
    stack_tables(seq_along(levels), NULL, NULL, function(i) {
      cbind(level = levels[i], contour_path(fit, pairs$index[, group], levels[i]))
    })
  })
  style <- series_style(look, length(pairs$groups))
  draw <- function() {
    for (i in seq_along(pairs$groups)) {
      rows <- rows_of(table, "group", pairs$groups[i])
      for (level in levels) draw_contour(rows[rows$level == level, ], style[i, ])
      estimate <- fit$coefficients[pairs$index[, pairs$groups[i]]]
      draw_points(estimate[1L], estimate[2L], style[i, ])
    }
    label_contours(table, style$col[match(as.integer(table$group %||% 1L), pairs$groups)])
  }
  is_log <- link_kinds(fit$model)[pairs$index[, pairs$groups[1L]]] == "log" &
    vapply(table[c("x", "y")], function(values) is_wide(values[values > 0]), NA)
  panel <- new_panel(
    draw, table$x, table$y, pairs$names[1L], pairs$names[2L],
    log = paste(c("x", "y")[is_log], collapse = "")
  )
  key <- if (is.null(pairs$labels)) {
    rbind(key_entries("Confidence region", style), key_entries("Estimate", style, "point"))
  } else {
    key_entries(pairs$labels[pairs$groups], style, c("line", "point"))
  }
  draw_figure(look, list(panel), key)
  stats::setNames(table, c(utils::head(names(table), -2L), pairs$names))
}

# The two parameters' `names`, and their positions as a column of `index` for each group.
contour_pairs <- function(fit, parm, groups) {
  model <- fit$model
  index <- apply(group_index(model), 2L, sort, simplify = FALSE)
  labels <- names_within_group(model)
  is_usable <- is.na(model$fixed) & is.finite(fit$link)
  usable <- Reduce(intersect, lapply(index[groups], function(rows) labels[rows[is_usable[rows]]]))
  if (is.null(parm) && length(usable) < 2L) {
    abort("unsupported", "Contours need two free parameters in a group. Use type = \"profile\".")
  }
  parm <- parm %||% usable[1:2]
  if (is.character(parm) && length(parm) == 2L && length(intersect(parm, usable)) == 2L) {
    index <- vapply(index, function(rows) rows[match(parm, labels[rows])], integer(2L))
    if (any(index != index[, 1L])) {
      return(list(names = parm, index = index, groups = groups, labels = model$groups))
    }
    parm <- index[, 1L]
  }
  pair <- free_parameters(model, parm, groups)
  if (length(pair) != 2L || !all(is_usable[pair])) {
    abort_input(
      "`parm` must name two parameters whose estimates are inside their ranges, among ",
      backticked(model$names[is_usable]), "."
    )
  }
  list(names = model$names[pair], index = cbind(pair), groups = 1L)
}

# Holding one parameter can leave the others with no maximum, where holding the other does not.
contour_path <- function(fit, pair, level) {
  cutoff <- stats::qchisq(level, 2)
  path <- sweep_contour(fit, pair[1L], pair[2L], cutoff)
  if (attr(path, "lost") > 0) {
    other <- sweep_contour(fit, pair[2L], pair[1L], cutoff)
    if (attr(other, "lost") < attr(path, "lost")) path <- other[2:1]
  }
  stats::setNames(path, c("x", "y"))
}

# At each value of the `held` parameter, the contour is the profile interval of the other for what
# is left of the cutoff. Unlike a grid, this follows a ridge however narrow it is.
sweep_contour <- function(fit, held, free, cutoff) {
  span <- profile_span(fit, held, cutoff)
  n <- if (is_large(fit$data)) 15L else 41L
  ends <- if (span$is_log) log(span$ends) else span$ends
  values <- mean(ends) - diff(ends) / 2 * cospi(spaced(0:1, n, FALSE))
  if (span$is_log) values <- exp(values)
  left <- cutoff - profile_deviance(fit, held, values)
  left[c(1L, n)[!span$open]] <- 0
  bounds <- vapply(seq_len(n), function(i) {
    fit$model$fixed[held] <- values[i]
    none <- function(e) rep(NA_real_, 2L)
    tryCatch(
      held_ends(fit, free, left[i]), burrlife_error_no_mle = none, burrlife_error_numeric = none
    )
  }, numeric(2L))
  gap <- if (span$open[2L]) NA
  path <- list(held = c(values, gap, rev(values)), free = c(bounds[1L, ], gap, rev(bounds[2L, ])))
  structure(list2DF(path), lost = sum(!is.finite(bounds)))
}

# At a contour's tip nothing is left, and the interval shrinks to the best value.
held_ends <- function(fit, index, left) {
  if (is.na(left) || left < 0) {
    return(rep(NA_real_, 2L))
  }
  if (left > 0) {
    return(profile_ends(fit, index, left))
  }
  fit$control <- list(method = "newton")
  rep(rust(rs_fit(fit, 0), fit$model)$coefficients[index], 2L)
}

draw_contour <- function(rows, style) {
  draw_line(rows$x, rows$y, replace(style, "lwd", 0.75 * style$lwd))
}

# Each contour is labelled at its highest point that is clear of the labels before it.
label_contours <- function(table, col) {
  x <- graphics::grconvertX(table$x, to = "inches")
  y <- graphics::grconvertY(table$y, to = "inches")
  is_clear <- table$x == within_panel(table$x, "x", -0.05) &
    table$y == within_panel(table$y, "y", -0.03)
  for (rows in split(seq_len(nrow(table)), list(table$level, table$group %||% 1L))) {
    rows <- rows[is_clear[rows] %in% TRUE]
    at <- rows[which.max(y[rows])]
    if (length(at) == 0L) next
    label <- percent(table$level[at])
    half <- label_reach(label, 0.7)
    draw_text(table$x[at], table$y[at], label, rep_len(col, nrow(table))[at], 0.7, boxed = TRUE)
    is_clear <- is_clear & (abs(x - x[at]) > 2 * half[1L] | abs(y - y[at]) > 2 * half[2L])
  }
}
