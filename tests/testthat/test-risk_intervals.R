slow <- business_cycle(0.97, period = 0.25)
data <- simulate(slow, seed = 1, periods = 120)["output"]
free <- list(tfp.persistence = c(0.05, 0.999), tfp.sd = c(0.001, 0.1))

test_that("intervals stay within the bounds, and within what a parameter can be", {
  fit <- estimate_economy(slow, data, free)
  expect_gt(fit$estimate[1] + 1.96 * fit$std.error[1], 1)
  expect_equal(confint(fit, level = 1 - 1e-12)[, 2], c(tfp.persistence = 0.999, tfp.sd = 0.1))
  loose <- estimate_economy(slow, data, list(tfp.persistence = c(-1, 2), tfp.sd = c(-1, 1)))
  ends <- confint(loose, level = 0.999)
  expect_true(all(ends > 0 & ends[, 1] < loose$estimate & loose$estimate < ends[, 2]))
  expect_lt(ends[1, 2], 1)
})

test_that("confint() has the usual arguments and names, and tidy() agrees", {
  fit <- estimate_economy(slow, data, free)
  expect_identical(dimnames(confint(fit, 2, 0.9)), dimnames(stats::confint.default(fit, 2, 0.9)))
  expect_identical(confint(fit, "tfp.sd"), confint(fit)[2, , drop = FALSE])
  tidied <- tidy(fit, conf.int = TRUE, conf.level = 0.8)
  expect_identical(cbind(tidied$conf.low, tidied$conf.high), unname(confint(fit, level = 0.8)))
  expect_refusal(confint(fit, "phi"), "`parm` must be one of")
  expect_refusal(confint(fit, level = 95), "`level` must be below 1")
})

test_that("the interval of a standard deviation is near the exact one from chi-squared", {
  risk <- business_cycle(sampling = "point")
  tfp <- simulate(risk, seed = 1, periods = 200)["tfp"]
  x <- tfp$tfp - 0.95
  squares <- x[1]^2 + sum((x[-1] - 0.8 * x[-200])^2) / (1 - 0.8^2)
  exact <- sqrt(squares / stats::qchisq(c(0.975, 0.025), 200))
  expect_near(confint(estimate_economy(risk, tfp, free["tfp.sd"])) / exact, 1, 0.007)
})

test_that("the interval of a faint noise reaches zero", {
  expect_equal(wald_interval(1, c(-0.75, 1.5), "noise", 1), c(0, 2))
})

test_that("an estimate that was saved without its bounds has intervals", {
  saved <- readRDS(test_path("fixtures", "format-2.rds"))$estimate
  reach <- c(1, -1) * stats::qnorm(0.975) * saved$std.error / saved$estimate^2
  expect_equal(1 / c(confint(saved)), 1 / saved$estimate + reach)
})

test_that("empty rows are not observations", {
  data$output[1:120 %% 4 != 0] <- NA
  fit <- estimate_economy(slow, data, free["tfp.sd"])
  expect_identical(c(nobs(fit), glance(fit)$nobs, nobs(logLik(slow, data))), rep(30L, 3))
  expect_equal(BIC(fit), -2 * c(logLik(fit)) + log(30))
})
