rate_cut <- list(surprise = function(t) -0.01 * exp(-0.5 * t))

test_that("with a revalued price, output follows its closed form", {
  for (market in list(priced(), priced(consumption ~ output))) {
    eq <- solve_equilibrium(unit_elasticity(), market)
    path <- solve_transition(eq, list(surprise = function(t) 0.03 * exp(-0.5 * t)), 100)
    expect_lt(relative_gap(log(path$output / eq$output), -0.03 * exp(-0.5 * path$time), 0), 0.001)
    expect_near(path$assets, path$price, 1e-4)
    linear <- impulse_response(eq, rate_cut, 100)
    expect_lt(relative_gap(linear$output / eq$output - 1, 0.01 * exp(-0.5 * linear$time), 0), 0.001)
    parts <- split_response(linear)
    expect_setequal(parts$source, c("r", "w", "revaluation"))
    expect_lt(
      relative_gap(rowsum(parts$consumption, parts$time), linear$consumption - eq$consumption, 0),
      1e-3
    )

    for (solve in list(solve_transition, impulse_response)) {
      path <- solve(eq, list(surprise = stepfun(1:2, c(0, 0.001, 0))), 100)
      ahead <- function(time) exp(-0.5 * pmax(time - path$time, 0))
      expect_lt(
        relative_gap(log(path$output / eq$output), -0.002 * (ahead(1) - ahead(2)), 0), 0.005
      )
    }
  }
})

test_that("the goods market gives the path of the asset market", {
  start <- lapply(
    list(sticky_prices(), sticky_prices(output ~ consumption + spending)), solve_equilibrium,
    model = model_with(preferences = crra(2, 0.05))
  )
  for (paths in list(rate_cut, list(spending = stepfun(1, c(0.22, 0.2))), list(spending = 0.21))) {
    for (solve in list(solve_transition, impulse_response)) {
      found <- lapply(start, solve, paths, 300)
      expect_lt(relative_gap(found[[2]]$output, found[[1]]$output, start[[1]]$output), 1e-3)
      expect_near(with(found[[1]], output - consumption), accounts(found[[1]])$spending, 1e-5)
    }
  }
})

test_that("multipliers at a constant rate are those of the period Jacobians", {
  market <- market_equations(
    w ~ output - tax, tax ~ r * debt + share * spending + 0.2 * (debt - 2),
    d(debt) ~ r * debt + spending - tax, assets ~ debt,
    unknowns = c(output = 1, w = 1, tax = 0, debt = 2),
    parameters = c(r = 0.01, spending = 0, share = 1), states = "debt"
  )
  spending <- function(t) 0.01 * exp(-0.5 * t)
  model <- model_with(preferences = crra(2, 0.05))
  eq <- solve_equilibrium(model, market)
  balanced <- solve_transition(eq, list(spending = spending), 200)
  expect_near(balanced$output - eq$output, spending(balanced$time), 1e-8)

  eq <- solve_equilibrium(model, update(market, share = 0))
  deficit <- impulse_response(eq, list(spending = spending), 200)
  debt <- function(t) 0.01 * (exp(-0.2 * t) - exp(-0.5 * t)) / 0.3
  middles <- seq(0.125, 150, 0.25)
  wealth <- as.matrix(sequence_jacobian(eq, "w", "assets", horizon = 150, period = 0.25))
  expected <- solve(wealth, debt(middles + 0.125)) + 0.21 * debt(middles)
  expect_lt(
    relative_gap(approx(deficit$time, deficit$output - eq$output, middles)$y, expected, 0), 0.01
  )
  expect_gt(deficit$output[1] - eq$output, 1.1 * spending(0))
})

