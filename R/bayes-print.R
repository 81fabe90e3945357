# Prints a posterior and its summary.

#' @export
print.life_bayes <- function(x, digits = 5, ...) {
  print_posterior(check_posterior(x, "x"), posterior_table(x), digits)
  print_notes(c(x$notes, moment_notes(x)))
  invisible(x)
}

#' @export
print.summary.life_bayes <- function(x, digits = 5, ...) {
  print_posterior(check_format(x, "x")$posterior, x$coefficients, digits)
  if ("lower" %in% colnames(x$coefficients)) {
    cat("\n")
    paragraph(
      "The bounds are ", percent(x$level),
      if (x$method == "hpd") " highest-density" else " equal-tailed", " intervals."
    )
  }
  print_notes(x$notes)
  invisible(x)
}

print_posterior <- function(posterior, table, digits) {
  paragraph(format(posterior$data))
  paragraph(format_model(posterior$model))
  if (anyNA(posterior$model$fixed)) {
    paragraph("Priors: ", format_priors(posterior$prior, posterior$model), ".")
  }
  paragraph("Posterior by ", format_bayes_method(posterior), ".")
  cat("\n")
  table[, colnames(table) == "ess"] <- round(table[, colnames(table) == "ess"])
  table[, colnames(table) == "rhat"] <- round(table[, colnames(table) == "rhat"], 3L)
  print_numbers(table, digits)
}

format_bayes_method <- function(posterior) {
  control <- posterior$control
  switch(posterior$method,
    exact = paste("quadrature, with", counted(control$draws, "independent draw")),
    mh = paste0(
      "Metropolis-Hastings: ", counted(control$chains, "chain"), " of ",
      whole(control$iter - control$burnin), " draws after a burn-in of ", whole(control$burnin),
      ", accepting ", percent(round(mean(posterior$acceptance), 2L))
    ),
    importance = paste(
      "importance sampling:", counted(control$draws, "draw"), "from the", control$proposal,
      "proposal"
    ),
    lindley = "Lindley's approximation"
  )
}
