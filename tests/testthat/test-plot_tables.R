test_that("a sweep is drawn as lines or as a map", {
  sweep <- function(...) sweep_equilibrium(small_model(n = 60), firm(), expand.grid(...))
  lines <- sweep(gamma = 2:8, psi = c(0.5, 1))
  expect_identical(ggplot2::layer_data(plot(lines, "assets"))$y, lines$assets)
  cells <- ggplot2::layer_data(plot(sweep(gamma = 2^(0:6) / 4, psi = 1:7 / 10)))
  expect_near(sum((cells$xmax - cells$xmin) * (cells$ymax - cells$ymin)), 15.75 * 0.6, 1e-12)
  expect_refusal(plot(sweep(gamma = 2)), "one or two numeric parameters")
})

test_that("iterates are drawn as distances to the last", {
  kept <- iterates(
    solve_hjb(small_model(), 0.02, 1, "htk_up", solver_control(keep_iterates = TRUE))
  )
  lines <- plot(kept)$data
  last <- kept$value[kept$iteration == max(kept$iteration)]
  expect_near(lines$value[lines$iteration == 0], last - kept$value[kept$iteration == 0], 1e-15)
  expect_lt(max(plot(kept, "value")$data$value), 0)
})

test_that("curves name the sides of their market, and the Lorenz curve is square", {
  bonds <- plot(asset_curves(small_model(lower = -1), huggett(0.2)))$data
  expect_near(bonds$assets[bonds$series == "Supply of bonds"], 0.2, 1e-12)
  expect_identical(plot(lorenz(small_equilibrium()))$theme$aspect.ratio, 1)
})
