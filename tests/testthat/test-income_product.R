test_that("levels multiply and the two processes switch independently", {
  first <- income_poisson(c(0.5, 1.5), c(0.2, 0.1))
  second <- income_ar1(0.9, 0.3, 3)
  both <- income_product(first, second)
  expect_near(sort(both$levels), sort(outer(first$levels, second$levels)), 1e-14)
  expected <- function(x) sum(x$shares * x$levels * plain_expm(2 * x$generator) %*% x$levels)
  expect_near(expected(both), expected(first) * expected(second), 1e-10)
})
