test_that("the firm pays marginal products, and goods clear", {
  eq <- small_equilibrium(levels = c(1, 3))
  expect_near(eq$output, 0.95 * eq$assets^0.35 * 2^0.65, 1e-8)
  expect_near(c(eq$r, eq$w), c(0.35 * eq$output / eq$assets - 0.1, 0.65 * eq$output / 2), 1e-9)
  expect_near(eq$consumption + 0.1 * eq$assets, eq$output, 1e-8)
})

test_that("wage and labour can be fixed", {
  eq <- solve_equilibrium(small_model(), firm(wage = 1.2, labor = 0.8))
  expect_identical(eq$w, 1.2)
  expect_near(eq$r, 0.35 * 0.95 * (eq$assets / 0.8)^-0.65 - 0.1, 1e-9)
})

test_that("households hold the bonds", {
  eq <- solve_equilibrium(small_model(), huggett(2))
  expect_near(c(eq$assets, eq$w, eq$output, eq$consumption), c(2, 1, 1, 1 + 2 * eq$r), 1e-8)
  expect_refusal(huggett(government = list(debt = 1)), "`government` must come from")
})
