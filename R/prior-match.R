# Gives each of a model's parameters its prior.

# Whether each parameter is a level whose prior is on lambda.
is_lambda <- function(model) {
  family <- model$family
  is_apart <- family$level != family$rate && family$level != "theta" && length(model$groups) > 1L &&
    family$level %in% model$shared && !all(family$shapes %in% model$shared)
  model$base == family$level & !is_apart
}

# The names that a prior can go by: a column of the usual ones, and one with `theta`.
prior_aliases <- function(model) {
  lambda <- is_lambda(model)
  cbind(replace(model$base, lambda, model$family$rate), replace(model$base, lambda, "theta"))
}

# A list with a prior for each parameter, named as priors are. `default` makes one from a
# parameter's base name and link; `classes` are the classes to accept.
match_priors <- function(
  prior, model, arg = "prior", default = default_prior, classes = "life_prior"
) {
  is_prior <- function(x) is.list(x) && inherits(x, classes)
  if (
    !is.null(prior) && (!is.list(prior) || is.object(prior) || !all(vapply(prior, is_prior, NA)))
  ) {
    maker <- if (arg == "hyper") "hyper_gamma()" else "prior_gamma(1, 0.1)"
    abort_input(
      "`", arg, "` must be a named list, as in list(", model$family$rate, " = ", maker, "), not ",
      describe(prior), "."
    )
  }
  aliases <- prior_aliases(model)
  found <- rep(NA_integer_, length(model$names))
  if (length(prior) > 0L) {
    given <- check_names(prior, arg, "list(k = prior_gamma(1, 0.1))")
    found <- match_parameters(given, model, arg, aliases)
    twice <- given[startsWith(given, "theta") & sub("^theta", model$family$rate, given) %in% given]
    if (length(twice) > 0L) {
      abort_input("`", arg, "` sets lambda's prior twice. Leave out `", twice[1L], "`.")
    }
  }
  links <- link_kinds(model)
  lambda <- is_lambda(model)
  priors <- lapply(seq_along(found), function(i) {
    if (is.na(found[i])) {
      return(default(aliases[i, 1L], links[i]))
    }
    check_prior_kind(
      check_format(prior[[found[i]]], arg), names(prior)[found[i]], links[i], lambda[i]
    )
  })
  stats::setNames(
    priors, parameter_names(aliases[, 1L], model$groups[model$group], model$causes[model$cause])
  )
}

default_prior <- function(base, link) {
  switch(link,
    log = new_prior("gamma", shape = 0, rate = 0),
    logit = new_prior("beta", a = 1, b = 1),
    identity = new_prior("normal", mean = 0, sd = Inf)
  )
}

# Returns the prior, as a gamma on lambda if it was given on theta.
check_prior_kind <- function(prior, name, link, is_lambda) {
  is_theta <- is_lambda && startsWith(name, "theta")
  allowed <- if (is_lambda) {
    if (is_theta) "inv_gamma" else "gamma"
  } else {
    switch(link, log = c("gamma", "inv_gamma"), logit = "beta", identity = "normal")
  }
  if (!(prior$kind %in% allowed || (prior$kind == "hyper" && link == "log"))) {
    abort_input(
      "The prior of `", name, "` must come from ", enumerate(paste0("prior_", allowed, "()"), "or"),
      ", not be ", format(prior), ". See ?priors."
    )
  }
  if (prior$kind == "inv_gamma" && is_theta) {
    prior_gamma(prior$parameters[[1L]], prior$parameters[[2L]])
  } else {
    prior
  }
}

# The free parameters' priors, with those that are alike put together.
format_priors <- function(priors, model) {
  text <- vapply(priors, format, "")[is.na(model$fixed)]
  alike <- split(names(text), factor(text, unique(text)))
  paste0(vapply(alike, enumerate, ""), " ~ ", names(alike), collapse = "; ", recycle0 = TRUE)
}
