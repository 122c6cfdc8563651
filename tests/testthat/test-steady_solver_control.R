test_that("a cap is harmless above consumption, and an error where it binds", {
  for (method in c("auto", "htk_up")) {
    solve <- function(cap) {
      solve_hjb(small_model(), 0.02, 1, method, solver_control(consumption_cap = cap))
    }
    free <- solve(NULL)
    expect_near(solve(1.01 * max(free$consumption))$consumption, free$consumption, 1e-8)
    expect_refusal(solve(0.95 * max(free$consumption)), "`consumption_cap` = .* binds")
    expect_refusal(solve(0.1), "binds")
  }
})

test_that("looser tolerances take fewer iterations", {
  steps <- function(...) {
    glance(solve_hjb(small_model(), 0.02, 1, "htk_up", solver_control(...)))$iterations
  }
  expect_lt(steps(tol_value = 1e-4), steps())
  expect_lt(steps(tol_consumption = 1e-2), steps())
})
