savers <- function() model_with(preferences = crra(2, 0.05), n = 150)

rate_cut <- list(surprise = function(t) -0.01 * exp(-0.5 * t))

respond <- function(market, model = savers()) {
  impulse_response(solve_equilibrium(model, market), rate_cut, 200)
}

# Taxes answer debt by `repay`, but not the rate. Goods take the place of the bond market.
indebted <- function(states = "debt", repay = 0.1, phi = 1.5) {
  market_equations(
    r ~ steady(r) + (phi - 1) * inflation + surprise,
    0.05 * inflation ~ 0.1 * (output - 1) + d(inflation), w ~ output - tax,
    tax ~ 0.2 + steady(r) * 2 + repay * (debt - 2), d(debt) ~ r * debt + 0.2 - tax,
    output ~ consumption + 0.2,
    unknowns = c(r = 0.02, inflation = 0, output = 1, w = 0.76, tax = 0.24, debt = 2),
    parameters = c(repay = repay, phi = phi, surprise = 0), states = states
  )
}

# Inflation is zero in the steady state. `...` are more equations, for the unknowns in `more`.
anchored <- function(..., more = NULL, states = character()) {
  market_equations(
    r ~ steady(r) + 0.5 * inflation + surprise, ...,
    0.05 * inflation ~ 0.1 * (output - 1) + d(inflation), w ~ output - 0.2 - r * 2, assets ~ 2,
    unknowns = c(r = 0.02, inflation = 0, output = 1, w = 0.76, more),
    parameters = c(surprise = 0), states = states
  )
}

# Each value of a parameter that a hint names, as arguments for update().
hinted_values <- function(error) {
  text <- conditionMessage(error)
  found <- regmatches(text, gregexpr("`\\w+` = -?[0-9]+(\\.[0-9]+)?", text))[[1]]
  lapply(strsplit(gsub("`", "", found), " = "), function(x) setNames(list(as.numeric(x[2])), x[1]))
}

test_that("a steady state that holds at any scale warns, until the scale is fixed", {
  # These households hold 5 at r = 0.02 and w = 0.9, and so twice as much at twice the wage.
  model <- ha_model(crra(1, 0.06), income_ar1(0.91, 0.92, 7), wealth_grid(n = 300, order = 2))
  held <- market_equations(assets ~ 5, unknowns = c(rho = 0.06), parameters = c(r = 0.02, w = 0.9))
  model <- update(model, rho = solve_equilibrium(model, held)$rho)
  tree <- function(...) {
    market_equations(r * price ~ 0.1 * output + d(price), w ~ 0.9 * output, assets ~ price, ...)
  }
  for (scale in 1:2) {
    market <- tree(unknowns = scale * c(price = 5, w = 0.9, output = 1), parameters = c(r = 0.02))
    expect_warning(
      eq <- solve_equilibrium(model, market), "not unique", class = "hact_warning_multiple"
    )
    expect_near(c(eq$output, eq$assets / 5) / scale, 1, 1e-3)
  }
  market <- tree(unknowns = c(price = 5, w = 0.9, r = 0.01), parameters = c(output = 2))
  expect_near(expect_no_warning(solve_equilibrium(model, market))$r, 0.02, 1e-5)
})

test_that("a return at or near zero is not taken for a steady state that is free to move", {
  for (r in c(1e-3, 1e-5, 0)) {
    eq <- expect_no_warning(
      calibrate_equilibrium(savers(), anchored(), c(r = r), list(rho = c(0.02, 0.2)))
    )
    expect_near(expect_no_warning(solve_equilibrium(fitted(eq)$model, anchored()))$r, r, 1e-6)
  }
})

test_that("each value that a hint names gives one bounded path", {
  cases <- list(
    indeterminate = update(sticky_prices(), phi = 0.5), explosive = sticky_prices(repay = -0.1),
    explosive = indebted(repay = 0)
  )
  for (k in seq_along(cases)) {
    values <- hinted_values(expect_refusal(respond(cases[[k]]), "It has one", names(cases)[k]))
    expect_gt(length(values), 0)
    for (value in values) {
      expect_s3_class(respond(do.call(update, c(list(cases[[k]]), value))), "hact_impulse")
    }
  }
})

