test_that("the columns are those of the firm and the budget", {
  model <- model_with(borrowing_premium = 0.06, lower = -1)
  eq <- solve_equilibrium(model, firm(spending = 0.1, debt = 0.5))
  found <- accounts(eq)
  expect_near(c(found$capital, found$investment), (eq$assets - 0.5) * c(1, 0.1), 1e-8)
  expect_near(found$other_uses, with(households(eq), -0.06 * sum(mass * pmin(wealth, 0))), 1e-6)
  expect_near(eq$output - eq$consumption - found$investment - 0.1 - found$other_uses, 0, 1e-9)
  expect_near(c(found$outside, found$gap), 0, 1e-9)
})

test_that("goods markets clear at every date, for every part", {
  for (model in models_with_parts(150)) {
    for (market in list(firm(spending = 0.05, debt = 0.5, balance = "labor_tax"), huggett(2))) {
      eq <- solve_equilibrium(model, market)
      for (solve in list(solve_transition, impulse_response)) {
        paths <- list(levels = function(t) c(0.5 - 0.02 * exp(-0.5 * t), 1.5))
        # Bonds beside a risky asset warn of a spike in the rate.
        expect_near(accounts(despite_the_grid(solve(eq, paths, 400)))$gap, 0, 1e-6)
      }
    }
  }
})

test_that("goods clear in the moment after a jump too", {
  model <- model_with(hours = hours_separable(0.5, 1))
  eq <- solve_equilibrium(model, update(firm(), spending = 0.1, balance = "labor_tax"))
  for (solve in list(solve_transition, impulse_response)) {
    path <- solve(eq, list(transfer = stepfun(2:3, c(0, 0.1, 0))), 150)
    expect_near(accounts(path)$gap, 0, 1e-6)
  }
})

test_that("a steady state invests its depreciation, so that saving would show in the gap", {
  eq <- solve_equilibrium(life_model(lower = -1, life = list(pension = 0.3), n = 100), firm())
  delta <- firm()$parameters$delta
  expect_identical(accounts(eq)$investment, delta * accounts(eq)$capital)
  expect_near(eq$output + eq$pensions - eq$estates - eq$consumption, delta * eq$assets, 1e-8)
})
