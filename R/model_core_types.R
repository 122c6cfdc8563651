# From models to the lists that the core reads, one for each type of household.

types_of <- function(model) if (is_population(model)) model$types else list(model)

shares_of <- function(model) if (is_population(model)) unname(model$shares) else 1

is_population <- function(model) !is.null(.subset2(model, "types"))

types_for_core <- function(model) {
  if (!is_population(model)) return(list(type_for_core(model)))
  unname(Map(type_for_core, model$types, share = model$shares))
}

# `prices` overwrite the model's own terms. Without `wealth` or `ages`, they are chosen anew.
type_for_core <- function(model, prices = NULL, wealth = NULL, share = 1, ages = NULL) {
  terms <- own_terms(model)
  terms[names(prices)] <- prices
  type <- list(
    gamma = model$preferences$gamma, psi = model$preferences$psi, order = order_of(model),
    grid = liquid_grid(model), terms = terms, parts = parts_for_core(model, ages), share = share
  )
  type$wealth <- wealth
  type
}

own_terms <- function(model) {
  terms <- list(
    rho = model$preferences$rho, levels = model$income$levels, generator = model$income$generator
  )
  if (!has_parts(model)) return(terms)
  c(
    terms, model[["hours"]]$arguments, model[["risky"]]$arguments,
    illiquid_numbers(model[["illiquid"]]),
    life_terms(model), model[names(model) == "borrowing_premium"],
    list(other = as.double(model[["other_income"]]$arguments))
  )
}

# Before an age is set, a life cycle's mortality only gives the scale of time.
life_terms <- function(model) {
  life <- model[["life"]]$arguments
  if (!is_life_cycle(model)) return(life["mortality"])
  c(life[c("pension", "bequest", "bequest_shift")], mortality = 1 / diff(life$ages))
}

parts_for_core <- function(model, ages) {
  parts <- list()
  if (!has_parts(model)) return(parts)
  parts$hours <- model[["hours"]]$maker
  parts$risky <- if (!is.null(model[["risky"]])) TRUE
  if (has_illiquid(model)) parts$illiquid <- two_asset_grids(model)$illiquid
  parts$annuities <- model[["life"]]$arguments$annuities
  if (is_life_cycle(model)) parts$schedule <- manageable_schedule(with_life_nodes(model), ages)
  c(parts, if (!is.null(model[["other_income"]])) formula_for_core(model$other_income))
}

order_of <- function(model) model$grid[["order"]] %||% (1L + has_parts(model))

# Whether any type has one of these parts.
has_part <- function(model, parts) {
  present <- if (!is_population(model)) names(model) else unlist(lapply(model$types, names))
  any(match(parts, present, 0L) > 0L)
}

has_parts <- function(model) has_part(model, optional_parts)

has_open_top <- function(model) {
  any(vapply(types_of(model), function(type) {
    has_part(type, c("risky", "life", "other_income")) && !is_life_cycle(type)
  }, logical(1)))
}

# The lowest discount rate.
rate_unit <- function(model) {
  min(vapply(types_of(model), function(type) {
    type$preferences$rho + (life_terms(type)$mortality %||% 0)
  }, numeric(1)))
}

lowest_limit <- function(model) min(vapply(types_of(model), function(x) x$grid$lower, numeric(1)))
