# The linters that .lintr names. Read from the package's root.

# lintr knows a generic only from the file it is reading or from an import, so it takes a method
# such as plan_schedule.plan_first_failure for a badly styled name.
allow_methods <- function(linter) {
  code <- unlist(lapply(list.files("R", "\\.R$", full.names = TRUE), readLines))
  generics <- regmatches(code, regexpr("(?<=UseMethod\\(\")[\\w.]+", code, perl = TRUE))
  registered <- parseNamespaceFile(basename(getwd()), dirname(getwd()))$S3methods[, 1L]
  prefixes <- paste0(c(generics, registered), ".")
  is_method <- function(lint) any(startsWith(substring(lint$line, lint$column_number), prefixes))
  lintr::Linter(function(source_expression) Filter(Negate(is_method), linter(source_expression)))
}

lintr::linters_with_defaults(
  cyclocomp_linter = lintr::cyclocomp_linter(25L),
  line_length_linter = lintr::line_length_linter(100L),
  object_length_linter = allow_methods(lintr::object_length_linter()),
  object_name_linter = allow_methods(lintr::object_name_linter())
)
