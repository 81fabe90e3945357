# From a table, be it a data frame or a file's, to a sample. In turn: each column gets a role
# (table-roles.R) or is accounted for (table-spare.R); text becomes dates and numbers; the layout
# becomes the long form (table-layouts.R); and the sample keeps a `reading` that says what was done.

role_names <- c(
  time = "the times", start = "the dates in service", end = "the dates of failure",
  until = "the end of observation", status = "the status", count = "the counts",
  failures = "the failures", survivors = "the survivors", n_failures = "the numbers of failures",
  n_survivors = "the numbers of survivors", at_risk = "the numbers at risk",
  removed = "the removals", since = "when last seen working", entry = "the times of entry",
  weights = "the weights", group = "the groups", cause = "the causes", covariates = "covariates"
)

# The arguments that as_lifetest() and read_lifetest() share, checked. `columns` has the headers
# given for each role.
table_request <- function(columns, failed, withdrawn, ignore, plan, resolution, until, date_order) {
  if (!is.null(date_order)) {
    date_order <- check_choice(date_order, c("dmy", "mdy", "ymd"), "date_order")
  }
  if (is_string(until) && !are_dates(until)) {
    columns$until <- until
    until <- NULL
  }
  list(
    columns = columns, failed = failed, withdrawn = withdrawn, ignore = ignore, plan = plan,
    resolution = check_resolution(resolution), until = check_until(until), date_order = date_order
  )
}

check_dec <- function(dec) if (!is.null(dec)) check_choice(dec, c(".", ","), "dec")

# `style` says how the text is written: `dec`, `is_file` and, for a file, `sep`, `is_workbook`,
# `merge_case` and the rows `left_out`.
table_sample <- function(table, request, style) {
  if (nrow(table) == 0L) abort_input("The data have no rows. Give at least one time.")
  rows <- attr(table, "row.names")
  headers <- as_utf8(names(table))
  table <- stats::setNames(as.list(table), replace(headers, is.na(headers), ""))
  is_warranty <- all(lengths(request$columns) == 0L) && is_warranty_header(names(table)) &&
    !any(header_kind(names(table)[!is_period_header(names(table))]) == "status")
  read <- if (is_warranty) warranty_columns else role_columns
  columns <- read(table, rows, request, style)
  if (is.null(columns$start) && !is.null(request$until)) {
    abort_input("`until` goes with dates in service. Name them in `start`, or leave it out.")
  }
  sample <- if (is.null(columns$removed) && is.null(request$plan)) {
    with_layout_plan(long_sample(columns, request$resolution), columns)
  } else {
    removals_sample(columns, request$plan, request$resolution)
  }
  sample$reading <- c(columns$reading, left_out_rows(style$left_out))
  if (length(style$left_out) > 0L) warn_of_unlisted(style$left_out, sample)
  sample
}

role_columns <- function(table, rows, request, style) {
  found <- find_roles(table, request)
  roles <- found$roles
  column <- function(j) new_column(table[[j]], names(table)[j], rows)
  is_single <- !names(roles) %in% c("removed", "covariates")
  columns <- c(lapply(roles[is_single], column), lapply(roles[!is_single], lapply, column))
  if (!is.null(columns$start)) {
    refuse_extras(columns, "time", "dates in service")
    columns <- dated_columns(columns, request)
  }
  columns <- parse_columns(columns, style)
  spare <- account_for_spare(found, table, shows_status(columns))
  if (style$is_file) for (j in of_kind(found, "id")) warn_of_odd_id(column(j))
  columns <- long_columns(columns, request, "status" %in% found$named)
  # A data frame whose columns all speak for themselves needs no account.
  if (style$is_file || found$is_inferred || length(spare) > 0L) {
    columns$reading <- paste0(
      role_sentence(found, columns$coding), left_out_columns(names(table)[c(spare, found$ignored)])
    )
  }
  columns
}

shows_status <- function(columns) {
  any(c("status", "end", "survivors", "at_risk") %in% names(columns)) ||
    inherits(columns$time$values, "Surv") || !is.null(columns$time$marks) ||
    has_open_end(columns) || (!is.null(columns$cause) && may_show_survivors(columns$cause$values))
}

