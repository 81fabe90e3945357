#' Plot with ggplot2
#'
#' `ggplot2::autoplot()` gives the figure of [plot()] as a ggplot, for every object that has a plot.
#' Several panels become facets. Where their axes differ in meaning, each strip names its own.
#'
#' @param object A sample, fit, posterior, bootstrap or other result of burrlife.
#' @param ... The arguments of the object's `plot()` method, and the settings of [plot_style] other
#'   than those of [par()], for which ggplot2 has themes. Set colours and limits here: the layers
#'   hold only what lies within the limits, in colours of their own.
#' @return A ggplot.
#' @family plots
#' @examplesIf requireNamespace("ggplot2", quietly = TRUE)
#' fit <- life_fit(wingo_split)
#' ggplot2::autoplot(fit, "probability", xlab = "Hours") + ggplot2::theme_bw()
#' @name life_autoplot
NULL

figure_ggplot <- function(object, ...) {
  check_installed("ggplot2", "for autoplot()")
  figure <- record_figure(plot(object, ...))
  panels <- figure$panels
  look <- figure$look
  axes <- lapply(c(x = "x", y = "y"), function(axis) ggplot_axes(panels, axis))
  layers <- lapply(seq_along(panels), function(i) {
    lapply(panels[[i]]$marks, mark_layer, i, lapply(axes, `[[`, i))
  })
  shared <- function(name) if (is_shared(panels, name)) panels[[1L]][[name]]
  frame <- data.frame(panel = seq_along(panels))
  ggplot2::ggplot(frame) + ggplot2::geom_blank() + unlist(layers, recursive = FALSE) +
    axes$x[[1L]]$scale() + axes$y[[1L]]$scale() + ggplot_facets(panels, axes, figure$layout) +
    ggplot_key(figure$key, look$legend) +
    ggplot2::labs(x = shared("xlab"), y = shared("ylab"), title = look$main, caption = look$sub) +
    if (isFALSE(look$grid)) ggplot2::theme(panel.grid = ggplot2::element_blank())
}

#' @rdname life_autoplot
#' @exportS3Method ggplot2::autoplot
autoplot.lifetest <- figure_ggplot

#' @rdname life_autoplot
#' @exportS3Method ggplot2::autoplot
autoplot.life_fit <- figure_ggplot

#' @rdname life_autoplot
#' @exportS3Method ggplot2::autoplot
autoplot.life_bayes <- figure_ggplot

#' @rdname life_autoplot
#' @exportS3Method ggplot2::autoplot
autoplot.life_boot <- figure_ggplot

#' @rdname life_autoplot
#' @exportS3Method ggplot2::autoplot
autoplot.life_ebayes <- figure_ggplot

#' @rdname life_autoplot
#' @exportS3Method ggplot2::autoplot
autoplot.life_compare <- figure_ggplot

#' @rdname life_autoplot
#' @exportS3Method ggplot2::autoplot
autoplot.life_study <- figure_ggplot

#' @rdname life_autoplot
#' @exportS3Method ggplot2::autoplot
autoplot.life_design <- figure_ggplot

#' @rdname life_autoplot
#' @exportS3Method ggplot2::autoplot
autoplot.life_demonstration <- figure_ggplot

#' @rdname life_autoplot
#' @exportS3Method ggplot2::autoplot
autoplot.life_forecast <- figure_ggplot

# Evaluates a call to plot() on a device that shows nothing, and gives what it would have drawn.
record_figure <- function(code) {
  before <- grDevices::dev.cur()
  grDevices::pdf(NULL, 7, 5)
  device <- grDevices::dev.cur()
  on.exit({
    canvas$marks <- canvas$figure <- NULL
    grDevices::dev.off(device)
    if (before > 1L) grDevices::dev.set(before)
  })
  canvas$marks <- list()
  force(code)
  canvas$figure
}

# Panels place labels and thin their points by the coordinates of a plot, so each is given one.
record_panels <- function(look, panels, key, layout) {
  if (length(look$par) > 0L) {
    abort_input(
      backticked(names(look$par)), " is for base graphics. Leave it out, and add a ggplot2 theme."
    )
  }
  panels <- lapply(unname(panels), function(panel) {
    graphics::plot.new()
    graphics::plot.window(panel$xlim, panel$ylim, log = panel$log)
    canvas$marks <- list()
    panel$draw()
    c(panel, list(marks = canvas$marks, ticks = panel_ticks(panel)))
  })
  canvas$figure <- list(look = look, panels = panels, key = key, layout = layout)
}

is_shared <- function(panels, name) length(unique(lapply(panels, `[[`, name))) == 1L

# For each panel, a function that makes its `scale`, and one that gives the `place` of a value on
# it. A ggplot has one transformation for an axis, so where panels differ it is applied beforehand.
ggplot_axes <- function(panels, axis) {
  kinds <- vapply(panels, function(panel) {
    ends <- panel[[paste0(axis, "lim")]]
    if (grepl(axis, panel$log)) "log10" else if (ends[1L] > ends[2L]) "reverse" else "continuous"
  }, "")
  is_mixed <- any(kinds != kinds[1L])
  Map(function(panel, kind) {
    ends <- panel[[paste0(axis, "lim")]]
    ticks <- panel$ticks[[axis]]
    move <- switch(if (is_mixed) kind else "continuous", log10 = log10, reverse = `-`, identity)
    make <- paste0("scale_", axis, "_", if (is_mixed) "continuous" else kind)
    label <- function(at) {
      ticks$labels[vapply(at, function(x) which.min(abs(move(ticks$at) - x))[1L], 0L)]
    }
    scale <- function() {
      getExportedValue("ggplot2", make)(
        limits = move(ends), breaks = if (length(ticks$at) > 0L) move(ticks$at), labels = label,
        minor_breaks = NULL, expand = c(0.04, 0), oob = function(x, range) x
      )
    }
    list(scale = scale, place = function(x) move(replace(x, kind == "log10" & x <= 0, NA)))
  }, panels, kinds)
}

