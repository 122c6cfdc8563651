#' The wealth grid, and the order of the scheme
#'
#' @section Order:
#' `order = 1` is the paper's monotone scheme, whose solutions come with a verified bound on the
#' solver's error. `order = 2` takes differences of the certainty equivalent at three upwind points.
#' On the same nodes its grid error is about a hundred times smaller, so prefer it unless you need
#' the paper's numbers or algorithms. `vignette("methods")` describes both.
#'
#' @section Nodes:
#' With a `power`, nodes are `lower + (upper - lower) * seq(0, 1, length.out = n)^power`. A given
#' `upper` comes with a power of 2, which puts more nodes near the borrowing limit, where policies
#' bend most. With a borrowing premium or births and a negative `lower`, one node is at zero, and
#' nodes close in on it from both sides.
#'
#' With `upper = NULL` the solver finds a bound that holds at most 1e-10 of the mass, in a way that
#' does not depend on the units of money; [glance()][glance.hact_result] reports it. It chooses the
#' spacing too: quadratic over the first few incomes of the poorest quarter of households, and
#' geometric beyond. A bound that you give raises `hact_warning_grid` if it holds more than 1e-7.
#'
#' Where wealth grows without end, as it does with `r` at or above `rho`, any bound bends the
#' solution near it. The solver then takes 10 to 1,000 times `income / rho`, more the faster wealth
#' grows. Rely on the lower part of such a grid only.
#'
#' @param lower A number: the borrowing limit. It may be the natural one.
#' @param upper A number above `lower`, or `NULL` for the solver to choose.
#' @param n An integer of 3 or more: the number of nodes. [hact-package] has the limits. If it is
#'   not given, a [life_cycle()] has 1,500 over its number of states, from 250 to 1,000.
#' @param power A positive number, of which 1 spaces the nodes evenly, or `NULL`.
#' @param order An integer, 1 or 2, or `NULL`: that is 1 for a model with only preferences and
#'   income, and 2 for one with any further part, which all need it.
#' @return A grid for [ha_model()].
#' @examples
#' wealth_grid(lower = -0.15, order = 2)
#' wealth_grid(lower = 0, upper = 30, n = 500, power = 1)
#' @export
wealth_grid <- function(lower = 0, upper = NULL, n = 1000, power = NULL, order = NULL) {
  lower <- check_number(lower, "lower")
  if (!is.null(upper)) upper <- check_number(upper, "upper", above = lower)
  is_default <- missing(n) || is_default_count(n)
  n <- check_count(
    n, "n",
    least = 3, most = 1e7, hint = "The limit is 10 million nodes; `refine()` needs far fewer."
  )
  if (is_default) attr(n, "default") <- n
  if (!is.null(power)) power <- check_number(power, "power", above = 0)
  if (!is.null(order)) order <- check_count(order, "order", least = 1, most = 2)
  new_part(list(lower = lower, upper = upper, n = n, power = power, order = order), "hact_grid")
}

# Whether the user gave no `n`. The mark is on the number, so that it passes through update(), and
# repeats it, so that arithmetic makes it void.
is_default_count <- function(n) identical(attr(n, "default"), as.vector(n))

#' @export
format.hact_grid <- function(x, chosen = NULL, order = x[["order"]], ...) {
  upper <- if (!is.null(x$upper)) {
    num(x$upper)
  } else if (is.null(chosen)) {
    "a bound that the solver chooses"
  } else {
    paste(num(chosen), "(chosen by the solver)")
  }
  paste0(
    sprintf("Wealth grid: %s nodes from %s to %s", count(x$n), num(x$lower), upper),
    if (!is.null(x$upper) || !is.null(x$power)) paste(", power", num(x$power %||% 2)),
    if (!is.null(order)) paste(", order", order)
  )
}
