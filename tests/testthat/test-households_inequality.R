eq <- small_equilibrium()
frame <- households(eq)

test_that("statistics match their definitions", {
  for (variable in c("wealth", "income", "consumption")) {
    x <- frame[[variable]]
    mean <- sum(x * frame$mass)
    # The total held by the poorest share p is the largest value of p * t - E[(t - x)+].
    below <- function(p) {
      max(vapply(x, function(t) p * t - sum(frame$mass * pmax(t - x, 0)), 1)) / mean
    }
    expected <- c(
      mean, sqrt(sum(frame$mass * (x - mean)^2)),
      sum(outer(frame$mass, frame$mass) * abs(outer(x, x, "-"))) / (2 * mean),
      1 - below(0.99), 1 - below(0.9), below(0.5)
    )
    expect_near(unlist(inequality(eq, variable)), expected, 1e-12)
  }
})

test_that("a mass point is split exactly", {
  expect_near(unlist(inequality(frame, "income")[3:6]), c(0.25, 0.015, 0.15, 0.25), 1e-13)
})

test_that("shares of a mean of zero or less are undefined, and said to be", {
  for (bonds in c(0, -0.05)) {
    eq <- solve_equilibrium(small_model(), huggett(bonds))
    expect_warning(found <- inequality(eq), "undefined", class = "hact_warning_undefined")
    expect_identical(unname(unlist(found[3:6])), rep(NA_real_, 4))
    expect_gt(found$sd, 0)
  }
})

test_that("a path has a row for each date", {
  path <- solve_transition(eq, list(labor_tax = 0.2), 200)
  along <- inequality(path)
  expect_near(along$mean, path$assets, 1e-12)
  expect_near(along$gini[1], inequality(eq)$gini, 1e-12)
  expect_near(
    along$gini[nrow(along)],
    inequality(solve_equilibrium(small_model(), firm(labor_tax = 0.2)))$gini, 1e-4
  )
})
