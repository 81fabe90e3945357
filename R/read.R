#' Read a sample from a file
#'
#' Reads CSV, text and Excel files in the layouts that engineers and their programs keep. Where a
#' file could mean two things, it stops or warns. Printing the sample shows which column played
#' which part and what was left out. An error names the row as an editor or spreadsheet numbers it.
#'
#' @section Layouts:
#' These need no arguments, nor do the forms of [as_lifetest()].
#'
#' A row for each unit, or for units that left together, as from Minitab, JMP or a lab sheet:
#' ```
#' Serial,Time (h),Result      Months,Censor,Freq      Cycles,Runout      Hours,Failure Mode
#' A17,120,Fail                50,F,2                  48200,0            120,seal
#' A18,800,Pass                70,C,9                  100000,1           800,none
#' ```
#' Weibull++, with or without inspections, and the intervals of Minitab and JMP:
#' ```
#' Number in State,Last Inspected,State F or S,State End Time      Start,End,Frequency
#' 2,120,F,340                                                     *,100,2
#' 10,1000,S,1000                                                  100,200,5
#'                                                                 200,*,40
#' ```
#' A life table, which may have the numbers `At risk`, and lists of failures and survivors, which
#' may have a `Number of failures` and a `Number of suspensions`:
#' ```
#' Time,Failures,Suspensions      Failures,Suspensions
#' 100,2,0                        120,800
#' 200,1,3                        340,
#' ```
#' Marked times. `800+`, `800*` and `>800` are survivors, `<50` is left-censored, `100-200` is an
#' interval and `340x2` is two units. For `-800`, `+800` or `(800)`, give the mark, as in
#' `withdrawn = "-"`. Durations are read in hours.
#' ```
#' Hours      Time,Status
#' 120        12:30:00,F
#' 800+       100:00:00,S
#' ```
#' Dates, which give days. A unit with no date of failure needs `until`.
#' ```
#' Serial,In service date,Failure date
#' A1,2021-01-04,2021-06-01
#' A2,2021-01-04,
#' ```
#' A warranty table, with returns by calendar month or by age (1, 2, 3). A unit shipped in January
#' and returned in March failed at 2 months, and those not returned are withdrawn in the last month.
#' Simulations follow each shipment to that month. Add `resolution = 1` to allow for the rounding.
#' ```
#' Month,Shipped,Feb 2024,Mar 2024
#' Jan 2024,500,3,5
#' Feb 2024,620,,4
#' ```
#'
#' @section What is allowed for:
#' * **Encoding.** UTF-8, UTF-16 and UTF-32 are recognised. Any other file is read as
#'   Windows-1252, with a warning, unless `encoding` names its code page.
#' * **Layout.** The separator may be a comma, semicolon, tab, bar or spaces. A title may stand
#'   above the header, and totals and notes below the table. Empty rows and columns are passed over.
#'   Times alone, or beside F and S, need no header.
#' * **Numbers.** The decimal mark may be a point or a comma, and thousands may be set apart. If
#'   nothing in the file shows whether `1,234` is about one or about a thousand, give `dec`. A point
#'   is doubted only in a file with semicolons, or in a column such as 850, 1.200.
#' * **Labels.** Stray spaces are removed. Labels that differ only in letter case or a closing
#'   full stop are merged into the commonest spelling, with a warning. `NA`, `N/A`, `#N/A` and
#'   empty cells are missing.
#'
#' @param path A string: the file. Excel files need the readxl package.
#' @inheritParams as_lifetest
#' @param time,status,count,group,cause Strings: the columns that have these roles, if they go by
#'   other names.
#' @param weights A string: the column of case weights, which need not be whole.
#' @param sep One character: what separates the cells of a text file.
#' @param encoding A string from [iconvlist()], such as `"CP1251"`. A byte-order mark overrides it.
#' @param skip A whole number: how many rows stand above the header.
#' @param sheet The name or position of a sheet. It is needed if several hold numbers.
#' @param merge_case `FALSE` to keep labels such as `"AA"` and `"Aa"` apart.
#' @param ... Not used.
#' @inheritSection as_lifetest Columns
#' @inheritSection as_lifetest Status
#' @return A sample, as from [lifetest()].
#' @examples
#' read_lifetest(system.file("extdata", "wingo-joint-scheme1.csv", package = "burrlife"))
#'
#' path <- tempfile(fileext = ".csv")
#' writeLines(c("Seal test", "", "Hours;State;Count", "0,5;F;1", "1,25;F;2", "2;S;9"), path)
#' read_lifetest(path)
#'
#' writeLines(c("Installed,Failed", "04/01/2021,01/06/2021", "04/01/2021,"), path)
#' as.data.frame(read_lifetest(path, until = "2022-01-31", date_order = "dmy"))
#' unlink(path)
#' @export
read_lifetest <- function(path, ..., time = NULL, status = NULL, count = NULL, group = NULL,
                          cause = NULL, removed = NULL, failed = NULL, withdrawn = NULL,
                          ignore = NULL, plan = NULL, sep = NULL, dec = NULL, encoding = NULL,
                          skip = NULL, sheet = NULL, merge_case = TRUE, since = NULL, entry = NULL,
                          weights = NULL, covariates = NULL, resolution = NULL, failures = NULL,
                          survivors = NULL, start = NULL, end = NULL, until = NULL,
                          date_order = NULL) {
  check_dots(...)
  check_file(path)
  check_flag(merge_case, "merge_case")
  style <- list(dec = check_dec(dec), is_file = TRUE, merge_case = merge_case)
  if (!is.null(skip)) skip <- check_count(skip, "skip", min = 0)
  columns <- list(
    time = time, status = status, count = count, group = group, cause = cause, removed = removed,
    since = since, entry = entry, weights = weights, covariates = covariates, failures = failures,
    survivors = survivors, start = start, end = end
  )
  request <- table_request(columns, failed, withdrawn, ignore, plan, resolution, until, date_order)
  wanted <- fold(unlist(Filter(is.character, columns)))
  style$is_workbook <- is_workbook(path)
  grid <- if (style$is_workbook) {
    refuse_settings(list(sep = sep, encoding = encoding), "text files")
    workbook_grid(path, sheet, skip)
  } else {
    refuse_settings(list(sheet = sheet), "Excel files")
    text_grid(read_text(path, encoding), sep, skip, wanted)
  }
  found <- grid_table(grid, skip, wanted)
  table_sample(found$table, request, c(style, list(sep = grid$sep, left_out = found$left_out)))
}

check_file <- function(path) {
  check_string(path, "path")
  if (!utils::file_test("-f", path) || file.access(path, 4L) != 0L) {
    abort_input("`path` is ", quoted(path), ", which is not a file that can be read. Check it.")
  }
  check_limit(file.size(path), 2^30, "The size of the file in bytes")
}

refuse_settings <- function(settings, kind) {
  given <- names(Filter(Negate(is.null), settings))
  if (length(given) > 0L) {
    abort_input("`", given[1L], "` is for ", kind, ", and this is not one. Leave it out.")
  }
}
