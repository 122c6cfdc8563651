test_that("a tax on wealth is a lower return", {
  plain <- small_model(order = 2, upper = 200, n = 400)
  taxed <- solve_fpk(
    solve_hjb(update(plain, other_income = other_income(~ -levy * wealth, levy = 0.01)), 0.03)
  )
  expect_near(inequality(taxed)$mean, inequality(solve_fpk(solve_hjb(plain, 0.02)))$mean, 1e-7)
})

test_that("a means test makes the value non-concave, and can trap the poor", {
  tested <- function(benefit, income = two_states()) {
    part <- other_income(~ benefit * (wealth < 1), benefit = benefit)
    ha_model(crra(2, 0.05), income, wealth_grid(upper = 30, n = 600), other_income = part)
  }
  frame <- despite_the_grid(solve_fpk(solve_hjb(tested(0.15), 0.03)))
  low <- frame[frame$state == 2, ]
  expect_gt(max(diff(diff(low$value) / diff(low$wealth))), 0)
  expect_near(sum(frame$mass * frame$saving), 0, 1e-6)
  expect_gte(min(frame$mass), 0)

  bonus <- other_income(~ 0.5 * (wealth > 10 & wealth < 40))
  split <- ha_model(crra(2, 0.05), income_poisson(c(0.9, 1.1), c(1, 1)), other_income = bonus)
  expect_true("hact_warning_multiple" %in% warnings_of(solve_fpk(solve_hjb(split, 0))))
})

test_that("a formula that goes wrong is named with the wealth and the state", {
  solve <- function(formula) {
    solve_hjb(model_with(other_income = other_income(formula), lower = -1), 0.02)
  }
  expect_refusal(solve(~ log(wealth)), "wealth = -1, state = 1.*NaN")
  expect_refusal(solve(~ ifelse(state == 2, NA, 0)), "state = 2.*NA")
  expect_refusal(solve(~ c(wealth, 0)), "length 2, not one number")
  expect_refusal(solve(~ stop("broken")), "state = 1.*broken")
  expect_refusal(other_income(~ 0.1 * welth), "`welth`.*`wealth`")
})

test_that("a formula keeps the functions that it calls", {
  levy <- function(x) -0.01 * x
  model <- model_with(other_income = other_income(~ levy(wealth)))
  levy <- NULL
  frame <- solve_hjb(unserialize(serialize(model, NULL)), 0.02)
  expect_near(frame$other_income, -0.01 * frame$wealth, 1e-12)
})

test_that("its numbers may take the name of a part that the model lacks", {
  part <- other_income(~ pension * (state == 1) + floor, pension = 0.1, floor = 0)
  renamed <- other_income(~ aid * (state == 1) + base, aid = 0.1, base = 0)
  respond <- function(part, name) {
    eq <- solve_equilibrium(model_with(other_income = part), firm())
    paths <- stats::setNames(list(function(t) 0.1 + 0.01 * exp(-t)), name)
    impulse_response(eq, paths, 100)$consumption
  }
  expect_identical(respond(part, "pension"), respond(renamed, "aid"))
  expect_refusal(model_with(other_income = part, life = life_cycle(c(20, 80))), "`pension`.*too")
  expect_refusal(other_income(~rho, rho = 1), "`rho`.*something else")
})

test_that("a market that a trap keeps from clearing is put down to the trap", {
  model <- ha_model(
    crra(2, 0.05), income_poisson(c(0.4, 1.2), c(0.5, 0.15)),
    other_income = other_income(~ 0.3 * (wealth < 0.5))
  )
  for (market in list(firm(), update(firm(), balance = "labor_tax"))) {
    expect_error(solve_equilibrium(model, market), "can trap", class = "hact_error_no_equilibrium")
  }
  model <- ha_model(
    epstein_zin(5, 0.5, 0.04), income_poisson(c(2, 6), c(0.5, 0.05)), wealth_grid(-1),
    borrowing_premium = 0.08, other_income = other_income(~ 0.5 * exp(-pmax(wealth, 0))),
    life = perpetual_youth(0.02)
  )
  # Either side of the rate at which all leave the trap, assets are 0 and 39. Rounding decides
  # whether the grid finds a mixture between them.
  found <- tryCatch(solve_equilibrium(model, huggett(5))$assets, hact_error = conditionMessage)
  if (is.character(found)) expect_match(found, "indifferent") else expect_near(found, 5, 1e-6)
})

