savers <- function() model_with(preferences = crra(2, 0.05), n = 150)

cut_by <- function(size) list(surprise = function(t) -size * exp(-0.5 * t))

lower_bound <- r + inflation ~ pmax(0, r_star + phi * inflation + surprise)

test_that("a linear response warns of a lower bound if, and only if, the shock reaches it", {
  bounded <- solve_equilibrium(savers(), sticky_prices(rule = lower_bound))
  free <- solve_equilibrium(savers(), sticky_prices())
  # Without the bound, the nominal rate is linear in the shock. This size takes it to zero.
  nominal <- function(x) x$r + x$inflation
  fall <- nominal(free) - min(nominal(impulse_response(free, cut_by(0.01), 150)))
  reach <- 0.01 * nominal(free) / fall

  expect_no_warning(impulse_response(bounded, cut_by(0.9 * reach), 150))
  expect_no_warning(impulse_response(bounded, cut_by(-2 * reach), 150))
  deep <- cut_by(1.1 * reach)
  expect_warning(
    linear <- impulse_response(bounded, deep, 150), "kink.*Equation 1", class = "hact_warning_kink"
  )
  unbounded <- impulse_response(free, deep, 150)
  expect_lt(relative_gap(linear$output, unbounded$output, free$output), 1e-4)

  path <- expect_no_warning(solve_transition(bounded, deep, 150))
  expect_near(min(nominal(path)), 0, 1e-9)
})

test_that("a linear response warns of a peg only while there is something to peg", {
  rule <- r ~ steady(r) + (phi - 1) * inflation + surprise
  eq <- solve_equilibrium(savers(), sticky_prices(rule = rule))
  peg <- list(phi = stepfun(2, c(0, 1.5)))
  expect_warning(
    linear <- impulse_response(eq, c(cut_by(0.01), peg), 150), "`phi`", class = "hact_warning_kink"
  )
  path <- expect_no_warning(solve_transition(eq, c(cut_by(0.01), peg), 150))
  expect_near(with(path, r + inflation + 0.01 * exp(-0.5 * time))[path$time < 1.99], eq$r, 1e-8)
  expect_gt(path$output[1] - eq$output, 1.1 * (linear$output[1] - eq$output))

  # With steady inflation the peg is a shock of its own too, which must not hide the rest.
  drifting <- sticky_prices(rule = r ~ 0.02 + (phi - 1) * inflation + surprise)
  expect_warning(
    impulse_response(solve_equilibrium(savers(), drifting), c(cut_by(0.03), peg), 150), "`phi`",
    class = "hact_warning_kink"
  )

  expect_no_warning(impulse_response(eq, peg, 150))
  afterwards <- list(phi = stepfun(140:141, c(1.5, 0, 1.5)))
  expect_no_warning(impulse_response(eq, c(cut_by(0.01), afterwards), 200))
})

test_that("an answer that depends on the horizon says so", {
  eq <- solve_equilibrium(savers(), sticky_prices())
  spending <- function(t) 0.2 + 0.01 * exp(-0.5 * t)
  # The same up to time 200, where the economy has long settled.
  resuming <- function(t) spending(t) + 5e-5 * pmax(t - 200, 0)
  for (solve in list(impulse_response, solve_transition)) {
    # Debt is repaid at the rate 0.1, so over a third of its peak is left at time 15.
    expect_warning(
      solve(eq, list(spending = spending), 15), "not settled", class = "hact_warning_horizon"
    )
    expect_no_warning(solve(eq, list(spending = spending), 200))
    expect_warning(
      solve(eq, list(spending = resuming), 200), "spending` goes on", class = "hact_warning_horizon"
    )
  }
})

test_that("a root near the axis warns, and one away from it does not", {
  # The root of output is exactly `phi`; see priced().
  leaning <- function(phi) {
    solve_equilibrium(unit_elasticity(), market_equations(
      r ~ steady(r) + phi * log(output) + surprise,
      r * price ~ 0.1 * output + d(price), w ~ 0.9 * output, assets ~ price,
      unknowns = c(r = 0.02, output = 1, price = 4, w = 0.9),
      parameters = c(phi = phi, surprise = 0), revaluation = ~ price / steady(price)
    ))
  }
  expect_warning(
    impulse_response(leaning(1e-5), cut_by(0.01), 100), class = "hact_warning_marginal"
  )
  expect_no_warning(impulse_response(leaning(0.5), cut_by(0.01), 100))
})

test_that("a market's parameter that replaces another value of households' own is said", {
  market <- market_equations(assets ~ 2, unknowns = c(r = 0.01), parameters = c(rho = 0.06))
  expect_message(
    eq <- solve_equilibrium(savers(), market), "rho = 0.06 replaces.*rho = 0.05",
    class = "hact_message_parameter"
  )
  impatient <- update(savers(), rho = 0.06)
  expect_near(eq$r, solve_equilibrium(impatient, huggett(2))$r, 1e-6)
  expect_no_message(solve_equilibrium(impatient, market))
})

test_that("30 equations that all matter are refused on 2,001 dates, but solved on fewer", {
  # The rule reads inflation through a chain of lags, so that none is a mere definition.
  lags <- paste0("lag", 1:27)
  chain <- lapply(sprintf("d(%s) ~ %s - %s", lags, c("inflation", lags[-27]), lags), as.formula)
  eq <- solve_equilibrium(savers(), do.call(market_equations, c(chain, list(
    r ~ steady(r) + 0.5 * inflation + 0.01 * lag27 + surprise,
    0.05 * inflation ~ 0.1 * (w + 2 * r - 1) + d(inflation), assets ~ 2,
    unknowns = c(r = 0.02, inflation = 0, w = 1, setNames(numeric(27), lags)),
    parameters = c(surprise = 0), states = lags
  ))))
  for (solve in list(impulse_response, solve_transition)) {
    expect_refusal(
      solve(eq, cut_by(0.01), times = seq(0, 200, 0.1)), "2,001 dates.*limit of 50,000"
    )
  }
  path <- impulse_response(eq, cut_by(0.01), 200)
  # A lag keeps the area under what it lags.
  areas <- vapply(c("inflation", "lag27"), function(x) present_value(path$time, path[[x]], 0), 1)
  expect_near(areas[2] / areas[1], 1, 0.01)
})

test_that("a spell at the bound that is too deep names a share of the shock that does solve", {
  eq <- solve_equilibrium(savers(), sticky_prices(rule = lower_bound))
  patience <- function(share) list(rho = stepfun(20, c(0.05 - 0.045 * share, 0.05)))
  error <- expect_refusal(solve_transition(eq, patience(1), 150), "largest shock", "convergence")
  share <- as.numeric(sub(".* is ([0-9.]+)% of this one.*", "\\1", conditionMessage(error))) / 100
  expect_gt(share, 0)
  expect_lt(share, 1)

  path <- solve_transition(eq, patience(share), 150)
  expect_near(with(path, r + inflation - pmax(0, 0.02 + 1.5 * inflation)), 0, 1e-8)
  expect_near(min(path$r + path$inflation), 0, 1e-8)
  # Goods clear, which no equation imposes.
  expect_near(path$output - path$consumption, 0.2, 0.01 * diff(range(path$output)))
})
