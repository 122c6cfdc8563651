test_that("parts in the wrong place are refused", {
  expect_refusal(ha_model(income_poisson(1), crra(2, 0.05)), "`preferences` must come from")
  expect_refusal(solve_equilibrium(firm(), small_model()), "must come from")
})

test_that("sizes past the limit are refused before solving", {
  expect_refusal(wealth_grid(n = 1e12), "10 million")
  expect_refusal(
    small_model(income = income_ar1(0.9, 0.4, 100), n = 1e5), "100 income states is 8,928"
  )
})
