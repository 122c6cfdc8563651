#' Permanent types of households
#'
#' A population of several models, which may differ in anything: preferences, income, grids and
#' parts. All face the same prices. It goes wherever a model goes.
#'
#' Results for households gain a first column `type`, and their `mass` sums to 1 over all types. In
#' [update()][update.hact_model], calibration, sweeps and paths, a name such as `rho` means every
#' type that has it, and `patient.rho` the type `patient` alone. `patient.share` sets one share, and
#' scales the others to fit.
#'
#' @param ... Models from [ha_model()], each with a name.
#' @param shares A numeric vector of positive shares that sum to 1: one for each model, in their
#'   order or by name.
#' @return A model.
#' @examples
#' base <- ha_model(
#'   crra(2, 0.05), income_poisson(c(0.5, 1.5), c(0.2, 0.2)), wealth_grid(order = 2)
#' )
#' both <- ha_population(patient = update(base, rho = 0.04), impatient = base, shares = c(0.3, 0.7))
#' summary(solve_equilibrium(both, aiyagari(1, 0.36, 0.08)))
#' @export
ha_population <- function(..., shares) {
  types <- check_names(list(...), "...")
  if (length(types) == 0) abort_input("A population needs at least one model.")
  for (name in names(types)) {
    check_part(types[[name]], name, "hact_model", "`ha_model()`")
    if (is_population(types[[name]])) {
      abort_input("`{name}` is a population itself.", hint = "Pass its models one by one.")
    }
  }
  if (has_illiquid(list(types = types)) && has_part(list(types = types), "risky")) {
    abort_input("`illiquid_asset()` does not combine with `risky_asset()`, even in another type.")
  }
  shares <- check_shares(shares, names(types))
  check_types_together(types)
  new_part(list(types = types, shares = shares), c("hact_population", "hact_model"))
}

share_slack <- 0.0101 # Lets shares that are rounded to two decimals pass, such as three of 0.33

check_shares <- function(shares, names) {
  shares <- check_numbers(shares, "shares")
  if (length(shares) != length(names) || any(shares <= 0) || abs(sum(shares) - 1) > share_slack) {
    abort_input(
      "`shares` must be {length(names)} positive numbers that sum to 1,",
      "not {toString(num(shares))}."
    )
  }
  if (!is.null(names(shares))) shares <- check_names(shares, "shares", names)[names]
  stats::setNames(shares / sum(shares), names)
}

#' @export
format.hact_population <- function(x, solved = NULL, ...) {
  unlist(lapply(seq_along(x$types), function(k) {
    c(
      sprintf("Type %s, with a share of %s", names(x$types)[k], num(x$shares[[k]])),
      paste0("  ", format(x$types[[k]], solved = solved[k]))
    )
  }))
}

# Of the `values` by name, those that concern one type, under its own names for them.
values_for_type <- function(values, type, name, model) {
  own <- c(model_parameters(type), model_parts)
  result <- values[names(values) %in% own]
  if (!is_population(model)) return(result)
  specific <- match(paste(name, own, sep = "."), names(values), 0)
  result[own[specific > 0]] <- values[specific]
  result
}

# Names of parameters without any type's name before them.
base_name <- function(names, model) {
  for (type in if (is_population(model)) names(model$types)) {
    prefixed <- startsWith(names, paste0(type, ".")) &
      !names %in% model_parameters(model$types[[type]])
    names[prefixed] <- substring(names[prefixed], nchar(type) + 2)
  }
  names
}

update_population <- function(model, changes) {
  types <- overwrite(model$types, changes)
  shares <- changes[["shares"]] %||% model$shares
  model <- do.call(ha_population, c(types, list(shares = shares)))
  check_names(changes, "...", changeable_names(model))
  shares <- model$shares
  given <- paste0(names(shares), ".share") %in% names(changes)
  if (any(given)) {
    labels <- paste0(names(shares)[given], ".share")
    shares[given] <- unlist(Map(check_number, changes[labels], labels, above = 0, below = 1))
    shares[!given] <- shares[!given] * (1 - sum(shares[given])) / sum(shares[!given])
  }
  types <- Map(function(type, name) {
    update_type(type, values_for_type(changes, type, name, model))
  }, types, names(types))
  do.call(ha_population, c(types, list(shares = shares)))
}
