#' The path of the economy after a surprise
#'
#' The economy is in the steady state `eq` until, at time 0, everyone learns the future `paths`.
#' This solves the HJB equation backward and the Fokker-Planck equation forward, and clears the
#' market at every date. Each path stays at its last value beyond the horizon, and the economy ends
#' in the stationary equilibrium that goes with those values, which the solver finds itself.
#'
#' @section Paths:
#' Paths give levels, not deviations. They may set any number that [update()][update.hact_model]
#' takes, other than `gamma`, `psi`, the shares of types, the shape of the grid and the instrument
#' that balances the budget. For `levels`, `rates` and `transition`, values are vectors or matrices.
#' A built-in market with no government gets one whose transfer adjusts.
#'
#' Wealth cannot jump, so `bonds` and `debt` must start at their level in `eq`, and `lower` may
#' tighten no faster than the poorest can repay. In a bond market, a jump that households foresee
#' calls for a spike in the rate. With a [risky_asset()] in [huggett()] any news does, with a
#' warning.
#'
#' Where a tax balances the budget and hours are elastic, there can be many bounded paths
#' (Schmitt-Grohe and Uribe, 1997). That is tested as for [market_equations()], and refused.
#'
#' A path of `r` or `w` switches the market off, unless [market_equations()] has it as a parameter.
#' Households alone then face those prices, and the one without a path stays as in `eq`, as do taxes
#' and transfers. `output` is then what the firm would make with households' capital, or mean
#' earnings where there is no firm.
#'
#' `rho` is the rate at which households discount from that date on, as in the textbook's
#' `exp(-integral of rho)`. It does not rescale their utility.
#'
#' @section Jumps, kinks and short events:
#' The knots of a [stepfun()] or a data frame are exact. A plain function is sampled 20,000 times up
#' to the horizon, so any event that lasts `horizon / 20000` is found: four days in 200 years. Its
#' jumps and kinks are then located to rounding.
#'
#' Default dates fall on all of these, close in on them, and restart the time steps at each jump. A
#' jump has two rows, a moment apart. A kink in `debt` or `bonds` counts as a jump, since budgets
#' depend on their slope; a jump in them is spread over the step before it. In a bond market a jump
#' has one row, which shows the moment before the spike in the rate.
#'
#' With [market_equations()], a jump may call for a flow of infinite size: a spike in a return that
#' moves a price or a state, or the growth of something that jumps. Each jump and sharp kink is then
#' spread over a smooth ramp, a quarter of the first step long, and its rows show dates beside it.
#' About 30 of them fit in a path. If the search stalls, they are made 4 and then 16 times as long.
#'
#' Your own `times` restart at the jumps that they fall on. `hact_warning_times` says when they pass
#' over a jump or otherwise miss part of a path.
#'
#' @section Method:
#' Both equations take steps of the second-order backward differentiation formula on the stationary
#' solver's scheme. Default steps start at `0.0025 / rho` and grow by 4% each, and shrink where
#' a path bends, or the economy cycles or moves fast. Prices are found by Newton's method, with the
#' market's exact derivatives and the [sequence_jacobian()] of the final equilibrium, and no damping
#' to tune. Runs of more than two seconds show their progress. If the search stalls, it works up
#' from smaller shocks, and an error gives the largest that it could solve. The result is checked as
#' [market_equations()] describes.
#'
#' Printing the result shows an estimate of its error in time, and [refine()] gives that by date.
#' A cycle can be mistimed by 5% of its peak before `hact_warning_times` says so. With two assets,
#' a `premium` that clears a market can be a tenth off at time 0, and is right from the next date.
#'
#' The first-order scheme leaves some households stuck at nodes, which makes short steps unstable in
#' a bond market, so the default ones start longer there. The second order is free of this. If the
#' supply of bonds moves at once and you give `times`, the rate at the second date is less accurate
#' than the others.
#'
#' If the solver chose the upper bound and households come near it, nodes are added above it.
#' `hact_warning_horizon` says when a variable has not settled by the horizon, or a path has not. If
#' the borrowing limit cannot be honoured at some date, `hact_error_input` names the first such
#' date.
#'
#' @param eq A data frame from [solve_equilibrium()].
#' @param paths A named list. Each element is a number that holds from time 0 on, a function from
#'   one time to one number, a [stepfun()], or a data frame of `time` and `value`. That is joined
#'   linearly and is flat beyond its ends; a time given twice is a jump.
#' @param horizon A positive number: the last date. Not needed with `times`.
#' @param times A numeric vector of 4 to 2,001 dates that rise from 0, or `NULL` for the default.
#'   Even steps cost time in proportion to the square of their number, uneven ones to its cube.
#' @param initial The distribution at time 0, or `NULL` for that of `eq`: another equilibrium, a
#'   data frame with `wealth`, `state` and `mass`, or a numeric vector of mass in the order of
#'   `households(eq)`. Mass between nodes is split so as to keep its mean. Labour follows the
#'   mean income level, unless `labor` fixes it. With [market_equations()], a column named after
#'   one of the `states` gives its first value. A state that households hold, such as capital,
#'   otherwise starts as in that other equilibrium, or takes up the change in their wealth.
#' @param control Settings from [solver_control()].
#' @return A data frame with one row per date: `time`, `r`, `w`, `assets`, `consumption`, `output`,
#'   the instruments of any government, the mass `constrained` at the limit and, if the market is
#'   cleared, its `excess`. Parts add their means, and [market_equations()] has its own columns.
#' @seealso [households()], [inequality()], [mpc()], [simulate()][simulate.hact_equilibrium],
#'   [accounts()], [welfare()] and [split_response()] work along a path. [impulse_response()] is its
#'   first-order counterpart.
#' @examples
#' model <- ha_model(
#'   epstein_zin(4, 0.5, 0.05), income_poisson(c(0.5, 1.5), c(0.2, 0.2)), wealth_grid(order = 2)
#' )
#' eq <- solve_equilibrium(model, aiyagari(tfp = 0.95, alpha = 0.35, delta = 0.1))
#' slump <- list(tfp = function(t) 0.95 * (1 - 0.03 * exp(-0.2 * t)))
#' path <- solve_transition(eq, slump, horizon = 200)
#' plot(path)
#' summary(welfare(path, eq))
#' @export
solve_transition <- function(eq, paths = list(), horizon, times = NULL, initial = NULL,
                             control = solver_control()) {
  check_equilibrium(eq)
  paths <- check_paths(paths)
  economy <- new_economy(eq, names(paths) %||% character(), has_initial = !is.null(initial))
  on.exit(release_economy(economy))
  paths <- read_paths(paths, economy)
  warn_of_spikes(economy)
  states <- given_states(initial, economy)
  if (!is.null(initial)) initial <- check_initial(initial, record_of(eq)$households)
  horizon <- check_horizon(horizon, times)
  solve <- function(dates, may_shrink) {
    solve_on_dates(economy, dates, initial, states, control, may_shrink)
  }
  without_zigzags(economy, times, function() {
    dates_at <- function(coarsening) path_dates(economy, paths, horizon, times, coarsening)
    usual <- dates_at(1)
    can_coarsen <- isTRUE(usual$has_ramps) || (is.null(times) && is_rough_bond_market(economy))
    for (coarsening in if (can_coarsen) coarsenings) {
      dates <- if (coarsening == 1) usual else dates_at(coarsening)
      path <- tryCatch(solve(dates, FALSE), hact_error_convergence = function(e) NULL)
      if (!is.null(path)) return(path)
    }
    solve(usual, TRUE)
  })
}

