test_that("every cause is worded with the numbers that the core sends", {
  sent <- list(
    unverified = c("bound", "tolerance"), breakdown = "r", unbalanced = "imbalance",
    no_upper = "upper", mpc_unsettled = c("steps", "change"), too_many_iterates = "most"
  )
  for (cause in names(sent)) {
    numbers <- stats::setNames(rep(123, length(sent[[cause]])), sent[[cause]])
    expect_refusal(
      from_core(list(failure = cause, numbers = numbers)), "123", wordings[[cause]]$kind
    )
  }
})

test_that("ill-posed problems name their cause", {
  expect_refusal(
    solve_hjb(small_model(lower = -30), 0.02), "`lower` = -30.*natural borrowing limit"
  )
  expect_refusal(solve_hjb(small_model(psi = 2), 0.11), "infinite.*0.1\\.")
  expect_refusal(solve_hjb(small_model(power = 20), 0.02), "two nodes of the grid coincide")
  for (grid in list(wealth_grid(-0.15, 50, 1000, 6), wealth_grid(0, 50, 1000, 8))) {
    expect_refusal(solve_hjb(small_model(grid = grid), 0.02), "lost to rounding.*`power`")
  }
  expect_refusal(
    solve_equilibrium(small_model(levels = c(0, 0.01), lower = -5), firm(delta = 0)),
    "No interest rate is feasible.*natural borrowing limit"
  )
  expect_refusal(solve_hjb(small_model(levels = c(0, 1), lower = 0), -0.3), "nothing to consume")
})

test_that("iteration limits are errors with their numbers", {
  once <- solver_control(max_iterations = 1)
  for (method in c("auto", "htk_up", "htk_down")) {
    error <- expect_refusal(
      solve_hjb(small_model(), 0.02, 1, method, once), "max_iterations", "convergence"
    )
    expect_identical(error$numbers$iterations, 1)
  }
  expect_refusal(
    solve_equilibrium(small_model(), firm(), control = once), "limit of 1 ", "convergence"
  )
  stepped <- custom_market(function(r) list(w = 1), function(r, assets) sign(r - 0.01), c(0, 0.02))
  expect_refusal(
    solve_equilibrium(small_model(), stepped, control = solver_control(max_iterations = 20)),
    "search for r reached its limit of 20", "convergence"
  )
})

test_that("a tolerance below rounding is refused, not claimed", {
  strict <- solver_control(tol_value = 1e-17)
  expect_refusal(solve_hjb(small_model(), 0.02, control = strict), "bounded only by", "convergence")
})

test_that("a market that cannot clear gives the excess at both ends, and the reason", {
  fails <- function(model, market, reason) {
    expect_refusal(solve_equilibrium(model, market), reason, "no_equilibrium")
  }
  error <- fails(small_model(), huggett(100), "excess of assets is -100.* and -.*raise `upper`")
  expect_near(error$numbers$high, 0.05, 1e-9)
  fails(small_model(upper = NULL), huggett(-1), "always hold more")
  fails(small_model(income = income_poisson(1), upper = NULL), firm(), "Without income risk")
  fails(small_model(levels = c(0.99, 1.01), n = 10, power = 1), firm(), "raise `n`")
  fails(small_model(lower = -25), huggett(20), "cannot be honoured there")
  fails(small_model(lower = 0), huggett(), "does not determine r")
})
