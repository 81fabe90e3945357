# What a formula uses besides its data, as plain data, and the way back to an environment.
#
# A kept scope is a list of frames. The first stands for where the formula was written, and the
# others for the environments of the functions that it reaches. A frame has only the `functions` and
# `values` that some code there names, each as an entry of one `kind`:
#
# * "data": the `value` itself;
# * "package": the `name` of an object in a `package`;
# * "function": its `text`, and the `frame` or `package` that is its environment;
# * "code", "list", "vector", "environment": its `text`, `items`, `value` or `frame`;
# * "lost": nothing, as for a pointer to compiled code. Using it is an error.
#
# Entries that are put together again also have their `attributes`, as entries.

# What a formula means by a name that it has kept nothing for.
standard_function <- function(name) {
  switch(name,
    arrhenius = arrhenius, Surv = survival::Surv, get0(name, baseenv(), mode = "function")
  )
}

# `known` names the values that are held elsewhere, such as the columns of the data.
keep_scope <- function(code, scope, known) {
  used <- free_names(code)
  is_standard <- function(name) {
    found <- get0(name, scope, mode = "function")
    is.null(found) || identical(found, standard_function(name))
  }
  functions <- setdiff(used$functions, c(special_terms, "offset"))
  used$functions <- functions[!vapply(functions, is_standard, NA)]
  used$values <- setdiff(used$values, known)
  if (all(lengths(used) == 0L)) {
    return(list())
  }
  store <- list2env(list(sources = list(), frames = list()), parent = emptyenv())
  keep_names(store, scope, used)
  if (all(lengths(store$frames[[1L]]) == 0L)) list() else store$frames
}

# The position of the frame for `source`, an environment, once it has the names that are `used`.
keep_names <- function(store, source, used) {
  at <- Position(function(seen) identical(seen, source), store$sources)
  if (is.na(at)) {
    at <- length(store$sources) + 1L
    store$sources[[at]] <- source
    store$frames[[at]] <- list(functions = list(), values = list())
  }
  # A string may name a function, as in do.call().
  wanted <- list(
    functions = c(used$functions, used$strings),
    values = c(used$values, if (any(c("get", "get0") %in% used$functions)) used$strings)
  )
  for (kind in names(wanted)) {
    for (name in wanted[[kind]]) {
      home <- if (is.null(store$frames[[at]][[kind]][[name]])) home_of(name, source, kind)
      if (is.null(home)) next
      # Its place is taken first, so that a function that calls itself is kept once.
      store$frames[[at]][[kind]][[name]] <- list(kind = "lost")
      entry <- tryCatch(
        binding_entry(store, name, home, used$strings), error = function(e) list(kind = "lost")
      )
      store$frames[[at]][[kind]][[name]] <- entry
      # R looks for a generic's methods where it is called.
      if (any(grepl("UseMethod(", entry$text, fixed = TRUE))) {
        keep_names(store, source, list(functions = local_methods(name, source)))
      }
    }
  }
  at
}

# The environment in which R finds a name. NULL if there is none, or if it is base R's.
home_of <- function(name, source, kind) {
  mode <- if (kind == "functions") "function" else "any"
  while (!identical(source, emptyenv())) {
    # Asking for a function evaluates an argument of that name, which may fail.
    if (tryCatch(exists(name, source, mode = mode, inherits = FALSE), error = function(e) FALSE)) {
      return(if (!identical(source, baseenv()) && !isBaseNamespace(source)) source)
    }
    source <- parent.env(source)
  }
}

package_of <- function(home) {
  name <- environmentName(home)
  if (isNamespace(home) || grepl("^(package|imports):", name)) sub("^.*:", "", name)
}

local_methods <- function(generic, source) {
  names <- character()
  while (!identical(source, emptyenv()) && is.null(package_of(source))) {
    names <- c(names, ls(source))
    source <- parent.env(source)
  }
  names[startsWith(names, paste0(generic, "."))]
}

binding_entry <- function(store, name, home, members) {
  package <- package_of(home)
  if (is.null(package)) {
    value <- get(name, home, inherits = FALSE)
    origin <- if (is.function(value)) environment(value) %||% .BaseNamespaceEnv
    if (!isNamespace(origin) || !identical(origin[[name]], value)) {
      return(value_entry(store, value, members))
    }
    package <- package_of(origin)
  }
  list(kind = "package", package = package, name = name)
}

is_plain_value <- function(x) {
  parts <- c(if (is.list(x)) unclass(x), attributes(x))
  (is.null(x) || is.atomic(x) || typeof(x) == "list") && all(vapply(parts, is_plain_value, NA))
}

