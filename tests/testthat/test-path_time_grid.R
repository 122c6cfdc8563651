eq <- small_equilibrium()

test_that("default dates are dense early and close in on a jump", {
  smooth <- solve_transition(eq, list(tfp = fading(0.95, -0.03)), 200)$time
  expect_identical(range(smooth), c(0, 200))
  expect_true(all(diff(diff(smooth)) > 0))
  jumpy <- solve_transition(eq, list(tfp = function(t) if (t < 30) 0.95 else 1), 200)$time
  expect_lt(diff(jumpy)[findInterval(30, jumpy)], 0.1)
})

test_that("the error falls with the square of the step", {
  at_ten <- function(step) {
    path <- solve_transition(eq, list(tfp = fading(0.95, -0.05)), times = seq(0, 120, by = step))
    path$assets[path$time == 10]
  }
  changes <- diff(vapply(c(1, 0.5, 0.25), at_ten, 1))
  expect_near(changes[1] / changes[2], 4, 0.6)
})

test_that("bad dates are refused", {
  expect_refusal(solve_transition(eq, list()), "`horizon` is missing")
  expect_refusal(solve_transition(eq, times = 0:2), "from 4 to 2,001 dates")
  expect_refusal(solve_transition(eq, times = 1:9), "rise from 0")
  expect_refusal(solve_transition(eq, horizon = 5, times = 0:9), "must end at `horizon`")
  expect_refusal(solve_transition(small_equilibrium(n = 30000), times = 0:2000), "size limit")
})

test_that("where savers pile up, steps are long enough for a stable rate", {
  piled <- solve_case(reference("huggett_gamma_10_psi_0.1"))
  paths <- list(rho = fading(0.05, 0.2))
  for (path in list(solve_transition(piled, paths, 100), impulse_response(piled, paths, 100))) {
    expect_true(all(path$r > piled$r - 1e-3 & path$r < piled$r + 0.05))
  }
  expect_refusal(
    impulse_response(piled, paths, times = seq(0, 50, by = 0.1)), "unstable with steps below"
  )
})

test_that("a kink in the supply of bonds is smooth at order 2, and order 1 warns", {
  model <- ha_model(crra(2, 0.05), income_poisson(c(0.5, 1.5), c(0.2, 0.2)), wealth_grid(n = 500))
  market <- huggett(government = government(spending = 0.2, debt = 0.5, balance = "labor_tax"))
  cheque <- list(
    transfer = function(t) 0.2 * (t < 0.25), debt = function(t) 0.5 + 0.2 * min(t, 0.25)
  )
  # On this grid, some households are stuck at a node.
  stuck <- solve_equilibrium(update(model, upper = 3.12), market)
  expect_warning(
    solve_transition(stuck, cheque, 100), "order = 2", class = "hact_warning_resolution"
  )
  path <- solve_transition(solve_equilibrium(update(model, order = 2), market), cheque, 100)
  expect_near(path$labor_tax[path$time < 0.5], 0.176, 0.005)
  expect_no_match(capture_output(print(path, n = 1)), "consumption [0-9.e-]+%")
})

test_that("default steps shorten where the horizon sets off a zigzag", {
  market <- market_equations(
    d(i) ~ 4 * (steady(i) + 5 * inflation + 2 * (output - 1) + surprise - i), r ~ i - inflation,
    0.05 * inflation ~ 2 * (output - 1) + d(inflation), w ~ output - tax,
    tax ~ 0.2 + steady(r) * debt + 0.1 * (debt - 1), d(debt) ~ r * debt + 0.2 - tax, assets ~ debt,
    unknowns = c(i = 0.02, r = 0.02, inflation = 0, output = 1, w = 0.8, tax = 0.2, debt = 1),
    parameters = c(surprise = 0), states = c("i", "debt")
  )
  eq <- solve_equilibrium(small_model(gamma = 2, rho = 0.07, lower = 0, order = 2), market)
  cut <- list(surprise = function(t) -0.01 * exp(-0.5 * t))
  long <- impulse_response(eq, cut, 500)
  short <- suppressWarnings(impulse_response(eq, cut, 200), classes = "hact_warning_horizon")
  early <- short$time < 100
  expected <- stats::spline(long$time, long$i, xout = short$time[early])$y
  expect_lt(relative_gap(short$i[early], expected, eq$i), 0.005)
})
