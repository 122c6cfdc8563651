eq <- small_equilibrium()

test_that("bad paths are refused", {
  solve <- function(paths, from = eq) solve_transition(from, paths, 100)
  expect_refusal(solve(function(t) 1), "named list of functions")
  expect_refusal(solve(list(bonds = 1)), "`paths` has `bonds`")
  expect_refusal(solve(list(tfp = "high")), "`paths\\$tfp` must be one finite number")
  expect_refusal(solve(list(tfp = function(t) -0.03 * exp(-t))), "levels, not deviations")
  expect_refusal(solve(list(labor_tax = 20)), "must stay below 1")
  expect_refusal(solve(list(transfer = 0.1)), "`transfer` balances the budget")
  expect_refusal(solve(list(debt = 1)), "wealth cannot jump")
  expect_refusal(
    solve(list(bonds = 2), solve_equilibrium(small_model(), huggett(1))), "wealth cannot jump"
  )
})

test_that("households alone, given the equilibrium's path of prices, repeat it", {
  full <- solve_transition(eq, list(tfp = fading(0.95, -0.05)), 200)
  prices <- list(r = approxfun(full$time, full$r), w = approxfun(full$time, full$w))
  alone <- solve_transition(eq, prices, times = full$time)
  expect_near(alone$assets[full$time < 50], full$assets[full$time < 50], 1e-7)
  expect_near(alone$output, 0.95 * alone$assets^0.35, 1e-12)
})
