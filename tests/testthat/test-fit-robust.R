skip_if_not_installed("survival")

clustered_units <- function(clusters) {
  set.seed(1)
  id <- rep(seq_len(clusters), 3 + seq_len(clusters) %% 4)
  units <- data.frame(id, between = rnorm(clusters)[id], within = rnorm(length(id)))
  life <- rweibull(length(id), 1.3, exp(0.5 * units$between + 0.5 * rnorm(clusters)[id]))
  cbind(units, time = pmin(life, 2), status = life <= 2)
}

test_that("equal clusters of exponential lives give Student's interval for their means", {
  units <- data.frame(time = c(3, 9, 4, 1, 12, 8, 2, 2, 7, 15, 5, 6), id = rep(1:6, each = 2))
  fit <- life_fit(time ~ cluster(id), units, "exponential")
  found <- predict(fit, "mean", method = "wald", level = 0.9)
  student <- t.test(tapply(units$time, units$id, mean), conf.level = 0.9)
  expect_close(found[c("lower", "upper")], student$conf.int, 1e-9)
  expect_output(print(fit), "robust,\\sfrom\\s6\\sclusters")
})

test_that("intervals have Bell and McCaffrey's correction, and standard errors survreg's", {
  units <- clustered_units(8)
  fit <- life_fit(Surv(time, status) ~ between + within + cluster(id), units, "exponential")
  peer <- survival::survreg(
    survival::Surv(time, status) ~ between + within, units, dist = "exponential", cluster = id
  )
  expect_close(fit$se[-1L], sqrt(diag(vcov(peer)))[-1L], 1e-6)

  x <- model.matrix(~ between + within, units)
  scores <- rowsum(x * (units$time * exp(-peer$linear.predictors) - units$status), units$id)
  root <- chol(crossprod(x[units$status, ]))
  whitened <- (x * units$status) %*% solve(root)
  leverages <- lapply(1:8, function(id) crossprod(whitened[units$id == id, ]))
  stretches <- lapply(leverages, function(h) {
    with(eigen(diag(3) - h), vectors %*% (t(vectors) / sqrt(values)))
  })
  corrected <- vapply(1:8, function(id) {
    drop(peer$naive.var %*% t(root) %*% stretches[[id]] %*% solve(t(root), scores[id, ]))
  }, numeric(3))
  for (j in 2:3) {
    b <- vapply(stretches, function(stretch) drop(stretch %*% solve(root)[j, ]), numeric(3))
    pulled <- vapply(1:8, function(id) drop(leverages[[id]] %*% b[, id]), numeric(3))
    values <- eigen(diag(colSums(b * pulled)) - crossprod(pulled))$values
    reach <- qt(0.975, sum(values)^2 / sum(values^2)) * sqrt(sum(corrected[j, ]^2))
    expect_close(confint(fit, j), coef(peer)[[j]] + c(-reach, reach), 1e-6)
  }
})

test_that("the correction does not depend on where a covariate is measured from", {
  units <- clustered_units(8)
  bounds <- function(origin) {
    fit <- life_fit(
      Surv(time, status) ~ I(between + origin) + cluster(id), cbind(units, origin), "weibull",
      regression = "ph"
    )
    predict(fit, "quantile", 0.3, newdata = data.frame(between = 1, origin))[c("lower", "upper")]
  }
  expect_close(bounds(100), bounds(0), 1e-6)
})

test_that("a level that is still not assured is warned of, and no other", {
  fit_of <- function(units) life_fit(Surv(time, status) ~ between + cluster(id), units, "weibull")
  expect_level <- function(code, words) {
    expect_warning(code, words, class = "burrlife_warning_level")
  }
  expect_level(confint(fit_of(clustered_units(4)), "between"), "from 4 clusters")
  twelve <- clustered_units(12)
  expect_level(confint(fit_of(twelve), "shape"), "`shape`.*spread")
  expect_no_warning(confint(fit_of(twelve), c("scale", "between")))
  many <- clustered_units(30)
  expect_no_warning(confint(fit_of(many)))
  many$between <- as.numeric(many$id == 3)
  expect_level(confint(fit_of(many)), "of `between` is.*single cluster")
})
