test_that("every stationary reference case is met on the default grid", {
  for (case in read_cases("households.json")) {
    if (!case$kind %in% c("households", "equilibrium")) next
    model <- from_code(case$model)
    found <- if (case$kind == "households") {
      frame <- solve_fpk(solve_hjb(model, case$r))
      colSums(frame$mass * as.data.frame(frame)[sub("assets", "wealth", names(case$values))])
    } else {
      eq <- solve_equilibrium(model, from_code(case$market))
      expect_lt(equilibrium_misfit(eq, model), 1e-9)
      unlist(eq[names(case$values)])
    }
    expect_near(found / unlist(case$values), 1, 2e-4)
  }
})

test_that("random combinations of parts meet the plain residual and clear their goods market", {
  misfits <- vapply(c(1:25, 139, 255, 280), function(seed) {
    combination_misfit(random_combination(seed))
  }, 1)
  expect_lt(max(misfits), 1e-9)
  expect_gt(mean(misfits >= 0), 0.8)
})

test_that("each part, switched off, gives the plain model", {
  plain <- small_model(order = 2, lower = 0, upper = 200, n = 400)
  rate <- function(...) solve_equilibrium(update(plain, ...), huggett(3))$r
  off <- c(
    rate(other_income = other_income(~ 0 * wealth)), rate(risky = risky_asset(0, 0.2)),
    rate(risky = risky_asset(0.03, 0.2, leverage = 0)), rate(life = perpetual_youth(1e-12)),
    rate(hours = hours_separable(1e-9, 1)), rate(borrowing_premium = 0.05)
  )
  expect_near(off, rate(), 1e-7)
})

test_that("every stationary verb works with every part", {
  file <- withr::local_tempfile()
  for (model in models_with_parts(150)) {
    saveRDS(solve_equilibrium(model, firm()), file)
    eq <- readRDS(file)
    frame <- households(eq)
    expect_output(print(eq), "grid error")
    expect_near(inequality(eq)$mean / eq$assets, 1, 1e-8)
    expect_near(lorenz(eq)$share[nrow(lorenz(eq))], 1, 1e-9)
    expect_true(summary(mpc(eq))$mean > 0.005 && summary(mpc(eq))$mean < 0.2)
    expect_near(welfare(eq, eq)$gain, 0, 1e-12)
    expect_near(predict(eq)$consumption, frame$consumption, 1e-9 * max(frame$consumption))
    panel <- simulate(eq, 4000, seed = 1, times = c(0, 30))
    expect_near(mean(panel$wealth[panel$time == 30] < quantile(eq, 0.6)$value), 0.6, 0.035)
    swept <- sweep_equilibrium(model, firm(), data.frame(tfp = c(0.95, 1)))
    expect_near(swept$r[1], eq$r, 1e-12)
    fit <- calibrate_equilibrium(model, firm(), c(r = eq$r - 0.002), list(delta = c(0.05, 0.3)))
    expect_near(do.call(solve_equilibrium, fitted(fit))$r, eq$r - 0.002, 1e-7)
    expect_near(refine(eq, tol = 1e-5)$limit[1], eq$r, 2e-4)
    expect_true(nrow(summary(asset_curves(model, firm()))) == 1)
    for (result in list(eq, mpc(eq), welfare(eq, eq), panel)) {
      expect_s3_class(ggplot2::ggplot_build(plot(result)), "ggplot_built")
    }
  }
})

test_that("with mortality the rate may exceed rho", {
  eq <- solve_equilibrium(
    model_with(life = perpetual_youth(0.05), preferences = crra(1, 0.02)), firm()
  )
  expect_gt(eq$r, 0.02)
  # Wealth grows at r - rho until death.
  expect_near(glance(eq)$tail_exponent, 0.05 / (eq$r - 0.02), 1e-8)
})
