# Draws lines, points, bands and steps in one row of a style from series_style().

draw_line <- function(x, y, style, type = "l") {
  graphics::lines(x, y, type = type, col = style$col, lty = style$lty, lwd = style$lwd)
}

draw_points <- function(x, y, style, size = 1) {
  graphics::points(x, y, col = style$col, pch = style$pch, cex = style$cex * size)
}

draw_guide <- function(..., style = ink_style("guide", "dashed")) {
  graphics::abline(..., col = style$col, lty = style$lty, lwd = style$lwd)
}

# Bounds beyond the panel, infinite ones included, run to its edge.
draw_band <- function(x, lower, upper, style) {
  known <- !is.na(lower) & !is.na(upper) & (x > 0 | !graphics::par("xlog"))
  outline <- list(
    x = c(x[known], rev(x[known])), y = within_panel(c(lower[known], rev(upper[known])), "y")
  )
  if (isFALSE(grDevices::dev.capabilities("semiTransparency")$semiTransparency)) {
    graphics::polygon(outline, border = style$col, lty = "dotted")
  } else {
    graphics::polygon(outline, border = NA, col = grDevices::adjustcolor(style$col, 0.18))
  }
}

# Pulls values in to just outside the panel, where they are clipped.
within_panel <- function(values, axis, beyond = 0.05) {
  convert <- if (axis == "x") graphics::grconvertX else graphics::grconvertY
  ends <- range(convert(c(-beyond, 1 + beyond), "npc"))
  pmin(pmax(values, ends[1L]), ends[2L])
}

# Of a run of points that fall on one spot of the panel, the first and the last are enough.
visible_rows <- function(x, y) {
  spot <- function(values, convert) round(1000 * pmin(pmax(convert(values, to = "npc"), -1), 2))
  moves <- diff(spot(x, graphics::grconvertX)) != 0 | diff(spot(y, graphics::grconvertY)) != 0
  which(!(c(TRUE, moves) | c(moves, TRUE))[seq_along(x)] %in% FALSE)
}

# A thin step function, as every estimate that assumes no family is drawn.
draw_steps <- function(x, y, style) {
  x <- within_panel(x, "x")
  y <- within_panel(y, "y")
  shown <- visible_rows(x, y)
  draw_line(x[shown], y[shown], thin_style(style), "s")
}

thin_style <- function(style) replace(style, "lwd", style$lwd / 2)
