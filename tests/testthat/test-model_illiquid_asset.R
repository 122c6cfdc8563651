mean_of <- function(frame, column) sum(frame$mass * frame[[column]])

test_that("means match the reference within 2%, and within 0.3% after refine()", {
  for (case in Filter(function(x) x$kind == "two_assets", read_cases("households.json"))) {
    frame <- solve_fpk(solve_hjb(from_code(case$model), case$r))
    expected <- unlist(case$values)
    found <- vapply(sub("assets", "wealth", names(expected)), mean_of, 1, frame = frame)
    expect_near(found / expected, 1, 0.02)
    expect_gte(min(frame$mass), 0)
    expect_near(sum(frame$mass), 1, 1e-12)
    refined <- refine(frame)
    refined <- refined[match(names(expected), refined$quantity), ]
    expect_near(refined$limit / expected, 1, 0.003)
    expect_true(
      all(abs(refined$limit - expected) < refined$error + 2 * case$relative_error * expected)
    )
  }
})

test_that("the choices and the value solve the equation, by central differences in plain R", {
  model <- two_asset_model(
    n = 121, asset = list(contribution = 0.05), preferences = epstein_zin(6, 1.5, 0.06)
  )
  frame <- solve_fpk(solve_hjb(model, 0.01))
  inner <- frame[frame$mass > 1e-5 & frame$wealth > 0.3 & frame$illiquid > 0.3, ]
  at <- function(liquid = 0, illiquid = 0, state = inner$state) {
    points <- data.frame(
      wealth = inner$wealth + liquid, illiquid = inner$illiquid + illiquid, state
    )
    log(predict(frame, points)$certainty_equivalent)
  }
  by_liquid <- (at(1e-4) - at(-1e-4)) / 2e-4
  by_illiquid <- (at(0, 1e-4) - at(0, -1e-4)) / 2e-4
  growth <- (inner$consumption / inner$certainty_equivalent)^(1 / 3)
  expect_near(0.06 * growth / inner$consumption / by_liquid, 1, 0.003)
  price <- by_illiquid / by_liquid - 1
  expect_near(
    inner$deposit / (inner$illiquid + 0.25), sign(price) * pmax(abs(price) - 0.03, 0) / 2, 0.002
  )
  cost <- with(inner, 0.03 * abs(deposit) + deposit^2 / (illiquid + 0.25))
  paid <- with(inner, 0.01 * wealth + 0.95 * income - consumption - deposit - saving)
  expect_near(paid, inner$adjustment_cost, 1e-12)
  # A node at which both directions pay mixes two deposits, whose costs are convex.
  expect_lt(mean(abs(paid - cost) > 1e-12), 0.01)
  expect_near(paid, cost, 1e-6)
  drift <- with(
    inner, saving * by_liquid + (0.04 * illiquid + 0.05 * income + deposit) * by_illiquid
  )
  switching <- 0.2 * expm1(-5 * (at(state = 3 - inner$state) - at())) / -5
  expect_near(0.18 * (growth - 1) + drift + switching, 0, 3e-5)
})

test_that("without a premium or costs, or with prohibitive costs, there is one asset", {
  one <- solve_fpk(solve_hjb(model_with(preferences = crra(2, 0.06), n = 1000), 0.03))
  free <- list(premium = 0, linear = 0, convex = 1e-3, floor = 1)
  two <- solve_fpk(solve_hjb(two_asset_model(n = 61, lower = 0, asset = free), 0.03))
  expect_near(inequality(two, "net_worth")$mean / inequality(one)$mean, 1, 0.01)
  dear <- list(premium = 0.005, linear = 0.9, convex = 0.5)
  two <- solve_fpk(solve_hjb(two_asset_model(n = 61, lower = 0, asset = dear), 0.03))
  expect_near(mean_of(two, "illiquid"), 0, 1e-8)
  expect_near(inequality(two)$mean / inequality(one)$mean, 1, 0.005)
})

