# Lays out a figure: its panels, their axes, the title and the legend.

# `draw` is a function of no arguments. The axes span the finite values in `x` and `y`, and a
# `y_axis` or `x_axis`, a list of `at` and `labels`, replaces the numbers. `grid` and `log` name
# axes; `reverse` runs the y axis downwards.
new_panel <- function(draw, x, y, xlab = "", ylab = "", title = NULL, log = "", grid = "xy",
                      x_axis = NULL, y_axis = NULL, reverse = FALSE) {
  list(
    draw = draw, x = x, y = y, xlab = xlab, ylab = ylab, title = title, log = log, grid = grid,
    x_axis = x_axis, y_axis = y_axis, reverse = reverse
  )
}

# `key` comes from key_entries(). `layout` is the rows and columns of a page of several panels.
draw_figure <- function(look, panels, key = NULL, layout = NULL) {
  if (!is.null(look$paper)) {
    abort_input("`paper` is only for type = \"probability\". Leave it out.")
  }
  panels <- lapply(panels, settle_panel, look)
  if (is_recording()) {
    return(record_panels(look, panels, key, layout))
  }
  is_page <- length(panels) > 1L
  layout <- if (is_page) layout %||% page_layout(length(panels))
  changed <- c(if (is_page) c("mfrow", "cex", "mex", "oma"), "mar", "mgp", "tcl", "las")
  old <- graphics::par(union(changed, names(look$par)))
  on.exit(graphics::par(old))
  if (is_page) graphics::par(mfrow = layout, cex = if (length(panels) > 4L) 0.75 else 0.9)
  set_par(utils::modifyList(list(mgp = c(2.1, 0.5, 0), tcl = -0.25, las = 1), look$par))
  header <- plan_header(look, key, is_page)
  left <- max(vapply(panels, tick_lines, 0))
  set_margins(look, panels, header, left)
  per_page <- if (is_page) prod(graphics::par("mfrow")) else 1
  if (length(panels) > per_page && grDevices::dev.interactive()) {
    asked <- grDevices::devAskNewPage(TRUE)
    on.exit(grDevices::devAskNewPage(asked), add = TRUE)
  }
  for (i in seq_along(panels)) {
    start_panel()
    if ((i - 1L) %% per_page == 0L) draw_header(look, header, is_page)
    draw_panel(panels[[i]], look, left)
    if (i == 1L && is.character(look$legend)) draw_key(key, look$legend, inset = 0.02)
  }
  # Putting the margins back would clip what the user adds to the old plot region.
  usr <- c(graphics::grconvertX(0:1, "npc"), graphics::grconvertY(0:1, "npc"))
  if (!is_page && all(is.finite(usr))) on.exit(do.call(graphics::clip, as.list(usr)), add = TRUE)
}

page_layout <- function(n) {
  columns <- if (n %in% c(1L, 2L, 4L)) min(n, 2L) else 3L
  c(min(ceiling(n / columns), 4L), columns)
}

set_par <- function(values) {
  for (name in names(values)) {
    refuse <- function(e) abort_style(values[[name]], name, "a value that par() takes")
    tryCatch(graphics::par(values[name]), error = refuse, warning = refuse)
  }
}

# Applies the user's labels and limits.
settle_panel <- function(panel, look) {
  for (name in c("xlab", "ylab", "log")) panel[[name]] <- look[[name]] %||% panel[[name]]
  for (axis in c("x", "y")) {
    arg <- paste0(axis, "lim")
    is_log <- grepl(axis, panel$log, fixed = TRUE)
    if (is_log && any(look[[arg]] <= 0)) {
      abort_style(min(look[[arg]]), arg, "positive on a log axis")
    }
    extent <- axis_range(panel[[axis]], is_log)
    panel[[arg]] <- look[[arg]] %||% if (axis == "y" && panel$reverse) rev(extent) else extent
  }
  panel
}

axis_range <- function(values, is_log) {
  values <- values[is.finite(values) & (values > 0 | !is_log)]
  ends <- range(if (length(values) > 0L) values else 1)
  if (diff(ends) > 1e-10 * max(abs(ends))) {
    ends
  } else if (ends[1L] == 0) {
    0:1
  } else {
    sort(ends * c(0.9, 1.1))
  }
}

line_inches <- function() graphics::par("cin")[2L] * graphics::par("cex") * graphics::par("mex")

text_inches <- function(text, cex = 1) graphics::strwidth(text, "inches", cex = cex)

