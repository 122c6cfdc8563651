# A transition's `problem` is plain data: `eq`, the `values` of its paths at its `times`, the dates
# that are `shown`, its `breaks`, any `initial` distribution, and the `control`.

# The result of path_columns(), and what the core `solved`.
solve_problem <- function(problem) {
  eq <- problem$eq
  times <- problem$times
  economy <- dated_economy(eq, problem$values, times)
  if (!is.null(problem$initial) && !is.null(economy$market)) economy$market$labor_moves <- TRUE
  stocks <- if (is.null(problem$initial)) {
    steady_stocks(eq)
  } else {
    mean_of <- function(x) sum(x * problem$initial$mass) / sum(problem$initial$mass)
    c(assets = mean_of(problem$initial$wealth), illiquid = mean_of(problem$initial[["illiquid"]]))
  }
  economy <- with_dated_equations(economy, eq, times, stocks)
  start <- list(
    types = with_initial_mass(eq, problem$initial, economy$terms),
    unknowns = steady_unknowns(eq, economy),
    returns = is_temporary(deviations(eq, problem$values, times), 1e-12)
  )
  progress <- transition_progress(environment())
  solved <- core_transition(
    start, economy, problem[c("times", "shown")], control_for_core(problem$control), progress
  )
  if (!is.null(solved[["failure"]])) abort_path(solved, record_of(eq)$market)
  found <- path_columns(eq, economy, times, solved)
  found$columns$constrained <- solved$means$constrained
  if (clears_market(economy)) {
    misfits <- matrix(solved$quote[["misfits"]] %||% solved$excess, ncol = length(times))
    rows <- if (is.null(economy$equations)) 1 else max.col(t(abs(misfits)), "first")
    found$columns$excess <- misfits[cbind(rows, seq_along(times))]
  }
  c(found, list(solved = solved))
}

abort_path <- function(solved, market) {
  wording <- wordings[[solved$failure]]
  if (solved$failure == "transition_limit" && is_equations(market)) {
    furthest <- gsub("([{}])", "\\1\\1", quote_condition(solved$numbers[["condition"]], market))
    wording$text <- c(wording$text, furthest, "is furthest off.")
  }
  if (solved$failure == "system_not_cleared") {
    wording <- worded(
      "no_equilibrium", "The search found no steady state for the last values of `paths`.",
      hint = "Call `solve_equilibrium()` with those values to see why."
    )
  }
  from_core(solved, wording)
}

transition_progress <- function(caller) {
  show <- delayed_progress("Clearing the market", caller)
  function(iteration, excess) show(sprintf("iteration %d, largest excess %.1e", iteration, excess))
}
