#' Calibrate parameters to targets
#'
#' Finds values of the free parameters, within their bounds, at which the equilibrium meets all
#' targets. With more targets than parameters, it minimises the weighted sum of their squared
#' relative misses.
#'
#' Markets and targets are solved as one system, by Gauss-Newton steps in a trust region. The search
#' starts from the current values on coarse grids, tries other points within the bounds if need be,
#' and ends on the model's own grids with the checks of [solve_equilibrium()]. Where that fails, a
#' slower search solves an equilibrium at each step. Progress shows after two seconds.
#'
#' If there are as many targets as parameters and they are out of reach, `hact_error_convergence`
#' reports the closest values, and holds them in its fields `closest` and `parameters`.
#'
#' The targets may be met in another steady state than the one that [solve_equilibrium()] finds for
#' the fitted model and market, as beyond the peak of a Laffer curve. `hact_warning_multiple` then
#' names that one. The check starts on coarse grids, and can miss two that nearly coincide.
#'
#' @section Targets by name:
#' | Names | Meaning |
#' |---|---|
#' | `gini`, `top_1`, `top_10`, `bottom_50` | [inequality()] of wealth: with two assets, liquid |
#' | `net_worth_gini`, `net_worth_top_1` and so on | The same for both assets together |
#' | `hand_to_mouth`, `poor_hand_to_mouth`, `wealthy_hand_to_mouth` | See [hand_to_mouth()] |
#' | `tail_exponent` | The Pareto exponent of wealth |
#'
#' The hand-to-mouth shares use the default `buffer`. For another, write a function in `statistics`.
#' Those functions also see the search's trials, on coarser grids and before markets clear.
#'
#' @inheritParams solve_equilibrium
#' @param targets A named numeric vector. Each name is a column of the equilibrium, one of those
#'   listed below, or a name from `statistics`.
#' @param free A named list with at most as many elements as `targets`: for each parameter of the
#'   model or market, a numeric vector of its lower and upper bound.
#' @param statistics A named list of functions, each from an equilibrium to numbers, or `NULL`.
#'   Where `wealth` returns several, they are named as in `wealth.gini`, or else `wealth.1`.
#' @param object,x A data frame from `calibrate_equilibrium()`; for `fitted()`, also one from
#'   [solve_equilibrium()].
#' @param ... Not used.
#' @param tol A positive number: how far each target may be missed, relative to its size, or in
#'   absolute terms for a target of zero.
#' @param weights A numeric vector with a nonnegative weight for each target, by name or in order,
#'   or `NULL` for equal ones. A target of weight zero is only reported.
#' @return The equilibrium, with a column for each free parameter and each further target.
#'   `fitted()` returns its `model` and `market`, with those values in them. `tidy()` returns a data
#'   frame with each `target`, its `value` and what was `reached`.
#' @examples
#' model <- ha_model(
#'   epstein_zin(4, 0.5, 0.05), income_ar1(0.9, 0.4, 3), wealth_grid(order = 2)
#' )
#' eq <- calibrate_equilibrium(
#'   model, aiyagari(1, 0.36, 0.08),
#'   targets = c(r = 0.02), free = list(rho = c(0.02, 0.08))
#' )
#' fitted(eq)$model
#'
#' # Two targets for one parameter
#' tidy(calibrate_equilibrium(
#'   model, aiyagari(1, 0.36, 0.08),
#'   targets = c(r = 0.02, gini = 0.5), free = list(rho = c(0.02, 0.08)), weights = c(1, 10)
#' ))
#' @export
calibrate_equilibrium <- function(model, market, targets, free, statistics = NULL, tol = 1e-7,
                                  control = solver_control(), weights = NULL) {
  check_model(model)
  check_market(market)
  control_for_core(control)
  tol <- check_number(tol, "tol", above = 0)
  bounds <- check_free(free, model, market)
  columns <- equilibrium_columns(model, market, has_government(market, colnames(bounds)))
  inform_of_replaced(model, market, colnames(bounds))
  targets <- check_targets(targets, weights, statistics, columns, ncol(bounds))

  local_progress("Calibrating")
  best <- search_calibration(list(
    model = model, market = market, bounds = bounds, targets = targets, tol = tol, control = control
  ))
  is_answer <- if (targets$is_fit) all(is.finite(best$miss)) else meets(best, tol)
  if (!is_answer) abort_unreachable(best, targets, model)

  record <- record_of(best$eq)
  record$calibration <- list(
    target = names(targets$values), value = unname(targets$values), reached = unname(best$reached)
  )
  record$note <- liquid_note(targets, model)
  if (!isTRUE(best$is_usual_root)) warn_if_other_root(record, control)
  warn_of_equilibrium(best$eq)
  added <- as.list(c(best$parameters, best$reached))
  new_solution(
    c(.subset(best$eq, record$columns), added[setdiff(names(added), record$columns)]),
    "hact_equilibrium", record
  )
}

