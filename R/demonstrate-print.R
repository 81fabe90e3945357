# Shows a demonstration test in words and as a curve.

check_demonstration <- function(x) check_class(x, "life_demonstration", "x", "life_demonstrate()")

#' @export
print.life_demonstration <- function(x, digits = 4, ...) {
  check_demonstration(x)
  digits <- check_digits(digits)
  figure <- function(value) format_figures(value, digits)
  share <- function(p) paste0(format(100 * p, digits = share_digits(p, digits)), "%")
  allowed <- paste("at most", counted(x$failures, "failure"))
  if (x$failures == 0) allowed <- "no failures"
  duration <- paste(figure(x$multiple), if (x$multiple == 1) "mission" else "missions")
  cat("Demonstration test, solved for ", enumerate(x$solved), "\n\n", sep = "")
  paragraph(
    "Test ", counted(x$n, "unit"),
    if (x$censoring == "time") {
      paste0(" for ", duration)
    } else {
      paste0(
        ", withdrawing any, until the sum of (time / mission)^", figure(x$shape), " over all of ",
        "them reaches ", figure(x$exposure), ", as it would if each ran for ", duration
      )
    },
    ". Passing with ", allowed, " shows a reliability of ", share(x$reliability), " over one ",
    "mission, with ", share(x$confidence), " confidence."
  )
  cat("\n")
  paragraph(
    "A product with just that reliability passes with a chance of ", share(x$consumer_risk),
    ", the consumer's risk.",
    if (!is.null(x[["good"]])) {
      paste0(
        " One ", if (!is.null(x$ratio)) paste0("that lives ", figure(x$ratio), " times as long, "),
        "with a reliability of ", share(x$good), if (!is.null(x$ratio)) ",",
        " passes with a chance of ", share(x$pass), ", so the producer's risk is ",
        share(x$producer_risk), "."
      )
    }
  )
  cat("\n")
  paragraph(assumed_lives(x, figure))
  invisible(x)
}

# A share near 1 gets more digits, so that it is not rounded to 100%.
share_digits <- function(p, digits) min(digits + max(floor(-log10(1 - p)) - 1, 0), 15)

assumed_lives <- function(test, figure) {
  if (!is.null(test$model)) {
    values <- enumerate(paste(names(test$par), "=", figure(test$par)))
    paste0("Assumed: ", test$model$family$label, " lives with ", values, ", on any scale of time.")
  } else if (!is.null(test$shape)) {
    paste0("Assumed: Weibull lives with shape ", figure(test$shape), ".")
  } else {
    "No distribution is assumed."
  }
}

#' The chance of passing a demonstration test
#'
#' `plot()` draws the test's operating characteristic: the chance of passing against the product's
#' true reliability over one mission. `predict()` gives that chance.
#'
#' @param x,object A result of [life_demonstrate()].
#' @param ... For `plot()`, colours, titles, limits and other settings; see [plot_style].
#' @param reliability A numeric vector of reliabilities between 0 and 1. By default they span the
#'   curve.
#' @return A data frame with `reliability` and the chance to `pass`, which `plot()` gives invisibly.
#' @family plots
#' @examples
#' test <- life_demonstrate(0.9, 0.9, good = 0.98, producer_risk = 0.1)
#' plot(test)
#' predict(test, c(0.95, 0.99))
#' @export
plot.life_demonstration <- function(x, ...) {
  check_demonstration(x)
  look <- plot_look(...)
  if (any(look$xlim < 0 | look$xlim > 1)) {
    abort_input("`xlim` must hold two reliabilities from 0 to 1, such as c(0.8, 1).")
  }
  table <- predict(x, curve_reliabilities(x, look$xlim))
  style <- series_style(look, 3L)
  marked <- seq_along(c(x$reliability, x[["good"]]))
  draw <- function() {
    draw_line(table$reliability, table$pass, style[1L, ])
    chances <- c(x$consumer_risk, x[["pass"]])
    draw_points(c(x$reliability, x[["good"]]), chances, style[marked + 1L, ], 1.4)
  }
  panel <- new_panel(draw, table$reliability, 0:1, "True reliability", "Chance of passing")
  risks <- percent(signif(c(x$consumer_risk, x[["producer_risk"]]), 3L))
  labels <- paste(c("Consumer's risk", "Producer's risk")[marked], risks)
  draw_figure(look, list(panel), key_entries(labels, style[marked + 1L, ], "point"))
  invisible(table)
}

# Evenly from a product that all but never passes to one that all but never fails.
curve_reliabilities <- function(test, ends = NULL) {
  if (is.null(ends)) {
    worst <- min(test$reliability, test[["good"]])
    lower <- worst - (1 - worst) * spaced(0:1, 11L, FALSE)
    lower <- lower[lower > worst / 2]
    ends <- c(min(worst, lower[is_reached(test, -log(lower))]), 1)
  }
  values <- c(spaced(range(ends), 201L, FALSE), 1 - (1 - min(ends)) * 2^-(8:20))
  values <- sort(unique(values[values > 0 & values < 1 & values <= max(ends)]))
  values[test$multiple == 1 | is_reached(test, -log(values))]
}

#' @rdname plot.life_demonstration
#' @export
predict.life_demonstration <- function(object, reliability = NULL, ...) {
  check_dots(...)
  check_class(object, "life_demonstration", "object", "life_demonstrate()")
  reliability <- check_numeric(reliability %||% curve_reliabilities(object), "reliability")
  check_predictions(length(reliability))
  bad <- is.na(reliability) | reliability <= 0 | reliability >= 1
  if (any(bad)) abort_elements(reliability, bad, "reliability", "numbers between 0 and 1")
  data.frame(reliability, pass = pass_chance(object, new_product(-log(reliability))))
}
