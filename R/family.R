#' Lifetime families
#'
#' Every family has the cumulative hazard \eqn{H(t) = \lambda G(t)}, where \eqn{G} has up to two
#' shape parameters. Competing causes share the shapes and each have their own \eqn{\lambda}.
#'
#' | `family` | `coef()` names | survival function | \eqn{\lambda} |
#' |---|---|---|---|
#' | `"burr12"` | c, k | `(1 + t^c)^-k` | k |
#' | `"burr12_scale"` | c, k, scale | `(1 + (t/scale)^c)^-k` | k |
#' | `"exponential"` | rate | as [pexp()] | rate |
#' | `"weibull"` | shape, scale | as [pweibull()] | `scale^-shape` |
#' | `"rayleigh"` | scale | `exp(-t^2/(2*scale^2))` | `1/(2*scale^2)` |
#' | `"lomax"` | shape, scale | `(1 + t/scale)^-shape` | shape |
#' | `"pareto"` | shape | `t^-shape` for t >= 1 | shape |
#' | `"gompertz"` | shape, rate | `exp(-rate*(exp(shape*t) - 1)/shape)` | rate |
#' | `"chen"` | shape, rate | `exp(-rate*(exp(t^shape) - 1))` | rate |
#' | `"modified_weibull"` | shape, rate | `exp(-rate*t^shape*exp(shape*t))` | rate |
#' | [moore_bilikam()] | beta, theta | `exp(-g(t)^beta/theta)` | `1/theta` |
#'
#' `fixed = c(scale = )` moves the Pareto threshold from 1. The Gompertz shape may be negative,
#' and then some units never fail. Burr XII without a scale, Pareto, Chen and modified Weibull fit
#' differently in different units of time; the others do not.
#'
#' Names carry the group and the cause: `c[X]`, `k[X]`, `k[wear]`, `k[X,wear]`. Wherever
#' parameters are given by name, a bare name covers every group and cause, and a fuller name
#' overrides it.
#'
#' @name families
NULL

# `parameters` is the order of coef(); `shapes` is the order in Rust. `level` is the parameter
# that gives lambda, and `rate` what a prior on lambda is called. `signed` parameters may be
# negative. `within` lists the families that this one is a special case of, with the shapes that
# make it so.
new_family <- function(name, label, survival, parameters, level, rate = level, ...) {
  fields <- list(
    name = name, label = label, survival = survival, parameters = parameters,
    shapes = setdiff(parameters, level), level = level, rate = rate, ...
  )
  new_object(fields, "life_family")
}

built_in_families <- function() {
  family <- new_family
  shape_rate <- c("shape", "rate")
  all <- list(
    family(
      "burr12", "Burr XII", "(1 + t^c)^-k", c("c", "k"), "k",
      within = list(burr12_scale = c(scale = 1))
    ),
    family(
      "burr12_scale", "three-parameter Burr XII", "(1 + (t/scale)^c)^-k", c("c", "k", "scale"), "k"
    ),
    family(
      "exponential", "exponential", "exp(-rate*t)", "rate", "rate",
      within = list(weibull = c(shape = 1), gompertz = c(shape = 0))
    ),
    family("weibull", "Weibull", "exp(-(t/scale)^shape)", c("shape", "scale"), "scale", "rate"),
    family(
      "rayleigh", "Rayleigh", "exp(-t^2/(2*scale^2))", "scale", "scale", "rate",
      within = list(weibull = c(shape = 2))
    ),
    family(
      "lomax", "Lomax", "(1 + t/scale)^-shape", c("shape", "scale"), "shape",
      within = list(burr12_scale = c(c = 1))
    ),
    family("pareto", "Pareto", "t^-shape", "shape", "shape", threshold = 1),
    family(
      "gompertz", "Gompertz", "exp(-rate*(exp(shape*t) - 1)/shape)", shape_rate, "rate",
      signed = "shape"
    ),
    family("chen", "Chen", "exp(-rate*(exp(t^shape) - 1))", shape_rate, "rate"),
    family(
      "modified_weibull", "modified Weibull", "exp(-rate*t^shape*exp(shape*t))", shape_rate, "rate"
    )
  )
  stats::setNames(all, vapply(all, `[[`, "", "name"))
}

# The families, and their models for one group and one cause, made once.
registry <- new.env(parent = emptyenv())

.onLoad <- function(libname, pkgname) {
  registry$families <- built_in_families()
  registry$models <- lapply(registry$families, new_model)
}

check_family <- function(family, arg = "family") {
  if (is.list(family)) {
    return(check_class(family, "life_family", arg, "moore_bilikam(), or be a family's name"))
  }
  choices <- names(registry$families)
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
  paste0(x$label, ", S(t) = ", survival)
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
