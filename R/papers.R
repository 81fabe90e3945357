#' Fit a joint progressive Type-II sample
#'
#' A shortcut to [life_fit()] for Salem, Abo-Kasem and Dahshan's (2023) scheme. The plan and the
#' groups' sizes follow from the data.
#'
#' @param time Positive numbers: the failure times of all groups.
#' @param group Labels: the group of each failure.
#' @param removed A matrix or data frame of the units withdrawn, with a row for each failure and a
#'   column named after each group.
#' @param cause Labels: the cause of each failure, if causes compete.
#' @param ... Passed to [life_fit()].
#' @inherit life_fit return
#' @examples
#' joint <- read.csv(system.file("extdata", "wingo-joint-scheme1.csv", package = "burrlife"))
#' jpc_fit(joint$time, joint$group, joint[c("removed_X", "removed_Y")])
#' @export
jpc_fit <- function(time, group, removed, ..., cause = NULL) {
  life_fit(joint_sample(time, group, removed, cause), ...)
}

joint_sample <- function(time, group, removed, cause = NULL) {
  time <- check_times(time, "time")
  if (missing(group) || is.null(group)) abort_missing("group")
  if (missing(removed)) abort_missing("removed")
  group <- check_groups(group, length(time), NULL, removed)
  counts <- check_removed(removed, group)
  if (nrow(counts) != length(time) || ncol(counts) < 2L) {
    abort_input(
      "`removed` must have a row for each of the ", counted(length(time), "failure"),
      " and a column for each of two or more groups, but it is ", nrow(counts), " by ",
      ncol(counts), "."
    )
  }
  colnames(counts) <- levels(group)
  n <- colSums(counts) + tabulate(group, nlevels(group))
  lifetest(time, plan_joint(rowSums(counts)[order(time)], n), group, cause, counts)
}

#' Fit a generalized progressive hybrid sample by EM
#'
#' A shortcut to [life_fit()] with `method = "em"` for Parviz and Panahi's scheme.
#'
#' @param time Positive numbers: the observed failure times, in order.
#' @inheritParams plan_gphcs
#' @inheritParams jpc_fit
#' @inherit life_fit return
#' @examples
#' time <- setdiff(wingo20$hours, c(0.879, 1.037))
#' gphcs_em(time[time <= 1], removals = c(2, rep(0, 17)), min_failures = 8, limit = 1)
#' @export
gphcs_em <- function(time, removals, min_failures, limit, ..., cause = NULL) {
  if ("method" %in% ...names()) {
    abort_input("gphcs_em() always uses EM. For another `method`, call life_fit().")
  }
  life_fit(
    lifetest(time, plan_gphcs(removals, min_failures, limit), cause = cause), method = "em", ...
  )
}

#' Sample a Burr XII posterior by Metropolis-Hastings
#'
#' A shortcut to [life_bayes()] with `method = "mh"`.
#'
#' @param data A sample, anything that [as_lifetest()] takes, or a fit. A fit also supplies its
#'   family and its fixed and shared parameters. A [formula][life_formula] may come first.
#' @inheritParams life_bayes
#' @param iter,burnin Whole numbers: the iterations of each chain, and how many of them tune it
#'   and are then discarded.
#' @param chains A whole number: how many chains.
#' @param ... Passed to [life_bayes()].
#' @inherit life_bayes return
#' @examples
#' posterior <- burr_mh(wingo20, seed = 1)
#' posterior
#' coef(posterior, loss = linex(1))
#' confint(posterior, method = "hpd")
#' @export
burr_mh <- function(data, prior = NULL, iter = 10000, burnin = 2000, chains = 4, seed = NULL, ...) {
  if (has_formula(data)) return(call_with_sample())
  if (missing(data)) abort_missing("data")
  if (any(c("method", "draws") %in% ...names())) {
    abort_input(
      "burr_mh() takes `iter`, `burnin` and `chains`. For `method` or `draws`, call life_bayes()."
    )
  }
  settings <- if (inherits(data, "life_fit")) model_arguments(check_fit(data, "data")$model)
  run <- function(..., family = settings$family %||% "burr12", fixed = settings$fixed,
                  shared = settings$shared) {
    life_bayes(
      data, family, prior, "mh", fixed, shared, seed = seed, iter = iter, burnin = burnin,
      chains = chains, ...
    )
  }
  run(...)
}
