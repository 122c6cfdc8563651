# A Taylor rule and a rule for taxes. `...` say how debt and any nominal amounts move.
monetary <- function(..., more = NULL, states = "debt", phi = 1.5, repay = 0.1) {
  market <- market_equations(
    i ~ steady(r) + phi * inflation, r ~ i - inflation,
    0.05 * inflation ~ 0.1 * (output - 1) + d(inflation), w ~ output - tax,
    tax ~ steady(r) * 2 + repay * (debt - 2) - deficit, assets ~ debt, ...,
    unknowns = c(r = 0.01, i = 0.01, inflation = 0, output = 1, w = 1, tax = 0.02, debt = 2, more),
    parameters = c(phi = phi, repay = repay, deficit = 0), states = states
  )
  solve_equilibrium(model_with(preferences = crra(2, 0.05), n = 150), market)
}

real_debt <- d(debt) ~ r * debt - tax
transfers <- list(deficit = function(t) 0.001 * exp(-0.5 * t))

test_that("a price level sums inflation and changes nothing real, however it is written", {
  real <- impulse_response(monetary(real_debt), transfers, 300)
  summed <- present_value(real$time, real$inflation, 0)
  nominal <- list(
    list(real_debt, d(P) ~ inflation * P, more = c(P = 1), states = c("debt", "P")),
    list(real_debt, inflation ~ d(log(P)), more = c(P = 1), states = c("debt", "P")),
    list(real_debt, d(P) ~ inflation, more = c(P = 1), states = c("debt", "P")),
    list(
      d(P * debt) ~ i * P * debt - P * tax, d(P) ~ inflation * P, more = c(P = 1),
      states = c("debt", "P")
    ),
    list(
      d(B) ~ i * B - P * tax, debt ~ B / P, d(P) ~ inflation * P, more = c(P = 1, B = 2),
      states = c("B", "P")
    )
  )
  for (arguments in nominal) {
    expect_warning(eq <- do.call(monetary, arguments), "`P`", class = "hact_warning_multiple")
    expect_gt(eq$P, 0.5)
    for (solve in list(impulse_response, solve_transition)) {
      expect_no_warning(path <- solve(eq, transfers, 300))
      expect_lt(relative_gap(path$output, real$output, 1), 0.01)
      expect_near((path$P[nrow(path)] / eq$P - 1) / summed, 1, 0.01)
    }
  }
})

test_that("a nominal amount that can jump follows the price level to the horizon", {
  eq <- suppressWarnings(monetary(
    real_debt, d(P) ~ inflation * P, (i + 0.02) * nominal ~ P * output + d(nominal),
    (r + 0.02) * real ~ output + d(real), more = c(P = 1, nominal = 30, real = 30),
    states = c("debt", "P")
  ))
  expect_no_warning(path <- impulse_response(eq, transfers, 300))
  expected <- eq$P * path$real + (path$P - eq$P) * eq$real
  expect_lt(relative_gap(path$nominal, expected, eq$nominal), 0.01)
})

test_that("a price level has no variance, but its growth has", {
  eq <- suppressWarnings(monetary(
    real_debt, d(P) ~ inflation * P, growth ~ d(log(P)), wage ~ P * w,
    more = c(P = 1, growth = 0, wage = 1), states = c("debt", "P")
  ))
  expect_warning(
    risk <- aggregate_risk(eq, list(deficit = shock_ar1(0.6, 0.001))), "`P`.*`wage`",
    class = "hact_warning_undefined"
  )
  expect_false(any(c("P", "wage") %in% names(risk)))
  found <- moments(risk, c("growth", "inflation"))$covariance
  expect_near(found / found[1], 1, 0.01)
})

test_that("a price level that is free to jump, or that has a trend, is named", {
  eq <- suppressWarnings(monetary(real_debt, d(P) ~ inflation * P, more = c(P = 1)))
  expect_error(
    impulse_response(eq, transfers, 300), "`P` cannot jump", class = "hact_error_indeterminate"
  )
  trending <- function(law) monetary(real_debt, law, more = c(P = 1), states = c("debt", "P"))
  expect_refusal(trending(d(P) ~ (inflation + 0.02) * P), "`P`.*trend", "no_equilibrium")
  hinted <- d(P) ~ (inflation + 0.02 - steady(inflation + 0.02)) * P
  expect_warning(expect_equal(trending(hinted)$P, 1), class = "hact_warning_multiple")
})

test_that("with a price level, a transition takes a shock that has nearly faded, and no other", {
  eq <- suppressWarnings(monetary(
    real_debt, d(P) ~ inflation * P, more = c(P = 100), states = c("debt", "P")
  ))
  slow <- list(deficit = function(t) 0.001 * exp(-0.05 * t))
  expected <- solve_transition(monetary(real_debt), slow, 250)
  expect_lt(relative_gap(solve_transition(eq, slow, 250)$output, expected$output, 1), 0.001)
  expect_refusal(solve_transition(eq, list(deficit = 0.001), 250), "`P` a trend")
})

test_that("several levels each keep their guess, and sum their own growth", {
  eq <- suppressWarnings(monetary(
    real_debt, d(P) ~ inflation * P, d(E) ~ (i - steady(i)) * E, d(total) ~ output - steady(output),
    more = c(P = 1, E = 2, total = 0), states = c("debt", "P", "E", "total")
  ))
  expect_near(c(eq$P, eq$E, eq$total), c(1, 2, 0), 1e-9)
  path <- impulse_response(eq, transfers, 300)
  summed <- function(name) present_value(path$time, path[[name]] - eq[[name]], 0)
  last <- unlist(path[nrow(path), c("P", "E", "total")]) - c(1, 2, 0)
  expect_near(last / c(summed("inflation"), 2 * summed("i"), summed("output")), 1, 0.01)
})
