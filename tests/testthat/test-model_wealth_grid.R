test_that("nodes follow the formula", {
  for (power in c(1, 2, 2.5)) {
    hjb <- solve_hjb(small_model(power = power), 0.02)
    expect_near(hjb$wealth, rep(-0.15 + 40.15 * seq(0, 1, length.out = 150)^power, 2), 1e-13)
  }
  expect_refusal(wealth_grid(1, 1), "`upper` must be above 1")
})

test_that("an automatic bound is reported, and more room changes nothing", {
  automatic <- small_model(upper = NULL)
  for (model in list(automatic, update(automatic, levels = c(0.9, 1.1), n = 600))) {
    eq <- solve_equilibrium(model, firm())
    upper <- glance(eq)$upper
    expect_identical(upper, max(households(eq)$wealth))
    # Four times the span with twice the cells has the same first nodes.
    wider <- update(model, upper = -0.15 + 4 * (upper + 0.15), n = 2 * model$grid$n - 1)
    expect_near(solve_equilibrium(wider, firm())$r, eq$r, 1e-9)
  }
})

test_that("units of money only scale the answer", {
  for (automatic in c(TRUE, FALSE)) {
    solve <- function(unit) {
      small_equilibrium(
        gamma = 20, levels = unit * c(0.5, 1.5), lower = -0.15 * unit,
        upper = if (!automatic) 40 * unit
      )
    }
    base <- solve(1)
    for (unit in c(1e-3, 1e6)) {
      eq <- solve(unit)
      expect_near(c(eq$r, eq$assets / unit) / c(base$r, base$assets), 1, 1e-9)
      expect_near(households(eq)$consumption / unit / households(base)$consumption, 1, 1e-9)
      expect_near(households(eq)$mass, households(base)$mass, 1e-9)
    }
  }
})
