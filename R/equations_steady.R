# The steady state of a market that is written as equations.

# ?market_equations states it: the share of its largest term by which an equation may miss.
steady_accuracy <- 1e-6

# Returns the core's result, with the `model` that has the market's values of its parameters.
clear_equations <- function(model, market, how, warm, with_households, found = NULL) {
  check_free_to_solve(model, market)
  compiled <- compiled_of(market)
  is_wanted <- with_households
  first <- guess <- all_unknowns(market, warm$unknowns)
  search <- function(guess, equations = compiled, with_households = is_wanted, households = model) {
    setting <- steady_setting(households, market, guess, equations)
    form <- c(setting$form, is_near = !is.null(warm$unknowns) || !identical(guess, first))
    solved <- core_equilibrium(setting$types, form, how, NULL, FALSE, with_households)
    c(solved, list(setting = setting))
  }
  problem <- list(model = model, market = market, guess = guess, search = search)
  solved <- if (is.null(found)) {
    search(guess)
  } else {
    c(found, list(setting = steady_setting(model, market, guess, compiled)))
  }
  solved <- single_steady_state(past_zero_return(solved, problem), problem)
  # The model must carry what was found of its own parameters.
  if (length(shared_names(model, names(market$unknowns))) > 0) {
    solved <- c(
      from_core(search(solved$unknowns, solved$setting$compiled)),
      solved[names(solved) %in% c("free", "rival")]
    )
  }
  solved$model <- solved$setting$model
  solved$excess <- audit_steady_state(solved, market, how)
  if (!is.null(warm)) warm$unknowns <- solved$unknowns
  solved
}

guessed_setting <- function(model, market) {
  check_free_to_solve(model, market)
  steady_setting(model, market, NULL)
}

check_free_to_solve <- function(model, market) {
  structural <- c(
    "gamma", "psi", if (has_life_cycle(model)) c("retirement", "profile", "mortality")
  )
  fixed <- intersect(structural, base_name(names(market$unknowns), model))
  if (length(fixed) > 0) {
    abort_input(
      "{ticked(fixed)} cannot be an unknown.", hint = "Rename it, or use `calibrate_equilibrium()`."
    )
  }
}

# Formats 1 and 2 saved the formulas alone.
compiled_of <- function(market) market[["compiled"]] %||% compile_equations(market)

compile_equations <- function(market) {
  own <- c(names(market$unknowns), names(market$parameters))
  compile_market(market$equations, own, market$revaluation)
}

# The market's unknowns and the hidden ones, at the `known` values or else at their guesses.
all_unknowns <- function(market, known = NULL) {
  hidden <- market[["compiled"]]$hidden
  unknowns <- c(market$unknowns, stats::setNames(rep(1, length(hidden)), hidden))
  if (!is.null(known)) unknowns[] <- known[seq_along(unknowns)]
  unknowns
}

# The `model` with the market's values of its parameters, and its `types` and `form` for the core.
steady_setting <- function(model, market, unknowns, compiled = compiled_of(market)) {
  unknowns <- all_unknowns(market, unknowns)
  values <- c(as.list(unknowns), market$parameters)
  shared <- values[shared_names(model, names(values))]
  if (length(shared) > 0) model <- do.call(update.hact_model, c(list(object = model), shared))
  types <- lapply(types_for_core(model), function(type) {
    type$terms$w <- 1
    type
  })
  faced <- shared_names(model, names(unknowns))
  list(
    model = model, compiled = compiled,
    types = with_own_means(types, compiled$means, model, values),
    form = market_form(compiled, unknowns, numbers_of(market$parameters), model, faced)
  )
}

numbers_of <- function(values) vapply(values, as.double, 1)

# The residuals of the equations as written at a solution, and their `shares` of their terms.
steady_misses <- function(setting, market, unknowns, means) {
  form <- steady_setting(setting$model, market, unknowns)$form
  found <- core_residuals(replace(form, "means", list(means)), rate_unit(setting$model))
  c(found, list(shares = ifelse(found$residuals == 0, 0, abs(found$residuals) / found$sizes)))
}

# Returns the residual of the equation that is furthest off.
audit_steady_state <- function(solved, market, how) {
  misses <- steady_misses(solved$setting, market, solved$unknowns, solved$all_means)
  worst <- which.max(replace(misses$shares, is.na(misses$shares), Inf))
  miss <- misses$residuals[worst]
  if (!isTRUE(misses$shares[worst] <= max(steady_accuracy, 100 * how$tol_rate))) {
    abort_hact(
      "inconsistent",
      c(
        "{describe_equation(worst, market$equations)}",
        if (is.finite(miss)) "misses by {num(miss, 3)}" else "cannot be met",
        "in the steady state that the other equations give."
      ),
      c("Check that it has a solution for the unknown that only it holds.", trend_hint),
      equations = worst
    )
  }
  miss
}

# The market, with `change(left side - right side) ~ 0` for the equations at `places`.
with_equations_as <- function(market, places, change) {
  for (place in places) {
    formula <- market$equations[[place]]
    formula[[2]] <- change(call("-", formula[[2]], formula[[3]]))
    formula[[3]] <- 0
    market$equations[[place]] <- formula
  }
  market$compiled <- compile_equations(market)
  market
}

equation_values <- function(solved, model, market) {
  unknowns <- as.list(all_unknowns(market, solved$unknowns))[names(market$unknowns)]
  values <- c(
    unknowns, market$parameters[names(market$parameters) %in% c("r", "w")], w = 1, solved$means,
    excess = solved$excess
  )
  values[equilibrium_columns(model, market)]
}
