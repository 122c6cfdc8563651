test_that("the bound covers the true error of a loose solve, for every theta", {
  loose <- solver_control(tol_value = 0.05, tol_consumption = 1)
  cases <- list(
    list(2, 0.4, "howard_newton"), list(20, 0.5, "htk_up"), list(4, 0.5, "htk_down"),
    list(10, 1.5, "auto"), list(0.5, 2, "auto"), list(0.3, 0.2, "auto"), list(1, 1, "auto")
  )
  for (case in cases) {
    model <- small_model(gamma = case[[1]], psi = case[[2]])
    exact <- solve_hjb(model, 0.02)
    rough <- solve_hjb(model, 0.02, 1, case[[3]], loose)
    error <- max(abs(rough$certainty_equivalent / exact$certainty_equivalent - 1))
    expect_gt(error, glance(exact)$error_bound)
    expect_lte(error, glance(rough)$error_bound)
    expect_lt(glance(exact)$error_bound, 1e-10)
  }
})

test_that("it has one row of fixed columns", {
  summary <- glance(small_equilibrium())
  expect_named(summary, c("method", "converged", "iterations", "residual", "error_bound", "upper"))
  expect_true(summary$converged)
  expect_identical(summary$upper, 40)
})
