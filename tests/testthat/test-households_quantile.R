eq <- small_equilibrium()

test_that("quantiles invert the distribution function", {
  frame <- households(eq)
  probs <- c(0.1, 0.37, 0.5, 0.99)
  for (variable in c("wealth", "consumption")) {
    x <- frame[[variable]]
    below <- vapply(x, function(t) sum(frame$mass[x <= t]), 1)
    expect_identical(
      quantile(eq, probs, variable)$value, vapply(probs, function(p) min(x[below >= p]), 1)
    )
  }
  expect_identical(quantile(frame, 1)$value, max(frame$wealth[frame$mass > 0]))
})

test_that("the mass point holds all quantiles up to its mass", {
  found <- quantile(eq, eq$constrained * c(0, 0.5, 1, 1.001))$value
  expect_identical(found == -0.15, c(TRUE, TRUE, TRUE, FALSE))
  expect_refusal(quantile(eq, 50), "`probs` must lie between 0 and 1")
})
