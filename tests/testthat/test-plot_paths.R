eq <- small_equilibrium()
titles <- function(plot) levels(plot$data$panel)

test_that("a path is drawn as deviations, for as long as it moves", {
  path <- solve_transition(eq, list(tfp = fading(0.95, -0.03)), 200)
  drawn <- plot(path, c("assets", "r"), zoom = FALSE)
  expect_identical(titles(drawn), c("Assets (%)", "Interest rate (bp)"))
  expect_near(drawn$data$y, c(100 * (path$assets / eq$assets - 1), 1e4 * (path$r - eq$r)), 1e-10)
  strips <- drawn$facet$params$labeller(data.frame(panel = titles(drawn)))$panel
  expect_match(strips[[2]], sprintf("Steady state: %.2f%%", 100 * eq$r), fixed = TRUE)
  expect_lt(max(plot(path)$data$time), 100)
})

test_that("a short event fills a fair share of the window", {
  cheque <- list(r = eq$r, transfer = function(t) 0.2 * (t >= 2 & t < 2.25))
  for (solve in list(solve_transition, impulse_response)) {
    last <- max(plot(solve(eq, cheque, 100))$data$time)
    expect_gt(last, 3)
    expect_lt(last, 10)
  }
})

test_that("what a market holds fixed has no panel of noise", {
  bonds <- solve_equilibrium(small_model(lower = -1, order = 2), huggett())
  path <- solve_transition(bonds, list(rho = fading(0.05, 0.1)), 100)
  expect_identical(titles(plot(path)), "Interest rate (bp)")
  expect_identical(unique(plot(path, c("assets", "consumption"))$data$y), 0)
})
