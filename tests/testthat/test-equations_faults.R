# Each economy stands for one way in which equations can give a wrong answer without a word.

savers <- model_with(preferences = crra(2, 0.05), n = 200)
easing <- list(s = function(t) -0.01 * exp(-0.5 * t))

impact <- function(eq, paths = easing, horizon = 150) {
  impulse_response(eq, paths, horizon)$Y[1] - eq$Y
}

# A New Keynesian equilibrium with further equations, whose unknowns are in `guess`.
keynesian <- function(..., rule = r ~ 0.02 + (phi - 1) * pi + s,
                      prices = 0.02 * pi ~ 0.1 * (Y - 1) + d(pi),
                      guess = NULL, phi = 1.5, states = "B") {
  solve_equilibrium(savers, market_equations(
    rule, prices, w ~ Y - tax, tax ~ 0.2 + r * B + 0.1 * (B - 2), d(B) ~ r * B + 0.2 - tax,
    assets ~ B, ...,
    unknowns = c(r = 0.02, pi = 0, Y = 1, w = 0.76, tax = 0.24, B = 2, guess),
    parameters = c(phi = phi, s = 0), states = states
  ))
}

test_that("goods and assets clear to the same path at any horizon", {
  model <- ha_model(crra(2, 0.05), income_ar1(0.91, 0.7, 3), wealth_grid(n = 300, order = 2))
  markets <- c(assets ~ q * K + 0.7, Y ~ consumption + I + 0.18 + 2 * (I / K - 0.07)^2 * K)
  for (clearing in markets) {
    market <- market_equations(
      Y ~ 0.7 * K^0.33 * N^0.67, wage ~ 0.67 * Y / N, d(K) ~ I - 0.07 * K,
      q ~ 1 + 4 * (I / K - 0.07),
      r * q ~ 0.33 * Y / K - I / K - 2 * (I / K - 0.07)^2 + q * (I / K - 0.07) + d(q),
      0.04 * piw ~ 0.1 * (effort * N * consumption^2 / ((1 - tau) * wage) - 1) + d(piw),
      piw ~ pi + d(wage) / wage, d(i) ~ 0.03 + 1.5 * pi + s - i, r ~ i - pi,
      tau * wage * N ~ 0.18 + r * 0.7, w ~ (1 - tau) * wage * N, clearing,
      unknowns = c(
        Y = 1, K = 3, N = 1, wage = 0.66, I = 0.2, q = 1, r = 0.03, piw = 0, pi = 0, i = 0.03,
        tau = 0.3, w = 0.5
      ),
      parameters = c(effort = 1, s = 0), states = c("K", "i"),
      revaluation = ~ (q * K + 0.7) / steady(q * K + 0.7)
    )
    eq <- calibrate_equilibrium(
      model, market, c(pi = 0, N = 1), list(rho = c(0.03, 0.15), effort = c(0.2, 5))
    )
    for (horizon in c(100, 200, 300)) {
      rise <- impact(eq, list(s = function(t) -0.01 * exp(-t)), horizon)
      expect_equal(100 * rise / eq$Y, 1.1896, tolerance = 0.003)
    }
  }
})

test_that("a path that breaks an equation is refused", {
  # Debt jumps at time 0, but nobody is given the new bonds.
  market <- market_equations(
    tax ~ r * B + 0.2 - d(B), w ~ Y - tax, Y ~ consumption + 0.2,
    unknowns = c(tax = 0.25, w = 0.75, Y = 1), parameters = c(r = 0.05, B = 1.04)
  )
  model <- ha_model(crra(2, 0.20829), income_ar1(0.91, 0.92, 7), wealth_grid(order = 2))
  eq <- solve_equilibrium(model, market)
  expect_error(impact(eq, list(B = function(t) 1.04 + 0.01 * 0.76^t), 100), class = "hact_error")
})

test_that("a rate of zero is not taken for the steady state of the goods market", {
  # At that rate goods clear whatever bonds households hold. The tax pays for 0.5 of them.
  model <- ha_model(
    crra(2, 0.06), income_ar1(0.9, 0.4, 3),
    illiquid = illiquid_asset(0.03, 0.05, 0.7, floor = 0.25)
  )
  eq <- solve_equilibrium(model, market_equations(
    1 ~ consumption + adjustment_cost, illiquid ~ price, (r + premium) * price ~ 0.2,
    w ~ 0.8 - r * 0.5,
    unknowns = c(r = 0.01, premium = 0.03, price = 5, w = 0.8)
  ))
  expect_equal(eq$assets, 0.5, tolerance = 1e-3)
})

