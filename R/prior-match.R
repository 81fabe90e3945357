# Gives each of a model's parameters its prior.
#
# A matched prior may have `on`, which says what it is the distribution of: the "parameter", the
# "rate" lambda, the "quantile" at the share `at`, the "cumhaz" at the time `at`, or the "scaled"
# coordinate that stands for the parameter in a search. Without `on` it is a gamma prior on lambda
# where is_lambda(), and otherwise on the parameter.

prior_on <- function(prior, on, at = NULL) {
  prior$on <- on
  prior$at <- at
  prior
}

# Whether each parameter is a level whose usual prior is on lambda.
is_lambda <- function(model) {
  is_on_scale <- length(model$groups) > 1L && is_scale_apart(model)
  model$base %in% model$family$level & !is_on_scale & has_rate(model$family)
}

# The parameter whose place a prior on a quantile takes.
quantile_base <- function(model) {
  if (any(model$base == "scale" & is.na(model$fixed))) "scale" else model$family$level
}

# What the prior of a family's level is called.
prior_example <- function(family) family[["rate"]] %||% family$level

bare_name <- function(names) sub("\\[.*", "", names)

# Whether each is a name such as B10.
is_quantile_name <- function(bases) grepl("^B[0-9]+(\\.[0-9]+)?$", bases)

# The names that a prior can go by, in columns: the usual one, `theta`, the parameter's own, and
# any quantiles among the `given` names.
prior_aliases <- function(model, given = character()) {
  lambda <- is_lambda(model)
  usual <- replace(model$base, lambda, prior_example(model$family))
  aliases <- matrix(c(usual, replace(model$base, lambda, "theta"), model$base), ncol = 3L)
  others <- unique(bare_name(given[!given %in% aliases]))
  for (base in others[is_quantile_name(others) & !others %in% usual]) {
    aliases <- cbind(aliases, replace(usual, model$base == quantile_base(model), base))
  }
  aliases
}

# A list with a prior for each parameter, named by what it is on. `lives` is from typical_lives().
# `default` is a function like default_prior(), and `classes` are the classes to accept.
match_priors <- function(
  prior, model, lives, arg = "prior", default = default_prior, classes = "life_prior"
) {
  given <- prior_names(prior, arg, classes, prior_example(model$family))
  aliases <- prior_aliases(model, given)
  found <- match_parameters(given, model, arg, aliases)
  check_stated_once(given, aliases, arg)
  if (is_weak(prior)) default <- weak_prior
  stated <- lapply(found, function(i) if (!is.na(i)) prior[[i]])
  is_stated <- vapply(stated, is.list, NA)
  facts <- list(base = model$base, link = link_kinds(model), is_lambda = is_lambda(model))
  if (!all(is_stated)) facts <- c(facts, default_facts(model, lives))
  priors <- vector("list", length(found))
  bases <- aliases[, 1L]
  for (i in seq_along(found)) {
    parameter <- lapply(facts, `[[`, i)
    priors[[i]] <- if (is_stated[i]) {
      place_prior(check_format(stated[[i]], arg), given[found[i]], parameter, model)
    } else if (is_weak(stated[[i]])) {
      weak_prior(parameter, model)
    } else {
      default(parameter, model)
    }
    bases[i] <- target_name(priors[[i]], parameter, bases[i])
  }
  stats::setNames(
    priors, parameter_names(bases, model$groups[model$group], model$causes[model$cause])
  )
}

target_name <- function(prior, parameter, usual) {
  switch(prior[["on"]] %||% "rate",
    parameter = parameter$base,
    quantile = paste0("B", format(100 * prior$at, scientific = FALSE)),
    cumhaz = paste0("H(", format(prior$at, digits = 4L), ")"),
    scaled = paste0("scaled(", parameter$base, ")"),
    rate = usual
  )
}

is_weak <- function(prior) identical(prior, "weak")

# The names of a list of priors. `example` is a name to suggest.
prior_names <- function(prior, arg, classes, example) {
  if (is.null(prior) || is_weak(prior)) {
    return(character())
  }
  is_prior <- function(x) is_weak(x) || (is.list(x) && inherits(x, classes))
  maker <- if (arg == "hyper") "hyper_gamma()" else "prior_gamma(1, 0.1)"
  example <- paste0("list(", example, " = ", maker, ")")
  if (!is.list(prior) || is.object(prior) || !all(vapply(prior, is_prior, NA))) {
    abort_input(
      "`", arg, "` must be \"weak\" or a named list, as in ", example, ", not ",
      describe(prior), "."
    )
  }
  if (length(prior) > 0L) check_names(prior, arg, example) else character()
}

check_stated_once <- function(given, aliases, arg) {
  bases <- bare_name(given)
  parameter <- row(aliases)[match(bases, aliases)]
  key <- paste(parameter, substring(given, nchar(bases) + 1L))
  twice <- anyDuplicated(key)
  if (twice > 0L) {
    abort_input(
      "`", arg, "` sets one prior twice, as ", backticked(given[key == key[twice]]),
      ". Leave out `", given[twice], "`."
    )
  }
}

# Returns the prior that was given under `name`, with what it is on.
place_prior <- function(prior, name, parameter, model) {
  base <- bare_name(name)
  is_quantile <- base != parameter$base && is_quantile_name(base)
  check_prior_kind(prior, name, if (is_quantile) "log" else parameter$link)
  if (is_quantile) {
    return(prior_on(prior, "quantile", check_quantile_prior(name, parameter, model)))
  }
  if (!parameter$is_lambda) {
    return(prior)
  }
  if (!base %in% c("theta", model$family$rate)) {
    return(prior_on(prior, "parameter"))
  }
  if (base == "theta") prior <- reciprocal_prior(prior)
  if (prior$kind %in% c("gamma", "hyper")) prior else prior_on(prior, "rate")
}

check_prior_kind <- function(prior, name, link) {
  allowed <- switch(link,
    log = c("gamma", "inv_gamma", "lognormal"), logit = "beta", identity = "normal"
  )
  if (!prior$kind %in% c(allowed, if (link == "log") "hyper")) {
    abort_input(
      "The prior of `", name, "` must come from ", enumerate(paste0("prior_", allowed, "()"), "or"),
      ", not be ", format(prior), ". See ?priors."
    )
  }
}

# Returns the share failed.
check_quantile_prior <- function(name, parameter, model) {
  base <- parameter$base
  share <- as.double(substring(bare_name(name), 2L)) / 100
  if (share <= 0 || share >= 1) {
    abort_input("`", name, "` is no quantile. Name a percentage between 0 and 100, as in `B10`.")
  }
  if (!anyNA(model$fixed[model$base == base])) {
    abort_input(
      "A prior on `", name, "` takes the place of `", base, "`, which is held fixed. Leave ",
      "out one or the other."
    )
  }
  if (base %in% model$shared && !all(model$family$parameters %in% model$shared)) {
    abort_input(
      "A prior on `", name, "` takes the place of `", base, "`, which the groups share though ",
      "their quantiles differ. Give the prior to `", base, "`, or leave that out of `shared`."
    )
  }
  share
}

# The free parameters' priors, with those that are alike put together.
format_priors <- function(priors, model) {
  text <- vapply(priors, format, "")[is.na(model$fixed)]
  alike <- split(names(text), factor(text, unique(text)))
  paste0(vapply(alike, enumerate, ""), " ~ ", names(alike), collapse = "; ", recycle0 = TRUE)
}
