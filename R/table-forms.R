# Makes a sample from the columns of a table, in the long form, the papers' form or the joint form.

# A column for each role that `table` fills. `removed` is a list of them, named by group if known.
table_columns <- function(table, given, ignore) {
  if (nrow(table) == 0L) abort_input("The data have no rows. Give at least one time.")
  rows <- attr(table, "row.names")
  headers <- as_utf8(names(table))
  table <- stats::setNames(as.list(table), replace(headers, is.na(headers), ""))
  roles <- find_roles(table, given, ignore)
  column <- function(j) new_column(table[[j]], names(table)[j], rows)
  columns <- lapply(roles[names(roles) != "removed"], column)
  if (!is.null(roles$removed)) columns$removed <- lapply(roles$removed, column)
  columns
}

table_sample <- function(columns, failed = NULL, withdrawn = NULL, plan = NULL) {
  columns <- unpack_surv(columns)
  if (is.null(columns$status) && !is.null(failed %||% withdrawn)) {
    abort_input("`failed` and `withdrawn` need a status column. Name it in `status`.")
  }
  if (is.null(columns$removed) && is.null(plan)) {
    return(long_sample(columns, failed, withdrawn))
  }
  failure_list_sample(read_rows(columns, failed, withdrawn), columns, plan)
}

# The checked values of every column but `removed`.
read_rows <- function(columns, failed, withdrawn) {
  time <- column_times(columns$time)
  n <- length(time)
  for (column in columns[c("group", "count")]) {
    if (!is.null(column) && length(column$rows) != n) {
      abort_input(
        "`", column$name, "` has ", counted(length(column$rows), "value"), " for ",
        counted(n, "time"), ". Give one for each."
      )
    }
  }
  has_status <- !is.null(columns$status)
  status <- if (has_status) column_status(columns$status, failed, withdrawn) else rep(TRUE, n)
  cause <- column_labels(columns$cause, status)
  is_censoring <- is_withdrawal_word(levels(cause)) | (!has_status & levels(cause) == "0")
  refuse_rows(
    columns$cause, is_censoring[cause], "the causes of failures",
    "If such units did not fail, say so in `status` and `withdrawn`; see ?as_lifetest."
  )
  list(
    time = time, status = status, group = column_labels(columns$group), cause = cause,
    count = if (is.null(columns$count)) rep(1, n) else column_counts(columns$count)
  )
}

long_sample <- function(columns, failed = NULL, withdrawn = NULL) {
  rows <- read_rows(columns, failed, withdrawn)
  check_limit(sum(rows$count), limits$units, "The number of units")
  if (sum(rows$count) == 0) {
    abort_input("`", columns$count$name, "` is zero in every row, so there are no units.")
  }
  kept <- which(rows$count > 0)
  rows <- lapply(rows, `[`, kept[order(rows$time[kept], !rows$status[kept])])
  group <- if (!is.null(rows$group)) check_groups(rows$group, length(kept), NULL)
  failures <- rows$count * rows$status
  new_sample(rows$time, failures, rows$count - failures, group, rows$cause)
}

failure_list_sample <- function(rows, columns, plan) {
  need <- "one failure in each row, beside `removed` or a `plan`"
  remedy <- "Otherwise use the long form alone: `time`, `status` and `count`."
  refuse_rows(columns$status, !rows$status, need, remedy)
  refuse_rows(columns$count, rows$count != 1, need, remedy)
  sorting <- order(rows$time)
  rows <- lapply(rows, `[`, sorting)
  removed <- NULL
  if (!is.null(columns$removed)) {
    removed <- do.call(cbind, lapply(columns$removed, column_counts))[sorting, , drop = FALSE]
    colnames(removed) <- removed_labels(columns$removed, levels(rows$group))
  }
  if (is.null(plan)) {
    sizes <- if (ncol(removed) > 1L) {
      group <- check_groups(rows$group, length(sorting), NULL, removed)
      colSums(removed)[levels(group)] + tabulate(group, nlevels(group))
    }
    plan <- (if (is.null(sizes)) plan_progressive else plan_joint)(rowSums(removed), sizes)
  }
  lifetest(rows$time, plan, rows$group, rows$cause, removed)
}

# The group that each column of removals belongs to, spelt as among the `groups` of the failures.
removed_labels <- function(removed, groups) {
  headers <- vapply(removed, `[[`, "", "name", USE.NAMES = FALSE)
  labels <- names(removed) %||%
    sub("^remov(ed|als)[_. -]*", "", squish(headers), ignore.case = TRUE)
  if (length(groups) < 2L && length(removed) == 1L) {
    return(groups)
  }
  if (is.null(groups)) {
    abort_input(
      "The removals are split over ", backticked(headers), ", but no column gives the group of ",
      "each failure. Name it in `group`."
    )
  }
  # read.csv() turns removed_germ-free into removed_germ.free.
  loose <- function(text) gsub("[_. -]", "", fold(text))
  at <- match(labels, groups)
  at[is.na(at)] <- match(loose(labels), loose(groups))[is.na(at)]
  labels <- ifelse(is.na(at), labels, groups[at])
  if (!all(groups %in% labels) || anyDuplicated(labels) || !all(nzchar(labels))) {
    abort_input(
      "It is not known which groups the units in ", backticked(headers), " came from. Give one ",
      "column for each group: ", backticked(paste0("removed_", groups)), "."
    )
  }
  labels
}
