# Regenerates R/extendr-wrappers.R, NAMESPACE and man/ from the library compiled in src/.
#
# Usage: Rscript tools/document.R [--check]
# With --check it works on a copy, and fails if the files here differ from the regenerated ones.

library_file <- file.path("src", paste0("burrlife", .Platform$dynlib.ext))

# Loads the library alone, so that stale wrappers cannot get in the way.
write_wrappers <- function(root) {
  dll <- dyn.load(normalizePath(library_file))
  code <- .Call(getNativeSymbolInfo("wrap__make_burrlife_wrappers", dll), TRUE, "burrlife")
  code <- strsplit(code, "\n", fixed = TRUE)[[1L]]
  # The bindings are private: their Rust doc comments must not become help pages.
  code <- code[nzchar(code) & !startsWith(code, "#'")]
  header <- c(
    "# Generated from src/rust by `make document`: do not edit by hand", "",
    "#' @useDynLib burrlife, .registration = TRUE", "NULL"
  )
  writeLines(c(header, rbind(rep("", length(code)), code)), file.path(root, "R/extendr-wrappers.R"))
}

write_help <- function(root) {
  load_code <- function(path) {
    pkgload::load_all(path, compile = FALSE, helpers = FALSE, attach_testthat = FALSE)$env
  }
  roxygen2::roxygenise(root, load_code = load_code)
}

checksums <- function(root) {
  pages <- file.path("man", list.files(file.path(root, "man"), "\\.Rd$"))
  files <- c("R/extendr-wrappers.R", "NAMESPACE", pages)
  paste(files, tools::md5sum(file.path(root, files)))
}

check_current <- function() {
  copy <- file.path(tempfile(), "burrlife")
  dir.create(file.path(copy, "src"), recursive = TRUE)
  file.copy(setdiff(list.files(), "src"), copy, recursive = TRUE)
  file.copy(library_file, file.path(copy, "src"))
  write_wrappers(copy)
  wanted <- read.dcf("DESCRIPTION", "RoxygenNote")[[1L]]
  if (utils::packageVersion("roxygen2") == wanted) {
    write_help(copy)
  } else {
    message("NAMESPACE and man/ are not checked: they were written by roxygen2 ", wanted, ".")
  }
  here <- checksums(".")
  fresh <- checksums(copy)
  stale <- unique(sub(" \\S+$", "", c(setdiff(here, fresh), setdiff(fresh, here))))
  if (length(stale) > 0L) {
    stop("Out of date: ", toString(stale), ". Run `make document`.", call. = FALSE)
  }
  message("The generated files are current.")
}

if ("--check" %in% commandArgs(trailingOnly = TRUE)) {
  check_current()
} else {
  write_wrappers(".")
  invisible(write_help("."))
}
