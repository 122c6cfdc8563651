test_that("a tax on wealth is a lower return", {
  plain <- small_model(order = 2, upper = 200, n = 400)
  taxed <- solve_fpk(
    solve_hjb(update(plain, other_income = other_income(~ -levy * wealth, levy = 0.01)), 0.03)
  )
  expect_near(inequality(taxed)$mean, inequality(solve_fpk(solve_hjb(plain, 0.02)))$mean, 1e-7)
})

test_that("a means test makes the value non-concave, and can trap the poor", {
  tested <- function(benefit, income = two_states()) {
    part <- other_income(~ benefit * (wealth < 1), benefit = benefit)
    ha_model(crra(2, 0.05), income, wealth_grid(upper = 30, n = 600), other_income = part)
  }
  frame <- despite_the_grid(solve_fpk(solve_hjb(tested(0.15), 0.03)))
  low <- frame[frame$state == 2, ]
  expect_gt(max(diff(diff(low$value) / diff(low$wealth))), 0)
  expect_near(sum(frame$mass * frame$saving), 0, 1e-6)
  expect_gte(min(frame$mass), 0)

  bonus <- other_income(~ 0.5 * (wealth > 10 & wealth < 40))
  split <- ha_model(crra(2, 0.05), income_poisson(c(0.9, 1.1), c(1, 1)), other_income = bonus)
  expect_true("hact_warning_multiple" %in% warnings_of(solve_fpk(solve_hjb(split, 0))))
})

test_that("a formula that goes wrong is named with the wealth and the state", {
  solve <- function(formula) {
    solve_hjb(model_with(other_income = other_income(formula), lower = -1), 0.02)
  }
  expect_refusal(solve(~ log(wealth)), "wealth = -1, state = 1.*NaN")
  expect_refusal(solve(~ ifelse(state == 2, NA, 0)), "state = 2.*NA")
  expect_refusal(solve(~ max(wealth, 0)), "length 1")
  expect_refusal(solve(~ stop("broken")), "state = 1.*broken")
  expect_refusal(other_income(~ 0.1 * welth), "`welth`.*`wealth`")
})

test_that("a formula keeps the functions that it calls", {
  levy <- function(x) -0.01 * x
  model <- model_with(other_income = other_income(~ levy(wealth)))
  levy <- NULL
  frame <- solve_hjb(unserialize(serialize(model, NULL)), 0.02)
  expect_near(frame$other_income, -0.01 * frame$wealth, 1e-12)
})
