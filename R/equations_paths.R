# Paths of markets that R evaluates: equations, and custom markets as one equation.

has_equations <- function(eq, paths) !is_built_in(record_of(eq)$market) && !gives_prices(eq, paths)

# Adds `equations` to the record of `eq`: the `compiled` ones, their `steady_state` unknowns, their
# `steadies` and the `roles` that the core finds.
with_equations <- function(eq, paths) {
  if (!has_equations(eq, paths)) return(eq)
  record <- record_of(eq)
  found <- list(steady_state = eq$r)
  if (is_equations(record$market)) {
    found$compiled <- compile_equations(record$market)
    found$steady_state <- found$compiled$unknowns[] <- record$unknowns
    values <- c(
      as.list(found$compiled$unknowns), record$market$parameters,
      population_means(record$households)
    )
    steady <- in_steady_state(found$compiled, values)
    found$steadies <- c(
      steady[names(found$compiled$steadies)], steady[names(found$compiled$slopes)], list()
    )
    check_revaluation(revaluation_factors(found$compiled, steady, 1))
  }
  record$equations <- found
  attr(eq, "hact") <- record
  record$equations$roles <- from_core(core_equation_roles(
    steady_types(eq), system_of(eq), found$steady_state, 0.5 / shortest_bond_step(eq)
  ))
  attr(eq, "hact") <- record
  eq
}

check_revaluation <- function(factors) {
  factor <- factors[!(abs(factors - 1) < 1e-7) %in% TRUE]
  if (length(factor) > 0) {
    abort_input(
      "`revaluation` must be 1 in the steady state, but is {num(factor[1], 7)}.",
      hint = "Write it relative to that state, as in `~ price / steady(price)`."
    )
  }
}

roles_of <- function(eq) record_of(eq)$equations$roles

# The system for the core. `moving` has the parameters that differ from those of `eq`, and `slopes`
# the derivatives of expressions in them.
system_of <- function(eq, moving = list(), slopes = list()) {
  record <- record_of(eq)
  found <- record$equations
  if (is_custom(record$market)) {
    return(custom_for_core(record$model, record$market, found$steady_state, moving))
  }
  parameters <- overwrite(record$market$parameters, moving)
  equations_for_core(
    record$model, record$market, found$compiled, parameters, overwrite(found$steadies, slopes)
  )
}

# The parameters that cannot jump: those of an equation among stocks, and those with a derivative.
stock_parameters <- function(eq) {
  record <- record_of(eq)
  binds <- roles_of(eq)$binds_stocks
  if (is_custom(record$market)) {
    return(
      if (isTRUE(binds)) {
        intersect(names(record$market$parameters), names(formals(record$market$excess)))
      }
    )
  }
  compiled <- record$equations$compiled
  used <- lapply(c(compiled$residuals[binds], compiled$slopes), function(term) all.vars(term$code))
  intersect(names(record$market$parameters), unlist(used))
}

# What the core needs for an EquationPath. `stocks` are the means of both assets at time 0.
dated_equations <- function(eq, moving, times, stocks) {
  found <- record_of(eq)$equations
  step <- times[2]
  with_step <- function(x) c(x, x[1] + step * core_time_derivative(x, times)[1])
  values <- c(overwrite(record_of(eq)$market$parameters, moving), found$steadies)
  slopes <- lapply(found$compiled$slopes, function(term) {
    c(core_time_derivative(evaluate_term(term, values, length(times)), times), 0)
  })
  bends <- vapply(moving[names(moving) %in% stock_parameters(eq)], function(x) {
    slope <- core_time_derivative(x, times)
    abs(slope[1] - slope[2]) > 1e-9 * abs(slope[1]) + 1e-14 * abs(x[1]) / step
  }, TRUE)
  above_limit <- sum(steady_stocks(eq)) - lowest_limit(record_of(eq)$model)
  start <- list(
    unknowns = found$steady_state, assets = eq$assets, bends = any(bends),
    asset_scale = abs(above_limit) + 1e-3 * eq$consumption,
    forgiven = first_misfits(eq, lapply(moving, `[`, 1), stocks)
  )
  list(
    dated = system_of(eq, lapply(moving, with_step), slopes),
    last = system_of(eq, lapply(moving, utils::tail, 1)),
    roles = found$roles, start = start
  )
}

# Equations among stocks must hold at time 0 already, up to rounding.
first_misfits <- function(eq, first, stocks) {
  found <- record_of(eq)$equations
  system <- system_of(eq, first)
  levels <- as.list(found$steady_state)
  means <- overwrite(
    population_means(record_of(eq)$households), as.list(stocks * system$revaluation(levels))
  )
  misfits <- system$residuals(levels, as.list(0 * found$steady_state), means[system$reads])
  misfits[!found$roles$binds_stocks] <- 0
  broken <- which(!abs(misfits) <= 1e-7 * found$roles$level_sizes)
  if (length(broken) > 0) {
    abort_input(
      "{quote_condition(broken[1], record_of(eq)$market)}",
      "fails by {num(misfits[broken[1]], 3)} at time 0,",
      "and it holds only stocks, which cannot jump.",
      hint = "Start its parameters at their levels in `eq`, and let them move from there."
    )
  }
  misfits
}

quote_condition <- function(place, market) {
  if (is_custom(market)) {
    "The market's `excess`"
  } else {
    paste0(c(quote_equations(place, market), "An expression in `d()`")[1], ",")
  }
}

# The unknowns by date, from the core's `quote`.
levels_of <- function(quote, times) {
  unname(split(quote$levels, seq_len(length(quote$levels) / length(times))))
}

# The market's own columns along a path.
equation_quote <- function(eq, economy, times, solved) {
  market <- record_of(eq)$market
  levels <- levels_of(solved$quote, times)
  system <- economy$equations$dated
  own <- if (is_custom(market)) {
    overwrite(system$prices(levels[[1]]), list(r = levels[[1]]))[c("r", "w", "output")]
  } else {
    stats::setNames(levels[seq_along(market$unknowns)], names(market$unknowns))
  }
  if (anyNA(own[["output"]])) own$output <- own$w * solved$means$labor
  list(own = own, terms = system$terms(levels))
}
