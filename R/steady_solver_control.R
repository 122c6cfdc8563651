#' Tolerances and limits of the solvers
#'
#' The defaults suit every model; nothing here needs tuning. All tolerances are free of the units of
#' money.
#'
#' The paper stops its outer loop on the change of `V` divided by `1 + |V|`, which depends on units
#' and understates the error by about `1 / theta`. Here that loop stops when the relative change
#' over `theta` is below `tol_value`, and every method goes on until its residual is small too.
#'
#' @param tol_consumption A positive number: the paper's `Tol_c`. Its methods stop improving the
#'   policy when the largest relative changes of consumption, summed over states, fall below it.
#' @param tol_value A positive number: the paper's `Tol_V`, and the largest `error_bound` that a
#'   solution may have. At second order it bounds the residual, relative to the discount rate.
#' @param tol_rate A positive number: the largest error of an equilibrium rate on the given grid. In
#'   a transition, it bounds the excess at each date as a share of mean wealth above the limit.
#' @param max_iterations A positive integer: the most linear solves for one HJB equation, rates
#'   tried in one search, or updates of a transition's path (which stop at 100 in any case).
#' @param consumption_cap A positive number: the paper's `1 / epsilon`, which keeps iterates finite.
#'   It is an error if it binds at the solution. `NULL` chooses one that does not.
#' @param keep_iterates A logical: whether to store the value at each iteration, for [iterates()].
#' @return Settings for the `control` argument of a solver.
#' @examples
#' solver_control(keep_iterates = TRUE)
#' @export
solver_control <- function(tol_consumption = 1e-7, tol_value = 1e-10, tol_rate = 1e-10,
                           max_iterations = 10000, consumption_cap = NULL, keep_iterates = FALSE) {
  if (nargs() == 0 && !is.null(cache$control)) return(cache$control)
  settings <- list(
    tol_consumption = check_number(tol_consumption, "tol_consumption", above = 0),
    tol_value = check_number(tol_value, "tol_value", above = 0, below = 1),
    tol_rate = check_number(tol_rate, "tol_rate", above = 0, below = 1),
    max_iterations = check_count(max_iterations, "max_iterations", least = 1),
    consumption_cap = if (!is.null(consumption_cap)) {
      check_number(consumption_cap, "consumption_cap", above = 0)
    },
    keep_iterates = check_flag(keep_iterates, "keep_iterates")
  )
  control <- new_part(settings, "hact_control")
  if (nargs() == 0) cache$control <- control
  control
}

# Checking the defaults anew would take a twentieth of a small solve.
cache <- new.env()

control_for_core <- function(control, method = "auto") {
  c(
    check_part(control, "control", "hact_control", "`solver_control()`"),
    method = if (identical(method, "auto")) method else check_choice(method, "method", methods)
  )
}

methods <- c("auto", "howard_newton", "htk_up", "htk_down")

#' @export
format.hact_control <- function(x, ...) {
  paste("Solver control:", format_values(x[names(x) != "format"]))
}
