#' Lifetime families
#'
#' Give `family` one of these names, or a family from [life_family()], [limited_failure()] or
#' [moore_bilikam()].
#'
#' | `family` | `coef()` names | survival function | \eqn{\lambda} |
#' |---|---|---|---|
#' | `"burr12"` | c, **k** | `(1 + t^c)^-k` | k |
#' | `"burr12_scale"` | c, **k**, scale | `(1 + (t/scale)^c)^-k` | k |
#' | `"exponential"` | **rate** | as [pexp()] | rate |
#' | `"weibull"` | shape, **scale** | as [pweibull()] | `scale^-shape` |
#' | `"rayleigh"` | **scale** | `exp(-t^2/(2*scale^2))` | `1/(2*scale^2)` |
#' | `"lomax"` | **shape**, scale | `(1 + t/scale)^-shape` | shape |
#' | `"pareto"` | **shape** | `t^-shape` for t >= 1 | shape |
#' | `"gompertz"` | shape, **rate** | `exp(-rate*(exp(shape*t) - 1)/shape)` | rate |
#' | `"chen"` | shape, **rate** | `exp(-rate*(exp(t^shape) - 1))` | rate |
#' | `"modified_weibull"` | shape, **rate** | `exp(-rate*t^shape*exp(shape*t))` | rate |
#' | [moore_bilikam()] | beta, **theta** | `exp(-g(t)^beta/theta)` | `1/theta` |
#' | `"lognormal"` | **meanlog**, sdlog | as [plnorm()] | |
#' | `"loglogistic"` | shape, **scale** | `1/(1 + (t/scale)^shape)` | |
#' | `"gamma"` | shape, **rate** | as [pgamma()] | |
#' | `"gengamma"` | **mu**, sigma, Q | see below | |
#' | `"inverse_weibull"` | shape, **scale** | `1 - exp(-(scale/t)^shape)` | |
#' | `"burr3"` | c, k, **scale** | `1 - (1 + (t/scale)^-c)^-k` | |
#' | `"weibull3"` | shape, **scale**, threshold | `exp(-((t - threshold)/scale)^shape)` | |
#'
#' Competing causes each have their own value of the parameter in bold, and share the others unless
#' `by_cause` in [life_fit()] names them. The families with a \eqn{\lambda} have the cumulative
#' hazard \eqn{H(t) = \lambda G(t)}, which makes their fits and posteriors the fastest.
#'
#' Burr XII without a scale, Pareto, Chen and modified Weibull fit differently in different units of
#' time; the others do not. `fixed = c(scale = )` moves the Pareto threshold from 1. The Gompertz
#' shape may be negative, and then some units never fail.
#'
#' The generalized gamma is in Prentice's form: `exp(Q*(log(T) - mu)/sigma)/Q^2` is gamma with shape
#' `1/Q^2`. `Q` has either sign. At 0 it gives the lognormal, at 1 the Weibull, and at `sigma` the
#' gamma.
#'
#' @section The three-parameter Weibull:
#' With a shape below 1, its likelihood grows without bound as the threshold nears the first
#' failure. [life_fit()] returns the interior maximum if there is one, and otherwise points to
#' `method = "mps"`. Profile intervals range over the threshold too, among the models with a shape
#' of 1 or more; a lower bound for the shape that reaches 1 is given as 0. The threshold may be
#' negative. Quantiles then stop at 0, and simulations draw only the lifetimes above 0.
#'
#' With `fixed = c(shape = 1)` it is the two-parameter exponential. If the first failure is known
#' only to within an interval, as with `resolution`, the likelihood is bounded and any shape can be
#' fitted. For bounds on early failures, use `method = "calibrated"`.
#'
#' @section Names:
#' Names carry the group and the cause: `c[X]`, `k[X]`, `k[wear]`, `k[X,wear]`. Wherever
#' parameters are given by name, a bare name covers every group and cause, and a fuller name
#' overrides it.
#'
#' @seealso [dlife()] for any family's distribution functions.
#' @name families
NULL

# `parameters` is the order of coef() and, for the general likelihood, in Rust. `level` is the
# parameter that each cause has for itself, and `shapes` are the others. Only a family with the
# cumulative hazard lambda G has `rate`, which is what a prior on lambda is called. `signed`
# parameters may be negative and `unit` ones lie between 0 and 1. `within` lists the families that
# this one is a special case of, with the values that make it so.
new_family <- function(name, label, survival, parameters, level, rate = level, ...) {
  fields <- list(
    name = name, label = label, survival = survival, parameters = parameters,
    shapes = setdiff(parameters, level), level = level, rate = rate, ...
  )
  new_object(fields, "life_family")
}

# The fields of a family, or of the one that limited_failure() wraps.
base_family <- function(family) {
  family <- unclass(family)
  if (is.null(family[["base"]])) family else unclass(family[["base"]])
}

has_rate <- function(family) !is.null(family[["rate"]])

# One of the traits that new_traits() lists.
trait <- function(family, name) registry$traits[[family$name]][[name]]

lacks_scale <- function(family) !trait(family, "has_scale")

# Whether each of some parameters, by its bare name, is the family's threshold.
is_threshold <- function(base, family) {
  base == "threshold" & trait(base_family(family), "has_threshold")
}

# What tells a family from others in a table.
family_title <- function(family) if (trait(family, "is_custom")) family$label else family$name

check_family <- function(family, arg = "family") {
  if (is.list(family)) {
    return(check_class(family, "life_family", arg, "life_family(), or be a family's name"))
  }
  choices <- names(registry$families)
  if (is_string(family) && !family %in% choices) {
    # Letter case and punctuation do not matter: "Weibull", "log-normal".
    bare <- function(text) gsub("[^a-z0-9]", "", tolower(as_utf8(text)))
    family <- c(choices[bare(choices) == bare(family)], family)[1L]
  }
  if (identical(family, choices)) family <- NULL
  registry$families[[check_choice(family, choices, arg)]]
}

#' @export
format.life_family <- function(x, ...) {
  survival <- check_format(x, "x")$survival
  if (!is.null(x$threshold)) {
    if (x$threshold != 1) survival <- paste0("(t/", format(x$threshold), ")^-shape")
    survival <- paste(survival, "for t >=", format(x$threshold))
  }
  paste0(x$label, ", ", x[["symbol"]] %||% "S", "(t) = ", survival)
}

#' @export
print.life_family <- function(x, ...) {
  check_format(x, "x")
  range <- if (!is.null(x$table)) vapply(exp(range(x$table$x)), format, "", digits = 2L)
  paragraph(
    "Family: ", format(x),
    if (!is.null(range)) paste(", for times from", range[1L], "to", range[2L]), "."
  )
  invisible(x)
}
