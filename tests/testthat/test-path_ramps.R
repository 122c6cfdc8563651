with_rule <- function(rule, ..., states = "debt", unknowns = NULL) {
  solve_equilibrium(model_with(preferences = crra(2, 0.05), n = 200), market_equations(
    rule, ...,
    0.02 * inflation ~ 0.1 * (output - 1) + d(inflation), w ~ output - tax,
    tax ~ 0.2 + r * debt + 0.1 * (debt - 2), d(debt) ~ r * debt + spending - tax, assets ~ debt,
    unknowns = c(r = 0.02, inflation = 0, output = 1, w = 0.76, tax = 0.24, debt = 2, unknowns),
    parameters = c(spending = 0.2), states = states
  ))
}

spell <- list(spending = stepfun(c(2, 5), c(0.2, 0.21, 0.2)))
beside_jumps <- c(0, 1, 1.5, 2.5, 3, 4, 6, 10)

moves_at <- function(path, name, times = beside_jumps) {
  stats::approx(path$time, path[[name]] - path[[name]][nrow(path)], times)$y
}

test_that("a rule that reads the growth of output is one in a state without it", {
  growth <- with_rule(
    d(i) ~ 0.8 * (0.02 + 1.5 * inflation - i) + 0.2 * d(output), r ~ i - inflation,
    states = c("debt", "i"), unknowns = c(i = 0.02)
  )
  # The rule's state is i - 0.2 * output, but for the surprise at time 0, when i does not jump.
  path <- impulse_response(growth, spell, 150)
  level <- with_rule(
    d(z) ~ 0.8 * (0.02 + 1.5 * inflation - i), z ~ i - 0.2 * (output - 1), r ~ i - inflation,
    states = c("debt", "z"), unknowns = c(i = 0.02, z = 0.02)
  )
  start <- households(level)[c("wealth", "state", "mass")]
  start$z <- level$z - 0.2 * (path$output[1] - growth$output)
  expected <- moves_at(solve_transition(level, spell, 150, initial = start), "output")
  own_times <- impulse_response(growth, spell, times = c(seq(0, 20, 0.1), seq(21, 150, 1)))
  for (found in list(path, own_times, solve_transition(growth, spell, 150))) {
    expect_lt(relative_gap(moves_at(found, "output"), expected, 0), 0.01)
  }
  expect_identical(sum(abs(path$time - 2) < 1e-3), 2L)
})

test_that("a spike in the rate that moves debt is the limit of smooth shocks", {
  eq <- solve_equilibrium(model_with(preferences = crra(2, 0.05), n = 200), market_equations(
    w ~ 1 - tax, tax ~ spending + 0.04 + 0.1 * (debt - 2), d(debt) ~ r * debt + spending - tax,
    assets ~ debt, unknowns = c(r = 0.02, w = 0.76, tax = 0.24, debt = 2),
    parameters = c(spending = 0.2), states = "debt"
  ))
  smooth <- list(spending = function(t) 0.2 + 0.01 * (pnorm(t, 2, 0.02) - pnorm(t, 5, 0.02)))
  for (solve in list(impulse_response, solve_transition)) {
    found <- solve(eq, spell, 150)
    expected <- solve(eq, smooth, 150)
    expect_lt(relative_gap(moves_at(found, "debt"), moves_at(expected, "debt"), 0), 0.002)
    expect_near(moves_at(found, "r"), moves_at(expected, "r"), 5e-5)
  }
  many <- list(spending = stepfun(1:100, 0.2 + 0.01 * (0:100 %% 2)))
  expect_refusal(impulse_response(eq, many, 150), "100 jumps")
})

test_that("a fast root is counted where a rule reads the growth of what jumps", {
  eq <- with_rule(r ~ 0.02 + 0.5 * inflation + 0.3 * d(log(output)))
  expect_error(impulse_response(eq, spell, 150), class = "hact_error_indeterminate")
})
