#' Simulate a panel of households
#'
#' Draws households from the stationary distribution at time 0 and follows them. Income jumps at
#' exact exponential times. Between jumps, wealth follows the saving policy, interpolated linearly,
#' in closed form, so there is no time step and no error beyond the grid's.
#'
#' @param object A data frame from [solve_equilibrium()] or [solve_fpk()].
#' @param nsim A positive integer: the number of households. The panel may have 100 million rows.
#' @param seed An integer for [set.seed()], or the attribute `"seed"` of an earlier panel; the
#'   generator's state is then restored afterwards. `NULL` goes on from its current state.
#' @param times A numeric vector of rising times, from 0 on, at which to observe households.
#' @param ... Not used.
#' @return A data frame with `id`, `time`, `wealth`, `state` and `consumption`, by household and
#'   then time. Its attribute `"seed"` lets you repeat it.
#' @examples
#' model <- ha_model(epstein_zin(4, 0.5, 0.05), income_poisson(c(0.5, 1.5), c(0.2, 0.2)))
#' eq <- solve_equilibrium(model, aiyagari(0.95, 0.35, 0.1))
#' plot(simulate(eq, nsim = 5, seed = 1, times = seq(0, 50, by = 0.25)))
#' @export
simulate.hact_equilibrium <- function(object, nsim = 1, seed = NULL, times = 0:10, ...) {
  check_no_dots(...)
  frame <- households_of(object, "object")
  times <- unname(check_numbers(times, "times"))
  if (times[1] < 0 || is.unsorted(times, strictly = TRUE)) {
    abort_input("`times` must rise, from 0 or later.", hint = "Pass `sort(unique(times))`.")
  }
  nsim <- check_count(
    nsim, "nsim",
    least = 1, most = floor(1e8 / length(times)), hint = "A panel may have 100 million rows."
  )

  state <- random_state()
  used <- state
  if (!is.null(seed)) {
    on.exit(set_random_state(state))
    used <- use_seed(seed)
  }

  drawn <- core_panel(record_of(frame)$model, nodes_of(frame), frame, nsim, times)
  drawn$state <- drawn$state + 1L
  index <- list(id = rep(seq_len(nsim), each = length(times)), time = rep(times, nsim))
  panel <- new_table(c(index, drawn), "hact_panel", fresh = TRUE)
  attr(panel, "seed") <- used
  panel
}

#' @export
simulate.hact_hjb <- simulate.hact_equilibrium
