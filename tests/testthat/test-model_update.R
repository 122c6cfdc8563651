test_that("updating equals building anew", {
  expect_identical(
    update(small_model(), gamma = 10, n = 2000, upper = NULL, levels = c(1, 2)),
    ha_model(
      epstein_zin(10, 0.5, 0.05), income_poisson(c(1, 2), c(0.2, 0.2)),
      wealth_grid(-0.15, NULL, 2000)
    )
  )
  ladder <- small_model(income = income_ar1(0.9, 0.4, 5))
  expect_identical(update(ladder, sd = 0.2, n = 50)$income, income_ar1(0.9, 0.2, 5))
  expect_identical(update(firm(wage = 1), wage = NULL, tfp = 1), aiyagari(1, 0.35, 0.1))
  expect_identical(
    update(firm(labor_tax = 0.2), balance = "labor_tax", transfer = 0.1),
    aiyagari(0.95, 0.35, 0.1, government = government(transfer = 0.1, balance = "labor_tax"))
  )
})

test_that("CRRA stays CRRA until psi is set", {
  model <- small_model(preferences = crra(2, 0.05))
  expect_identical(update(model, gamma = 5)$preferences, crra(5, 0.05))
  expect_identical(update(model, psi = 2)$preferences, epstein_zin(2, 2, 0.05))
})

test_that("unknown names and bad values are refused", {
  expect_refusal(small_model(gama = 3), "`gama`.*Choose from `gamma`")
  expect_refusal(update(huggett(), tfp = 1), "`tfp`")
  expect_refusal(small_model(rho = 0), "`rho` must be")
})

test_that("a name that abbreviates `object` is a parameter like any other", {
  market <- custom_market(
    function(r) list(w = 1), function(r, assets, ...) assets - list(...)$o - list(...)$a,
    parameters = list(o = 1, a = 0.5)
  )
  expect_near(solve_equilibrium(small_model(), update(market, o = 2))$assets, 2.5, 1e-8)
  expect_refusal(firm(obj = 2), "`obj`")
  expect_error(update(2, x = 1), "call component|subscript")
})
