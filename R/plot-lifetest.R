#' Plot the timeline of a life test
#'
#' Marks when units failed and when they were withdrawn. Each group has a line for each cause of
#' failure and one for its withdrawals. A mark that stands for several units has their number
#' above it, where there is room.
#'
#' @param x A sample from [lifetest()].
#' @param ... Colours, titles, limits and other settings; see [plot_style]. The series are the
#'   groups.
#' @param group The labels of the groups to show; all of them by default.
#' @return Invisibly, a data frame with the columns of [as.data.frame.lifetest()] and a row for
#'   each mark, in which tied units are counted together.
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
  style$pch[lanes$status == 0L] <- 6L
  draw <- function() {
    for (i in seq_along(marks)) draw_lane(marks[[i]], i, style[i, ])
  }
  panel <- new_panel(
    draw, c(0, range(x$time)), c(0.4, nrow(lanes) + 0.4), "Time", reverse = TRUE,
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
  if (!is_complete(sample)) {
    events <- rbind(events, data.frame(status = 0L, cause = NA, label = "withdrawn"))
  }
  lanes <- cbind(
    events[rep(seq_len(nrow(events)), length(groups)), ], group = rep(groups, each = nrow(events))
  )
  if (!is.null(sample$group)) {
    lanes$label <- paste0(levels(sample$group)[lanes$group], ": ", lanes$label)
  }
  lanes
}

lane_marks <- function(sample, lane) {
  rows <- group_rows(sample, lane$group)
  count <- if (lane$status == 0L) rows$withdrawn else rows$failed
  if (lane$status == 1L && !is.null(rows$cause)) {
    count <- count * (as.integer(rows$cause) %in% lane$cause)
  }
  count <- tie_totals(count, rows$time)
  n <- sum(count > 0)
  list2DF(Filter(Negate(is.null), list(
    time = unique(rows$time)[count > 0], status = rep(lane$status, n), count = count[count > 0],
    group = coded_labels(rep(lane$group, n), levels(sample$group)),
    cause = coded_labels(rep(lane$cause, n), levels(sample$cause))
  )))
}

draw_lane <- function(marks, height, style) {
  shown <- visible_rows(marks$time, rep(height, nrow(marks)))
  draw_points(marks$time[shown], rep(height, length(shown)), style)
  batches <- marks[marks$count > 1 & marks$time == within_panel(marks$time, "x", 0), ]
  batches <- batches[utils::head(order(-batches$count), 200L), ]
  if (nrow(batches) == 0L) {
    return()
  }
  labels <- whole(batches$count)
  half <- text_inches(labels, 0.75) / 2 + 0.02
  edges <- graphics::grconvertX(0:1, "npc", "inches")
  centre <- graphics::grconvertX(batches$time, to = "inches")
  centre <- pmin(pmax(centre, edges[1L] + half), edges[2L] - half)
  # The largest batches are labelled first, and a label that would overlap is left out.
  kept <- integer()
  for (i in seq_along(labels)) {
    if (all(abs(centre[kept] - centre[i]) > half[kept] + half[i])) kept <- c(kept, i)
  }
  graphics::text(
    graphics::grconvertX(centre[kept], "inches"), height, labels[kept], pos = 3L, offset = 0.45,
    cex = 0.75, col = inks[["data"]]
  )
}
