# With log utility and a claim on output, aggregates are those of the three-equation model (Werning,
# 2015). The rate adjusts at the speed `s`.
smoothed <- function(s, kappa, clearing = assets ~ price) {
  solve_equilibrium(model_with(preferences = crra(1, 0.05), n = 150), market_equations(
    w ~ 0.9 * output, r * price ~ 0.1 * output + d(price), clearing, r ~ i - inflation,
    d(i) ~ s * (steady(r) + 1.5 * inflation + surprise - i),
    0.05 * inflation ~ kappa * log(output) + d(inflation),
    unknowns = c(w = 0.9, output = 1, price = 3, r = 0.03, i = 0.03, inflation = 0),
    parameters = c(surprise = 0, s = s, kappa = kappa), states = "i",
    revaluation = ~ price / steady(price)
  ))
}

# Log output after a surprise of -0.001 exp(-t / 2).
three_equations <- function(s, kappa, t) {
  a <- rbind(c(0, -1, 1), c(-kappa, 0.05, 0), c(0, 1.5 * s, -s))
  roots <- eigen(a)
  stable <- which(Re(roots$values) < 0)
  forced <- solve(-0.5 * diag(3) - a, c(0, 0, -0.001 * s))
  own <- forced[3] * roots$vectors[1, stable] / roots$vectors[3, stable]
  Re(forced[1] * exp(-0.5 * t) - own * exp(roots$values[stable] * t))
}

expect_three_equations <- function(s, kappa, clearing, horizon = 150, within = 0.01) {
  cut <- list(surprise = function(t) -0.001 * exp(-0.5 * t))
  path <- impulse_response(smoothed(s, kappa, clearing), cut, horizon)
  expect_lt(relative_gap(path$output - 1, three_equations(s, kappa, path$time), 0), within)
  invisible(path)
}

test_that("default dates follow the economy's fastest root", {
  expect_three_equations(30, 0.1, assets ~ price, within = 0.002)
  expect_no_warning(expect_three_equations(10, 100, output ~ consumption, within = 0.003))
})

test_that("a variance has all of a response that is over within a period", {
  shock <- list(surprise = shock_ar1(exp(-0.5), 0.001))
  risk <- aggregate_risk(smoothed(10, 100), shock, sampling = "point")
  exact <- sum(three_equations(10, 100, seq(5e-4, 60, 1e-3))^2) * 1e-3
  expect_near(sqrt(moments(risk, "output")$covariance / exact), 1, 0.01)
})

test_that("Walras's law is found beside another root", {
  expect_three_equations(0.05, 5, output ~ consumption)
})

test_that("steps that would make up a root are shortened, or named", {
  for (clearing in c(assets ~ price, output ~ consumption)) {
    for (s in c(0.1, 0.5)) {
      expect_no_warning(path <- expect_three_equations(s, 5, clearing, 200, within = 0.003))
      expect_near(path$inflation[path$time > 100], 0, 1e-3 * path$inflation[1])
    }
  }
  eq <- smoothed(0.1, 5)
  risk <- aggregate_risk(eq, list(surprise = shock_ar1(exp(-0.5), 0.001)))
  expect_lt(relative_gap(-risk$output, three_equations(0.1, 5, risk$time), 0), 0.005)
  higher <- impulse_response(eq, list(surprise = 0.001), 150)
  expect_near(higher$inflation[higher$time > 20], -0.002, 1e-5)
  cut <- list(surprise = function(t) -0.001 * exp(-0.5 * t))
  times <- c(seq(0, 10, 0.2), seq(15, 150, 5))
  said <- warnings_of(try(impulse_response(eq, cut, times = times), silent = TRUE))
  expect_true("hact_warning_times" %in% said)
})

test_that("bonds that mature within a week clear through goods as through their own market", {
  impact <- function(clearing) {
    market <- market_equations(
      w ~ output - tax, tax ~ 0.01 - deficit, clearing, r ~ 0.005 - inflation,
      price * (d(bonds) + (50 + inflation) * bonds) ~ 50.005 * bonds - tax,
      0.005 * price ~ 50.005 - 50 * price + d(price),
      0.05 * inflation ~ 0.1 * (output - 1) + d(inflation),
      unknowns = c(w = 1, output = 1, bonds = 2, price = 1, r = 0.005, inflation = 0, tax = 0.01),
      parameters = c(deficit = 0), states = "bonds", revaluation = ~ price / steady(price)
    )
    model <- model_with(preferences = crra(2, 0.05), n = 150)
    eq <- solve_equilibrium(model, market)
    path <- impulse_response(eq, list(deficit = function(t) 0.001 * exp(-0.5 * t)), 300)
    path$output[1] - eq$output
  }
  expect_near(impact(output ~ consumption) / impact(assets ~ price * bonds), 1, 0.01)
})

test_that("a lightly damped cycle keeps its phase, or else says that it does not", {
  oscillator <- function(damping) {
    solve_equilibrium(small_model(), market_equations(
      assets ~ 1, d(y) ~ v, d(v) ~ -y - damping * v + z, unknowns = c(r = 0.02, y = 0, v = 0),
      parameters = c(z = 0, damping = damping), states = c("y", "v")
    ))
  }
  shock <- list(z = shock_ar1(exp(-1), 1))
  frequency <- seq(5e-4, 100, 1e-3)
  spectrum <- 2 / (1 + frequency^2) / ((1 - frequency^2)^2 + 0.04 * frequency^2)
  exact <- vapply(c(0, 5, 20), function(lag) sum(spectrum * cos(frequency * lag)) * 1e-3 / pi, 1)
  found <- moments(aggregate_risk(oscillator(0.2), shock, sampling = "point"), "y", c(0, 5, 20))
  expect_near(found$covariance, exact, 0.015 * exact[1])
  expect_warning(aggregate_risk(oscillator(0.03), shock), "cycle", class = "hact_warning_times")
})

test_that("a return of zero is refused or kept for what it is, whatever reads `assets`", {
  model <- ha_model(crra(2, 0.08), income_ar1(0.9, 0.6, 3), wealth_grid(n = 200, order = 2))
  rate <- function(..., more = NULL) {
    solve_equilibrium(model, market_equations(..., unknowns = c(r = 0.005, w = 1, more)))$r
  }
  expected <- rate(w ~ 1 - 2 * r, assets ~ 2)
  expect_gt(expected, 0.01)
  found <- c(
    rate(w ~ 1 - 2 * r, consumption ~ 1, ratio ~ assets / w, more = c(ratio = 2)),
    rate(w ~ 1 - 2 * r, share ~ consumption / w, consumption ~ 1, more = c(share = 1)),
    rate(w ~ 1 - 2 * r, consumption ~ 1, rich ~ mean(wealth > assets), more = c(rich = 0.4))
  )
  expect_near(found, expected, 1e-6)
  taxed <- function(clearing) {
    rate(w ~ 1 - 2 * r - transfer, transfer ~ 0.01 * assets, clearing, more = c(transfer = 0.02))
  }
  expect_near(taxed(consumption ~ 1), taxed(assets ~ 2), 1e-6)

  held <- inequality(solve_fpk(solve_hjb(model, 0)))$mean
  clearing <- eval(bquote(mean(wealth) ~ .(held)))
  expect_near(rate(w ~ 1, clearing, spent ~ consumption, more = c(spent = 1)), 0, 1e-7)
  expect_near(rate(w ~ 1, r ~ 0, spent ~ consumption, more = c(spent = 1)), 0, 1e-12)
})
