test_that("an error points at the call that the user made", {
  error <- expect_refusal(crra(2, -1), "`rho`")
  expect_identical(error$call, quote(crra(2, -1)))
})

test_that("braces in a user's text are not evaluated", {
  expect_refusal(solve_hjb(small_model(), 0.02, method = "{stop()}"), "\\{stop\\(\\)\\}")
})

test_that("a bound that matters warns once, and one that does not is silent", {
  expect_identical(warnings_of(cramped <- small_equilibrium(upper = 8)), "hact_warning_grid")
  expect_identical(
    warnings_of(solve_fpk(solve_hjb(small_model(upper = 8), 0.02))), "hact_warning_grid"
  )
  # The search passes rates at which this bound is full; only the answer counts.
  expect_silent(roomy <- small_equilibrium(upper = 22))
  expect_gt(abs(cramped$r - roomy$r), 1e-4)
})
