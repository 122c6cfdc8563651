#' Second moments under aggregate risk
#'
#' Covariances of the data that [aggregate_risk()] describes, with its `period` and `sampling`.
#'
#' @param x A data frame from [aggregate_risk()].
#' @param variables A character vector of its columns, or `NULL` for all that move.
#' @param lags An integer vector: by how many periods `other` comes earlier. They may be negative.
#' @return A data frame with `variable`, `other`, `lag`, `covariance` and `correlation`. That is
#'   `NA`, with `hact_warning_undefined`, for a variable that does not move.
#' @examples
#' model <- ha_model(
#'   crra(2, 0.05), income_poisson(c(0.5, 1.5), c(0.2, 0.2)), wealth_grid(n = 300, order = 2)
#' )
#' eq <- solve_equilibrium(model, aiyagari(1, 0.36, 0.08))
#' risk <- aggregate_risk(eq, list(tfp = shock_ar1(0.8, 0.02)), period = 0.25)
#' moments(risk, c("output", "consumption"), lags = 0:1)
#' @export
moments <- function(x, variables = NULL, lags = 0) {
  offered <- names(check_risk(x)$steady_state)
  moving <- moving_variables(x)
  variables <- check_choice(variables %||% moving, "variables", offered, several = TRUE)
  lags <- vapply(
    unname(check_numbers(lags, "lags")), check_count, integer(1), "lags", least = -1e5, most = 1e5
  )
  covariances <- Reduce(`+`, covariances_of(x, variables, max(abs(lags))))
  rows <- expand.grid(lag = lags, other = seq_along(variables), variable = seq_along(variables))
  later <- ifelse(rows$lag >= 0, rows$variable, rows$other)
  covariance <- covariances[cbind(abs(rows$lag) + 1, later, rows$variable + rows$other - later)]
  sd <- sqrt(covariances[cbind(1, seq_along(variables), seq_along(variables))])
  if (any(sd == 0)) {
    warn_hact("undefined", "No shock moves {ticked(variables[sd == 0])}, so correlations are NA.")
  }
  sd[sd == 0] <- NA
  new_frame(list(
    variable = variables[rows$variable], other = variables[rows$other], lag = rows$lag,
    covariance = covariance, correlation = covariance / (sd[rows$variable] * sd[rows$other])
  ))
}

moving_variables <- function(x) {
  variables <- names(record_of(x)$steady_state)
  moving <- Filter(function(name) {
    any(x[[name]] != 0, unlist(lapply(record_of(x)[["impulses"]], `[[`, name)) != 0)
  }, variables)
  if (length(moving) > 0) moving else variables
}
