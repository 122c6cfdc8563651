# What transitions and linear responses share: their columns, households' terms and the accounts.

# All that is known along a path, by date: the market's `numbers`, which are its unknowns and
# parameters, and households' `means`. `unknowns` is the core's, and `parameters` has those that
# move.
seen_along <- function(economy, unknowns, parameters, means) {
  numbers <- c(
    stats::setNames(unknowns, names(economy$unknowns)),
    overwrite(as.list(economy$parameters), Filter(length, parameters))
  )
  list(numbers = lapply(numbers, rep_len, length(means$assets)), means = means)
}

# The same in the steady state plus a `share` of a linear response.
seen_beside <- function(economy, response, share) {
  beside <- function(levels, changes) Map(function(a, b) a + share * b, levels, changes)
  moving <- Filter(length, response$parameters)
  seen_along(
    economy, beside(economy$unknowns, response$unknowns),
    beside(economy$parameters[names(moving)], moving),
    beside(population_means(record_of(economy$eq)$households), response$means)
  )
}

# An unknown hides a mean of its name, and a mean a parameter.
path_columns <- function(economy, seen, names = economy$columns) {
  unknowns <- seen$numbers[names(economy$unknowns)]
  unknowns[names(economy$shown_as)] <- unknowns[economy$shown_as]
  c(unknowns, seen$means, seen$numbers, list(w = rep(1, length(seen$means$assets))))[names]
}

# By type: all terms of households that the market or the paths set. `income` is from
# income_paths().
path_terms <- function(economy, seen, income) {
  shared <- setdiff(economy$faced, "premium")
  own <- model_terms(economy$model, seen$numbers[shared])
  set <- c(price_names, intersect("premium", economy$faced))
  set <- seen$numbers[intersect(set, names(seen$numbers))]
  lapply(seq_along(own), function(type) {
    c(
      own[[type]], if (length(income) > 0) income[[type]],
      set[setdiff(names(set), names(own[[type]]))]
    )
  })
}

path_accounts <- function(economy, seen, times) {
  market_kind(record_of(economy$eq)$market)$accounts(economy$eq, seen, times, economy$gives_prices)
}

# The means that a linear response needs for its columns and accounts. The others stay still.
path_means <- function(economy) {
  model <- economy$model
  income <- unlist(lapply(types_of(model), income_parameters))
  income_moves <- any(base_name(c(economy$faced, economy$income), model) %in% income)
  labor_moves <- has_part(model, "hours") || income_moves
  premium_moves <- "borrowing_premium" %in% base_name(economy$faced, model)
  c(
    "assets", "consumption", "earnings", "saving", if (labor_moves) "labor",
    if (has_part(model, "hours")) "hours",
    if (has_part(model, "risky")) c("risky", "risky_return"),
    if (has_part(model, "illiquid")) {
      c("illiquid", "illiquid_saving", "risky_return", "adjustment_cost")
    },
    if (has_part(model, "other_income")) "other_income",
    if (has_part(model, "borrowing_premium") || premium_moves) "borrowing_cost",
    if (has_part(model, "life")) "estates"
  )
}

# The share of a linear `response` that is small enough for differences of what is nonlinear in it:
# households' means and terms then move by `difference_share` of their size.
difference_step <- function(economy, response) {
  seen <- lapply(0:1, function(share) {
    at <- seen_beside(economy, response, share)
    c(
      at$means[c("assets", "consumption")],
      at$numbers[names(at$numbers) %in% c(price_names, economy$faced)]
    )
  })
  moves <- unlist(
    Map(
      function(level, moved) max(abs(moved - level)) / max(abs(level), least_size), seen[[1]],
      seen[[2]]
    )
  )
  difference_share / max(moves, difference_share^2)
}

# Central differences with this step leave errors near its square. A number that is zero counts as
# having the size of a small rate.
difference_share <- 1e-5
least_size <- 0.01

# What is `seen` a small `step` along a linear response, and as far against it.
near_response <- function(economy, response) {
  step <- difference_step(economy, response)
  seen <- lapply(c(plus = step, minus = -step), seen_beside, economy = economy, response = response)
  list(step = step, seen = seen)
}

# `f(seen)` along the whole response, to first order. It returns a list of numbers.
to_first_order <- function(f, near) {
  Map(
    function(high, low) (high + low) / 2 + (high - low) / (2 * near$step),
    f(near$seen$plus), f(near$seen$minus)
  )
}

# What households take as given along a path, for split_response().
path_inputs <- function(economy, terms, revaluation) {
  is_revalued <- !economy$gives_prices && !is.null(record_of(economy$eq)$market$equations)
  c(list(terms = terms), if (is_revalued) list(revaluation = revaluation))
}
