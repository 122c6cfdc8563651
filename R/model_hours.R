#' A choice of hours
#'
#' Households choose hours `n` as well as consumption `c`, and earn `w * level * n` before tax. A
#' composite `z` of the two takes the place of consumption in [epstein_zin()] utility. With
#' `e = 1 - 1 / psi` and `v(n) = disutility * n^(1 + 1 / frisch) / (1 + 1 / frisch)`:
#'
#' | Function | Composite | Hours |
#' |---|---|---|
#' | `hours_separable()` | `z^e / e = c^e / e - v(n)`, with logs at `psi = 1` | Fall with wealth |
#' | `hours_ghh()` | `z = c - v(n)` | Depend on pay alone |
#' | `hours_leisure()` | `z = c^share * (1 - n)^(1 - share)` | From 0 to 1; the rich do not work |
#'
#' Certainty equivalents are in units of `z`, and the gains of [welfare()] in consumption.
#' Households gain the column `hours`. Equilibria gain mean `hours`, and `labor`, the mean of `level
#' * hours`.
#'
#' @param frisch A positive number: the Frisch elasticity of hours.
#' @param disutility A positive number: the weight on the disutility of hours.
#' @param consumption_share A number between 0 and 1: the weight on consumption.
#' @return A part for the argument `hours` of [ha_model()].
#' @examples
#' model <- ha_model(
#'   epstein_zin(5, 0.5, 0.05), income_poisson(c(0.5, 1.5), c(0.2, 0.2)),
#'   hours = hours_separable(frisch = 0.5, disutility = 1)
#' )
#' solve_equilibrium(model, aiyagari(1, 0.36, 0.08))
#' @export
hours_separable <- function(frisch, disutility) {
  new_hours("hours_separable", frisch, disutility)
}

#' @rdname hours_separable
#' @export
hours_ghh <- function(frisch, disutility) new_hours("hours_ghh", frisch, disutility)

#' @rdname hours_separable
#' @export
hours_leisure <- function(consumption_share) {
  share <- check_number(consumption_share, "consumption_share", above = 0, below = 1)
  new_part(list(maker = "hours_leisure", arguments = list(consumption_share = share)), "hact_hours")
}

new_hours <- function(maker, frisch, disutility) {
  arguments <- list(
    frisch = check_number(frisch, "frisch", above = 0),
    disutility = check_number(disutility, "disutility", above = 0)
  )
  new_part(list(maker = maker, arguments = arguments), "hact_hours")
}

#' @export
format.hact_hours <- function(x, ...) {
  kind <- c(hours_separable = "separable", hours_ghh = "GHH", hours_leisure = "against leisure")
  paste0("Hours, ", kind[[x$maker]], ": ", format_values(x$arguments))
}
