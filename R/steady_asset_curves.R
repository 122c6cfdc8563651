#' Asset supply and demand
#'
#' The assets that households hold at each interest rate, beside those that the market takes. Each
#' crossing is an equilibrium, so the curves show whether there are several, or why there is none.
#' Any premium or balancing instrument clears its own market or budget at each rate. With an
#' [illiquid_asset()] the curves are those of liquid wealth.
#'
#' @inheritParams solve_equilibrium
#' @param rates A numeric vector of interest rates, or `NULL` for 80 across the feasible range, from
#'   no lower than `-2 * rho` unless the equilibrium is. With a life cycle or two assets, `NULL`
#'   gives 20 around the equilibrium. Infeasible rates are left out.
#' @return A data frame with `r`, households' `supply`, the market's `demand`, their difference
#'   `excess`, and `top_mass`, the mass at the upper bound. Where that is not tiny, the bound holds
#'   supply down. Its `summary()` has a row for each crossing, with `r` interpolated between the
#'   two rates `low` and `high` that enclose it.
#' @examples
#' model <- ha_model(
#'   epstein_zin(4, 0.5, 0.05), income_poisson(c(0.5, 1.5), c(0.2, 0.2)), wealth_grid(order = 2)
#' )
#' curves <- asset_curves(model, aiyagari(0.95, 0.35, 0.1))
#' summary(curves)
#' plot(curves)
#' @export
asset_curves <- function(model, market, rates = NULL, control = solver_control()) {
  fields <- market_for_core(check_market(market))
  types <- types_for_core(check_model(model))
  local_progress("Tracing the curves")
  feasible <- from_core(core_feasible_rates(types, fields))
  if (!is.null(rates)) rates <- check_numbers(rates, "rates")
  known <- if (is.null(rates) || prices_risk(model, market)) {
    tryCatch(
      record_of(without_grid_warning(solve_equilibrium(model, market)))$unknowns,
      hact_error = function(e) NULL
    )
  }
  rates <- sort(rates %||% default_rates(model, market, feasible, known[1]))
  curves <- from_core(
    core_curves(types, fields, rates, as.double(known), control_for_core(control))
  )
  if (length(curves$r) == 0) {
    abort_input(
      "None of `rates` is feasible.",
      hint = "Choose rates between {num(feasible$low)} and {num(feasible$high)}."
    )
  }
  columns <- list(
    r = curves$r, supply = curves$assets, demand = curves$assets - curves$excess,
    excess = curves$excess, top_mass = curves$top_mass
  )
  asset <- kind_of(model)$traded_asset %||%
    switch(market$maker, huggett = "bonds", aiyagari = "capital")
  new_table(columns, "hact_curves", list(asset = asset))
}

# The share of the range that the last rate leaves, where supply is still finite
nearest_to_ceiling <- 0.005

# `known` is the equilibrium's rate, or NULL.
default_rates <- function(model, market, feasible, known) {
  rho <- rate_unit(model)
  # Where the market sets a premium, the highest rate depends on it.
  if (!kind_of(model)$has_rate_ceiling || prices_risk(model, market)) {
    centre <- known %||% min(rho, feasible$high - rho)
    return(centre + rho * seq(-1, 1, length.out = 20)^3)
  }
  low <- max(
    feasible$low, min(-2 * rho, feasible$high - 3 * rho, known - rho - abs(known %||% 0) / 2)
  )
  # Supply rises steeply near the top of the range, so the rates close in on it.
  nearest <- min(nearest_to_ceiling, (feasible$high - known) / (feasible$high - low) / 2)
  feasible$high - (feasible$high - low) * seq(0.99, sqrt(nearest), length.out = 80)^2
}

#' @export
summary.hact_curves <- function(object, ...) {
  check_result(object, "object", "hact_curves", "`asset_curves()`")
  k <- which(diff(object$excess > 0) != 0)
  share <- object$excess[k] / (object$excess[k] - object$excess[k + 1])
  between <- function(x) x[k] + share * (x[k + 1] - x[k])
  new_frame(list(
    r = between(object$r), assets = between(object$supply), low = object$r[k],
    high = object$r[k + 1]
  ))
}
