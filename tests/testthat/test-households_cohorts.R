pensions <- function(...) firm(government = government(balance = "labor_tax", ...))

test_that("the government pays pensions and takes estates, and goods markets clear", {
  eq <- solve_equilibrium(life_model(life = list(mortality = gompertz, bequest = 2)), pensions())
  frame <- households(eq)
  expect_near(eq$pensions, 0.5 * eq$w * sum(frame$mass[frame$age >= 65]), 1e-9)
  expect_gt(eq$estates, sum(frame$mass * gompertz(frame$age) * frame$wealth))
  expect_near(eq$labor_tax * eq$w * eq$labor + eq$estates, eq$pensions, 1e-9)
  expect_near(eq$output, eq$consumption + 0.1 * eq$assets, 1e-8)
  outside <- solve_equilibrium(fitted(eq)$model, firm())
  expect_near(accounts(outside)$outside, outside$pensions - outside$estates, 1e-12)
  expect_near(accounts(outside)$gap, 0, 1e-8)
})

test_that("r may lie on either side of rho", {
  expect_lt(solve_equilibrium(life_model(life = list(pension = 0)), pensions())$r, 0.03)
  expect_gt(solve_equilibrium(life_model(life = list(pension = 0.9)), pensions(debt = 2))$r, 0.03)
  bonds <- solve_equilibrium(life_model(lower = -2), huggett(1))
  expect_near(c(bonds$assets - 1, accounts(bonds)$gap), 0, 1e-4)
})

test_that("equations give the built-in economy", {
  model <- life_model(life = list(mortality = gompertz))
  market <- market_equations(
    r + 0.1 ~ 0.35 * 0.95 * (assets / labor)^-0.65, w ~ 0.65 * 0.95 * (assets / labor)^0.35,
    labor_tax * w * labor + estates ~ pensions,
    unknowns = c(r = 0.03, w = 1, labor_tax = 0.1)
  )
  model <- update(model, upper = 60)
  expect_near(solve_equilibrium(model, market)$r, solve_equilibrium(model, pensions())$r, 1e-9)
})

test_that("seeded combinations of parts clear, and their goods markets with them", {
  for (seed in 1:8) {
    economy <- random_life(seed)
    eq <- solve_equilibrium(update(economy$model, n = 90), economy$market)
    expect_near(accounts(eq)$gap / eq$output, 0, 1e-8)
  }
})

test_that("a retiree with no income holds Merton's share, and does not work", {
  model <- life_model(
    life = list(pension = 0), risky = risky_asset(0.03, 0.2), hours = hours_ghh(0.5, 1)
  )
  old <- predict(solve_hjb(model, 0.02), data.frame(age = 72.5, wealth = 5))
  expect_near(old$risky / 5, 0.03 / (5 * 0.04), 1e-3)
  expect_identical(old$hours, c(0, 0))
})

test_that("types may differ in their ages, or have none", {
  early <- life_model(life = list(retirement = 60.4))
  parts <- lapply(list(early, life_model()), function(x) by_age(solve_fpk(solve_hjb(x, 0.02))))
  mixed <- ha_population(
    early = early, late = life_model(), heirs = model_with(), shares = c(0.2, 0.6, 0.2)
  )
  frame <- solve_fpk(solve_hjb(mixed, 0.02))
  expect_true(all(is.na(frame$age) == (frame$type == "heirs")))
  at <- function(profiles) profiles$assets[profiles$age == 50]
  expect_near(at(by_age(frame)), 0.25 * at(parts[[1]]) + 0.75 * at(parts[[2]]), 1e-6)
  expect_identical(nrow(simulate(frame, 10, 1, times = 0:1)), 20L)
  expect_near(summary(welfare(frame, frame))$mean, 0, 1e-12)
  expect_near(accounts(solve_equilibrium(mixed, pensions()))$gap, 0, 1e-7)
})