# Cuts labels that are wider than `inches`.
shorten <- function(labels, inches, cex = 1) {
  share <- inches / text_inches(labels, cex)
  ifelse(share < 1, paste0(substr(labels, 1L, pmax(share * nchar(labels) - 3, 1)), "..."), labels)
}

tick_labels <- function(at) {
  is_plain <- all(at == 0 | (abs(at) >= 1e-4 & abs(at) < 1e7))
  format(
    at, big.mark = ",", scientific = !is_plain, trim = TRUE, drop0trailing = TRUE, digits = 12L
  )
}

axis_cex <- function() 0.9 * graphics::par("cex.axis")

# The labels of a named axis may take up to two fifths of a panel.
named_ticks <- function(axis) shorten(axis$labels, 0.4 * graphics::par("fin")[1L], axis_cex())

# The width of the y axis's labels, in lines.
tick_lines <- function(panel) {
  is_log <- grepl("y", panel$log, fixed = TRUE)
  labels <- if (is.null(panel$y_axis)) {
    ends <- grDevices::extendrange(if (is_log) log10(panel$ylim) else panel$ylim, f = 0.04)
    tick_labels(grDevices::axisTicks(ends, is_log))
  } else {
    named_ticks(panel$y_axis)
  }
  if (graphics::par("las") %in% 1:2) max(0, text_inches(labels, axis_cex())) / line_inches() else 1
}

set_margins <- function(look, panels, header, left) {
  has <- function(field) {
    any(vapply(panels, function(panel) !identical(panel[[field]] %||% "", ""), NA))
  }
  mar <- c(3.3, left + if (has("ylab")) 2.3 else 1, if (has("title")) 1.6 else 0.6, 1.2)
  around <- c(if (is.null(look$sub)) 0 else 1.3, 0, header$lines, 0)
  margins <- if (length(panels) > 1L) list(mar = mar, oma = around) else list(mar = mar + around)
  given <- sub("^mai$", "mar", sub("^om[id]$", "oma", names(look$par)))
  graphics::par(margins[!names(margins) %in% given])
}

# If plot.new() itself found no room, it would leave the device unusable.
start_panel <- function() {
  if (!isTRUE(all(graphics::par("pin") > 0))) {
    abort_input("The margins leave no room to plot. Enlarge the device, or ask for fewer panels.")
  }
  graphics::plot.new()
}

# Called once the panel has its coordinates.
panel_ticks <- function(panel) {
  numbers <- function(side) {
    list(at = graphics::axTicks(side), labels = tick_labels(graphics::axTicks(side)))
  }
  list(x = panel$x_axis %||% numbers(1L), y = panel$y_axis %||% numbers(2L))
}

draw_panel <- function(panel, look, left) {
  graphics::plot.window(panel$xlim, panel$ylim, log = panel$log)
  axes <- panel_ticks(panel)
  axes$y$labels <- named_ticks(axes$y)
  if (look$grid %||% TRUE) {
    ruled <- function(axis) if (grepl(axis, panel$grid, fixed = TRUE)) axes[[axis]]$at
    draw_guide(v = ruled("x"), h = ruled("y"), style = ink_style("grid"))
  }
  panel$draw()
  for (side in 1:2) {
    graphics::axis(
      side, axes[[side]]$at, axes[[side]]$labels, lwd = 0, lwd.ticks = 1, col = inks[["guide"]],
      cex.axis = axis_cex()
    )
  }
  graphics::box(bty = look$par$bty %||% "l", col = inks[["guide"]])
  # An axis label is centred on the axis, so it can reach into the narrower margin on both sides.
  room <- graphics::par("pin") + 2 * graphics::par("mai")[4:3]
  draw_caption(panel$xlab, room[1L], side = 1L, line = graphics::par("mgp")[1L] - 0.2)
  draw_caption(panel$ylab, room[2L], side = 2L, line = left + graphics::par("mgp")[2L] + 0.5)
  draw_caption(panel$title, graphics::par("pin")[1L], side = 3L, line = 0.3, adj = 0)
}

# Text that is wider than `inches` shrinks by up to two fifths, and is then cut.
draw_caption <- function(text, inches, ...) {
  if (is.null(text)) {
    return()
  }
  cex <- graphics::par("cex.lab")
  cex <- cex * min(max(0.92 * inches / text_inches(text, cex), 0.6), 1)
  graphics::mtext(
    if (is.character(text)) shorten(text, inches, cex) else text, ..., las = 0,
    cex = cex * graphics::par("cex"), col = graphics::par("col.lab"),
    font = graphics::par("font.lab")
  )
}
