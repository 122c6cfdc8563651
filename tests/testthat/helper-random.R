# Seeded random economies, for the tests and for the larger runs in tools/.

log_uniform <- function(n, low, high) exp(stats::runif(n, log(low), log(high)))

one_of <- function(...) {
  options <- list(...)
  options[[sample(length(options), 1)]]
}

random_income <- function(unit) {
  states <- one_of(1, 2, 2, 2, 3, 5, 9)
  rates <- matrix(log_uniform(states^2, 0.005, 5) * (stats::runif(states^2) < 0.5), states)
  # A cycle through all states keeps the chain in one piece.
  rates[cbind(seq_len(states), c(seq_len(states)[-1], 1))] <- log_uniform(states, 0.005, 5)
  diag(rates) <- 0
  income_poisson(unit * log_uniform(states, 0.05, 4), rates - diag(rowSums(rates), states))
}

# A well-posed household's problem from anywhere in the supported range, corners included.
random_problem <- function(seed, order = 1) {
  withr::local_seed(seed)
  gamma <- one_of(0.1, 1, 100, log_uniform(1, 0.1, 100), log_uniform(1, 0.1, 100))
  psi <- one_of(0.1, 1, 10, log_uniform(1, 0.1, 10), log_uniform(1, 0.1, 10))
  rho <- log_uniform(1, 0.01, 0.15)
  r <- rho * one_of(
    stats::runif(1, -3, 0), stats::runif(1), stats::runif(1), 1 - log_uniform(1, 1e-8, 0.01),
    stats::runif(1, 1, 1.1)
  )
  unit <- log_uniform(1, 1e-3, 1e6)
  income <- random_income(unit)
  lower <- -min(income$levels) / max(r, rho) *
    one_of(0, stats::runif(1, 0, 0.1), stats::runif(1, 0, 0.99))
  upper <- one_of(NULL, lower + unit * log_uniform(1, 20, 1000))
  grid <- wealth_grid(lower, upper, round(log_uniform(1, 20, 2000)), one_of(1, 2, 2, 3), order)
  list(model = ha_model(epstein_zin(gamma, psi, rho), income, grid), r = r)
}

# An economy with enough risk for an equilibrium well below rho, on the default grid.
random_economy <- function(seed, order = 1) {
  withr::local_seed(seed)
  rho <- log_uniform(1, 0.02, 0.08)
  income <- one_of(
    income_poisson(c(log_uniform(1, 0.2, 0.8), log_uniform(1, 1, 2)), log_uniform(2, 0.05, 1)),
    income_ar1(stats::runif(1, 0.6, 0.97), stats::runif(1, 0.2, 0.6), 3)
  )
  has_firm <- stats::runif(1) < 0.5
  lower <- -min(income$levels) * if (has_firm) stats::runif(1) else log_uniform(1, 0.1, 2)
  preferences <- epstein_zin(log_uniform(1, 0.5, 30), log_uniform(1, 0.1, 3), rho)
  list(
    model = ha_model(preferences, income, wealth_grid(lower, order = order)),
    market = if (has_firm) {
      aiyagari(1, stats::runif(1, 0.25, 0.4), stats::runif(1, 0.03, 0.1))
    } else {
      huggett()
    }
  )
}

# One from anywhere in the supported range of preferences, with any risk, that has an equilibrium.
harsh_economy <- function(seed, order) {
  withr::local_seed(seed)
  rho <- log_uniform(1, 0.01, 0.15)
  repeat {
    income <- one_of(
      random_income(1), income_ar1(stats::runif(1, 0.5, 0.99), log_uniform(1, 0.05, 1), 5)
    )
    if (length(income$levels) > 1) break
  }
  has_firm <- stats::runif(1) < 0.5
  lower <- -min(income$levels) / rho * if (has_firm) one_of(0, 0.02) else log_uniform(1, 0.005, 0.5)
  market <- if (has_firm) {
    aiyagari(1, stats::runif(1, 0.25, 0.4), stats::runif(1, 0.03, 0.1))
  } else {
    huggett(one_of(0, log_uniform(1, 0.01, 3)))
  }
  preferences <- epstein_zin(log_uniform(1, 0.1, 100), log_uniform(1, 0.1, 10), rho)
  list(model = ha_model(preferences, income, wealth_grid(lower, order = order)), market = market)
}