# The factors to try in turn on the width of ramps, and on the steps of a rough bond market.
coarsenings <- c(1, 4, 16)

solve_on_dates <- function(economy, dates, initial, states, control, may_shrink) {
  eq <- economy$eq
  check_dynamic_size(record_of(eq)$households, dates$times, most_transition_values)
  values <- path_values(economy, dates$paths, dates$times)
  # A path that ends in another steady state has that one judged, once it is found.
  is_nearby <- is_temporary(deviations(economy, values, dates$times), nearby_share)
  check_determinate(economy, if (is_nearby) path_count(economy))
  problem <- c(
    dates[c("times", "shown", "breaks")],
    list(eq = core_copy(eq), values = values, control = control)
  )
  problem$initial <- core_copy(initial)
  if (length(states) > 0) problem$states <- states
  found <- solve_problem(problem, economy, may_shrink)
  solved <- found$solved
  seen <- found$seen
  flows <- budget_flows(faced_prices(eq, seen, dates$times), seen$means, dates$times)
  audit_budgets(flows, dates$times, dates$shown)
  upper <- max(vapply(solved$paths, function(path) max(path$wealth), numeric(1)))
  warn_if_missed(dates)
  warn_of_dates(economy, found$columns, values, dates)
  warn_if_cramped(
    max(abs(c(solved$means$top_mass, solved$final_means$top_mass))), upper, economy$model
  )
  final <- if (length(solved$final_means) > 0) {
    seen_along(economy, solved$final_unknowns, list(), solved$final_means)
  }
  if (!warn_if_unsettled(economy, seen, final, dates$times)) {
    warn_if_still_moving(dates$paths, max(dates$times))
  }
  steady <- record_of(record_of(eq)$households)$types
  record <- list(
    model = economy$model, steady_state = core_copy(as_plain(eq)), upper = upper,
    breaks = dates$breaks,
    paths = Map(with_dated_terms, solved$paths, found$terms, steady, list(dates)),
    accounts = lapply(path_accounts(economy, seen, dates$times), `[`, dates$shown),
    problem = problem,
    inputs = path_inputs(economy, found$terms, solved$revaluation),
    method = "auto", iterations = solved$iterations, residual = solved$excess * solved$asset_scale,
    tolerance = solved$tolerance * solved$asset_scale, error_bound = NA_real_
  )
  new_solution(shown_rows(found$columns, dates), c("hact_transition", "hact_path"), record)
}

# The core returns the terms that a market sets. Those that paths set are added here.
with_dated_terms <- function(path, moving, steady, dates) {
  if (!is.null(moving[["limit_shift"]])) {
    moving$limit_speed <- core_time_derivative(moving$limit_shift, dates$times)
  }
  moving <- moving[!names(moving) %in% names(path$terms[[1]])]
  for (row in seq_along(dates$shown)[length(moving) > 0]) {
    path$terms[[row]][names(moving)] <- lapply(moving, `[[`, dates$shown[row])
  }
  path$tail_exponent <- steady$tail_exponent
  path$illiquid_nodes <- steady[["illiquid_nodes"]]
  path
}
