model <- ha_model(crra(2, 0.05), income_poisson(c(0.5, 1.5), c(0.2, 0.2)), wealth_grid(n = 200))
eq <- solve_equilibrium(model, aiyagari(1, 0.36, 0.08))

cheque <- function(from, to) function(t) 0.2 * (t >= from & t < to)

# The share of a transfer between `from` and `to` that households spend, in present value.
share_spent <- function(transfer, from, to, ..., solve = solve_transition, exact = transfer) {
  expect_silent(path <- solve(eq, list(r = eq$r, transfer = transfer), ...))
  paid <- integrate(function(t) exp(-eq$r * t) * vapply(t, exact, 1), from, to)$value
  present_value(path$time, path$consumption - eq$consumption, eq$r) / paid
}

test_that("households spend all of a cheque, however short and whenever it comes", {
  for (solve in list(solve_transition, impulse_response)) {
    expect_near(share_spent(cheque(2, 2.25), 2, 2.25, 100, solve = solve), 1, 0.005)
    expect_near(share_spent(cheque(10, 10 + 1 / 12), 10, 10 + 1 / 12, 200, solve = solve), 1, 0.005)
  }
  expect_near(share_spent(function(t) if (t > 0 && t <= 0.25) 0.2 else 0, 0, 0.25, 200), 1, 0.005)
  # The shortest event that the help promises to find.
  expect_near(share_spent(cheque(50.003, 50.013), 50.003, 50.013, 200), 1, 0.005)
})

test_that("so they do where the event has kinks, or is smooth", {
  triangle <- function(t) 0.2 * max(0, 1 - 24 * abs(t - 10))
  expect_near(share_spent(triangle, 9.9, 10.1, 200), 1, 0.005)
  expect_near(share_spent(function(t) 0.2 * exp(-400 * (t - 20)^2), 19.5, 20.5, 200), 1, 0.005)
  expect_near(share_spent(function(t) 0.2 * exp(-20 * t), 0, 3, 200), 1, 0.005)
  frame <- data.frame(time = 10 + -1:1 / 24, value = c(0, 0.2, 0))
  expect_near(share_spent(frame, 9.9, 10.1, 200, exact = triangle), 1, 0.005)
})

test_that("knots are exact, even below the sampling of plain functions", {
  ends <- c(3, 3.001)
  frame <- data.frame(time = rep(ends, each = 2), value = c(0, 0.2, 0.2, 0))
  forms <- list(stepfun(ends, c(0, 0.2, 0)), stepfun(ends, c(0, 0.2, 0), right = TRUE), frame)
  for (form in forms) {
    expect_near(share_spent(form, 3, 3.001, 200, exact = cheque(3, 3.001)), 1, 0.005)
    expect_true(all(ends %in% solve_transition(eq, list(r = eq$r, transfer = form), 200)$time))
  }
})

test_that("jumps and kinks of a plain function are located to rounding", {
  path <- function(t) exp(-t) + (t >= pi) + max(t - exp(2), 0) / 50
  breaks <- survey_path(path, "x", 100)$breaks
  expect_near(breaks$after, c(pi, exp(2)), 1e-8)
  expect_near(c(breaks$jump, breaks$turn[2]), c(1, 0, 0.02), 1e-5)
  expect_identical(nrow(survey_path(function(t) sin(30 * t) * exp(-t), "x", 100)$breaks), 0L)
})

test_that("the user's dates restart at a jump, and warn if they pass over it", {
  times <- c(seq(0, 5, by = 0.05), seq(5.25, 20, by = 0.25), 21:150)
  expect_near(share_spent(cheque(2, 2.25), 2, 2.25, times = times), 1, 0.01)
  expect_identical(solve_transition(eq, list(w = stepfun(2, 1:2)), times = times)$time, times)
  missed <- list(
    cheque(10.3, 10.4), cheque(2, 2.25), function(t) exp(-400 * (t - 20.5)^2),
    stepfun(120, 0:1)
  )
  for (transfer in missed) {
    for (solve in list(solve_transition, impulse_response)) {
      expect_warning(
        solve(eq, list(r = eq$r, transfer = transfer), times = 0:100), "`paths\\$transfer`",
        class = "hact_warning_times"
      )
    }
  }
})

test_that("a kink in debt makes no spike in the tax", {
  state <- government(spending = 0.2, debt = 0.5, balance = "labor_tax")
  eq <- solve_equilibrium(model, aiyagari(1, 0.36, 0.08, government = state))
  debt <- function(t) 0.5 + 0.2 * min(t, 0.25)
  for (transfer in list(cheque(0, 0.25), function(t) 0.2 * (t <= 0.25))) {
    for (times in list(NULL, c(seq(0, 1, by = 0.05), 2:150))) {
      path <- solve_transition(eq, list(transfer = transfer, debt = debt), 150, times)
      # Borrowing pays for the transfer, so the tax covers spending and interest alone.
      expect_near(path$labor_tax, (0.2 + path$r * path$debt) / path$w, 1e-6)
    }
  }
})

test_that("a jump in debt is paid out in full", {
  eq <- solve_equilibrium(model, aiyagari(1, 0.36, 0.08, government = government()))
  path <- solve_transition(eq, list(debt = stepfun(5, c(0, 0.02))), 200)
  expect_near(present_value(path$time, path$transfer + path$r * path$debt, 0), 0.02, 1e-6)
})

test_that("bad data frames are refused", {
  solve <- function(frame) solve_transition(eq, list(tfp = frame), 100)
  expect_refusal(solve(data.frame(t = 1, value = 1)), "needs the columns `time` and `value`")
  expect_refusal(solve(data.frame(time = 1:2, value = c(1, NA))), "`paths\\$tfp\\$value`")
  expect_refusal(solve(data.frame(time = 1, value = 1:3)), "twice, for a jump")
})
