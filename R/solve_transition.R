#' The path of the economy after a surprise
#'
#' The economy rests at `eq` until, at time 0, everyone learns the future `paths`. This solves the
#' HJB equation backward and the Fokker-Planck equation forward, and clears the market at every
#' date. Each path stays at its last value beyond the horizon, and the economy ends in the
#' stationary equilibrium that goes with those values, which the solver finds itself.
#'
#' @section Paths:
#' Paths give levels, not deviations. They may set `rho`; `tfp` or `bonds`; and any instrument of
#' [government()] but the one that balances the budget. A market with no government gets one whose
#' transfer adjusts. Wealth cannot jump, so `bonds` and `debt` must start at their level in `eq`. In
#' a Huggett economy, a jump that households foresee calls for a spike in the rate.
#'
#' A path of `r` or `w` switches the market off: households alone face those prices, and the one
#' without a path stays as in `eq`, as do taxes and transfers. `output` is then what the firm would
#' make with households' capital, or mean earnings where there is no firm.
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
#' Your own `times` restart at the jumps that they fall on. `hact_warning_times` says when they pass
#' over a jump or otherwise miss part of a path.
#'
#' @section Method:
#' Both equations take steps of the second-order backward differentiation formula on the stationary
#' solver's scheme. Default steps start at `0.0025 / rho` and grow by 4% each, and shrink where
#' a path bends. The rates are found by Broyden's method from the [sequence_jacobian()] of
#' the final equilibrium, with no damping to tune. Runs of more than two seconds show their
#' progress.
#'
#' In a Huggett economy whose mass piles up where saving stops, short steps are unstable, and the
#' default ones start longer. If the supply of bonds moves at once and you give `times`, the rate at
#' the second date is less accurate than the others.
#'
#' If the solver chose the upper bound and households come near it, nodes are added above it.
#' `hact_warning_horizon` says when the market has not settled by the horizon. If the borrowing
#' limit cannot be honoured at some date, `hact_error_input` names the first such date.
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
#'   mean income level, unless `labor` fixes it.
#' @param control Settings from [solver_control()].
#' @return A data frame with one row per date: `time`, `r`, `w`, `assets`, `consumption`, `output`,
#'   the instruments of any government, the mass `constrained` at the limit and, if the market is
#'   cleared, its `excess`.
#' @seealso [households()], [inequality()] and [welfare()] work along a path. [impulse_response()]
#'   is its first-order counterpart.
#' @examples
#' model <- ha_model(
#'   epstein_zin(4, 0.5, 0.05), income_poisson(c(0.5, 1.5), c(0.2, 0.2)), wealth_grid(n = 300)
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
  # How many savers the grid holds changes along the path, and with it the shortest stable step.
  for (coarsening in if (is.null(times) && clears_bonds(eq, paths)) c(1, 4, 16) else 1) {
    dates <- path_dates(eq, paths, horizon, times, coarsening)
    path <- tryCatch(
      solve_on_dates(eq, dates, initial, control), hact_error_convergence = identity
    )
    if (!inherits(path, "error")) return(path)
  }
  stop(path)
}

solve_on_dates <- function(eq, dates, initial, control) {
  model <- record_of(eq)$model
  paths <- dates$paths
  times <- dates$times
  market <- dated_market(eq, paths, times)
  start <- rest_for_core(eq)
  start$returns <- is_temporary(market, resting_market(eq, gives_prices(paths)), 1e-12)
  if (!is.null(initial)) {
    start$mass <- initial_mass(initial, start$wealth, model)
    market$mean_level <- labor_supply(start$mass, model$income, times)
    competitive <- !is.null(market[["labor"]]) &&
      is.null(record_of(eq)$market$parameters[["labor"]])
    if (competitive) market$labor <- market$mean_level
  }
  start$may_extend_grid <- is.null(model$grid$upper)

  progress <- transition_progress(environment())
  solved <- from_core(core_transition(start, market, times, control_for_core(control), progress))
  path <- solved$path
  columns <- path_columns(eq, paths, times, c(solved, path[c("assets", "consumption")]))
  columns$constrained <- path$constrained
  if (!gives_prices(paths)) columns$excess <- solved$excess

  warn_if_missed(dates)
  warn_if_cramped(max(path$top_mass, solved$final_top_mass), max(path$wealth))
  if (!gives_prices(paths)) {
    warn_if_unsettled(columns, eq, list(assets = solved$final_assets, r = solved$final_r), model)
  }
  by_date <- lapply(path[c("terms", "certainty_equivalent", "saving", "mass")], `[`, dates$shown)
  record <- list(
    model = model, resting = core_copy(as_plain(eq)), upper = max(path$wealth),
    path = c(path["wealth"], by_date),
    method = "auto", iterations = solved$iterations, residual = max(0, abs(solved$excess)),
    tolerance = solved$tolerance, error_bound = NA_real_
  )
  new_solution(shown_rows(columns, dates), c("hact_transition", "hact_path"), record)
}

transition_progress <- function(caller) {
  started <- proc.time()[["elapsed"]]
  bar <- NULL
  function(iteration, excess) {
    if (isTRUE(getOption("knitr.in.progress"))) return(NULL)
    if (proc.time()[["elapsed"]] - started < getOption("cli.progress_show_after", 2)) return(NULL)
    bar <<- bar %||% cli::cli_progress_bar(
      format = "Clearing the market: {cli::pb_status}", .envir = caller
    )
    status <- sprintf("iteration %d, largest excess %.1e", iteration, excess)
    cli::cli_progress_update(id = bar, status = status, force = TRUE, .envir = caller)
    NULL
  }
}

# Settled means within 1% of the largest move, at the last date.
warn_if_unsettled <- function(columns, eq, final, model) {
  noise <- 1e-7 * c(assets = eq$assets - model$grid$lower, r = 100 * model$preferences$rho)
  for (name in names(final)) {
    series <- columns[[name]]
    gap <- abs(series[length(series)] - final[[name]])
    peak <- max(abs(c(series, eq[[name]]) - final[[name]]))
    if (gap > 0.01 * peak + noise[[name]]) {
      return(warn_short_horizon(max(columns$time), name, gap / peak))
    }
  }
}

warn_short_horizon <- function(horizon, name, share) {
  warn_hact(
    "horizon", "The economy has not settled by `horizon` = {num(horizon)}: `{name}` is still",
    "{num(100 * share, 2)}% of its largest move away from its final value.",
    hint = "The end of the path is distorted, and perhaps all of it. Raise `horizon`."
  )
}
