risk <- business_cycle(period = 0.25)
sticky <- sticky_risk(period = 0.25)
level <- record_of(risk)$steady_state[["output"]]

test_that("samples beyond the stated limits are refused", {
  long <- data.frame(output = rep(level, 316228))
  free <- list(tfp.sd = c(0, 1))
  expect_refusal(logLik(risk, long), "316,227 at most")
  expect_refusal(likelihood_function(risk, long, free), "316,227 at most")
  expect_refusal(estimate_economy(risk, long, free), "316,227 at most")
  wide <- lapply(record_of(sticky)$steady_state[1:7], rep, 17075)
  expect_refusal(logLik(sticky, wide), "7 series can take 17,074")
})

test_that("gaps are affordable if they are few, regular or leave few observations", {
  withr::local_seed(1)
  with_gaps <- function(periods, gaps) cbind(replace(numeric(periods), gaps, NA))
  expect_true(core_is_affordable(with_gaps(316227, sample(316227, 100))))
  expect_true(core_is_affordable(with_gaps(316227, seq_len(316227) %% 3 != 0)))
  expect_true(core_is_affordable(with_gaps(1e5, sample(1e5, 9e4))))
  expect_false(core_is_affordable(with_gaps(1e5, sample(1e5, 5e4))))
  expect_refusal(logLik(risk, data.frame(output = with_gaps(1e5, sample(1e5, 5e4)))), "10,000")
})

test_that("moments and simulations beyond the stated limits are refused", {
  expect_refusal(moments(sticky, lags = -1e5:1e5), "more than 10,000,000 rows")
  expect_refusal(moments(risk, lags = c(0, -100001)), "at least -1e\\+05")
  expect_refusal(moments(risk, lags = c(0.5, 3)), "whole number")
  expect_refusal(check_lags(1e5, 20), "50,000 at most")
  expect_refusal(simulate(risk, periods = 1e7 + 1), "10,000,000 rows")
  expect_refusal(simulate(risk, 11, periods = 1e6), "10,000,000 rows")
  expect_refusal(simulate(risk, 1e7, periods = 1), "Lower `nsim` to")
})

test_that("responses that need too many weights are refused", {
  times <- c(0, 0.001 * 1.1^(0:130))
  response <- list(
    times = times, values = matrix(exp(-times), length(times), 30), impulses = numeric(), decay = 1
  )
  found <- core_covariances(response, list(period = 1e-5, sampling = "point"), 0)
  expect_refusal(from_moving_average(found, "x"), "100,000,000 weights")
})

test_that("a time limit stops long calls", {
  skip_on_cran()
  limited <- function(code) {
    setTimeLimit(elapsed = 0.2, transient = TRUE)
    on.exit(setTimeLimit())
    try(code, silent = TRUE)
  }
  long <- data.frame(output = rep(level, 3e5))
  expect_match(limited(logLik(risk, long)), "time limit")
  expect_match(limited(estimate_economy(risk, long, list(tfp.sd = c(0, 1)))), "time limit")
  long$output[seq_len(3e5) %% 40 != 0] <- NA
  long$output[withr::with_seed(1, sample(3e5, 2000))] <- level
  expect_match(limited(logLik(risk, long)), "time limit")
  expect_match(limited(simulate(sticky, 1e5, periods = 1)), "time limit")
  expect_match(limited(moments(business_cycle(0.9995, period = 0.25), lags = 1e5)), "time limit")
})
