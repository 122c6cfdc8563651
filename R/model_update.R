#' Change parameters by name
#'
#' Returns a model or market with some parameters changed, checked as when it was made.
#'
#' A model takes `gamma`, `psi` and `rho`; the grid's `lower`, `upper`, `n`, `power` and `order`;
#' the arguments of its income process and of each of its parts; or a whole new part, by the name of
#' its argument in [ha_model()]. `NULL` removes a part. Preferences from [crra()] stay CRRA when
#' `gamma` changes, until you set `psi`. See [ha_population()] and [income_product()] for the names
#' in those.
#'
#' A market takes its own arguments and those of [government()].
#'
#' @param object A model from [ha_model()], or a market.
#' @param ... New values by name, each of the type that its constructor takes.
#' @return The changed model or market.
#' @examples
#' model <- ha_model(
#'   epstein_zin(4, 0.5, 0.05), income_ar1(0.9, 0.4, 5), wealth_grid(order = 2)
#' )
#' update(model, gamma = 10, sd = 0.5, n = 2000)
#' update(aiyagari(0.95, 0.35, 0.1), tfp = 1, labor_tax = 0.2)
#' @export
update.hact_model <- function(object, ...) {
  changes <- check_names(list(...), "...")
  if (is_population(check_model(object))) return(update_population(object, changes))
  update_type(object, changes)
}

update_type <- function(model, changes) {
  parts <- unclass(model)[names(model) %in% model_parts]
  whole <- names(changes) %in% model_parts
  parts[names(changes)[whole]] <- changes[whole]
  # The new parts decide which other names there are. Only the finished model must fit together.
  for (name in intersect(names(changes), c("preferences", "income", "grid"))) {
    check_part(
      changes[[name]], name, paste0("hact_", name), "the function that `ha_model()` asks for"
    )
  }
  parts <- Filter(Negate(is.null), parts)
  check_names(changes, "...", c(model_parameters(parts), model_parts))
  for (name in setdiff(names(parts), "borrowing_premium")) {
    own <- changes[!whole & names(changes) %in% names(part_values(parts[[name]]))]
    if (length(own) > 0) parts[[name]] <- remake(parts[[name]], own)
  }
  do.call(ha_model, parts)
}

# A part with some of its arguments changed.
remake <- function(part, changes) {
  if (identical(part[["maker"]], "income_product")) return(remake_product(part, changes))
  if (!is.null(part[["maker"]])) {
    part$arguments[names(changes)] <- changes
    return(do.call(part$maker, part$arguments))
  }
  values <- overwrite(part_values(part), changes)
  if (inherits(part, "hact_grid")) {
    grid <- do.call(wealth_grid, values)
    # A calibration may have fixed the spacing that the solver chose.
    if (!any(c("upper", "power") %in% names(changes))) grid$knee <- part[["knee"]]
    return(grid)
  }
  if (inherits(part, "hact_other_income")) return(new_other_income(part$formula, values))
  if (part$crra && !"psi" %in% names(changes)) {
    crra(values$gamma, values$rho)
  } else {
    do.call(epstein_zin, values)
  }
}

#' @rdname update.hact_model
#' @export
update.hact_market <- function(object, ...) {
  market_kind(check_market(object))$update(object, list(...))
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

# Unlike modifyList(), this adds no names and keeps a NULL.
overwrite <- function(values, changes) {
  shared <- names(changes)[names(changes) %in% names(values)]
  values[shared] <- changes[shared]
  values
}

# The model and the market, with each of `values` changed in whichever has that name, or in both.
with_values <- function(model, market, values) {
  for_model <- values[names(values) %in% changeable_names(model)]
  for_market <- values[names(values) %in% market_parameters(market)]
  if (!is.null(market$equations)) {
    # A market's parameter that only shares a name with the grid's shape leaves that alone.
    for_model[setdiff(names(for_market), shared_names(model, names(for_market)))] <- NULL
  }
  if (length(for_model) > 0) model <- do.call(update.hact_model, c(list(object = model), for_model))
  if (length(for_market) > 0) {
    market <- do.call(update.hact_market, c(list(object = market), for_market))
  }
  list(model = model, market = market)
}

# The same for the model and market of `eq`. Equations take its unknowns as their guesses.
economy_near <- function(eq, values) {
  record <- record_of(eq)
  market <- market_kind(record$market)$near(record$market, record$unknowns)
  with_values(record$model, market, values)
}
