test_that("the barriers are the paper's", {
  bounds <- barriers(solve_hjb(small_model(), 0.02))
  b <- 0.05 * ((0.02 + 0.5 * 0.03) / 0.05)^2
  expect_near(bounds$lower / ((0.02 * bounds$wealth + 0.5)^-3 / -3), 1, 1e-13)
  expect_near(bounds$upper / ((b * (bounds$wealth + 1.5 / 0.02))^-3 / -3), 1, 1e-13)
  expect_refusal(barriers(solve_hjb(small_model(), -0.01)), "0 < r < rho")
})

test_that("they enclose the value beyond the paper's preferences too", {
  bounds <- barriers(solve_hjb(small_model(gamma = 1, psi = 1), 0.02))
  expect_true(all(bounds$lower < bounds$value & bounds$value < bounds$upper))
})

test_that("the condition predicts saving in Test 4 as printed, and none at a lower risk", {
  test_4 <- function(rate) {
    saving_condition(solve_hjb(
      update(model_of(reference("paper_1")), rates = c(0.2, rate)), 0.0288
    ))[2, ]
  }
  marginal <- (0.0288 * -0.15 + c(0.5, 1.5))^-2.5
  printed <- test_4(0.02)
  expect_near(printed$criterion, 0.0212 * marginal[2] + 0.02 * diff(marginal), 1e-14)
  expect_true(printed$holds)
  expect_near(printed$saving, 0.238, 5e-4)
  expect_identical(as.list(test_4(0.001)[c("holds", "saving")]), list(holds = FALSE, saving = 0))
  destitute <- small_model(gamma = 0.5, psi = 2, levels = 0:1, lower = 0)
  expect_refusal(saving_condition(solve_hjb(destitute, 0.02)), "positive income")
})
