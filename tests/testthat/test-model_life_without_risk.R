riskless <- function(rho, lower, hours = NULL, gamma = 2, n = 400, ...) {
  life <- life_cycle(c(20, 80), ...)
  model <- ha_model(
    crra(gamma, rho), income_poisson(1), wealth_grid(lower, n = n), hours, life = life
  )
  solve_fpk(solve_hjb(model, 0.03))
}

# The mean gap from `plain` over life, as a share of the most wealth or debt, or of a year's pay.
life_gap <- function(frame, plain) {
  ages <- by_age(frame)
  gaps <- abs(ages$assets - stats::approx(plain$age, plain$wealth, ages$age)$y)
  sum(ages$mass * gaps) / max(abs(plain$wealth), 1)
}

test_that("lives without risk match plain R over patience, limits and hours", {
  skip_on_cran()
  all_hours <- list(NULL, hours_separable(0.5, 1), hours_ghh(0.5, 1), hours_leisure(0.4))
  cases <- expand.grid(rho = c(0.01, 0.045, 0.065), lower = c(0, -5, -100), hours = 1:4)
  for (k in seq_len(nrow(cases))) {
    # Every other one retires.
    last <- if (k %% 2 == 0) 65 else 80
    hours <- all_hours[[cases$hours[k]]]
    expect_no_warning(frame <- riskless(
      cases$rho[k], cases$lower[k], hours, n = 1000, retirement = if (last < 80) last,
      pension = 0.3 * (last < 80)
    ))
    plain <- plain_life(
      2, cases$rho[k], 0.03, cases$lower[k], hours,
      pay = function(age) age < last, pension = function(age) 0.3 * (age > last)
    )
    expect_lt(life_gap(frame, plain), 0.006, label = paste("The gap of case", k))
  }
})

test_that("a life that overshoots its limit within a step keeps its mass", {
  expect_near(sum(riskless(0.065, -5, hours_separable(0.5, 1), n = 1000)$mass), 1, 1e-12)
})

test_that("those who can work off their debt are held by no rule of thumb", {
  frame <- riskless(0.06, -100, hours_separable(0.5, 1), n = 1000)
  expect_near(sum(frame$mass * frame$wealth) / -8.7668, 1, 0.003)
})

test_that("wealth is smooth where the limit starts to tighten", {
  ages <- by_age(riskless(0.04, -5))
  plain <- plain_life(2, 0.04, 0.03, -5)
  expect_near(ages$assets, stats::approx(plain$age, plain$wealth, ages$age)$y, 0.01)
})

test_that("tables in steps are as accurate as smooth ones", {
  for (width in c(1, 5)) {
    knots <- seq(20 + width, 79, width)
    middles <- c(20, knots) + width / 2
    hazard <- stats::stepfun(knots, 5e-4 * exp(0.085 * (middles - 20)))
    pay <- stats::stepfun(knots, hump(middles))
    for (annuities in c(TRUE, FALSE)) {
      frame <- riskless(
        0.02, -100, profile = pay, retirement = 65, pension = 0.4, mortality = hazard,
        annuities = annuities
      )
      plain <- plain_life(
        2, 0.02, 0.03, -100, pay = function(age) pay(age) * (age < 65),
        pension = function(age) 0.4 * (age > 65), hazard = hazard, annuities = annuities
      )
      expect_lt(life_gap(frame, plain), 0.002)
    }
  }
})

test_that("a limit other than the user's is named where it binds", {
  expect_warning(
    riskless(0.08, -5, mortality = 0.001, bequest = 1, bequest_shift = 1, gamma = 0.3),
    "limit of -1.*bequest_shift", class = "hact_warning_limit"
  )
  expect_warning(
    riskless(0.07, -100, hours_separable(0.5, 1), gamma = 0.7), "hours repay",
    class = "hact_warning_limit"
  )
  unequal <- ha_model(
    crra(2, 0.12), income_poisson(c(0.1, 2), c(0.05, 0.05)), wealth_grid(-20, n = 200),
    life = life_cycle(c(20, 80), retirement = 50, pension = 1)
  )
  expect_warning(solve_fpk(solve_hjb(unequal, 0.03)), "worst state", class = "hact_warning_limit")
})

test_that("steps in age make up no inequality among retirees", {
  model <- ha_model(
    crra(2, 0.03), income_ar1(0.9, 0.2, 5), life = life_cycle(c(20, 80), NULL, 65, 0.4)
  )
  frame <- solve_fpk(solve_hjb(model, 0.03))
  # They face no risk and r = rho, so each keeps the same consumption.
  spread <- function(age) {
    with(
      frame[frame$age == age, ], sqrt(stats::cov.wt(cbind(consumption), mass, method = "ML")$cov)
    )
  }
  expect_near(c(spread(72), spread(79)) / c(spread(65)), 1, 0.03)
})

test_that("a windfall within a year is paid in full, whenever it comes", {
  for (when in c(50, 50.5)) {
    model <- ha_model(
      crra(2, 0.03), income_poisson(1), wealth_grid(n = 100), life = life_cycle(c(20, 80)),
      other_income = other_income(~ 2 * stats::dnorm(age, when, 0.3))
    )
    frame <- solve_fpk(solve_hjb(model, 0.03))
    expect_near(60 * sum(frame$mass * frame$other_income), 2, 0.01)
  }
})

test_that("a life without risk has no inequality within an age", {
  for (lower in c(0, -5)) {
    # With r = rho, all consume the annuity of their income.
    frame <- riskless(0.03, lower, n = 1000, retirement = 65, pension = 0.4)
    exact <- (1 - 0.6 * exp(-1.35) - 0.4 * exp(-1.8)) / (1 - exp(-1.8))
    expect_lt(sqrt(sum(frame$mass * (frame$consumption - exact)^2)), 0.005)
    expect_lte(max(tapply(frame$mass > 1e-12, frame$age, sum)), 2)
  }
})

test_that("a small estate is not biased by the bound beside it", {
  # With r = rho consumption is constant, and the estate is that less the shift.
  end <- exp(-1.8)
  income <- (1 - 0.6 * exp(-1.35) - 0.4 * end) / 0.03
  exact <- (income + 0.84 * end) / ((1 - end) / 0.03 + end)
  life <- life_cycle(c(20, 80), NULL, 65, 0.4, bequest = 1, bequest_shift = 0.84)
  for (process in list(income_poisson(1), income_poisson(c(0.99, 1.01), c(0.5, 0.5)))) {
    model <- ha_model(crra(2, 0.03), process, wealth_grid(-2), life = life)
    ages <- by_age(solve_fpk(solve_hjb(model, 0.03)))
    expect_near(ages$consumption, exact, 0.005)
    expect_near(ages$assets[nrow(ages)], exact - 0.84, 0.003)
  }
})

test_that("a `lower` far out of reach changes nothing", {
  expect_no_warning(frame <- riskless(0.05, -1e6, retirement = 65, pension = 0.8))
  plain <- plain_life(
    2, 0.05, 0.03, -1e6, pay = function(age) age < 65, pension = function(age) 0.8 * (age > 65)
  )
  expect_lt(life_gap(frame, plain), 0.002)
})
