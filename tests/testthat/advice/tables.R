# Files and tables. sample_totals() gives the failures, the withdrawals and the total time on test.

expect_totals <- function(sample, ...) expect_equal(sample_totals(sample), c(...))

advice("For a file, call read_lifetest()", as_lifetest("units.csv"), {
  expect_totals(read_rows_of("time / 3 / 4"), 2, 0, 7)
})
advice("times, pass sep = \" \"", read_rows_of("120 340 400 / 450 560 600"), {
  expect_totals(again(sep = " "), 6, 0, 2470)
})
advice("put one on each line. If they", read_rows_of("120 340 / 450 560"), {
  expect_totals(read_rows_of("120 / 340 / 450 / 560"), 4, 0, 1470)
  expect_totals(again(sep = "\t"), 2, 0, 570900)
})
advice("Otherwise list the column in `ignore`", read_rows_of("id,time / 1,3 / 2,4 / 3,6 / x,9"), {
  expect_totals(again(ignore = "id"), 4, 0, 22)
  expect_totals(read_rows_of("id,time / 1,3 / 2,4 / 3,6 / Total,13"), 3, 0, 13)
})
advice("pass merge_case = FALSE", read_rows_of("time,group / 3,a / 4,A"), {
  expect_setequal(levels(again(merge_case = FALSE)$group), c("a", "A"))
})
advice("above is no part of the test", read_rows_of("85,1 / time,status / 3,1 / 4,0"), {
  expect_totals(again(skip = 1), 1, 1, 7)
})
advice("Check `path`, and any `skip`", read_rows_of("time / 3 / 4", skip = 5), {
  expect_totals(again(skip = NULL), 2, 0, 7)
})
advice("Add one, or check `sep` and `skip`", read_rows_of("time / 3,5 / 4,5", sep = ","), {
  expect_totals(again(sep = ";"), 2, 0, 8)
})
advice("with decimal commas, pass sep = \";\"", read_rows_of("3,5 / 4,25 / 6,5"), {
  expect_totals(again(sep = ";"), 3, 0, 14.25)
})
advice("Add a row of names", read_rows_of("85;12 / 3;7 / 4;9"), {
  expect_totals(read_rows_of("time;count / 85;12 / 3;7 / 4;9"), 28, 0, 1077)
})

lots <- c("time,group", "3,\u0416", "4,B")
expect_lots <- function(sample) expect_setequal(levels(sample$group), c("\u0416", "B"))

advice("If that is wrong, name its `encoding`", read_lines(lots, as = "CP1251"), {
  expect_lots(again(encoding = "CP1251"))
})
advice("Name its `encoding`, or save", read_lines(lots, as = "CP1251", encoding = "UTF-8"), {
  expect_lots(again(encoding = "CP1251"))
  expect_lots(again(as = "UTF-8"))
})

read_bytes <- function(text, ...) {
  path <- withr::local_tempfile()
  writeBin(charToRaw(text), path)
  read_lifetest(path, ...)
}

advice("name the file's `encoding`", read_bytes("time,group\n3,\xd0\xb6\n4,\xc6\n"), {
  expect_setequal(levels(again(encoding = "CP1251")$group), c("\u0420\u00b6", "\u0416"))
})

read_sheets <- function(...) {
  path <- withr::local_tempfile(fileext = ".xlsx")
  openxlsx::write.xlsx(list(A = data.frame(time = c(3, 4)), B = data.frame(time = c(5, 9))), path)
  read_lifetest(path, ...)
}

advice("Choose one with `sheet`", read_sheets(), needs = c("openxlsx", "readxl"), {
  expect_totals(again(sheet = "B"), 2, 0, 14)
})
advice("Pass dec = \".\" or dec = \",\"", read_rows_of("time;status / 1,250;1 / 2,500;0"), {
  expect_totals(again(dec = "."), 1, 1, 3750)
  expect_totals(again(dec = ","), 1, 1, 3.75)
})
advice("or check `dec` and `sep`", read_rows_of("time;status / 1,5;1 / 2,5;0", dec = "."), {
  expect_totals(again(dec = ","), 1, 1, 4)
  expect_totals(read_rows_of("time / 300 / 1200+"), 1, 1, 1500)
})

