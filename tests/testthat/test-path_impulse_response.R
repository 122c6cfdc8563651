test_that("the gap to the nonlinear path falls with the square of the shock", {
  taxed <- firm(capital_tax = 0.2, debt = 1, balance = "labor_tax")
  experiments <- list(
    list(firm(), function(size) list(tfp = fading(0.95, size)), NULL),
    list(firm(), function(size) list(tfp = fading(0.95, size), rho = fading(0.05, size)), 0:150),
    list(taxed, function(size) list(transfer = function(t) size * exp(-0.3 * t)), NULL),
    list(huggett(1), function(size) list(bonds = function(t) 1 + size * t * exp(-0.5 * t)), NULL),
    list(firm(), function(size) list(r = function(t) small_rate + size / 10 * exp(-0.2 * t)), NULL)
  )
  small_rate <- small_equilibrium()$r
  for (experiment in experiments) {
    eq <- solve_equilibrium(small_model(), experiment[[1]])
    gap <- function(size) {
      arguments <- list(eq, experiment[[2]](size), 150, experiment[[3]])
      columns <- c("r", "w", "assets", "consumption")
      max(abs(
        do.call(solve_transition, arguments)[columns] -
          do.call(impulse_response, arguments)[columns]
      ))
    }
    expect_near(gap(0.004) / gap(0.002), 4, 0.3)
  }
})

test_that("a permanent shock ends at the derivative of the equilibrium", {
  eq <- small_equilibrium()
  expect_silent(linear <- impulse_response(eq, list(tfp = 0.951), 200))
  slope <- (solve_equilibrium(small_model(), firm(tfp = 0.951))$assets - eq$assets) / 0.001
  expect_near((linear$assets[nrow(linear)] - eq$assets) / 0.001 / slope, 1, 2e-3)
  expect_near(impulse_response(eq, list(), 50)$assets, eq$assets, 1e-13)
})

test_that("no type's limit may jump", {
  types <- ha_population(
    a = small_model(lower = -0.2), b = small_model(lower = 0), shares = c(0.4, 0.6)
  )
  eq <- solve_equilibrium(types, firm())
  loosening <- function(t) -0.2 - 0.01 * t * exp(-t)
  expect_refusal(impulse_response(eq, list(lower = loosening), 100), "cannot jump")
  expect_near(impulse_response(eq, list(a.lower = loosening), 100)$assets[1], eq$assets, 1e-9)
})
