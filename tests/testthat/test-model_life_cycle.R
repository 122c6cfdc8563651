test_that("cohorts' wealth matches the reference within 0.3% of the peak", {
  for (case in Filter(function(x) x$kind == "life_cycle", read_cases("households.json"))) {
    frame <- solve_fpk(solve_hjb(from_code(case$model), case$r))
    profiles <- by_age(frame)
    expected <- case$values$assets_by_age
    expect_near(profiles$assets[match(case$age, profiles$age)], expected, 0.003 * max(expected))
    expect_near(sum(frame$mass * frame$wealth) / case$values$assets, 1, 0.003)
    expect_near(sum(frame$mass), 1, 1e-12)
    expect_gte(min(frame$mass), 0)
  }
})

test_that("without risk, consumption and its certainty equivalent have closed forms", {
  integral <- function(rate, to) -expm1(-rate * to) / rate
  for (psi in c(0.4, 1, 1.6)) {
    for (bequest in c(0, 4)) {
      life <- life_cycle(
        c(20, 80), retirement = 60, pension = 0.3, bequest = bequest, bequest_shift = 0.1
      )
      model <- ha_model(
        epstein_zin(7, psi, 0.03), income_poisson(1, 0), wealth_grid(-50, n = 300), life = life
      )
      frame <- solve_fpk(solve_hjb(model, 0.04))
      growth <- psi * 0.01
      resources <- 0.7 * integral(
        0.04, 40
      ) + 0.3 * integral(0.04, 60) + (bequest > 0) * 0.1 * exp(-2.4)
      first <- resources / (integral(0.04 - growth, 60) + bequest^psi * exp((growth - 0.04) * 60))
      profiles <- by_age(frame)
      error <- profiles$consumption / (first * exp(growth * (profiles$age - 20))) - 1
      expect_near(error[profiles$age <= 75], 0, 0.003)
      expect_near(error[profiles$age < 80], 0, 0.01)

      e <- if (psi == 1) 1e-7 else 1 - 1 / psi
      estate <- bequest * exp(-1.8) * c(1, (max(bequest, 1)^psi * exp(growth * 60))^e)
      ratio <- (integral(0.03 - e * growth, 60) + estate[2]) / (integral(0.03, 60) + estate[1])
      born <- predict(frame, data.frame(age = 20, wealth = 0))
      expect_near(born$certainty_equivalent / (first * ratio^(1 / e)), 1, 0.001)
    }
  }
})

test_that("a very long life starts like the infinite one", {
  wealth <- c(0, 0.5, 3, 10)
  for (hours in list(NULL, hours_leisure(0.4))) {
    forever <- predict(solve_hjb(model_with(hours = hours), 0.03), wealth)
    long <- solve_hjb(model_with(hours = hours, life = life_cycle(c(0, 400))), 0.03)
    young <- predict(long, data.frame(age = 0, wealth = wealth))
    expect_near(young$consumption / forever$consumption, 1, 5e-4)
    expect_near(young$certainty_equivalent / forever$certainty_equivalent, 1, 5e-4)
  }
})

test_that("a constant hazard approaches perpetual youth", {
  for (annuities in c(TRUE, FALSE)) {
    youth <- solve_equilibrium(model_with(life = perpetual_youth(0.05, annuities)), firm())
    life <- life_cycle(c(0, 300), mortality = 0.05, annuities = annuities)
    expect_near(solve_equilibrium(model_with(life = life), firm())$r, youth$r, 1e-4)
  }
})

test_that("nobody dies in debt, and the limit is what the poorest can repay", {
  frame <- solve_fpk(solve_hjb(life_model(lower = -3, preferences = crra(2, 0.1)), 0.03))
  limit <- tapply(frame$wealth, frame$age, min)
  left <- 85 - as.numeric(names(limit))
  exact <- pmax(-3, 0.25 * expm1(-0.03 * left) / 0.03)
  # Steps of a year round the corner where the limit starts to tighten, at a speed of 0.16.
  at_corner <- abs(left + log1p(-3 * 0.03 / 0.25) / 0.03) < 2.5
  expect_near(c(limit)[!at_corner], exact[!at_corner], 0.01)
  expect_near(c(limit)[at_corner], exact[at_corner], 0.16 / 3)
  expect_identical(min(frame$wealth[frame$age == 85]), 0)
  expect_lt(min(by_age(frame)$assets), -1)
  expect_gt(min(frame$consumption), 0)
})

