bold <- small_equilibrium(gamma = 2)
wary <- solve_equilibrium(small_model(gamma = 10), firm(debt = 1))

test_that("equilibria are stacked under their names, with all their columns", {
  both <- side_by_side(Wary = wary, Bold = bold)
  expect_identical(both$economy, factor(c("Wary", "Bold"), c("Wary", "Bold")))
  expect_identical(both$r, c(wary$r, bold$r))
  expect_identical(both$debt, c(1, NA))
  expect_identical(side_by_side(list(Wary = wary, Bold = bold)), both)
})

test_that("their plot overlays densities and policies", {
  both <- side_by_side(Bold = bold, Wary = wary)
  lines <- plot(both, "saving", zoom = FALSE)$data
  expect_near(lines$y, c(households(bold)$saving, households(wary)$saving), 1e-12)
  density <- plot(both, "density")$data
  expect_match(levels(density$series)[1], sprintf("%.3g%% at the limit", 100 * bold$constrained))
  own <- density[as.integer(density$series) == 1, ]
  total <- c(rowsum(households(bold)$density, households(bold)$wealth))
  expect_near(own$y, total[match(own$wealth, unique(households(bold)$wealth))], 1e-12)
  expect_identical(nlevels(plot(both[2, ])$data$series), 1L)
})

test_that("each path is drawn against its own steady state", {
  slump <- list(tfp = fading(0.95, -0.03))
  paths <- list(
    Bold = solve_transition(bold, slump, 200), Wary = impulse_response(wary, slump, 200)
  )
  lines <- plot(side_by_side(paths), "assets", zoom = FALSE)$data
  expected <- 100 * (c(paths$Bold$assets / bold$assets, paths$Wary$assets / wary$assets) - 1)
  expect_near(lines$y, expected, 1e-10)
})

test_that("any households, and profiles by age, can be overlaid", {
  withr::local_pdf(NULL)
  lives <- solve_fpk(solve_hjb(model_with(life = life_cycle(c(25, 60)), n = 60), 0.02))
  models <- list(types = models_with_parts(80)$types, assets = two_asset_model())
  frames <- c(lapply(models, function(model) solve_fpk(solve_hjb(model, 0.01))), list(life = lives))
  expect_silent(ggplot2::ggplotGrob(plot(side_by_side(frames))))
  drawn <- plot(side_by_side(a = by_age(lives), b = by_age(lives)), "assets")
  expect_identical(max(drawn$data$y), max(by_age(lives)$assets))
})

test_that("unnamed and mixed results are refused", {
  expect_refusal(side_by_side(bold, wary), "name")
  expect_refusal(side_by_side(a = bold, b = households(bold)), "of one kind")
  expect_refusal(side_by_side(a = bold, b = data.frame(r = 1)), "`b` must be a result")
})
