test_that("long simulations reproduce the moments", {
  for (sampling in c("average", "point")) {
    risk <- sticky_risk(sampling = sampling)
    series <- simulate(risk, seed = 1, periods = 1e5)
    expected <- moments(risk, c("output", "inflation", "debt"), 0:1)
    found <- mapply(function(variable, other, lag) {
      stats::cor(series[[variable]][(1 + lag):1e5], series[[other]][1:(1e5 - lag)])
    }, expected$variable, expected$other, expected$lag)
    expect_near(unname(found), expected$correlation, 0.02)
    expect_near(stats::var(series$output) / moments(risk, "output")$covariance, 1, 0.03)
    expect_near(mean(series$output), 1, 5e-4)
  }
})

test_that("samples start from the stationary distribution, and seeds repeat them", {
  risk <- business_cycle(0.95, period = 0.25)
  series <- simulate(risk, 1500, seed = 2, periods = 2)
  expect_identical(series$time[1:3], c(0.25, 0.5, 0.25))
  first <- series$assets[series$time == 0.25]
  expect_near(stats::var(first) / moments(risk, "assets")$covariance, 1, 0.12)
  unseeded <- simulate(risk, periods = 5)
  expect_equal(simulate(risk, seed = attr(unseeded, "seed"), periods = 5), unseeded)
  expect_s3_class(ggplot2::ggplot_build(plot(unseeded)), "ggplot_built")
})

test_that("the shock of a long, finely sampled series has the surprises of an autoregression", {
  risk <- business_cycle(0.9, period = 0.05, sampling = "point")
  tfp <- simulate(risk, seed = 1, periods = 50000)$tfp - 0.95
  root <- 0.9^0.05
  surprises <- (tfp[-1] - root * tfp[-50000]) / (0.02 * sqrt(1 - root^2))
  expect_near(stats::sd(surprises), 1, 0.01)
  # A seam between two blocks of the convolution would be a surprise of ten or so.
  expect_lt(max(abs(surprises)), 5.5)
  expect_near(stats::acf(surprises, 5, plot = FALSE)$acf[-1], 0, 0.02)
})
