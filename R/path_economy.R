# An equilibrium made ready for paths, as an environment. It holds the core's handle, which the
# caller releases.

price_names <- c("r", "w", "transfer", "labor_tax", "capital_tax", "progressivity")

# Parameters whose values are vectors or matrices.
array_parameters <- c(
  outer(c("", "first.", "second."), c("levels", "rates", "transition"), paste0)
)

# `moving` names the paths, which are the argument `name`. The market's kind gives its `equations`
# or their `compiled` form, the steady `unknowns`, the `parameters` that paths may move, any
# `states`, and the `columns` of a path. It may know that the economy `is_determinate`, and have a
# `final` market of its own.
new_economy <- function(eq, moving, name = "paths", has_initial = FALSE) {
  record <- record_of(eq)
  model <- record$model
  check_no_life_cycle(model)
  kind <- market_kind(record$market)
  gives_prices <- any(setdiff(c("r", "w"), kind$own_prices(record$market)) %in% moving)
  in_time <- if (gives_prices) given_prices else kind$in_time
  economy <- list2env(in_time(eq, c(moving, if (has_initial) "initial")))
  economy$eq <- eq
  economy$model <- model
  economy$gives_prices <- gives_prices
  economy$moving <- moving
  economy$outside <- names(economy$parameters)
  own <- setdiff(movable_parameters(model), names(economy$unknowns))
  if (prices_risk(model, record$market) && !gives_prices) {
    own <- own[base_name(own, model) != "premium"]
  }
  check_names(stats::setNames(nm = moving), name, union(economy$outside, own))

  # Vectors and matrices cannot be parameters of a form, so with them all of income stays outside
  # it.
  of_model <- intersect(moving, own)
  if (any(base_name(of_model, model) %in% array_parameters)) {
    income <- unlist(lapply(types_of(model), income_parameters))
    economy$income <- of_model[base_name(of_model, model) %in% income]
  }
  economy$faced <- union(
    shared_names(model, names(economy$unknowns)), setdiff(of_model, economy$income)
  )
  levels <- overwrite(parameter_values(model), steady_terms(eq)[[1]]["premium"])
  economy$parameters <- numbers_of(c(
    economy$parameters, levels[setdiff(of_model, c(economy$outside, economy$income))]
  ))
  economy$compiled <- economy$compiled %||% compile_market(
    economy$equations, c(names(economy$unknowns), names(economy$parameters)), reads = economy$reads
  )
  open_economy(economy)
}

# Solves the steady state's households in the core, and finds the `structure` of the equations.
open_economy <- function(economy) {
  values <- c(economy$unknowns, economy$parameters)
  types <- with_own_means(steady_types(economy$eq), economy$compiled$means, economy$model, values)
  found <- from_economy(core_economy(types, form_in_time(economy)), economy)
  economy$handle <- found$handle
  economy$structure <- found$structure
  economy$count <- NULL
  wrong <- found$structure$factors[!(abs(found$structure$factors - 1) < typed_precision) %in% TRUE]
  if (length(wrong) > 0) {
    abort_input(
      "`revaluation` must be 1 in the steady state, but is {num(wrong[1], 7)}.",
      hint = "Write it relative to that state, as in `~ price / steady(price)`."
    )
  }
  economy
}

# What is left of a steady-state value that was typed to six digits.
typed_precision <- 2e-5

form_in_time <- function(economy, parameters = economy$parameters, compiled = economy$compiled) {
  form <- market_form(
    compiled, economy$unknowns, parameters, economy$model, economy$faced, economy$states,
    economy$structure$means %||% numeric()
  )
  c(form, list(moves = names(parameters) %in% economy$moving))
}

release_economy <- function(economy) {
  if (core_is_alive(economy$handle)) core_release(economy$handle)
  economy$handle <- NULL
}

# Households alone, at the prices that paths give.
given_prices <- function(eq, moving) {
  record <- record_of(eq)
  definitions <- market_kind(record$market)$given_output(eq)
  has_premium <- prices_risk(record$model, record$market)
  prices <- steady_terms(eq)[[1]][c(price_names, if (has_premium) "premium")]
  means <- stats::setNames(
    population_means(record$households)[built_in_reads], names(built_in_reads)
  )
  list(
    equations = Map(equation, lapply(names(definitions), as.name), definitions),
    reads = built_in_reads, unknowns = vapply(definitions, eval, 1, c(prices, means)),
    parameters = prices, is_determinate = TRUE,
    columns = c(
      "r", "w", "assets", "consumption", "output", part_results(record$model, record$market)
    )
  )
}

# What households face in `eq`, by type. Format 1 has it after tax, so the columns have a say.
steady_terms <- function(eq) {
  record <- record_of(eq)
  taxed <- if (!is.null(record$market$government)) {
    .subset(eq, c("r", "w", "labor_tax", "capital_tax"))
  }
  lapply(record_of(record$households)$types, function(type) overwrite(type$terms, taxed))
}

# The types as dynamics start from them, with the solver's own weights as their mass.
steady_types <- function(eq) {
  Map(function(block, terms) {
    block$terms <- terms
    c(block_for_core(block), list(
      mass = block$weights %||% (block$columns$mass / block$share),
      certainty_equivalent = block$columns$certainty_equivalent
    ))
  }, unname(blocks_of(record_of(eq)$households)), steady_terms(eq))
}

# The names whose paths enter budgets through their slope, so that a kink in one is a jump in a
# flow.
stock_paths <- function(economy, property = "is_stock") {
  limits <- economy$moving[base_name(economy$moving, economy$model) == "lower"]
  c(limits, names(economy$parameters)[economy$structure[[property]]])
}

clears_bonds <- function(economy) economy$structure$clears_bonds || isTRUE(economy$rate_spikes)

# The unknowns that shocks move for good, as they do a price level.
drifting_names <- function(economy) names(economy$unknowns)[economy$structure$drifts]
