#' Simulate aggregate time series
#'
#' Draws samples from the stationary process that [aggregate_risk()] describes, with its `period`
#' and `sampling`. No burn-in is needed.
#'
#' @section Limits:
#' Samples may have 10 million rows in all, and rows times variables may reach 150 million. Each
#' sample draws a few normal numbers for each shock and period, and for each earlier period that
#' responses reach; all samples may draw 2 billion. The limits of [moments()] on the length of
#' responses hold too, and the weights of all shocks together must fit in 800 MB.
#'
#' @param object A data frame from [aggregate_risk()].
#' @param nsim A positive integer: the number of samples.
#' @param periods A positive integer: the length of each.
#' @inheritParams simulate.hact_equilibrium
#' @return A data frame with the sample's `id`, the `time` at which each period ends, and the
#'   variables in levels. Its attribute `"seed"` lets you repeat it.
#' @examples
#' model <- ha_model(
#'   crra(2, 0.05), income_poisson(c(0.5, 1.5), c(0.2, 0.2)), wealth_grid(n = 300, order = 2)
#' )
#' eq <- solve_equilibrium(model, aiyagari(1, 0.36, 0.08))
#' risk <- aggregate_risk(eq, list(tfp = shock_ar1(0.8, 0.02)), period = 0.25)
#' plot(simulate(risk, seed = 1, periods = 200))
#' @export
simulate.hact_risk <- function(object, nsim = 1, seed = NULL, periods = 200, ...) {
  check_no_dots(...)
  record <- check_risk(object, "object")
  levels <- record$steady_state
  rows <- min(most_risk_rows, floor(most_simulated_values / length(levels)))
  hint <- "Samples of {length(levels)} variables may have {count(rows)} rows in all."
  hint <- fill_in(hint, environment())
  periods <- check_count(periods, "periods", least = 1, most = rows, hint = hint)
  nsim <- check_count(nsim, "nsim", least = 1, most = floor(rows / periods), hint = hint)
  warn_if_point_sampled(object, names(levels))
  with_seed(seed, function() {
    drawn <- from_moving_average(core_draw_series(
      responses_of(object, names(levels)), record[c("period", "sampling")], levels, periods, nsim,
      most_normal_draws
    ), names(levels))
    index <- list(
      id = rep.int(seq_len(nsim), rep.int(periods, nsim)),
      time = rep.int(record$period * seq_len(periods), nsim)
    )
    new_table(c(index, stats::setNames(drawn$columns, names(levels))), "hact_series", fresh = TRUE)
  })
}
