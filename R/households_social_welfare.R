#' A change in social welfare
#'
#' Social welfare is the power mean of households' certainty equivalents, with exponent
#' `1 - aversion`. The gain is the share by which everyone's consumption in `old` would have to
#' rise, at the same hours, to bring it to that of `new`. Each economy has its own distribution.
#' With `aversion = gamma` it is the utilitarian gain: that of someone who will be a random
#' household. With 0 it counts efficiency alone.
#'
#' In a [life_cycle()] the households are the newborn.
#'
#' A transition counts from time 0, with its first distribution. Two stationary equilibria are
#' compared as if each had always held, which credits the new one with wealth that nobody saved for.
#'
#' @param new,old Data frames from [solve_equilibrium()], [solve_fpk()] or [solve_transition()].
#' @param aversion A nonnegative number: the aversion to inequality. The default is households' risk
#'   aversion, which all must then share.
#' @return A data frame with one row and the column `gain`.
#' @seealso [welfare()] for the gain of each household.
#' @examples
#' model <- ha_model(
#'   epstein_zin(4, 0.5, 0.05), income_poisson(c(0.5, 1.5), c(0.2, 0.2)), wealth_grid(order = 2)
#' )
#' market <- aiyagari(0.95, 0.35, 0.1)
#' old <- solve_equilibrium(model, market)
#' social_welfare(solve_equilibrium(model, update(market, labor_tax = 0.2)), old)
#' @export
social_welfare <- function(new, old, aversion = gamma) {
  frames <- list(initial_households(new, "new"), initial_households(old, "old"))
  models <- lapply(frames, function(frame) record_of(frame)$model)
  gamma <- unique(
    unlist(lapply(do.call(c, lapply(models, types_of)), function(x) x$preferences$gamma))
  )
  if (missing(aversion) && length(gamma) > 1) {
    abort_input("Households differ in `gamma`, so `aversion` has no default.", hint = "Choose one.")
  }
  power <- 1 - check_number(aversion, "aversion", least = 0)
  warn_if_born_ruined(models)
  logs <- vapply(frames, function(frame) {
    if (power >= lowest_tail_exponent(record_of(frame))) {
      abort_input("Social welfare is infinite in so fat a tail.", hint = "Raise `aversion`.")
    }
    rows <- by_type(frame, welfare_rows)
    log_power_mean(rows$certainty_equivalent, rows$mass, power)
  }, numeric(1))
  curve <- social_curve(gain_curves(old, frames[[2]]), frames[[2]], power)
  gain <- expm1(invert_curve(curve, logs[1] - logs[2]))
  warn_if_out_of_reach(gain)
  new_frame(list(gain = gain))
}

# What a factor on everyone's consumption does to social welfare; see gain_curves().
social_curve <- function(curves, frame, power) {
  if (is.numeric(curves[[1]]) && length(unique(curves)) == 1) return(curves[[1]])
  rows <- lapply(blocks_of(frame), welfare_rows)
  mass <- unlist(lapply(rows, `[[`, "mass"))
  social <- function(log_factor) {
    log_power_mean(unlist(Map(function(own, curve) {
      gain <- if (is.numeric(curve) || log_factor == 0) log_factor else curve(log_factor)
      own$certainty_equivalent * exp(if (is.numeric(curve)) curve * gain else gain)
    }, rows, curves)), mass, power)
  }
  function(log_factor) social(log_factor) - social(0)
}

# Below this, dividing by the power loses more digits than its limit at zero does.
least_power <- 1e-7

log_power_mean <- function(x, mass, power) {
  logs <- log(x[mass > 0])
  mass <- mass[mass > 0] / sum(mass)
  if (abs(power) < least_power) return(sum(mass * logs))
  # Counting from the largest term keeps high powers in range.
  terms <- power * logs + log(mass)
  (max(terms) + log(sum(exp(terms - max(terms))))) / power
}
