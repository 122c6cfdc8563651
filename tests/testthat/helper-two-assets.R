two_asset_model <- function(..., n = 26, asset = list(), lower = -0.5,
                            preferences = crra(2, 0.06)) {
  usual <- list(premium = 0.03, linear = 0.03, convex = 1, floor = 0.25, grid = wealth_grid(n = n))
  model_with(
    illiquid = do.call(illiquid_asset, utils::modifyList(usual, asset)), borrowing_premium = 0.08,
    lower = lower, n = n, preferences = preferences, ...
  )
}

# A seeded model whose illiquid wealth settles, with its rate `r`.
random_two_assets <- function(seed) {
  set.seed(seed)
  either <- function(...) list(...)[[sample.int(...length(), 1)]]
  between <- function(low, high) exp(stats::runif(1, log(low), log(high)))
  rho <- between(0.03, 0.08)
  convex <- between(0.05, 10)
  linear <- either(0, between(0.005, 0.1), between(0.005, 0.1))
  curvature <- either(2, 2, 2, stats::runif(1, 1.3, 3))
  # The return at which the very rich would just keep their wealth.
  highest <- stats::uniroot(function(yield) {
    proceeds <- 1 - linear - convex * curvature * yield^(curvature - 1)
    (rho - yield) * proceeds - (curvature - 1) * convex * yield^curvature
  }, c(0, min(rho, ((1 - linear) / (convex * curvature))^(1 / (curvature - 1)))), tol = 1e-12)$root
  yield <- highest * stats::runif(1, 0.3, 0.97)
  premium <- between(0.003, 0.04)
  model <- ha_model(
    epstein_zin(between(0.5, 30), between(0.2, 2), rho),
    either(
      income_poisson(c(between(0.3, 0.9), 1.3), c(between(0.1, 2), between(0.05, 1))),
      income_ar1(stats::runif(1, 0.7, 0.97), between(0.1, 0.6), 3)
    ),
    wealth_grid(either(0, -between(0.1, 1))),
    hours = either(
      NULL, NULL, NULL, NULL, hours_separable(0.5, 1), hours_ghh(0.5, 1), hours_leisure(0.6)
    ),
    borrowing_premium = either(0, 0.06),
    other_income = either(NULL, NULL, NULL, NULL, other_income(~ 0.05 * level - 0.005 * wealth)),
    illiquid = illiquid_asset(
      premium, linear, convex, curvature,
      floor = either(1e-6, between(0.01, 1)), contribution = either(0, between(0.01, 0.15))
    ),
    life = either(NULL, NULL, NULL, perpetual_youth(0.02, annuities = FALSE))
  )
  if (!is.null(model$hours)) model <- update(model, lower = model$grid$lower / 10)
  list(model = model, r = yield - premium)
}

# How far households' budgets are from adding up, as a share of consumption. No solver imposes it.
two_asset_gap <- function(frame, r) {
  means <- attr(frame, "hact")$types[[1]]$means
  income <- r * means$assets + means$risky_return + means$earnings + means$other_income
  uses <- means$consumption + means$adjustment_cost + means$borrowing_cost + means$estates
  abs(income / uses - 1)
}

# Sticky prices, with a tree that is illiquid and whose price can jump.
two_asset_hank <- function() {
  market_equations(
    r ~ r_star + (phi - 1) * inflation + surprise,
    0.05 * inflation ~ kappa * (output - 1) + d(inflation),
    (r + premium) * price ~ 0.2 * output + d(price),
    w ~ 0.8 * output - r * debt, assets ~ debt, illiquid ~ price,
    unknowns = c(r = 0.02, inflation = 0, output = 1, premium = 0.02, price = 5, w = 0.8),
    parameters = c(r_star = 0.02, phi = 1.5, kappa = 0.05, surprise = 0, debt = 0.4),
    revaluation = list(illiquid = ~ price / steady(price))
  )
}
