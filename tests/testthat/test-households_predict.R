hjb <- solve_hjb(small_model(), 0.02)

test_that("policies are linear between nodes and exact on them", {
  expect_equal(predict(hjb), as.data.frame(hjb), tolerance = 1e-13)
  high <- hjb[hjb$state == 2, ]
  found <- predict(hjb, data.frame(wealth = c(7.7, -0.15, 40), state = 2))
  expect_near(found$consumption, approx(high$wealth, high$consumption, found$wealth)$y, 1e-14)
  expect_near(found$saving, 0.02 * found$wealth + 1.5 - found$consumption, 1e-13)
  expect_identical(predict(small_equilibrium(), c(1, 2))$state, c(1L, 1L, 2L, 2L))
})

test_that("points off the grid are refused", {
  expect_refusal(predict(hjb, 41), "wealth 41, outside the grid")
  expect_refusal(predict(hjb, data.frame(wealth = 1, state = 3)), "from 1 to 2")
  expect_refusal(predict(hjb, data.frame(assets = 1)), "`newdata\\$wealth`")
})
