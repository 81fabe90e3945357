paper_design <- function(paper) {
  source(system.file("paper-studies", paste0(paper, ".R"), package = "burrlife"), TRUE)$value
}

test_that("each paper's design has all its cells, and every estimator runs", {
  cells <- c(salem = 18, parviz = 24, bazyar = 20, abushal = 16)
  for (paper in names(cells)) {
    studies <- paper_design(paper)$studies
    plans <- unlist(lapply(studies, `[[`, "plan"), recursive = FALSE)
    expect_length(plans, cells[[paper]])
    for (arguments in studies) {
      expect_false(anyDuplicated(arguments$plan) > 0L)
      arguments$plan <- tail(arguments$plan, 1L)
      study <- do.call(life_study, c(arguments, reps = 2, seed = 1, progress = FALSE))
      expect_setequal(study$estimator, names(arguments$estimators))
      expect_true(all(study$failed == 0))
    }
  }
})

test_that("the cells are those of the papers' tables", {
  expect_equal(
    paper_design("salem")$studies[[1L]]$plan[["n=50+50 r=40 early"]],
    plan_joint(c(rep(10, 6), rep(0, 34)), c(X = 50, Y = 50))
  )
  expect_equal(
    paper_design("parviz")$studies[[1L]]$plan[["n=30 m=24 k=12 T=0.9 R1"]],
    plan_gphcs(c(3, rep(0, 22), 3), 12, 0.9)
  )
  expect_equal(
    paper_design("bazyar")$studies[[1L]]$plan[["n=30 m=15 r2"]],
    plan_progressive(c(2, 2, 0, 0, 1, 2, 2, 6, rep(0, 7)))
  )
  retracted <- paper_design("abushal")
  expect_match(retracted$paper, "retracted")
  expect_equal(
    retracted$studies[[2L]]$plan[["tau=0.5 n=40+60"]], plan_type1(c(A = 40, B = 60), 0.5)
  )
})
