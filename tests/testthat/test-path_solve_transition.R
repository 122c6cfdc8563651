eq <- small_equilibrium()
taxed <- firm(labor_tax = 0.2, capital_tax = 0.1, spending = 0.1, debt = 1)

# Mean wealth must change by what is produced and not used, to the order of the time step.
expect_resources_add_up <- function(path, delta) {
  capital <- path$assets - (path$debt %||% 0)
  left <- path$output - path$consumption - delta * capital - (path$spending %||% 0)
  middle <- (left[-1] + left[-nrow(path)]) / 2
  expect_near(diff(capital) / diff(path$time), middle, 0.02 * max(abs(left)) + 1e-8)
}

test_that("the reference paths are matched with default settings", {
  for (case in read_cases("transitions.json")) {
    paths <- list(tfp = fading(case$market$tfp, case$size, case$decay))
    path <- solve_transition(solve_case(case), paths, case$horizon)
    peak <- max(abs(case$assets - case$assets[1]))
    expect_near(approx(path$time, path$assets, case$time)$y, case$assets, 0.002 * peak)
  }
})

test_that("with no shock the economy stays put", {
  columns <- c("r", "w", "assets", "consumption", "output")
  indebted <- huggett(0, government(labor_tax = 0.1, debt = 1))
  for (market in list(firm(), taxed, huggett(), indebted)) {
    start <- solve_equilibrium(small_model(), market)
    expect_silent(path <- solve_transition(start, list(rho = function(t) 0.05), 100))
    for (column in columns) expect_near(path[[column]], start[[column]], 1e-9)
  }
})

test_that("deep recessions converge, keep their mass and clear at every date", {
  for (preferences in list(c(4, 0.5), c(20, 0.5), c(5, 1.5))) {
    start <- small_equilibrium(gamma = preferences[1], psi = preferences[2])
    tfp <- fading(0.95, -0.2)
    path <- solve_transition(start, list(tfp = tfp), 200)
    expect_true(glance(path)$converged)
    expect_near(path$r, 0.35 * tfp(path$time) * path$assets^-0.65 - 0.1, 1e-9)
    frame <- households(path)
    expect_gte(min(frame$mass), 0)
    expect_near(rowsum(frame$mass, frame$time), 1, 1e-12)
    expect_resources_add_up(path, 0.1)
  }
})

test_that("permanent changes end in the new equilibrium", {
  ends_at <- function(path, final) {
    expect_near(
      unlist(path[nrow(path), c("r", "assets", "consumption")]),
      unlist(final[c("r", "assets", "consumption")]), 1e-4
    )
  }
  reform <- list(capital_tax = 0.3, debt = function(t) 2 - exp(-0.2 * t))
  path <- solve_transition(solve_equilibrium(small_model(), taxed), reform, 250)
  ends_at(path, solve_equilibrium(small_model(), update(taxed, capital_tax = 0.3, debt = 2)))
  expect_resources_add_up(path, 0.1)
  ends_at(solve_transition(eq, list(rho = 0.06), 250), small_equilibrium(rho = 0.06))

  supply <- function(t) 1.5 - 0.5 * exp(-0.2 * t)
  path <- solve_transition(solve_equilibrium(small_model(), huggett(1)), list(bonds = supply), 200)
  ends_at(path, solve_equilibrium(small_model(), huggett(1.5)))
  expect_near(path$assets, supply(path$time), 1e-9)
  expect_true(all(diff(path$r[1:20]) < 0))
})

test_that("in a bond economy, consumption is what the government leaves", {
  state <- government(debt = 1, balance = "labor_tax")
  paths <- list(
    spending = fading(0.05, -1), transfer = function(t) 0.05 * exp(-t),
    debt = function(t) 1.2 - 0.2 * exp(-0.3 * t)
  )
  path <- solve_transition(solve_equilibrium(small_model(), huggett(0, state)), paths, 200)
  expect_near((path$consumption + path$spending)[-1], 1, 1e-7)
  expect_near(path$consumption[1], 1, 1e-3)
})

