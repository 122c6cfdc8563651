#' A recurring shock
#'
#' The deviation `z` of a parameter from its steady state, in its own units, as an
#' Ornstein-Uhlenbeck process: `dz = -k * z * dt + sd * sqrt(2 * k) * dW`, with
#' `k = -log(persistence)`.
#'
#' @param persistence A number between 0 and 1: the autocorrelation over one unit of time, which
#'   need not be one period of the data.
#' @param sd A nonnegative number: the stationary standard deviation, not that of an innovation.
#' @return A shock for [aggregate_risk()].
#' @examples
#' shock_ar1(persistence = 0.8, sd = 0.02)
#' @export
shock_ar1 <- function(persistence, sd) {
  arguments <- list(
    persistence = check_number(persistence, "persistence", above = 0, below = 1),
    sd = check_number(sd, "sd", least = 0)
  )
  new_part(list(maker = "shock_ar1", arguments = arguments), "hact_shock")
}

#' @export
format.hact_shock <- function(x, ...) paste("Shock:", format_values(x$arguments))

# One argument of each of `shocks`.
shock_values <- function(shocks, name) vapply(shocks, function(x) x$arguments[[name]], numeric(1))

check_shocks <- function(shocks, eq) {
  check_given(shocks, "shocks")
  if (!is.list(shocks) || inherits(shocks, "hact_shock") || length(shocks) == 0) {
    abort_input(
      "`shocks` must be a named list of shocks, not {describe(shocks)}.",
      hint = "For example, `list(tfp = shock_ar1(0.8, 0.02))`."
    )
  }
  model <- record_of(eq)$model
  arrays <- base_name(names(check_names(shocks, "shocks")), model) %in% array_parameters &
    names(shocks) %in% movable_parameters(model)
  if (any(arrays)) {
    abort_input("`{names(shocks)[arrays][1]}` is not one number, so it cannot have a shock.")
  }
  Map(check_part, shocks, paste0("shocks$", names(shocks)), "hact_shock", "`shock_ar1()`")
}

check_shocks_jump <- function(economy) {
  fixed <- stock_paths(economy, "cannot_jump")
  if (length(fixed) > 0) {
    abort_input(
      "`{fixed[1]}` cannot jump, so it cannot have a shock.",
      hint = "Shock a flow that moves it, such as spending, in `market_equations()`."
    )
  }
}
