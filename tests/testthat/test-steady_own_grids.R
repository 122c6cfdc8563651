mean_wealth <- function(model, r, w = 1) with(solve_fpk(solve_hjb(model, r, w)), sum(mass * wealth))

test_that("an equilibrium's households are those of its prices, for every kind", {
  first_order <- ha_model(epstein_zin(4, 0.5, 0.05), two_states())
  models <- list(
    first_order, model_with(n = 60), model_with(hours = hours_ghh(0.5, 1), n = 60),
    model_with(life = perpetual_youth(0.02), n = 60), life_model(n = 60),
    ha_population(a = first_order, b = update(first_order, rho = 0.06), shares = c(0.5, 0.5))
  )
  for (model in models) {
    for (market in list(firm(), huggett(2))) {
      eq <- solve_equilibrium(model, market)
      expect_near(mean_wealth(model, eq$r, eq$w) / eq$assets, 1, 1e-5)
    }
  }
})

test_that("a guess does not choose the grid", {
  from <- function(r, w) {
    solve_equilibrium(ha_model(crra(2, 0.05), two_states()), market_equations(
      r ~ 0.35 * assets^-0.65 - 0.1, w ~ 0.65 * assets^0.35, unknowns = c(r = r, w = w)
    ))$r
  }
  expect_near(from(0.01, 0.4), from(0.04, 1.3), 1e-7)
})

test_that("two assets that a search has calibrated are held again at those parameters", {
  model <- ha_model(
    crra(2, 0.024), income_ar1(0.966, 0.92, 3), hours = hours_separable(1, 1e6),
    other_income = other_income(~ 0.425 * level),
    illiquid = illiquid_asset(0.005, 0, 3.25, floor = 0.25)
  )
  found <- solve_equilibrium(model, market_equations(
    assets ~ 1.04, illiquid ~ 12.96, unknowns = c(rho = 0.024, convex = 3.25),
    parameters = c(r = 0.0075)
  ))
  expect_near(
    mean_wealth(update(model, rho = found$rho, convex = found$convex), 0.0075), 1.04, 1e-4
  )
})

test_that("a mass at the limit that turns on the nodes is the same by every route", {
  model <- ha_model(epstein_zin(4, 0.5, 0.05), income_ar1(0.9, 0.4, 5))
  fit <- fitted(calibrate_equilibrium(
    model, aiyagari(1, 0.36, 0.08), c(constrained = 0.02), list(sd = c(0.05, 1))
  ))
  eq <- solve_equilibrium(fit$model, fit$market)
  expect_near(eq$constrained / 0.02, 1, 1e-5)
  expect_near(max(households(eq)$wealth) / max(solve_hjb(fit$model, eq$r, eq$w)$wealth), 1, 2e-7)
})