test_that("equations that hold at any scale raise a warning", {
  # Assets are proportional to the wage, so at this patience every Y is a steady state.
  model <- ha_model(crra(1, 0.06), income_ar1(0.91, 0.92, 7), wealth_grid(order = 2))
  held <- market_equations(assets ~ 5, unknowns = c(rho = 0.06), parameters = c(r = 0.02, w = 0.9))
  model <- update(model, rho = solve_equilibrium(model, held)$rho)
  market <- market_equations(
    r * p ~ 0.1 * Y + d(p), w ~ 0.9 * Y, assets ~ p,
    unknowns = c(p = 5, w = 0.9, Y = 1), parameters = c(r = 0.02)
  )
  expect_warning(solve_equilibrium(model, market), class = "hact_warning_multiple")
})

test_that("names and spellings do not matter", {
  right <- impact(keynesian())
  in_logs <- keynesian(prices = 0.02 * pi ~ 0.1 * (Y - 1) + d(log(1 + pi)))
  expect_equal(impact(in_logs) / right, 1, tolerance = 0.01)
  qualified <- keynesian(rule = r ~ 0.02 + (phi - 1) * pi + base::max(s, -0.5))
  expect_equal(impact(qualified) / right, 1, tolerance = 1e-6)

  # Transitions have a column `constrained` of their own, and plots an aesthetic `y`.
  eq <- keynesian(constrained ~ 2 * Y, y ~ log(Y), guess = c(constrained = 2, y = 0))
  path <- solve_transition(eq, easing, 150)
  expect_equal(path$constrained, 2 * path$Y)
  expect_s3_class(plot(path), "ggplot")
})

test_that("definitions in large units change neither the answer nor the count of paths", {
  names <- paste0("x", 1:25)
  dollars <- lapply(paste(names, "~ 2e13 * Y"), stats::as.formula)
  dollars$guess <- stats::setNames(rep(2e13, 25), names)
  expect_equal(impact(do.call(keynesian, dollars)) / impact(keynesian()), 1, tolerance = 1e-6)

  # A stable state that feeds back on nothing cannot make up for a passive rule.
  dollars$guess["k"] <- 1
  passive <- c(d(k) ~ 0.5 * (Y - k), dollars, list(phi = 0.5, states = c("B", "k")))
  eq <- do.call(keynesian, passive)
  expect_error(impact(eq), class = "hact_error_indeterminate")
})

test_that("an unknown that an equation holds still is not explosive", {
  market <- market_equations(
    r ~ 0.02 + 0.5 * pi + s, 0.02 * pi ~ 0.1 * (Y - 1) + d(pi), w ~ Y - r * B, assets ~ B,
    B ~ 2 * steady(Y),
    unknowns = c(r = 0.02, pi = 0, Y = 1, w = 0.96, B = 2), parameters = c(s = 0)
  )
  eq <- solve_equilibrium(update(savers, rho = 0.065), market)
  expect_equal(100 * impact(eq), 0.9995, tolerance = 0.003)
})

test_that("the derivative of what jumps includes the jumps", {
  eq <- solve_equilibrium(savers, market_equations(
    r ~ 0.36 * Y / assets - 0.08, w ~ 0.64 * Y, Y ~ tfp * assets^0.36, growth ~ d(log(Y)),
    level ~ log(Y),
    unknowns = c(r = 0.02, w = 1, Y = 1.7, growth = 0, level = 0.5), parameters = c(tfp = 1)
  ))
  shocks <- list(tfp = shock_ar1(0.8, 0.02))
  # Mean growth over a period is the change of the level between its ends, per unit of time.
  ends <- moments(aggregate_risk(eq, shocks, 0.25, "point"), "level", 0:1)$covariance
  means <- moments(aggregate_risk(eq, shocks, 0.25, "average"), "growth")$covariance
  expect_equal(means / (2 * (ends[1] - ends[2]) / 0.25^2), 1, tolerance = 0.02)
})

test_that("a market keeps the values that its functions read", {
  k <- 0.5
  react <- Vectorize(function(x) k * x)
  eq <- keynesian(rule = r ~ 0.02 + react(pi) + s)
  before <- impact(eq)
  k <- 2
  expect_identical(impact(eq), before)
})

test_that("a coefficient that takes the name of a preference says so", {
  # `psi` is meant as the speed of the rule, but is households' elasticity too.
  market <- market_equations(
    d(i) ~ psi * (0.02 + 1.5 * pi - i), r ~ i - pi, 0.02 * pi ~ 0.05 * (Y - 1) + d(pi),
    w ~ Y - 2 * r, assets ~ 2,
    unknowns = c(i = 0.02, r = 0.02, pi = 0, Y = 1, w = 1), parameters = c(psi = 0.8), states = "i"
  )
  expect_message(solve_equilibrium(savers, market), "psi", class = "hact_message_parameter")
})

