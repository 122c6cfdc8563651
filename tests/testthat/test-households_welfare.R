at <- function(w, ...) solve_fpk(solve_hjb(small_model(lower = 0, ...), 0.02, w))

test_that("scaling all resources by a tenth is a gain of a tenth at the limit", {
  for (gamma in c(1, 4)) {
    gains <- welfare(at(1.1, gamma = gamma, upper = 44), at(1, gamma = gamma))
    expect_near(gains$gain[gains$wealth == 0], 0.1, 1e-10)
    expect_true(all(gains$gain > 0 & gains$gain < 0.1 + 1e-10))
  }
})

test_that("the gain is the scaling of consumption that equates values", {
  new <- at(0.9)
  old <- at(1)
  gains <- welfare(new, old)
  expect_near((1 + gains$gain)^-3 * old$value / new$value, 1, 1e-12)
  expect_near(unlist(summary(gains)), c(sum(gains$gain * old$mass), 0, 1), 1e-14)
})

test_that("grids may differ, also in how far they reach", {
  gains <- welfare(at(1, n = 4000, upper = 20), at(1, n = 5000, upper = 60))
  expect_near(gains$gain, 0, 3e-4)
})

test_that("wealth below the new limit has no gain, and that is said", {
  old <- solve_fpk(solve_hjb(small_model(), 0.02))
  expect_warning(
    gains <- welfare(at(1), old), "outside the grid of `new`", class = "hact_warning_undefined"
  )
  expect_identical(is.na(gains$gain), old$wealth < 0)
  expect_refusal(welfare(at(1, gamma = 2), old), "same households")
})

test_that("a transition counts from time 0", {
  eq <- small_equilibrium()
  expect_near(welfare(solve_transition(eq, horizon = 50), eq)$gain, 0, 1e-10)
  # With prices given, a wage that changes for good at once is a jump to the new stationary value.
  jump <- solve_transition(eq, list(w = 1.2), 50)
  expect_near(welfare(jump, eq)$gain, welfare(solve_hjb(small_model(), eq$r, 1.2), eq)$gain, 1e-10)
})

test_that("named states in another order are refused, also after an update or in a product", {
  solve <- function(income) {
    model <- ha_model(crra(2, 0.05), income, wealth_grid(n = 60))
    solve_fpk(solve_hjb(model, 0.02))
  }
  rising <- income_poisson(c(lo = 0.5, hi = 1.5), c(0.2, 0.2))
  falling <- income_poisson(c(hi = 1.5, lo = 0.5), c(0.2, 0.2))
  faster <- update(ha_model(crra(2, 0.05), falling), rates = c(0.3, 0.3))$income
  for (income in list(falling, faster)) {
    expect_refusal(welfare(solve(income), solve(rising)), "`hi`, `lo` and `old` has `lo`, `hi`")
  }
  other <- income_poisson(c(0.9, 1.1), c(1, 1))
  products <- lapply(list(rising, falling), function(x) solve(income_product(x, other)))
  expect_refusal(welfare(products[[1]], products[[2]]), "in one order")
  unnamed <- income_poisson(c(0.5, 1.5), c(0.2, 0.2))
  expect_near(welfare(solve(unnamed), solve(rising))$gain, 0, 1e-12)
})

test_that("a life with GHH hours and log utility has a gain, without warnings", {
  model <- life_model(hours = hours_ghh(0.5, 1), preferences = crra(1, 0.04), n = 60)
  frames <- lapply(c(1.02, 1), function(w) solve_fpk(solve_hjb(model, 0.02, w)))
  # A rise of 2% in wages and pensions buys 2% more, and to second order a little beyond that.
  expect_near(expect_silent(welfare(frames[[1]], frames[[2]]))$gain, 0.02, 5e-4)
  expect_near(expect_silent(social_welfare(frames[[1]], frames[[2]]))$gain, 0.02, 5e-4)
})