test_that("many bounded paths, or none, are refused as such", {
  respond <- function(market, model = model_with(), paths = rate_cut, solve = impulse_response) {
    solve(solve_equilibrium(model, market), paths, 100)
  }
  expect_refusal(
    respond(update(priced(), phi = -0.5), unit_elasticity()), "many bounded", "indeterminate"
  )
  expect_refusal(
    respond(update(priced(consumption ~ output), phi = -0.5), unit_elasticity()), "many",
    "indeterminate"
  )
  expect_refusal(
    respond(update(sticky_prices(), phi = 0.5), solve = solve_transition), "many", "indeterminate"
  )
  expect_refusal(
    respond(sticky_prices(), paths = list(phi = 0.5), solve = solve_transition), "many",
    "indeterminate"
  )
  expect_refusal(respond(sticky_prices(repay = -0.1)), "no bounded path", "explosive")
  expect_refusal(respond(priced(revaluation = NULL), unit_elasticity()), "revaluation", "explosive")
  expect_refusal(
    respond(priced(revaluation = ~price), unit_elasticity()), "must be 1 in the steady state"
  )
})

test_that("a lower bound on the nominal rate binds, and deepens a slump", {
  model <- model_with(preferences = crra(2, 0.05))
  bounded <- sticky_prices(rule = r + inflation ~ max(0, r_star + phi * inflation + surprise))
  paths <- lapply(list(bounded, sticky_prices()), function(market) {
    solve_transition(
      solve_equilibrium(model, market), list(rho = function(t) 0.05 - 0.045 * exp(-0.2 * t)), 200
    )
  })
  expect_near(with(paths[[1]], r + inflation - pmax(0, 0.02 + 1.5 * inflation)), 0, 1e-9)
  expect_lt(min(with(paths[[2]], r + inflation)), -0.005)
  expect_lt(paths[[1]]$output[1], paths[[2]]$output[1] - 0.001)
})

test_that("derivatives of expressions follow the chain rule", {
  market <- market_equations(
    r ~ r_star + phi * log(output) + surprise, r ~ 0.1 * output / price + d(log(price)),
    w ~ 0.9 * output, assets ~ price,
    unknowns = c(r = 0.02, output = 1, price = 4, w = 0.9),
    parameters = c(r_star = 0.02, phi = 0.5, surprise = 0),
    revaluation = ~ price / steady(price)
  )
  eq <- solve_equilibrium(unit_elasticity(), market)
  path <- solve_transition(eq, rate_cut, 100)
  expect_named(
    path, c("time", "r", "output", "price", "w", "assets", "consumption", "constrained", "excess")
  )
  expect_lt(relative_gap(log(path$output / eq$output), 0.01 * exp(-0.5 * path$time), 0), 0.001)
  expect_gt(summary(welfare(path, eq))$mean, 0)
  expect_s3_class(ggplot2::ggplot_build(plot(path)), "ggplot_built")

  bonds <- market_equations(
    assets ~ bonds, transfer ~ d(bonds) - r * bonds, unknowns = c(r = 0, transfer = 0),
    parameters = c(bonds = 1)
  )
  more <- function(t) 1 + 0.2 * (1 - exp(-0.3 * t))
  eq <- solve_equilibrium(small_model(order = 2), bonds)
  built_in <- solve_transition(
    solve_equilibrium(small_model(order = 2), huggett(government = government(debt = 1))),
    list(debt = more), 200
  )
  expect_near(solve_transition(eq, list(bonds = more), 200)$r, built_in$r, 1e-7)
  expect_refusal(impulse_response(eq, list(bonds = 1.1), 100), "Equation 1.*cannot jump")
})

test_that("lightly damped cycles are not taken for indeterminacy", {
  model <- ha_model(
    epstein_zin(2, 4, 0.03), income_ar1(0.9, 0.5, 5), wealth_grid(n = 300, order = 2)
  )
  eq <- calibrate_equilibrium(model, sticky_prices(), c(inflation = 0), list(rho = c(0.0205, 0.1)))
  for (kappa in c(0.1, 0.2, 0.4, 1)) {
    other <- solve_equilibrium(fitted(eq)$model, update(fitted(eq)$market, kappa = kappa))
    expect_gt(impulse_response(other, rate_cut, 150)$inflation[1], 0)
  }
})

