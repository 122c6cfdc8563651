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
