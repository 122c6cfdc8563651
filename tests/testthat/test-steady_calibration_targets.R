test_that("with more targets than parameters, weighted squared misses are least", {
  targets <- c(r = 0.02, gini = 0.45, w = 1.2)
  for (weights in list(NULL, c(w = 2, r = 1, gini = 30))) {
    found <- calibrate_equilibrium(
      small_model(), firm(), targets, list(rho = c(0.02, 0.08)), weights = weights
    )
    reached_at <- function(rho) {
      eq <- small_equilibrium(rho = rho)
      c(eq$r, inequality(eq)$gini, eq$w)
    }
    loss <- function(rho) sum((weights[names(targets)] %||% 1) * (reached_at(rho) / targets - 1)^2)
    expect_near(found$rho, stats::optimize(loss, c(0.02, 0.08), tol = 1e-9)$minimum, 1e-6)
    expected <- data.frame(
      target = names(targets), value = unname(targets), reached = reached_at(found$rho)
    )
    expect_equal(tidy(found), expected, tolerance = 1e-7)
  }
})

test_that("a target without weight is only reported, and bad weights are refused", {
  calibrate <- function(weights) {
    calibrate_equilibrium(
      small_model(), firm(), c(w = 5, r = 0.02), list(rho = c(0.02, 0.08)), weights = weights
    )
  }
  found <- calibrate(c(0, 3))
  expect_near(tidy(found)$reached, c(found$w, 0.02), 1e-9)
  expect_refusal(calibrate(1), "for each of the 2 `targets`")
  expect_refusal(calibrate(c(1, -1)), "nonnegative")
  expect_refusal(calibrate(c(r = 1, gini = 1)), "`weights` has `gini`")
  expect_refusal(calibrate(c(0, 0)), "with a positive weight")
})

test_that("with two assets, net worth and hand-to-mouth shares are targets, and `gini` is liquid", {
  market <- firm(debt = 0.5, labor_tax = 0.2)
  truth <- solve_equilibrium(two_asset_model(asset = list(linear = 0.05)), market)
  targets <- c(
    net_worth_gini = inequality(truth, "net_worth")$gini, gini = inequality(truth)$gini,
    wealthy_hand_to_mouth = hand_to_mouth(truth)$wealthy, hand_to_mouth = hand_to_mouth(truth)$total
  )
  found <- calibrate_equilibrium(two_asset_model(), market, targets, list(linear = c(0.02, 0.08)))
  # Two solves take nodes within 2e-4 of each other for the same, and so differ by less than this.
  expect_near(found$linear, 0.05, 1e-4)
  expect_near(tidy(found)$reached, targets, 1e-4)
  expect_output(print(found), "`gini` is that of liquid wealth")
  expect_output(print(tidy(found)), "`gini` is that of liquid wealth")
  expect_refusal(
    calibrate_equilibrium(two_asset_model(), market, c(top_1 = 5), list(linear = c(0.02, 0.04))),
    "`top_1` is that of liquid wealth", "convergence"
  )
})

test_that("a target of weight zero is not among those out of reach", {
  error <- expect_error(calibrate_equilibrium(
    model_with(n = 60), firm(), c(r = 0.2, gini = 0.5), list(rho = c(0.04, 0.06)), weights = 1:0
  ), "r = 0.2 are out of reach", class = "hact_error_convergence")
  expect_no_match(conditionMessage(error), "gini")
  expect_named(error$closest, c("r", "gini"))
})
