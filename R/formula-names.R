# The names that a piece of code takes from outside itself.

# A list of the `functions` that it calls, the `values` that it reads before it assigns them, and
# its `strings`, with the names after `$`. `code` may be a list of pieces.
free_names <- function(code) {
  found <- list(functions = character(), values = character(), strings = character())
  note <- function(kind, name) found[[kind]] <<- c(found[[kind]], name)
  # Each walk returns the names that are sure to be `local` after it.
  in_turn <- function(parts, local) {
    for (i in seq_along(parts)) local <- walk(parts[[i]], local)
    local
  }
  aside <- function(parts, local) {
    for (i in seq_along(parts)) walk(parts[[i]], local)
    local
  }
  assigned <- function(target, value, local) {
    local <- walk(value, local)
    if (is.call(target)) walk(target, local)
    while (is.call(target)) {
      note("functions", paste0(deparse1(target[[1L]]), "<-"))
      target <- target[[2L]]
    }
    c(local, as.character(target))
  }
  walk <- function(code, local) {
    if (!is.call(code)) {
      if (is.name(code) && !as.character(code) %in% c("", local)) note("values", as.character(code))
      if (is_string(code) && nzchar(code) && nchar(code, "bytes") < 256L) note("strings", code)
      return(local)
    }
    head <- if (is.name(code[[1L]])) as.character(code[[1L]]) else ""
    if (nzchar(head)) note("functions", head) else walk(code[[1L]], local)
    parts <- as.list(code)[-1L]
    switch(head,
      "::" = , ":::" = local,
      "$" = , "@" = aside(list(parts[[1L]], as.character(parts[[2L]])), local),
      "<-" = , "=" = assigned(parts[[1L]], parts[[2L]], local),
      "{" = in_turn(parts, local),
      "if" = {
        local <- walk(parts[[1L]], local)
        intersect(walk(parts[[2L]], local), in_turn(parts[-(1:2)], local))
      },
      "for" = {
        walk(parts[[3L]], c(walk(parts[[2L]], local), as.character(parts[[1L]])))
        local
      },
      "function" = {
        aside(c(as.list(parts[[1L]]), parts[2L]), c(local, names(parts[[1L]])))
        local
      },
      aside(parts, local)
    )
  }
  aside(if (is.list(code)) code else list(code), character())
  lapply(found, unique)
}
