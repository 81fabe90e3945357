# The version of the layout of stored objects. A change of layout raises it, and adds a migration
# to check_format().
format_version <- 1L
stamp <- list(format_version = format_version)

new_object <- function(fields, class) {
  `oldClass<-`(c(fields, stamp), class)
}

check_format <- function(x, arg) {
  version <- if (is.list(x)) .subset2(x, "format_version")
  # identical() would show in the time of a small fit.
  is_integer <- is.integer(version) && length(version) == 1L && !is.na(version)
  if (!is_integer || version != format_version) {
    if (is_number(version) && version > format_version) {
      abort_input("`", arg, "` was saved by a newer version of burrlife. Update the package.")
    }
    abort_input("`", arg, "` is damaged: it has no format version. Make it again.")
  }
  x
}
