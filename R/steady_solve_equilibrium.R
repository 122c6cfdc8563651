#' Solve for the stationary equilibrium
#'
#' Finds the interest rate at which households hold the assets that the market takes. It needs no
#' guess or bracket: the search covers the rates at which the borrowing limit can be honoured and
#' mean wealth is finite. A premium, or an instrument that households' choices bear on, is found
#' with the rate.
#'
#' The rate is exact to `tol_rate` for the model's grid, but the grid has an error of its own,
#' in about the fourth decimal at first order and the sixth at second. Printing an equilibrium
#' estimates that error from other grids and rounds to it. [refine()] removes it.
#'
#' The paper's methods start afresh at each rate. With them, `"auto"` locates the rate, and the
#' chosen method solves the household's problem from there on.
#'
#' @section Several equilibria:
#' With an [illiquid_asset()] at a fixed premium, as in [huggett()], liquid wealth rises with the
#' rate and then falls, so two rates often clear the market. The result is the highest that a scan
#' from the top finds. Other markets give the equilibrium that the search reaches from its guess,
#' which for a balancing tax is normally on the near side of the Laffer curve.
#'
#' Where the excess of assets falls with the rate, the search looks for a lower equilibrium, and
#' `hact_warning_multiple` names it. No warning does not prove that there is only one:
#' [asset_curves()] shows the whole market.
#'
#' @inheritParams solve_hjb
#' @param market A market from [aiyagari()], [huggett()], [custom_market()] or
#'   [market_equations()].
#' @param method A string: the method for the household's problem, as in [solve_hjb()].
#' @return A data frame with one row: the prices `r` and `w`, mean `assets` and `consumption`,
#'   `output`, the mass `constrained` at the borrowing limit, and the `excess` of assets over the
#'   market's demand. A [government()] adds its instruments, hours add `labor` and `hours`, and a
#'   second asset adds `risky` or `illiquid` and, in [aiyagari()], `premium`.
#' @seealso [households()] for the distribution, [plot()][plot.hact_result].
#' @examples
#' model <- ha_model(
#'   epstein_zin(4, 0.5, 0.05), income_poisson(c(0.5, 1.5), c(0.2, 0.2)), wealth_grid(order = 2)
#' )
#' eq <- solve_equilibrium(model, aiyagari(tfp = 0.95, alpha = 0.35, delta = 0.1))
#' eq
#' eq$r
#' @export
solve_equilibrium <- function(model, market, method = "auto", control = solver_control()) {
  local_progress("Solving for the equilibrium")
  solved <- clear_market(check_model(model), check_market(market), method, control)
  inform_of_replaced(model, market)
  eq <- new_equilibrium(solved, model, market, method, control)
  warn_of_equilibrium(eq)
  eq
}

# With an environment as `warm`, each search starts from the last one that had it; see warm_at().
clear_market <- function(model, market, method = "auto", control = solver_control(),
                         warm = NULL, with_households = TRUE) {
  how <- control_for_core(control, check_method(method, model))
  market_kind(market)$clear(model, market, how, warm, with_households)
}

# A `warm` whose first search starts at the equilibrium `solved`, or at that of a record.
warm_at <- function(solved) {
  root <- list(unknowns = solved$unknowns, slope = solved[["slope"]] %||% 0)
  list2env(list(unknowns = solved$unknowns, root = root))
}

new_equilibrium <- function(solved, model, market, method = "auto", control = solver_control()) {
  audit_budgets(budget_flows(solved$households[[1]]$terms, solved$means))
  as_equilibrium(solved, solved[["model"]] %||% model, market, method, control)
}

as_equilibrium <- function(solved, model, market, method, control) {
  record <- list(
    model = model, market = market, iterations = solved$trials, unknowns = solved$unknowns,
    households = new_households(solved$households, model, method, control, solved$distributions)
  )
  record$free <- solved[["free"]]
  record$slope <- solved[["slope"]]
  record$rival <- solved[["rival"]]
  new_solution(equilibrium_values(solved, model, market), "hact_equilibrium", record)
}

warn_of_equilibrium <- function(eq) {
  warn_if_not_single(record_of(eq))
  warn_of_distribution(eq)
}

# The means that a model's parts bring, and with them any premium that the market sets.
part_means <- function(model) {
  unique(c(
    if (has_part(model, "hours")) c("labor", "hours"), if (has_part(model, "risky")) "risky",
    if (has_illiquid(model)) c("illiquid", "adjustment_cost"),
    if (has_part(model, "life") && has_life_cycle(model)) c("labor", "pensions", "estates")
  ))
}

part_results <- function(model, market) {
  if (!has_parts(model)) return(NULL)
  c(if (prices_risk(model, market)) "premium", part_means(model))
}

check_equilibrium <- function(eq) {
  check_result(eq, "eq", "hact_equilibrium", "`solve_equilibrium()`")
}