# Roles of columns

table_of <- function(...) data.frame(..., check.names = FALSE)

advice("say so with time = \"date\"", as_lifetest(table_of(date = c(3.5, 4.5, 9))), {
  expect_totals(again(time = "date"), 3, 0, 17)
})
advice("Say which holds the times", as_lifetest(table_of(a = c(3.5, 9, 6), b = c(7.5, 4, 8))), {
  expect_totals(again(time = "b"), 3, 0, 19.5)
})
advice("and list the others in `ignore`", as_lifetest(table_of(hours = 3:4, cycles = c(70, 90))), {
  expect_totals(again(time = "cycles", ignore = "hours"), 2, 0, 160)
})
advice("Name such a column in", as_lifetest(table_of(time = 3:5, oven = c("x", "y", "x"))), {
  expect_identical(levels(again(group = "oven")$group), c("x", "y"))
  expect_identical(again(covariates = "oven")$covariates$oven, c("x", "y", "x"))
  expect_totals(again(ignore = "oven"), 3, 0, 12)
})
advice("as in status = \"z\"", as_lifetest(table_of(t = 3:5, z = c(1, 0, 1)), time = "t"), {
  expect_totals(quietly(again(status = "z")), 2, 1, 12)
  expect_totals(again(ignore = "z"), 3, 0, 12)
})
advice("List the latter in `ignore`", read_rows_of("time,count / 3x2,2 / 4,1"), {
  expect_totals(again(ignore = "count"), 3, 0, 10)
})
advice("Name it in `time`", read_rows_of("a / 3 / 4+", failures = "a"), {
  expect_totals(again(failures = NULL, time = "a"), 1, 1, 7)
})
advice(
  "List such a column in `ignore`, or use the long form",
  as_lifetest(table_of(time = 3:4, a = 2:1, n = 2:1), failures = "a", count = "n"),
  expect_totals(again(count = NULL, ignore = "n"), 3, 0, 10)
)

# Statuses

advice("Say which with `failed` and `withdrawn`", read_rows_of("time,status / 3,1 / 4,2 / 5,2"), {
  expect_match(said, "failed = 2, withdrawn = 1")
  expect_totals(again(failed = 2, withdrawn = 1), 2, 1, 12)
})
advice(
  "name it in `failures` or `removed`",
  read_rows_of("time,Censors / 3,1 / 4,0", status = "Censors"),
  expect_totals(again(status = NULL, removed = "Censors"), 2, 1, 10)
)
advice("list \"\" in `failed` or `withdrawn`", read_rows_of("time,status / 3,1 / 4, / 5,0"), {
  expect_totals(again(withdrawn = c("0", "")), 1, 2, 12)
})
advice("or list the codes in `failed`", read_rows_of("time,status / 3,1 / 4,2 / 5,0"), {
  expect_totals(again(failed = 1:2, withdrawn = 0), 2, 1, 12)
  expect_totals(again(failures = "status"), 3, 0, 11)
})
advice(
  "or give both `failed` and `withdrawn`", read_rows_of("time,status / 3,b / 4,b", failed = "a"),
  expect_totals(again(withdrawn = "b"), 0, 2, 7)
)
advice(
  "Name it in `status`", as_lifetest(table_of(t = 3:4, z = c("p", "q")), time = "t", failed = "p"),
  expect_totals(again(status = "z"), 1, 1, 7)
)
advice(
  "Correct `failed` or `withdrawn`", read_rows_of("time,cause / 3,wear / 4,end", withdrawn = "x"),
  expect_totals(again(withdrawn = "end"), 1, 1, 7)
)
advice("Pass withdrawn = 0 if they survived", read_rows_of("time,cause / 3,1 / 4,0 / 5,2"), {
  expect_totals(again(withdrawn = 0), 2, 1, 12)
  expect_totals(again(failed = 0), 3, 0, 12)
})
advice(
  "pass status = \"Remarks\", withdrawn = \"run-out\", failed = \"crack\"",
  read_rows_of("time,Remarks / 3,crack / 4,run-out"), {
    expect_totals(again(status = "Remarks", withdrawn = "run-out", failed = "crack"), 1, 1, 7)
    expect_totals(again(ignore = "Remarks"), 2, 0, 7)
  }
)
advice("withdrawn = \"run-out\". If", read_rows_of("time,Remarks / 3,run-out / 4,run-out"), {
  expect_totals(again(status = "Remarks", withdrawn = "run-out"), 0, 2, 7)
})
advice("Otherwise list it in `ignore`", read_rows_of("time,Remarks / 3,crack / 4,rig stopped"), {
  expect_totals(again(ignore = "Remarks"), 2, 0, 7)
})
advice(
  "Name the column of those starts in `since`",
  read_rows_of("t,status,a / 3,interval censored,1 / 4,failed,", time = "t", ignore = "a"),
  expect_identical(again(ignore = NULL, since = "a")$since, c(1, NA))
)