test_that("any starting distribution leads back to the equilibrium", {
  start <- data.frame(wealth = c(0.5, 9.1), state = c(2, 1), mass = c(0.75, 0.25))
  path <- solve_transition(eq, horizon = 250, initial = start)
  expect_near(path$assets[c(1, nrow(path))], c(2.65, eq$assets), 1e-4)
  frame <- households(path)
  expect_gte(min(frame$mass), 0)
  expect_near(
    rowsum(frame$mass * (frame$state == 2), frame$time), 0.5 + 0.25 * exp(-0.4 * path$time), 5e-4
  )
  expect_resources_add_up(path, 0.1)

  other <- small_equilibrium(gamma = 8, n = 90)
  expect_near(solve_transition(eq, horizon = 250, initial = other)$assets[1], other$assets, 1e-12)
})

test_that("bad starting distributions are refused", {
  start <- function(initial) solve_transition(eq, horizon = 100, initial = initial)
  expect_refusal(start(rep(1, 300)), "sum to 1")
  expect_refusal(start(c(0.5, 0.5)), "each of 300 nodes")
  expect_refusal(start(data.frame(wealth = 1, mass = 1)), "needs the columns")
  expect_refusal(start(data.frame(wealth = -1, state = 1, mass = 1)), "lower `lower`")
  expect_refusal(start(c(1, numeric(299))), "leaves no capital")
})

test_that("an automatic grid grows where a given one warns", {
  boom <- list(tfp = 2)
  automatic <- small_equilibrium(upper = NULL)
  expect_silent(path <- solve_transition(automatic, boom, 300))
  expect_gt(glance(path)$upper, glance(automatic)$upper)
  expect_identical(warnings_of(solve_transition(eq, boom, 300)), "hact_warning_grid")
})

test_that("a short horizon warns", {
  expect_warning(
    solve_transition(eq, list(tfp = fading(0.95, -0.03)), 15), "Raise `horizon`",
    class = "hact_warning_horizon"
  )
})

test_that("a limit that cannot be honoured names the date", {
  case <- reference("standard_aiyagari")
  case$model[c("lower", "n", "power")] <- list(-0.8, 200, 1.2)
  start <- solve_case(case)
  error <- expect_refusal(
    solve_transition(start, list(tfp = fading(0.1, -0.1)), 200), "at time .*cannot be honoured"
  )
  expect_true(error$numbers$time > 1 && error$numbers$time < 20 && error$numbers$cash <= 0)
  expect_refusal(
    solve_transition(eq, list(w = function(t) if (t < 3) 1 else 0.001), times = 0:9), "at time 3\\."
  )
})

test_that("a search that is cut short says so, and long ones show progress", {
  slump <- list(tfp = fading(0.95, -0.2))
  tight <- solver_control(tol_rate = 1e-17)
  expect_refusal(
    solve_transition(eq, slump, times = 0:20 * 10, control = tight), "did not converge",
    "convergence"
  )
  withr::local_options(cli.progress_show_after = 0, knitr.in.progress = NULL)
  expect_match(
    capture_messages(solve_transition(eq, slump, 200)), "iteration 0, largest excess", all = FALSE
  )
})

test_that("a date at which no rate is feasible is named, and knitting shows no progress", {
  state <- government(balance = "transfer")
  start <- solve_equilibrium(small_model(lower = 0), huggett(1, state))
  war <- list(spending = function(t) 0.6 * (t == 5))
  expect_refusal(
    solve_transition(start, war, times = 0:9), "at time 5\\. No interest rate is feasible"
  )
  withr::local_options(cli.progress_show_after = 0, knitr.in.progress = TRUE)
  expect_silent(solve_transition(eq, list(tfp = fading(0.95, -0.03)), 200))
})
