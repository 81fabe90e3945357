#' Rank families on one sample
#'
#' Fits each family by maximum likelihood and sorts them by AIC. One that cannot be fitted goes
#' last, with the reason in `note`.
#'
#' With case weights or `cluster()` the criteria are the [robust ones][AIC.life_fit], which do not
#' depend on the scale of the weights and allow for dependence within clusters. `loglik` and `ks`
#' are then for weights with a mean of 1, and the rows or clusters are counted in place of units.
#'
#' @inheritParams life_fit
#' @param families A character vector of names, or a list of names and [families] such as those of
#'   [life_family()]. Names of the list become the labels. `"all"` is every built-in family. The
#'   default is the ten from `"burr12"` to `"modified_weibull"` in that table, which leaves out the
#'   lognormal and those after it.
#' @param ... The settings of a [formula][life_formula], such as `weights` and `regression`.
#' @param gof `TRUE` to add the p-values of [life_gof()], which takes `reps` simulations a family.
#' @inheritParams life_gof
#' @return A data frame with these columns. The attribute `fits` holds the fits by label.
#'   * `family`, `df` (the free parameters), `loglik` and `aic`.
#'   * `bic`, as [BIC()] gives it, which counts every unit.
#'   * `ks`, the Kolmogorov-Smirnov distance of [life_gof()]. Under censoring it is a share of the
#'     failures, so survivors do not shrink it.
#'   * `note`, which is empty if all is well.
#'   * `aicc`: AIC plus \eqn{2k(k + 1) / (r - k - 1)}, for \eqn{k} free parameters and \eqn{r}
#'     failures. It is `Inf` unless \eqn{r > k + 1}.
#'   * `bic_failures`: \eqn{-2 \log L + k \log r}. Prefer it to `bic` under censoring, where a
#'     survivor tells far less than a failure.
#'   * With case weights or clusters, `effective_df`, which replaces \eqn{k} in each penalty.
#'   * With `gof = TRUE`, `p_ks`, `p_cvm` and `p_ad`.
#' @examples
#' life_compare(reactor_pumps, "all")
#' life_compare(wingo20, c("weibull", "exponential"), gof = TRUE, seed = 1)
#' @export
life_compare <- function(data, families = NULL, ..., gof = FALSE, reps = 999, seed = NULL,
                         threads = getOption("burrlife.threads", 2)) {
  if (has_formula(data)) return(call_with_sample())
  check_dots(...)
  data <- check_sample(data)
  tests <- list(
    reps = check_count(reps, "reps", max = limits$stored / 4), seed = check_seed(seed),
    threads = check_threads(threads)
  )
  if (check_flag(gof, "gof")) {
    check_whole_units(data, "`gof = TRUE`")
    tests$seed <- resolve_seed(seed)
  }
  families <- families %||% default_rivals
  if (identical(families, "all")) families <- names(registry$families)
  if (inherits(families, "life_family")) families <- list(families)
  if (!(is.character(families) || is.list(families)) || length(families) == 0L) {
    abort_input("`families` must hold one or more families, not ", describe(families), ".")
  }
  check_limit(length(families), limits$labels, "The number of families")
  labels <- names(families) %||% character(length(families))
  families <- lapply(families, check_family, "families")
  labels <- make.unique(ifelse(labels %in% c("", NA), vapply(families, family_title, ""), labels))
  fits <- lapply(families, function(family) {
    tryCatch(
      suppressWarnings(life_fit(data, family), "burrlife_warning"), burrlife_error = identity
    )
  })
  table <- cbind(family = labels, do.call(rbind, lapply(unname(fits), comparison_row)))
  if (!needs_robust(data)) table$effective_df <- NULL
  if (gof) table <- add_p_values(table, fits, tests)
  table <- table[order(table$aic), ]
  rownames(table) <- NULL
  fits <- Filter(
    function(fit) inherits(fit, "life_fit"), stats::setNames(fits, labels)[table$family]
  )
  structure(
    table, fits = fits, censoring = if (!all(is.na(table$p_ks))) format_censoring(data),
    criteria = criteria_note(data), format_version = format_version,
    class = c("life_compare", "data.frame")
  )
}

default_rivals <- c(
  "burr12", "burr12_scale", "exponential", "weibull", "rayleigh", "lomax", "pareto", "gompertz",
  "chen", "modified_weibull"
)

comparison_row <- function(fit) {
  if (inherits(fit, "error")) {
    none <- NA_real_
    return(data.frame(
      df = NA_integer_, loglik = none, aic = none, bic = none, ks = none,
      note = conditionMessage(fit), aicc = none, bic_failures = none, effective_df = none
    ))
  }
  df <- count_free(fit)
  terms <- criterion_terms(fit)
  aic <- criterion(terms, 2)
  fit$data <- with_mean_weight_one(fit$data)
  data.frame(
    df = df, loglik = terms$loglik, aic = aic, bic = criterion(terms, log(terms$units)),
    ks = fit_distances(fit)[1L], note = paste(fit$notes, collapse = " "),
    aicc = aic + 2 * df * (df + 1) / max(terms$failures - df - 1, 0),
    bic_failures = criterion(terms, log(max(terms$failures, 1))), effective_df = terms$df
  )
}

# Whatever goes wrong with a family's tests joins its note.
add_p_values <- function(table, fits, tests) {
  p <- matrix(NA_real_, length(fits), 3L, dimnames = list(NULL, c("p_ks", "p_cvm", "p_ad")))
  for (i in which(vapply(fits, inherits, NA, "life_fit"))) {
    add_note <- function(condition) {
      table$note[i] <<- trimws(paste(table$note[i], conditionMessage(condition)))
      if (inherits(condition, "warning")) invokeRestart("muffleWarning")
      NA_real_
    }
    p[i, ] <- tryCatch(
      withCallingHandlers(
        life_gof(fits[[i]], tests$reps, tests$seed, tests$threads)$p_value,
        burrlife_warning = add_note
      ),
      burrlife_error = add_note
    )
  }
  cbind(table, p)
}

#' @export
print.life_compare <- function(x, digits = 5, ...) {
  table <- as.data.frame(x)
  if (!is.null(table$family)) table$note <- NULL
  # Without censoring the two are the same.
  is_censored <- !isTRUE(all.equal(table[["bic"]], table$bic_failures))
  if (!is_censored) table$bic_failures <- NULL
  first <- c("family", "df", "effective_df", "loglik", "aic", "aicc", "bic", "bic_failures")
  table <- table[order(match(names(table), first))]
  print(table, digits = check_digits(digits), row.names = FALSE)
  print_notes(c(
    if (all(c("bic", "bic_failures") %in% names(table))) {
      "bic counts the survivors too, and so leans to too simple a model. Prefer bic_failures."
    },
    attr(x, "criteria"), attr(x, "censoring"),
    paste0(x$family, ". ", x$note)[nzchar(x$note) & !is.null(x$family)]
  ))
  invisible(x)
}
