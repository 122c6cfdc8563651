test_that("errors in every reference economy are small, and fall with the square of the step", {
  for (case in read_cases("equilibria.json")) {
    rate <- function(n) {
      solve_equilibrium(update(model_of(case), n = n, power = 2, order = 2), market_of(case))$r
    }
    expect_near(rate(1000), case$r_limit, 1e-5)
    expect_near(log2((rate(251) - rate(501)) / (rate(501) - rate(1001))), 2, 0.3)
  }
})

test_that("reported mass is a distribution with the mean that cleared the market", {
  case <- reference("huggett_gamma_10_psi_0.1")
  model <- update(model_of(case), n = 200, power = 2, order = 2)
  eq <- solve_equilibrium(model, market_of(case))
  expect_lt(min(attr(households(eq), "hact")$types[[1]]$weights), 0)
  expect_gte(min(households(eq)$mass), 0)
  expect_lt(equilibrium_misfit(eq, model), 1e-9)
  expect_identical(glance(eq)$error_bound, NA_real_)
})

test_that("random households and random equilibria meet the plain residual", {
  for (seed in 1:40) expect_lt(problem_misfit(random_problem(seed, order = 2)), 1e-9)
  for (seed in 1:15) {
    economy <- harsh_economy(seed, order = 2)
    eq <- despite_the_grid(solve_equilibrium(economy$model, economy$market))
    expect_lt(equilibrium_misfit(eq, economy$model), 1e-9)
  }
})

test_that("the paper's scheme says when only the second order has an equilibrium", {
  model <- small_model(levels = c(0.98, 1.02), gamma = 50, psi = 5, n = 30)
  error <- expect_refusal(solve_equilibrium(model, firm()), "`order = 2`", "no_equilibrium")
  expect_near(
    error$numbers$second_order,
    despite_the_grid(solve_equilibrium(update(model, order = 2), firm()))$r, 1e-9
  )
})

test_that("short steps are stable in a bond market where mass piles up", {
  case <- reference("huggett_gamma_10_psi_0.1")
  eq <- solve_equilibrium(update(model_of(case), n = 200, power = 2, order = 2), market_of(case))
  patience <- list(rho = fading(case$model$rho, 0.02, 1))
  fine <- impulse_response(
    eq, patience, times = c(seq(0, 2, 0.01), 2 + cumsum(0.01 * 1.06^(1:110)))
  )
  usual <- impulse_response(eq, patience, horizon = max(fine$time))
  expect_lt(relative_gap(approx(fine$time, fine$r, usual$time)$y, usual$r, eq$r), 0.01)
})

test_that("the automatic grid resolves the poor beside the very rich", {
  rows <- rbind(
    c(96.24, 1.14, 0.39, 0.006), c(3.07, 94.33, 0.37, 0), c(1.5, 0.43, 95.82, 0.02),
    c(10.66, 0.49, 6.11, 80.51)
  )
  income <- suppressMessages(income_markov(c(1, 3.15, 9.78, 1061), rows / rowSums(rows)))
  for (order in 1:2) {
    model <- ha_model(crra(1.5, -log(0.924)), income, wealth_grid(order = order))
    eq <- solve_equilibrium(model, aiyagari(1, 0.376, 0.059))
    expect_near(c(summary(mpc(eq))$mean / 0.448, quantile(eq, 0.5)$value / 1.66), 1, 0.03)
  }
})

test_that("very slow switching is resolved, or warned of", {
  model <- ha_model(crra(2, 0.05), income_poisson(c(0.5, 1.5), c(1e-6, 3e-6)))
  market <- aiyagari(1, 0.36, 0.08)
  expect_warning(solve_equilibrium(model, market), class = "hact_warning_resolution")
  expect_near(inequality(solve_equilibrium(update(model, order = 2), market))$gini, 0.72, 0.015)
})

test_that("zero income and the natural limit are solved", {
  income <- suppressMessages(income_markov(0:1, rbind(c(0.6, 0.4), c(0.044445, 0.955555))))
  for (order in 1:2) {
    model <- ha_model(crra(1, 1 / 0.99 - 1), income, wealth_grid(order = order))
    expect_near(solve_equilibrium(model, aiyagari(1, 0.36, 0.025))$r, 0.00982, 1.5e-5)
    natural <- solve_hjb(small_model(lower = -20, upper = 60, order = order), 0.025)
    shifted <- solve_hjb(small_model(levels = 0:1, lower = 0, upper = 80, order = order), 0.025)
    expect_near((natural$consumption / shifted$consumption)[shifted$wealth > 0.5], 1, 1e-4)
  }
})