# Turns the columns of text into numbers and labels.
parse_columns <- function(columns, style) {
  times <- c("time", if (is.null(columns$time)) c("failures", "survivors"))
  numeric <- c(
    "time", "since", "entry", "count", "weights", "failures", "survivors", "n_failures",
    "n_survivors", "at_risk"
  )
  numeric <- intersect(numeric, names(columns))
  if (are_dates(columns$time$values)) {
    abort_input(
      "`", columns$time$name, "` holds dates, as in row ", columns$time$rows[1L], ", and not ",
      "lengths of time. Name the dates in service in `start` and those of failure in `end`."
    )
  }
  is_measured <- vapply(columns$covariates, function(x) is_numeric_text(x$values, style), NA)
  parts <- list(columns[numeric], columns$removed, columns$covariates[is_measured])
  part <- rep(1:3, lengths(parts))
  parsed <- parse_numbers(do.call(c, parts), c(numeric %in% times, logical(sum(part > 1L))), style)
  columns[numeric] <- parsed[part == 1L]
  if (!is.null(columns$removed)) columns$removed[] <- parsed[part == 2L]
  columns$notes <- c(columns$notes, unique(unlist(lapply(unname(parsed), `[[`, "note"))))
  if (style$is_file) {
    for (role in intersect(c("group", "cause"), names(columns))) {
      columns[[role]] <- parse_labels(columns[[role]], style$merge_case)
    }
    warn_of_total(columns$time)
  }
  if (!is.null(columns$covariates)) {
    columns$covariates[is_measured] <- parsed[part == 3L]
    columns$covariates <- covariate_frame(columns$covariates, style)
  }
  columns
}

is_numeric_text <- function(values, style) {
  style$is_file && sum(!is.na(rough_numbers(values))) > sum(!is.na(values)) / 2
}

covariate_frame <- function(covariates, style) {
  values <- lapply(unname(covariates), function(column) {
    if (!is.atomic(column$values) || length(dim(column$values)) > 1L) {
      abort_input("`", column$name, "` must be a vector, not ", describe(column$values), ".")
    }
    is_label <- style$is_file && is.character(column$values)
    (if (is_label) parse_labels(column, style$merge_case) else column)$values
  })
  list2DF(stats::setNames(values, vapply(covariates, `[[`, "", "name")))
}

role_sentence <- function(found, coding) {
  roles <- intersect(names(role_names), names(found$roles))
  meanings <- role_names[roles]
  if (has_role(found, "failures")) {
    tallies <- roles %in% c("failures", "survivors")
    kind <- if (has_role(found, "time")) "the numbers of" else "the times of"
    meanings[tallies] <- paste(kind, roles[tallies])
  }
  if (!is.null(coding)) {
    at <- intersect(c("status", if (!grepl("for failed", coding)) "cause", "time"), roles)[1L]
    meanings[at] <- paste0(meanings[at], " (", coding, ")")
  }
  headers <- vapply(found$roles[roles], function(at) backticked(found$headers[at]), "")
  paste0(
    "Read ", enumerate(paste(headers, "as", meanings), most = Inf), ".",
    if (is.null(coding) && all(roles %in% c("time", "count", "failures", "group", "cause"))) {
      " No column marks any unit as a survivor."
    }
  )
}

left_out_columns <- function(headers) {
  if (length(headers) > 0L) {
    shown <- ifelse(nzchar(headers), paste0("`", headers, "`"), "the row names")
    paste0(" Left out: ", enumerate(shown, most = 50L), ".")
  }
}

# `text` is named by its rows in the file.
left_out_rows <- function(text) {
  if (length(text) > 0L) {
    short <- ifelse(nchar(text) > 40L, paste0(substr(text, 1L, 37L), "..."), text)
    rows <- paste0("row ", names(text), " (\"", short, "\")")
    paste0("Left out as titles, totals or notes: ", enumerate(rows, most = 20L), ".")
  }
}
