cause_of <- function(model, market) {
  how <- control_for_core(solver_control())
  core_equilibrium(types_for_core(model), market_for_core(market), how, NULL, FALSE, FALSE)$failure
}

test_that("the search names the cause of its failure, and each cause has its words", {
  risky <- model_with(risky = risky_asset(0.02, 0.1, leverage = 2), n = 50)
  tested <- model_with(other_income = other_income(~ 0.3 * (wealth < 1)), n = 60)
  working <- model_with(hours = hours_ghh(1, 1), n = 60)
  economies <- list(
    always_too_much = list(small_model(upper = NULL), huggett(-1)),
    too_few_bonds = list(risky, huggett(1e4)),
    rates_run_out = list(small_model(lower = -25), huggett(20)),
    grid_too_short = list(small_model(), huggett(100)),
    poverty_trap = list(tested, firm()),
    no_income_risk = list(small_model(income = income_poisson(1), upper = NULL), firm()),
    rate_unresolved = list(small_model(levels = c(0.99, 1.01), n = 10, power = 1), firm()),
    budget_in_deficit = list(working, firm(spending = 2, balance = "labor_tax")),
    too_little_capital = list(
      two_asset_model(n = 14, asset = list(floor = 0, convex = 50)), firm(debt = 1)
    )
  )
  for (cause in names(economies)) expect_identical(do.call(cause_of, economies[[cause]]), cause)
  expect_identical(setdiff(names(economies), names(uncleared_hints)), character())
})

test_that("other income that does not vary with wealth is not taken for a trap", {
  flat <- other_income(~ 0.1 + levy * wealth, levy = 0)
  model <- ha_model(crra(2, 0.05), income_poisson(1), other_income = flat)
  expect_identical(cause_of(model, firm()), "rate_unresolved")
})

test_that("a transition to an economy that cannot clear says so", {
  eq <- solve_equilibrium(small_model(), huggett(0.5))
  expect_refusal(
    solve_transition(eq, list(bonds = function(t) 100 - 99.5 * exp(-t)), 100),
    "no steady state", "no_equilibrium"
  )
})
