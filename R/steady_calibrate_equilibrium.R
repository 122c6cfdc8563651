#' Calibrate parameters to targets
#'
#' Finds values of the free parameters, within their bounds, at which the equilibrium meets all
#' targets. It uses Gauss-Newton steps in a trust region ([stats::nlminb()]), first from the current
#' values and then from other points within the bounds.
#'
#' If the targets are out of reach, `hact_error_convergence` reports the closest values, and holds
#' them in its fields `closest` and `parameters`.
#'
#' @inheritParams solve_equilibrium
#' @param targets A named numeric vector. Each name is a column of the equilibrium, one of `gini`,
#'   `top_1`, `top_10`, `bottom_50` and `tail_exponent` for the [inequality()] of wealth, or a name
#'   from `statistics`.
#' @param free A named list with as many elements as `targets`: for each parameter of the model or
#'   market, a numeric vector of its lower and upper bound.
#' @param statistics A named list of functions, each from an equilibrium to numbers, or `NULL`.
#'   Where `wealth` returns several, they are named as in `wealth.gini`, or else `wealth.1`.
#' @param object A data frame from `calibrate_equilibrium()` or [solve_equilibrium()].
#' @param ... Not used.
#' @param tol A positive number: how far each target may be missed, relative to its size, or in
#'   absolute terms for a target of zero.
#' @return The equilibrium, with a column for each free parameter and each further target.
#'   `fitted()` returns its `model` and `market`, with those values in them.
#' @examples
#' model <- ha_model(
#'   epstein_zin(4, 0.5, 0.05), income_ar1(0.9, 0.4, 3), wealth_grid(order = 2)
#' )
#' eq <- calibrate_equilibrium(
#'   model, aiyagari(1, 0.36, 0.08),
#'   targets = c(r = 0.02), free = list(rho = c(0.02, 0.08))
#' )
#' fitted(eq)$model
#' @export
calibrate_equilibrium <- function(model, market, targets, free, statistics = NULL, tol = 1e-7,
                                  control = solver_control()) {
  check_model(model)
  check_market(market)
  control_for_core(control)
  tol <- check_number(tol, "tol", above = 0)
  bounds <- check_free(free, model, market)
  columns <- equilibrium_columns(model, market, has_government(market, colnames(bounds)))
  inform_of_replaced(model, market, colnames(bounds))
  statistics <- check_statistics(statistics, columns)
  statistics <- c(
    statistics, wealth_statistics[setdiff(names(wealth_statistics), names(statistics))]
  )
  targets <- check_targets(targets, columns, names(statistics), ncol(bounds))
  statistics <- statistics[
    vapply(names(statistics), function(x) any(is_from(names(targets), x)), TRUE)
  ]

  warm <- new.env()
  solve <- function(values) {
    changed <- with_values(model, market, values)
    solved <- clear_market(changed$model, changed$market, "auto", control, warm)
    new_equilibrium(solved, changed$model, changed$market, "auto", control)
  }
  # The search runs on the unit cube.
  parameters_at <- function(point) bounds[1, ] + point * (bounds[2, ] - bounds[1, ])
  attempt <- function(point) {
    parameters <- stats::setNames(parameters_at(point), colnames(bounds))
    eq <- tryCatch(solve(as.list(parameters)), hact_error = identity)
    if (inherits(eq, "error")) return(list(point = point, miss = Inf, failure = eq))
    reached <- c(unlist(eq), compute_statistics(statistics, eq))
    reached <- reached[names(check_names(targets, "targets", names(reached)))]
    miss <- (reached - targets) / ifelse(targets == 0, 1, abs(targets))
    list(
      point = point, miss = ifelse(is.finite(miss), miss, Inf), eq = eq, parameters = parameters,
      reached = reached
    )
  }
  best <- find_root_in_cube(attempt, current_point(model, market, bounds), tol)
  if (is.null(best$eq)) stop(best$failure)
  if (!meets(best, tol) && max(abs(best$miss)) < 0.01) {
    # An automatic bound moves in steps, and the target may fall into the gap that one leaves.
    model <- map_types(model, with_fixed_nodes, record_of(record_of(best$eq)$households)$types)
    again <- descend(attempt, attempt(best$point), tol)
    if (meets(again, tol)) best <- again
  }
  if (!meets(best, tol)) abort_unreachable(best, targets)

  record <- record_of(best$eq)
  warn_of_equilibrium(best$eq)
  added <- as.list(c(best$parameters, best$reached))
  new_solution(
    c(.subset(best$eq, record$columns), added[setdiff(names(added), record$columns)]),
    "hact_equilibrium", record
  )
}

with_fixed_nodes <- function(model, solved) {
  if (!is.null(model$grid$upper)) return(model)
  solved$upper <- 2 * solved$upper - model$grid$lower
  regrid(model, solved, model$grid$n, NULL)
}

#' @rdname calibrate_equilibrium
#' @export
fitted.hact_equilibrium <- function(object, ...) {
  check_no_dots(...)
  check_result(object, "object", "hact_equilibrium", "a solver")[c("model", "market")]
}

wealth_statistics <- lapply(
  c(gini = "gini", top_1 = "top_1", top_10 = "top_10", bottom_50 = "bottom_50"),
  function(name) function(eq) measure_inequality(atoms_of(households_of(eq), "wealth"))[[name]]
)
wealth_statistics$tail_exponent <- function(eq) lowest_tail_exponent(record_of(households_of(eq)))

# Whether each of `targets` is a statistic, or one of its numbers.
is_from <- function(targets, statistic) {
  targets == statistic | startsWith(targets, paste0(statistic, "."))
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

check_targets <- function(targets, columns, statistics, wanted) {
  check_given(targets, "targets")
  targets <- check_numbers(if (is.list(targets)) unlist(targets) else targets, "targets")
  given <- names(targets) %||% ""
  allowed <- c(
    columns, statistics, unlist(lapply(statistics, function(x) given[is_from(given, x)]))
  )
  if (length(check_names(targets, "targets", allowed)) != wanted) {
    abort_input(
      "`targets` has {length(targets)} elements and `free` has {wanted}.",
      hint = "Free one parameter for each target."
    )
  }
  targets
}

current_values <- function(model, market, bounds) {
  known <- c(parameter_values(model), market$parameters, market$government$settings)
  vapply(colnames(bounds), function(name) known[[name]] %||% mean(bounds[, name]), numeric(1))
}

current_point <- function(model, market, bounds) {
  values <- current_values(model, market, bounds)
  unname(pmin(pmax((values - bounds[1, ]) / (bounds[2, ] - bounds[1, ]), 0), 1))
}

abort_unreachable <- function(best, targets) {
  abort_hact(
    "convergence",
    c(
      "The `targets` {format_values(as.list(targets))} are out of reach. The closest values are",
      "{format_values(as.list(best$reached))}, at {format_values(as.list(best$parameters))}."
    ),
    "Widen the bounds in `free`, or free a parameter that moves the targets more.",
    closest = best$reached, parameters = best$parameters
  )
}
