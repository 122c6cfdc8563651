#' Solve the household's problem at given prices
#'
#' Solves the Hamilton-Jacobi-Bellman equation by the scheme that the model's [wealth_grid()] names.
#' All methods find the same discrete solution, which is checked before it is returned.
#'
#' | `method` | Algorithm | Applies |
#' |---|---|---|
#' | `"auto"` | Newton on value and policy together, safeguarded | Always |
#' | `"howard_newton"` | The paper's Howard-Newton | `theta >= 1` |
#' | `"htk_up"`, `"htk_down"` | Its Howard-Tarski-Kantorovich | `0 < theta < 1` |
#'
#' The paper's methods also need its scheme and assumptions: `order = 1`, `gamma > 1`, `psi < 1`,
#' `0 < r < rho`, positive incomes, and `rho * lower + income > 0`. They take any number of states.
#'
#' A household at the limit may have no income, as at the natural limit. It then consumes nothing.
#' Where its certainty equivalent is zero too, that node reports a small one, which vanishes with
#' the first step of the grid.
#'
#' @param model A model from [ha_model()] or [ha_population()].
#' @param r A number: the interest rate. It may be negative, or at least `rho` as long as
#'   `psi * rho + (1 - psi) * r > 0` when `psi > 1`.
#' @param w A positive number: the wage, which multiplies the income levels.
#' @param method A string: one of the methods below.
#' @param control Settings from [solver_control()].
#' @return A data frame with one row per node and state, by state and then wealth:
#' * `wealth`, `state` and `income`: earnings after tax, plus any transfer.
#' * `certainty_equivalent`: the constant consumption that is as good as the household's risky
#'   future.
#' * `value`: the paper's V, `certainty_equivalent^(1 - gamma) / (1 - gamma)`, or its log at
#'   `gamma = 1`. For large `gamma` in extreme units it overflows to `-Inf` or underflows to 0; the
#'   solver never uses it, and the other columns stay exact.
#' * `consumption`, and `saving`, the expected rate of change of wealth.
#' * `hours`, `other_income`, `risky`, `age` and `type`, with the parts that bring them.
#' @seealso [solve_fpk()], [predict()][predict.hact_hjb], [plot()][plot.hact_result].
#' @examples
#' model <- ha_model(
#'   epstein_zin(4, 0.5, 0.05), income_poisson(c(0.5, 1.5), c(0.2, 0.2)), wealth_grid(order = 2)
#' )
#' hjb <- solve_hjb(model, r = 0.02)
#' hjb
#' glance(hjb)
#' @export
solve_hjb <- function(model, r, w = 1, method = "auto", control = solver_control()) {
  check_model(model)
  prices <- list(r = check_number(r, "r"), w = check_number(w, "w", above = 0))
  local_progress("Solving households' problem")
  solve_at_terms(model, list(prices), method, control)
}

# `terms` has what households face, for each type or for all.
solve_at_terms <- function(model, terms, method = "auto", control = solver_control()) {
  how <- control_for_core(control, check_method(method, model))
  solved <- Map(function(type, own) {
    from_core(core_hjb(type_for_core(type, own), how))
  }, unname(types_of(model)), terms)
  new_households(solved, model, method, control)
}

check_method <- function(method, model) {
  if (identical(method, "auto")) return(method)
  method <- check_choice(method, "method", methods)
  if (any(vapply(types_of(model), order_of, numeric(1)) == 2)) {
    abort_input(
      "`method = \"{method}\"` is an algorithm of the paper's scheme,",
      "but the model has `order = 2`.",
      hint = use_auto
    )
  }
  method
}
