test_that("states add up to the equilibrium", {
  eq <- small_equilibrium(rates = c(0.3, 0.1))
  states <- summary(eq)
  expect_near(states$share, c(0.25, 0.75), 1e-13)
  expect_near(sum(states$share * states$mean_wealth), eq$assets, 1e-12)
  expect_near(sum(states$constrained), eq$constrained, 1e-15)
  expect_identical(states$target_wealth[1], -0.15)
  expect_named(
    summary(solve_hjb(small_model(), 0.02)),
    c("state", "income", "saving_at_limit", "target_wealth")
  )
})