test_that("propensities are those of spreading a windfall over the rest of life", {
  frame <- solve_fpk(
    solve_hjb(life_model(preferences = crra(2, 0.03), life = list(pension = 0.3)), 0.03)
  )
  shares <- mpc(frame, horizon = 1)
  old <- shares[shares$age %in% c(70, 80) & shares$wealth > 1 & shares$wealth < 10, ]
  expect_near(old$mpc * -expm1(-0.03 * (85 - old$age)) / 0.03, 1, 0.01)
  expect_near(
    shares$mpc[shares$age == 84.5 & shares$wealth > 0.1 & shares$wealth < 5],
    0.015 / -expm1(-0.015), 0.002
  )
  expect_s3_class(ggplot2::ggplot_build(plot(shares)), "ggplot_built")
})

test_that("simulated lives agree with the distribution", {
  model <- life_model(
    life = list(mortality = gompertz), lower = -1, risky = risky_asset(0.02, 0.15)
  )
  frame <- solve_fpk(solve_hjb(model, 0.03))
  panel <- simulate(frame, 4000, seed = 1, times = c(0, 70))
  later <- panel[panel$time == 70, ]
  expect_near(mean(later$wealth) / inequality(frame)$mean, 1, 0.04)
  expect_near(mean(later$consumption) / inequality(frame, "consumption")$mean, 1, 0.02)
  expect_near(mean(later$age), sum(frame$mass * frame$age), 0.7)
  expect_near(stats::sd(later$wealth) / inequality(frame)$sd, 1, 0.05)
})

test_that("welfare is that of the newborn", {
  model <- life_model(life = list(pension = 0.2))
  old <- solve_fpk(solve_hjb(model, 0.03))
  new <- solve_fpk(solve_hjb(model, 0.03, w = 1.1))
  gains <- welfare(new, old)
  expect_identical(gains$age, c(25, 25))
  expect_near(c(gains$gain, social_welfare(new, old)$gain), 0.1, 1e-9)
  expect_s3_class(ggplot2::ggplot_build(plot(gains)), "ggplot_built")
})

test_that("welfare warns where the newborn's value is minus infinity", {
  warned <- function(psi, shift) {
    life <- list(pension = 0.2, mortality = 0.002, bequest = 2, bequest_shift = shift)
    model <- life_model(preferences = epstein_zin(5, psi, 0.03), life = life)
    frame <- solve_fpk(solve_hjb(model, 0.03))
    c(warnings_of(welfare(frame, frame)), warnings_of(social_welfare(frame, frame)))
  }
  expect_identical(sum(warned(0.3, 0) == "hact_warning_resolution"), 2L)
  expect_length(c(warned(0.3, 0.1), warned(0.6, 0)), 0)
})

test_that("calibration, sweeps, refine(), summaries and plots work", {
  model <- life_model(n = 90)
  eq <- calibrate_equilibrium(model, pensions(), c(labor_tax = 0.15), list(pension = c(0.1, 0.8)))
  swept <- sweep_equilibrium(
    model, pensions(), data.frame(pension = eq$pension, retirement = c(65, 67))
  )
  expect_near(swept$labor_tax[1], 0.15, 1e-6)
  expect_lt(swept$labor_tax[2], 0.14)
  expect_near(sum(with(summary(eq), share * mean_wealth)), eq$assets, 1e-9)
  expect_near(inequality(eq, "earnings")$mean, eq$w * eq$labor, 1e-9)
  expect_output(print(eq), "Life cycle.*pensions")
  expect_s3_class(ggplot2::ggplot_build(plot(eq)), "ggplot_built")
  expect_s3_class(ggplot2::ggplot_build(plot(by_age(eq), "gini")), "ggplot_built")

  case <- read_cases("households.json")$life_cycle_bequest
  refined <- refine(solve_hjb(update(from_code(case$model), n = 100), case$r), tol = 1e-4)
  expect_near(refined$limit[1] / case$values$assets, 1, 5e-5)
})

test_that("dynamics are refused by name", {
  eq <- solve_equilibrium(life_model(n = 60), firm())
  expect_refusal(solve_transition(eq, list(tfp = 1), 100), "life_cycle")
  expect_refusal(impulse_response(eq, list(tfp = 1), 100), "life_cycle")
  expect_refusal(sequence_jacobian(eq, horizon = 100), "life_cycle")
  expect_refusal(aggregate_risk(eq, list(tfp = shock_ar1(0.5, 0.1))), "life_cycle")
})
