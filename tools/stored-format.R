# Writes tests/testthat/fixtures/format-<n>.rds: one object of every kind in the current format,
# what its methods answer, and a half-finished study checkpoint.
#
# Usage: Rscript tools/stored-format.R, with the package installed.
# Run it once for each new format version. A released format's fixture stands for users' saved
# files, so it is never made again.

library(burrlife)

helpers <- new.env(parent = asNamespace("burrlife"))
invisible(testthat::source_test_helpers("tests/testthat", helpers))

path <- sprintf("tests/testthat/fixtures/format-%d.rds", get("format_version", helpers))
if (file.exists(path)) stop(path, " exists, and must be kept as it is.", call. = FALSE)

objects <- helpers$every_object()
answers <- lapply(objects, helpers$answers_of)
stored <- list(
  objects = objects, answers = lapply(answers, helpers$lasting_answers),
  refused = lapply(answers, helpers$refusals), checkpoint = helpers$half_finished_checkpoint()
)
dir.create(dirname(path), showWarnings = FALSE)
saveRDS(stored, path, compress = "xz")
message("Wrote ", path, ": ", length(objects), " objects in ", file.size(path), " bytes.")
