#' An illiquid asset
#'
#' A second asset `a >= 0`, as in Kaplan, Moll and Violante (2018). `wealth` is then the liquid
#' asset. With earnings after tax `E` and a deposit `d` of either sign,
#'
#' `da/dt = (r + premium) * a + contribution * E + d`,
#'
#' and the deposit, the contribution and this cost all leave the liquid asset:
#'
#' `linear * abs(d) + convex * abs(d / (a + floor))^curvature * (a + floor)`.
#'
#' In [aiyagari()] the illiquid asset is the firm's capital and the liquid one is public debt, so
#' the market sets `premium` as well as `r`. In other markets it comes from outside at the given
#' premium. A capital tax and annuities fall on both assets. The cost uses up goods.
#'
#' Households gain the columns `illiquid`, `deposit` and `adjustment_cost`, and their `saving` is
#' the change of the liquid asset. Equilibria gain mean `illiquid` and `adjustment_cost`; their
#' `assets` are the liquid ones. It does not combine with [risky_asset()] or [life_cycle()].
#'
#' @section Grids:
#' The solver chooses both bounds, so that they hold less than 1e-7 of the mass, and both spacings.
#' Where `n` in [wealth_grid()] has its default, there are 49 liquid and 81 illiquid nodes. Means
#' are then usually within 1% of their value, or 0.005 of a year's income where they are near zero.
#' [refine()] tells by how much. The [mpc()] of a small windfall needs more liquid nodes, and warns.
#' With borrowing, tiny debts fall on the node at zero, so [hand_to_mouth()] can count 4% of
#' households too many. Printing a result shows both grids.
#' Nodes times states may come to `3e8 / (110 + 4 * states)`: 2.5 million with 2 states, and 1.2
#' million with 33.
#'
#' A `floor` below 0.3 of the first illiquid step counts as that much at `a = 0`.
#'
#' @section Ill-posed cases:
#' Illiquid wealth must settle. That fails if its return, with what a larger holding saves in costs,
#' reaches the discount rate, or if no withdrawal that pays can keep up with it. With
#' [perpetual_youth()] it may grow more slowly than households die, and then has a Pareto tail.
#'
#' @param premium A number: the return above `r`.
#' @param linear A number from 0 to below 1: the cost of each unit moved.
#' @param convex A positive number: the weight on the convex cost.
#' @param curvature A number above 1: its power.
#' @param floor A nonnegative number, which keeps small deposits affordable at `a = 0`.
#' @param contribution A number from 0 to below 1: the share of earnings that is paid in at no cost.
#' @param grid A grid for the illiquid asset from [wealth_grid()], with `lower = 0`, or `NULL`.
#' @return A part for the argument `illiquid` of [ha_model()].
#' @seealso [hand_to_mouth()].
#' @references Kaplan, G., Moll, B. and Violante, G. (2018). Monetary policy according to HANK.
#'   *American Economic Review* 108(3).
#' @examples
#' model <- ha_model(
#'   crra(2, 0.06), income_poisson(c(0.5, 1.5), c(0.2, 0.2)), wealth_grid(-0.5),
#'   borrowing_premium = 0.08,
#'   illiquid = illiquid_asset(premium = 0.035, linear = 0.03, convex = 1, floor = 0.25)
#' )
#' distribution <- solve_fpk(solve_hjb(model, r = 0.01))
#' inequality(distribution, "net_worth")
#' plot(distribution)
#' @export
illiquid_asset <- function(premium, linear, convex, curvature = 2, floor, contribution = 0,
                           grid = NULL) {
  arguments <- list(
    premium = check_number(premium, "premium"),
    linear = check_number(linear, "linear", least = 0, below = 1),
    convex = check_number(convex, "convex", above = 0),
    curvature = check_number(curvature, "curvature", above = 1),
    floor = check_number(floor, "floor", least = 0),
    contribution = check_number(contribution, "contribution", least = 0, below = 1)
  )
  if (!is.null(grid)) {
    arguments$grid <- check_part(grid, "grid", "hact_grid", "`wealth_grid()`")
    if (grid$lower != 0) {
      abort_input("The illiquid asset's `grid` must start at 0, not {num(grid$lower)}.")
    }
  }
  new_part(list(maker = "illiquid_asset", arguments = arguments), "hact_illiquid")
}

illiquid_numbers <- function(part) part$arguments[names(part$arguments) != "grid"]

has_illiquid <- function(model) has_part(model, "illiquid")

# The `liquid` and the `illiquid` grid, with the numbers of nodes that stand for the default.
two_asset_grids <- function(model) {
  grids <- list(
    liquid = model$grid, illiquid = model$illiquid$arguments[["grid"]] %||% wealth_grid()
  )
  Map(function(grid, n) {
    if (grid$n == formals(wealth_grid)$n) replace(grid, "n", n) else grid
  }, grids, c(49L, 81L))
}

liquid_grid <- function(model) kind_of(model)$grid(model)

check_illiquid <- function(model) {
  clash <- c(
    if (has_part(model, "risky")) "risky_asset()", if (is_life_cycle(model)) "life_cycle()"
  )
  if (length(clash) > 0) abort_input("`illiquid_asset()` does not combine with {ticked(clash)}.")
  sizes <- vapply(two_asset_grids(model), `[[`, numeric(1), "n")
  states <- length(model$income$levels)
  if (prod(sizes, states) > most_two_asset_rows(states)) {
    abort_input(
      "{count(sizes[1])} liquid by {count(sizes[2])} illiquid nodes in {states} states are beyond",
      "the size limit of {count(most_two_asset_rows(states))} rows.",
      hint = "Use fewer nodes or states. `refine()` removes most of the grid's error."
    )
  }
}

most_two_asset_rows <- function(states) floor(3e8 / (110 + 4 * states))

#' @export
format.hact_illiquid <- function(x, ...) {
  paste("Illiquid asset:", format_values(illiquid_numbers(x)))
}
