cases <- read_cases("equilibria.json")

test_that("every reference economy is matched, at its nodes too", {
  for (case in cases) {
    eq <- solve_case(case)
    expect_near(eq$r, case$r, 1e-10)
    expect_near(c(eq$w, eq$assets, eq$constrained), c(case$w, case$assets, case$constrained), 1e-7)
    for (column in c("consumption", "certainty_equivalent")) {
      expect_near(t(as_states(households(eq), column)[case$nodes, ]), case[[column]], 1e-7)
    }
  }
  expect_named(eq, c("r", "w", "assets", "consumption", "output", "constrained", "excess"))
})

test_that("the paper's methods find the same rates", {
  applies <- list(
    paper_1 = "howard_newton", paper_2 = c("htk_up", "htk_down"), paper_3 = c("htk_up", "htk_down"),
    standard_aiyagari = "howard_newton", standard_huggett = "howard_newton"
  )
  for (name in names(applies)) {
    for (method in applies[[name]]) {
      eq <- solve_case(cases[[name]], method)
      expect_near(eq$r, cases[[name]]$r, 1e-9)
      expect_identical(glance(eq)$method, method)
    }
  }
})

test_that("the search stays where the borrowing limit can be honoured", {
  case <- cases$standard_aiyagari
  case$model$lower <- -0.8
  expect_near(solve_case(case)$r, 0.04760301, 1e-8)
})

test_that("the Huggett economy clears across the plane of preferences", {
  withr::local_seed(1)
  pairs <- rbind(
    expand.grid(c(0.1, 100), c(0.1, 10)),
    matrix(sample(100, 60, TRUE) / 10, 30, dimnames = list(NULL, c("Var1", "Var2")))
  )
  for (k in seq_len(nrow(pairs))) {
    model <- update(model_of(cases$huggett_gamma_3_psi_0.2), gamma = pairs[k, 1], psi = pairs[k, 2])
    eq <- solve_equilibrium(model, huggett())
    frame <- households(eq)
    expect_lt(max(plain_residual(frame, model, eq$r), plain_imbalance(frame, model)), 1e-9)
    expect_near(sum(frame$mass * frame$wealth), 0, 1e-9)
  }
})

test_that("random economies clear with no tuning", {
  for (seed in 1:25) {
    economy <- random_economy(seed)
    expect_silent(eq <- solve_equilibrium(economy$model, economy$market))
    expect_lt(plain_residual(households(eq), economy$model, eq$r), 1e-9)
    expect_lt(abs(eq$excess), 1e-8)
  }
})

test_that("little risk gives a rate just under rho", {
  eq <- small_equilibrium(levels = c(0.98, 1.02), upper = NULL, n = 4000)
  expect_true(eq$r < 0.05 && eq$r > 0.0499)
})

test_that("where a coarse grid makes assets jump, a stationary mixture clears the market", {
  model <- small_model(gamma = 10, psi = 2, levels = c(0.8, 1.2), n = 30)
  rate <- function(bonds) {
    eq <- solve_equilibrium(model, huggett(bonds))
    expect_near(eq$assets, bonds, 1e-8)
    expect_lt(plain_imbalance(households(eq), model), 1e-6)
    eq$r
  }
  expect_lt(min(diff(vapply(seq(0.2, 1.2, by = 0.05), rate, numeric(1)))), 1e-12)
})
