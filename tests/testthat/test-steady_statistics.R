test_that("statistics must be named functions that return numbers", {
  sweep <- function(statistics) {
    sweep_equilibrium(small_model(), firm(), data.frame(gamma = 2), statistics)
  }
  expect_refusal(sweep(mean), "named list of functions")
  expect_refusal(sweep(list(r = mean)), "`r`, which is a column already")
  expect_match(sweep(list(words = function(eq) "high"))$message, "`words` of `statistics` must")
  expect_near(
    sweep(list(all = inequality))$all.gini, inequality(small_equilibrium(gamma = 2))$gini, 1e-12
  )
})
