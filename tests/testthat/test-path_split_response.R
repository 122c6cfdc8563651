test_that("the parts add up, and each input's is its own response", {
  eq <- small_equilibrium(order = 2)
  slump <- list(tfp = fading(0.95, -0.03), rho = fading(0.05, 0.05))
  linear <- impulse_response(eq, slump, 200)
  for (path in list(linear, solve_transition(eq, slump, 200))) {
    for (by in c("input", "wealth")) {
      parts <- split_response(path, by)
      expect_lt(
        relative_gap(rowsum(parts$consumption, parts$time), path$consumption - eq$consumption, 0),
        1e-5
      )
    }
  }
  parts <- split_response(linear)
  expect_setequal(parts$source, c("r", "w", "rho"))
  jacobian <- as.matrix(sequence_jacobian(eq, "w", "consumption", times = linear$time))
  expect_lt(
    relative_gap(parts$consumption[parts$source == "w"], jacobian %*% (linear$w - eq$w), 0), 1e-5
  )
  expect_s3_class(ggplot2::ggplot_build(plot(parts)), "ggplot_built")
})

test_that("a group's first response is the change of its policies", {
  eq <- solve_equilibrium(models_with_parts()$types, firm())
  path <- solve_transition(eq, list(r = eq$r, transfer = function(t) 0.1 * exp(-t)), 100)
  before <- as.data.frame(households(eq))
  change <- before$mass * (households(path, 0)$consumption - before$consumption)
  poor <- before$wealth <= 1
  parts <- split_response(path, "wealth", probs = sum(before$mass[poor]))
  expect_near(
    parts$consumption[parts$time == 0] / c(sum(change[poor]), sum(change[!poor])), 1, 0.005
  )
  expect_refusal(split_response(path, "wealth", probs = c(0.9, 0.5)), "must rise")
})
