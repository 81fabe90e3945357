# The groups of a sample, and the columns of `removed` that refer to them.

# The groups are those that the plan names, or else those that have units.
check_groups <- function(group, n, sizes, removed = NULL) {
  if (is.null(group) && n > 0L) {
    abort_input("The plan has groups ", quoted(names(sizes)), ", so `group` must label each time.")
  }
  group <- check_labels(plain_values(group %||% character(), "group"), "group", n)
  seen <- levels(group)[tabulate(as.integer(group), nlevels(group)) > 0L]
  labels <- names(sizes) %||% removed_groups(removed, levels(group)) %||% seen
  if (!all(seen %in% labels)) {
    abort_input(
      "`group` has the label ", quoted(setdiff(seen, labels)[1L]), ", but the plan's groups are ",
      quoted(labels), ". Use the same labels in both."
    )
  }
  coded_labels(match(levels(group), labels)[as.integer(group)], labels)
}

# A group that never fails shows only in `removed`.
removed_groups <- function(removed, labels) {
  named <- removed_names(removed, labels)
  if (!is.null(named) && all(labels %in% named)) union(labels, named)
}

removed_names <- function(removed, labels) {
  given <- if (length(dim(removed)) == 2L) colnames(removed)
  if (all(given %in% labels)) given else sub("^removed[_.]", "", given)
}

# A matrix of counts with one column for each group, in the order of the groups.
check_removed <- function(removed, group) {
  check_length(removed, "removed")
  labels <- levels(group)
  named <- removed_names(removed, labels)
  if (is.data.frame(removed)) {
    removed[] <- lapply(removed, plain_numbers, "removed")
    removed <- as.matrix(removed)
  }
  removed <- plain_numbers(removed, "removed")
  if (!is.numeric(removed) || length(dim(removed)) > 2L) {
    abort_input("`removed` must be a numeric vector or matrix, not ", describe(removed), ".")
  }
  counts <- matrix(check_counts(c(removed), "removed", empty = TRUE), ncol = NCOL(removed))
  if (ncol(counts) != max(length(labels), 1L)) {
    abort_input(
      "`removed` has ", counted(ncol(counts), "column"), ", but it needs one for each group",
      if (length(labels)) paste0(": ", quoted(labels)) else ", and no `group` is given", "."
    )
  }
  if (ncol(counts) == 1L) counts else counts[, removed_order(named, labels), drop = FALSE]
}

removed_order <- function(named, labels) {
  if (is.null(named)) {
    if (all(labels %in% c("0", "1")) || all(labels %in% c("FALSE", "TRUE"))) {
      abort_input(
        "The columns of `removed` have no names and the groups are coded ", enumerate(labels),
        ", which is ambiguous: the literature calls the first group 1 and the second 0. Name the ",
        "columns after the groups, as in colnames(removed) <- c(",
        toString(dQuote(rev(sort(labels)), FALSE)), ")."
      )
    }
    return(seq_along(labels))
  }
  if (!setequal(named, labels)) {
    abort_input(
      "The columns of `removed` are named ", quoted(named), ", but the groups are ",
      quoted(labels), ". Name one column after each group."
    )
  }
  match(labels, named)
}
