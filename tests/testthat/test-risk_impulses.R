# Over a period, the mean of a derivative is the change in the level, with all of its jumps.
equity_risk <- function(..., more, sampling = "average") {
  market <- market_equations(
    r ~ steady(r) + 0.5 * inflation + 0.1 * (output - 1) + surprise, w ~ 0.94 * output, assets ~ p,
    log_p ~ log(p), ...,
    unknowns = c(r = 0.02, inflation = 0, output = 1, p = 3, w = 0.94, log_p = 1, more),
    parameters = c(surprise = 0), revaluation = ~ p / steady(p)
  )
  eq <- solve_equilibrium(small_model(gamma = 2, lower = 0, order = 2), market)
  aggregate_risk(eq, list(surprise = shock_ar1(0.5, 0.01)), 0.25, sampling)
}
phillips <- 0.05 * inflation ~ 0.1 * (output - 1) + d(inflation)
pricing <- r ~ 0.06 * output / p + d(log(p))

test_that("a variable that is a derivative has its jumps, however it is written or read", {
  level <- moments(equity_risk(phillips, pricing, more = NULL, sampling = "point"), "log_p", 0:1)
  expected <- -2 * diff(level$covariance) / 0.25^2
  forms <- list(
    reported = list(pricing, gain * p ~ d(p), more = c(gain = 0)),
    read = list(r ~ 0.06 * output / p + gain, gain ~ d(log(p)), more = c(gain = 0)),
    scaled = list(
      r ~ 0.06 * output / p + gain, gain ~ percent / 100, percent ~ 100 * d(log(p)),
      more = c(gain = 0, percent = 0)
    ),
    averaged = list(
      pricing, g ~ d(log(p)), gain ~ mean(wealth * g) / assets, more = c(gain = 0, g = 0)
    ),
    inside = list(pricing, gain ~ mean(level * d(log(p))), more = c(gain = 0)),
    joint = list(
      pricing, d(log(p)) ~ gain / 2 + half, gain ~ half + 2 * quarter, half ~ 2 * quarter,
      more = c(gain = 0, half = 0, quarter = 0)
    )
  )
  for (form in forms) {
    risk <- do.call(equity_risk, c(phillips, form))
    expect_near(moments(risk, "gain")$covariance / expected, 1, 0.01)
  }
})

test_that("an equation of expectations gives no jumps, and says so where that is in doubt", {
  variance <- function(...) moments(equity_risk(..., pricing, more = NULL), "output")$covariance
  expect_warning(
    undiscounted <- variance(d(inflation) ~ -0.1 * (output - 1)), class = "hact_warning_formula"
  )
  discounted <- variance(1e-3 * inflation ~ 0.1 * (output - 1) + d(inflation))
  expect_near(undiscounted / discounted, 1, 0.01)
})

test_that("a shock that leaves households alone adds nothing to their prices' variance", {
  market <- market_equations(
    r ~ 0.02 + 0.5 * inflation + surprise, phillips, w ~ output - 2 * r, assets ~ 2,
    d(x) ~ 2 * (z - x), unknowns = c(r = 0.02, inflation = 0, output = 1, w = 0.96, x = 0),
    parameters = c(surprise = 0, z = 0), states = "x"
  )
  eq <- solve_equilibrium(small_model(gamma = 2, lower = 0, order = 2), market)
  risk <- aggregate_risk(eq, list(z = shock_ar1(0.6, 0.01), surprise = shock_ar1(0.6, 0.01)), 0.25)
  expect_identical(subset(summary(risk), variable == "r" & shock == "z")$share, 0)
})
