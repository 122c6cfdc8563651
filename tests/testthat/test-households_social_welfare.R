test_that("the gain is that of a power mean of certainty equivalents", {
  old <- small_equilibrium()
  new <- solve_equilibrium(small_model(), firm(labor_tax = 0.2))
  mean_of <- function(eq, power) {
    with(households(eq), sum(mass * certainty_equivalent^power)^(1 / power))
  }
  expect_near(social_welfare(new, old)$gain, mean_of(new, -3) / mean_of(old, -3) - 1, 1e-12)
  expect_near(social_welfare(new, old, 0)$gain, mean_of(new, 1) / mean_of(old, 1) - 1, 1e-12)
  mixed <- solve_equilibrium(models_with_parts(100)$types, firm())
  expect_refusal(social_welfare(mixed, mixed), "`aversion` has no default")
})