# A well-posed type of household with any of the parts.
random_type <- function() {
  sometimes <- function(part, chance = 0.35) if (stats::runif(1) < chance) part
  income <- one_of(
    income_poisson(c(log_uniform(1, 0.2, 0.8), log_uniform(1, 1, 2)), log_uniform(2, 0.05, 1)),
    income_ar1(stats::runif(1, 0.6, 0.97), stats::runif(1, 0.2, 0.6), 3),
    income_product(two_levels(), two_levels())
  )
  ha_model(
    epstein_zin(
      log_uniform(1, 0.5, 30), one_of(1, log_uniform(1, 0.1, 2.5)), log_uniform(1, 0.02, 0.08)
    ),
    income, wealth_grid(one_of(0, -stats::runif(1) * min(income$levels)), n = 250, order = 2),
    hours = sometimes(one_of(
      hours_separable(log_uniform(1, 0.2, 2), log_uniform(1, 0.3, 5)),
      hours_ghh(log_uniform(1, 0.2, 1), log_uniform(1, 0.3, 2)),
      hours_leisure(stats::runif(1, 0.25, 0.8))
    ), 0.5),
    borrowing_premium = sum(sometimes(log_uniform(1, 0.01, 0.1))),
    other_income = sometimes(one_of(
      other_income(~ -levy * pmax(wealth, 0), levy = log_uniform(1, 0.001, 0.02)),
      other_income(~ bonus * level * w, bonus = stats::runif(1, 0, 0.2))
    )),
    risky = sometimes(
      risky_asset(stats::runif(1, 0.005, 0.04), stats::runif(1, 0.1, 0.3), stats::runif(1, 1.2, 3))
    ),
    life = sometimes(perpetual_youth(log_uniform(1, 0.005, 0.05), stats::runif(1) < 0.5))
  )
}

two_levels <- function() income_poisson(c(stats::runif(1, 0.5, 0.9), 1.2), log_uniform(2, 0.05, 1))

random_combination <- function(seed) {
  withr::local_seed(seed)
  model <- random_type()
  if (stats::runif(1) < 0.2) {
    model <- ha_population(a = model, b = random_type(), shares = c(0.4, 0.6))
  }
  state <- if (stats::runif(1) < 0.5) {
    government(
      spending = stats::runif(1, 0, 0.08), debt = stats::runif(1, 0, 0.5),
      capital_tax = one_of(0, 0.2),
      progressivity = one_of(0, stats::runif(1, 0, 0.25)), balance = "labor_tax"
    )
  }
  market <- one_of(
    aiyagari(1, 0.36, 0.08, government = state), huggett(stats::runif(1, 0.3, 3), state)
  )
  list(model = model, market = market)
}

# The plain misfit of its equilibrium; or -1 if it is refused, and a scan finds no equilibrium
# either.
combination_misfit <- function(economy) {
  model <- economy$model
  market <- economy$market
  changes_sign <- function(x) any(diff(x > 0) != 0, na.rm = TRUE)
  tryCatch(
    equilibrium_misfit(despite_the_grid(solve_equilibrium(model, market)), model),
    hact_error_no_equilibrium = function(e) {
      gaps <- if (is.null(market$government)) {
        asset_curves(model, market)$excess
      } else {
        taxes <- data.frame(labor_tax = seq(-0.5, 0.9, 0.1))
        found <- suppressWarnings(
          sweep_equilibrium(model, update(market, balance = "spending"), taxes)
        )
        found$spending - market$government$settings$spending
      }
      if (changes_sign(gaps)) stop(e) else -1
    }
  )
}

# The largest plain residual of a problem's HJB equation and, where it has one, its distribution.
problem_misfit <- function(problem) {
  model <- problem$model
  frame <- solve_hjb(model, problem$r)
  if (problem$r < model$preferences$rho) frame <- despite_the_grid(solve_fpk(frame))
  plain_misfit(frame, model, list(r = problem$r, w = 1))
}

despite_the_grid <- function(code) {
  suppressWarnings(code, classes = c("hact_warning_grid", "hact_warning_resolution"))
}

plain_misfit <- function(frame, model, terms) {
  if (!is.null(frame$mass) && abs(sum(frame$mass) - 1) > 1e-12) return(Inf)
  is_paper <- setequal(names(model), c("preferences", "income", "grid", "format"))
  if (!is_paper || identical(model$grid$order, 2L)) return(second_order_misfit(frame, model, terms))
  misfit <- plain_residual(frame, model, terms$r * (1 - sum(terms$capital_tax)))
  if (is.null(frame$mass)) misfit else max(misfit, plain_imbalance(frame, model), -frame$mass)
}

# The same for an equilibrium, with the markets for assets and for goods.
equilibrium_misfit <- function(eq, model) {
  frame <- households(eq)
  names <- c("r", "w", "premium", "labor_tax", "capital_tax", "transfer")
  terms <- as.list(eq)[intersect(names, names(eq))]
  terms$progressivity <- fitted(eq)$market$government$settings$progressivity
  size <- sum(frame$mass * abs(frame$wealth)) + eq$output
  markets <- c(sum(frame$mass * frame$wealth) - eq$assets, eq$excess, accounts(eq)$gap)
  # Markets clear to ten times `tol_rate`, or on a very fine grid to a hundred times that.
  max(plain_misfit(frame, model, terms), 0.01 * abs(markets) / size)
}