test_that("with capital and a share price, verdicts and responses match Blanchard's equations", {
  market <- market_equations(
    r ~ 0.03 + (phi - 1) * inflation + lean * (output / steady(output) - 1) + surprise,
    0.03 * inflation ~ 3 * (w / (0.67 * output) - 0.9) + d(inflation),
    w ~ steady(w) * (output / capital^0.33)^(1.1 / 0.67),
    d(capital) ~ (q - 1) / 4 * capital,
    r * q ~ 0.3 * output / capital - 0.07 + d(q),
    r * price ~ output - w - (0.07 + (q - 1) / 4) * capital + d(price),
    assets ~ price,
    unknowns = c(r = 0.03, inflation = 0, output = 1.7, capital = 5, w = 1, q = 1, price = 9),
    parameters = c(phi = 1.5, lean = 0.5, surprise = 0),
    states = "capital", revaluation = ~ price / steady(price)
  )
  # With log utility and no income risk, aggregate consumption has an equation of its own.
  model <- ha_model(crra(1, 0.02), income_poisson(1), wealth_grid(-3), life = perpetual_youth(0.02))
  for (rule in list(c(1.5, 0.5), c(3, 0.5), c(0.8, 0.5), c(1.5, 0))) {
    eq <- solve_equilibrium(model, update(market, phi = rule[1], lean = rule[2]))
    drift <- function(x) {
      output <- x[1] + (0.07 + (x[4] - 1) / 4) * x[3]
      r <- 0.03 + (rule[1] - 1) * x[2] + rule[2] * (output / eq$output - 1)
      w <- eq$w * (output / x[3]^0.33)^(1.1 / 0.67)
      c(
        (r - 0.02) * x[1] - 0.02 * 0.04 * x[5], 0.03 * x[2] - 3 * (w / (0.67 * output) - 0.9),
        (x[4] - 1) / 4 * x[3], r * x[4] - 0.3 * output / x[3] + 0.07, r * x[5] - x[1] + w
      )
    }
    steady <- c(eq$consumption, eq$inflation, eq$capital, 1, eq$price)
    slopes <- apply(1e-6 * diag(5), 2, function(d) (drift(steady + d) - drift(steady - d)) / 2e-6)
    roots <- eigen(slopes)
    respond <- function() impulse_response(eq, list(surprise = function(t) -0.001 * exp(-t)), 300)
    if (sum(Re(roots$values) < 0) > 1) {
      expect_error(respond(), class = "hact_error_indeterminate")
      next
    }
    forced <- solve(diag(5) + slopes, 0.001 * steady * c(1, 0, 0, 1, 1))
    stable <- Re(roots$vectors[, Re(roots$values) < 0])
    jump <- forced - forced[3] / stable[3] * stable
    expect_near((respond()$output[1] - eq$output) / (jump[1] + jump[4] * eq$capital / 4), 1, 0.01)
  }
})

test_that("a real rate that a rule fixes follows its jumps, as in forward guidance", {
  model <- ha_model(
    crra(2, 0.0137), income_ar1(0.966, 0.5, 3), wealth_grid(n = 200),
    hours = hours_separable(0.5, 1),
    other_income = other_income(~ dividend - 4 * tax * (state == 3), dividend = 0.17, tax = 0.028)
  )
  # Rounding in the rate's response differs with the debt, and must never pass for a bond market.
  for (debt in c(5, 5.3, 5.6, 5.9)) {
    market <- market_equations(
      r ~ 0.005 + surprise, dividend ~ output - w * labor, output ~ labor, tax ~ r * debt,
      0.005 * inflation ~ 0.03 * (w - steady(w)) + d(inflation), assets ~ debt,
      unknowns = c(r = 0.005, dividend = 0.17, output = 1, tax = 0.03, inflation = 0, w = 0.83),
      parameters = c(surprise = 0, debt = debt)
    )
    eq <- solve_equilibrium(model, market)
    promise <- stepfun(20:21, c(0, -0.005, 0))
    path <- impulse_response(eq, list(surprise = promise), 250)
    expect_near(path$r, 0.005 + promise(path$time), 1e-9)
    expect_near(path$consumption, path$output, 1e-6)
  }
})

