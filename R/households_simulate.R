#' Simulate a panel of households
#'
#' Draws households from the stationary distribution at time 0 and follows them. Income jumps at
#' exact exponential times. Between jumps, wealth follows the saving policy, interpolated linearly,
#' in closed form, so there is no time step and no error beyond the grid's. The shocks of a risky
#' asset are drawn in steps of at most `0.002 / rho`. A household that dies is replaced by a newborn
#' with the same `id`. Along a transition or a life, policies change from each step to the next.
#'
#' @param object A data frame from [solve_equilibrium()], [solve_fpk()] or [solve_transition()].
#' @param nsim A positive integer: the number of households. The panel may have 20 million rows.
#' @param seed An integer for [set.seed()], or the attribute `"seed"` of an earlier panel; the
#'   generator's state is then restored afterwards. `NULL` goes on from its current state.
#' @param times A numeric vector of rising times, from 0 on, at which to observe households.
#' @param ... Not used.
#' @return A data frame with `id`, `time`, `wealth`, `state`, `consumption` and the columns of the
#'   model's parts, by household and then time. Its attribute `"seed"` lets you repeat it.
#' @examples
#' model <- ha_model(
#'   epstein_zin(4, 0.5, 0.05), income_poisson(c(0.5, 1.5), c(0.2, 0.2)), wealth_grid(order = 2)
#' )
#' eq <- solve_equilibrium(model, aiyagari(0.95, 0.35, 0.1))
#' plot(simulate(eq, nsim = 5, seed = 1, times = seq(0, 50, by = 0.25)))
#' @export
simulate.hact_equilibrium <- function(object, nsim = 1, seed = NULL, times = 0:10, ...) {
  check_no_dots(...)
  frame <- initial_households(object, "object")
  times <- unname(check_numbers(times, "times"))
  if (times[1] < 0 || is.unsorted(times, strictly = TRUE)) {
    abort_input("`times` must rise, from 0 or later.", hint = "Pass `sort(unique(times))`.")
  }
  nsim <- check_count(
    nsim, "nsim",
    least = 1, most = floor(most_panel_rows / length(times)),
    hint = "A panel may have {count(most_panel_rows)} rows."
  )

  with_seed(seed, function() draw_panel(object, frame, nsim, times))
}

draw_panel <- function(object, frame, nsim, times) {
  model <- record_of(frame)$model
  counts <- if (is_population(model)) c(stats::rmultinom(1, nsim, model$shares)) else nsim
  blocks <- if (inherits(object, "hact_transition")) {
    simulate_along(object, counts, times)
  } else {
    Map(simulate_type, blocks_of(frame), counts, list(times))
  }
  index <- list(id = rep(seq_len(nsim), each = length(times)), time = rep(times, nsim))
  columns <- c(index, stack_types(blocks, model))
  if (is_population(model)) {
    # Any run of households is then a random sample.
    rows <- outer(seq_along(times), (sample.int(nsim) - 1) * length(times), "+")
    columns[-(1:2)] <- lapply(columns[-(1:2)], `[`, c(rows))
  }
  new_table(columns, "hact_panel", fresh = TRUE)
}

simulate_type <- function(block, count, times) with_choices(draw_places(block, count, times), block)

# The keys of `count` households at `times`, and their states, which count from 0.
draw_places <- function(block, count, times) {
  core_panel(block_for_core(block), block$columns, kind_of(block$model)$keys, count, times)
}

with_choices <- function(drawn, block) {
  drawn$state <- drawn$state + 1L
  choices <- intersect(c("consumption", names(part_columns)), names(block$columns))
  c(drawn, kind_of(block$model)$interpolate(block, choices, drawn))
}

#' @export
simulate.hact_hjb <- simulate.hact_equilibrium

#' @export
simulate.hact_transition <- simulate.hact_equilibrium
