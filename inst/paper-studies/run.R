# Reruns the simulation designs of the papers behind burrlife, with all their cells and estimators.
#
#   Rscript run.R [PAPER ...] [--reps=N] [--threads=N] [--seed=N] [--out=FOLDER]
#
# PAPER      salem, parviz, bazyar or abushal (retracted in 2024); all four by default.
#            Prakash (2017) has no simulation design: its tables come from one data set.
# --reps     replicates for each cell, in place of the paper's own number. Try --reps=20 first.
# --threads  2 by default.
# --seed     1 by default.
# --out      a folder for a CSV file and a checkpoint of each study. A run that was stopped
#            resumes when the same command is given again.
#
# This folder is system.file("paper-studies", package = "burrlife"). Each paper's file says what
# the paper leaves open and what was chosen. Its value is a list of the `paper`, its `reps` and its
# `studies`, each a list of arguments for life_study().

library(burrlife)

read_arguments <- function(arguments) {
  papers <- c("salem", "parviz", "bazyar", "abushal")
  is_option <- grepl("^--(reps|threads|seed|out)=.", arguments)
  unknown <- setdiff(arguments[!is_option], papers)
  if (length(unknown) > 0L) {
    stop(
      "Unknown argument \"", unknown[1L], "\". Give any of ", toString(papers),
      ", --reps=N, --threads=N, --seed=N and --out=FOLDER.",
      call. = FALSE
    )
  }
  given <- as.list(sub("^[^=]*=", "", arguments[is_option]))
  names(given) <- sub("^--([^=]*)=.*", "\\1", arguments[is_option])
  numbers <- lapply(given[names(given) != "out"], type.convert, as.is = TRUE)
  list(
    papers = if (all(is_option)) papers else arguments[!is_option], out = given$out,
    settings = modifyList(list(seed = 1), numbers)
  )
}

run_paper <- function(paper, folder, settings, out) {
  design <- source(file.path(folder, paste0(paper, ".R")), local = TRUE)$value
  settings <- modifyList(list(reps = design$reps, progress = isatty(stderr())), settings)
  for (name in names(design$studies)) {
    cat("\n== ", design$paper, " (", name, ") ==\n\n", sep = "")
    stem <- sprintf("%s-%s-reps%s-seed%s", paper, name, settings$reps, settings$seed)
    if (!is.null(out)) settings$checkpoint <- file.path(out, paste0(stem, ".rds"))
    study <- do.call(life_study, c(design$studies[[name]], settings))
    print(study)
    if (!is.null(out)) write.csv(study, file.path(out, paste0(stem, ".csv")), row.names = FALSE)
  }
}

# The designs are read from beside this script, so that an edited copy of the folder works too.
script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
folder <- dirname(gsub("~+~", " ", script, fixed = TRUE))
if (length(folder) != 1L || !file.exists(file.path(folder, "salem.R"))) {
  folder <- system.file("paper-studies", package = "burrlife")
}

request <- read_arguments(commandArgs(trailingOnly = TRUE))
if (!is.null(request$out)) dir.create(request$out, showWarnings = FALSE, recursive = TRUE)
options(width = 100L)
for (paper in request$papers) run_paper(paper, folder, request$settings, request$out)
