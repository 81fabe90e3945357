#' Rank families on one sample
#'
#' Fits each family by maximum likelihood and sorts them by AIC. One that cannot be fitted goes
#' last, with the reason in `note`.
#'
#' @inheritParams life_fit
#' @param families A character vector of names, or a list of names and [moore_bilikam()] families.
#'   Names of the list become the labels. By default, all the built-in [families].
#' @param ... Only `weights`, beside a formula.
#' @return A data frame with `family`, `df` (the free parameters), `loglik`, `aic`, `bic`, `ks` (the
#'   Kolmogorov-Smirnov distance of [life_gof()]) and `note`, which is empty if all is well. The
#'   attribute `fits` holds the fits by label.
#' @examples
#' life_compare(reactor_pumps)
#' @export
life_compare <- function(data, families = NULL, ...) {
  if (has_formula(data)) return(call_with_sample())
  check_dots(...)
  data <- check_sample(data)
  families <- families %||% names(registry$families)
  if (inherits(families, "life_family")) families <- list(families)
  if (!(is.character(families) || is.list(families)) || length(families) == 0L) {
    abort_input("`families` must hold one or more families, not ", describe(families), ".")
  }
  check_limit(length(families), limits$labels, "The number of families")
  labels <- names(families) %||% character(length(families))
  families <- lapply(families, check_family, "families")
  labels <- make.unique(ifelse(labels %in% c("", NA), vapply(families, `[[`, "", "name"), labels))
  fits <- lapply(families, function(family) {
    tryCatch(
      suppressWarnings(life_fit(data, family), "burrlife_warning"), burrlife_error = identity
    )
  })
  table <- cbind(family = labels, do.call(rbind, lapply(unname(fits), comparison_row)))
  table <- table[order(table$aic), ]
  rownames(table) <- NULL
  fits <- Filter(
    function(fit) inherits(fit, "life_fit"), stats::setNames(fits, labels)[table$family]
  )
  structure(
    table, fits = fits, format_version = format_version, class = c("life_compare", "data.frame")
  )
}

comparison_row <- function(fit) {
  if (inherits(fit, "error")) {
    none <- NA_real_
    return(data.frame(
      df = NA_integer_, loglik = none, aic = none, bic = none, ks = none,
      note = conditionMessage(fit)
    ))
  }
  data.frame(
    df = attr(logLik(fit), "df"), loglik = fit$loglik, aic = stats::AIC(fit), bic = stats::BIC(fit),
    ks = rust(rs_gof(fit, 0, 0, 1))$observed[1L], note = paste(fit$notes, collapse = " ")
  )
}

#' @export
print.life_compare <- function(x, digits = 5, ...) {
  table <- as.data.frame(x)
  if (!is.null(table$family)) table$note <- NULL
  print(table, digits = check_digits(digits), row.names = FALSE)
  print_notes(paste0(x$family, ". ", x$note)[nzchar(x$note) & !is.null(x$family)])
  invisible(x)
}
