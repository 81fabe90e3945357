#' A study as a paper would show it
#'
#' Spreads a study into a wide table, with a row for each plan and estimator and a column for each
#' parameter and statistic. This is how a study prints, and it goes straight into
#' [knitr::kable()].
#'
#' @param study A result of [life_study()].
#' @param statistics A character vector: the study's columns to show for each parameter. One that
#'   no estimator has, such as the coverage of E-Bayes estimates, is left out.
#' @return A data frame with `plan`, `estimator`, columns such as `c mean` and `c rmse`, and
#'   `failed`, the most replicates without an estimate of any one parameter.
#' @examples
#' study <- life_study(plan_type2(30, failures = 20), par = c(c = 1.5, k = 1.2), seed = 1)
#' study_table(study, c("bias", "bias_mcse"))
#' @export
study_table <- function(study, statistics = c("mean", "rmse", "coverage", "width")) {
  if (missing(study)) abort_missing("study")
  keys <- c("plan", "estimator", "parameter")
  if (!inherits(study, "life_study") || !all(c(keys, "failed") %in% names(study))) {
    abort_input("`study` must come from life_study(), not ", describe(study), ".")
  }
  if (
    !is.character(statistics) ||
      length(statistics) == 0L ||
      !all(statistics %in% setdiff(names(study), keys))
  ) {
    abort_input(
      "`statistics` must name columns of the study, such as \"mean\", \"rmse\" and \"coverage\"."
    )
  }
  key <- paste(match(study$plan, study$plan), match(study$estimator, study$estimator))
  row <- match(key, unique(key))
  table <- data.frame(
    plan = study$plan[!duplicated(row)], estimator = study$estimator[!duplicated(row)]
  )
  for (parameter in unique(study$parameter)) {
    own <- which(study$parameter == parameter)
    for (statistic in Filter(function(name) !all(is.na(study[[name]])), statistics)) {
      table[[paste(parameter, statistic)]] <- study[[statistic]][own][match(
        seq_len(nrow(table)), row[own]
      )]
    }
  }
  table$failed <- vapply(split(study$failed, row), max, 0, USE.NAMES = FALSE)
  table
}

#' @export
print.life_study <- function(x, digits = 3, ...) {
  needed <- c(
    "plan", "estimator", "parameter", "truth", "mean", "rmse", "coverage", "width", "failed",
    "reps", "mean_mcse"
  )
  if (nrow(x) == 0L || !all(needed %in% names(x)) || is.null(attr(x, "level"))) {
    print(as.data.frame(x), digits = digits + 1, ...)
    return(invisible(x))
  }
  truth <- unique(paste(x$parameter, "=", vapply(x$truth, format, "", digits = 4L)))
  paragraph(
    "Simulation study of ", counted(x$reps[1L], "replicate"), ". Model: ", attr(x, "family"),
    ", with ", enumerate(truth, most = 20L), ".",
    if (!all(is.na(x$coverage))) paste0(" Intervals are at ", percent(attr(x, "level")), ".")
  )
  cat("\n")
  print_wide(study_table(x), unique(x$parameter), digits)
  cat("\n")
  paragraph(
    "Monte Carlo errors are at most ", format(max(0, x$mean_mcse, na.rm = TRUE), digits = 2L),
    " for a mean",
    if (!all(is.na(x$coverage))) {
      paste(" and", format(max(x$coverage_mcse, na.rm = TRUE), digits = 2L), "for a coverage")
    },
    "; as.data.frame() has them all.",
    if (any(x$failed > 0)) {
      " Replicates that failed to give an estimate are left out of the summaries."
    }
  )
  invisible(x)
}

# Prints each parameter's statistics under its name, as many parameters across as will fit.
print_wide <- function(table, parameters, digits) {
  block <- function(title, columns, labels, justify = "right") {
    text <- Map(function(column, label) {
      cells <- if (is.numeric(column)) {
        ifelse(is.na(column), "-", format(column, digits = digits))
      } else {
        column
      }
      format(c(label, cells), justify = justify)
    }, columns, labels)
    lines <- do.call(paste, unname(text))
    c(format(title, width = nchar(lines[1L], "width"), justify = "centre"), lines)
  }
  rows <- format(block("", table[1:2], names(table)[1:2], "left"))
  blocks <- lapply(parameters, function(parameter) {
    columns <- intersect(paste(parameter, c("mean", "rmse", "coverage", "width")), names(table))
    if (length(columns)) {
      format(block(parameter, table[columns], substring(columns, nchar(parameter) + 2L)))
    }
  })
  blocks <- Filter(Negate(is.null), c(blocks, list(block("", table["failed"], "failed"))))
  lines <- rows
  for (next_block in blocks) {
    wider <- paste(lines, next_block, sep = "   ")
    if (nchar(wider[2L], "width") > getOption("width") && !identical(lines, rows)) {
      writeLines(c(lines, ""))
      wider <- paste(rows, next_block, sep = "   ")
    }
    lines <- wider
  }
  writeLines(lines)
}
