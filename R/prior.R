#' Prior distributions
#'
#' Pass priors to [life_bayes()] as a list named by parameter, such as
#' `list(c = prior_gamma(2, 1), k = prior_gamma(1, 0.1))`. A bare name covers every group and
#' cause, and a fuller name such as `"k[X]"` overrides it.
#'
#' | parameter | priors | default |
#' |---|---|---|
#' | \eqn{\lambda} (see [families]) | gamma, or inverse gamma on `theta` | `prior_gamma(0, 0)` |
#' | a positive shape, or a Burr or Lomax scale | gamma, inverse gamma | `prior_gamma(0, 0)` |
#' | the Gompertz shape | normal | flat: `prior_normal(0, Inf)` |
#' | `p` | beta | uniform: `prior_beta(1, 1)` |
#'
#' Weibull, Rayleigh and [moore_bilikam()] families do not report \eqn{\lambda}, and its prior is
#' named `rate`. The exception is a Weibull scale that groups share under different shapes, which
#' takes a prior on `scale` itself.
#'
#' `prior_gamma(0, 0)` is the improper density 1/x. Papers differ in the order of a gamma's shape
#' and rate, so name them.
#'
#' @param shape,rate,scale,a,b Numbers of zero or more. A zero makes the prior improper.
#' @param mean A number.
#' @param sd A positive number.
#' @param distribution `"gamma"`, `"inv_gamma"`, `"beta"` or `"normal"`.
#' @return A prior, of class `life_prior`.
#' @examples
#' prior_gamma(shape = 2, rate = 0.5)
#' prior_from_moments(mean = 4, sd = 2)
#' @name priors
NULL

#' @rdname priors
#' @export
prior_gamma <- function(shape, rate) {
  new_prior("gamma", shape = check_weight(shape, "shape"), rate = check_weight(rate, "rate"))
}

#' @rdname priors
#' @export
prior_inv_gamma <- function(shape, scale) {
  new_prior("inv_gamma", shape = check_weight(shape, "shape"), scale = check_weight(scale, "scale"))
}

#' @rdname priors
#' @export
prior_beta <- function(a, b) new_prior("beta", a = check_weight(a, "a"), b = check_weight(b, "b"))

#' @rdname priors
#' @export
prior_normal <- function(mean, sd) {
  is_flat <- !missing(sd) && identical(sd, Inf)
  new_prior(
    "normal", mean = check_number(mean, "mean"),
    sd = if (is_flat) Inf else check_number(sd, "sd", above = 0)
  )
}

#' @rdname priors
#' @export
prior_from_moments <- function(mean, sd, distribution = c("gamma", "inv_gamma", "beta", "normal")) {
  distribution <- check_choice(
    distribution, c("gamma", "inv_gamma", "beta", "normal"), "distribution"
  )
  mean <- check_number(
    mean, "mean", if (distribution == "normal") -Inf else 0, if (distribution == "beta") 1 else Inf
  )
  sd <- check_number(sd, "sd", 0, if (distribution == "beta") sqrt(mean * (1 - mean)) else Inf)
  ratio <- (mean / sd)^2
  size <- mean * (1 - mean) / sd^2 - 1
  switch(distribution,
    gamma = prior_gamma(ratio, ratio / mean),
    inv_gamma = prior_inv_gamma(ratio + 2, mean * (ratio + 1)),
    beta = prior_beta(mean * size, (1 - mean) * size),
    normal = prior_normal(mean, sd)
  )
}

new_prior <- function(kind, ...) new_object(list(kind = kind, parameters = c(...)), "life_prior")

#' @export
format.life_prior <- function(x, ...) {
  labels <- c(gamma = "Gamma", inv_gamma = "InvGamma", beta = "Beta", normal = "Normal")
  values <- vapply(check_format(x, "x")$parameters, format, "", digits = 5L)
  paste0(labels[[x$kind]], "(", toString(paste(names(values), "=", values)), ")")
}

#' @export
print.life_prior <- function(x, ...) {
  cat(format(x), "\n", sep = "")
  invisible(x)
}
