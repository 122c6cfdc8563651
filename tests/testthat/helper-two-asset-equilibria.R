# random_two_assets() in a seeded built-in market.
random_two_asset_economy <- function(seed) {
  model <- random_two_assets(seed)$model
  between <- function(low, high) exp(stats::runif(1, log(low), log(high)))
  paper <- between(0.1, 1.5)
  tax <- stats::runif(1, 0.1, 0.3)
  public <- government(labor_tax = tax, debt = paper, balance = "spending")
  market <- switch(sample(4, 1),
    huggett(paper / 5),
    aiyagari(1, 0.33, 0.07, government = public),
    aiyagari(between(0.7, 1.3), stats::runif(1, 0.25, 0.4), between(0.04, 0.1),
             government = public),
    aiyagari(1, 0.33, 0.07, government = government(labor_tax = tax, debt = paper))
  )
  list(model = model, market = market)
}

# The highest return on the illiquid asset at which wealth settles.
highest_yield <- function(model) {
  types <- hact:::types_for_core(update(model, premium = 0.1))
  hact:::core_feasible_rates(types, hact:::market_for_core(huggett(1)))$high + 0.1
}

# Households' means at given terms, or NULL where they have no stationary distribution.
means_at <- function(model, terms) {
  tryCatch(
    suppressWarnings(hact:::population_means(solve_fpk(hact:::solve_at_terms(model, list(terms))))),
    hact_error = function(e) NULL
  )
}

# The excess of `bonds` and of `capital` at these returns, by plain R from households' means, with
# the `transfer` that would balance the budget.
excess_at <- function(model, market, r, yield, transfer) {
  firm <- market$parameters
  public <- market$government$settings
  per_worker <- (firm$alpha * firm$tfp / (yield + firm$delta))^(1 / (1 - firm$alpha))
  w <- (1 - firm$alpha) * firm$tfp * per_worker^firm$alpha
  means <- means_at(model, list(
    r = r, premium = yield - r, w = w, labor_tax = public$labor_tax, transfer = transfer
  ))
  if (is.null(means)) return(NULL)
  surplus <- public$labor_tax * w * means$labor + means$estates - means$other_income -
    r * public$debt
  list(
    r = r, bonds = means$assets - public$debt, capital = means$illiquid - per_worker * means$labor,
    transfer = if (public$balance == "transfer") surplus else 0
  )
}

# excess_at() where bonds clear at this `yield`, by bisection. Rates at which households have no
# stationary distribution count as too high.
with_bonds_cleared <- function(model, market, yield, halvings = 10) {
  rates <- c(yield - 0.2, hact:::rate_unit(model))
  last <- NULL
  for (halving in seq_len(halvings)) {
    now <- excess_at(model, market, mean(rates), yield, last$transfer %||% 0)
    rates[1 + (is.null(now) || now$bonds > 0)] <- mean(rates)
    last <- now %||% last
  }
  last
}

# Below the highest yield, in units of the discount rate
scanned_gaps <- c(2, 1, 0.5, 0.2, 0.1, 0.03, 0.01, 3e-3, 1e-3, 1e-4)

# The excess of capital at each of those yields with bonds cleared, or without a firm that of bonds.
# It is NA where households have no stationary distribution. The grids have half the usual cells.
scanned_excess <- function(model, market) {
  model <- update(model, n = 25)
  model$illiquid$arguments$grid <- wealth_grid(n = 41)
  yields <- highest_yield(model) - scanned_gaps * hact:::rate_unit(model)
  vapply(yields, function(yield) {
    excess <- if (market$maker == "huggett") {
      r <- yield - model$illiquid$arguments$premium
      means_at(model, list(r = r, w = 1))$assets - market$parameters$bonds
    } else if (yield > -market$parameters$delta) {
      with_bonds_cleared(model, market, yield)$capital
    }
    c(excess, NA)[1]
  }, numeric(1))
}