test_that("seeded models with other parts solve, and their budgets add up", {
  for (seed in c(1:12, 112, 259)) {
    case <- random_two_assets(seed)
    frame <- solve_fpk(solve_hjb(case$model, case$r))
    expect_lt(two_asset_gap(frame, case$r), 1e-8)
    expect_gte(min(frame$mass), 0)
    # Where nobody is liquid, the scheme's error can put its own mean below the limit.
    means <- population_means(frame)
    expect_near(mean_of(frame, "wealth"), max(means$assets, min(frame$wealth)), 1e-6)
    expect_near(mean_of(frame, "illiquid"), means$illiquid, 1e-6)
  }
})

test_that("hours count the illiquid worth of contributions", {
  model <- two_asset_model(n = 61, hours = hours_ghh(0.5, 1), asset = list(contribution = 0.2))
  frame <- solve_fpk(solve_hjb(model, 0.01))
  moving <- frame[frame$deposit < 0 & frame$mass > 1e-6 & frame$illiquid > 0, ]
  expect_gt(nrow(moving), 100)
  price <- 0.97 + 2 * moving$deposit / (moving$illiquid + 0.25)
  expect_near(moving$hours^2, c(0.5, 1.5)[moving$state] * (0.8 + 0.2 * price), 1e-4)
})

test_that("aiyagari() clears both markets, with taxes, mortality and types", {
  youth <- two_asset_model(life = perpetual_youth(0.02), hours = hours_separable(0.5, 1))
  mixed <- ha_population(
    two = youth, one = model_with(n = 100, preferences = crra(2, 0.1)), shares = c(0.8, 0.2)
  )
  public <- government(
    capital_tax = 0.2, debt = 0.6, spending = 0.2, progressivity = 0.1, balance = "labor_tax"
  )
  for (model in list(two_asset_model(), mixed)) {
    eq <- solve_equilibrium(model, aiyagari(1, 0.36, 0.08, government = public))
    frame <- households(eq)
    expect_near(mean_of(frame, "wealth"), 0.6, 1e-6)
    expect_near(eq$r + eq$premium + 0.08, 0.36 * eq$output / mean_of(frame, "illiquid"), 1e-7)
    expect_near(accounts(eq)$gap, 0, 1e-7)
    expect_gt(accounts(eq)$other_uses, eq$adjustment_cost)
  }
  expect_warning(
    bonds <- solve_equilibrium(two_asset_model(), huggett(0.3)), class = "hact_warning_multiple"
  )
  expect_near(accounts(bonds)$gap, 0, 1e-7)
  expect_output(print(bonds), "Illiquid grid: 26 nodes from 0 to .* \\(chosen by the solver\\)")
})

test_that("both markets clear even if nobody holds bonds at the first guess", {
  model <- ha_model(
    epstein_zin(1.3, 1.15, 0.036), income_ar1(0.9, 0.15, 3), hours = hours_leisure(0.6),
    illiquid = illiquid_asset(0.01, linear = 0, convex = 2, floor = 1e-6, contribution = 0.135)
  )
  eq <- solve_equilibrium(model, aiyagari(1, 0.36, 0.08, government = government(debt = 0.15)))
  expect_near(mean_of(households(eq), "wealth"), 0.15, 1e-5)
  expect_near(accounts(eq)$gap, 0, 1e-6)
  expect_lt(eq$premium, 0)
  expect_refusal(
    solve_equilibrium(
      two_asset_model(asset = list(convex = 10, floor = 1e-6)), firm(debt = 0.5)
    ),
    "too little capital", "no_equilibrium"
  )
})

test_that("panels agree with the distribution", {
  frame <- solve_fpk(solve_hjb(two_asset_model(n = 61, life = perpetual_youth(0.02)), 0.015))
  later <- simulate(frame, 6000, seed = 1, times = 80)
  for (column in c("wealth", "illiquid", "consumption")) {
    error <- stats::sd(later[[column]]) / sqrt(6000)
    expect_near(mean(later[[column]]), mean_of(frame, column), 3.5 * error)
  }
  expect_near(stats::sd(later$illiquid) / inequality(frame, "illiquid")$sd, 1, 0.04)
  income <- c(0.5, 1.5)[later$state] / 24
  short <- later$wealth < -0.5 + income | (later$wealth > -1e-3 & later$wealth < income)
  expect_near(hand_to_mouth(frame)$wealthy, mean(short & later$illiquid > income), 0.03)
})

