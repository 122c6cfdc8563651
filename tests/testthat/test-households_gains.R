all_hours <- list(hours_separable(0.5, 1), hours_ghh(0.5, 1), hours_leisure(0.35))

# Utility of the composite, as a certainty equivalent.
composite_of <- function(hours, consumption, n, psi) {
  a <- hours$arguments
  if (hours$maker == "hours_leisure") {
    return(consumption^a$consumption_share * (1 - n)^(1 - a$consumption_share))
  }
  effort <- a$disutility * n^(1 + 1 / a$frisch) / (1 + 1 / a$frisch)
  e <- 1 - 1 / psi
  if (hours$maker == "hours_ghh") consumption - effort else (consumption^e - e * effort)^(1 / e)
}

test_that("without wealth or risk, the gain is the rise in consumption that matches utility", {
  for (hours in all_hours) {
    for (psi in c(0.5, 1.2)) {
      model <- ha_model(
        epstein_zin(4, psi, 0.04), income_poisson(c(0.9999, 1.0001), c(1, 1)), hours = hours
      )
      at <- function(w) solve_fpk(solve_hjb(model, 0.02, w))
      old <- at(1)
      expect_near(summary(welfare(at(1.01), old))$mean, 0.01, 1e-4)
      for (w in c(0.8, 1.3)) {
        new <- at(w)
        short <- function(gain) {
          composite_of(hours, (1 + gain) * old$consumption[1], old$hours[1], psi) -
            composite_of(hours, new$consumption[1], new$hours[1], psi)
        }
        exact <- stats::uniroot(short, c(-0.4, 1), tol = 1e-10)$root
        expect_near(c(summary(welfare(new, old))$mean, social_welfare(new, old)$gain), exact, 3e-4)
      }
    }
  }
})

# Plain R: the certainty equivalent of given flows of the composite, on the upwind chain of `frame`.
plain_equivalent <- function(frame, flow, gamma, psi, rho, rates) {
  x <- unique(frame$wealth)
  n <- length(x)
  chain <- kronecker(rates, diag(n))
  up <- pmax(frame$saving, 0) / c(diff(x), 1)
  down <- pmax(-frame$saving, 0) / c(1, diff(x))
  rows <- seq_len(2 * n)
  chain[cbind(rows, rows + 1)[up > 0, ]] <- up[up > 0]
  chain[cbind(rows, rows - 1)[down > 0, ]] <- down[down > 0]
  diag(chain) <- 0
  a <- 1 - gamma
  e <- 1 - 1 / psi
  l <- log(frame$certainty_equivalent)
  for (step in 1:20) {
    twisted <- chain * exp(a * outer(-l, l, "+"))
    miss <- rho * (flow(l) - 1) / e + rowSums(twisted - chain) / a
    l <- l + solve(diag(rho * flow(l) + rowSums(twisted)) - twisted, miss)
    if (max(abs(miss)) < 1e-9) break
  }
  l
}

test_that("with risk, the gain of each household gives it the value that it has in `new`", {
  for (hours in all_hours[1:2]) {
    model <- model_with(hours = hours, n = 200)
    old <- solve_fpk(solve_hjb(model, 0.02))
    new <- solve_fpk(solve_hjb(update(model, upper = max(old$wealth)), 0.025, 1.1))
    gains <- welfare(new, old)
    value_with <- function(gain) {
      z <- composite_of(hours, (1 + gain) * old$consumption, old$hours, 0.5)
      plain_equivalent(old, function(l) exp(l) / z, 5, 0.5, 0.05, two_states()$generator)
    }
    base <- value_with(0)
    for (row in c(1, 60, 290)) {
      reached <- predict(new, old[row, c("wealth", "state")])$certainty_equivalent
      wanted <- log(reached / old$certainty_equivalent[row])
      expect_near((value_with(gains$gain[row]) - base)[row] / wanted, 1, 0.003)
    }
  }
})

test_that("a small rise in pay is worth its share of consumption to every kind of household", {
  # Scaling pay, and wealth with it, scales consumption at the same hours. Those who own nothing and
  # may not borrow therefore gain just that, to first order.
  kinds <- list(
    list(life = perpetual_youth(0.02)), list(risky = risky_asset(0.03, 0.2, 2)),
    list(life = life_cycle(c(25, 85), hump, 65, 0, gompertz, bequest = 2), n = 150)
  )
  for (hours in all_hours) {
    models <- lapply(kinds, function(parts) do.call(model_with, c(parts, list(hours = hours))))
    models$two_assets <- two_asset_model(lower = 0, n = 20, hours = hours)
    for (model in models) {
      if (!is.null(model$life$arguments$bequest)) model <- update(model, psi = 0.8)
      if (!is.null(model$illiquid)) model <- update(model, floor = 1e-3, linear = 0.02)
      at <- function(w) suppressWarnings(solve_fpk(solve_hjb(model, 0.01, w)))
      expect_near(suppressWarnings(welfare(at(1.002), at(1)))$gain[1] / 0.002, 1, 0.02)
    }
  }
})

test_that("a transition as `old` counts the consumption and hours of its whole path", {
  model <- ha_model(
    crra(2, 0.04), income_poisson(c(0.9999, 1.0001), c(1, 1)), hours = hours_ghh(0.5, 1)
  )
  eq <- solve_equilibrium(
    model, market_equations(w ~ 1, unknowns = c(w = 1), parameters = c(r = 0))
  )
  wage <- function(t) 1.3 - 0.3 * exp(-0.05 * t)
  path <- function(scale) solve_transition(eq, list(w = function(t) scale * wage(t)), 200)
  utility <- function(scale, gain) {
    flow <- function(t) -0.04 * exp(-0.04 * t) / ((scale * wage(t))^1.5 * (1 + gain - 1 / 3))
    stats::integrate(flow, 0, Inf)$value
  }
  exact <- stats::uniroot(function(gain) utility(1, gain) - utility(1.1, 0), c(0, 1))$root
  expect_near(welfare(path(1.1), path(1))$gain[1], exact, 5e-4)
})

test_that("a gain that no consumption can match is infinite, and says so", {
  model <- ha_model(crra(5, 0.04), two_states(), hours = hours_separable(2, 1))
  at <- function(w) solve_fpk(solve_hjb(model, 0.02, w))
  expect_warning(gain <- social_welfare(at(4), at(1))$gain, class = "hact_warning_undefined")
  expect_identical(gain, Inf)
})
