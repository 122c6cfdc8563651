expect_like_impulse <- function(eq, name, level, sd, horizon = 250) {
  risk <- aggregate_risk(eq, stats::setNames(list(shock_ar1(0.7, sd)), name))
  path <- stats::setNames(list(function(t) level + sd * 0.7^t), name)
  linear <- impulse_response(eq, path, horizon)
  for (column in setdiff(names(linear), "time")) {
    expected <- linear[[column]] - (eq[[column]] %||% 0)
    found <- stats::spline(risk$time, risk[[column]], xout = linear$time)$y
    expect_near(found, expected, 0.015 * max(abs(expected)) + 1e-8)
  }
}

test_that("responses are those of impulse_response(), in every kind of market", {
  expect_like_impulse(small_equilibrium(order = 2), "tfp", 0.95, 0.02)
  expect_like_impulse(small_equilibrium(), "rho", 0.05, 0.005)
  bonds <- huggett(government = government(debt = 1, spending = 0.1, balance = "labor_tax"))
  expect_like_impulse(solve_equilibrium(small_model(order = 2), bonds), "spending", 0.1, 0.01)
  sticky <- solve_equilibrium(
    small_model(order = 2), sticky_prices(consumption + spending ~ output)
  )
  expect_like_impulse(sticky, "spending", 0.2, 0.01)
  custom <- custom_market(
    function(r) list(w = 1), function(r, assets, supply) assets - supply * exp(-20 * r),
    parameters = list(supply = 3)
  )
  expect_like_impulse(solve_equilibrium(small_model(order = 2), custom), "supply", 3, 0.1)
  eq <- small_equilibrium(order = 2)
  expect_like_impulse(eq, "r", eq$r, 0.01)
})

test_that("responses hold for households with parts", {
  models <- models_with_parts(150)
  taxed <- firm(spending = 0.1, balance = "labor_tax")
  expect_like_impulse(solve_equilibrium(models$separable, taxed), "disutility", 1, 0.05)
  expect_like_impulse(solve_equilibrium(models$risky, firm()), "volatility", 0.1, 0.01, 1500)
  expect_like_impulse(solve_equilibrium(models$types, firm()), "hasty.rho", 0.07, 0.01, 500)
  model <- ha_model(crra(2, 0.05), income_ar1(0.9, 0.4, 3), wealth_grid(n = 150, order = 2))
  expect_like_impulse(solve_equilibrium(model, firm()), "sd", 0.4, 0.02)
})

test_that("goods markets clear in responses, and shares of the variance sum to 1", {
  risk <- sticky_risk(period = 0.25)
  expect_near(risk$output, risk$consumption + risk$spending, 1e-5)
  shares <- summary(risk)
  expect_near(c(tapply(shares$share, shares$variable, sum)), 1, 1e-12)
  variance <- sum(shares$sd[shares$variable == "output"]^2)
  expect_near(variance / moments(risk, "output")$covariance, 1, 1e-6)
  # Taxes follow interest, so the rule's surprises leave debt alone.
  expect_identical(shares$share[shares$variable == "debt"], c(0, 1))
  expect_output(print(risk), "means over periods of 0.25.*surprise: persistence = 0.5")
  expect_s3_class(ggplot2::ggplot_build(plot(risk)), "ggplot_built")
  expect_s3_class(plot(risk, "variance")$layers[[1]]$geom, "GeomCol")
})

test_that("wrong shocks are named", {
  eq <- small_equilibrium()
  shock <- shock_ar1(0.5, 0.01)
  expect_refusal(shock_ar1(1, 0.1), "`persistence` must be below 1")
  expect_refusal(aggregate_risk(eq, shock), "named list")
  expect_refusal(aggregate_risk(eq, list(tpf = shock)), "`shocks` has `tpf`")
  expect_refusal(aggregate_risk(eq, list(tfp = 0.1)), "shock_ar1")
  expect_refusal(aggregate_risk(eq, list(levels = shock)), "not one number")
  expect_refusal(aggregate_risk(eq, list(lower = shock)), "cannot jump")
  passive <- solve_equilibrium(unit_elasticity(), update(priced(), phi = -0.5))
  expect_refusal(aggregate_risk(passive, list(surprise = shock)), "many", "indeterminate")
})