test_that("a cycle of prices and demand does not pass for a bond market", {
  model <- model_with(preferences = crra(1, 0.02))
  surprise <- stepfun(4, c(-0.001, 0))
  # The cycle's frequency is about the root of `kappa * phi`, so these span it.
  for (kappa in c(0.1, 0.2, 0.4, 0.8)) {
    market <- market_equations(
      r ~ steady(r) + inflation + surprise, 0.1 * inflation ~ kappa * (output - 1) + d(inflation),
      w ~ output - 2 * r, assets ~ 2,
      unknowns = c(r = 0.01, inflation = 0, output = 1, w = 1),
      parameters = c(kappa = kappa, surprise = 0)
    )
    eq <- solve_equilibrium(model, market)
    path <- impulse_response(eq, list(surprise = surprise), 300)
    expect_identical(sum(abs(path$time - 4) < 1e-3), 2L)
    expect_near(path$r - path$inflation, eq$r + surprise(path$time), 1e-9)
    expect_near(path$consumption, path$output, 1e-6)
  }
})

test_that("default dates follow a cycle that a distant jump sets off", {
  market <- market_equations(
    r ~ steady(r) + inflation + surprise, 0.05 * inflation ~ log(output) + d(inflation),
    r * price ~ 0.1 * output + d(price), w ~ 0.9 * output, assets ~ price,
    unknowns = c(r = 0.02, inflation = 0, output = 1, price = 4, w = 0.9),
    parameters = c(surprise = 0), revaluation = ~ price / steady(price)
  )
  eq <- solve_equilibrium(unit_elasticity(), market)
  path <- impulse_response(eq, list(surprise = stepfun(10, c(0.001, 0))), 100)

  # Log output and inflation follow x' = slopes x + (surprise, 0), and are zero from time 10 on.
  slopes <- rbind(c(0, 1), c(-1, 0.05))
  modes <- eigen(slopes)
  centre <- -solve(slopes, c(0.001, 0))
  weights <- modes$vectors[1, ] * solve(modes$vectors, -centre)
  exact <- centre[1] + Re(exp(outer(pmin(path$time - 10, 0), modes$values)) %*% weights)
  expect_lt(relative_gap(path$output - 1, exact, 0), 0.02)
})

test_that("a state that households hold starts with the wealth of `initial`", {
  model <- model_with(preferences = crra(2, 0.05), n = 150)
  growth <- function(clearing, ..., more = NULL) {
    solve_equilibrium(model, market_equations(
      output ~ capital^0.36, r ~ 0.36 * output / capital - 0.08, w ~ 0.64 * output,
      investment ~ d(capital) + 0.08 * capital, clearing, ...,
      unknowns = c(output = 1.5, capital = 5, r = 0.03, w = 1, investment = 0.4, more),
      states = c("capital", intersect("debt", names(more)))
    ))
  }
  poor <- solve_equilibrium(model, aiyagari(0.9, 0.36, 0.08))
  rich <- solve_equilibrium(model, aiyagari(1, 0.36, 0.08))
  expected <- solve_transition(rich, initial = poor, horizon = 200)
  for (clearing in c(assets ~ capital, output ~ consumption + investment)) {
    path <- solve_transition(growth(clearing), initial = poor, horizon = 200)
    expect_near(path$capital[1], poor$assets, 1e-6)
    expect_near(path$consumption[1], expected$consumption[1], 1e-4)
  }
  indebted <- growth(
    assets ~ capital + debt, d(debt) ~ r * debt + transfer, transfer ~ -r * debt - 0.2 * (debt - 1),
    more = c(debt = 1, transfer = 0)
  )
  start <- as.data.frame(households(poor))
  expect_refusal(solve_transition(indebted, initial = start, horizon = 200), "`capital`.*`debt`")
  path <- solve_transition(indebted, initial = transform(start, debt = 0.5), horizon = 200)
  expect_near(c(path$debt[1], path$capital[1]), c(0.5, poor$assets - 0.5), 1e-6)
  expect_near(path$debt, 1 - 0.5 * exp(-0.2 * path$time), 1e-3)
})
