# The names under which update(), calibration, sweeps and paths reach a model's numbers.

model_parts <- c(
  "preferences", "income", "grid", "hours", "borrowing_premium", "other_income", "risky",
  "illiquid", "life"
)
preference_parameters <- c("gamma", "psi", "rho")
grid_parameters <- c("lower", "upper", "n", "power", "order")

# Names that other income may not use for its numbers, whichever parts the model has.
reserved_parameters <- function() {
  c(
    model_parts, preference_parameters, grid_parameters, "shares", "share", price_names, "premium",
    array_parameters
  )
}

part_values <- function(part) {
  if (inherits(part, "hact_preferences")) return(unclass(part)[preference_parameters])
  if (inherits(part, "hact_income")) return(income_values(part))
  if (inherits(part, "hact_illiquid")) return(illiquid_numbers(part))
  if (!inherits(part, "hact_grid")) return(if (is.list(part)) part$arguments)
  lapply(stats::setNames(nm = grid_parameters), function(name) part[[name]])
}

# In a population, a name that several types have shows the first one's value.
parameter_values <- function(model) {
  if (!is_population(model)) {
    parts <- unname(unclass(model)[names(model) %in% model_parts])
    premium <- list(borrowing_premium = model[["borrowing_premium"]] %||% 0)
    return(c(do.call(c, lapply(parts, part_values)), premium))
  }
  by_type <- Map(function(type, share) {
    c(parameter_values(type), share = share)
  }, model$types, model$shares)
  common <- do.call(c, unname(by_type))
  c(common[!duplicated(names(common)) & names(common) != "share"], do.call(c, by_type))
}

model_parameters <- function(model) names(parameter_values(model))

income_parameters <- function(model) names(income_values(model$income))

# Parameters, and whole parts or types.
changeable_names <- function(model) {
  wholes <- model_parts
  if (is_population(model)) {
    types <- names(model$types)
    wholes <- c(wholes, outer(types, wholes, paste, sep = "."), types, "shares")
  }
  union(model_parameters(model), wholes)
}

# Those that are one number, on which an equilibrium depends continuously.
scalar_parameters <- function(model) {
  values <- parameter_values(model)
  scalar <- vapply(values, function(x) is.null(x) || (is.double(x) && length(x) == 1), logical(1))
  names(values)[scalar & !base_name(names(values), model) %in% c("order", array_parameters)]
}

movable_parameters <- function(model) {
  values <- parameter_values(model)
  fixed <- c("gamma", "psi", "share", setdiff(grid_parameters, "lower"))
  names(values)[vapply(values, is.numeric, TRUE) & !base_name(names(values), model) %in% fixed]
}
