#' @importFrom generics glance
#' @export
generics::glance

#' How well a result was solved
#'
#' `error_bound` is verified, not estimated: the solver exhibits a subsolution and a supersolution
#' within that distance of its answer. `vignette("methods")` gives the argument. The bound concerns
#' the equations on the grid; for the error of the grid itself, see [refine()].
#'
#' @param x A data frame from [solve_hjb()], [solve_fpk()], [solve_equilibrium()] or
#'   [solve_transition()].
#' @param ... Not used.
#' @return A data frame with one row:
#' * `method`.
#' * `converged`: whether the error is within its tolerance. Solvers raise an error rather than
#'   return a result for which it is not.
#' * `iterations`: linear solves of the HJB equation on the model's own grid. For an equilibrium,
#'   the rates tried on that grid; for a transition, the updates of the path.
#' * `residual`: the largest residual of the HJB equation divided by `(1 - gamma) V`. For a
#'   transition, the largest excess of assets.
#' * `error_bound`: a bound on the relative error of the certainty equivalent against the exact
#'   solution of the scheme at the reported prices. `NA` at second order and for a transition,
#'   which have no such bound; their residual is checked instead.
#' * `upper`: the grid's upper bound, or the highest of a population's. With two assets,
#'   `illiquid_upper` is that of the other grid.
#' * `tail_exponent`, with a risky asset, mortality or other income: the Pareto exponent of wealth.
#' @examples
#' model <- ha_model(epstein_zin(4, 0.5, 0.05), income_poisson(c(0.5, 1.5), c(0.2, 0.2)))
#' glance(solve_hjb(model, r = 0.02, method = "htk_up"))
#' @export
glance.hact_result <- function(x, ...) {
  record <- check_result(x, "x", c("hact_hjb", "hact_equilibrium", "hact_transition"), "a solver")
  solver <- if (is.null(record$households)) record else record_of(record$households)
  is_path <- inherits(x, "hact_transition")
  columns <- list(
    method = solver$method,
    converged = if (is_path) {
      solver$residual <= solver$tolerance
    } else {
      solver$misfit <= solver$control$tol_value
    },
    iterations = record$iterations, residual = solver$residual, error_bound = solver$error_bound,
    upper = if (is_path) solver$upper else highest_upper(solver)
  )
  layers <- if (!is_path) unlist(lapply(solver$types, `[[`, "illiquid_nodes"))
  if (!is.null(layers)) columns$illiquid_upper <- max(layers)
  if (!is_path && has_open_top(solver$model)) columns$tail_exponent <- lowest_tail_exponent(solver)
  new_frame(columns)
}
