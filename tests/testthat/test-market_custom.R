capital <- function(r, tfp) (0.35 * tfp / (r + 0.1))^(1 / 0.65)
own_firm <- custom_market(
  prices = function(r, tfp) list(w = 0.65 * tfp * capital(r, tfp)^0.35),
  excess = function(r, assets, ...) assets - capital(r, ...),
  parameters = list(tfp = 0.95)
)
flat <- function(r) c(w = 1)

test_that("rebuilding aiyagari() gives the same rate", {
  expect_near(solve_equilibrium(small_model(), own_firm)$r, small_equilibrium()$r, 1e-10)
  expect_near(
    solve_equilibrium(small_model(upper = NULL), update(own_firm, tfp = 1.1))$r,
    solve_equilibrium(small_model(upper = NULL), firm(tfp = 1.1))$r, 1e-10
  )
})

test_that("the excess may have either sign and any units", {
  for (weight in c(-1, 1e-6, 1e6)) {
    market <- custom_market(flat, function(r, assets) weight * (assets - 2))
    expect_near(
      solve_equilibrium(small_model(), market)$r, solve_equilibrium(small_model(), huggett(2))$r,
      1e-10
    )
  }
})

test_that("a user's error arrives intact", {
  mine <- function(...) rlang::abort("My own words.", class = "mine", detail = 7)
  for (market in list(custom_market(mine, identity), custom_market(flat, mine))) {
    error <- expect_error(solve_equilibrium(small_model(), market), "My own words", class = "mine")
    expect_identical(error$detail, 7)
  }
})

test_that("bad markets are refused", {
  solve <- function(...) solve_equilibrium(small_model(), custom_market(...))
  bonds <- function(r, assets) assets - 2
  expect_refusal(solve(function(r) 1, bonds), "`prices` must return a list")
  expect_refusal(solve(function(r) list(w = 1, tax = 0), bonds), "`prices` has `tax`")
  expect_refusal(solve(flat, function(r, assets) NaN), "`excess` must return one finite number")
  expect_refusal(solve(flat, bonds, interval = c(1, 0)), "`interval` must be")
  expect_refusal(solve(flat, bonds, interval = c(0.06, 0.1)), "at least rho")
  expect_refusal(solve(flat, function(r, assets) sign(r - 0.01) + 0.5), "jumps", "no_equilibrium")
})

test_that("a custom market clears along a path as the built-in one does", {
  capital <- function(r, tfp) (0.35 * tfp / (r + 0.1))^(1 / 0.65)
  production <- custom_market(
    function(r, tfp) list(w = 0.65 * tfp * capital(r, tfp)^0.35),
    function(r, assets, tfp) assets - capital(r, tfp), parameters = list(tfp = 0.95)
  )
  bonds <- custom_market(function(r) list(w = 1), function(r, assets) assets)
  cases <- list(
    list(production, firm(), list(tfp = fading(0.95, -0.03))),
    list(bonds, huggett(), list(rho = fading(0.05, 0.1)))
  )
  model <- small_model(order = 2, lower = -1, n = 100)
  for (case in cases) {
    for (solve in list(solve_transition, impulse_response)) {
      paths <- lapply(case[1:2], function(market) {
        solve(solve_equilibrium(model, market), case[[3]], 150)
      })
      expect_near(paths[[1]]$r, paths[[2]]$r, 1e-7)
    }
  }
})

test_that("arguments named `r` and `assets` get those, in any order", {
  rate <- solve_equilibrium(small_model(), huggett(2))$r
  excesses <- list(
    function(assets, r) assets - 2, function(assets, rate) assets - 2 + rate - rate,
    function(held, r) held - 2, function(assets, supply = 2) assets - supply,
    function(i, held) held - 2, function(..., assets) assets - 2, function(...) ..2 - 2
  )
  for (excess in excesses) {
    market <- custom_market(function(wage = 1, r) list(w = wage), excess)
    expect_near(solve_equilibrium(small_model(), market)$r, rate, 1e-10)
  }
  swapped <- custom_market(
    function(tfp, r) list(w = 0.65 * tfp * capital(r, tfp)^0.35),
    function(tfp, assets, r) assets - capital(r, tfp), parameters = list(tfp = 0.95)
  )
  paths <- lapply(list(swapped, firm()), function(market) {
    eq <- solve_equilibrium(small_model(n = 100), market)
    impulse_response(eq, list(tfp = fading(0.95, -0.03)), 150)$r
  })
  expect_near(paths[[1]], paths[[2]], 1e-7)
})

test_that("demand less supply clears on an automatic grid", {
  model <- small_model(upper = NULL, order = 2)
  excesses <- list(
    function(r, assets) capital(r, 0.95) - assets,
    function(r, assets) capital(r, 0.95) / assets - 1,
    function(r, assets) 0.35 * 0.95 * assets^-0.65 - 0.1 - r
  )
  for (excess in excesses) {
    market <- custom_market(own_firm$prices, excess, parameters = list(tfp = 0.95))
    expect_near(solve_equilibrium(model, market)$r, solve_equilibrium(model, firm())$r, 1e-8)
  }
  pegged <- custom_market(flat, function(r, assets) 0.02 - r)
  expect_near(solve_equilibrium(model, pegged)$r, 0.02, 1e-10)
})

test_that("a parameter that no function takes is named", {
  expect_warning(
    custom_market(flat, function(r, assets, supply) 0, parameters = list(supply = 1, tax = 0.3)),
    "has `tax`, which", class = "hact_warning_unused"
  )
})
