# Fails the test if the joint search leaves any work to the nested one.
local_joint_search <- function(env = parent.frame()) {
  home <- asNamespace("hact")
  suppressMessages(trace("nested_search", quote(stop("nested")), print = FALSE, where = home))
  withr::defer(suppressMessages(untrace("nested_search", where = home)), envir = env)
}

test_that("the joint search meets random targets, as a solve of the fitted economy confirms", {
  local_joint_search()
  for (case in Filter(length, lapply(1:16, random_calibration))) {
    fit <- fitted(suppressWarnings(do.call(calibrate_equilibrium, case)))
    again <- suppressWarnings(solve_equilibrium(fit$model, fit$market))
    expect_near(possible_targets(again)[names(case$targets)] / case$targets, 1, 1e-5)
  }
})

test_that("the answer and its grid do not depend on the start", {
  local_joint_search()
  from <- function(rho, psi) {
    model <- model_with(preferences = epstein_zin(5, psi, rho))
    free <- list(rho = c(0.02, 0.12), psi = c(0.2, 2), tfp = c(0.3, 3))
    calibrate_equilibrium(model, firm(), c(r = 0.03, w = 2, constrained = 0.02), free)
  }
  first <- from(0.025, 0.3)
  second <- from(0.11, 1.5)
  expect_near(unlist(first[c("rho", "psi", "tfp")] / second[c("rho", "psi", "tfp")]), 1, 1e-6)
  again <- solve_equilibrium(fitted(first)$model, fitted(first)$market)
  expect_near(c(glance(first)$upper, glance(second)$upper) / glance(again)$upper, 1, 2e-4)
  expect_near(again$r, 0.03, 1e-8)
})

test_that("targets agree with the same conditions written as equations", {
  local_joint_search()
  model <- two_asset_model()
  as_targets <- market_equations(
    assets ~ bonds, illiquid ~ K, w ~ 1.2 - 0.02 * K,
    unknowns = c(bonds = 0.5, K = 4, w = 1.1), parameters = c(r = 0.01)
  )
  as_equations <- market_equations(
    assets ~ 0.4, illiquid ~ 4,
    unknowns = c(rho = 0.06, premium = 0.03), parameters = c(r = 0.01, w = 1.12)
  )
  found <- calibrate_equilibrium(
    model, as_targets, c(bonds = 0.4, K = 4), list(rho = c(0.04, 0.1), premium = c(0.01, 0.05))
  )
  direct <- solve_equilibrium(model, as_equations)
  expect_near(c(found$rho / direct$rho, found$premium / direct$premium), 1, 1e-5)
})

test_that("a root is found beyond a least miss at a bound, and few trials report that none is", {
  local_joint_search()
  trials <- 0
  # It falls from the start towards the lower bound, and reaches 1 only beyond its hump.
  hump <- list(hump = function(eq) {
    trials <<- trials + 1
    3 - ((eq$w - 0.9) / 0.7)^2
  })
  calibrate <- function(upper) {
    free <- list(tfp = c(0.6, upper))
    calibrate_equilibrium(small_model(), firm(tfp = 0.65), c(hump = 1), free, hump)
  }
  expect_near(calibrate(2)$w, 0.9 + 0.7 * sqrt(2), 1e-6)
  trials <- 0
  expect_refusal(calibrate(1), "out of reach.*tfp = 0.6", "convergence")
  expect_lt(trials, 50)
})

test_that("a statistic that needs the model's own grid gets it, and its errors reach the user", {
  truth <- small_equilibrium(rho = 0.04)
  last <- function(eq) households(eq)$consumption[[300]]
  calibrate <- function(f) {
    calibrate_equilibrium(
      small_model(), firm(), c(last = last(truth)), list(rho = c(0.02, 0.08)), list(last = f)
    )
  }
  expect_near(calibrate(last)$rho, 0.04, 1e-7)
  expect_error(calibrate(function(eq) stop("mine")), "^mine$")
})

test_that("a fit reaches the floor of a flat valley, from any start", {
  market <- aiyagari(1, 0.36, 0.08)
  targets <- c(r = 0.03, hand_to_mouth = 0.2, gini = 0.6)
  model_at <- function(x) {
    ha_model(crra(2, x[1]), income_ar1(0.9, x[2], 3), wealth_grid(n = 300, order = 2))
  }
  loss <- function(x) {
    eq <- solve_equilibrium(model_at(x), market)
    sum((c(eq$r, hand_to_mouth(eq)$total, inequality(eq)$gini) / targets - 1)^2)
  }
  least <- optim(c(0.06, 0.6), loss, control = list(parscale = c(0.08, 0.8)))$value
  for (start in list(c(0.07, 0.7), c(0.09, 0.85), c(0.05, 0.4))) {
    free <- list(rho = c(0.02, 0.1), sd = c(0.1, 0.9))
    fit <- calibrate_equilibrium(model_at(start), market, targets, free)
    expect_lt(loss(c(fit$rho, fit$sd)), least * (1 + 1e-4))
  }
})

test_that("targets are met where the start's steady states lie on another branch", {
  market <- market_equations(
    i ~ 0.02 + 1.5 * inflation, r ~ i - inflation, w ~ (1 - tax) * output, (i + 0.2) * q ~ 1 + d(q),
    0.05 * inflation ~ 0.1 * (output^3 - output) + d(inflation), assets ~ q * B,
    q * (d(B) + (0.2 + inflation) * B) ~ B + 0.2 - tax * output,
    tax * output ~ 0.24 + 0.1 * (B * steady(q) - 2),
    unknowns = c(
      i = 0.02, r = 0.02, inflation = 0, output = 1, w = 0.76, tax = 0.24, q = 4.5, B = 0.44
    ),
    states = "B", revaluation = ~ q / steady(q)
  )
  model <- ha_model(crra(2, 0.06), income_ar1(0.91, 0.7, 7))
  fit <- suppressWarnings(
    calibrate_equilibrium(model, market, c(inflation = 0), list(rho = c(0.025, 0.3))),
    classes = "hact_warning_multiple"
  )
  held <- solve_fpk(solve_hjb(update(model, rho = fit$rho), 0.02, w = 0.76))
  expect_near(inequality(held)$mean, 2, 1e-4)
})
