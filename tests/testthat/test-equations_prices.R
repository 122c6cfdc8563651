# Assets whose price can jump, each cleared through its own market and through goods.

investors <- function() {
  ha_model(crra(2, 0.08), income_ar1(0.9, 0.5, 3), wealth_grid(n = 200, order = 2))
}

q_theory <- function(..., more = NULL, revaluation = ~ q / steady(q), tfp = 1) {
  solve_equilibrium(investors(), market_equations(
    output ~ tfp * K^0.3, w ~ 0.7 * output, d(K) ~ investment - 0.08 * K,
    q ~ 1 + 4 * (investment / K - 0.08), cost ~ 2 * (investment / K - 0.08)^2 * K,
    r * q ~ (0.3 * output - investment - cost) / K + q * (investment / K - 0.08) + d(q), ...,
    unknowns = c(r = 0.04, w = 1, K = 3, q = 1, investment = 0.25, output = 1.2, cost = 0, more),
    parameters = c(tfp = tfp), states = "K", revaluation = revaluation
  ))
}
q_goods <- output ~ consumption + investment + cost

long_bonds <- function(clearing, decay = 0.2, price = 4.5) {
  solve_equilibrium(investors(), market_equations(
    i ~ steady(r) + 1.5 * inflation, r ~ i - inflation,
    0.05 * inflation ~ 0.1 * (output - 1) + d(inflation), i * Q ~ 1 - decay * Q + d(Q),
    w ~ output - tax, tax ~ 0.2 + steady(r) * B + 0.1 * (Q * b - B),
    Q * (d(b) + (decay + inflation) * b) ~ b + spending - tax, clearing,
    unknowns = c(
      i = 0.02, r = 0.02, inflation = 0, output = 1, Q = price, w = 0.8, tax = 0.2, b = 1 / price
    ),
    parameters = c(decay = decay, B = 1, spending = 0.2), states = "b",
    revaluation = ~ Q / steady(Q)
  ))
}

test_that("lasting shocks to long bonds give one path, in either market and at any horizon", {
  eq <- long_bonds(assets ~ Q * b)
  goods <- long_bonds(output ~ consumption + spending)
  for (paths in list(list(B = 1.002), list(spending = function(t) 0.2 + 0.001 * exp(-0.05 * t)))) {
    for (horizon in c(250, 800)) {
      expected <- impulse_response(goods, paths, horizon)
      expect_no_warning(path <- impulse_response(eq, paths, horizon))
      expect_lt(relative_gap(path$output, expected$output, 1), 0.005)
    }
  }
  variance <- function(x) {
    moments(aggregate_risk(x, list(spending = shock_ar1(0.95, 0.01)), 0.25), "output")$covariance
  }
  expect_near(variance(eq) / variance(goods), 1, 0.002)
})

test_that("a price that is guessed at half its value is found", {
  eq <- long_bonds(assets ~ Q * b, decay = 0.1)
  expect_near(eq$Q, 1 / (eq$r + 0.1), 1e-8)
})

test_that("transitions under q theory agree across markets from the first date on", {
  eq <- q_theory(assets ~ q * K)
  goods <- q_theory(q_goods)
  falling <- function(t) 1 - 0.02 * (1 - exp(-0.5 * t))
  for (tfp in list(1.0005, 1.001, 0.999, falling)) {
    paths <- lapply(list(eq, goods), solve_transition, list(tfp = tfp), 200)
    expect_lt(relative_gap(paths[[1]]$r, paths[[2]]$r, eq$r), 0.002)
  }
  old <- q_theory(assets ~ q * K, tfp = 0.97)
  expected <- solve_transition(old, list(tfp = 1), 150)
  path <- solve_transition(eq, initial = old, horizon = 150)
  expect_lt(relative_gap(path$q, expected$q, 1), 0.002)
})

test_that("wealth may be revalued by the price of equity, where that equals q times capital", {
  equity <- r * p ~ output - w - investment - cost + d(p)
  boom <- list(tfp = fading(1, 0.01, 0.5))
  expected <- impulse_response(q_theory(assets ~ q * K), boom, 200)
  for (revaluation in c(~ p / steady(p), ~ q / steady(q))) {
    eq <- q_theory(equity, q_goods, more = c(p = 3), revaluation = revaluation)
    expect_lt(relative_gap(impulse_response(eq, boom, 200)$r, expected$r, eq$r), 0.002)
  }
})

