#' Errors and warnings
#'
#' Every error raised by burrlife inherits from `burrlife_error` and from one of
#' the classes below, so that `tryCatch()` can tell them apart. Every warning
#' inherits from `burrlife_warning` and from a class of its own.
#'
#' * `burrlife_error_input`: an argument is wrong, or a sample could not have
#'   come from its plan.
#' * `burrlife_error_no_mle`: the likelihood has no maximum. The field `limit`
#'   names the limit that fits better, `parameters` those that run to it or cannot be told apart,
#'   and `remedies` has any code that the message offers.
#' * `burrlife_error_improper`: the posterior does not integrate.
#' * `burrlife_error_unsupported`: the method cannot serve this model; the
#'   message names one that can.
#' * `burrlife_error_limit`: a size is past one of the [burrlife_limits], or memory ran out.
#' * `burrlife_error_numeric`: a computation could not reach its accuracy, or a search failed. This
#'   says nothing of whether there is an answer.
#' * `burrlife_error_worker`: a parallel worker was lost, or cannot run the study.
#' * `burrlife_error_internal`: a fault in burrlife itself.
#'
#' @section Warnings:
#' To silence one kind, name its class: `suppressWarnings(x, classes = "burrlife_warning_failed")`.
#'
#' | `burrlife_warning_` | when |
#' |---|---|
#' | `accuracy` | too few replicates, an unsettled E-Bayes average, or nothing left to test |
#' | `boundary` | an estimate is at the end of its range, or in a corner of the likelihood |
#' | `checkpoint` | a study's checkpoint could not be written, or has lost detail |
#' | `convergence` | a chain or a set of importance weights cannot be trusted |
#' | `failed` | simulated samples had no estimate |
#' | `infinite` | a Bayes estimate, its risk or a bootstrap's replicates are infinite |
#' | `level` | large-sample theory fails, so an interval may miss more often than it says |
#' | `peak` | a fit is only a local maximum, or a bound comes from a second peak |
#' | `search` | the search for a bound failed, and the bound is `NA` |
#' | `prior` | the data contradict a prior |
#' | `resampling` | a bootstrap resampled units with few failures among them |
#' | `range` | an estimate is out of its range, or too extreme to store |
#' | `nan` | a distribution function gave `NaN` |
#' | `empty`, `unused` | rows, columns or remarks in a table were passed over |
#' | `decimal`, `encoding`, `labels`, `status`, `time` | a table was read by a guess |
#' | `term` | a term of a formula warned, or took values from outside the data |
#' | `legend` | a legend did not fit |
#' | `worker` | a parallel worker was lost, and its work is run again |
#'
#' What is assumed for you, such as the censoring of a sample with no plan, is printed with the
#' result. Where that is a plain table, it comes as a message of class `burrlife_message`.
#'
#' @examples
#' tryCatch(
#'   life_fit(hoel_mice$days),
#'   burrlife_error_no_mle = function(e) conditionMessage(e)
#' )
#' @name burrlife_conditions
NULL

# The message is pasted from `...` and never used as a format, so labels that
# hold `%` or braces stay plain text.
abort <- function(kind, ..., fields = list()) {
  stop(structure(
    c(list(message = paste0(...), call = NULL), fields),
    class = c(paste0("burrlife_error_", kind), "burrlife_error", "error", "condition")
  ))
}

abort_input <- function(...) abort("input", ...)

inform <- function(...) {
  message(structure(
    list(message = paste0(..., "\n"), call = NULL),
    class = c("burrlife_message", "message", "condition")
  ))
}

warn <- function(kind, ...) {
  warning(structure(
    list(message = paste0(...), call = NULL),
    class = c(paste0("burrlife_warning_", kind), "burrlife_warning", "warning", "condition")
  ))
}

# Runs `code`, and passes on only the first of the package's warnings of each class.
warn_once <- function(code) {
  seen <- character()
  withCallingHandlers(code, burrlife_warning = function(condition) {
    if (class(condition)[1L] %in% seen) invokeRestart("muffleWarning")
    seen <<- c(seen, class(condition)[1L])
  })
}
