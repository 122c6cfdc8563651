#' Second moments under aggregate risk
#'
#' Covariances of the data that [aggregate_risk()] describes, with its `period` and `sampling`.
#'
#' @section Limits:
#' Lags may reach 100,000 either way. The result may have 10 million rows, and variables squared
#' times the longest lag may reach 20 million.
#'
#' A response may last 2 million periods. Variables times that length may reach 25 million, or less
#' if responses move fast within a `period`.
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
  size <- length(variables)
  lags <- check_lags(lags, size)
  warn_if_point_sampled(x, variables)
  by_pair <- function(values) rep.int(values, rep.int(length(lags), size^2))
  keys <- list(
    variable = by_pair(rep(variables, each = size)), other = by_pair(rep(variables, size)),
    lag = rep.int(lags, size^2)
  )
  covariances <- total_covariances(x, variables, max(abs(lags)))
  sd <- sqrt(covariances[cbind(1, seq_len(size), seq_len(size))])
  if (any(sd == 0)) {
    warn_hact("undefined", "No shock moves {ticked(variables[sd == 0])}, so correlations are NA.")
  }
  sd[sd == 0] <- NA
  new_frame(c(keys, core_moment_columns(covariances, lags, sd)), fresh = TRUE)
}

longest_lag <- 1e5

check_lags <- function(lags, variables) {
  if (length(lags) * variables^2 > most_risk_rows) {
    abort_input(
      "{count(length(lags))} lags of {variables} variable{?s} make more than",
      "{count(most_risk_rows)} rows.", hint = "Ask for fewer `variables` or fewer `lags`."
    )
  }
  lags <- unname(check_numbers(lags, "lags"))
  for (worst in lags[c(which.max(abs(lags)), which.max(abs(lags - round(lags))))]) {
    check_count(worst, "lags", least = -longest_lag, most = longest_lag)
  }
  most <- floor(most_covariances / variables^2)
  if (max(abs(lags)) > most) {
    abort_input(
      "With {variables} variables, `lags` may reach {count(most)} at most.",
      hint = "Ask for fewer `variables`."
    )
  }
  as.integer(round(lags))
}

# An array by lag, variable and other variable. It holds one shock's at a time, to save memory.
total_covariances <- function(x, variables, most_lag) {
  sampling <- record_of(x)[c("period", "sampling")]
  total <- 0
  for (response in responses_of(x, variables)) {
    found <- core_covariances(response, sampling, most_lag)
    total <- total + from_moving_average(found, variables)$values
  }
  dim(total) <- c(most_lag + 1, length(variables), length(variables))
  total
}

moving_variables <- function(x) {
  variables <- names(record_of(x)$steady_state)
  moving <- Filter(function(name) {
    any(x[[name]] != 0, unlist(lapply(record_of(x)[["impulses"]], `[[`, name)) != 0)
  }, variables)
  if (length(moving) > 0) moving else variables
}
