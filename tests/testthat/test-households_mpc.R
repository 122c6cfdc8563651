test_that("the time error against the matrix exponential is under 0.1%", {
  model <- small_model(n = 80)
  frame <- solve_fpk(solve_hjb(model, 0.02))
  nodes <- unique(frame$wealth)
  augmented <- rbind(cbind(plain_generator(frame, model), frame$consumption), 0)
  for (horizon in c(0.01, 0.25, 5)) {
    total <- matrix(plain_expm(augmented * horizon)[1:160, 161], 80)
    slopes <- diff(total) / diff(nodes)
    # Around the wealth at which saving stops, slopes are interpolated.
    away <- abs(1:80 - sum(frame$saving > 0)) > 10
    expect_near((mpc(frame, horizon)$mpc / c(slopes[c(1:79, 79), ]))[away], 1, 1e-3)
    lumpy <- (apply(total, 2, function(y) approx(nodes, y, nodes + 0.3)$y) - total) / 0.3
    expect_near(na.omit(mpc(frame, horizon, 0.3)$mpc / c(lumpy)), 1, 1e-3)
  }
})

test_that("without risk a windfall is spent along the closed-form path", {
  model <- ha_model(crra(1, 0.05), income_poisson(1), wealth_grid(0, 50, 4000))
  found <- mpc(solve_fpk(solve_hjb(model, 0)), horizon = 2, amount = exp(0.5) / 0.05 - 30)
  # That windfall lasts ten years, with consumption exp(0.05 * years left).
  expected <- ((exp(0.5) - exp(0.4)) / 0.05 - 2) / (exp(0.5) / 0.05 - 30)
  expect_near(summary(found)$mean / expected, 1, 2e-3)
  expect_refusal(mpc(small_equilibrium(), amount = 0), "`amount` must be")
})

test_that("the marginal propensity has no notch where saving stops", {
  for (order in 1:2) {
    frame <- solve_fpk(solve_hjb(small_model(n = 600, order = order), 0.01))
    high <- mpc(frame)[frame$state == 2 & frame$wealth > 1 & frame$wealth < 30, ]
    expect_true(any(frame$saving[frame$state == 2 & frame$wealth < 25] < 0))
    expect_lt(max(diff(high$mpc) / high$mpc[-1]), 1e-3)
  }
})

test_that("along a path, propensities follow the policies to come", {
  eq <- small_equilibrium(order = 2)
  steady_state <- solve_transition(eq, horizon = 20)
  expect_near(
    mpc(steady_state, 1, 0.1, times = c(0, 7.3))$mpc / rep(mpc(eq, 1, 0.1)$mpc, 2), 1, 1e-3
  )
  # A windfall is spent like any other wealth.
  path <- solve_transition(eq, list(r = eq$r, rho = fading(0.05, 0.5, 1)), times = seq(0, 20, 0.05))
  frame <- households(eq)
  richer <- transform(as.data.frame(frame), wealth = pmin(wealth + 0.2, 40))
  other <- solve_transition(
    eq, list(r = eq$r, rho = fading(0.05, 0.5, 1)), times = path$time, initial = richer
  )
  spent <- present_value(path$time[1:41], (other$consumption - path$consumption)[1:41], 0) / 0.2
  expect_near(summary(mpc(path, 2, 0.2))$mean / spent, 1, 0.005)
})

test_that("over a long horizon, a life without risk spends the annuity of a windfall", {
  model <- ha_model(
    crra(2, 0.03), income_poisson(1), wealth_grid(0, 60), life = life_cycle(c(20, 80), NULL, 65)
  )
  found <- mpc(solve_fpk(solve_hjb(model, 0.03)), horizon = 5)
  found <- found[found$age %in% c(30, 50, 70) & found$wealth > 1 & found$wealth < 10, ]
  expect_near(found$mpc / (5 * 0.03 / (1 - exp(-0.03 * (80 - found$age)))), 1, 0.003)
})

test_that("a trial of the Krylov space that overflows leaves no trace", {
  life <- life_cycle(c(25, 85), retirement = 65, pension = 0.4)
  mean_at <- function(income, lower, horizon) {
    model <- ha_model(crra(2, 0.03), income, wealth_grid(lower), life = life)
    summary(mpc(solve_fpk(solve_hjb(model, 0.04)), horizon))$mean
  }
  # Without risk or a limit, a windfall pays for consumption that grows at (r - rho) / gamma.
  worth <- function(growth, years) expm1(growth * years) / growth
  for (horizon in c(0.25, 1, 10)) {
    share <- function(left) worth(0.005, pmin(horizon, left)) / worth(0.005 - 0.04, left)
    exact <- stats::integrate(share, 0, 60)$value / 60
    for (lower in c(-20, -30)) {
      expect_near(mean_at(income_poisson(1), lower, horizon) / exact, 1, 0.02)
    }
  }
  # Neither limit binds.
  expect_near(mean_at(two_states(), -20, 0.25), mean_at(two_states(), -15, 0.25), 1e-6)
})

test_that("with two assets the marginal propensity is that of a far finer grid, or warns", {
  solve <- function(...) {
    model <- ha_model(
      crra(2, 0.06), income_ar1(0.9, 0.4, 3), wealth_grid(...),
      illiquid = illiquid_asset(0.03, 0.05, 0.7, floor = 0.25), borrowing_premium = 0.06
    )
    solve_fpk(solve_hjb(model, 0.01, w = 0.8))
  }
  usual <- solve()
  expect_near(summary(mpc(usual))$mean / summary(mpc(solve(n = 769), amount = 3e-5))$mean, 1, 0.05)
  expect_warning(mpc(usual, amount = 0.001), class = "hact_warning_resolution")
  expect_warning(mpc(solve(-0.5)), class = "hact_warning_resolution")
})

test_that("those whom a borrowing premium holds at zero spend a marginal windfall", {
  model <- ha_model(
    crra(2, 0.06), income_ar1(0.9, 0.4, 3), wealth_grid(-0.5), borrowing_premium = 0.06
  )
  frame <- solve_fpk(solve_hjb(model, 0.01))
  held <- frame$wealth == 0 & frame$saving == 0
  expect_gt(sum(frame$mass[held]), 0.1)
  expect_near(mpc(frame)$mpc[held], 1, 0.02)
})
