peak_of <- function(f, point) list(point = point, value = f(point))

test_that("a climb that stalls beside a face ends on it, and an idle coordinate in the middle", {
  f <- function(point) -100 * (point[1] - 0.3)^2 - exp(40 * (point[2] - 0.6))
  expect_identical(reach_faces(f, peak_of(f, c(0.3, 0.2, 1)))$point, c(0.3, 0, 0.5))
})

test_that("a face is left along a ridge, but not where it binds", {
  ridge <- function(point) -500 * (point[1] + point[2] - 1.4)^2
  moved <- leave_faces(ridge, peak_of(ridge, c(1, 0.4)), 2:1)$point
  expect_lt(moved[1], 0.99)
  expect_near(sum(moved), 1.4, 1e-6)
  for (slope in c(0.1, 100)) {
    tilted <- function(point) ridge(point) + slope * point[1]
    expect_identical(leave_faces(tilted, peak_of(tilted, c(1, 0.4)), 2:1)$point, c(1, 0.4))
  }
})

test_that("data that are smoother than the model put noise on its bound", {
  risk <- business_cycle(period = 0.25)
  data <- simulate(business_cycle(0.9, period = 0.25), seed = 1, periods = 120)["output"]
  expect_warning(fit <- estimate_economy(risk, data, list(output.noise = c(0, 0.01))), "on a bound")
  expect_near(fit$estimate, 0, 1e-15)
})
