# Above 2,500 nodes times states, dynamics are found on fewer nodes first, or alone.
large_model <- function(n = 700) {
  ha_model(crra(2, 0.05), income_ar1(0.9, 0.5, 5), wealth_grid(n = n, order = 2))
}

test_that("a transition of large households clears on all of their nodes", {
  eq <- solve_equilibrium(large_model(), firm())
  tfp <- fading(0.95, -0.05)
  path <- solve_transition(eq, list(tfp = tfp), 200)
  prices <- lapply(path[c("r", "w")], function(x) stats::approxfun(path$time, x, rule = 2))
  alone <- solve_transition(eq, prices, times = path$time)
  capital <- (0.35 * tfp(path$time) / (path$r + 0.1))^(1 / 0.65)
  expect_lt(relative_gap(alone$assets, capital, eq$assets), 1e-4)
})

test_that("their responses and Jacobians are the derivatives of transitions", {
  eq <- solve_equilibrium(large_model(), firm())
  linear <- impulse_response(eq, list(tfp = fading(0.95, 1e-3)), 200)
  paths <- lapply(c(1e-3, -1e-3), function(size) {
    solve_transition(eq, list(tfp = fading(0.95, size)), times = linear$time)
  })
  for (name in c("r", "assets", "consumption")) {
    central <- eq[[name]] + (paths[[1]][[name]] - paths[[2]][[name]]) / 2
    expect_lt(relative_gap(linear[[name]], central, eq[[name]]), 5e-4)
  }
  times <- seq(0, 40, by = 2)
  bump <- function(size) {
    solve_transition(eq, list(r = function(t) eq$r + size * (t == 10)), times = times)$consumption
  }
  jacobian <- as.matrix(sequence_jacobian(eq, "r", times = times), "consumption", "r")
  expect_lt(relative_gap(jacobian[, 6], (bump(1e-5) - bump(-1e-5)) / 2e-5, 0), 1e-3)
})
