# Calls one likelihood function after each of `changes` to `start`, and compares it with a new one
# that has nothing to remember. `risk_at` builds the economy at a point.
expect_no_memory <- function(risk_at, data, free, start, changes) {
  risk <- risk_at(start)
  likelihood <- likelihood_function(risk, data, free)
  first <- likelihood(start)
  testthat::expect_lt(abs(first - c(logLik(risk, data))), 0.002)
  for (change in changes) {
    point <- replace(start, names(change), change)
    found <- likelihood(point)
    label <- paste("The gap at", deparse1(change))
    fresh <- likelihood_function(risk, data, free)(point)
    testthat::expect_lt(abs(found - fresh), 1e-4, label = label)
    # Both would be wrong alike if they kept too much of the economy that they were made from.
    testthat::expect_lt(abs(found - c(logLik(risk_at(point), data))), 0.002, label = label)
    # A change that did nothing could not show a stale value.
    if (!identical(point, start)) testthat::expect_gt(abs(found - first), 0.02)
  }
}

keynesian <- fitted(record_of(sticky_risk())$eq)

keynesian_at <- function(x) {
  eq <- solve_equilibrium(
    update(keynesian$model, gamma = x[["gamma"]]),
    update(keynesian$market, phi = x[["phi"]], kappa = x[["kappa"]])
  )
  aggregate_risk(eq, list(
    surprise = shock_ar1(0.5, x[["surprise.sd"]]),
    spending = shock_ar1(x[["spending.persistence"]], 0.01)
  ))
}

start <- c(surprise.sd = 0.01, spending.persistence = 0.8, phi = 1.5, kappa = 0.1, gamma = 4)
free <- list(
  surprise.sd = c(0, 0.1), spending.persistence = c(0, 1), phi = c(0, 3), kappa = c(0.01, 1),
  gamma = c(2, 6)
)
observed <- simulate(keynesian_at(start), seed = 1, periods = 40)[c("output", "inflation")]

test_that("a likelihood does not depend on the values that it was called at before", {
  expect_no_memory(keynesian_at, observed, free, start, list(
    c(surprise.sd = 0.02), c(spending.persistence = 0.6), c(spending.persistence = 0.6, phi = 2),
    c(phi = 2, gamma = 4.2), c(kappa = 0.15, gamma = 4.2), c(kappa = 0.15), c(gamma = 4)
  ))
})

test_that("a point without a likelihood leaves nothing behind", {
  likelihood <- likelihood_function(keynesian_at(start), observed, free)
  first <- likelihood(start)
  # A passive rule, alone and with a new steady state, and a point out of bounds.
  for (change in list(c(phi = 0.2), c(phi = 0.2, gamma = 4.2), c(gamma = 7))) {
    expect_identical(likelihood(replace(start, names(change), change)), -Inf)
    expect_near(likelihood(start), first, 1e-4)
  }
})

test_that("a parameter that moves the steady state but not households is followed", {
  risk_at <- function(x) {
    market <- market_equations(
      r ~ 0.35 * output / assets - delta, w ~ 0.65 * output, output ~ tfp * assets^0.35,
      measured ~ output^power,
      unknowns = c(r = 0.02, w = 1, output = 1.5, measured = 1.5),
      parameters = c(tfp = 0.95, x[c("delta", "power")])
    )
    eq <- solve_equilibrium(small_model(order = 2), market)
    aggregate_risk(eq, list(tfp = shock_ar1(x[["tfp.persistence"]], 0.02)))
  }
  start <- c(tfp.persistence = 0.8, power = 1, delta = 0.1)
  free <- list(tfp.persistence = c(0, 1), power = c(0.5, 2), delta = c(0.05, 0.15))
  data <- simulate(risk_at(start), seed = 2, periods = 40)["measured"]
  expect_no_memory(risk_at, data, free, start, list(
    c(power = 1.1), c(power = 1.1, delta = 0.105), c(tfp.persistence = 0.6, delta = 0.105),
    c(power = 1)
  ))
})
