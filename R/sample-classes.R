# Columns with a class, whose storage need not be their values, and whose values may have a unit.

# `x` with its true values in storage, and NA where its class declares them missing. Labels, units
# and dates keep their class, since a formula may use it.
stored_values <- function(x, name) {
  if (!is.object(x) || !is.numeric(unclass(x)) || inherits(x, c("factor", "Surv"))) {
    return(x)
  }
  if (inherits(x, "coxph.penalty")) abort_unfitted(name, "penalty")
  if (inherits(x, "integer64")) {
    return(integer64_values(x, name))
  }
  storage <- unclass(x)
  if (inherits(x, "haven_labelled")) {
    storage[is_declared_missing(storage, attributes(x))] <- NA
    return(structure(storage, class = oldClass(x)))
  }
  # Any other class speaks through its own methods.
  values <- tryCatch(replace(as.double(x), c(is.na(x)), NA), error = function(e) NULL)
  if (length(values) != length(storage)) {
    abort_input(
      "`", name, "` is of class ", class(x)[1L], ", which cannot be read as numbers. Make it a ",
      "plain numeric vector."
    )
  }
  is_same <- identical(nan_to_na(values), nan_to_na(as.double(storage)))
  if (is_same) x else structure(values, dim = dim(x), dimnames = dimnames(x))
}

# SPSS and its readers list the codes for missing values, or give a range of them.
is_declared_missing <- function(values, declared) {
  range <- declared[["na_range"]] %||% c(Inf, -Inf)
  !is.na(values) & (values %in% declared[["na_values"]] | values >= range[1L] & values <= range[2L])
}

# bit64 keeps the bits of a 64-bit integer in a double, and -2^63 for NA. They are read here because
# such a column can come from a file into a session without that package.
integer64_values <- function(x, name) {
  bits <- writeBin(as.vector(unclass(x)), raw(), endian = "little")
  words <- matrix(readBin(bits, "integer", 4 * length(unclass(x)), 2L, FALSE, "little"), 4L)
  high <- words[3L, ] + 2^16 * (words[4L, ] - 2^16 * (words[4L, ] >= 2^15))
  low <- words[1L, ] + 2^16 * words[2L, ]
  values <- replace(2^32 * high + low, high == -2^31 & low == 0, NA)
  is_rounded <- any(abs(values) >= 2^53, na.rm = TRUE)
  if (is_rounded && any(duplicated(values) & !duplicated(complex(real = high, imaginary = low)))) {
    abort_input(
      "`", name, "` holds integer64 values that are too large to tell apart as numbers. Convert ",
      "the column with as.character() if they are labels, or else with as.double()."
    )
  }
  structure(values, dim = attr(x, "dim"), names = attr(x, "names"))
}

# The same without value labels, for where no formula can ask for them.
plain_values <- function(x, name) {
  x <- stored_values(x, name)
  if (inherits(x, "haven_labelled")) as.vector(unclass(x)) else x
}

# A table whose classed columns can be read. One that cannot is refused only if it gets a role.
stored_columns <- function(table) {
  columns <- unclass(table)
  for (j in which(vapply(columns, is.object, NA))) {
    column <- columns[[j]]
    columns[[j]] <- tryCatch(stored_values(column, ""), burrlife_error = function(e) column)
  }
  structure(columns, class = oldClass(table))
}

has_unit <- function(x) inherits(x, c("difftime", "units"))

unit_of <- function(x) {
  if (inherits(x, "units")) check_installed("units", "for a column of class units")
  if (has_unit(x)) as.character(units(x))
}

# `x` in the unit of `reference`, and of its class. Plain numbers are taken to be in that unit.
in_unit_of <- function(x, reference, name) {
  unit <- unit_of(reference)
  is_difftime <- inherits(reference, "difftime")
  converted <- if (is_difftime && !inherits(x, "units")) {
    as.difftime(if (has_unit(x)) as.double(x, units = unit) else as.double(x), units = unit)
  } else if (!is_difftime && !inherits(x, "difftime")) {
    tryCatch(units::set_units(x, units(reference), mode = "standard"), error = function(e) NULL)
  }
  converted %||% abort_input(
    "`", name, "` is in ", unit_of(x), ", which cannot be converted to ", unit, ". Give it as ",
    "plain numbers in ", unit, "."
  )
}

# Numbers that are wanted with no unit.
plain_numbers <- function(x, name) {
  if (inherits(x, "units")) {
    abort_input(
      "`", name, "` has a unit, ", unit_of(x), ", which would be ignored. Give plain numbers, as ",
      "from as.numeric(), on the scale of the data."
    )
  }
  if (is.numeric(x)) plain_values(x, name) else x
}