test_that("a tree's price is found where goods do not move at all", {
  tree <- function(clearing) {
    solve_equilibrium(investors(), market_equations(
      r * p ~ dividend + d(p), w ~ 1 - dividend, clearing,
      unknowns = c(r = 0.03, p = 1.5, w = 0.95), parameters = c(dividend = 0.05),
      revaluation = ~ p / steady(p)
    ))
  }
  eq <- tree(assets ~ p)
  harvest <- list(dividend = fading(0.05, 0.02))
  expected <- impulse_response(eq, harvest, 150)
  path <- impulse_response(tree(consumption ~ 1), harvest, 150)
  expect_lt(relative_gap(path$p, expected$p, eq$p), 0.001)
  risk <- aggregate_risk(eq, list(dividend = shock_ar1(0.9, 0.001)), 0.25)
  expect_near(risk$p[risk$time > 300] / risk$p[1], 0, 1e-6)
})

test_that("a transition follows a foreseen jump in a price, in either market", {
  eq <- q_theory(assets ~ q * K)
  step <- list(tfp = stepfun(3, c(1, 1.02)))
  path <- solve_transition(eq, step, 200)
  expect_lt(relative_gap(path$q, solve_transition(q_theory(q_goods), step, 200)$q, 1), 0.01)
  expect_lt(relative_gap(path$q, impulse_response(eq, step, 200)$q, 1), 0.03)
  # The row at the jump has the return just before it, and nothing of the spike.
  for (x in c(list(path), lapply(list(eq, q_theory(q_goods)), impulse_response, step, 200))) {
    expect_lt(diff(range(x$r[x$time > 2.8 & x$time <= 3])), 0.05 * diff(range(x$r)))
  }
  ramp <- list(tfp = data.frame(time = c(2.75, 3.25), value = c(1, 1.02)))
  expected <- solve_transition(q_theory(q_goods), ramp, 200)
  path <- solve_transition(eq, ramp, 200)
  expect_lt(relative_gap(path$q, expected$q, 1), 0.01)
  # The return jumps at the ramp's ends, and is nearly flat on both sides.
  for (r in list(path$r, expected$r)) {
    expect_lt(diff(range(r[path$time > 2 & path$time < 2.75])), 0.02 * diff(range(r)))
  }
})

test_that("an open economy is the same with its asset market or its current account", {
  open <- function(closing, eta, states = character()) {
    market <- market_equations(
      r ~ 0.02 + surprise + 0.1 * (Q - 1), d(Q) / Q ~ r - 0.02,
      1 ~ 0.6 * home^(1 - eta) + 0.4 * Q^(1 - eta),
      Y ~ 0.6 * home^-eta * consumption + 0.4 * (home / Q)^-eta, w ~ home * Y / 1.05,
      r * p ~ home * Y * (1 - 1 / 1.05) + d(p), closing,
      unknowns = c(r = 0.02, Q = 1, home = 1, Y = 1, w = 0.95, p = 2.4, nfa = 0),
      parameters = c(surprise = 0, eta = eta), states = states,
      revaluation = ~ 1 + (p - steady(p)) / steady(assets)
    )
    eq <- solve_equilibrium(update(investors(), rho = 0.0555), market)
    impulse_response(eq, list(surprise = function(t) -0.01 * exp(-0.5 * t)), 300)$Y - eq$Y
  }
  for (eta in c(0.75, 1.5)) {
    by_flows <- open(d(nfa) ~ r * nfa + home * Y - consumption, eta, "nfa")
    expect_near(open(assets ~ p + nfa, eta)[1] / by_flows[1], 1, 0.002)
  }
})

test_that("a present value that only reports is no asset", {
  wages <- function(..., more = NULL) {
    eq <- solve_equilibrium(investors(), market_equations(
      r ~ 0.02 + surprise, w ~ 0.6 * consumption + 0.4, ...,
      unknowns = c(r = 0.02, w = 1, more), parameters = c(surprise = 0)
    ))
    impulse_response(eq, list(surprise = function(t) -0.01 * exp(-0.5 * t)), 200)$w[1] - eq$w
  }
  expect_near(wages(r * H ~ w + d(H), more = c(H = 50)) / wages(), 1, 1e-6)
})
