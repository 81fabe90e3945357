# The families that have names, and what the package needs to know of each.

# A family's traits are looked up by its name and never stored, so a saved fit has them all.
# * `has_scale`: its fit does not depend on the unit of time.
# * `scale` is the parameter that alone changes with that unit, if one does.
# * `has_threshold`: no unit fails before its parameter `threshold`.
# * `is_weibull`: it is a Weibull, perhaps of a known shape.
# * `is_custom`: the user builds it, so its name does not say which distribution it is.
# * `paper` is its usual probability paper. "fitted" is the one on which the fit is straight.
# * `limits` names what it tends to as some parameters run down (-1) or up (1).
new_traits <- function(has_scale = TRUE, scale = NULL, has_threshold = FALSE, is_weibull = FALSE,
                       is_custom = FALSE, paper = "weibull", limits = list()) {
  mget(names(formals()))
}

# Those of the families that life_family(), limited_failure() and moore_bilikam() make.
made_family_traits <- function() {
  list(
    formula = new_traits(is_custom = TRUE, paper = "fitted"),
    limited_failure = new_traits(is_custom = TRUE), moore_bilikam = new_traits(has_scale = FALSE)
  )
}

families_with_rate <- function() {
  family <- new_family
  shape_rate <- c("shape", "rate")
  no_scale <- new_traits(has_scale = FALSE)
  list(
    family(
      "burr12", "Burr XII", "(1 + t^c)^-k", c("c", "k"), "k",
      within = list(burr12_scale = c(scale = 1)),
      traits = new_traits(has_scale = FALSE, limits = list(pareto = c(c = 1, k = -1)))
    ),
    family(
      "burr12_scale", "three-parameter Burr XII", "(1 + (t/scale)^c)^-k", c("c", "k", "scale"), "k",
      traits = new_traits(scale = "scale", limits = list(weibull = c(k = 1), pareto = c(k = -1)))
    ),
    family(
      "exponential", "exponential", "exp(-rate*t)", "rate", "rate",
      within = list(
        weibull = c(shape = 1), gompertz = c(shape = 0), gamma = c(shape = 1),
        gengamma = c(sigma = 1, Q = 1)
      ),
      traits = new_traits(scale = "rate", is_weibull = TRUE)
    ),
    family(
      "weibull", "Weibull", "exp(-(t/scale)^shape)", c("shape", "scale"), "scale", "rate",
      within = list(gengamma = c(Q = 1), weibull3 = c(threshold = 0)),
      traits = new_traits(scale = "scale", is_weibull = TRUE, limits = narrows(shape = 1))
    ),
    family(
      "rayleigh", "Rayleigh", "exp(-t^2/(2*scale^2))", "scale", "scale", "rate",
      within = list(weibull = c(shape = 2)), traits = new_traits(scale = "scale", is_weibull = TRUE)
    ),
    family(
      "lomax", "Lomax", "(1 + t/scale)^-shape", c("shape", "scale"), "shape",
      within = list(burr12_scale = c(c = 1)),
      traits = new_traits(scale = "scale", limits = list(exponential = c(shape = 1)))
    ),
    family("pareto", "Pareto", "t^-shape", "shape", "shape", threshold = 1, traits = no_scale),
    family(
      "gompertz", "Gompertz", "exp(-rate*(exp(shape*t) - 1)/shape)", shape_rate, "rate",
      signed = "shape", traits = new_traits()
    ),
    family("chen", "Chen", "exp(-rate*(exp(t^shape) - 1))", shape_rate, "rate", traits = no_scale),
    family(
      "modified_weibull", "modified Weibull", "exp(-rate*t^shape*exp(shape*t))", shape_rate, "rate",
      traits = no_scale
    )
  )
}

families_without_rate <- function() {
  family <- function(...) new_family(..., rate = NULL)
  shape_scale <- c("shape", "scale")
  list(
    family(
      "lognormal", "lognormal", "1 - pnorm((log(t) - meanlog)/sdlog)", c("meanlog", "sdlog"),
      "meanlog", signed = "meanlog", within = list(gengamma = c(Q = 0)),
      traits = new_traits(scale = "meanlog", paper = "lognormal", limits = narrows(sdlog = -1))
    ),
    family(
      "loglogistic", "log-logistic", "1/(1 + (t/scale)^shape)", shape_scale, "scale",
      within = list(burr12_scale = c(k = 1), burr3 = c(k = 1)),
      traits = new_traits(scale = "scale", paper = "loglogistic", limits = narrows(shape = 1))
    ),
    family(
      "gamma", "gamma", "1 - pgamma(t, shape, rate)", c("shape", "rate"), "rate",
      within = list(gengamma = numeric()),
      traits = new_traits(scale = "rate", paper = "fitted", limits = narrows(shape = 1))
    ),
    family(
      "gengamma", "generalized gamma", "P(mu + sigma*W > log(t)), with Prentice's W of shape Q",
      c("mu", "sigma", "Q"), "mu", signed = c("mu", "Q"),
      traits = new_traits(scale = "mu", paper = "fitted")
    ),
    family(
      "inverse_weibull", "inverse Weibull", "1 - exp(-(scale/t)^shape)", shape_scale, "scale",
      within = list(gengamma = c(Q = -1)),
      traits = new_traits(scale = "scale", paper = "inverse_weibull", limits = narrows(shape = 1))
    ),
    family(
      "burr3", "Burr III", "1 - (1 + (t/scale)^-c)^-k", c("c", "k", "scale"), "scale",
      traits = new_traits(
        scale = "scale", paper = "fitted", limits = list(inverse_weibull = c(k = 1))
      )
    ),
    family(
      "weibull3", "three-parameter Weibull", "exp(-((t - threshold)/scale)^shape)",
      c(shape_scale, "threshold"), "scale", signed = "threshold",
      traits = new_traits(has_threshold = TRUE, paper = "fitted")
    )
  )
}

# The limit in which all lifetimes are the same.
narrows <- function(...) list("point mass" = c(...))
