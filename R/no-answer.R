# The errors for an estimate or a posterior that does not exist.

abort_no_mle <- function(failure, model) {
  group <- model$groups[failure$group]
  family <- model$family
  reason <- switch(failure$limit,
    "no failures" = "it has no failures. Test for longer, or use life_bayes() with a proper prior.",
    "point mass" = paste(
      "the likelihood rises without bound towards a point mass, as it does when every failure",
      "falls at the last time on test. Hold the shape with `fixed`, or use life_bayes()",
      "with a proper prior."
    ),
    weibull = "a Weibull limit, at infinite `k`, fits better. Use family = \"weibull\".",
    exponential = paste(
      "the exponential limit, at infinite `shape` and `scale`, fits better.",
      "Use family = \"exponential\"."
    ),
    pareto = if (family$name == "burr12") {
      paste("no failure is below 1, so a Pareto limit, at infinite `c`, fits better.", unit_advice)
    } else {
      paste(
        "a Pareto limit that starts at the first failure, at infinite `c`, fits better. Use",
        "family = \"pareto\" with fixed = c(scale = ), or compare families with life_compare()."
      )
    }
  )
  abort(
    "no_mle", "The ", family$label, " likelihood has no maximum for ",
    if (is.null(group)) "this sample" else paste("group", quoted(group)), ": ", reason,
    fields = list(limit = failure$limit, group = group)
  )
}

unit_advice <- paste(
  "Use family = \"burr12_scale\", or a larger unit of time (such as time / 1000) in which the",
  "first failure is below 1."
)

abort_improper <- function(parameter, model) {
  family <- model$family
  bases <- unique(prior_aliases(model)[, 1L])
  example <- function(base) {
    if (base %in% family$signed) {
      "prior_normal(0, 1)"
    } else if (base == "p") {
      "prior_beta(1, 1)"
    } else {
      "prior_gamma(1, 0.1)"
    }
  }
  is_shape <- model$base[parameter] %in% family$shapes
  abort(
    "improper", "The posterior is improper: under this prior the data do not pin down `",
    model$names[parameter],
    "`. Pass a proper prior that suits the unit of time, such as prior = list(",
    toString(paste(bases, "=", vapply(bases, example, ""))), ").",
    if (family$name == "burr12" && is_shape) {
      paste(" If no failure is below 1, the unit is the cause.", unit_advice)
    },
    fields = list(parameter = model$names[parameter])
  )
}
