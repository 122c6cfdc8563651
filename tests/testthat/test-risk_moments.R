test_that("output in the exact economy is an Ornstein-Uhlenbeck process", {
  eq <- solve_equilibrium(unit_elasticity(), priced())
  for (persistence in c(0.2, 0.9, 0.99)) {
    for (sampling in c("average", "point")) {
      for (period in c(0.25, 1)) {
        risk <- aggregate_risk(eq, list(surprise = shock_ar1(persistence, 0.01)), period, sampling)
        unit <- ornstein_uhlenbeck(persistence, c(0, 1, 4), period, sampling)
        variance <- (0.01 * eq$output / (0.5 - log(persistence)))^2
        expect_near(moments(risk, "output", c(0, 1, 4))$covariance / variance, unit, 0.01 * unit[1])
        expect_near(moments(risk, "surprise", c(0, 1, 4))$covariance / 1e-4, unit, 1e-4)
      }
    }
  }
})

test_that("the other variable comes earlier, and negative lags mirror positive ones", {
  found <- moments(business_cycle(), c("assets", "tfp"), c(-3, 3))
  expect_named(found, c("variable", "other", "lag", "covariance", "correlation"))
  at <- function(variable, other, lag) {
    found$correlation[found$variable == variable & found$other == other & found$lag == lag]
  }
  expect_gt(at("assets", "tfp", 3), at("tfp", "assets", 3) + 0.2)
  expect_identical(at("assets", "tfp", -3), at("tfp", "assets", 3))
})

test_that("a variable that does not move has no correlation", {
  eq <- solve_equilibrium(small_model(order = 2), huggett(1))
  risk <- aggregate_risk(eq, list(rho = shock_ar1(0.5, 0.01)))
  expect_false("assets" %in% moments(risk)$variable)
  expect_warning(still <- moments(risk, "assets"), class = "hact_warning_undefined")
  expect_identical(c(still$covariance, still$correlation), c(0, NA))
})

test_that("thousands of lags match the closed form, and leave a still variable still", {
  eq <- solve_equilibrium(small_model(order = 2), huggett(1))
  risk <- aggregate_risk(eq, list(rho = shock_ar1(0.99, 0.001)), period = 0.1)
  expect_warning(found <- moments(risk, c("assets", "rho", "r"), -6000:6000), "moves `assets`")
  own <- found[found$variable == "rho" & found$other == "rho", ]
  expect_near(own$covariance / 1e-6, ornstein_uhlenbeck(0.99, abs(own$lag), 0.1, "average"), 1e-4)
  expect_identical(unique(found$covariance[found$variable == "assets"]), 0)
})

test_that("leads and lags do not depend on how many are asked for", {
  risk <- business_cycle(0.98, period = 0.1)
  variables <- c("assets", "r", "tfp")
  many <- moments(risk, variables, c(-40, 0, 40, 8000))
  few <- moments(risk, variables, c(-40, 0, 40))
  expect_near(many$correlation[many$lag < 8000], few$correlation, 1e-6)
})

test_that("a damped cycle has its variance beside a sharper one that grows", {
  market <- market_equations(
    r ~ steady(r) + 0.5 * inflation, 0.05 * inflation ~ 0.1 * (output - 1) + d(inflation),
    w ~ output - 2 * r - g, assets ~ 2, d(u) ~ v, d(v) ~ -4 * u - v + g - 0.2,
    unknowns = c(r = 0.02, inflation = 0, output = 1, w = 0.76, u = 0, v = 0),
    parameters = c(g = 0.2), states = c("u", "v")
  )
  eq <- solve_equilibrium(small_model(gamma = 2, lower = 0, order = 2), market)
  risk <- aggregate_risk(eq, list(g = shock_ar1(0.5, 0.01)), 0.25, "point")
  drift <- rbind(c(-log(2), 0, 0), c(0, 0, 1), c(1, -4, -1))
  lyapunov <- solve(diag(3) %x% drift + drift %x% diag(3), -c(diag(c(2e-4 * log(2), 0, 0))))
  expect_near(moments(risk, "v")$covariance / lyapunov[9], 1, 0.01)
})
