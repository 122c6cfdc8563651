# From the user's paths to the dated terms and markets that the core reads.

# A price that equations have as a parameter is theirs to move.
gives_prices <- function(eq, paths) {
  market <- record_of(eq)$market
  any(setdiff(c("r", "w"), if (is_equations(market)) names(market$parameters)) %in% names(paths))
}

price_names <- c("r", "w", "transfer", "labor_tax", "capital_tax", "progressivity")

# Parameters whose values are vectors or matrices.
array_parameters <- c(
  outer(c("", "first.", "second."), c("levels", "rates", "transition"), paste0)
)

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
    c(block_for_core(block), list(mass = block$weights %||% (block$columns$mass / block$share)))
  }, unname(blocks_of(record_of(eq)$households)), steady_terms(eq))
}

# The built-in market as the core reads it. Paths of instruments bring a government with them.
steady_market <- function(eq, paths) {
  record <- record_of(eq)
  fields <- market_for_core(record$market)
  if (is.null(record$market$government) && any(government_numbers %in% names(paths))) {
    fields <- c(
      fields[names(fields) != "balance"], government()$settings, parts_from_outside = TRUE
    )
  }
  fields
}

# The level in `eq` of each number outside the model that `paths` may set.
movable_numbers <- function(eq, paths) {
  if (gives_prices(eq, paths)) return(steady_terms(eq)[[1]][price_names])
  if (has_equations(eq, paths)) {
    return(Filter(function(x) is.numeric(x) && length(x) == 1, record_of(eq)$market$parameters))
  }
  market <- steady_market(eq, paths)
  if (market$balance %in% names(paths)) {
    abort_input(
      "`{market$balance}` balances the budget, so `paths` cannot set it.",
      hint = "Solve `eq` with a `government()` that names another instrument in `balance`."
    )
  }
  numbers <- overwrite(government()$settings[government_numbers], market)
  numbers <- c(Filter(is.numeric, record_of(eq)$market$parameters), numbers)
  numbers[names(numbers) != market$balance]
}

check_path_names <- function(eq, paths, name = "paths") {
  model <- record_of(eq)$model
  own <- movable_parameters(model)
  if (prices_risk(model, record_of(eq)$market) && !gives_prices(eq, paths)) {
    own <- own[base_name(own, model) != "premium"]
  }
  if (has_equations(eq, paths)) own <- setdiff(own, names(record_of(eq)$market$unknowns))
  check_names(paths, name, union(names(movable_numbers(eq, paths)), own))
}

# Each path's values by date, checked: a numeric vector, or a list of vectors or matrices.
path_values <- function(eq, paths, times) {
  record <- record_of(eq)
  Map(function(path, name) {
    kind <- base_name(name, record$model)
    if (kind %in% array_parameters) return(lapply(times, path))
    values <- evaluate_at(path, times, paste0("paths$", name))
    if (has_equations(eq, paths) && !name %in% movable_parameters(record$model)) return(values)
    check_path_range(values, kind, name, times)
    if (name == "debt") check_no_jump(values, steady_market(eq, paths)$debt, name)
    if (kind %in% c("lower", "r", "w", "rho", "tfp", "bonds", instruments)) return(values)
    for (k in c(which.min(values), which.max(values))) {
      at_date(
        name, times[k],
        with_values(record$model, record$market, stats::setNames(list(values[k]), name))
      )
    }
    values
  }, paths, names(paths))
}

# Says of an error in `code` which path and date it comes from.
at_date <- function(name, time, code) {
  withCallingHandlers(suppressMessages(code), hact_error_input = function(condition) {
    abort_hact("input", "`paths${name}` has a wrong value at time {num(time)}.", parent = condition)
  })
}

check_path_range <- function(values, kind, name, times) {
  positive <- kind %in% c("tfp", "rho", "w")
  is_tax <- kind %in% c("labor_tax", "capital_tax")
  wrong <- which(if (positive) values <= 0 else is_tax & values >= 1)[1]
  if (!is.na(wrong)) {
    abort_input(
      "`paths${name}` must stay", if (positive) "above 0," else "below 1,",
      "but is {num(values[wrong])} at time {num(times[wrong])}.",
      hint = "Paths give levels, not deviations or percentages."
    )
  }
  values
}

check_no_jump <- function(values, steady_state, name) {
  if (abs(values[1] - steady_state) > 1e-9 * max(abs(c(values, steady_state)))) {
    abort_input(
      "`paths${name}` starts at {num(values[1], 7)},",
      "but households hold {num(steady_state, 7)} and wealth cannot jump.",
      hint = "Start the path at its level in `eq`, and let it move from there."
    )
  }
}