test_that("steps fall on retirement and on jumps, and cohorts are weighted by survival", {
  life <- list(profile = function(age) 1 + (age > 41.3), retirement = 62.7, mortality = gompertz)
  benefit <- other_income(~ 0.1 * (age >= 70.2))
  profiles <- by_age(solve_fpk(solve_hjb(life_model(life = life, other_income = benefit), 0.03)))
  after <- match(c(41.3, 62.7, 70.2), profiles$age)
  expect_near(profiles$age[after] - profiles$age[after - 1], 0, 1e-5)
  expect_near(profiles$income[c(after[1:2] - 1, after[1:2])], c(1, 2, 2, 0.5), 1e-7)
  expect_near(profiles$other_income[after[3] - 1:0], c(0, 0.1), 1e-12)
  steps <- diff(profiles$age)
  density <- profiles$mass / (c(0, steps) + c(steps, 0))
  survival <- exp(-(gompertz(profiles$age) - gompertz(25)) / 0.09)
  expect_near(density / density[1], survival, 0.002)
})

test_that("tables stand for functions, and models survive saving", {
  table <- data.frame(Age = 110:0, value = gompertz(110:0), source = "made up")
  tabled <- life_model(
    life = list(mortality = table, profile = data.frame(age = 25:65, value = hump(25:65)))
  )
  workspace <- list2env(list(level = 0.0005), parent = globalenv())
  hazard <- evalq(function(age) level * exp(0.09 * (age - 25)), workspace)
  formula <- life_model(life = list(mortality = hazard))
  workspace$level <- 1
  assets <- function(model) inequality(solve_fpk(solve_hjb(model, 0.03)))$mean
  expect_near(assets(tabled) / assets(unserialize(serialize(formula, NULL))), 1, 0.001)
  expect_output(
    print(tabled), "ages 25 to 85, retirement = 65, pension = 0.5; profile and mortality"
  )
})

test_that("wrong lives are named", {
  expect_refusal(life_cycle(25:85), "a first and a later last age")
  expect_refusal(life_cycle(c(25, 85), retirement = 90), "`retirement` must be at most 85")
  expect_refusal(life_cycle(c(25, 85), pension = 0.5), "needs an age of `retirement`")
  expect_refusal(life_cycle(c(25, 85), function(age) 50 - age), "must not be negative.*age 85")
  expect_refusal(life_cycle(c(25, 85), mortality = data.frame(x = 1, y = 0)), "`age` and `value`")
  expect_refusal(life_cycle(c(25, 85), mortality = function(age) NA), "`mortality` must return")
  expect_refusal(
    solve_hjb(life_model(other_income = other_income(~ -2)), 0.03), "cannot pay its way"
  )
  expect_refusal(solve_hjb(life_model(n = 2e5), 0.03), "size limit")
  expect_refusal(by_age(small_equilibrium()), "no ages")
})

test_that("a life is solved wherever the corner of its limit falls between two ages", {
  # In this economy's equilibrium, a step of second order has no solution there.
  economy <- withr::with_preserve_seed(random_life(79))
  eq <- solve_equilibrium(economy$model, economy$market)
  other <- solve_equilibrium(update(economy$model, upper = 100), economy$market)
  expect_near(eq$assets / other$assets, 1, 0.002)
})

test_that("states that copy each other change nothing, however fast they switch", {
  # Two states are solved directly, and more by sweeps if they switch slowly enough.
  income <- income_poisson(c(0.5, 1.5), c(0.2, 0.2))
  solved <- function(income) {
    model <- ha_model(
      epstein_zin(5, 0.5, 0.03), income, wealth_grid(0, 200, 100, 3),
      risky = risky_asset(0.03, 0.2, 2), life = life_cycle(c(25, 85), hump, 65, 0.5, gompertz)
    )
    by_age(solve_fpk(solve_hjb(model, 0.02)))[c("assets", "consumption", "risky")]
  }
  two <- unlist(solved(income))
  for (rate in c(0.05, 1, 50)) {
    copies <- income_poisson(rep(1, 6), rate * (diag(6)[c(2:6, 1), ] - diag(6)))
    expect_near(unlist(solved(income_product(income, copies))), two, 1e-8)
  }
})