# Of an environment, only the `members` that the code names are kept.
value_entry <- function(store, value, members) {
  if (is_plain_value(value)) {
    return(list(kind = "data", value = value))
  }
  entries <- function(values) lapply(values, value_entry, store = store, members = members)
  extras <- as.list(attributes(value))
  # Sources and data.table's pointer to itself are no part of a value.
  extras[c("srcref", "srcfile", "wholeSrcref", ".internal.selfref", ".Environment")] <- NULL
  entry <- if (is.function(value) && !isS4(value)) {
    code <- if (!is.primitive(value)) call("function", formals(value), body(value))
    text <- if (is.null(code)) deparse(value) else exact_text(code, "keepInteger")
    c(list(kind = "function", text = text), enclosure(store, environment(value), code))
  } else if (is.name(value) || is.call(value)) {
    code <- if (is.call(value)) as.call(as.list(unclass(value))) else value
    place <- if (inherits(value, "formula")) enclosure(store, environment(value), code)
    c(list(kind = "code", text = exact_text(code, "keepInteger")), place)
  } else if (is.environment(value)) {
    members <- intersect(members, names(value))
    list(kind = "environment", frame = keep_names(store, value, list(values = members)))
  } else if (is.list(value)) {
    list(kind = "list", items = entries(unclass(value)))
  } else if (is.atomic(value)) {
    list(kind = "vector", value = as.vector(unclass(value)))
  } else {
    abort("unsupported", "An object of type ", typeof(value), " is not plain data.")
  }
  c(entry, list(attributes = entries(extras)))
}

enclosure <- function(store, source, code) {
  if (is.null(source)) {
    NULL
  } else if (isNamespace(source)) {
    list(package = package_of(source))
  } else {
    list(frame = keep_names(store, source, free_names(code)))
  }
}

# An environment in which the functions that `code` calls, and the names in `frames`, mean what they
# meant. Other names are left to `parent`, as all are for an older object, whose frames are NULL.
restore_scope <- function(frames, code, parent) {
  if (is.null(frames)) {
    return(parent)
  }
  standard <- new.env(parent = parent)
  pin <- function(name) delayedAssign(name, standard_function(name), assign.env = standard)
  for (name in if (length(code) > 0L) free_names(code)$functions) {
    if (name %in% c("arrhenius", "Surv") || exists(name, baseenv())) pin(name)
  }
  # One name can be both a function and a value, so each frame has two layers.
  scopes <- lapply(seq_along(frames), function(at) {
    new.env(parent = new.env(parent = if (at == 1L) standard else baseenv()))
  })
  for (at in seq_along(frames)) {
    layers <- list(functions = parent.env(scopes[[at]]), values = scopes[[at]])
    for (kind in names(layers)) {
      entries <- frames[[at]][[kind]]
      for (name in names(entries)) restore_binding(name, entries[[name]], layers[[kind]], scopes)
    }
  }
  if (length(scopes) > 0L) scopes[[1L]] else standard
}

restore_binding <- function(name, entry, layer, scopes) {
  force(name)
  tryCatch(assign(name, restore_value(entry, scopes), layer), error = function(e) {
    makeActiveBinding(name, env = layer, function(...) {
      abort(
        "unsupported", "The formula needs `", name, "`, which the fit could not keep. ",
        conditionMessage(e)
      )
    })
  })
}

restore_value <- function(entry, scopes) {
  if (!is.null(entry$package)) check_installed(entry$package, "for it")
  place <- if (!is.null(entry$package)) {
    asNamespace(entry$package)
  } else if (!is.null(entry$frame)) {
    scopes[[entry$frame]]
  }
  value <- switch(entry$kind,
    data = , vector = entry$value,
    package = place[[entry$name]] %||% parent.env(place)[[entry$name]] %||%
      getExportedValue(place, entry$name),
    "function" = eval(str2lang(entry$text), place %||% baseenv()),
    code = str2lang(entry$text),
    list = lapply(entry$items, restore_value, scopes),
    environment = place,
    abort("unsupported", "It is not plain data. ", as_column_remedy)
  )
  if (entry$kind == "code" && !is.null(place)) environment(value) <- place
  extras <- lapply(entry$attributes, restore_value, scopes)
  for (name in names(extras)) attr(value, name) <- extras[[name]]
  value
}

as_column_remedy <- "Put the term's values in a column of the data, and fit again with that column."

kept_names <- function(frames) if (length(frames) > 0L) names(frames[[1L]]$values)

# Whether more was kept than the names of packages' objects.
keeps_code <- function(frames) {
  entries <- if (length(frames) > 0L) c(frames[[1L]]$functions, frames[[1L]]$values)
  !all(vapply(entries, `[[`, "", "kind") %in% c("package", "data"))
}

caller_scope <- function() {
  is_outside <- function(frame) !isNamespace(topenv(frame))
  Find(is_outside, rev(sys.frames())) %||% globalenv()
}
