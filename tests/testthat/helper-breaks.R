# Densities with breaks, in plain R.

# A Weibull's hazard and cumulative hazard under steps of stress, past a threshold.
broken_weibull <- function(shape, scale, threshold = 0, change = NULL, effect = 0, form = "aft") {
  start <- c(0, change)
  base <- function(age) (pmax(age - threshold, 0) / scale)^shape
  slope <- function(age) ifelse(age > threshold, shape * base(age) / (age - threshold), 0)
  until <- function(t) outer(t, c(change, Inf), pmin)
  step <- function(t) findInterval(t, c(change, Inf), left.open = TRUE) + 1L
  if (form == "ph") {
    return(list(
      hazard = function(t) slope(t) * exp(effect[step(t)]),
      cumhaz = function(t) drop(pmax(sweep(base(until(t)), 2L, base(start)), 0) %*% exp(effect))
    ))
  }
  age <- function(t) drop(pmax(sweep(until(t), 2L, start), 0) %*% exp(-effect))
  list(
    hazard = function(t) slope(age(t)) * exp(-effect[step(t)]), cumhaz = function(t) base(age(t))
  )
}

race_survival <- function(causes, t) exp(-Reduce(`+`, lapply(causes, function(x) x$cumhaz(t))))

race_density <- function(causes, t, which = seq_along(causes)) {
  survival <- race_survival(causes, t)
  hazard <- Reduce(`+`, lapply(causes[which], function(x) x$hazard(t)))
  ifelse(survival > 0, hazard * survival, 0)
}

# Each piece is taken in the cube root of the time since it began, which tames a pole there.
piecewise <- function(f, from, to, breaks = NULL) {
  ends <- c(from, sort(breaks[breaks > from & breaks < to]), to)
  sum(mapply(function(a, b) {
    integrate(function(s) 3 * s^2 * f(a + s^3), 0, (b - a)^(1 / 3), rel.tol = 1e-11)$value
  }, head(ends, -1L), ends[-1L]))
}

# The estimate and the Wald interval of a prediction, against those of a function of coef().
expect_delta <- function(found, fit, f, tolerance = 1e-8) {
  b <- coef(fit)
  step <- 1e-3 * fit$se
  slope <- vapply(seq_along(b), function(i) {
    h <- replace(0 * b, i, step[i])
    if (step[i] > 0) (f(b + h) - f(b - h)) / (2 * step[i]) else 0
  }, 0)
  expect_close(found$estimate, f(b), tolerance)
  se <- sqrt(drop(slope %*% vcov(fit) %*% slope))
  expect_close(found$upper - found$estimate, qnorm(0.975) * se, 1e-4)
}

# Failures from two causes, counted between inspections.
inspected_causes <- function(a, b, width, time = pmin(a, b)) {
  units <- data.frame(since = width * floor(time / width), cause = ifelse(a < b, "A", "B"))
  counts <- aggregate(count ~ since + cause, cbind(units, count = 1), sum)
  cbind(counts, time = counts$since + width)
}

inspected_loglik <- function(rows, causes, breaks = NULL) {
  probability <- function(from, to, cause) {
    piecewise(function(t) race_density(causes, t, cause), from, to, breaks)
  }
  sum(rows$count * log(mapply(probability, rows$since, rows$time, match(rows$cause, c("A", "B")))))
}

# Two Weibull modes, which age exp(2.5) times as fast after time 5.
stepped_modes <- function() {
  set.seed(1)
  a <- rweibull(300, 0.8, 30)
  b <- rweibull(300, 3, 15)
  age <- pmin(a, b)
  inspected_causes(a, b, 2, ifelse(age < 5, age, 5 + (age - 5) * exp(-2.5)))
}

stepped_causes <- function(p) {
  lapply(c("[A]", "[B]"), function(cause) {
    value <- function(name) p[[paste0(name, cause)]]
    broken_weibull(value("shape"), value("scale"), change = 5, effect = c(0, p[["step2"]]))
  })
}
