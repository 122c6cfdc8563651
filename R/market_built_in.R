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

built_in_kind <- function() {
  titles <- c(aiyagari = "Aiyagari market", huggett = "Huggett market")
  fields <- function(market) {
    given <- market$parameters
    c(given[lengths(given) > 0], market$government$settings %||% list(balance = "none"))
  }
  c(rate_market_kind(function(market) titles[[market$maker]], fields), list(
    parameters = function(market) c(names(market$parameters), government_numbers, "balance"),
    update = update_built_in,
    values = function(solved, model, market) {
      found <- c(solved$prices, solved$means, excess = solved$excess[[1]])
      found[equilibrium_columns(model, market)]
    },
    in_time = built_in_in_time, given_output = produced_output, accounts = built_in_accounts
  ))
}

update_built_in <- function(market, changes) {
  check_names(changes, "...", c(market_parameters(market), "government"))
  arguments <- overwrite(c(market$parameters, market["government"]), changes)
  market <- do.call(market$maker, arguments)
  if (any(c(government_numbers, "balance") %in% names(changes))) {
    settings <- overwrite(government()$settings, market$government$settings)
    # An instrument that starts to balance the budget gives up its old value.
    if (isTRUE(changes$balance %in% instruments)) settings[[changes$balance]] <- 0
    market$government <- do.call(government, overwrite(settings, changes))
  }
  market
}
