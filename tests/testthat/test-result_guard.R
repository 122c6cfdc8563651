test_that("no result is made with a NaN, a lost mass or a negative one", {
  make <- function(mass, value = c(1, NA)) {
    hact:::new_table(list(value = value, mass = mass), "hact_fpk")
  }
  expect_s3_class(make(c(0.5, 0.5)), "hact_fpk")
  expect_refusal(make(c(0.5, 0.5), c(1, NaN)), "`value` is not a number", "convergence")
  expect_refusal(make(c(0.5, 0.49)), "sums to 0.99", "convergence")
  expect_refusal(make(c(1.1, -0.1)), "negative", "convergence")
})
