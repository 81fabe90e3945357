# Fails if a module of the Rust core uses one that is not below it in CONTRIBUTING.md's table.
# Files of unit tests may use any module.

core <- "src/rust/core/src"

manual <- readLines("CONTRIBUTING.md")
below_header <- manual[-seq_len(match("| Module | Job |", manual) + 1L)]
rows <- below_header[seq_len(match("", below_header) - 1L)]
first_cells <- sub("^\\|([^|]*)\\|.*", "\\1", rows)
layers <- regmatches(first_cells, gregexpr("[a-z_]+", first_cells))
depth <- stats::setNames(rep(seq_along(layers), lengths(layers)), unlist(layers))

findings_in <- function(file) {
  module <- sub("[/.].*", "", file)
  if (!module %in% names(depth)) {
    return(paste0(file, ": `", module, "` is not in the table"))
  }
  code <- readLines(file.path(core, file))
  # A braced list would hide its modules, so it counts as one that is not in the table.
  used <- unlist(regmatches(code, gregexpr("(?<=crate::)(\\w+|\\{)", code, perl = TRUE)))
  wrong <- setdiff(used, c(module, names(depth)[depth > depth[[module]]]))
  paste0(file, ": `", module, "` may not use `", wrong, "`", recycle0 = TRUE)
}

files <- list.files(core, "\\.rs$", recursive = TRUE)
findings <- unlist(lapply(files[!basename(files) %in% c("lib.rs", "tests.rs")], findings_in))
writeLines(c(findings, paste("layers:", length(findings), "findings")))
quit(status = as.integer(length(findings) > 0L))
