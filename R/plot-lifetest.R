#' Plot the timeline of a life test
#'
#' Marks when units failed and when they were withdrawn. Each group has a line for each cause of
#' failure and one for its withdrawals. A mark that stands for several units has their number
#' above it, where there is room. Failures within an interval have a bar back to its start. Late
#' entries and failures of unknown cause have lines of their own.
#'
#' @param x A sample from [lifetest()].
#' @param ... Colours, titles, limits and other settings; see [plot_style]. The series are the
#'   groups.
#' @param group The labels of the groups to show; all of them by default.
#' @return Invisibly, a data frame with the columns of [as.data.frame.lifetest()] and a row for
#'   each mark, in which tied units are counted together. A late entry has the `status` `NA`.
#' @family plots
#' @examples
#' plot(lifetest(c(0.19, 0.78, 0.96, 1.31, 2.78), plan_progressive(c(0, 0, 3, 0, 3))))
#'
#' plan <- plan_type1(c(conventional = 99, "germ-free" = 82), limit = 500)
#' plot(censor(hoel_mice$days, plan, hoel_mice$environment, hoel_mice$cause), xlab = "Days")
#' @export
plot.lifetest <- function(x, ..., group = NULL) {
  check_class(x, "lifetest", "x", "lifetest()")
  look <- plot_look(...)
  groups <- pick_labels(group, levels(x$group), "group")
  lanes <- timeline_lanes(x, groups)
  marks <- lapply(seq_len(nrow(lanes)), function(i) lane_marks(x, lanes[i, ]))
  style <- series_style(look, length(groups))[match(lanes$group, groups), ]
  style$pch[lanes$status %in% 0L] <- 6L
  style$pch[is.na(lanes$status)] <- 2L
  draw <- function() {
    for (i in seq_along(marks)) draw_lane(marks[[i]], i, style[i, ])
  }
  panel <- new_panel(
    draw, c(first_age(x), range(x$time)), c(0.4, nrow(lanes) + 0.4), "Time", reverse = TRUE,
    y_axis = list(at = seq_len(nrow(lanes)), labels = lanes$label)
  )
  draw_figure(look, list(panel))
  invisible(do.call(rbind, marks))
}

timeline_lanes <- function(sample, groups) {
  causes <- levels(sample$cause)
  events <- data.frame(
    status = 1L, cause = seq_len(max(length(causes), 1L)), label = causes %||% "failed"
  )
  lane <- function(status, label) data.frame(status, cause = NA, label)
  events <- rbind(
    if (!is.null(sample[["entry"]])) lane(NA, "entered"), events,
    if (anyNA(sample$cause[sample$failed > 0])) lane(1L, "unknown cause"),
    if (any(sample$withdrawn > 0) || !is.null(sample$plan) && !is_complete(sample)) {
      lane(0L, "withdrawn")
    }
  )
  lanes <- cbind(
    events[rep(seq_len(nrow(events)), length(groups)), ], group = rep(groups, each = nrow(events))
  )
  if (!is.null(sample$group)) {
    lanes$label <- paste0(levels(sample$group)[lanes$group], ": ", lanes$label)
  }
  lanes
}

lane_marks <- function(sample, lane) {
  units <- lane_units(group_rows(sample, lane$group), lane)
  units <- units[units$count > 0, ]
  units <- units[order(units$time, units$since), ]
  is_first <- (c(1, diff(units$time) != 0 | diff(units$since) != 0) == 1)[seq_len(nrow(units))]
  marks <- units[is_first, ]
  n <- nrow(marks)
  list2DF(Filter(Negate(is.null), list(
    time = marks$time, status = rep(lane$status, n),
    count = tie_totals(units$count, cumsum(is_first))[seq_len(n)],
    group = coded_labels(rep(lane$group, n), levels(sample$group)),
    cause = coded_labels(rep(lane$cause, n), levels(sample$cause)),
    since = if (has_intervals(sample)) replace(marks$since, marks$since == marks$time, NA)
  )))
}

# How many units of each row belong to a lane, and when.
lane_units <- function(rows, lane) {
  units <- function(time, count, since = time) data.frame(since, time, count)
  if (is.na(lane$status)) {
    return(units(rows$entry, (rows$failed + rows$withdrawn) * (rows$entry > 0)))
  }
  if (lane$status == 0L) {
    return(units(rows$time, rows$withdrawn))
  }
  is_of_cause <- if (is.null(rows$cause)) TRUE else as.integer(rows$cause) %in% lane$cause
  units(rows$time, rows$failed * is_of_cause, failed_since(rows))
}

draw_lane <- function(marks, height, style) {
  shown <- visible_rows(marks$time, rep(height, nrow(marks)))
  # Bars that overlap are spread below the line, so that each can be seen.
  bars <- which(!is.na(marks$since))
  bars <- bars[spread_rows(length(bars), 200L)]
  is_apart <- all(marks$since[bars][-1L] >= marks$time[bars][-length(bars)])
  drop <- if (is_apart) 0 * bars else 0.4 * seq_along(bars) / length(bars)
  from <- within_panel(marks$since[bars], "x")
  draw_bars(from, marks$time[bars], height + drop, thin_style(style))
  draw_points(marks$time[shown], rep(height, length(shown)), style)
  batches <- marks[marks$count > 1 & marks$time == within_panel(marks$time, "x", 0), ]
  batches <- batches[utils::head(order(-batches$count), 200L), ]
  if (nrow(batches) == 0L) {
    return()
  }
  labels <- vapply(round(batches$count, 1L), whole, "")
  half <- text_inches(labels, 0.75) / 2 + 0.02
  edges <- graphics::grconvertX(0:1, "npc", "inches")
  centre <- graphics::grconvertX(batches$time, to = "inches")
  centre <- pmin(pmax(centre, edges[1L] + half), edges[2L] - half)
  # The largest batches are labelled first, and a label that would overlap is left out.
  kept <- integer()
  for (i in seq_along(labels)) {
    if (all(abs(centre[kept] - centre[i]) > half[kept] + half[i])) kept <- c(kept, i)
  }
  x <- graphics::grconvertX(centre[kept], "inches")
  draw_text(x, height, labels[kept], inks[["data"]], 0.75, adj = c(0.5, -1))
}