test_that("debt that is never repaid is not blamed on its being a state", {
  error <- expect_refusal(respond(indebted(repay = 0)), "`repay` = ", "explosive")
  expect_no_match(conditionMessage(error), "`states`")
  expect_refusal(respond(indebted(character(), repay = 0)), "no bounded path", "explosive")
})

test_that("a stock that is missing from `states` is named, and declaring it cures", {
  expect_refusal(respond(indebted(character())), "`debt`.*add to `states`", "explosive")
  path <- respond(indebted("debt"))
  expect_near(path$debt[1], 2, 1e-6)
  expect_lt(relative_gap(path$assets, path$debt, 2), 0.01)

  inertial <- function(states) {
    market_equations(
      d(i) ~ 2 * (steady(r) + 1.5 * inflation + surprise - i), r ~ i - inflation,
      0.05 * inflation ~ 0.1 * (output - 1) + d(inflation), w ~ output - 2 * r, assets ~ 2,
      unknowns = c(i = 0.02, r = 0.02, inflation = 0, output = 1, w = 1),
      parameters = c(surprise = 0), states = states
    )
  }
  expect_refusal(respond(inertial(character())), "if `i` cannot jump", "indeterminate")
  expect_near(respond(inertial("i"))$i[1], solve_equilibrium(savers(), inertial("i"))$r, 1e-8)
})

test_that("a price that cannot jump, or that revalues nothing, is named, and the hint cures", {
  tree <- function(states = character(), revaluation = ~ price / steady(price)) {
    market_equations(
      r ~ steady(r) + 0.5 * log(output) + surprise, r * price ~ 0.1 * output + d(price),
      w ~ 0.9 * output, assets ~ price,
      unknowns = c(r = 0.02, output = 1, price = 4, w = 0.9), parameters = c(surprise = 0),
      states = states, revaluation = revaluation
    )
  }
  model <- unit_elasticity()
  expect_refusal(respond(tree("price"), model), "`price` can jump.*not in `states`", "explosive")
  expect_refusal(respond(tree(revaluation = NULL), model), "`revaluation`.*`price`", "explosive")
  expect_refusal(
    respond(priced(consumption ~ output, NULL), model), "`price`.*`revaluation`", "explosive"
  )
  # Following any of these gives the closed form of priced().
  for (market in list(tree(), priced(consumption ~ output))) {
    path <- respond(market, model)
    output <- solve_equilibrium(model, market)$output
    expect_lt(relative_gap(path$output / output - 1, 0.01 * exp(-0.5 * path$time), 0), 0.001)
  }

  expect_refusal(respond(indebted(c("debt", "inflation"))), "`inflation` can jump", "explosive")
  expect_gt(respond(indebted("debt"))$inflation[1], 1e-4)
})

test_that("a level that nearly drifts does not return in time, and says so", {
  market <- anchored(d(level) ~ inflation - 2e-5 * level, more = c(level = 0), states = "level")
  expect_true("hact_warning_horizon" %in% warnings_of(leaky <- respond(market)))
  summed <- with(respond(anchored()), present_value(time, inflation, 0))
  expect_near(leaky$level[nrow(leaky)] / summed, 1, 0.01)
})

test_that("no hint is given that would leave a deficit unpaid", {
  market <- market_equations(
    r ~ 0.0055 + (phi - 1) * inflation, 0.05 * inflation ~ 0.1 * (output - 1) + d(inflation),
    w ~ output - tax, tax ~ 0.011 - deficit, d(debt) ~ r * debt - tax, output ~ consumption,
    unknowns = c(r = 0.01, inflation = 0, output = 1, w = 0.9, tax = 0.02, debt = 2),
    parameters = c(phi = 1, deficit = 0), states = "debt"
  )
  eq <- suppressWarnings(solve_equilibrium(savers(), market))
  error <- expect_error(
    suppressWarnings(impulse_response(eq, list(deficit = function(t) 0.001 * exp(-t)), 200)),
    class = "hact_error_explosive"
  )
  expect_no_match(conditionMessage(error), "can jump")
})

