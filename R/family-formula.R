#' Your own family, from a formula
#'
#' Write one of the distribution function, the survival function and the cumulative hazard, and the
#' family works with every plan and estimator. Its density and derivatives are found exactly, and no
#' quantile function or starting value is needed.
#'
#' The formula is read, never run. It becomes plain data, which is evaluated in compiled code, runs
#' on threads and workers, and can be saved.
#'
#' @section What a formula may hold:
#' `t`, the parameters, numbers and `pi`; `+`, `-`, `*`, `/`, `^` and brackets; `exp()`, `expm1()`,
#' `log()`, `log1p()` and `sqrt()`; `sin()`, `cos()`, `tan()`, `asin()`, `acos()`, `atan()`,
#' `sinh()`, `cosh()` and `tanh()`; `gamma()` and `lgamma()` of a positive number; and [pnorm()],
#' [pgamma()] and [pbeta()], whose shapes must not depend on `t`. It may have 12 parameters, 300
#' numbers, names and operations in all, and a depth of 60.
#'
#' Powers, products and complements of probabilities, as in `1 - exp(-x)`, `log(1 + x)` and
#' `x/(1 + x)`, keep their accuracy however far into a tail. A difference of other terms, as in
#' `1 - cos(pi/2*G)`, is taken to be zero once it is within rounding of zero. Predictions then find
#' that tail from the density, but a fit cannot use a survivor or an interval whose probability is
#' below about 1e-14. Write `G*(1 + a*(1 - G))` for `(1 + a)*G - a*G^2` if that matters.
#'
#' @section Checks:
#' The formula must be a distribution at several trial values of the parameters, or at `start` if
#' that is given, and again at every estimate. It may leave some units that never fail, if their
#' share depends on the parameters. The range of times cannot depend on them.
#'
#' A fit climbs from the best of many starts that follow the unit of time. If the likelihood runs
#' off to a limit, the error says which parameters run where. If the data cannot tell some apart, as
#' in `a*b*t^c`, it names them.
#'
#' Competing causes each have their own `scale` or `rate`, or else their own last parameter.
#'
#' @param cdf,survival,cumhaz A one-sided formula in `t`. Give exactly one.
#' @param parameters A named character vector with each parameter's range: `"positive"`, `"real"`,
#'   or `"unit"` for one between 0 and 1. Its order is that of [coef()].
#' @param name A string to print for the family, or `NULL`.
#' @param start A named numeric vector of values that the search tries besides its own, or `NULL`.
#' @param support Two numbers: the times between which the formula holds, such as `c(0, 1)`.
#' @return A family, to pass as `family`.
#' @seealso [families], [dlife()], and `vignette("families", package = "burrlife")`.
#' @examples
#' generalized <- life_family(
#'   cdf = ~ (1 - exp(-rate * t))^shape, parameters = c(shape = "positive", rate = "positive"),
#'   name = "generalized exponential"
#' )
#' life_fit(reactor_pumps, generalized)
#' @export
life_family <- function(cdf = NULL, survival = NULL, cumhaz = NULL, parameters, name = NULL,
                        start = NULL, support = c(0, Inf)) {
  formulas <- Filter(Negate(is.null), list(cdf = cdf, survival = survival, cumhaz = cumhaz))
  if (length(formulas) != 1L) {
    abort_input("Give exactly one of `cdf`, `survival` and `cumhaz`, as in cdf = ~ 1 - exp(-t/a).")
  }
  given <- names(formulas)
  ranges <- check_ranges(parameters)
  names <- names(ranges)
  expression <- formula_body(formulas[[1L]], given)
  program <- c(
    read_formula(expression, names, given),
    list(given = given, ranges = unname(ranges), support = check_support(support))
  )
  family <- new_family(
    "formula", if (is.null(name)) "user-defined" else check_string(name, "name"),
    deparse1(expression), names, c(intersect(c("scale", "rate"), names), rev(names))[1L],
    rate = NULL, symbol = c(cdf = "F", survival = "S", cumhaz = "H")[[given]],
    signed = names[ranges == "real"], unit = names[ranges == "unit"], program = program
  )
  if (!is.null(start)) family$start <- complete_values(start, new_model(family), "start")
  check_distribution(family)
  family
}

formula_limits <- list(parameters = 12, size = 300, depth = 60)

check_ranges <- function(parameters) {
  if (missing(parameters)) abort_missing("parameters")
  example <- "c(shape = \"positive\", mu = \"real\")"
  if (is.list(parameters) && all(vapply(parameters, is_string, NA))) {
    parameters <- unlist(parameters)
  }
  if (!is.character(parameters) || length(parameters) == 0L) {
    abort_input("`parameters` must be like ", example, ", not ", describe(parameters), ".")
  }
  check_length(parameters, "parameters", formula_limits$parameters)
  names <- check_names(parameters, "parameters", example)
  for (name in names[names == "t" | !grepl("^[[:alpha:]][[:alnum:]_.]*$", as_utf8(names))]) {
    abort_input("A parameter cannot be called ", quoted(name), ". Rename it.")
  }
  vapply(stats::setNames(nm = names), function(name) {
    check_choice(parameters[[name]], c("positive", "real", "unit"), paste0("parameters$", name))
  }, "")
}

check_support <- function(support) {
  support <- check_numeric(support, "support")
  if (length(support) != 2L || anyNA(support) || support[1L] < 0 || support[1L] >= support[2L]) {
    abort_input("`support` must be two increasing times of zero or more, such as c(0, 1).")
  }
  support
}

formula_body <- function(formula, arg) {
  if (!inherits(formula, "formula") || length(formula) != 2L) {
    abort_input(
      "`", arg, "` must be a one-sided formula, as in ~ 1 - exp(-rate * t), not ",
      describe(formula), "."
    )
  }
  formula[[2L]]
}
