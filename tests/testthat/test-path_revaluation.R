rate_cut <- list(surprise = function(t) -0.01 * exp(-0.5 * t))

two_asset_savers <- function() two_asset_model(lower = 0, n = 20)

# Bonds are liquid. Illiquid wealth is a tree, whose price can jump, and `fund`, whose price cannot.
tree_economy <- function(bonds = assets ~ 0.4, shares = illiquid ~ price + fund, fund = 0,
                         revaluation = ~ 1 + (price - steady(price)) / steady(illiquid)) {
  market <- market_equations(
    r ~ steady(r) + 0.5 * inflation + surprise,
    0.05 * inflation ~ 0.05 * (output - 1) + d(inflation),
    (r + premium) * price ~ 0.2 * output + d(price),
    w ~ 0.8 * output - r * 0.4 - (r + premium) * fund, bonds, shares,
    unknowns = c(r = 0.02, inflation = 0, output = 1, premium = 0.02, price = 5, w = 0.8),
    parameters = c(surprise = 0, fund = fund), revaluation = list(illiquid = revaluation)
  )
  solve_equilibrium(two_asset_savers(), market)
}

test_that("a revaluation reads the steady state of illiquid wealth", {
  # The fund keeps `steady(illiquid)` apart from `steady(price)`.
  eq <- tree_economy(fund = 1)
  spelled_out <- tree_economy(fund = 1, revaluation = ~ (price + 1) / steady(price + 1))
  for (solve in list(impulse_response, solve_transition)) {
    path <- solve(eq, rate_cut, 200)
    gain <- path$price[1] - eq$price
    expect_gt(gain, 0.01)
    expect_near((path$illiquid[1] - eq$illiquid) / gain, 1, 1e-4)
    expect_near(path$assets[1], 0.4, 1e-6)
    expect_lt(relative_gap(path$output, solve(spelled_out, rate_cut, 200)$output, eq$output), 1e-4)
  }
})

test_that("with two assets, goods may replace either asset market", {
  goods <- output ~ consumption + adjustment_cost
  eq <- tree_economy()
  others <- list(tree_economy(bonds = goods), tree_economy(shares = goods))
  for (other in others) {
    expect_near(c(other$assets - 0.4, other$illiquid - other$price), 0, 1e-6)
    for (name in c("r", "premium", "price", "consumption")) {
      expect_near(other[[name]] / eq[[name]], 1, 1e-6)
    }
  }
  for (solve in list(impulse_response, solve_transition)) {
    expected <- solve(eq, rate_cut, 200)
    for (other in others) {
      path <- expect_no_warning(solve(other, rate_cut, 200, expected$time))
      for (name in c("output", "inflation", "r", "price", "illiquid", "consumption")) {
        expect_lt(relative_gap(path[[name]], expected[[name]], eq[[name]]), 0.01)
      }
      expect_near(path$premium, expected$premium, 0.02 * diff(range(expected$r)))
      # The market that was left out clears too.
      excess <- c(path$assets - 0.4, path$illiquid - path$price)
      expect_near(excess, 0, 1e-3 * diff(range(path$price)))
    }
  }
})

test_that("the derivative of revalued wealth is its expected change, without the jump", {
  market <- market_equations(
    r ~ 0.02 + 0.5 * log(output) + surprise, r * price ~ 0.1 * output + d(assets),
    w ~ 0.9 * output, assets ~ price, saved ~ d(assets),
    unknowns = c(r = 0.02, output = 1, price = 4, w = 0.9, saved = 0),
    parameters = c(surprise = 0), revaluation = ~ price / steady(price)
  )
  eq <- solve_equilibrium(unit_elasticity(), market)
  # Output and wealth both move by this in logs; see priced().
  exact <- function(t) 0.01 * exp(-0.5 * t)

  linear <- impulse_response(eq, rate_cut, 100)
  expect_lt(relative_gap(linear$output / eq$output - 1, exact(linear$time), 0), 0.001)
  expect_lt(relative_gap(linear$saved, -0.5 * eq$price * exact(linear$time), 0), 0.001)

  path <- solve_transition(eq, rate_cut, 100)
  move <- exact(path$time)
  expect_lt(relative_gap(log(path$output / eq$output), move, 0), 0.001)
  expect_lt(relative_gap(path$saved, -0.5 * eq$price * move * exp(move), 0), 0.001)
})

test_that("a revaluation typed to six digits gives the response of the exact one", {
  for (market in c(assets ~ price, consumption ~ output)) {
    eq <- solve_equilibrium(unit_elasticity(), priced(market))
    typed <- function(digits) {
      revaluation <- eval(bquote(~ price / .(signif(eq$price, digits))))
      solve_equilibrium(unit_elasticity(), priced(market, revaluation))
    }
    for (solve in list(impulse_response, solve_transition)) {
      path <- expect_no_warning(solve(typed(6), rate_cut, 100))
      expect_lt(relative_gap(path$output, solve(eq, rate_cut, 100)$output, eq$output), 1e-4)
    }
    # Three digits would hand out a tenth of the shock's own gain.
    expect_refusal(impulse_response(typed(3), rate_cut, 100), "must be 1 in the steady state")
  }
})

test_that("steps too short for an asset with a price get a warning or an error", {
  eq <- tree_economy(shares = output ~ consumption + adjustment_cost)
  times <- function(first) c(0, Filter(function(t) t < 200, cumsum(first * 1.08^(0:200))))
  expect_condition(
    impulse_response(eq, rate_cut, times = times(0.003)), "spike at time 0|misses by .* time 0"
  )
  expect_no_warning(impulse_response(eq, rate_cut, times = times(0.04)))
})

test_that("a foreseen jump in the price of capital is the limit of ramps, in either market", {
  model <- ha_model(
    crra(2, 0.05), income_poisson(c(0.5, 1.5), c(0.2, 0.2)), wealth_grid(n = 200, order = 2)
  )
  prices <- function(clearing, tfp) {
    eq <- solve_equilibrium(model, market_equations(
      r * q ~ 0.36 * y / k - i / k - 2 * (i / k - 0.08)^2 + q * (i / k - 0.08) + d(q),
      q ~ 1 + 4 * (i / k - 0.08), d(k) ~ i - 0.08 * k, w ~ 0.64 * y, y ~ tfp * k^0.36, clearing,
      unknowns = c(r = 0.03, w = 1, y = 1.5, k = 5, q = 1, i = 0.4), parameters = c(tfp = 1),
      states = "k", revaluation = ~ q / steady(q)
    ))
    path <- impulse_response(eq, list(tfp = tfp), 200)
    stats::approx(path$time, path$q - 1, c(0, 2.5, 3.5, 10), ties = "ordered")$y
  }
  ramp <- prices(assets ~ q * k, data.frame(time = c(2.9, 3.1), value = c(1, 1.01)))
  for (clearing in c(assets ~ q * k, y ~ consumption + i + 2 * (i / k - 0.08)^2 * k)) {
    expect_near(prices(clearing, stepfun(3, c(1, 1.01))) / ramp, 1, 0.002)
  }
})
