possible_targets <- function(eq) {
  shares <- suppressWarnings(inequality(eq))
  c(unlist(eq), gini = shares$gini, top_10 = shares$top_10, ratio = eq$assets / eq$consumption)
}

# The arguments of a seeded calibration that has an answer, or NULL if its economy has no
# equilibrium.
random_calibration <- function(seed) {
  set.seed(seed)
  either <- function(...) list(...)[[sample.int(...length(), 1)]]
  between <- function(low, high) exp(stats::runif(1, log(low), log(high)))
  part <- either(
    list(), list(), list(), list(hours = hours_separable(0.5, 1)),
    list(life = perpetual_youth(0.02)), list(borrowing_premium = 0.05),
    list(other_income = other_income(~ bonus * level, bonus = 0.05)),
    either(
      list(life = life_cycle(c(25, 85), retirement = 65, pension = 0.4)),
      list(illiquid = illiquid_asset(0.02, 0.02, between(0.3, 2), floor = 0.25))
    )
  )
  grid <- wealth_grid(
    either(0, -0.3), if (length(part) == 0) either(NULL, NULL, 60),
    order = if (length(part) == 0) either(1, 2) else 2
  )
  model <- do.call(ha_model, c(list(
    epstein_zin(between(1, 6), between(0.4, 1.2), between(0.03, 0.07)),
    income_ar1(0.9, between(0.25, 0.6), 3), grid
  ), part))
  # Each target comes with the parameters that move it.
  economy <- either(
    list(aiyagari(1, 0.36, 0.08), r = c("rho", "gamma", "sd"), w = "tfp"),
    list(
      aiyagari(1, 0.36, 0.08, government = government(labor_tax = 0.2, debt = 0.5)),
      ratio = c("rho", "delta"), transfer = "labor_tax"
    ),
    list(huggett(1), r = c("rho", "bonds", "psi"), constrained = "sd"),
    list(
      custom_market(
        function(r) list(w = 1), function(r, assets, supply) assets - supply * exp(-10 * r),
        parameters = list(supply = 2)
      ),
      r = c("rho", "gamma"), assets = "supply"
    ),
    list(
      market_equations(
        r ~ 0.36 * Z * K^-0.64 - 0.08, w ~ 0.64 * Z * K^0.36, assets ~ K,
        unknowns = c(r = 0.02, w = 1.2, K = 6), parameters = c(Z = 1)
      ),
      r = c("rho", "psi"), w = "Z"
    )
  )
  market <- economy[[1]]
  movers <- c(economy[-1], either(list(gini = c("sd", "gamma")), list(top_10 = "sd")))
  movers <- vapply(movers[sample(3, sample(3, 1))], sample, "", 1)
  movers <- movers[!duplicated(movers)]
  values <- c(hact:::parameter_values(model), market$parameters, market$government$settings)[movers]
  free <- lapply(values, function(x) x * c(between(0.3, 0.7), between(1.4, 3)))
  truth <- hact:::with_values(model, market, lapply(free, function(x) between(x[1], x[2])))
  eq <- tryCatch(
    suppressWarnings(solve_equilibrium(truth$model, truth$market)), hact_error = function(e) NULL
  )
  targets <- if (!is.null(eq)) possible_targets(eq)[names(movers)]
  if (is.null(eq) || anyNA(targets) || any(abs(targets) < 1e-4)) return(NULL)
  list(
    model = model, market = market, targets = targets, free = free,
    statistics = list(ratio = function(eq) eq$assets / eq$consumption)
  )
}
