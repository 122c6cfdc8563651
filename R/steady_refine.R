#' Remove the error of the grid
#'
#' Solves the same economy with the second-order scheme on ever finer grids with the same ends, and
#' extrapolates to a vanishing step by Richardson's method.
#'
#' `error` comes from how much the last few extrapolations disagree. Where convergence is irregular,
#' as it is for a quantile or at a jump in other income, they keep disagreeing and the estimate
#' stays large. `hact_warning_tolerance` says when `tol` was not met. `vignette("methods")` reports
#' how often the estimate covers the true error.
#'
#' Each search starts from the steady state of `x`, so it stays on that branch where there are
#' several. If finer grids have no steady state there, `hact_error_no_equilibrium` says so.
#'
#' For a transition it is the error in time instead, from solving again on every other date.
#'
#' @param x A data frame from [solve_equilibrium()], [solve_fpk()], [solve_hjb()] or
#'   [solve_transition()].
#' @param tol A positive number: the error to aim for in `r`. At given prices, it applies to
#'   `assets`, relative to their height above the borrowing limit. For a [life_cycle()], whose
#'   steps in age are refined too, the default is 1e-5. With an [illiquid_asset()] it is that too,
#'   or 1e-3 at given prices.
#' @param statistics A named list of functions, or `NULL`. Each takes an equilibrium, or at given
#'   prices a result of [solve_fpk()], and returns one number or several, as in
#'   [sweep_equilibrium()].
#' @return A data frame with one row per `quantity`: its `value` on the model's grid, its `limit`,
#'   and the estimated `error` of that limit. For a transition, one row per `quantity` and `time`,
#'   where `error` is that of `value`.
#' @examples
#' model <- ha_model(epstein_zin(4, 0.5, 0.05), income_poisson(c(0.5, 1.5), c(0.2, 0.2)))
#' eq <- solve_equilibrium(model, aiyagari(0.95, 0.35, 0.1))
#' refine(eq, statistics = list(gini = function(eq) inequality(eq)$gini))
#' @export
refine <- function(x, tol = 1e-7, statistics = NULL) {
  check_given(x, "x")
  if (!inherits(x, "hact_transition")) {
    model <- record_of(households_of(x, needs_mass = FALSE))$model
    setting <- if (inherits(x, "hact_equilibrium")) "equilibrium" else "given_prices"
    if (missing(tol)) tol <- kind_of(model)$refine_tol[[setting]] %||% tol
    return(refine_in_wealth(x, tol, statistics))
  }
  if (!missing(tol) || !is.null(statistics)) {
    abort_input("`tol` and `statistics` do not apply to a transition.")
  }
  refine_in_time(x)
}

refine_in_wealth <- function(x, tol, statistics) {
  record <- record_of(households_of(x, needs_mass = FALSE))
  model <- record$model
  tol <- check_number(tol, "tol", above = 0)
  if (!inherits(x, c("hact_equilibrium", "hact_fpk"))) x <- without_grid_warning(solve_fpk(x))
  values <- grid_quantities(x)
  steering <- steering_quantity(x)
  statistics <- check_statistics(statistics, names(values))
  values <- c(values, compute_statistics(statistics, x))
  goal <- if (steering == "assets") tol * (values[["assets"]] - lowest_limit(model)) else tol

  local_progress("Refining")
  history <- NULL
  solve <- other_grid_solver(x, statistics)
  for (cells in refinement_cells(model)) {
    report_progress(function() paste("grid", match(cells, refinement_cells(model))))
    # A coarse grid may have no solution where finer ones do.
    finest <- tryCatch(
      solve(cells + 1, order = 2L, age_parts = max(cells / 125, 1)),
      hact_error_no_equilibrium = identity, hact_error_convergence = identity
    )
    history <- if (!inherits(finest, "error")) cbind(history, finest$values[names(values)])
    estimate <- extrapolate(history, values)
    error <- estimate$error[[match(steering, names(values))]]
    if (!isTRUE(error > goal)) break
  }
  if (inherits(finest, "error")) stop(finest)

  warn_if_cramped(finest$top_mass, highest_upper(record), model)
  if (isTRUE(error > goal)) {
    warn_hact(
      "tolerance", "`tol` = {num(tol)} was not met: with {count(cells + 1)} nodes, the error of",
      "`{steering}` is still about {num(error, 2)}.",
      hint = "Convergence is slow or irregular here. Rely on the column `error`."
    )
  }
  new_frame(lapply(c(list(quantity = names(values), value = values), estimate), unname))
}

# The quantity whose error `tol` bounds.
steering_quantity <- function(x) {
  market <- record_of(x)$market
  if (is.null(market)) return("assets")
  if (is.null(market$unknowns)) return("r")
  c(intersect(c("r", "rho"), names(market$unknowns)), "assets")[1]
}

refinement_cells <- function(model) {
  types <- types_of(model)
  states <- max(vapply(types, function(type) length(type$income$levels), integer(1)))
  kind_of(model)$refinement_cells(types, states)
}

# `history` has a column for each grid, twice as fine as the one before.
extrapolate <- function(history, values) {
  grids <- NCOL(history)
  if (grids < 4) {
    limit <- if (is.null(history)) values else history[, grids]
    return(list(limit = limit, error = rep(Inf, length(values))))
  }
  remove_order <- function(x, order) x[, -1] + (x[, -1] - x[, -ncol(x)]) / (2^order - 1)
  second <- remove_order(history[, grids - 3:0], 2)
  # Two extrapolations can agree by chance, so the one before them counts too.
  spread <- pmax(abs(second[, 3] - second[, 2]), abs(second[, 2] - second[, 1]) / 8)
  # A mass point takes in the density of half a cell, so it has an error of first order.
  first <- remove_order(second, 1)
  first_spread <- 2 * abs(first[, 2] - first[, 1])
  steps <- second[, 2:3] - second[, 1:2]
  is_first_order <- abs(steps[, 1] / steps[, 2] - 2) < 0.3 & !is.na(steps[, 1] / steps[, 2])
  limit <- ifelse(is_first_order, first[, 2], second[, 3])
  # The floor is the solver's own precision, amplified by the extrapolation.
  error <- ifelse(is_first_order, first_spread, spread) + solver_noise * abs(limit)
  infinite <- is.infinite(history[, grids])
  list(limit = ifelse(infinite, history[, grids], limit), error = ifelse(infinite, 0, error))
}
