test_that("a root is found beyond a local minimum and a hole", {
  attempt <- function(point) {
    miss <- if (abs(point - 0.5) < 0.1) {
      Inf
    } else {
      if (point < 0.5) 1 + (point - 0.2)^2 else point^2 - 0.64
    }
    list(point = point, miss = miss)
  }
  expect_near(find_root_in_cube(attempt, 0.1, 1e-10)$point, 0.8, 1e-9)
})
