#' Markets
#'
#' In `aiyagari()`, households' wealth is the capital `K` of a firm that produces
#' `tfp * K^alpha * labor^(1 - alpha)`. It pays capital its marginal product less depreciation. In
#' `huggett()`, wealth is a bond in fixed net supply, `w = 1`, and output is mean income.
#'
#' Households also hold any public debt. Output equals consumption plus depreciation plus public
#' spending, unless a fixed `wage` or `labor` breaks the link between output and income. The
#' interest on `bonds` comes from outside the economy; for bonds that taxes pay for, use `debt` in
#' [government()]. [accounts()] shows all these flows.
#'
#' With a [risky_asset()] or an [illiquid_asset()], that asset is the firm's capital and the rest of
#' wealth is public debt, so `aiyagari()` clears two markets. In `huggett()`, `bonds` are then the
#' safe or liquid part.
#'
#' @param tfp A positive number: total factor productivity.
#' @param alpha A number between 0 and 1: capital's share.
#' @param delta A nonnegative number: the rate of depreciation.
#' @param wage A positive number that fixes the wage, or `NULL` for the competitive wage.
#' @param labor A positive number that fixes the firm's labour, or `NULL` for what households
#'   supply.
#' @param bonds A number: the net supply of bonds.
#' @param government A government from [government()], or `NULL`.
#' @return A market for [solve_equilibrium()].
#' @seealso [custom_market()] for other markets.
#' @examples
#' aiyagari(tfp = 0.95, alpha = 0.35, delta = 0.1)
#' huggett(government = government(debt = 1, balance = "labor_tax"))
#' @export
aiyagari <- function(tfp, alpha, delta, wage = NULL, labor = NULL, government = NULL) {
  parameters <- list(
    tfp = check_number(tfp, "tfp", above = 0),
    alpha = check_number(alpha, "alpha", above = 0, below = 1),
    delta = check_number(delta, "delta", least = 0),
    wage = if (!is.null(wage)) check_number(wage, "wage", above = 0),
    labor = if (!is.null(labor)) check_number(labor, "labor", above = 0)
  )
  new_market("aiyagari", parameters, government)
}

#' @rdname aiyagari
#' @export
huggett <- function(bonds = 0, government = NULL) {
  new_market("huggett", list(bonds = check_number(bonds, "bonds")), government)
}

new_market <- function(maker, parameters, government = NULL, ...) {
  if (!is.null(government)) {
    check_part(government, "government", "hact_government", "`government()`")
  }
  new_part(
    list(maker = maker, parameters = parameters, government = government, ...), "hact_market"
  )
}

check_market <- function(market) {
  check_part(
    market, "market", "hact_market",
    "`aiyagari()`, `huggett()`, `custom_market()` or `market_equations()`"
  )
}

is_custom <- function(market) market$maker == "custom_market"

is_built_in <- function(market) market$maker %in% c("aiyagari", "huggett")

# The flat list that the core reads.
market_for_core <- function(market) {
  if (is_custom(market)) return(custom_market_for_core(market))
  fields <- market$parameters
  c(fields[lengths(fields) > 0], market$government$settings %||% list(balance = "none"))
}

#' @export
format.hact_market <- function(x, ...) {
  if (is_equations(x)) return(format_equations(x))
  title <- c(
    aiyagari = "Aiyagari market", huggett = "Huggett market", custom_market = "Custom market"
  )
  c(
    paste0(
      title[[x$maker]], if (length(x$parameters) > 0) paste0(": ", format_values(x$parameters))
    ),
    if (!is.null(x$government)) format(x$government)
  )
}
