test_that("crra() is Epstein-Zin with psi = 1 / gamma", {
  solve <- function(preferences) solve_hjb(small_model(preferences = preferences), 0.02)$consumption
  expect_identical(solve(crra(4L, 0.05)), solve(epstein_zin(c(gamma = 4), 0.25, 0.05)))
})

test_that("the rate is smooth through gamma = 1 and psi = 1", {
  for (name in c("gamma", "psi")) {
    rate <- function(value) do.call(small_equilibrium, stats::setNames(list(value), name))$r
    expect_near(c(rate(1 - 1e-12), rate(1 + 1e-12)), rate(1), 1e-11)
    expect_near((rate(1 - 1e-4) + rate(1 + 1e-4)) / 2, rate(1), 1e-9)
  }
})

test_that("the value is the log of the certainty equivalent at gamma = 1", {
  hjb <- solve_hjb(small_model(gamma = 1), 0.02)
  expect_near(hjb$value, log(hjb$certainty_equivalent), 1e-14)
})
