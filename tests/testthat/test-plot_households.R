eq <- small_equilibrium()
frame <- households(eq)

test_that("lines are the solution's columns, zoomed to the mass", {
  expect_identical(ggplot2::layer_data(ggplot2::autoplot(eq, "value", zoom = FALSE))$y, frame$value)
  shown <- max(ggplot2::layer_data(plot(eq, "consumption"))$x)
  expect_lt(sum(frame$mass[frame$wealth > shown]), 1e-3)
  expect_lt(shown, 20)
  expect_refusal(plot(solve_hjb(small_model(), 0.02), "distribution"), "`what` must be one of")
})

test_that("the mass point is a label, with no height on the density's axis", {
  drawn <- plot(eq, "density")
  expect_gt(min(ggplot2::layer_data(drawn, 1)$x), -0.15)
  expect_identical(ggplot2::layer_data(drawn, 2)$xintercept, -0.15)
  label <- ggplot2::layer_data(drawn, 3)
  expect_identical(label$label, sprintf("Mass point: %.2f%%", 100 * eq$constrained))
  expect_identical(label$y, Inf)
  all_at_limit <- solve_fpk(solve_hjb(small_model(income = income_poisson(1)), 0.02))
  expect_identical(
    ggplot2::layer_data(plot(all_at_limit, "distribution"), 3)$label, "Mass point: 100%"
  )
})

test_that("skewed wealth is stretched, and areas stay shares of households", {
  model <- ha_model(crra(1, 0.018), income_ar1(0.966, 0.5, 7), wealth_grid(order = 2))
  skewed <- solve_equilibrium(model, aiyagari(0.8816, 0.11, 0.025))
  built <- ggplot2::ggplot_build(plot(skewed, "density"))
  lines <- split(built$data[[1]], built$data[[1]]$group)
  area <- sum(vapply(lines, function(line) sum(diff(line$x) * line$y[-1]), 1))
  expect_near(area, 1 - skewed$constrained, 0.03)
  ends <- as.numeric(built$plot$scales$get_scales("colour")$get_labels()[c(1, 4)])
  expect_near(ends / range(households(skewed)$income), 1, 0.03)
  shares <- ggplot2::layer_data(plot(mpc(skewed)), 2)
  expect_gt(max(shares$x[shares$y > 0.25]) / max(shares$x), 0.15)
})

test_that("no mass point is drawn where the limit has no mass", {
  destitute <- solve_fpk(solve_hjb(small_model(levels = c(0, 1.5), lower = 1e-12, gamma = 2), 0.02))
  expect_identical(sum(summary(destitute)$constrained), 0)
  expect_length(plot(destitute, "distribution")$layers, 1)
})
