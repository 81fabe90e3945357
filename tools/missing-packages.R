# Prints the R packages that are absent, or older than DESCRIPTION asks, one a line.
#
# Usage: Rscript tools/missing-packages.R [field of DESCRIPTION | package]...

wanted <- commandArgs(trailingOnly = TRUE)
fields <- intersect(wanted, c("Depends", "Imports", "LinkingTo", "Suggests"))
listed <- stats::na.omit(read.dcf("DESCRIPTION", fields)[1L, ])
entries <- trimws(c(unlist(strsplit(listed, ",")), setdiff(wanted, fields)))
packages <- sub("[[:space:](].*", "", entries)
minimum <- ifelse(grepl(">=", entries), gsub(".*>=|[[:space:])]", "", entries), "0.0")

is_present <- function(package, minimum) {
  nzchar(system.file(package = package)) && utils::packageVersion(package) >= minimum
}

needed <- !packages %in% c("R", "")
present <- mapply(is_present, packages[needed], minimum[needed])
writeLines(unique(packages[needed][!present]))
