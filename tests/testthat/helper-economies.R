read_cases <- function(file) {
  cases <- jsonlite::fromJSON(testthat::test_path("fixtures", file), simplifyDataFrame = FALSE)
  stats::setNames(cases, vapply(cases, `[[`, "", "name"))
}

reference <- function(name) read_cases("equilibria.json")[[name]]

model_of <- function(case) {
  m <- case$model
  ha_model(
    epstein_zin(m$gamma, m$psi, m$rho),
    income_poisson(m$levels, m$generator),
    wealth_grid(m$lower, m$upper, m$n, m$power)
  )
}

market_of <- function(case) do.call(case$market$type, case$market[-1])

solve_case <- function(case, ...) solve_equilibrium(model_of(case), market_of(case), ...)

# The paper's second economy on a grid that is quick to solve.
small_model <- function(...) {
  model <- ha_model(
    epstein_zin(4, 0.5, 0.05),
    income_poisson(c(0.5, 1.5), c(0.2, 0.2)),
    wealth_grid(-0.15, 40, 150)
  )
  update(model, ...)
}

firm <- function(...) update(aiyagari(0.95, 0.35, 0.1), ...)

small_equilibrium <- function(...) solve_equilibrium(small_model(...), firm())

fading <- function(level, size, decay = 0.2) function(t) level * (1 + size * exp(-decay * t))

from_code <- function(code) eval(str2lang(code))

# Households at the steady state of given prices, as an equilibrium from which paths can start.
steady_state_at <- function(model, r) {
  frame <- solve_fpk(solve_hjb(model, r))
  solve_equilibrium(update(model, upper = max(frame$wealth)), huggett(inequality(frame)$mean))
}

present_value <- function(time, flow, r) {
  discounted <- exp(-r * time) * flow
  sum(diff(time) * (discounted[-1] + discounted[-length(time)]) / 2)
}

two_states <- function() income_poisson(c(0.5, 1.5), c(0.2, 0.2))

# A model of second order with the given parts, on a grid that the solver chooses.
model_with <- function(..., lower = 0, n = 300, preferences = epstein_zin(5, 0.5, 0.05)) {
  ha_model(preferences, two_states(), wealth_grid(lower, n = n, order = 2), ...)
}

# One model for each part.
models_with_parts <- function(n = 300) {
  list(
    separable = model_with(hours = hours_separable(0.5, 1), n = n),
    ghh = model_with(hours = hours_ghh(0.5, 1), n = n),
    leisure = model_with(hours = hours_leisure(0.4), n = n),
    premium = model_with(borrowing_premium = 0.06, lower = -1, n = n),
    other = model_with(other_income = other_income(~ -levy * wealth, levy = 0.01), n = n),
    risky = model_with(risky = risky_asset(0.02, 0.1, leverage = 2), n = n),
    youth = model_with(life = perpetual_youth(0.03), n = n),
    estates = model_with(life = perpetual_youth(0.03, annuities = FALSE), n = n),
    types = ha_population(
      patient = model_with(n = n), hasty = model_with(preferences = crra(2, 0.07), n = n),
      shares = c(0.3, 0.7)
    )
  )
}

# The New Keynesian economy of ?market_equations, with its market as given.
sticky_prices <- function(market = assets ~ debt,
                          rule = r ~ r_star + (phi - 1) * inflation + surprise, repay = 0.1) {
  market_equations(
    rule,
    r_star * inflation ~ kappa * (output - 1) + d(inflation),
    w ~ output - tax,
    tax ~ 0.2 + r * debt + repay * (debt - 2),
    d(debt) ~ r * debt + spending - tax,
    market,
    unknowns = c(r = 0.02, inflation = 0, output = 1, w = 0.76, tax = 0.24, debt = 2),
    parameters = c(
      r_star = 0.02, phi = 1.5, kappa = 0.1, spending = 0.2, surprise = 0, repay = repay
    ),
    states = "debt"
  )
}

relative_gap <- function(actual, expected, steady_state) {
  max(abs(actual - expected)) / max(abs(expected - steady_state))
}

# With `unit_elasticity()` households, log output is exactly -surprise / (phi + its decay).
priced <- function(market = assets ~ price, revaluation = ~ price / steady(price)) {
  market_equations(
    r ~ r_star + phi * log(output) + surprise, r * price ~ 0.1 * output + d(price),
    w ~ 0.9 * output, market,
    unknowns = c(r = 0.02, output = 1, price = 4, w = 0.9),
    parameters = c(r_star = 0.02, phi = 0.5, surprise = 0),
    revaluation = revaluation
  )
}

unit_elasticity <- function(order = 2) {
  small_model(psi = 1, gamma = 5, lower = 0, upper = 80, n = 200, order = order)
}
