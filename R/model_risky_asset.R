#' A risky asset
#'
#' Households hold an amount `k` of their wealth `x`, from 0 to `leverage * (x - lower)`, in an
#' asset that adds `premium * k dt + volatility * k dW` to it. The shocks are each household's own,
#' as for a private business. Households gain the column `risky`, and `saving` is the expected
#' change of wealth.
#'
#' In [aiyagari()] the risky asset is the firm's capital and the rest of wealth is public debt, so
#' the market sets `premium` as well as `r`, and the value given here is not used. In other markets
#' the asset comes from outside at the given premium. A capital tax falls on the premium, but shares
#' none of the risk.
#'
#' @section The Pareto tail:
#' The rich hold a constant share, so the share of households with wealth above `x` falls like
#' `x^-exponent`. Annuities and other income can do the same. Printing a result shows that exponent,
#' and [glance()][glance.hact_result] has it as `tail_exponent`; it is infinite where wealth is
#' bounded.
#'
#' The last nodes of the grid stand for all wealth beyond them, so means, top shares and market
#' clearing count the whole tail. [inequality()] gives an infinite standard deviation for an
#' exponent of 2 or less, and an infinite mean for one of 1 or less, which no equilibrium has.
#'
#' @param premium A number: the expected return above `r`.
#' @param volatility A positive number: the standard deviation of the return over one unit of time.
#' @param leverage A nonnegative number: the largest holding, as a multiple of wealth above the
#'   borrowing limit.
#' @return A part for the argument `risky` of [ha_model()].
#' @examples
#' model <- ha_model(
#'   epstein_zin(5, 0.5, 0.05), income_poisson(c(0.5, 1.5), c(0.2, 0.2)),
#'   risky = risky_asset(premium = 0.03, volatility = 0.2)
#' )
#' glance(solve_fpk(solve_hjb(model, r = 0.02)))
#' @export
risky_asset <- function(premium, volatility, leverage = 1) {
  arguments <- list(
    premium = check_number(premium, "premium"),
    volatility = check_number(volatility, "volatility", above = 0),
    leverage = check_number(leverage, "leverage", least = 0)
  )
  new_part(list(maker = "risky_asset", arguments = arguments), "hact_risky")
}

#' @export
format.hact_risky <- function(x, ...) paste("Risky asset:", format_values(x$arguments))

# Whether the market sets the premium.
prices_risk <- function(model, market) {
  market$maker == "aiyagari" && has_part(model, c("risky", "illiquid"))
}

lowest_tail_exponent <- function(record) {
  min(vapply(record$types, `[[`, numeric(1), "tail_exponent"))
}
