test_that("the mass is the null vector of the plain generator", {
  model <- small_model(income = income_ar1(0.8, 0.5, 3), n = 60)
  frame <- solve_fpk(solve_hjb(model, 0.02))
  expected <- qr.solve(rbind(t(plain_generator(frame, model)), 1), c(numeric(180), 1))
  expect_near(frame$mass, expected, 1e-11)
  expect_gte(min(frame$mass), 0)
  expect_near(sum(frame$mass), 1, 1e-14)
})

test_that("with two states the saving flows cancel across every cell", {
  frame <- solve_fpk(solve_hjb(small_model(), 0.02))
  flux <- as_states(frame, "mass") * as_states(frame, "saving")
  expect_gt(max(flux), 1e-3)
  expect_near(flux[-150, 2], -flux[-1, 1], 1e-16)
})

test_that("transient nodes and states have no mass", {
  frame <- solve_fpk(solve_hjb(small_model(), 0.02))
  expect_true(all(frame$mass[frame$wealth > summary(frame)$target_wealth[2]] == 0))

  secure <- solve_fpk(solve_hjb(small_model(gamma = 2, psi = 0.4, rates = c(0.2, 0.001)), 0.0288))
  expect_near(secure$mass[c(1, 151)], c(0.001, 0.2) / 0.201, 1e-15)

  doomed <- solve_fpk(solve_hjb(small_model(rates = c(0, 0.5)), 0.02))
  expect_gt(doomed$saving[151], 0)
  expect_identical(doomed$mass, c(1, numeric(299)))
})

test_that("a tail thinner than doubles can hold does no harm", {
  model <- small_model(rates = c(20, 20), upper = 3000, n = 5000, power = 1.5, gamma = 2)
  expect_lt(problem_misfit(list(model = model, r = 0.049999)), 1e-9)
})

test_that("on an even grid the density is the paper's, mass over the step", {
  frame <- solve_fpk(solve_hjb(small_model(power = 1), 0.02))
  expect_near(frame$density * 40.15 / 149, frame$mass, 1e-14)
})

test_that("there is no distribution at or above rho", {
  expect_refusal(solve_fpk(solve_hjb(small_model(), 0.05)), "No stationary distribution exists")
})
