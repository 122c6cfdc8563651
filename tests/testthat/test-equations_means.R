savers <- small_model(order = 2)
boom <- function(size) list(tfp = fading(0.95, size))

# A firm's market with an unknown for each of the definitions.
reporting <- function(..., parameters = NULL) {
  names <- vapply(list(...), function(formula) as.character(formula[[2]]), "")
  market_equations(
    r ~ 0.35 * tfp * assets^-0.65 - 0.1, w ~ 0.65 * tfp * assets^0.35, ...,
    unknowns = c(r = 0.02, w = 1, stats::setNames(rep(1, length(names)), names)),
    parameters = c(tfp = 0.95, parameters)
  )
}

# The mean of `code` over the rows of households' data frame.
weighted <- function(frame, code) sum(frame$mass * eval(substitute(code), frame, parent.frame()))

level_of <- function(frame) c(0.5, 1.5)[frame$state]

test_that("means in the steady state are sums over households", {
  eq <- solve_equilibrium(savers, reporting(
    marginal ~ mean(level * consumption^-2), spread ~ mean((wealth - assets)^2),
    nested ~ mean((consumption - mean(consumption))^2), low ~ mean(income * (state == 1)),
    priced ~ mean(consumption^curve / w), dissaving ~ mean(pmin(saving, 0)),
    by_r ~ mean(atan(wealth * curve)), worth ~ mean(certainty_equivalent),
    parameters = c(curve = 0.7)
  ))
  frame <- households(eq)
  expect_near(eq$marginal, weighted(frame, level_of(frame) / consumption^2), 1e-7)
  expect_equal(eq$spread, weighted(frame, wealth^2) - weighted(frame, wealth)^2, tolerance = 1e-6)
  expect_near(eq$nested, weighted(frame, consumption^2) - weighted(frame, consumption)^2, 1e-7)
  expect_near(eq$low, weighted(frame[frame$state == 1, ], income), 1e-7)
  expect_near(eq$priced, weighted(frame, consumption^0.7) / eq$w, 1e-7)
  expect_near(eq$dissaving, weighted(frame[frame$saving < 0, ], saving), 1e-7)
  expect_near(eq$by_r, weighted(frame, atan(0.7 * wealth)), 1e-7)
  expect_near(eq$worth, weighted(frame, certainty_equivalent), 1e-7)
})

test_that("a share of households moves smoothly between the nodes of the grid", {
  frame <- households(solve_equilibrium(savers, firm()))
  nodes <- unique(frame$wealth)
  k <- findInterval(5, nodes)
  shares <- vapply(nodes[k] + c(0.1, 0.3, 0.7, 0.9) * diff(nodes)[k], function(line) {
    eq <- solve_equilibrium(savers, reporting(
      rich ~ mean(wealth > line), rest ~ mean(wealth <= line), parameters = c(line = line)
    ))
    expect_near(eq$rich + eq$rest, 1, 1e-8)
    eq$rich
  }, 1)
  expect_lt(max(diff(shares)), 0)
  expect_lt(shares[1], weighted(frame, wealth >= nodes[k]))
  expect_gt(shares[4], weighted(frame, wealth > nodes[k + 1]))
})

test_that("along a path, means are the named aggregates and sums over households", {
  eq <- solve_equilibrium(savers, reporting(
    spent ~ mean(consumption), held ~ mean(wealth), marginal ~ mean(w * level / consumption),
    gap ~ mean((wealth - steady(assets))^2)
  ))
  linear <- impulse_response(eq, boom(0.02), 150)
  path <- solve_transition(eq, boom(0.02), 150)
  for (found in list(linear, path)) {
    expect_near(found$spent, found$consumption, 1e-7)
    expect_near(found$held, found$assets, 1e-7)
  }
  for (k in c(1, 2, 10, 40)) {
    frame <- households(path, path$time[k])
    expect_near(path$marginal[k], path$w[k] * weighted(frame, level_of(frame) / consumption), 1e-6)
    expect_equal(path$gap[k], weighted(frame, (wealth - eq$assets)^2), tolerance = 1e-6)
  }
})

test_that("a market that clears through a mean has the path of the built-in one", {
  market <- market_equations(
    r ~ 0.35 * tfp * mean(wealth)^-0.65 - 0.1, w ~ 0.65 * tfp * mean(wealth)^0.35,
    unknowns = c(r = 0.02, w = 1), parameters = c(tfp = 0.95)
  )
  start <- lapply(list(market, firm()), solve_equilibrium, model = savers)
  expect_near(start[[1]]$r, start[[2]]$r, 1e-7)
  for (solve in list(solve_transition, impulse_response)) {
    found <- lapply(start, solve, boom(0.02), 150)
    expect_lt(relative_gap(found[[1]]$r, found[[2]]$r, start[[2]]$r), 1e-4)
  }
})

test_that("the linear response of a mean is that of a small transition", {
  eq <- solve_equilibrium(savers, reporting(
    marginal ~ mean(w * level * consumption^-2), spread ~ mean((wealth - assets)^2),
    rich ~ mean(wealth > 5), by_r ~ mean(atan(consumption * tfp))
  ))
  linear <- impulse_response(eq, boom(1e-4), 150)
  path <- solve_transition(eq, boom(1e-4), 150)
  for (name in c("marginal", "spread", "rich", "by_r")) {
    expect_lt(relative_gap(linear[[name]], path[[name]], eq[[name]]), 0.002, label = name)
  }
})

