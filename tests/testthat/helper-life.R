hump <- function(age) exp(0.03 * (age - 25) - 0.0005 * (age - 25)^2)
gompertz <- function(age) 0.0005 * exp(0.09 * (age - 25))

# A working life and a pension, with other arguments of `life_cycle()` from `life`.
life_model <- function(..., life = list(), n = 150, preferences = epstein_zin(5, 0.5, 0.03)) {
  usual <- list(ages = c(25, 85), profile = hump, retirement = 65, pension = 0.5)
  life <- do.call(life_cycle, utils::modifyList(usual, life))
  model_with(life = life, n = n, preferences = preferences, ...)
}

# A seeded economy with a life cycle and any other parts.
random_life <- function(seed) {
  set.seed(seed)
  either <- function(...) list(...)[[sample.int(...length(), 1)]]
  between <- function(low, high) exp(stats::runif(1, log(low), log(high)))
  first <- either(20, 22.5, 25)
  retirement <- either(NULL, 65, stats::runif(1, 55, 70))
  life <- life_cycle(
    c(first, either(75, 85, 100)), either(NULL, hump, function(age) 1 + 0.5 * (age > 40)),
    retirement, if (is.null(retirement)) 0 else either(0, between(0.05, 0.5)),
    either(NULL, 0.01, gompertz), either(TRUE, FALSE), either(0, 0, between(0.1, 20)),
    either(0, between(0.1, 5))
  )
  model <- ha_model(
    epstein_zin(between(0.5, 20), either(1, between(0.2, 2)), between(0.005, 0.08)),
    either(
      income_poisson(c(between(0.05, 0.9), 1.2), c(between(0.05, 2), between(0.05, 1))),
      income_ar1(stats::runif(1, 0.7, 0.98), between(0.1, 0.7), either(3, 5))
    ),
    wealth_grid(either(0, 0, -between(0.1, 30)), n = 200),
    hours = either(NULL, NULL, hours_separable(0.5, 1), hours_ghh(0.5, 1), hours_leisure(0.4)),
    borrowing_premium = either(0, 0, 0.05),
    other_income = either(NULL, NULL, NULL, other_income(~ 0.05 * (age > 50) - 0.005 * wealth)),
    risky = either(NULL, NULL, risky_asset(0.03, 0.2, 2)), life = life
  )
  public <- either(NULL, government(labor_tax = 0.3), government(debt = 0.5, balance = "labor_tax"))
  list(model = model, market = aiyagari(1, 0.36, 0.08, government = public))
}
