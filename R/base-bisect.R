# Searches among whole numbers.

# By bisection, the least whole numbers above `low`, up to `high`, that meet a condition which
# holds at `high` and all the way down to them.
least_whole <- function(is_met, low, high) {
  while (any(high - low > 1)) {
    middle <- pmax((low + high) %/% 2, low + 1)
    met <- is_met(middle)
    high <- ifelse(met, middle, high)
    low <- ifelse(met, low, middle)
  }
  high
}

# Goes up consecutive whole numbers by a factor of `growth` until one `holds`, then bisects back to
# the first that does. NA if none was found.
first_true <- function(values, holds, growth) {
  if (length(values) == 0L) {
    return(NA)
  }
  high <- values[1L]
  low <- high - 1
  while (!holds(high)) {
    if (high == max(values)) {
      return(NA)
    }
    low <- high
    high <- min(ceiling(growth * high), max(values))
  }
  least_whole(holds, low, high)
}
