humped <- function(rho, ...) {
  ha_model(crra(2, rho), two_states(), illiquid = illiquid_asset(0.035, 0.03, 1, floor = 0.25), ...)
}

liquid_at <- function(model, r) with(solve_fpk(solve_hjb(model, r)), sum(mass * wealth))

despite_rival <- function(code) suppressWarnings(code, classes = "hact_warning_multiple")

test_that("of two rates that clear bonds, the higher is chosen and the lower named", {
  for (rho in c(0.095, 0.1)) {
    root <- function(rates) {
      stats::uniroot(function(r) liquid_at(humped(rho), r) - 0.5, rates, tol = 1e-6)$root
    }
    warning <- expect_warning(
      eq <- solve_equilibrium(humped(rho), huggett(0.5)), class = "hact_warning_multiple"
    )
    expect_near(eq$r, root(c(0.02, 0.04)), 1e-5)
    named <- as.numeric(sub(".*near r = (-[0-9.]+[0-9]).*", "\\1", conditionMessage(warning)))
    expect_near(named, root(c(-0.1, -0.04)), 0.002)
  }
})

test_that("other grids follow a root at which the excess falls", {
  eq <- despite_rival(solve_equilibrium(humped(0.1), huggett(0.5)))
  errors <- hact:::rough_grid_errors(eq, hact:::grid_quantities(eq))
  expect_lt(errors[["r"]], 5e-4)
})

test_that("the far side of a Laffer curve is named, and refined as it is", {
  model <- ha_model(crra(2, 0.05), two_states(), hours = hours_ghh(1, 1))
  market <- aiyagari(1, 0.36, 0.08, government = government(spending = 0.2, balance = "labor_tax"))
  taxed <- function(tax) {
    calibrate_equilibrium(model, market, c(labor_tax = tax), list(spending = c(0, 1)))
  }
  expect_no_warning(taxed(0.3))
  expect_warning(eq <- taxed(0.6), "labor_tax = 0.349", class = "hact_warning_multiple")
  limits <- with(refine(eq), stats::setNames(limit, quantity))
  # At a given tax there is one steady state.
  given <- solve_equilibrium(model, update(market, labor_tax = 0.6, balance = "spending"))
  expect_near(limits[c("labor_tax", "r")], c(0.6, given$r), 1e-5)
  expect_lt(max(hact:::rough_grid_errors(eq, hact:::grid_quantities(eq))), 1e-4)
})

test_that("a calibration names the other root of equations", {
  model <- ha_model(crra(2, 0.05), two_states(), wealth_grid(order = 2))
  market <- market_equations(
    assets ~ 2, x^2 ~ square, unknowns = c(r = 0.02, x = 1), parameters = c(square = 1)
  )
  eq <- expect_no_warning(calibrate_equilibrium(model, market, c(x = 2), list(square = c(1, 9))))
  record <- hact:::record_of(eq)
  record$unknowns[2] <- -2
  expect_warning(hact:::warn_if_other_root(record, solver_control()), "x = 2")
})

test_that("a steady state that only a coarse grid has is not refined into another", {
  coarse <- ha_model(crra(2, 0.05), two_states(), wealth_grid(upper = 30, n = 30, order = 1))
  fine <- update(coarse, n = 500, order = 2)
  # The coarse grid overstates wealth, and only with that much is there a root near r = 0.02.
  held <- c(liquid_at(coarse, 0.02), liquid_at(fine, 0.02))
  expect_gt(held[1], held[2])
  market <- market_equations(
    (x - 1)^2 * (x - 3) ~ level - assets, unknowns = c(x = 0.9),
    parameters = c(r = 0.02, level = mean(held))
  )
  eq <- solve_equilibrium(coarse, market)
  expect_lt(eq$x, 2)
  expect_error(refine(eq), class = "hact_error_no_equilibrium")
})

test_that("targets that an equilibrium of two assets made are met", {
  truth <- despite_rival(solve_equilibrium(update(humped(0.05), linear = 0.1), huggett(0.5)))
  targets <- c(illiquid = truth$illiquid, wealthy_hand_to_mouth = hand_to_mouth(truth)$wealthy)
  eq <- despite_rival(calibrate_equilibrium(
    humped(0.06), huggett(0.5), targets, list(rho = c(0.04, 0.12), linear = c(0, 0.3))
  ))
  expect_near(c(eq$illiquid, hand_to_mouth(eq)$wealthy) / targets, 1, 1e-6)
})
