# Generated from src/rust by `make document`: do not edit by hand

#' @useDynLib burrlife, .registration = TRUE
NULL

rs_bayes <- function(problem, seed, threads) .Call(wrap__rs_bayes, problem, seed, threads)

rs_posterior_estimate <- function(posterior, quantities, loss, with_risk) .Call(wrap__rs_posterior_estimate, posterior, quantities, loss, with_risk)

rs_posterior_interval <- function(posterior, quantities, level, shortest) .Call(wrap__rs_posterior_interval, posterior, quantities, level, shortest)

rs_posterior_predict <- function(posterior, futures, level) .Call(wrap__rs_posterior_predict, posterior, futures, level)

rs_ebayes <- function(problem, quantities) .Call(wrap__rs_ebayes, problem, quantities)

rs_boot <- function(fit, quantities, parametric, reps, seed, threads) .Call(wrap__rs_boot, fit, quantities, parametric, reps, seed, threads)

rs_boot_summary <- function(model, quantities, replicates, level, method) .Call(wrap__rs_boot_summary, model, quantities, replicates, level, method)

rs_properties <- function(request) .Call(wrap__rs_properties, request)

rs_design <- function(request) .Call(wrap__rs_design, request)

rs_burr <- function(kind, arguments, n, lower, log, seed) .Call(wrap__rs_burr, kind, arguments, n, lower, log, seed)

rs_fit <- function(problem, seed) .Call(wrap__rs_fit, problem, seed)

rs_interval <- function(fit, quantities, settings) .Call(wrap__rs_interval, fit, quantities, settings)

rs_evaluate <- function(model, link, quantities) .Call(wrap__rs_evaluate, model, link, quantities)

rs_deviance <- function(fit, quantity, values) .Call(wrap__rs_deviance, fit, quantity, values)

rs_gof <- function(fit, reps, seed, threads) .Call(wrap__rs_gof, fit, reps, seed, threads)

rs_all_positive <- function(x) .Call(wrap__rs_all_positive, x)

rs_all_counts <- function(x) .Call(wrap__rs_all_counts, x)

rs_simulate <- function(model, link, plan, seed, replicate) .Call(wrap__rs_simulate, model, link, plan, seed, replicate)

rs_simulate_fit <- function(fit, seed, replicate) .Call(wrap__rs_simulate_fit, fit, seed, replicate)

rs_censor <- function(lifetimes, plan, p, seed) .Call(wrap__rs_censor, lifetimes, plan, p, seed)

rs_study <- function(cell, done, count, threads) .Call(wrap__rs_study, cell, done, count, threads)

rs_tally <- function(tallies, outcomes, truth) .Call(wrap__rs_tally, tallies, outcomes, truth)
