test_that("the curves are households' assets and the firm's capital", {
  curves <- asset_curves(small_model(), firm(wage = 1), c(0.02, -0.2, 0.01, 0.06))
  expect_identical(curves$r, c(0.01, 0.02))
  expect_near(curves$demand, (0.35 * 0.95 / (curves$r + 0.1))^(1 / 0.65), 1e-12)
  expect_near(curves$supply[2], inequality(solve_fpk(solve_hjb(small_model(), 0.02)))$mean, 1e-10)
  expect_refusal(asset_curves(small_model(), firm(), 0.07), "None of `rates`")
})

test_that("default rates enclose the equilibrium", {
  for (market in list(firm(), huggett())) {
    crossing <- summary(asset_curves(small_model(), market))
    r <- solve_equilibrium(small_model(), market)$r
    expect_true(crossing$low < r && r < crossing$high)
  }
})

test_that("several equilibria show up", {
  supply <- function(r) inequality(solve_fpk(solve_hjb(small_model(), r)))$mean
  wavy <- custom_market(
    function(r) list(w = 1), function(r, assets) assets - supply(r) + (r + 0.04) * r * (r - 0.02),
    c(-0.1, 0.03)
  )
  expect_near(summary(asset_curves(small_model(), wavy))$r, c(-0.04, 0, 0.02), 1e-4)
})

test_that("with a life cycle or two assets, they lie around it", {
  skip_on_cran()
  indebted <- firm(debt = 0.3, balance = "labor_tax")
  models <- list(
    life_model(life = list(pension = 0.3), n = 100), model_with(risky = risky_asset(0.03, 0.2, 3)),
    model_with(preferences = crra(2, 0.06), illiquid = illiquid_asset(0.03, 0.04, 0.8, 2, 0.2))
  )
  for (model in models) {
    eq <- solve_equilibrium(model, indebted)
    crossing <- summary(asset_curves(model, indebted))
    expect_near(crossing$r, eq$r, 1e-4)
    expect_near(crossing$assets / eq$assets, 1, 0.002)
  }
})