#' @rdname calibrate_equilibrium
#' @export
fitted.hact_equilibrium <- function(object, ...) {
  check_no_dots(...)
  check_result(object, "object", "hact_equilibrium", "a solver")[c("model", "market")]
}

#' @rdname calibrate_equilibrium
#' @export
tidy.hact_equilibrium <- function(x, ...) {
  check_no_dots(...)
  record <- check_result(x, "x", "hact_equilibrium", "`calibrate_equilibrium()`")
  if (is.null(record[["calibration"]])) {
    abort_input(
      "`x` has no targets to list, which only `calibrate_equilibrium()` records.",
      hint = "An equilibrium is a data frame already."
    )
  }
  new_noted(record$calibration, record[["note"]])
}

# Returns the bounds as a matrix with a column for each parameter.
check_free <- function(free, model, market, others = NULL) {
  check_given(free, "free")
  if (!is.list(free) || length(free) == 0) {
    abort_input(
      "`free` must be a list of bounds such as `list(rho = c(0.02, 0.08))`, not {describe(free)}."
    )
  }
  allowed <- c(others, scalar_parameters(model), setdiff(market_parameters(market), "balance"))
  check_names(free, "free", setdiff(allowed, if (prices_risk(model, market)) "premium"))
  vapply(names(free), function(name) {
    bounds <- unname(check_numbers(free[[name]], paste0("free$", name)))
    if (length(bounds) != 2 || bounds[1] >= bounds[2]) {
      abort_input("`free${name}` must be a lower and a higher bound, not {toString(num(bounds))}.")
    }
    bounds
  }, numeric(2))
}

current_values <- function(model, market, bounds) {
  known <- c(parameter_values(model), market$parameters, market$government$settings)
  vapply(colnames(bounds), function(name) known[[name]] %||% mean(bounds[, name]), numeric(1))
}

current_point <- function(model, market, bounds) {
  values <- current_values(model, market, bounds)
  unname(pmin(pmax((values - bounds[1, ]) / (bounds[2, ] - bounds[1, ]), 0), 1))
}

# Relative, and far above the tolerance of a search or the jump of an automatic grid.
other_root_gap <- 0.01

warn_if_other_root <- function(record, control) {
  fresh <- tryCatch(
    clear_market(record$model, record$market, control = control, with_households = FALSE),
    hact_error = function(e) NULL
  )
  gap <- if (!is.null(fresh)) unknowns_gap(fresh$unknowns, record$unknowns, rate_unit(record$model))
  # Of steady states that are free to move, warn_if_not_single() speaks.
  if (!isTRUE(gap > other_root_gap) || length(record[["free"]]) > 0) return(invisible())
  warn_hact(
    "multiple", "The steady state is not unique: for the fitted model and market,",
    "`solve_equilibrium()` finds another, with {format_root(fresh, record)}.",
    hint = "To keep the one that meets the targets, pass on this result rather than solve again."
  )
}

abort_unreachable <- function(best, targets, model) {
  abort_hact(
    "convergence",
    c(
      "The `targets` {format_values(as.list(targets$values[targets$count]))} are out of reach.",
      "The closest values are {format_values(as.list(best$reached[targets$count]))},",
      "at {format_values(as.list(best$parameters))}.",
      liquid_note(targets, model)
    ),
    "Widen the bounds in `free`, or free a parameter that moves the targets more.",
    closest = best$reached, parameters = best$parameters
  )
}
