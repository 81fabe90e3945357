# Gives each of a model's parameters its prior.

# Whether each parameter is a level whose prior is on lambda.
is_lambda <- function(model) {
  is_on_scale <- length(model$groups) > 1L && is_scale_apart(model)
  model$base == model$family$level & !is_on_scale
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
  given <- prior_names(prior, arg, classes, model$family$rate)
  aliases <- prior_aliases(model)
  found <- match_parameters(given, model, arg, aliases)
  twice <- given[startsWith(given, "theta") & sub("^theta", model$family$rate, given) %in% given]
  if (length(twice) > 0L) {
    abort_input("`", arg, "` sets lambda's prior twice. Leave out `", twice[1L], "`.")
  }
  priors <- Map(function(at, base, link, is_lambda) {
    if (is.na(at)) {
      return(default(base, link))
    }
    check_prior_kind(check_format(prior[[at]], arg), given[at], link, is_lambda)
  }, found, aliases[, 1L], link_kinds(model), is_lambda(model))
  stats::setNames(
    priors, parameter_names(aliases[, 1L], model$groups[model$group], model$causes[model$cause])
  )
}

# The names of a list of priors. `example` is a name to suggest.
prior_names <- function(prior, arg, classes, example) {
  is_prior <- function(x) is.list(x) && inherits(x, classes)
  is_list_of_priors <- is.list(prior) && !is.object(prior) && all(vapply(prior, is_prior, NA))
  maker <- if (arg == "hyper") "hyper_gamma()" else "prior_gamma(1, 0.1)"
  example <- paste0("list(", example, " = ", maker, ")")
  if (!is.null(prior) && !is_list_of_priors) {
    abort_input("`", arg, "` must be a named list, as in ", example, ", not ", describe(prior), ".")
  }
  if (length(prior) > 0L) check_names(prior, arg, example) else character()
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
  allowed <- switch(link, log = c("gamma", "inv_gamma"), logit = "beta", identity = "normal")
  if (is_lambda) allowed <- if (is_theta) "inv_gamma" else "gamma"
  if (!prior$kind %in% c(allowed, if (link == "log") "hyper")) {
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
