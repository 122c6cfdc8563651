test_that("the curve is convex, ends at (1, 1) and encloses half the Gini", {
  eq <- small_equilibrium(lower = 0)
  curve <- lorenz(eq)
  expect_near(unlist(curve[c(1, 2, nrow(curve)), ]), c(0, eq$constrained, 1, 0, 0, 1), 1e-14)
  area <- integrate(approxfun(curve$population, curve$share, ties = "ordered"), 0, 1)$value
  expect_near(1 - 2 * area, inequality(eq)$gini, 1e-4)
  expect_near(unlist(lorenz(eq, "income")), c(0, 0.5, 1, 0, 0.25, 1), 1e-14)
})

test_that("it is undefined in zero net supply", {
  expect_warning(
    curve <- lorenz(solve_equilibrium(small_model(), huggett())), class = "hact_warning_undefined"
  )
  expect_true(all(is.na(curve$share)))
  expect_refusal(plot(curve), "no Lorenz curve")
})
