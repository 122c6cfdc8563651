test_that("nodes follow the formula", {
  for (power in c(1, 2, 2.5)) {
    hjb <- solve_hjb(small_model(power = power), 0.02)
    expect_near(hjb$wealth, rep(-0.15 + 40.15 * seq(0, 1, length.out = 150)^power, 2), 1e-13)
  }
  expect_refusal(wealth_grid(1, 1), "`upper` must be above 1")
})

test_that("an automatic bound is reported, and more room changes nothing", {
  automatic <- small_model(upper = NULL)
  for (model in list(automatic, update(automatic, levels = c(0.9, 1.1), n = 600))) {
    eq <- solve_equilibrium(model, firm())
    upper <- glance(eq)$upper
    expect_identical(upper, max(households(eq)$wealth))
    # Four times the span with twice the cells has the same first nodes.
    wider <- update(model, upper = -0.15 + 4 * (upper + 0.15), n = 2 * model$grid$n - 1)
    expect_near(solve_equilibrium(wider, firm())$r, eq$r, 1e-9)
  }
})

test_that("units of money only scale the answer", {
  for (automatic in c(TRUE, FALSE)) {
    solve <- function(unit) {
      small_equilibrium(
        gamma = 20, levels = unit * c(0.5, 1.5), lower = -0.15 * unit,
        upper = if (!automatic) 40 * unit
      )
    }
    base <- solve(1)
    for (unit in c(1e-3, 1e6)) {
      eq <- solve(unit)
      expect_near(c(eq$r, eq$assets / unit) / c(base$r, base$assets), 1, 1e-9)
      expect_near(households(eq)$consumption / unit / households(base)$consumption, 1, 1e-9)
      expect_near(households(eq)$mass, households(base)$mass, 1e-9)
    }
  }
})

test_that("a life cycle has fewer nodes only if no `n` was given", {
  nodes <- function(model) sum(with(solve_hjb(model, 0.03), age == 25 & state == 1))
  model <- ha_model(crra(2, 0.03), income_ar1(0.9, 0.4, 5), life = life_cycle(c(25, 35)))
  expect_identical(nodes(model), 300L)
  expect_identical(nodes(update(model, lower = -1)), 300L)
  expect_identical(nodes(update(model, n = 1000)), 1000L)
  expect_identical(nodes(update(model, n = 2 * model$grid$n)), 2000L)
  expect_identical(nrow(solve_hjb(update(model, life = NULL), 0.01)), 5000L)
  expect_match(format(model), "300 nodes", all = FALSE)
  # As earlier versions saved it
  model$grid$n <- 1000L
  expect_identical(nodes(model), 1000L)
})

test_that("those nodes leave less error than the steps in age", {
  skip_on_cran()
  model <- ha_model(
    epstein_zin(5, 0.5, 0.03), income_ar1(0.95, 0.5, 7), life = life_cycle(c(25, 85), hump, 65, 0.6)
  )
  few <- solve_equilibrium(model, aiyagari(1, 0.36, 0.08))
  many <- solve_equilibrium(update(model, n = 1000), aiyagari(1, 0.36, 0.08))
  expect_near(few$r, many$r, 1e-6)
  expect_near(few$constrained / many$constrained, 1, 0.01)
  expect_near(summary(mpc(few))$mean / summary(mpc(many))$mean, 1, 0.01)
})
