#' Death at a constant rate
#'
#' Households die at the rate `mortality`, which adds to their discount rate, as in Blanchard
#' (1985). Each is replaced by a newborn with zero wealth and an income state drawn from the
#' long-run shares. Mortality is discounting: households are not averse to the risk in the length of
#' life.
#'
#' With `annuities`, the wealth of the dead goes to the living, which adds `mortality` to the return
#' on wealth and to the interest on debt. Without, a [government()] takes the estates, and otherwise
#' they leave the economy. Either way, the interest rate may exceed `rho`. Wealth then has a Pareto
#' tail; see [risky_asset()].
#'
#' @param mortality A nonnegative number: the rate of death per unit of time.
#' @param annuities A logical: whether households hold their wealth in annuities.
#' @return A part for the argument `life` of [ha_model()].
#' @references Blanchard, O. (1985). Debt, deficits, and finite horizons. *Journal of Political
#'   Economy* 93(2).
#' @examples
#' model <- ha_model(
#'   crra(2, 0.03), income_poisson(c(0.5, 1.5), c(0.2, 0.2)), life = perpetual_youth(0.025)
#' )
#' solve_equilibrium(model, aiyagari(1, 0.36, 0.08))$r
#' @export
perpetual_youth <- function(mortality, annuities = TRUE) {
  arguments <- list(
    mortality = check_number(mortality, "mortality", least = 0),
    annuities = check_flag(annuities, "annuities")
  )
  new_part(list(maker = "perpetual_youth", arguments = arguments), c("hact_youth", "hact_life"))
}

#' @export
format.hact_youth <- function(x, ...) paste("Perpetual youth:", format_values(x$arguments))
