indebted <- function(...) {
  solve_equilibrium(
    two_asset_model(...), aiyagari(1, 0.36, 0.08, government = government(debt = 0.5))
  )
}

test_that("Jacobians match brute force", {
  eq <- indebted(hours = hours_separable(0.5, 1), asset = list(contribution = 0.05))
  times <- seq(0, 20, by = 1)
  outputs <- c("assets", "illiquid", "consumption", "adjustment_cost", "hours")
  levels <- list(r = eq$r, w = eq$w, premium = eq$premium, convex = 1)
  jacobian <- sequence_jacobian(eq, names(levels), outputs, times = times)
  shape <- exp(-(times - 5)^2 / 8)
  for (input in names(levels)) {
    path <- function(size) {
      paths <- list(r = eq$r)
      paths[[input]] <- function(t) levels[[input]] * (1 + size * exp(-(t - 5)^2 / 8))
      solve_transition(eq, paths, times = times)
    }
    sides <- lapply(c(1e-4, -1e-4), path)
    for (output in outputs) {
      brute <- (sides[[1]][[output]] - sides[[2]][[output]]) / (2e-4 * levels[[input]])
      expect_lt(relative_gap(c(as.matrix(jacobian, output, input) %*% shape), brute, 0), 0.003)
    }
  }
})

test_that("both markets clear along a path, and so do goods", {
  eq <- indebted()
  slump <- list(tfp = fading(1, -0.002))
  path <- solve_transition(eq, slump, 200)
  linear <- impulse_response(eq, slump, 200)
  expect_near(path$assets, 0.5, 1e-6)
  expect_near(c(accounts(path)$gap, accounts(linear)$gap), 0, 1e-6)
  for (column in c("illiquid", "premium", "consumption")) {
    expect_lt(relative_gap(linear[[column]], path[[column]], eq[[column]]), 0.02)
  }
  expect_near(inequality(path, "illiquid", times = path$time[40])$mean, path$illiquid[40], 1e-8)
  expect_near(hand_to_mouth(path, times = 200)$total, hand_to_mouth(eq)$total, 1e-3)
  despite_the_grid(expect_near(summary(mpc(path))$mean / summary(mpc(eq))$mean, 1, 0.03))
  expect_named(simulate(path, 3, 1, times = 0:1)[3:5], c("wealth", "illiquid", "state"))
  expect_lt(summary(welfare(path, eq))$mean, 0)
  parts <- split_response(linear, "wealth")
  expect_lt(
    relative_gap(
      c(tapply(parts$consumption, parts$time, sum)), linear$consumption - eq$consumption, 0
    ),
    0.01
  )
  poorer <- transform(households(eq), illiquid = 0.99 * illiquid)
  expect_near(
    solve_transition(eq, horizon = 200, initial = poorer)$illiquid[1], 0.99 * eq$illiquid, 1e-7
  )
})

test_that("two-asset HANK revalues the illiquid asset, and can be estimated", {
  eq <- solve_equilibrium(two_asset_model(), two_asset_hank())
  cut <- list(surprise = function(t) -0.001 * exp(-0.5 * t))
  linear <- impulse_response(eq, cut, 150)
  path <- solve_transition(eq, cut, 150)
  expect_gt(linear$output[1], eq$output)
  expect_lt(relative_gap(linear$output, path$output, eq$output), 0.02)
  expect_lt(relative_gap(path$illiquid, path$price, eq$price), 0.002)
  # Walras's law: output is consumed, or used up by adjustment and by borrowers.
  expect_near(
    with(accounts(path), output - consumption - other_uses), 0, 0.01 * (path$output[1] - eq$output)
  )

  risk <- aggregate_risk(eq, list(surprise = shock_ar1(exp(-0.5), 0.001)))
  expect_near(risk$output[1] / (eq$output - linear$output[1]), 1, 0.01)
  data <- simulate(risk, seed = 1)["output"]
  fit <- estimate_economy(risk, data, list(surprise.sd = c(1e-4, 0.01)))
  expect_lt(abs(fit$estimate - 0.001), 3 * fit$std.error)
})
