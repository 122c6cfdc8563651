test_that("one known parameter is recovered", {
  for (upper in list(40, NULL)) {
    truth <- small_equilibrium(rho = 0.037, upper = upper)
    found <- calibrate_equilibrium(
      small_model(upper = upper), firm(), c(r = truth$r), list(rho = c(0.02, 0.08))
    )
    expect_near(found$rho, 0.037, 1e-8)
    expect_near(sum(households(found)$mass * households(found)$wealth), truth$assets, 1e-6)
  }
})

test_that("several are recovered from columns, the Gini and a function", {
  truth <- solve_equilibrium(small_model(gamma = 7, rho = 0.06), firm(tfp = 1.2))
  ratio <- function(eq) eq$assets / eq$output
  found <- calibrate_equilibrium(
    small_model(), firm(),
    targets = c(w = truth$w, gini = inequality(truth)$gini, ratio = ratio(truth)),
    free = list(gamma = c(1, 20), rho = c(0.02, 0.1), tfp = c(0.5, 2)),
    statistics = list(ratio = ratio)
  )
  expect_near(c(found$gamma, found$rho, found$tfp) / c(7, 0.06, 1.2), 1, 1e-5)
  expect_near(found$gini, inequality(truth)$gini, 1e-7)
})

test_that("values at which no equilibrium exists are stepped around", {
  found <- calibrate_equilibrium(small_model(), huggett(-5), c(r = 0), list(bonds = c(-5, 5)))
  expect_near(found$r, 0, 1e-7)
  expect_refusal(
    calibrate_equilibrium(small_model(n = 30), huggett(), c(r = 0), list(bonds = c(-5, -4))),
    "does not clear", "no_equilibrium"
  )
})

test_that("an unreachable target reports the closest value", {
  error <- expect_refusal(
    calibrate_equilibrium(small_model(), firm(), c(r = 0.06), list(rho = c(0.02, 0.05))),
    "r = 0.06 are out of reach.*rho = 0.05", "convergence"
  )
  expect_near(error$closest, small_equilibrium()$r, 1e-9)
})

test_that("bad targets and bounds are refused", {
  calibrate <- function(targets, free) calibrate_equilibrium(small_model(), firm(), targets, free)
  expect_refusal(calibrate(c(r = 0.02), c(rho = 0.05)), "`free` must be a list")
  expect_refusal(
    calibrate(c(r = 0.02), list(rho = 0.05)), "`free\\$rho` must be a lower and a higher"
  )
  expect_refusal(calibrate(c(rate = 0.02), list(rho = 1:2)), "`targets` has `rate`")
  expect_refusal(
    calibrate(c(r = 0.02), list(rho = 1:2, tfp = 1:2)), "one target for each free parameter"
  )
  expect_refusal(tidy(small_equilibrium()), "no targets to list")
})

test_that("a target is met even where the automatic bound jumps", {
  model <- small_model(upper = NULL, lower = 0)
  solve <- function(bonds) solve_equilibrium(model, huggett(bonds))
  ends <- c(1, 3)
  for (halving in 1:30) {
    same <- glance(solve(mean(ends)))$upper == glance(solve(ends[1]))$upper
    ends[2 - same] <- mean(ends)
  }
  rates <- c(solve(ends[1])$r, solve(ends[2])$r)
  expect_gt(abs(diff(rates)), 1e-6)
  free <- list(bonds = mean(ends) + c(-0.2, 0.2))
  expect_near(
    calibrate_equilibrium(model, huggett(), c(r = mean(rates)), free)$r, mean(rates), 1e-8
  )
})
