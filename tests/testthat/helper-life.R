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

# A life without risk under CRRA utility, on even steps. Marginal utility, discounted to birth, is
# constant until the limit binds and lower afterwards, so each stretch has the least such level that
# keeps wealth above the limit. With annuities, mortality adds to the return.
plain_life <- function(gamma, rho, r, lower, hours = NULL, ages = c(20, 80), pay = function(age) 1,
                       pension = function(age) 0, hazard = function(age) 0, annuities = FALSE) {
  count <- 10 * diff(ages)
  step <- diff(ages) / count
  age <- ages[1] + step * (seq_len(count) - 0.5)
  at <- function(f) rep_len(f(age), count)
  to_middles <- function(rate) exp(-step * (cumsum(rate) - rate / 2))
  yield <- r + annuities * at(hazard)
  price <- to_middles(yield)
  weight <- price / to_middles(rho + at(hazard))
  last_price <- exp(-step * cumsum(yield))
  floor <- last_price * c(rep(lower, count - 1), 0)
  wage <- at(pay)
  income <- at(pension)
  saved <- function(level, k) {
    choice <- plain_choice(exp(level) * weight[k], wage[k], gamma, hours)
    cumsum(step * price[k] * (income[k] + wage[k] * choice$hours - choice$consumption))
  }
  value <- numeric()
  while (length(value) < count) {
    k <- (length(value) + 1):count
    slack <- function(level) c(0, value)[k[1]] + saved(level, k) - floor[k]
    level <- stats::uniroot(function(x) min(slack(x)), c(-30, 30), tol = 1e-12)$root
    value <- c(value, (slack(level) + floor[k])[seq_len(max(which(slack(level) < 1e-8)))])
  }
  list(age = c(ages[1], age + step / 2), wealth = c(0, value / last_price))
}

# Consumption and hours at a marginal utility of wealth.
plain_choice <- function(marginal, wage, gamma, hours) {
  a <- hours$arguments
  switch(
    if (is.null(hours)) "fixed" else hours$maker,
    fixed = list(consumption = marginal^(-1 / gamma), hours = 1),
    hours_separable = list(
      consumption = marginal^(-1 / gamma), hours = (marginal * wage / a$disutility)^a$frisch
    ),
    hours_ghh = {
      n <- (wage / a$disutility)^a$frisch
      list(consumption = marginal^(-1 / gamma) + n * wage / (1 + 1 / a$frisch), hours = n)
    },
    hours_leisure = {
      s <- a$consumption_share
      ratio <- s / (1 - s) * wage
      rest <- pmin((s * ratio^(s * (1 - gamma) - 1) / marginal)^(1 / gamma), 1)
      power <- 1 / (1 - s * (1 - gamma))
      list(consumption = (s * rest^((1 - s) * (1 - gamma)) / marginal)^power, hours = 1 - rest)
    }
  )
}
