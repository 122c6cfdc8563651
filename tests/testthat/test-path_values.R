test_that("the reference paths are met", {
  for (case in Filter(function(x) x$kind == "path", read_cases("households.json"))) {
    eq <- steady_state_at(from_code(case$model), case$r)
    path <- solve_transition(eq, from_code(case$paths), horizon = 200)
    for (name in names(case$values)) {
      found <- spline(path$time, path[[name]] - eq[[name]], xout = case$time)$y
      expect_lt(relative_gap(found, case$values[[name]], 0), 0.01)
    }
  }
})

test_that("a tighter limit is like less public debt", {
  limit <- function(t) -1 + 0.3 * (1 - exp(-0.3 * t))
  crunch <- solve_equilibrium(small_model(lower = -1, upper = 39, order = 2), huggett())
  debt <- solve_equilibrium(
    small_model(lower = 0, order = 2), huggett(government = government(debt = 1))
  )
  for (solve in list(solve_transition, impulse_response)) {
    tighter <- solve(crunch, list(lower = limit), 200)
    less <- solve(debt, list(debt = function(t) -limit(t)), times = NULL, horizon = 200)
    expect_lt(relative_gap(approx(tighter$time, tighter$r, less$time)$y, less$r, debt$r), 1e-4)
  }
  path <- solve_transition(crunch, list(lower = limit), 200)
  expect_near(min(households(path, 5)$wealth), limit(5), 1e-3)
  panel <- simulate(path, 5000, seed = 1, times = c(0, 5))
  expect_gte(min(panel$wealth[panel$time == 5]), limit(5) - 1e-3)
  expect_near(mean(panel$wealth[panel$time == 5]), 0, 0.04)
})

test_that("a limit that tightens too fast is refused, with the date", {
  eq <- small_equilibrium(lower = -1, order = 2)
  sudden <- data.frame(time = c(3, 3.5), value = c(-1, 0))
  error <- expect_refusal(
    solve_transition(eq, list(lower = sudden), 100), "time 3.*faster than the poorest"
  )
  expect_near(error$numbers$time, 3, 0.1)
  expect_refusal(solve_transition(eq, list(lower = -0.5), 100), "time 0.*faster than the poorest")
})

test_that("a lasting change of any number ends in the equilibrium that has it", {
  income <- income_ar1(0.9, 0.4, 3)
  models <- c(models_with_parts(150), list(plain = update(model_with(n = 150), income = income)))
  changes <- list(
    plain = list(sd = 0.42), plain = list(persistence = 0.88),
    plain = list(delta = 0.11, alpha = 0.34),
    separable = list(disutility = 1.1, frisch = 0.6), leisure = list(consumption_share = 0.42),
    premium = list(borrowing_premium = 0.03), other = list(levy = 0.015),
    risky = list(volatility = 0.11),
    youth = list(mortality = 0.035), types = list(hasty.rho = 0.065),
    ghh = list(rates = c(0.2, 0.25))
  )
  for (k in seq_along(changes)) {
    model <- models[[names(changes)[k]]]
    eq <- solve_equilibrium(model, firm())
    final <- sweep_equilibrium(model, firm(), list2DF(lapply(changes[[k]], list)))
    path <- solve_transition(eq, changes[[k]], 1000)
    expect_lt(relative_gap(path$assets[nrow(path)], final$assets, eq$assets), 0.02)
  }
  expect_refusal(solve_transition(eq, list(gamma = 3), 100), "`gamma`, which it cannot take")
})
