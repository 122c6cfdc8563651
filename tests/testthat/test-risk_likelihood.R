test_that("the exact economy's likelihood is that of its closed form", {
  eq <- solve_equilibrium(unit_elasticity(), priced())
  for (sampling in c("average", "point")) {
    risk <- aggregate_risk(eq, list(surprise = shock_ar1(0.9, 0.01)), 0.25, sampling)
    data <- simulate(risk, seed = 1, periods = 120)["output"]
    variance <- (0.01 * eq$output / (0.5 - log(0.9)))^2
    covariance <- variance * stats::toeplitz(ornstein_uhlenbeck(0.9, 0:119, 0.25, sampling))
    expect_near(
      c(logLik(risk, data)), dense_log_likelihood(data$output - eq$output, covariance), 0.01
    )
  }
})

test_that("several series, noise and gaps give the dense likelihood", {
  risk <- sticky_risk(period = 0.25)
  variables <- c("debt", "output", "inflation")
  data <- simulate(risk, seed = 1, periods = 40)[variables]
  found <- moments(risk, variables, -39:39)
  block <- function(a, b) {
    own <- found$covariance[found$variable == a & found$other == b]
    matrix(own[outer(1:40, 1:40, "-") + 40], 40) + (a == b && a == "debt") * diag(1e-6, 40)
  }
  covariance <- do.call(rbind, lapply(variables, function(a) {
    do.call(cbind, lapply(variables, block, a = a))
  }))
  levels <- rep(unlist(record_of(risk)$steady_state[variables]), each = 40)
  for (gaps in list(integer(), c(1, 7, 8, 40))) {
    data$output[gaps] <- NA
    expect_near(
      c(logLik(risk, data, noise = c(debt = 1e-3))),
      dense_log_likelihood(unlist(data) - levels, covariance), 1e-4
    )
  }
})

test_that("the function agrees with an economy that is solved afresh", {
  risk <- sticky_risk()
  data <- simulate(risk, seed = 3, periods = 60)[c("output", "inflation")]
  free <- list(
    spending.sd = c(0, 0.1), spending.persistence = c(0, 1), phi = c(0, 3), gamma = c(2, 6),
    output.noise = c(0, 0.01)
  )
  likelihood <- likelihood_function(risk, data, free)
  economy <- fitted(record_of(risk)$eq)
  afresh <- function(sd, persistence, phi, gamma, noise) {
    eq <- solve_equilibrium(update(economy$model, gamma = gamma), update(economy$market, phi = phi))
    shocks <- list(surprise = shock_ar1(0.5, 0.01), spending = shock_ar1(persistence, sd))
    c(logLik(aggregate_risk(eq, shocks), data, c(output = noise)))
  }
  points <- list(
    c(0.02, 0.8, 1.5, 4, 0), c(0.02, 0.999, 1.5, 4, 0.002), c(0.02, 0.6, 2.5, 4, 0),
    c(0.02, 0.6, 2.5, 4.2, 0), c(0.02, 0.6, 2, 4.2, 0), c(0.01, 0.8, 1.5, 4, 0)
  )
  for (point in points) expect_near(likelihood(point), do.call(afresh, as.list(point)), 0.002)
  expect_identical(likelihood(rev(stats::setNames(point, names(free)))), likelihood(point))
  expect_identical(likelihood(c(0.01, 0.8, 0.2, 4, 0)), -Inf)
  expect_identical(likelihood(c(0.2, 0.8, 1.5, 4, 0)), -Inf)
  expect_identical(likelihood(c(0.01, 1, 1.5, 4, 0)), -Inf)
  expect_equal(unserialize(serialize(likelihood, NULL))(point), likelihood(point))
  expect_refusal(likelihood(1), "a number for each of")
})

test_that("series that the model ties together are refused", {
  risk <- business_cycle()
  data <- simulate(risk, seed = 1, periods = 30)
  expect_refusal(logLik(risk, data[c("output", "r")]), "more series without `noise` than")
  expect_refusal(logLik(risk, data["output"], c(r = 1)), "`noise` has `r`")
  eq <- record_of(risk)$eq
  two <- aggregate_risk(eq, list(tfp = shock_ar1(0.8, 0.02), rho = shock_ar1(0.5, 0.01)))
  expect_refusal(logLik(two, data[c("output", "w")]), "follows exactly from the others")
})

