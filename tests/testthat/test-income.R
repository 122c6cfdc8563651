rates <- rbind(c(-3, 2, 1), c(1, -2, 1), c(2, 5, -7)) / 9

test_that("a matrix may come in any usual form", {
  skip_if_not_installed("tibble")
  clean <- income_poisson(c(1, 2, 3), rates)
  frame <- as.data.frame(rates)
  forms <- list(
    frame, tibble::as_tibble(frame), Matrix::Matrix(rates), Matrix::Matrix(rates, sparse = TRUE)
  )
  for (form in forms) expect_identical(income_poisson(1:3, form), clean)
  expect_identical(income_poisson(data.frame(y = 1:3), rates), clean)
  expect_near(income_poisson(1:3, round(rates, 4))$generator, clean$generator, 1e-4)
  expect_near(income_poisson(1:3, signif(100 * rates, 4))$generator, 100 * clean$generator, 1e-2)
})

test_that("names match rates to levels", {
  clean <- income_poisson(c(low = 1, high = 2), c(0.1, 0.3))
  expect_identical(clean$generator, rbind(c(-0.1, 0.1), c(0.3, -0.3)))
  expect_identical(income_poisson(c(low = 1, high = 2), c(high = 0.3, low = 0.1)), clean)
  named <- matrix(c(-0.3, 0.1, 0.3, -0.1), 2, dimnames = rep(list(c("high", "low")), 2))
  expect_identical(income_poisson(c(low = 1, high = 2), named), clean)
})

test_that("states keep their order, which does not change the economy", {
  shuffle <- c(3, 1, 2)
  sorted <- small_equilibrium(income = income_poisson(1:3 / 2, rates))
  shuffled <- small_equilibrium(income = income_poisson(shuffle / 2, rates[shuffle, shuffle]))
  expect_near(shuffled$r, sorted$r, 1e-11)
  expect_near(summary(shuffled)$mean_wealth, summary(sorted)$mean_wealth[shuffle], 1e-8)
})

test_that("common mistakes are named, with a remedy", {
  expect_refusal(income_poisson(log(c(0.5, 1.5)), c(1, 1)), "exp\\(levels\\)")
  expect_refusal(income_poisson(c(0, 0), c(1, 1)), "Mean income is zero")
  expect_refusal(income_poisson(1:501, 0), "501 states; the limit is 500")
  expect_refusal(income_poisson(1:3, c(1, 1, 1)), "`rates` must be a numeric matrix")
  expect_refusal(income_poisson(1:4, rates), "4 by 4.*is 3 by 3")
  expect_refusal(income_poisson(1:3, replace(rates, 2, NA)), "`rates` must be finite")
  expect_refusal(income_poisson(1:3, t(rates)), "transposed")
  expect_refusal(income_poisson(1:3, t(rates) * 1e-6), "transposed")
  expect_refusal(income_poisson(1:3, replace(rates, 1, -1)), "row 1 sums to -0.66")
  expect_refusal(income_poisson(1:2, c(0, 0)), "2 closed classes")
  expect_refusal(income_poisson(1:3, rbind(0, c(1, -2, 1), 0)), "2 closed classes")
})

test_that("printing shows mean, spread and persistence", {
  # Two symmetric states have autocorrelation exp(-2 * rate).
  expect_output(
    print(income_poisson(c(0.5, 1.5), c(0.2, 0.2))),
    paste0("mean 1, standard deviation 0.5, persistence ", round(exp(-0.4), 4))
  )
  expect_output(print(income_poisson(2)), "one state, with mean 2")
})