test_that("a share whose threshold lies on a mass has no linear response, but its hints work", {
  below <- function(threshold) {
    solve_equilibrium(savers(), market_equations(
      assets ~ 1, share ~ mean(wealth < threshold), unknowns = c(r = 0.01, share = 0),
      parameters = c(threshold = threshold)
    ))
  }
  looser <- list(lower = function(t) -0.01 * (1 - exp(-0.5 * t)))
  eq <- below(0)
  expect_refusal(impulse_response(eq, looser, 100), "no derivative")
  # All who are at the limit are in debt as soon as it falls.
  path <- solve_transition(eq, looser, 100)
  expect_near(path$share[1], 0, 1e-9)
  expect_gt(min((path$share - path$constrained)[-1]), -1e-9)

  eq <- below(0.5)
  path <- solve_transition(eq, looser, 100)
  linear <- impulse_response(eq, looser, 100, path$time)
  expect_lt(relative_gap(linear$share, path$share, eq$share), 0.02)
})

test_that("accounts give NA for what the equations do not name", {
  unnamed <- market_equations(
    r ~ 0.36 * Y / K - 0.08, w ~ 0.64 * Y, Y ~ tfp * K^0.36, assets ~ K,
    unknowns = c(r = 0.02, w = 1, Y = 1.7, K = 5), parameters = c(tfp = 1)
  )
  eq <- solve_equilibrium(savers(), unnamed)
  for (x in list(eq, impulse_response(eq, list(tfp = fading(1, 0.01)), 200))) {
    found <- accounts(x)
    unknown <- unlist(found[c("output", "investment", "capital", "spending", "outside")])
    expect_identical(unique(unknown), NA_real_)
    expect_near(found$consumption, x$consumption, 1e-9)
    expect_near(found$gap, 0, 1e-6)
  }

  named <- market_equations(
    r ~ 0.36 * output / capital - 0.08, w ~ 0.64 * output, output ~ capital^0.36,
    assets ~ capital, investment ~ 0.08 * capital + d(capital),
    unknowns = c(r = 0.02, w = 1, output = 1.7, capital = 5, investment = 0.4),
    parameters = c(spending = 0)
  )
  found <- accounts(solve_equilibrium(savers(), named))
  expect_near(with(found, c(output, capital, investment)), c(eq$Y, eq$K, 0.08 * eq$K), 1e-5)
  expect_near(found$outside, 0, 1e-5)
})

test_that("a scale that only the grid's error fixes is not taken for the steady state", {
  model <- ha_model(
    crra(1, 0.06), income_poisson(c(0.5, 1.5), c(0.2, 0.2)), wealth_grid(n = 150, order = 2)
  )
  held <- market_equations(assets ~ 5, unknowns = c(rho = 0.06), parameters = c(r = 0.02, w = 0.9))
  model <- update(model, rho = solve_equilibrium(model, held)$rho)
  market <- market_equations(
    r * price ~ 0.1 * output + d(price), w ~ 0.9 * output, assets ~ price,
    unknowns = c(price = 10, w = 1.8, output = 2), parameters = c(r = 0.02)
  )
  expect_warning(solve_equilibrium(model, market), "not unique", class = "hact_warning_multiple")
})

test_that("a long chain of fast states is not taken for explosive", {
  model <- ha_model(
    crra(2, 0.05), income_poisson(c(0.5, 1.5), c(0.2, 0.2)), wealth_grid(n = 150, order = 2)
  )
  impact <- function(count) {
    lags <- sprintf("lag%d", seq_len(count))
    chain <- sprintf("d(%1$s) ~ 200 * (%2$s - %1$s)", lags, c("output", lags[-count]))
    rule <- sprintf("r ~ steady(r) + 0.5 * inflation + 0.1 * (lag%d - 1) + surprise", count)
    guesses <- c(r = 0.02, inflation = 0, output = 1, w = 1, stats::setNames(rep(1, count), lags))
    market <- do.call(market_equations, c(
      0.02 * inflation ~ 0.1 * (output - 1) + d(inflation), w ~ output - 2 * r, assets ~ 2,
      lapply(c(chain, rule), stats::as.formula, baseenv()),
      list(unknowns = guesses, parameters = c(surprise = 0), states = lags)
    ))
    cut <- list(surprise = function(t) -0.01 * exp(-0.5 * t))
    impulse_response(solve_equilibrium(model, market), cut, 200)$output[1] - 1
  }
  # The chain delays a weak term of the rule by two months.
  expect_near(impact(34) / impact(1), 1, 0.05)
})