test_that("the other verbs know both assets", {
  frame <- solve_fpk(solve_hjb(two_asset_model(), 0.015))
  expect_near(
    inequality(frame, "net_worth")$mean, mean_of(frame, "wealth") + mean_of(frame, "illiquid"),
    1e-12
  )
  income <- with(frame, income + 0.015 * wealth + 0.08 * pmin(wealth, 0) + 0.045 * illiquid)
  expect_near(inequality(frame, "total_income")$mean, sum(frame$mass * income), 1e-10)
  expect_equal(predict(frame)$consumption, frame$consumption)
  expect_refusal(predict(frame, 1), "`wealth` and `illiquid`")
  expect_near(sum(with(summary(frame), share * mean_illiquid)), mean_of(frame, "illiquid"), 1e-12)
  expect_near(hand_to_mouth(frame, 0)$total, sum(frame$mass[frame$wealth %in% c(-0.5, 0)]), 1e-12)
  shares <- despite_the_grid(mpc(frame, amount = 0.02))
  at_zero <- frame$wealth == 0
  expect_gt(
    stats::weighted.mean(shares$mpc[at_zero], frame$mass[at_zero]), 1.2 * summary(shares)$mean
  )
  richer <- solve_fpk(solve_hjb(two_asset_model(), 0.015, w = 1.01))
  expect_gt(summary(welfare(richer, frame))$mean, 0.007)
  for (plot in list(plot(frame), plot(frame, "density"), plot(frame, "saving"), plot(shares))) {
    expect_s3_class(ggplot2::ggplot_build(plot), "ggplot_built")
  }
  copy <- unserialize(serialize(frame, NULL))
  expect_identical(hand_to_mouth(copy), hand_to_mouth(frame))
})

test_that("calibration and sweeps reach the asset's numbers", {
  market <- aiyagari(1, 0.36, 0.08, government = government(debt = 0.5))
  eq <- calibrate_equilibrium(
    two_asset_model(), market, c(premium = 0.02), list(convex = c(0.3, 3)), tol = 1e-5
  )
  swept <- sweep_equilibrium(two_asset_model(), market, data.frame(convex = eq$convex * c(1, 0.5)))
  expect_near(swept$premium[1], 0.02, 1e-5)
  expect_lt(swept$premium[2], 0.018)
})

test_that("ill-posed and oversized models are named", {
  expect_refusal(solve_hjb(two_asset_model(), 0.03), "Illiquid wealth grows without bound")
  expect_refusal(solve_hjb(two_asset_model(asset = list(convex = 20)), 0.01), "cannot keep up")
  expect_refusal(
    solve_hjb(two_asset_model(asset = list(premium = -0.05)), 0.07), "liquid wealth grows"
  )
  expect_refusal(
    two_asset_model(risky = risky_asset(0.02, 0.2)), "does not combine with `risky_asset"
  )
  expect_refusal(two_asset_model(life = life_cycle(c(20, 80))), "does not combine with `life_cycle")
  expect_refusal(two_asset_model(n = 2000), "size limit")
  expect_refusal(
    solve_equilibrium(two_asset_model(lower = 0), firm()), "not determined", "no_equilibrium"
  )
})

test_that("a bond market clears where liquid wealth falls with the rate", {
  skip_on_cran()
  model <- ha_model(
    crra(2, 0.06), income_ar1(0.9, 0.6, 3), illiquid = illiquid_asset(0.03, 0.04, 0.8, 2, 0.2)
  )
  expect_warning(eq <- solve_equilibrium(model, huggett(0.1)), class = "hact_warning_multiple")
  liquid <- function(r) inequality(solve_fpk(solve_hjb(model, r)))$mean
  expect_near(liquid(eq$r), 0.1, 0.002)
  expect_lt(liquid(eq$r + 0.002), 0.09)
  expect_error(
    solve_equilibrium(model, huggett(0.5)), "too few bonds", class = "hact_error_no_equilibrium"
  )
})
