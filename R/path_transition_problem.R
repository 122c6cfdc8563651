# A transition's `problem` is plain data: `eq`, the `values` of its paths at its `times`, the dates
# that are `shown`, its `breaks`, any `initial` distribution and `states`, and the `control`.

# Paths that end within this share of their largest move lead back to the same steady state, and
# within the next to one with the same number of bounded paths.
returning_share <- 1e-12
nearby_share <- 0.01

# The `columns`, `terms` and what is `seen` along the path, with what the core `solved`.
solve_problem <- function(problem, economy = NULL, may_shrink = TRUE) {
  if (is.null(economy)) {
    economy <- new_economy(
      problem$eq, names(problem$values), has_initial = !is.null(problem$initial)
    )
    on.exit(release_economy(economy))
  }
  solved <- solve_share(problem, economy, 1, transition_progress(environment()))
  if (may_shrink && is_stalled(solved) && length(problem$values) > 0) {
    solved <- solve_by_growing(problem, economy, solved)
  }
  from_economy(solved, economy)
  seen <- seen_along(
    economy, solved$unknowns, parameter_paths(economy, problem$values), solved$means
  )
  columns <- c(list(time = problem$times), path_columns(economy, seen))
  columns$constrained <- columns[["constrained"]] %||% solved$means$constrained
  if (!economy$gives_prices) columns$excess <- solved$misses * solved$asset_scale
  terms <- path_terms(economy, seen, income_paths(economy, problem$values, problem$times))
  list(columns = columns, terms = terms, seen = seen, solved = solved)
}

# A level that drifts would have a trend in almost any other steady state, and so end nowhere.
ends_at_start <- function(economy, moves) {
  drifting <- drifting_names(economy)
  if (length(drifting) == 0) return(is_temporary(moves, returning_share))
  if (is_temporary(moves, nearby_share)) return(TRUE)
  abort_input(
    "`paths` do not return to the steady state by the horizon, and a lasting change can give",
    "{ticked(drifting)} a trend.",
    hint = c(
      "If the shock fades, raise `horizon`. If it lasts, write the equations in real terms, or use",
      "`impulse_response()`."
    )
  )
}

is_stalled <- function(solved) {
  !is.null(solved[["failure"]]) && solved$failure != "iteration_limit" &&
    "iterations" %in% names(solved$numbers)
}

# The core's result for a `share` of the shock, starting from what is `known` of another share.
solve_share <- function(problem, economy, share, progress, known = NULL) {
  times <- problem$times
  parameters <- parameter_paths(economy, problem$values, share)
  income <- income_paths(economy, problem$values, times, share)
  moves <- deviations(economy, problem$values, times)
  last <- lapply(Filter(length, parameters), function(x) x[length(x)])
  limits <- Filter(length, parameters[base_name(names(parameters), economy$model) == "lower"])
  judge <- if (!is.null(path_count(economy)) && !is_temporary(moves, nearby_share)) {
    function(count) check_determinate(economy, count, last)
  }
  given <- list(
    times = times, shown = problem$shown, parameters = parameters, terms = income,
    types = with_initial_mass(problem$eq, problem$initial, model_terms(economy$model, limits)),
    stocks = first_stocks(problem), states = first_states(economy, problem),
    returns = ends_at_start(economy, moves),
    bends = stocks_bend(economy, problem$values, times),
    known = known$solution %||% numeric(), stretch = share / (known$share %||% share),
    final = if (!is.null(economy$final)) economy$final(last) else list(),
    judge = judge, bond_frequency = bond_frequency(economy)
  )
  check_first_capital(economy, problem)
  core_transition(economy$handle, given, control_for_core(problem$control), progress)
}

# After a search has stalled, so many smaller shocks are tried, each with so many iterations.
most_shares_tried <- 7
most_iterations_per_share <- 40

# Continuation: each share that is solved is the start for a larger one. Returns the whole shock's
# solution, or else the `stall` with the largest share that was solved.
solve_by_growing <- function(problem, economy, stall) {
  problem$control$max_iterations <- min(problem$control$max_iterations, most_iterations_per_share)
  show <- delayed_progress("Trying smaller shocks", environment())
  known <- NULL
  stride <- 0.5
  for (attempt in seq_len(most_shares_tried)) {
    share <- min((known$share %||% 0) + stride, 1)
    progress <- function(iteration, excess) {
      show(sprintf("%.0f%%, iteration %d", 100 * share, iteration))
    }
    solved <- tryCatch(
      suppressWarnings(solve_share(problem, economy, share, progress, known)),
      hact_error = function(e) stall
    )
    if (!is.null(solved[["failure"]])) {
      stride <- (share - (known$share %||% 0)) / if (is.null(known)) 4 else 2
    } else if (share == 1) {
      return(solved)
    } else {
      known <- list(share = share, solution = solved$solution)
    }
  }
  stall$numbers <- c(stall$numbers, solved_share = known$share %||% 0, least_share = share)
  stall
}

transition_progress <- function(caller) {
  show <- delayed_progress("Clearing the market", caller)
  function(iteration, excess) show(sprintf("iteration %d, largest excess %.1e", iteration, excess))
}