test_that("a budget in the market value of long bonds is that in their face value", {
  long_bonds <- function(budget, phi, feedback, clearing = assets ~ debt,
                         revaluation = ~ Q / steady(Q)) {
    solve_equilibrium(savers, market_equations(
      i ~ steady(r) + phi * pi + s, r ~ i - pi, 0.05 * pi ~ 0.1 * (Y - 1) + d(pi), w ~ Y - tax,
      tax ~ 0.2 + 2 * steady(r) + feedback * (debt - 2), (i + 0.2) * Q ~ 0.2 + steady(r) + d(Q),
      debt ~ Q * B, clearing, budget,
      unknowns = c(i = 0.02, r = 0.02, pi = 0, Y = 1, w = 0.76, tax = 0.24, debt = 2, Q = 1, B = 2),
      parameters = c(phi = phi, feedback = feedback, s = 0), states = "B", revaluation = revaluation
    ))
  }
  face <- Q * (d(B) + (0.2 + pi) * B) ~ (0.2 + steady(r)) * B + 0.2 - tax
  value <- d(debt) ~ r * debt + 0.2 - tax
  right <- impact(long_bonds(face, 1.5, 0.1))
  for (eq in list(
    long_bonds(value, 1.5, 0.1), long_bonds(value, 1.5, 0.1, Y ~ consumption + 0.2),
    long_bonds(value, 1.5, 0.1, revaluation = ~ debt / steady(debt)),
    long_bonds(d(Q * B) ~ r * debt + 0.2 - tax, 1.5, 0.1)
  )) {
    expect_equal(impact(eq), right, tolerance = 2e-3)
  }
  deviations <- lapply(c(face, value), function(budget) {
    eq <- long_bonds(budget, 0, 0.005)
    c(
      summary(aggregate_risk(eq, list(s = shock_ar1(0.6, 0.01))))$sd,
      solve_transition(eq, easing, 200)$Y[1] - eq$Y
    )
  })
  expect_lt(max(abs(deviations[[2]] / deviations[[1]] - 1)), 5e-3)
})

test_that("the derivative of a product is that of its factors, in either market", {
  pricing <- c(
    r * q * K ~ Y - w - I + q * d(K) + K * d(q), r * q * K ~ Y - w - I + d(q * K)
  )
  impacts <- sapply(pricing, function(firm) {
    sapply(c(assets ~ q * K, Y ~ consumption + I), function(clearing) {
      impact(solve_equilibrium(savers, market_equations(
        r ~ steady(r) + 0.5 * pi + s, 0.05 * pi ~ 0.1 * (N - 1) + d(pi), Y ~ K^0.36 * N^0.64,
        w ~ 0.64 * Y, I ~ d(K) + 0.08 * K, q ~ 1 + 12 * d(K) / K, firm, clearing,
        unknowns = c(r = 0.03, pi = 0, N = 1, w = 1.2, Y = 1.9, K = 6, I = 0.48, q = 1),
        parameters = c(s = 0), states = "K", revaluation = ~ q / steady(q)
      )), horizon = 300)
    })
  })
  expect_lt(diff(range(impacts)), 2e-3 * impacts[1])
})

test_that("a linear response says when it ignores a kink in a mean, a function or other income", {
  bent <- stats::approxfun(c(-1, 0, 1), c(-0.1, 0, 1))
  for (kinked in c(
    x ~ mean(max(0, level * (steady(w) - w))), x ~ mean(level * max(r, 0.015)),
    x ~ bent(pi - steady(pi)),
    x ~ mean(floor(wealth / Y))
  )) {
    expect_warning(impact(keynesian(kinked, guess = c(x = 0))), class = "hact_warning_kink")
  }
  market <- fitted(keynesian())$market
  floor <- update(savers, other_income = other_income(~ (1 - level) * 5 * max(0, 0.015 - r)))
  expect_warning(impact(solve_equilibrium(floor, market)), "other_income")
  smooth <- update(savers, other_income = other_income(~ (1 - level) * r * w))
  expect_silent(impact(solve_equilibrium(smooth, market)))
  shares <- keynesian(
    a ~ mean(wealth > 2 * Y), b ~ mean((1 + sign(wealth - 2 * Y)) / 2), guess = c(a = 0.5, b = 0.5)
  )
  path <- expect_silent(impulse_response(shares, easing, 150))
  expect_equal(path$b, path$a)
})

test_that("a path says when its dates cannot follow a cycle, and not of rounding", {
  ringing <- keynesian(
    d(x) ~ v, d(v) ~ s - x - 0.04 * v, guess = c(x = 0, v = 0), states = c("B", "x", "v")
  )
  expect_warning(impulse_response(ringing, easing, 300), "mistime")
  apart <- solve_equilibrium(savers, market_equations(
    r ~ 0.02 + 0.5 * pi, 0.02 * pi ~ 0.1 * (Y - 1) + d(pi), w ~ Y - tax,
    tax ~ 0.2 + r * B + 0.1 * (B - 2), d(B) ~ r * B + 0.2 - tax, assets ~ B, 0.05 * q ~ s + d(q),
    unknowns = c(r = 0.02, pi = 0, Y = 1, w = 0.76, tax = 0.24, B = 2, q = 0),
    parameters = c(s = 0), states = "B"
  ))
  expect_equal(impulse_response(apart, easing, 100)$q[1], -0.01 / 0.55, tolerance = 3e-3)
})
