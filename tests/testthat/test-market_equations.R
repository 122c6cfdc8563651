production <- function() {
  market_equations(
    r ~ alpha * tfp * capital^(alpha - 1) - delta, w ~ (1 - alpha) * tfp * capital^alpha,
    assets ~ capital,
    unknowns = c(r = 0.1, w = 1, capital = 1), parameters = c(tfp = 0.95, alpha = 0.35, delta = 0.1)
  )
}

test_that("built-in markets, written as equations, give the same steady states and paths", {
  cases <- list(
    list(production(), firm(), list(tfp = fading(0.95, -0.03))),
    list(production(), firm(), list(tfp = 1)),
    list(
      market_equations(assets ~ 0, unknowns = c(r = 0)), huggett(), list(rho = fading(0.05, 0.1))
    ),
    list(
      market_equations(consumption ~ 1, unknowns = c(r = 0.01)), huggett(),
      list(rho = stepfun(2, c(0.055, 0.05)))
    )
  )
  for (order in 1:2) {
    for (case in cases) {
      start <- lapply(case[1:2], solve_equilibrium, model = small_model(order = order, lower = -1))
      expect_near(start[[1]]$r, start[[2]]$r, 1e-9)
      for (solve in list(solve_transition, impulse_response)) {
        paths <- lapply(start, solve, case[[3]], 200)
        expect_lt(relative_gap(paths[[1]]$r, paths[[2]]$r, start[[2]]$r), 1e-4)
      }
    }
  }
})

test_that("rough guesses serve, with any household", {
  market <- market_equations(
    r ~ 0.35 * (capital / labor)^-0.65 - 0.1, w ~ 0.65 * (capital / labor)^0.35, assets ~ capital,
    unknowns = c(r = 0.2, w = 5, capital = 30)
  )
  for (model in models_with_parts()[-6]) {
    expect_near(solve_equilibrium(model, market)$r, solve_equilibrium(model, firm(tfp = 1))$r, 1e-5)
  }
  two_assets <- market_equations(
    r + premium ~ 0.35 * 0.95 * capital^-0.65 - 0.1, w ~ 0.65 * 0.95 * capital^0.35,
    assets ~ capital, risky ~ capital,
    unknowns = c(r = 0.02, premium = 0.02, w = 1, capital = 3)
  )
  model <- models_with_parts()$risky
  start <- lapply(list(two_assets, firm()), solve_equilibrium, model = model)
  expect_near(start[[1]]$premium, start[[2]]$premium, 1e-5)
  paths <- lapply(start, solve_transition, list(volatility = fading(0.1, 0.2)), 300)
  expect_lt(relative_gap(paths[[1]]$premium, paths[[2]]$premium, start[[2]]$premium), 0.005)
})

test_that("a parameter of the model may be an unknown", {
  market <- market_equations(assets ~ 2, unknowns = c(rho = 0.01), parameters = c(r = 0.02))
  eq <- solve_equilibrium(small_model(), market)
  expect_near(solve_equilibrium(small_model(rho = eq$rho), huggett(2))$r, 0.02, 1e-9)
  expect_near(fitted(eq)$model$preferences$rho, eq$rho, 1e-9)
})

test_that("calibration, sweeps and refine() take equations", {
  model <- small_model(order = 2)
  fit <- calibrate_equilibrium(model, sticky_prices(), c(inflation = 0), list(rho = c(0.03, 0.2)))
  expect_near(c(fit$r, fit$output), c(0.02, 1), 1e-7)
  swept <- sweep_equilibrium(model, production(), data.frame(tfp = c(0.9, 1)))
  expect_near(
    swept$capital, sweep_equilibrium(model, firm(), data.frame(tfp = c(0.9, 1)))$assets, 1e-8
  )
  limits <- lapply(list(production(), firm()), function(market) {
    refine(solve_equilibrium(model, market))
  })
  expect_near(limits[[1]]$limit[1], limits[[2]]$limit[1], 1e-8)
})

test_that("equations keep their functions, and print as written", {
  marginal <- function(k) if (k > 0) 0.35 * 0.95 * k^-0.65 else NaN
  market <- market_equations(
    firm = r ~ marginal(capital) - 0.1, w ~ 0.65 * 0.95 * capital^0.35, assets ~ capital,
    unknowns = c(r = 0.02, w = 1, capital = 4), parameters = c(unused = 0)
  )
  marginal <- NULL
  expect_output(print(market), "firm: r ~ marginal(capital) - 0.1", fixed = TRUE)
  found <- callr::r(function(model, market) {
    eq <- hact::solve_equilibrium(model, market)
    hact::impulse_response(eq, list(rho = function(t) 0.05 + 0.005 * exp(-t)), 150)$r
  }, list(small_model(), market))
  expect_near(
    found, impulse_response(small_equilibrium(), list(rho = fading(0.05, 0.1, 1)), 150)$r, 1e-8
  )
})

test_that("mistakes are named", {
  expect_refusal(
    market_equations(assets ~ bond, unknowns = c(r = 0), parameters = c(bonds = 1)),
    "`bond`.*neither.*`bonds`"
  )
  expect_refusal(
    market_equations(assets ~ 1, r ~ 0, unknowns = c(r = 0)), "too many equations: 2 for 1"
  )
  expect_refusal(market_equations(assets ~ 1, unknowns = c(r = 0, w = 1)), "too few equations")
  expect_refusal(
    market_equations(assets ~ 1, w ~ log(r), unknowns = c(r = -0.01, w = 1)), "Equation 2.*NaN"
  )
  expect_refusal(
    market_equations(w ~ r, 2 * r ~ 2 * w, unknowns = c(r = 0, w = 1)), "repeats the others"
  )
  expect_refusal(market_equations(assets ~ w, unknowns = c(w = 1)), "must have `r`")
  expect_refusal(market_equations("assets = 1", unknowns = c(r = 0)), "formula with two sides")
  walras <- market_equations(
    w ~ output - r * 2, assets ~ 2, consumption ~ output, unknowns = c(r = 0.01, w = 1, output = 1)
  )
  expect_refusal(solve_equilibrium(small_model(), walras), "repeats the others.*assets ~ 2.*Walras")
  expect_refusal(
    solve_equilibrium(small_model(), market_equations(log(-5 - assets) ~ r, unknowns = c(r = 0))),
    "NaN"
  )
  impossible <- market_equations(w ~ 1, assets ~ -1, unknowns = c(r = 0, w = 1))
  expect_refusal(
    solve_equilibrium(small_model(), impossible), "Furthest off: Equation 2", "no_equilibrium"
  )
})