test_that("a formula that only starts at some age is solved", {
  costs <- other_income(~ -0.004 * level * pmax(age - 70, 0) * (age >= 70))
  frame <- solve_hjb(life_model(life = list(pension = 0.4), other_income = costs, n = 60), 0.03)
  level <- record_of(frame)$model$income$levels[frame$state]
  expect_near(frame$other_income, -0.004 * level * pmax(frame$age - 70, 0), 1e-9)
})

test_that("a formula acts household by household, however it is written", {
  flows <- function(formula, ...) {
    solve_hjb(model_with(other_income = other_income(formula), n = 60, ...), 0.02)
  }
  taper <- function(x, end = 20) if (x < end) 1 - x / end else 0
  looped <- function(x) {
    for (end in 20) share <- max(0, 1 - x / end)
    share
  }
  table <- stats::approxfun(c(0, 20), c(1, 0), rule = 2)
  formulas <- c(
    ~ 0.3 * level * max(0, 1 - wealth / 20), ~ 0.3 * level * taper(wealth),
    ~ if (wealth < 20 && level > 0) 0.3 * level * (1 - wealth / 20) else 0,
    ~ 0.3 * level * looped(wealth), ~ 0.3 * c(0.5, 1.5)[state] * table(wealth),
    ~ 0.3 * level * max(c(0, 1 - wealth / 20)), ~ 0.3 * level * (1 - pmin(wealth, 20) / 20),
    ~ 0.3 * level * ifelse(r > 0, taper(wealth), 0),
    ~ 0.3 * sum(level, -level * min(wealth / 20, 1))
  )
  for (formula in formulas) {
    found <- flows(formula)
    expected <- 0.3 * c(0.5, 1.5)[found$state] * pmax(0, 1 - found$wealth / 20)
    expect_near(found$other_income, expected, 1e-14)
  }
  old <- flows(~ if (age > 50) 0.1 else 0, life = life_cycle(c(25, 85)))
  expect_near(
    old$other_income[abs(old$age - 50) > 0.01] * 10, (old$age > 50)[abs(old$age - 50) > 0.01], 1e-12
  )
})

test_that("a summary of levels sees all states, and one of wealth is refused", {
  top <- solve_hjb(model_with(other_income = other_income(~ 0.1 * (level == max(level)))), 0.02)
  expect_identical(top$other_income, 0.1 * (top$state == 2))
  shares <- c(0.5, 0.5)
  poor <- c(
    ~ level < sum(shares * level), ~ level < sum(c(0.5, 0.5) * level), ~ level == level[1],
    ~ level < stats::median(level), ~ level < quantile(level, 0.5), ~ state < length(level),
    ~ identical(state, 1L), ~ level[state] < 1, ~ max(c(1, level)) == 1
  )
  for (formula in poor) {
    found <- solve_hjb(model_with(other_income = other_income(formula), n = 20, lower = 0), 0.02)
    expect_identical(found$other_income, as.double(found$state == 1))
  }
  expect_refusal(other_income(~ (pay <- w * level) < mean(pay)), "only one household")
  expect_refusal(other_income(~ 0.01 * (mean(wealth) - wealth)), "one household's wealth")
})

test_that("functions keep the values that they read, in lists and environments too", {
  settings <- new.env()
  settings$supply <- supply <- 2
  rules <- list(supply = function() supply)
  markets <- list(
    custom_market(function(r) list(w = 1), function(r, assets) assets - settings$supply),
    custom_market(function(r) list(w = 1), function(r, assets) assets - rules$supply()),
    custom_market(function(r) list(w = 1), function(r, assets) assets - get("supply")),
    custom_market(function(r) list(w = 1), function(r, assets) {
      supply <- 2 * supply
      2 * assets - supply
    }),
    custom_market(
      function(r) list(w = 1), function(r, assets, rule) assets - rule(),
      parameters = list(rule = function() supply)
    )
  )
  model <- model_with(other_income = other_income(~ 0.01 * settings$supply), n = 60)
  settings$supply <- supply <- 3
  for (market in markets) {
    eq <- solve_equilibrium(model, market)
    expect_near(c(eq$assets, households(eq)$other_income[1]), c(2, 0.02), 1e-7)
  }
})

test_that("formulas work where a package has made S4 generics of base functions", {
  skip_if_not_installed("Matrix")
  withr::local_package("Matrix")
  rates <- c(0.1, 0.3)
  formula <- ~ level / mean(level) - sum(diff(c(0, rates)) * pmax(level - c(0, 1), 0))
  found <- solve_hjb(update(small_model(), other_income = other_income(formula)), 0.02)
  expect_near(unique(found$other_income), c(0.5 - 0.05, 1.5 - 0.25), 1e-14)
})
