# The autocovariances of an Ornstein-Uhlenbeck process with a variance of 1.
ornstein_uhlenbeck <- function(persistence, lags, period, sampling) {
  a <- -log(persistence) * period
  if (sampling == "point") return(exp(-a * lags))
  ifelse(lags == 0, 2 * (a - 1 + exp(-a)), 2 * (cosh(a) - 1) * exp(-a * lags)) / a^2
}

dense_log_likelihood <- function(deviations, covariance) {
  seen <- !is.na(deviations)
  root <- chol(covariance[seen, seen])
  -sum(log(diag(root))) - sum(backsolve(root, deviations[seen], transpose = TRUE)^2) / 2 -
    sum(seen) * log(2 * pi) / 2
}

# `sticky_prices()` with stable prices, so that its rule leaves the steady state alone.
sticky_risk <- function(...) {
  eq <- calibrate_equilibrium(
    small_model(order = 2), sticky_prices(), c(inflation = 0), list(rho = c(0.025, 0.3))
  )
  shocks <- list(surprise = shock_ar1(0.5, 0.01), spending = shock_ar1(0.8, 0.01))
  aggregate_risk(eq, shocks, ...)
}

business_cycle <- function(persistence = 0.8, sd = 0.02, ...) {
  aggregate_risk(small_equilibrium(order = 2), list(tfp = shock_ar1(persistence, sd)), ...)
}