test_that("the Jacobian of a mean is the derivative of sums over households", {
  held <- market_equations(
    marginal ~ mean(level / consumption),
    unknowns = c(marginal = 1), parameters = c(r = 0.02, w = 1)
  )
  eq <- solve_equilibrium(savers, held)
  times <- seq(0, 200, 2)
  outputs <- list("consumption", spent = ~ mean(consumption), own = ~ mean(level / consumption))
  jacobian <- sequence_jacobian(eq, c("r", "w"), outputs, times = times)
  for (input in c("r", "w")) {
    expect_near(
      as.matrix(jacobian, "spent", input), as.matrix(jacobian, "consumption", input), 1e-8
    )
    level <- c(r = 0.02, w = 1)[[input]]
    sums <- function(size) {
      paths <- stats::setNames(list(fading(level, size)), input)
      frame <- households(solve_transition(eq, paths, times = times))
      c(rowsum(frame$mass * level_of(frame) / frame$consumption, frame$time))
    }
    predicted <- c(as.matrix(jacobian, "own", input) %*% (level * exp(-0.2 * times)))
    expect_lt(relative_gap(predicted, (sums(1e-4) - sums(-1e-4)) / 2e-4, 0), 0.002)
  }
})

test_that("a likelihood reads a mean, and follows a parameter inside it", {
  market <- reporting(spent ~ mean(scale * consumption), parameters = c(scale = 1))
  risk <- aggregate_risk(solve_equilibrium(savers, market), list(tfp = shock_ar1(0.8, 0.02)))
  built_in <- business_cycle()
  data <- simulate(built_in, seed = 1, periods = 40)["consumption"]
  expected <- c(logLik(built_in, data))
  expect_near(c(logLik(risk, data.frame(spent = data$consumption))), expected, 0.002)

  # Doubling a series halves the density of each of its observations.
  doubled <- data.frame(spent = 2 * data$consumption)
  likelihood <- likelihood_function(risk, doubled, list(scale = c(0.5, 3)))
  expect_lt(likelihood(1), expected - 100)
  expect_near(likelihood(2), expected - 40 * log(2), 0.002)
})

test_that("means over a life cycle may use age", {
  eq <- solve_equilibrium(life_model(n = 80), reporting(
    years ~ mean(age), old ~ mean(age > 65), theirs ~ mean(wealth * (age > 65)),
    tilted ~ mean(consumption * exp(-0.02 * age))
  ))
  frame <- households(eq)
  # Nobody dies early, so ages are uniform from 25 to 85.
  expect_near(eq$years, 55, 0.01)
  expect_near(eq$old, 1 / 3, 1e-3)
  # A row stands for a span of ages. That of the retired at 65 lies wholly above it, and a smooth
  # function's mean over a span is only near its value at the row.
  expect_equal(eq$theirs, weighted(frame, wealth * (age >= 65)), tolerance = 1e-5)
  expect_equal(eq$tilted, weighted(frame, consumption * exp(-0.02 * age)), tolerance = 1e-4)
  expect_refusal(solve_equilibrium(savers, reporting(years ~ mean(age))), "life_cycle")
})

test_that("means over a population may use type", {
  both <- ha_population(
    patient = savers, hasty = update(savers, rho = 0.07), shares = c(0.3, 0.7)
  )
  eq <- solve_equilibrium(both, reporting(
    few ~ mean(type == "patient"), theirs ~ mean(wealth * (type == "patient")),
    others ~ mean(wealth * (type != "patient")), logs ~ mean(log(consumption))
  ))
  frame <- households(eq)
  expect_near(eq$few, 0.3, 1e-8)
  expect_near(eq$theirs, weighted(frame[frame$type == "patient", ], wealth), 1e-6)
  expect_near(eq$logs, weighted(frame, log(consumption)), 1e-7)

  path <- solve_transition(eq, boom(1e-4), 200)
  expect_near(path$theirs + path$others, path$assets, 1e-6)
  frame <- households(path, path$time[20])
  expect_near(path$theirs[20], weighted(frame[frame$type == "patient", ], wealth), 1e-6)
  linear <- impulse_response(eq, boom(1e-4), 200)
  expect_lt(relative_gap(linear$theirs, path$theirs, eq$theirs), 0.002)
  expect_refusal(solve_equilibrium(both, reporting(few ~ mean(type == "calm"))), "`calm`")
})

test_that("the share who dissave responds as it does along a small transition", {
  model <- ha_model(crra(2, 0.05), income_ar1(0.9, 0.5, 7), wealth_grid(order = 2))
  eq <- solve_equilibrium(model, market_equations(
    r ~ 0.3 * tfp * assets^-0.7 - 0.08, w ~ 0.7 * tfp * assets^0.3, share ~ mean(saving < 0),
    unknowns = c(r = 0.04, w = 1, share = 0.5), parameters = c(tfp = 1)
  ))
  linear <- impulse_response(eq, list(tfp = fading(1, 1e-4)), 150)
  path <- solve_transition(eq, list(tfp = fading(1, 1e-4)), 150)
  expect_lt(relative_gap(linear$share, path$share, eq$share), 0.02)
})