# The `terms` that move, by type, and the `market`, or the `parameters` of equations, unless prices
# are given. With a `share` other than 1, every number goes only that share of its way from the
# steady state.
dated_economy <- function(eq, values, times, share = 1) {
  model <- record_of(eq)$model
  steady_state <- movable_numbers(eq, values)
  moved <- intersect(names(values), names(steady_state))
  outside <- Map(part_way, values[moved], steady_state[moved], share)
  terms <- Map(function(type, name, steady) {
    own <- values_for_type(values, type, name, model)
    c(if (gives_prices(eq, values)) outside, dated_terms(type, own, steady, times, share))
  }, unname(types_of(model)), type_names(model), steady_terms(eq))
  if (gives_prices(eq, values)) return(list(terms = terms))
  if (has_equations(eq, values)) return(list(terms = terms, parameters = outside))
  market <- steady_market(eq, values)
  market[names(outside)] <- outside
  if (any(vapply(terms, function(x) "levels" %in% names(x), TRUE))) market$labor_moves <- TRUE
  list(terms = terms, market = market)
}

part_way <- function(to, from, share) if (share == 1) to else from + share * (to - from)

# One type's terms that move, from the `values` of its parameters by date.
dated_terms <- function(model, values, steady, times, share) {
  if (length(values) == 0) return(list())
  steady_state <- overwrite(parameter_values(model), steady["premium"])
  numbers <- values[!names(values) %in% array_parameters]
  numbers <- Map(part_way, numbers, steady_state[names(numbers)], share)
  of_income <- intersect(names(values), income_parameters(model))
  of_formula <- intersect(names(values), names(model[["other_income"]]$arguments))
  terms <- numbers[setdiff(names(numbers), c(of_income, of_formula, "lower"))]
  if ("lower" %in% names(values)) terms$limit_shift <- numbers$lower - model$grid$lower
  if (length(of_formula) > 0) {
    terms$other <- lapply(seq_along(times), function(k) {
      as.double(overwrite(model$other_income$arguments, lapply(numbers[of_formula], `[[`, k)))
    })
  }
  if (length(of_income) == 0) return(terms)
  # Vectors and matrices go their share of the way after they have been read.
  if (any(of_income %in% array_parameters)) {
    return(c(terms, dated_income(model$income, values[of_income], times, share)))
  }
  c(terms, dated_income(model$income, numbers[of_income], times, 1))
}

dated_income <- function(income, values, times, share) {
  by_date <- lapply(seq_along(times), function(k) {
    at_date(names(values)[1], times[k], {
      dated <- remake(income, lapply(values, `[[`, k))
      if (length(dated$levels) != length(income$levels)) {
        abort_input("The number of income states must stay {length(income$levels)}.")
      }
      dated
    })
  })
  lapply(c(levels = "levels", generator = "generator"), function(part) {
    lapply(by_date, function(dated) part_way(dated[[part]], income[[part]], share))
  })
}

# For each number that moves, its deviations from the steady state by date, as the rows of a matrix.
deviations <- function(eq, values, times) {
  flat <- function(economy) {
    market <- economy[["market"]][names(economy[["market"]]) %in% names(values)]
    series <- c(unlist(economy$terms, recursive = FALSE), market, economy$parameters)
    rows <- lapply(series, function(x) matrix(unlist(x), ncol = length(times)))
    do.call(rbind, c(list(matrix(0, 0, length(times))), rows))
  }
  steady_state <- flat(dated_economy(eq, values, times, share = 0))
  structure(flat(dated_economy(eq, values, times)) - steady_state, steady_state = steady_state[, 1])
}

# Whether every number is back at its steady state by the last date, to this share of its largest
# deviation.
is_temporary <- function(deviations, share) {
  all(abs(deviations[, ncol(deviations)]) <= share * largest_deviations(deviations))
}

largest_deviations <- function(deviations) {
  vapply(seq_len(nrow(deviations)), function(row) max(abs(deviations[row, ])), numeric(1))
}

# The core's unknowns in `eq`. With given prices there are none.
steady_unknowns <- function(eq, economy) {
  if (!is.null(economy$equations)) return(economy$equations$start$unknowns)
  market <- economy$market
  if (is.null(market)) return(numeric())
  known <- c(eq$r, eq[["premium"]][prices_risk(record_of(eq)$model, record_of(eq)$market)])
  if (core_count_unknowns(steady_types(eq), market) == length(known)) return(known)
  c(known, eq[[market$balance]] %||% 0)
}

steady_stocks <- function(eq) c(assets = eq$assets, illiquid = eq[["illiquid"]] %||% 0)

# Adds what the core needs of any `equations`.
with_dated_equations <- function(economy, eq, times, stocks = steady_stocks(eq)) {
  if (!is.null(economy$parameters)) {
    economy$equations <- dated_equations(eq, economy$parameters, times, stocks)
  }
  economy
}

clears_market <- function(economy) !is.null(economy$market) || !is.null(economy$equations)
