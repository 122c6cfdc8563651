# The search of a calibration, on the unit cube of its parameters. A `problem` has the `model`,
# `market`, `bounds`, `targets`, `tol` and `control`. A trial has its `point` and the weighted
# `miss` there, and either its `eq`, `parameters` and the values `reached`, or a `failure`.

# A miss below this may be owed to a jump of the grid or of a statistic, which slopes do not see.
doubtful_miss <- 1e-3
# What a jump of an automatic bound can move a target by, at most.
largest_grid_jump <- 0.01

# Returns the best trial.
search_calibration <- function(problem) {
  start <- current_point(problem$model, problem$market, problem$bounds)
  joint <- joint_trial(problem, start)
  if (isTRUE(joint$is_settled)) return(joint)
  nested_search(problem, joint$point %||% start, may_restart = is.null(joint))
}

parameters_at <- function(point, bounds) {
  stats::setNames(bounds[1, ] + point * (bounds[2, ] - bounds[1, ]), colnames(bounds))
}

economy_at <- function(point, problem) {
  parameters <- parameters_at(point, problem$bounds)
  report_progress(function() paste("trying", format_values(as.list(parameters))))
  with_values(problem$model, problem$market, as.list(parameters))
}

new_trial <- function(point, eq, problem) {
  reached <- reached_in(eq, problem$targets)
  list(
    point = point, miss = weighted_misses(reached, problem$targets), eq = eq,
    parameters = parameters_at(point, problem$bounds), reached = reached
  )
}

# Solves markets and targets as one system. Returns NULL if that finds no equilibrium that passes
# the audit, and otherwise a trial that says whether it `is_settled`, and whether coarse grids show
# that it `is_usual_root`, the one of solve_equilibrium().
joint_trial <- function(problem, start) {
  how <- control_for_core(problem$control)
  attempt <- function() {
    found <- core_calibration(
      function(point) joint_setting(point, problem), start, problem$targets$is_fit, problem$tol,
      how, reads_households(problem$targets)
    )
    if (!is.null(found[["failure"]])) return(NULL)
    economy <- economy_at(found$place, problem)
    if (!found$has_own_grids) economy$model <- with_fixed_nodes(economy$model, found$households)
    solved <- market_kind(economy$market)$clear(
      economy$model, economy$market, how, NULL, TRUE, found
    )
    eq <- new_equilibrium(solved, economy$model, economy$market, "auto", problem$control)
    # The audit may have moved on to another steady state.
    has_stayed <- isTRUE(all.equal(solved$unknowns, found$unknowns))
    list(
      point = found$place, eq = eq, is_nearest = found$is_nearest && has_stayed,
      is_usual_root = found$is_usual_root && has_stayed
    )
  }
  ended <- tryCatch(attempt(), hact_error = function(e) NULL)
  if (is.null(ended)) return(NULL)
  trial <- new_trial(ended$point, ended$eq, problem)
  is_clear <- problem$targets$is_fit || max(abs(trial$miss)) > doubtful_miss
  is_settled <- meets(trial, problem$tol) || (ended$is_nearest && is_clear)
  c(trial, is_settled = is_settled, is_usual_root = ended$is_usual_root)
}

# What core_calibration() asks for at a point, or NULL if its parameters make no economy.
joint_setting <- function(point, problem) {
  tryCatch(
    {
      economy <- economy_at(point, problem)
      setting <- market_kind(economy$market)$setting(economy$model, economy$market)
      misses <- function(solved) trial_misses(solved, setting$model, economy$market, problem)
      list(types = setting$types, form = setting$form, misses = misses)
    },
    hact_error = function(e) NULL
  )
}

# `solved` may be on a coarse grid, and need not clear the market.
trial_misses <- function(solved, model, market, problem) {
  targets <- problem$targets
  if (!reads_households(targets)) {
    return(weighted_misses(reached_in(equilibrium_values(solved, model, market), targets), targets))
  }
  model <- map_types(model, with_nodes_of, solved$households)
  eq <- as_equilibrium(solved, model, market, "auto", problem$control)
  # A user's statistic may need a true equilibrium, which the nested search gives it.
  reached <- withCallingHandlers(
    reached_in(eq, targets),
    error = function(e) abort_hact("convergence", "A statistic failed in a trial.", parent = e),
    warning = function(w) tryInvokeRestart("muffleWarning")
  )
  weighted_misses(reached, targets)
}

with_nodes_of <- function(model, solved) {
  columns <- solved$columns
  model$grid$n <- length(solved[["grid_nodes"]] %||% columns$wealth[columns$state == 1])
  model
}

# An automatic bound moves in steps, and a target may fall into the gap that one leaves. The model
# then keeps the grids of its `solved` types, with `room` times their span.
with_fixed_nodes <- function(model, solved, room = 1) {
  map_types(model, function(type, own) {
    if (!is.null(type$grid$upper) && !has_illiquid(type)) return(type)
    if (is.null(type$grid$upper)) own$upper <- room * own$upper - (room - 1) * type$grid$lower
    regrid(type, own, type$grid$n, NULL)
  }, solved)
}

# Solves an equilibrium at each point. That is slow, but also copes with assets that jump, steady
# states that are not unique, and economies that coarse grids cannot hold.
nested_search <- function(problem, start, may_restart) {
  warm <- new.env()
  solve <- function(point) {
    economy <- economy_at(point, problem)
    solved <- clear_market(economy$model, economy$market, "auto", problem$control, warm)
    new_equilibrium(solved, economy$model, economy$market, "auto", problem$control)
  }
  attempt <- function(point) {
    eq <- tryCatch(solve(point), hact_error = identity)
    if (inherits(eq, "error")) return(list(point = point, miss = Inf, failure = eq))
    new_trial(point, eq, problem)
  }
  tol <- problem$tol
  best <- find_root_in_cube(attempt, start, tol, may_restart)
  if (is.null(best$eq)) stop(best$failure)
  if (meets(best, tol) || problem$targets$is_fit || max(abs(best$miss)) >= largest_grid_jump) {
    return(best)
  }
  solved <- record_of(record_of(best$eq)$households)$types
  problem$model <- with_fixed_nodes(problem$model, solved, room = 2)
  again <- descend(attempt, attempt(best$point), tol)
  if (meets(again, tol)) again else best
}
