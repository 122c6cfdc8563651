# A quadratic with its peak of zero at `centre`, which like a likelihood has no value off the cube.
bowl <- function(centre, hessian = -200 * diag(length(centre))) {
  function(point) {
    if (any(point < 0 | point > 1)) return(-Inf)
    drop((point - centre) %*% hessian %*% (point - centre)) / 2
  }
}

tilted <- -rbind(c(400, 150), c(150, 100))

test_that("an inner maximum is found, in any order of coordinates", {
  for (order in list(1:2, 2:1)) {
    peak <- find_maximum_in_cube(bowl(c(0.3, 0.6), tilted), c(0.9, 0.1), order)
    expect_near(peak$point, c(0.3, 0.6), 1e-6)
    expect_near(peak$value, 0, 1e-9)
  }
})

test_that("a curved valley is followed to its end", {
  rosenbrock <- function(point) {
    x <- 4 * point - 2
    -100 * (x[2] - x[1]^2)^2 - (1 - x[1])^2
  }
  expect_near(find_maximum_in_cube(rosenbrock, c(0.2, 0.75), 1:2)$point, 0.75, 1e-3)
})

test_that("the higher of two peaks is found from the lower", {
  two_peaks <- function(point) max(bowl(0.15)(point), 1 + bowl(0.8)(point))
  expect_near(climb(0.1, two_peaks, 1)$point, 0.15, 1e-6)
  expect_near(find_maximum_in_cube(two_peaks, 0.1, 1)$point, 0.8, 1e-6)
})

test_that("a maximum beyond the cube stops at its face", {
  peak <- find_maximum_in_cube(bowl(c(1.2, 0.4), tilted), c(0.5, 0.5), 1:2)
  expect_identical(peak$point[1], 1)
  expect_near(peak$point[2], 0.4 + 0.2 * 150 / 100, 1e-5)
})

test_that("a climb slides along the edge of a region with no value", {
  cut_off <- function(point) if (point[1] > 0.6) -Inf else bowl(c(0.8, 0.3))(point)
  for (start in list(c(0.1, 0.9), c(0.9, 0.9))) {
    peak <- find_maximum_in_cube(cut_off, start, 1:2)
    expect_near(peak$point, c(0.6, 0.3), 2 * gradient_step)
    expect_identical(peak$value, cut_off(peak$point))
  }
})

test_that("a function with no value anywhere returns the start", {
  peak <- find_maximum_in_cube(function(point) -Inf, c(0.2, 0.4), 1:2)
  expect_identical(peak, list(point = c(0.2, 0.4), value = -Inf))
})

test_that("the gradient is one-sided at an edge, which blocks only an ascent", {
  found <- gradient_in_cube(bowl(c(1.5, 0.5, 0.2)), c(1, 1, 0.5), 1:3)
  expect_near(found$gradient, c(100, -100, -60) + c(100, 100, 0) * gradient_step, 1e-8)
  expect_identical(found$blocked, c(1, 0, 0))
})

test_that("the curvature of a quadratic is its Hessian, in units of the steps", {
  f <- bowl(c(0.3, 0.6), tilted)
  beside <- c(0.301, 0.6)
  found <- curvature_at(f, list(point = beside, value = f(beside)))
  expect_identical(found$inside, 1:2)
  expect_near(found$hessian / outer(found$steps, found$steps), tilted, 1e-6)
  expect_near(found$finer, found$hessian, 1e-10)
  expect_near(found$gradient / found$steps, 0.001 * tilted[, 1], 1e-8)
  expect_true(all(-diag(found$hessian) / 2 > least_fall))
})

test_that("a coordinate at a bound has no curvature, and a kink shows in shorter steps", {
  f <- bowl(c(1.2, 0.4))
  found <- curvature_at(f, list(point = c(1, 0.4), value = f(c(1, 0.4))))
  expect_identical(found$inside, 2L)
  expect_near(found$hessian / found$steps^2, -200, 1e-6)
  kink <- curvature_at(function(point) -abs(point - 0.5), list(point = 0.5, value = 0))
  expect_near(kink$finer / kink$hessian, 3, 1e-9)
})
