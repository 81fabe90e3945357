# A remedy that is offered must work, and lead to the right answer. The files in advice/ have a case
# for each, and the last tests fail for a remedy that has none.

# The messages whose advice was followed, and the packages for want of which a case was skipped.
heard <- character()
absent <- character()

# `call` must give a message that holds `words`. `check` then does as it says, and judges the
# result. In it, again() repeats the call with some named arguments changed, or left out if NULL,
# and `said` is the message.
advice <- function(words, call, check, needs = NULL) {
  call <- substitute(call)
  check <- substitute(check)
  scope <- new.env(parent = parent.frame())
  scope$again <- function(...) {
    changes <- as.list(substitute(list(...)))[-1L]
    kept <- as.list(call)[!(names(call) %||% "") %in% names(changes)]
    eval(as.call(c(kept, Filter(Negate(is.null), changes))), parent.frame())
  }
  test_that(paste0("the advice \"", words, "\" works for ", call_name(call), "()"), {
    absent <<- union(absent, Filter(function(name) !nzchar(system.file(package = name)), needs))
    for (package in needs) skip_if_not_installed(package)
    withr::local_seed(1)
    local_device()
    said <- messages_of(eval(call, scope))
    scope$said <- said[grepl(words, said, fixed = TRUE)]
    expect(length(scope$said) > 0L, paste("The call said:", toString(said)))
    if (length(scope$said) > 0L) expect_no_warning(eval(check, scope), class = "burrlife_warning")
    heard <<- c(heard, scope$said)
  })
}

# The value of a call whose warnings are about something else.
quietly <- function(code) suppressWarnings(code, "burrlife_warning")

expect_drawn <- function(code) {
  graphics::plot.new()
  blank <- length(recordPlot()[[1L]])
  force(code)
  expect_gt(length(recordPlot()[[1L]]), blank)
}

# Ten lifetimes with a total of 8,520, and the same units at two loads.
hours <- c(152, 310, 415, 520, 688, 730, 905, 1130, 1460, 2210)
loaded <- data.frame(time = hours, load = c(2, 2, 2, 1, 2, 1, 2, 1, 1, 1), id = rep(1:5, 2))
load_means <- c(tapply(hours, loaded$load, mean))
two_groups <- data.frame(time = hours, group = c("A", "B")[loaded$load])
exponential <- life_fit(hours, "exponential")
weibull <- life_fit(hours, "weibull")
regression <- life_fit(time ~ load, loaded, "exponential")

for (file in list.files(test_path("advice"), "[.]R$", full.names = TRUE)) {
  source(file, local = new.env())
}

# Remedies that no call is known to bring about, each with the reason.
unreached <- utils::read.delim(test_path("advice", "unreached.tsv"), quote = "")

expect_all_followed <- function(texts) {
  skip_on_cran()
  skip_if(length(absent) > 0L, paste("Some cases need", toString(absent)))
  excused <- paste0(unreached$place, ": ", unreached$remedy)
  open <- setdiff(unheard_remedies(remedy_table(texts), heard), excused)
  expect(length(open) == 0L, paste(c("No case in advice/ follows", open), collapse = "\n"))
}

test_that("every remedy in the R code is followed", {
  objects <- as.list(asNamespace("burrlife"))
  expect_all_followed(lapply(objects, texts_in))
})

test_that("every remedy in the Rust code is followed", {
  # R CMD check keeps the sources apart from the tests.
  roots <- test_path("..", "..", c(".", "00_pkg_src/burrlife"), "src", "rust")
  folders <- c(outer(roots, c("src", "core/src"), file.path))
  paths <- list.files(folders, "[.]rs$", recursive = TRUE, full.names = TRUE)
  paths <- paths[basename(paths) != "tests.rs"]
  skip_if(length(paths) == 0L, "The Rust sources are not at hand.")
  texts <- unlist(lapply(paths, rust_texts))
  # A message is known by its first five words.
  expect_all_followed(split(texts, sub("^((\\S+ ){4}\\S+).*", "\\1", texts)))
})

test_that("a remedy is found in any branch, and counts only if its own message was heard", {
  complain <- function(n) {
    abort("input", "It has ", n, " rows. ", if (n > 1) "Use method = \"a\"." else "Raise `n`.")
    warn("range", "It is odd. Correct it.")
  }
  table <- remedy_table(list(complain = texts_in(complain)))
  expect_identical(table$remedy, c("Use method = \"a\".", "Raise `n`."))
  said <- c("It has 2 rows. Use method = \"a\".", "It has no columns. Raise `n`.")
  expect_identical(unheard_remedies(table, said), "complain: Raise `n`.")
})