# Facets that each keep their own scales.
ggplot_facets <- function(panels, axes, layout) {
  if (length(panels) == 1L) {
    return(if (!is.null(panels[[1L]]$title)) ggplot2::labs(subtitle = panels[[1L]]$title))
  }
  varying <- Filter(function(name) !is_shared(panels, name), c("ylab", "xlab"))
  strips <- vapply(panels, function(panel) {
    axes <- if (length(varying) > 0L) paste(unlist(panel[varying]), collapse = " against ")
    paste(c(panel$title, axes), collapse = ": ")
  }, "")
  facets <- ggplot2::facet_wrap(
    "panel", ncol = (layout %||% page_layout(length(panels)))[2L], scales = "free",
    labeller = ggplot2::as_labeller(stats::setNames(strips, seq_along(strips)))
  )
  ggplot2::ggproto(NULL, facets, init_scales = function(layout, x_scale = NULL, y_scale = NULL,
                                                        params) {
    scales <- function(axis) lapply(axes[[axis]], function(panel_axis) panel_axis$scale())
    list(x = if (!is.null(x_scale)) scales("x"), y = if (!is.null(y_scale)) scales("y"))
  })
}

# Maps aesthetics to the columns of these names.
column_mapping <- function(columns) do.call(ggplot2::aes, lapply(columns, as.name))

# What ggplot2 calls a line of `lwd` 1, a symbol of `cex` 1 and text of `cex` 1.
ggplot_sizes <- c(line = 0.35, point = 2, text = 3.9)

mark_layer <- function(mark, panel, axes) {
  rows <- cbind(mark$rows, panel)
  for (name in intersect(c("x", "xend", "y"), names(rows))) {
    rows[[name]] <- axes[[substr(name, 1L, 1L)]]$place(rows[[name]])
  }
  layer <- function(geom, columns, ...) {
    geom(mapping = column_mapping(columns), data = rows, ..., na.rm = TRUE)
  }
  stroke <- function(geom, columns, lty = rows$lty[1L]) {
    width <- ggplot_sizes[["line"]] * rows$lwd
    layer(geom, columns, colour = rows$col, linetype = lty, linewidth = width)
  }
  writing <- function(geom, ...) {
    columns <- c(xy, label = "label", hjust = "hjust", vjust = "vjust")
    layer(geom, columns, colour = rows$col, size = ggplot_sizes[["text"]] * rows$cex, ...)
  }
  xy <- c(x = "x", y = "y")
  switch(mark$kind,
    line = stroke(ggplot2::geom_path, xy),
    steps = stroke(ggplot2::geom_step, xy),
    bars = stroke(ggplot2::geom_segment, c(xy, xend = "xend", yend = "y"), "solid"),
    horizontal = stroke(ggplot2::geom_hline, c(yintercept = "y")),
    vertical = stroke(ggplot2::geom_vline, c(xintercept = "x")),
    points = layer(
      ggplot2::geom_point, xy, colour = rows$col, shape = rows$pch,
      size = ggplot_sizes[["point"]] * rows$cex
    ),
    band = layer(ggplot2::geom_polygon, xy, fill = rows$col[1L], alpha = band_opacity),
    text = writing(ggplot2::geom_text),
    label = writing(ggplot2::geom_label)
  )
}

# The legend comes from layers that draw nothing, one for each part that an entry can have.
ggplot_key <- function(key, place) {
  if (is.null(key) || isFALSE(place)) {
    return(NULL)
  }
  entry <- factor(seq_len(nrow(key)))
  rows <- data.frame(entry, nowhere = NA_real_)
  layer <- function(geom, places, styles, ...) {
    columns <- rep(c("nowhere", "entry"), lengths(list(places, styles)))
    mapping <- column_mapping(stats::setNames(columns, c(places, styles)))
    geom(mapping = mapping, data = rows, ..., na.rm = TRUE)
  }
  values <- list(
    fill = ifelse(key$band, grDevices::adjustcolor(key$col, band_opacity), "transparent"),
    colour = key$col, linetype = key$lty, linewidth = ggplot_sizes[["line"]] * key$lwd,
    shape = key$pch
  )
  c(
    layer(ggplot2::geom_rect, c("xmin", "xmax", "ymin", "ymax"), "fill"),
    layer(ggplot2::geom_segment, c("x", "xend", "y", "yend"), c("colour", "linetype", "linewidth")),
    layer(ggplot2::geom_point, c("x", "y"), c("colour", "shape"), size = ggplot_sizes[["point"]]),
    unname(Map(function(aesthetic, values) {
      ggplot2::scale_discrete_manual(aesthetic, values = values, name = NULL, labels = key$label)
    }, names(values), values)),
    list(ggplot2::theme(legend.position = legend_side(place)))
  )
}

# The side of the plot that is nearest to a place of legend().
legend_side <- function(place) {
  if (is.character(place) && place != "center") sub("^(top|bottom).*", "\\1", place) else "top"
}
