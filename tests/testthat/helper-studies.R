# A small study, and ways to run one in another process.

small_plan <- function() plan_progressive(c(2, 0, 0, 3, 0, 0, 1, 0, 0, 4))

small_study <- function(..., plan = small_plan(), reps = 20, seed = 1, progress = FALSE) {
  life_study(plan, par = c(c = 1.5, k = 1.2), ..., reps = reps, seed = seed, progress = progress)
}

kept_outcomes <- function(study, estimator) {
  kept <- attr(study, "replicates")
  unname(as.matrix(kept[kept$estimator == estimator, c("estimate", "lower", "upper")]))
}

# Another process can load only an installed package, not one from pkgload::load_all().
skip_without_processes <- function(packages) {
  skip_on_cran()
  for (package in packages) skip_if_not_installed(package)
  skip_if_not(dir.exists(file.path(find.package("burrlife"), "Meta")), "burrlife is not installed")
}

# Waits for an event. The deadline is far off, and only turns a hang into a failure.
wait_until <- function(has_happened, child) {
  deadline <- Sys.time() + 300
  while (!has_happened()) {
    if (!child$is_alive() && !has_happened()) stop("The child ended: ", child$read_all_error())
    if (Sys.time() > deadline) stop("The child never got there.")
    Sys.sleep(0.02)
  }
}

local_child <- function(func, args = list(), env = parent.frame()) {
  child <- callr::r_bg(func, args)
  withr::defer(child$kill(), env)
  child
}

local_future_plan <- function(..., env = parent.frame()) {
  before <- future::plan(...)
  withr::defer(future::plan(before), env)
}
