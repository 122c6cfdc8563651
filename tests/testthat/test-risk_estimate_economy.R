test_that("estimates and their errors are those of an exact AR(1)", {
  risk <- business_cycle(sampling = "point")
  data <- simulate(risk, seed = 4, periods = 300)["tfp"]
  fit <- estimate_economy(risk, data, list(tfp.persistence = c(0, 1), tfp.sd = c(0, 0.5)))
  plain <- stats::arima(data$tfp - 0.95, c(1, 0, 0), include.mean = FALSE, method = "ML")
  expect_named(fit, c("term", "estimate", "std.error"))
  expect_near(coef(fit)[["tfp.persistence"]], coef(plain)[[1]], 5e-4)
  expect_near(coef(fit)[["tfp.sd"]] / sqrt(plain$sigma2 / (1 - coef(plain)^2)), 1, 2e-3)
  expect_near(vcov(fit)[1, 1] / vcov(plain)[1, 1], 1, 0.02)
  expect_near(c(AIC(fit), BIC(fit)), c(AIC(plain), BIC(plain)), 0.01)
  root <- coef(plain)[[1]]
  reach <- c(-1, 1) * stats::qnorm(0.975) * sqrt(vcov(plain)[1, 1] / (1 - root^2))
  expect_near(confint(fit)[1, ], sin(asin(root) + reach), 1e-3)
  expect_identical(glance(fit)$nobs, 300L)
  expect_near(c(logLik(fitted(fit), data)), c(logLik(fit)), 1e-6)
  expect_output(print(fit), "300 periods")
})

test_that("a search crosses indeterminate rules, and finds the true one", {
  eq <- solve_equilibrium(unit_elasticity(), priced())
  risk <- aggregate_risk(eq, list(surprise = shock_ar1(0.8, 0.01)))
  data <- simulate(risk, seed = 1, periods = 200)["output"]
  fit <- estimate_economy(risk, data, list(phi = c(-1, 2)))
  expect_lt(abs(fit$estimate - 0.5), 3 * fit$std.error)
  expect_refusal(
    estimate_economy(
      risk, data, list(r_star = c(0.06, 0.07), phi = c(-2, -1))
    ), "-Inf at every point",
    "convergence"
  )
})

test_that("an estimate on a bound has no standard error, and long searches show progress", {
  risk <- business_cycle()
  data <- simulate(risk, seed = 1, periods = 100)["output"]
  withr::local_options(cli.progress_show_after = 0, knitr.in.progress = NULL)
  shown <- capture_messages(expect_warning(
    fit <- estimate_economy(risk, data, list(tfp.sd = c(0.001, 0.01))), "on a bound"
  ))
  expect_match(shown, "Maximising the likelihood", all = FALSE)
  expect_equal(c(fit$estimate, fit$std.error), c(0.01, NA))
})

test_that("parameters that the data cannot tell apart have no standard error", {
  eq <- solve_equilibrium(small_model(), market_equations(
    w ~ 1 + first + second, assets ~ 3 * exp(-10 * r),
    unknowns = c(r = 0.01, w = 1), parameters = c(first = 0, second = 0)
  ))
  risk <- aggregate_risk(eq, list(first = shock_ar1(0.5, 0.01), second = shock_ar1(0.5, 0.01)))
  free <- list(first.sd = c(0.001, 0.1), second.sd = c(0.001, 0.1))
  expect_warning(
    flat <- estimate_economy(risk, simulate(risk, seed = 1)["w"], free),
    "do not pin down", class = "hact_warning_undefined"
  )
  expect_identical(flat$std.error, c(NA_real_, NA_real_))
})
