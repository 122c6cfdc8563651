# Equations and custom markets as the core calls them. `levels` and `derivatives` have an element
# for each unknown, and `means` one for each mean that is read, each with a number for each date.

# With `steadies`, those are constants and derivatives count; without, this is a steady state.
# `parameters` have one number each, or one for each date and then one more; see EquationPath.
equations_for_core <- function(model, market, compiled = compile_equations(market),
                               parameters = market$parameters, steadies = NULL) {
  unknowns <- names(compiled$unknowns)
  slots <- c(unknowns, derivative_name(unknowns), compiled$reads)
  list(
    units = equation_units(compiled$unknowns, model), reads = compiled$reads,
    names = unknowns, is_state = unknowns %in% compiled$states,
    guesses = guesses_of(compiled$unknowns, model, market),
    terms = faced_terms(model, unknowns, parameters),
    residuals = function(levels, derivatives, means) {
      values <- c(stats::setNames(c(levels, derivatives, means), slots), parameters, steadies)
      if (is.null(steadies)) values <- suppressWarnings(in_steady_state(compiled, values))
      evaluate_residuals(compiled, values, length(levels[[1]]))
    },
    revaluation = function(levels) {
      if (length(compiled$revaluation) == 0 || is.null(steadies)) return(c(1, 1))
      values <- c(stats::setNames(levels, unknowns), lapply(parameters, `[`, 1), steadies)
      c(revaluation_factors(compiled, values, 1))
    }
  )
}

# A typical size of a change in each unknown.
equation_units <- function(guesses, model) {
  is_rate <- base_name(names(guesses), model) %in% c("r", "rho", "premium", "mortality")
  unname(ifelse(is_rate, rate_unit(model), pmax(abs(guesses), ifelse(guesses == 0, 0.1, 0.01))))
}

# The user's guess, and others on the side of rho where wealth settles.
guesses_of <- function(guess, model, market) {
  impatience <- names(guess)[base_name(names(guess), model) == "rho"]
  r <- c(as.list(guess), market$parameters)[["r"]]
  others <- if ("r" %in% names(guess)) {
    lapply(c(0.8, 0.3, -0.2, 0.02) * rate_unit(model), function(rate) replace(guess, "r", rate))
  } else if (length(impatience) > 0) {
    lapply(c(0.25, 1), function(gap) {
      replace(guess, impatience, max(r, 0) + gap * max(abs(r), 0.004))
    })
  }
  lapply(c(list(guess), others), unname)
}

# The model's parameters that a market can set.
shared_names <- function(model, names) {
  own <- scalar_parameters(model)
  intersect(names, own[!base_name(own, model) %in% c("upper", "power", "share")])
}

# A function from `levels` to the terms that each type faces. Parameters that the model shares are
# in its own terms already.
faced_terms <- function(model, unknowns, parameters) {
  prices <- overwrite(untaxed(list(r = 0, w = 1, transfer = 0)), parameters)
  own <- shared_names(model, unknowns)
  function(levels) {
    names(levels) <- unknowns
    dates <- seq_along(levels[[1]])
    faced <- overwrite(lapply(prices, utils::head, length(dates)), levels)
    if (length(own) == 0) return(rep(list(faced), length(types_of(model))))
    Map(function(type, name) {
      c(faced, dated_terms(type, values_for_type(levels[own], type, name, model), list(), dates, 1))
    }, unname(types_of(model)), type_names(model))
  }
}

# A custom market as one equation in its rate. `moving` has the parameters that have paths.
custom_for_core <- function(model, market, steady_state, moving = list()) {
  at_date <- function(k) {
    market$parameters <- overwrite(market$parameters, lapply(moving, `[[`, k))
    market
  }
  by_date <- if (length(moving) > 0) lapply(seq_along(moving[[1]]), at_date) else list(market)
  excess <- lapply(by_date, function(x) with_parameters(x$excess, x$parameters))
  pick <- function(x, k) x[[min(k, length(x))]]
  prices <- function(rates) {
    dated <- Map(function(r, k) custom_prices(pick(by_date, k), r), rates, seq_along(rates))
    series <- function(name, default) vapply(dated, function(x) x[[name]] %||% default, numeric(1))
    own_rate <- !is.null(dated[[1]][["r"]])
    list(
      r = if (own_rate) series("r", NA) else rates, w = series("w", NA),
      transfer = series("transfer", 0), output = series("output", NA_real_)
    )
  }
  list(
    units = rate_unit(model), reads = "assets", is_state = FALSE, guesses = list(steady_state),
    terms = function(levels) rep(list(prices(levels[[1]])[1:3]), length(types_of(model))),
    residuals = function(levels, derivatives, means) {
      vapply(seq_along(means[[1]]), function(k) {
        suppressWarnings(as.double(pick(excess, k)(levels[[1]][k], means[[1]][k])))
      }, numeric(1))
    },
    revaluation = function(levels) c(1, 1), prices = prices
  )
}
