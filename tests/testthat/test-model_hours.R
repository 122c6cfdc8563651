test_that("GHH hours follow their closed form, under a progressive tax too", {
  market <- firm(progressivity = 0.2, labor_tax = 0.1)
  eq <- solve_equilibrium(model_with(hours = hours_ghh(0.5, 2)), market)
  frame <- households(eq)
  pay <- 0.9 * 0.8 * (eq$w * c(0.5, 1.5)[frame$state])^0.8
  expect_near(frame$hours, (pay / 2)^(1 / (1 / 0.5 + 0.2)), 1e-10)
  expect_near(eq$labor, sum(frame$mass * frame$hours * c(0.5, 1.5)[frame$state]), 1e-10)
})

test_that("hours and a balancing tax calibrate to two targets", {
  fit <- calibrate_equilibrium(
    model_with(hours = hours_separable(0.5, 1)),
    firm(spending = 0.1, debt = 0.5, balance = "labor_tax"),
    c(r = 0.03, hours = 0.8), list(rho = c(0.03, 0.1), disutility = c(0.1, 10))
  )
  eq <- do.call(solve_equilibrium, fitted(fit))
  expect_near(c(eq$r, eq$hours), c(0.03, 0.8), 1e-7)
  expect_near(eq$labor_tax * eq$w * eq$labor, 0.1 + 0.5 * eq$r, 1e-9)
  expect_near(inequality(eq, "hours")$mean, 0.8, 1e-7)
  expect_near(inequality(eq, "earnings")$mean, eq$w * eq$labor, 1e-7)
})

test_that("debt and spending beyond any hours are refused", {
  expect_refusal(
    solve_hjb(model_with(hours = hours_leisure(0.4), lower = -30), 0.03), "No hours can service"
  )
  expect_refusal(
    solve_equilibrium(
      model_with(hours = hours_ghh(1, 1)), firm(spending = 2, balance = "labor_tax")
    ),
    "`labor_tax` cannot raise the revenue", "no_equilibrium"
  )
  expect_refusal(update(model_with(hours = hours_ghh(1, 1)), order = 1), "order")
})