# Life tables, removals and warranty returns

advice("add a column `since`", read_rows_of("Inspection time,Failures / 10,2 / 20,3"), {
  expect_identical(
    read_rows_of("Inspection time,Failures,since / 10,2,0 / 20,3,10")$since, c(0, 10)
  )
})
advice("Put the rows in order of time", read_rows_of("Time,At risk,Failures / 2,5,3 / 1,9,2"), {
  expect_totals(read_rows_of("Time,At risk,Failures / 1,9,2 / 2,5,3"), 5, 4, 14)
  expect_totals(again(ignore = "At risk"), 5, 0, 8)
})
advice("Use the long form alone", read_rows_of("time,removed,entry / 3,2,1 / 4,0,1"), {
  expect_totals(read_rows_of("time,status,count,entry / 3,1,1,1 / 3,0,2,1 / 4,1,1,1"), 2, 2, 13)
})
advice("Otherwise use the long form", read_rows_of("time,status,removed / 3,1,2 / 4,0,0"), {
  expect_totals(read_rows_of("time,status,count / 3,1,1 / 3,0,2 / 4,0,1"), 1, 3, 13)
})
advice(
  "Name it in `group`",
  read_rows_of("time,z,removed_A,removed_B / 3,A,1,0 / 4,B,0,2", ignore = "z"),
  expect_totals(again(ignore = NULL, group = "z"), 2, 3, 18)
)
advice("List the others in `ignore`", read_rows_of("Month,Plant,Shipped,Feb,Mar / Jan,x,50,3,5"), {
  expect_totals(again(ignore = "Plant"), 8, 42, 97)
})

# Dates

dated <- table_of(a = c("2024-01-01", "2024-01-11"), b = c("2024-01-21", "2024-01-16"))

advice("Name the dates in service in `start`", as_lifetest(dated, time = "b"), {
  expect_totals(again(time = NULL, start = "a", end = "b"), 2, 0, 25)
})
advice(
  "Name it in `end`", as_lifetest(dated, start = "a"), expect_totals(again(end = "b"), 2, 0, 25)
)
advice("Name them in `start`, or leave", as_lifetest(table_of(time = 3), until = "2024-01-31"), {
  expect_totals(again(until = NULL), 1, 0, 3)
})
advice(
  "observation ended as `until`",
  as_lifetest(transform(dated, b = c(b[1], NA)), start = "a", end = "b"),
  expect_totals(again(until = "2024-01-31"), 1, 1, 40)
)
advice("as date_order = ", read_rows_of("a,b / 01/02/2024,03/04/2024", start = "a", end = "b"), {
  expect_totals(again(date_order = "dmy"), 1, 0, 62)
})
