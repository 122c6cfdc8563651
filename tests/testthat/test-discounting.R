test_that("a path of rho changes patience, not marginal utility", {
  for (case in read_cases("households.json")[c("patience_crra", "patience")]) {
    model <- from_code(sub(", order = 2", ", n = 2000", case$model))
    eq <- steady_state_at(model, case$r)
    for (solve in list(solve_transition, impulse_response)) {
      path <- solve(eq, from_code(case$paths), 100)
      for (column in names(case$values)) {
        expected <- case$values[[column]]
        found <- approx(path$time, path[[column]] - eq[[column]], case$time)$y
        expect_near(found, expected, 0.01 * max(abs(expected)))
      }
    }
  }
})

test_that("consumption follows the Euler equation at the rate of each date", {
  eq <- solve_equilibrium(small_model(gamma = 1, psi = 1.5, upper = 60, n = 2000), huggett(2))
  # A rich household hardly minds its income risk, so its growth of consumption is psi * (r - rho).
  rho <- stepfun(c(1, 3), c(0.05, 0.1, 0.05))
  rich <- data.frame(wealth = 40, state = 1:2, mass = 0.5)
  growth <- function(paths) {
    path <- solve_transition(eq, c(list(r = eq$r), paths), 100, initial = rich)
    diff(log(approx(path$time, path$consumption, c(0, 1, 3, 4))$y))
  }
  expect_near(growth(list(rho = rho)) - growth(list()), c(0, -1.5 * 0.05 * 2, 0), 2e-3)
})
