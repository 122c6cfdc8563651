# The three example economies of sequence-jacobian, in quarters and at hact's default settings.

peer_economies <- list(
  krusell_smith = function() {
    tfp <- (0.11 / 0.035)^-0.11
    list(
      model = ha_model(crra(1, 0.02), income_ar1(0.966, 0.5, 7), wealth_grid(order = 2)),
      market = market_equations(
        r ~ 0.11 * Z * K^-0.89 - 0.025, w ~ 0.89 * Z * K^0.11, Y ~ Z * K^0.11, assets ~ K,
        unknowns = c(r = 0.01, w = 0.9, Y = 1, K = 3), parameters = c(Z = tfp)
      ),
      targets = c(r = 0.01), free = list(rho = c(0.011, 0.031)),
      inputs = c("r", "w"), outputs = c("assets", "consumption"),
      paths = list(Z = function(t) tfp * (1 + 0.011 * 0.8^t)),
      shocks = list(Z = shock_ar1(0.8, 0.015)), observed = "Y"
    )
  },
  one_asset_hank = function() {
    list(
      model = ha_model(
        crra(2, 0.014), income_ar1(0.966, 0.5, 7), hours = hours_separable(0.5, 0.8),
        other_income = other_income(~ payout * level, payout = 0.14)
      ),
      market = market_equations(
        r ~ r_star + (phi - 1) * pi,
        r * pi * Y ~ 0.1 * (w / Z - 1 / 1.2) * Y + d(pi * Y),
        Y ~ Z * labor,
        payout ~ Y - w * Y / Z - 30 * pi^2 * Y - r * 5.6,
        assets ~ 5.6,
        unknowns = c(r = 0.005, pi = 0, w = 0.83, Y = 1, payout = 0.14),
        parameters = c(r_star = 0.005, phi = 1.5, Z = 1)
      ),
      targets = c(pi = 0, Y = 1), free = list(rho = c(0.006, 0.04), disutility = c(0.4, 1.6)),
      inputs = c("r", "w", "payout"), outputs = c("assets", "consumption", "labor", "hours"),
      paths = list(r_star = function(t) 0.005 - 0.0032 * 0.61^t),
      shocks = list(r_star = shock_ar1(0.61, 0.003), Z = shock_ar1(0.8, 0.017)),
      observed = c("Y", "pi"), rule = "phi"
    )
  },
  # The peer's rule sets the rate a quarter ahead, so `i` follows its target at the rate 1. With no
  # lag at all, the economy is indeterminate.
  two_asset_hank = function() {
    alpha <- 0.325 / 0.985
    list(
      model = ha_model(
        crra(2, 0.024), income_ar1(0.966, 0.92, 3),
        illiquid = illiquid_asset(0.005, 0, 3.25, floor = 0.25)
      ),
      market = market_equations(
        Y ~ Z * K^alpha * N^(1 - alpha),
        cost ~ wage * N / ((1 - alpha) * Y),
        ra * pi * Y ~ 0.1 * (cost - 0.985) * Y + d(pi * Y),
        d(K) ~ 0.08 * (Q - 1) * K,
        I ~ K * (0.02 + 0.08 * (Q - 1) + 0.04 * (Q - 1)^2),
        ra * Q ~ alpha * cost * Y / K - I / K + 0.08 * (Q - 1) * Q + d(Q),
        ra * p ~ Y - wage * N - I - pi^2 * Y / 0.003 + d(p),
        d(i) ~ r_star + phi * pi - i,
        ra ~ i - pi,
        r ~ ra - 0.005,
        w ~ wage * N - ra * 2.8 - G,
        d(wage) ~ (piw - pi) * wage,
        rho * piw ~ 0.1 * (effort * N^2 - w * mean(level * consumption^-2) / 1.1) + d(piw),
        assets + illiquid ~ p + 2.8,
        unknowns = c(
          Y = 1, N = 1, K = 10, cost = 0.985, wage = 0.66, pi = 0, Q = 1, I = 0.2, p = 11.2,
          i = 0.0125, ra = 0.0125, r = 0.0075, w = 0.425, piw = 0
        ),
        parameters = c(
          Z = 10^-alpha, alpha = alpha, r_star = 0.0125, phi = 1.5, G = 0.2, effort = 1.7,
          rho = 0.024
        ),
        states = c("K", "wage", "i"),
        revaluation = list(illiquid = ~ 1 + (p - steady(p)) / steady(illiquid))
      ),
      targets = c(pi = 0, Y = 1, assets = 1.04),
      free = list(rho = c(0.015, 0.04), convex = c(1, 10), effort = c(0.5, 3)),
      inputs = c("r", "premium", "w"),
      outputs = c("assets", "illiquid", "consumption", "adjustment_cost"),
      paths = list(r_star = function(t) 0.0125 - 0.0032 * 0.6^t),
      shocks = list(
        r_star = shock_ar1(0.6, 0.003), Z = shock_ar1(0.8, 0.008), G = shock_ar1(0.8, 0.017)
      ),
      observed = c("Y", "pi", "I"), rule = "phi"
    )
  }
)

# What is timed in an economy, by the names that bench/peer.py prints.
peer_tasks <- function(economy) {
  calibrate <- function() {
    calibrate_equilibrium(economy$model, economy$market, economy$targets, economy$free)
  }
  eq <- calibrate()
  risk <- aggregate_risk(eq, economy$shocks)
  persistences <- paste0(names(economy$shocks), ".persistence")
  free <- c(
    sapply(persistences, function(name) c(0, 1), simplify = FALSE),
    sapply(economy$rule, function(name) c(1, 3), simplify = FALSE)
  )
  data <- simulate(risk, seed = 1, periods = 200)[economy$observed]
  likelihood <- likelihood_function(risk, data, free)
  rule <- rep(1.5, length(economy$rule))
  tasks <- list(
    Calibration = calibrate,
    Jacobians = function() sequence_jacobian(eq, economy$inputs, economy$outputs, times = 0:299),
    `Impulse response` = function() impulse_response(eq, economy$paths, 300),
    Transition = function() solve_transition(eq, economy$paths, 300),
    `Aggregate risk` = function() aggregate_risk(eq, economy$shocks),
    `Likelihood: new shocks` = function() {
      likelihood(c(stats::runif(length(persistences), 0.6, 0.8), rule))
    },
    `Likelihood: new rule` = function() {
      likelihood(c(rep(0.7, length(persistences)), stats::runif(1, 1.45, 1.65)))
    }
  )
  if (length(rule) > 0) tasks else tasks[-length(tasks)]
}
