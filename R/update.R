#' Change parameters by name
#'
#' Returns a model or market with some parameters changed, checked as when it was made.
#'
#' A model takes `gamma`, `psi` and `rho`; the grid's `lower`, `upper`, `n` and `power`; the
#' arguments of its income process (`levels`, `rates`, `transition`, `period`, `keep`,
#' `persistence`, `sd`); or a whole new `preferences`, `income` or `grid`. Preferences from [crra()]
#' stay CRRA when `gamma` changes, until you set `psi`.
#'
#' A market takes its own arguments and those of [government()].
#'
#' @param object A model from [ha_model()], or a market.
#' @param ... New values by name, each of the type that its constructor takes.
#' @return The changed model or market.
#' @examples
#' model <- ha_model(epstein_zin(4, 0.5, 0.05), income_ar1(0.9, 0.4, 5))
#' update(model, gamma = 10, sd = 0.5, n = 2000)
#' update(aiyagari(0.95, 0.35, 0.1), tfp = 1, labor_tax = 0.2)
#' @export
update.hact_model <- function(object, ...) {
  changes <- check_names(list(...), "...")
  parts <- overwrite(unclass(check_model(object))[model_parts], changes)
  model <- do.call(ha_model, parts)
  check_names(changes, "...", c(model_parameters(model), model_parts))

  if (any(preference_parameters %in% names(changes))) {
    values <- overwrite(model$preferences[preference_parameters], changes)
    stays_crra <- model$preferences$crra && !"psi" %in% names(changes)
    parts$preferences <- if (stays_crra) {
      crra(values$gamma, values$rho)
    } else {
      do.call(epstein_zin, values)
    }
  }
  income_changes <- changes[names(changes) %in% income_parameters(model)]
  if (length(income_changes) > 0) {
    parts$income <- do.call(model$income$maker, overwrite(model$income$arguments, income_changes))
  }
  if (any(grid_parameters %in% names(changes))) {
    parts$grid <- do.call(wealth_grid, overwrite(model$grid[grid_parameters], changes))
  }
  do.call(ha_model, parts)
}

#' @rdname update.hact_model
#' @export
update.hact_market <- function(object, ...) {
  check_market(object)
  allowed <- c(market_parameters(object), if (!is_custom(object)) "government")
  changes <- check_names(list(...), "...", allowed)
  parameters <- overwrite(object$parameters, changes)
  if (is_custom(object)) {
    return(custom_market(object$prices, object$excess, object$interval, parameters))
  }
  market <- do.call(object$maker, c(parameters, overwrite(object["government"], changes)))
  if (any(c(instruments, "balance") %in% names(changes))) {
    settings <- (market$government %||% government())$settings
    # An instrument that starts to balance the budget gives up its old value.
    if (isTRUE(changes$balance %in% instruments)) settings[[changes$balance]] <- 0
    market$government <- do.call(government, overwrite(settings, changes))
  }
  market
}

# R takes a name such as `o` for the generic's `object`, and so dispatches on the new value. This
# method catches that case alone.
#' @export
update.numeric <- function(object, ...) {
  given <- names(match.call(function(...) NULL, sys.call(), envir = parent.frame()))
  name <- setdiff(given[nzchar(given) & startsWith("object", given)], "object")
  changes <- list(...)
  part <- Position(function(x) inherits(x, c("hact_model", "hact_market")), changes)
  if (length(name) != 1 || is.na(part)) return(NextMethod())
  arguments <- stats::setNames(list(changes[[part]], object), c("object", name))
  do.call(update, c(arguments, changes[-part]))
}

model_parts <- c("preferences", "income", "grid")
preference_parameters <- c("gamma", "psi", "rho")
grid_parameters <- c("lower", "upper", "n", "power")

income_parameters <- function(model) setdiff(names(model$income$arguments), grid_parameters)

model_parameters <- function(model) {
  c(preference_parameters, income_parameters(model), grid_parameters)
}

market_parameters <- function(market) {
  c(names(market$parameters), if (!is_custom(market)) c(instruments, "balance"))
}

# Unlike modifyList(), this adds no names and keeps a NULL.
overwrite <- function(values, changes) {
  shared <- names(changes)[names(changes) %in% names(values)]
  values[shared] <- changes[shared]
  values
}

# Solves with each of `values` changed in the model, the market, or both if both have that name.
solve_with <- function(model, market, values, method, control) {
  for_model <- values[names(values) %in% c(model_parameters(model), model_parts)]
  for_market <- values[names(values) %in% market_parameters(market)]
  if (length(for_model) > 0) model <- do.call(update.hact_model, c(list(object = model), for_model))
  if (length(for_market) > 0) {
    market <- do.call(update.hact_market, c(list(object = market), for_market))
  }
  solve_equilibrium(model, market, method, control)
}
