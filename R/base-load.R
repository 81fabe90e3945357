# The `families` and their `traits` by name, and the `last` model that was laid out for each.
registry <- new.env(parent = emptyenv())

.onLoad <- function(libname, pkgname) {
  all <- c(families_with_rate(), families_without_rate())
  names(all) <- vapply(all, `[[`, "", "name")
  registry$last <- list()
  registry$traits <- c(lapply(all, `[[`, "traits"), made_family_traits())
  registry$families <- lapply(all, `[[<-`, "traits", NULL)
  rs_progress_unasked(interactive(), progress_delay)
}
