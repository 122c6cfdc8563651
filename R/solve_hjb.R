#' Solve the household's problem at given prices
#'
#' Solves the Hamilton-Jacobi-Bellman equation by the upwind scheme of Achdou and Tang, with state
#' constraints at both ends of the grid. All methods find the same discrete solution, and its error
#' is bounded before it is returned.
#'
#' | `method` | Algorithm | Applies |
#' |---|---|---|
#' | `"auto"` | Newton on value and policy together, safeguarded | Always |
#' | `"howard_newton"` | The paper's Howard-Newton | `theta >= 1` |
#' | `"htk_up"`, `"htk_down"` | Its Howard-Tarski-Kantorovich | `0 < theta < 1` |
#'
#' The paper's methods also need its assumptions: `gamma > 1`, `psi < 1`, `0 < r < rho`, positive
#' incomes, and `rho * lower + income > 0`. They take any number of income states.
#'
#' @param model A model from [ha_model()].
#' @param r A number: the interest rate. It may be negative, or at least `rho` as long as
#'   `psi * rho + (1 - psi) * r > 0` when `psi > 1`.
#' @param w A positive number: the wage, which multiplies the income levels.
#' @param method A string: one of the methods below.
#' @param control Settings from [solver_control()].
#' @return A data frame with one row per node and state, by state and then wealth:
#' * `wealth`, `state` and `income`.
#' * `certainty_equivalent`: the constant consumption that is as good as the household's prospects.
#' * `value`: the paper's V, `certainty_equivalent^(1 - gamma) / (1 - gamma)`, or its log at
#'   `gamma = 1`. For large `gamma` in extreme units it overflows to `-Inf` or underflows to 0; the
#'   solver never uses it, and the other columns stay exact.
#' * `consumption`, and `saving`, the rate of change of wealth.
#' @seealso [solve_fpk()], [predict()][predict.hact_hjb], [plot()][plot.hact_result].
#' @examples
#' model <- ha_model(epstein_zin(4, 0.5, 0.05), income_poisson(c(0.5, 1.5), c(0.2, 0.2)))
#' hjb <- solve_hjb(model, r = 0.02)
#' hjb
#' glance(hjb)
#' @export
solve_hjb <- function(model, r, w = 1, method = "auto", control = solver_control()) {
  check_model(model)
  terms <- new_terms(model, check_number(r, "r"), check_number(w, "w", above = 0))
  solve_at_terms(model, terms, method, control)
}

solve_at_terms <- function(model, terms, method = "auto", control = solver_control()) {
  solved <- from_core(core_hjb(model, terms, control_for_core(control, method)))
  record <- household_record(solved, model, method, control)
  new_solution(solved$columns, "hact_hjb", record, fresh = TRUE)
}

# What households face, after taxes.
new_terms <- function(model, r, w, transfer = 0) {
  list(r = r, w = w, transfer = transfer, rho = model$preferences$rho)
}

household_record <- function(solved, model, method, control) {
  wealth <- solved$columns$wealth
  c(
    list(model = model, method = method, control = control, upper = wealth[[length(wealth)]]),
    solved[c("terms", "iterations", "residual", "error_bound", "iterates")]
  )
}

nodes_of <- function(frame) frame$wealth[seq_len(record_of(frame)$model$grid$n)]
