test_that("the estimate is near the gap to much shorter steps", {
  eq <- small_equilibrium(order = 2)
  for (paths in list(
    list(tfp = fading(0.95, -0.03)), list(tfp = stepfun(c(1, 3), c(0.95, 0.92, 0.95)))
  )) {
    path <- solve_transition(eq, paths, 150)
    shown <- !duplicated(round(path$time, 5)) & !rev(duplicated(rev(round(path$time, 5))))
    dates <- unique(round(path$time, 5))
    fine <- solve_transition(eq, paths, times = approx(dates, n = 4 * length(dates) - 3)$y)
    truth <- max(abs(approx(fine$time, fine$assets, path$time)$y - path$assets)[shown])
    estimate <- with(refine(path), max(error[quantity == "assets"]))
    expect_true(estimate > 0.8 * truth && estimate < 4 * truth)
  }
  expect_output(print(path), "Error in time.*assets")
})
