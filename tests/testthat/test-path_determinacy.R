slump <- list(tfp = function(t) 1 - 0.01 * exp(-0.3 * t))

test_that("a tax that balances the budget is indeterminate where a single household finds so", {
  # Stable roots in capital and consumption, with log utility and hours of 1 in the steady state.
  stable_roots <- function(tax, frisch) {
    output <- 0.14 / 0.3
    spending <- tax * 0.7 * output
    steady <- c(1, output - 0.1 - spending)
    motion <- function(x) {
      made <- function(hours) output * x[1]^0.3 * hours^0.7
      pay <- function(hours) (0.7 * made(hours) - spending) / hours / x[2]
      effort <- function(hours) (0.7 * output - spending) / steady[2] * hours^(1 / frisch)
      y <- made(uniroot(function(n) pay(n) - effort(n), c(0.99, 1.01), tol = 1e-14)$root)
      c(y - 0.1 * x[1] - x[2] - spending, x[2] * (0.3 * y / x[1] - 0.14))
    }
    slopes <- apply(diag(1e-6, 2), 2, function(h) (motion(steady + h) - motion(steady - h)) / 2e-6)
    sum(Re(eigen(slopes)$values) < 0)
  }
  taxed <- function(tax, frisch) {
    model <- ha_model(
      crra(1, 0.04), income_poisson(c(0.9, 1.1), c(1, 1)), wealth_grid(n = 200),
      hours = hours_separable(frisch, 1)
    )
    market <- aiyagari(1, 0.3, 0.1, government = government(labor_tax = tax, balance = "spending"))
    spending <- solve_equilibrium(model, market)$spending
    solve_equilibrium(model, update(market, spending = spending, balance = "labor_tax"))
  }
  expect_identical(c(stable_roots(0.3, 20), stable_roots(0.4, 20)), 1:2)
  expect_s3_class(suppressWarnings(impulse_response(taxed(0.3, 20), slump, 300)), "hact_impulse")
  eq <- taxed(0.4, 20)
  expect_error(impulse_response(eq, slump, 300), "hours", class = "hact_error_indeterminate")
  expect_error(solve_transition(eq, slump, 300), class = "hact_error_indeterminate")
  expect_error(
    aggregate_risk(eq, list(tfp = shock_ar1(0.8, 0.01))), class = "hact_error_indeterminate"
  )
})

test_that("bonds beside a risky asset warn of the spike in the rate", {
  model <- model_with(preferences = crra(4, 0.05), risky = risky_asset(0.02, 0.2, 2))
  eq <- solve_equilibrium(model, huggett(1.5))
  haste <- list(rho = function(t) 0.05 + 0.001 * exp(-0.5 * t))
  for (solve in list(solve_transition, impulse_response)) {
    expect_warning(solve(eq, haste, 200), "spike", class = "hact_warning_resolution")
    expect_length(warnings_of(solve(eq, c(haste, r = eq$r), 200)), 0)
  }
})

test_that("a lightly damped cycle with capital has the same verdict on any grid", {
  market <- market_equations(
    output ~ capital^0.33 * labor^0.67, w * labor ~ cost * 0.67 * output,
    d(capital) ~ investment - 0.02 * capital, q ~ 1 + 25 * (investment / capital - 0.02),
    r * price ~ output - w * labor - investment + d(price),
    (r + 0.02) * q ~ cost * 0.33 * output / capital + 0.02 * (q - 1) + d(q),
    r * inflation ~ 0.1 * (cost - 0.98) + d(inflation), r ~ steady(r) + 2 * inflation + surprise,
    assets ~ price,
    unknowns = c(
      output = 2, w = 1.5, capital = 20, investment = 0.4, q = 1, price = 25, cost = 1,
      inflation = 0, r = 0.012
    ),
    parameters = c(surprise = 0), states = "capital", revaluation = ~ price / steady(price)
  )
  model <- ha_model(
    epstein_zin(4, 1, 0.02), income_ar1(0.966, 0.5, 5), hours = hours_separable(0.5, 1)
  )
  for (n in c(200, 1000, 4000)) {
    eq <- solve_equilibrium(update(model, n = n), market)
    # A single household in their place, with capital, q, inflation and consumption.
    motion <- function(x) {
      growth <- (x[2] - 1) / 25
      output <- x[4] + (0.02 + growth) * x[1]
      hours <- (output / eq$output / (x[1] / eq$capital)^0.33)^(1 / 0.67)
      cost <- 0.98 * x[4] / eq$consumption * hours^3 * eq$output / output
      r <- eq$r + 2 * x[3]
      c(
        growth * x[1], (r + 0.02) * x[2] - cost * 0.33 * output / x[1] - 0.02 * (x[2] - 1),
        r * x[3] - 0.1 * (cost - 0.98), x[4] * 2 * x[3]
      )
    }
    steady <- c(eq$capital, 1, 0, eq$consumption)
    slopes <- apply(diag(1e-6, 4), 2, function(h) (motion(steady + h) - motion(steady - h)) / 2e-6)
    found <- tryCatch(
      impulse_response(eq, list(surprise = 0.001), 100), hact_error_indeterminate = identity
    )
    expect_identical(found$spare_paths, sum(Re(eigen(slopes)$values) < 0) - 1L)
  }
})

test_that("an explosive part and an indeterminate one do not cancel", {
  respond <- function(..., more = NULL, states = "debt") {
    market <- market_equations(
      0.02 * inflation ~ 0.1 * (output - 1) + d(inflation), w ~ output - tax,
      d(debt) ~ r * debt + 0.2 - tax, ...,
      unknowns = c(r = 0.02, inflation = 0, output = 1, w = 0.76, tax = 0.24, debt = 2, more),
      parameters = c(surprise = 0), states = states
    )
    eq <- solve_equilibrium(small_model(gamma = 2, lower = 0, order = 2), market)
    impulse_response(eq, list(surprise = function(t) -0.01 * exp(-0.5 * t)), 300)
  }
  active <- r ~ 0.02 + 0.5 * inflation + surprise
  # Debt grows by itself, so no inflation can bring it back.
  for (clearing in list(assets ~ debt, output ~ consumption + 0.2)) {
    expect_error(
      respond(r ~ 0.02 - 0.5 * inflation + surprise, tax ~ 0.3 + (r - 0.05) * debt, clearing),
      class = "hact_error_explosive"
    )
  }
  # Here it moves with the rate, and the spare root is in a variable that nothing reads.
  expect_error(
    respond(active, tax ~ 0.24, assets ~ debt, d(x) ~ r - 0.5 * x, more = c(x = 0.04)),
    class = "hact_error_indeterminate"
  )
})
