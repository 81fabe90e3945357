test_that("a study's points and bars follow from its replicates", {
  local_device()
  study <- life_study(
    list(short = plan_type2(20, 8), long = plan_type2(20, 16)), "exponential", c(rate = 2),
    list(mle = est_mle(), guess = function(sample) c(rate = 1)), reps = 100, level = 0.9, seed = 1,
    keep = TRUE
  )
  shown <- expect_invisible(plot(study, c("bias", "coverage")))
  own <- subset(shown, plan == "long" & estimator == "mle")
  replicates <- subset(attr(study, "replicates"), plan == "long" & estimator == "mle")
  error <- replicates$estimate - 2
  expect_close(
    own[1L, c("value", "upper", "aim")], c(mean(error) + c(0, qnorm(0.975) * sd(error) / 10), 0)
  )
  expect_close(
    own[2L, c("value", "aim")], c(mean(replicates$lower < 2 & replicates$upper > 2), 0.9)
  )
  expect_true(all(c("guess", "none", "short", "Coverage") %in% drawn_text()))
  expect_identical(nrow(plot(study[study$plan == "long", ])), 2L)
  expect_refused(plot(study, "power"), "`statistics`")
  expect_refused(plot(study, parm = "k"), "`parm`")
  expect_refused(plot(study[1:3]), "lost")
})
