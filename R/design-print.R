#' @rdname life_design
#' @param x The result of `life_design()`.
#' @param digits A whole number: the significant digits to print.
#' @export
print.life_design <- function(x, digits = 3, ...) {
  check_format(x, "x")
  digits <- check_digits(digits)
  paragraph(format(x))
  paragraph(format_model(x$properties$model))
  cat("\n")
  paragraph(format_size_found(x, digits), format_choice(x))
  cat("\n")
  print_comparison(x, digits)
  print_precision(x$properties, digits)
  print_notes(properties_notes(x$properties))
  invisible(x)
}

format_size_found <- function(x, digits) {
  wanted <- x$request$precision
  if (!is.null(wanted)) {
    paste0(
      "It takes ", counted(sum(x$n), "unit"), " and ", counted(length(x$removals), "failure"),
      " to know ", enumerate(x$request$targets), " within a factor of ", format(wanted),
      "; they give ", format_figures(x$precision, digits + 1), ". "
    )
  }
}

format_criterion <- function(x) {
  targets <- x$request$targets
  switch(x$criterion,
    D = "the determinant of the covariance matrix (D-optimality)",
    A = "the sum of the parameters' variances (A-optimality)",
    quantile = paste0(
      "the ", if (length(targets) > 1L) "mean ", "variance of the log of ", enumerate(targets)
    )
  )
}

format_choice <- function(x) {
  caps <- format_caps(x$request)
  paste0(
    "The scheme minimises ", format_criterion(x), if (nzchar(caps)) paste(", with", caps), ". ",
    if (x$method == "enumerate") {
      paste0("It was found by enumeration of ", counted(x$tried, "scheme"), ".")
    } else {
      paste0(
        "It was found by a search of ", counted(x$tried, "scheme"), ", not by enumeration, so a ",
        "better one may exist."
      )
    }
  )
}

scheme_labels <- c(best = "best", first = "all first", last = "all last", even = "even")

print_comparison <- function(x, digits) {
  table <- x$comparison
  headings <- c(
    value = "criterion", efficiency = "efficiency", median_duration = "median duration",
    mean_duration = "mean duration", cost = "cost"
  )
  headings <- headings[names(headings) %in% names(table)]
  labels <- paste0(scheme_labels[table$scheme], ifelse(table$within_caps, "", " *"))
  numbers <- as.matrix(table[names(headings)])
  dimnames(numbers) <- list(labels, unname(headings))
  print_numbers(numbers, digits)
  if (!all(table$within_caps)) cat("* past a cap\n")
}
