# Builds a data set in data/ from each CSV file here. R/data.R gives their sources.

# Levels are in the order of the C locale, so that they are the same on every machine.
as_factor <- function(x) factor(x, levels = sort(unique(x), method = "radix"))

for (path in list.files("data-raw", "\\.csv$", full.names = TRUE)) {
  name <- tools::file_path_sans_ext(basename(path))
  table <- utils::read.csv(path)
  table[] <- lapply(table, function(column) if (is.character(column)) as_factor(column) else column)
  assign(name, table)
  save(list = name, file = file.path("data", paste0(name, ".rda")), compress = "bzip2", version = 2)
}