# The second series is the first with a delay, so that leads and lags differ, plus its own part.
delayed_covariance <- function(lag, variable, other) {
  0.9^abs(lag - (variable - other)) + (variable == 2 & other == 2) * 0.5 * (-0.4)^abs(lag)
}

test_that("every pattern of gaps gives the dense likelihood", {
  withr::local_seed(1)
  periods <- 300
  cells <- expand.grid(period = seq_len(periods), variable = 1:2)
  dense <- outer(seq_len(2 * periods), seq_len(2 * periods), function(a, b) {
    delayed_covariance(cells$period[a] - cells$period[b], cells$variable[a], cells$variable[b])
  })
  lagged <- do.call(delayed_covariance, expand.grid(lag = 0:299, variable = 1:2, other = 1:2))
  full <- matrix(crossprod(chol(dense), stats::rnorm(2 * periods)), periods)
  yearly <- which(seq_len(periods) %% 4 != 0)
  patterns <- list(
    none = integer(), first = 1, last = 600, whole_period = c(150, 450),
    scattered = sample(600, 12), staggered = c(yearly, 301 + yearly[-225]),
    late = 1:200, early = 401:600, ragged = c(1:120, 481:600), long_gap = c(51:250, 401:450),
    yearly = yearly, both_yearly = c(yearly, 300 + yearly),
    yearly_with_holes = c(yearly, 100, 377, 378), late_with_holes = c(1:200, 250, 333, 590),
    half = sample(600, 300), sparse = sample(600, 570)
  )
  for (gaps in patterns) {
    data <- replace(full, gaps, NA)
    expect_near(core_log_likelihood(data, lagged), dense_log_likelihood(c(data), dense), 1e-8)
  }
})

test_that("holes in a smooth series cost no digits", {
  risk <- business_cycle(0.95, period = 0.25)
  data <- simulate(risk, seed = 1, periods = 400)["assets"]
  covariance <- stats::toeplitz(moments(risk, "assets", 0:399)$covariance)
  for (gaps in list(200, c(2, 100:104, 399), 101:300)) {
    assets <- replace(data$assets, gaps, NA)
    found <- logLik(risk, data.frame(assets))
    expected <- dense_log_likelihood(assets - record_of(risk)$steady_state[["assets"]], covariance)
    expect_near(c(found), expected, 1e-4)
    expect_identical(nobs(found), 400L - length(gaps))
  }
})

test_that("with gaps, only the observed values need be free of exact ties", {
  withr::local_seed(1)
  series <- c(stats::arima.sim(list(ar = 0.5), 200))
  lagged <- rep(0.5^(0:199), 4)
  spliced <- cbind(replace(series, 101:200, NA), replace(series, 1:100, NA))
  expected <- dense_log_likelihood(series, stats::toeplitz(0.5^(0:199)))
  expect_near(core_log_likelihood(spliced, lagged), expected, 1e-8)
  spliced[100, 2] <- series[100]
  expect_identical(core_log_likelihood(spliced, lagged), NA_real_)
  expect_identical(core_log_likelihood(cbind(series, replace(series, 7, NA)), lagged), NA_real_)
})

test_that("a long sample with gaps has the likelihood of the Kalman filter", {
  withr::local_seed(1)
  periods <- 15000
  series <- c(stats::arima.sim(list(ar = 0.999), periods))
  lagged <- 0.999^(seq_len(periods) - 1) / (1 - 0.999^2)
  for (gaps in list(c(9, 7000, 7001), c(3001:9000, 12000))) {
    data <- replace(series, gaps, NA)
    filtered <- stats::KalmanLike(data, stats::makeARIMA(0.999, numeric(), numeric()))
    twice <- 2 * filtered$Lik - log(filtered$s2) + filtered$s2 + log(2 * pi)
    expect_near(core_log_likelihood(cbind(data), lagged), -sum(!is.na(data)) * twice / 2, 1e-5)
  }
})
