# Generated from src/rust by `make document`: do not edit by hand

#' @useDynLib burrlife, .registration = TRUE
NULL

rs_bayes <- function(problem, seed, threads) .Call(wrap__rs_bayes, problem, seed, threads)

rs_anchored <- function(model) .Call(wrap__rs_anchored, model)

rs_check_quadrature <- function(model, priors) .Call(wrap__rs_check_quadrature, model, priors)

rs_ebayes <- function(problem, quantities) .Call(wrap__rs_ebayes, problem, quantities)

rs_marginal_likelihood <- function(posterior) .Call(wrap__rs_marginal_likelihood, posterior)

rs_posterior_estimate <- function(posterior, quantities, loss, with_risk) .Call(wrap__rs_posterior_estimate, posterior, quantities, loss, with_risk)

rs_posterior_interval <- function(posterior, quantities, level, shortest, loss) .Call(wrap__rs_posterior_interval, posterior, quantities, level, shortest, loss)

rs_posterior_density <- function(posterior, quantities, tail, count) .Call(wrap__rs_posterior_density, posterior, quantities, tail, count)

rs_posterior_predict <- function(posterior, futures, level) .Call(wrap__rs_posterior_predict, posterior, futures, level)

rs_boot <- function(fit, quantities, source, reps, seed, threads) .Call(wrap__rs_boot, fit, quantities, source, reps, seed, threads)

rs_boot_summary <- function(model, quantities, replicates, level, method) .Call(wrap__rs_boot_summary, model, quantities, replicates, level, method)

rs_assumed <- function(sample) .Call(wrap__rs_assumed, sample)

rs_calibrated_p <- function(fit, quantities, values, settings) .Call(wrap__rs_calibrated_p, fit, quantities, values, settings)

rs_properties <- function(request) .Call(wrap__rs_properties, request)

rs_expected_information <- function(request) .Call(wrap__rs_expected_information, request)

rs_inspection_values <- function(request, times) .Call(wrap__rs_inspection_values, request, times)

rs_design <- function(request) .Call(wrap__rs_design, request)

rs_cox_snell <- function(fit, request) .Call(wrap__rs_cox_snell, fit, request)

rs_burr <- function(kind, arguments, n, lower, log, seed) .Call(wrap__rs_burr, kind, arguments, n, lower, log, seed)

rs_formula <- function(program, links, ln_times) .Call(wrap__rs_formula, program, links, ln_times)

rs_distribution <- function(model, link, kind, values) .Call(wrap__rs_distribution, model, link, kind, values)

rs_ln_exponentials <- function(n, seed) .Call(wrap__rs_ln_exponentials, n, seed)

rs_fit <- function(problem, seed) .Call(wrap__rs_fit, problem, seed)

rs_robust <- function(fit) .Call(wrap__rs_robust, fit)

rs_information <- function(fit) .Call(wrap__rs_information, fit)

rs_loglik <- function(fit) .Call(wrap__rs_loglik, fit)

rs_covariance <- function(fit, quantities) .Call(wrap__rs_covariance, fit, quantities)

rs_evaluate <- function(model, link, quantities) .Call(wrap__rs_evaluate, model, link, quantities)

rs_forecast <- function(object, fleets, settings) .Call(wrap__rs_forecast, object, fleets, settings)

rs_gof <- function(fit, reps, seed, threads) .Call(wrap__rs_gof, fit, reps, seed, threads)

rs_interval <- function(fit, quantities, settings) .Call(wrap__rs_interval, fit, quantities, settings)

rs_profile_models <- function(fit, quantities, level) .Call(wrap__rs_profile_models, fit, quantities, level)

rs_deviance <- function(fit, quantity, values) .Call(wrap__rs_deviance, fit, quantity, values)

rs_turnbull <- function(entry, lower, upper, count) .Call(wrap__rs_turnbull, entry, lower, upper, count)

rs_progress <- function(label, delay) .Call(wrap__rs_progress, label, delay)

rs_progress_unasked <- function(wanted, delay) .Call(wrap__rs_progress_unasked, wanted, delay)

rs_resume <- function() .Call(wrap__rs_resume)

rs_leverage <- function(fit, quantities, shapes) .Call(wrap__rs_leverage, fit, quantities, shapes)

rs_right_rows <- function(time, status) .Call(wrap__rs_right_rows, time, status)

rs_interval_rows <- function(lower, upper) .Call(wrap__rs_interval_rows, lower, upper)

rs_all_positive <- function(x) .Call(wrap__rs_all_positive, x)

rs_all_counts <- function(x) .Call(wrap__rs_all_counts, x)

rs_simulate <- function(model, link, plan, seed, replicate) .Call(wrap__rs_simulate, model, link, plan, seed, replicate)

rs_simulate_fit <- function(fit, seed, replicate) .Call(wrap__rs_simulate_fit, fit, seed, replicate)

rs_censor <- function(lifetimes, plan, p, seed) .Call(wrap__rs_censor, lifetimes, plan, p, seed)

rs_count <- function(done, total, unit) .Call(wrap__rs_count, done, total, unit)

rs_study <- function(cell, done, count, threads) .Call(wrap__rs_study, cell, done, count, threads)

rs_tally <- function(tallies, outcomes, truth) .Call(wrap__rs_tally, tallies, outcomes, truth)

rs_count_lines <- function(bytes) .Call(wrap__rs_count_lines, bytes)

rs_is_text <- function(bytes) .Call(wrap__rs_is_text, bytes)

rs_split_cells <- function(bytes, sep, skip, most_columns, most_cells) .Call(wrap__rs_split_cells, bytes, sep, skip, most_columns, most_cells)

rs_read_numbers <- function(text, dec, allow_sign) .Call(wrap__rs_read_numbers, text, dec, allow_sign)
