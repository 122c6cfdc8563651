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
