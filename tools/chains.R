# How far income_markov() moves the rate of an Aiyagari economy from that of the same chain in
# discrete time, in basis points.

library(hact)
source("tools/discrete.R")

chain <- function(levels, transition) list(levels = levels, transition = transition)

tauchen <- function(states, persistence, sd, width = 3) {
  logs <- seq(-width * sd, width * sd, length.out = states)
  cuts <- c(-Inf, logs[-1] - diff(logs) / 2, Inf)
  row <- function(from) diff(stats::pnorm(cuts, persistence * from, sd * sqrt(1 - persistence^2)))
  chain(exp(logs), t(vapply(logs, row, logs)))
}

# Each state is a count of heads among coins that keep their side with the same probability.
rouwenhorst <- function(states, persistence, sd) {
  row <- function(heads) {
    kept <- stats::dbinom(0:heads, heads, (1 + persistence) / 2)
    turned <- stats::dbinom(0:(states - 1 - heads), states - 1 - heads, (1 - persistence) / 2)
    as.vector(tapply(outer(kept, turned), outer(seq_along(kept), seq_along(turned), "+"), sum))
  }
  logs <- seq(-1, 1, length.out = states) * sd * sqrt(states - 1)
  chain(exp(logs), t(vapply(seq_len(states) - 1, row, logs)))
}

duration <- function(levels, lose, back) {
  states <- length(levels)
  transition <- matrix(0, states, states)
  transition[, 1] <- c(1 - lose, rep(back, states - 1))
  transition[cbind(1:states, pmin(2:(states + 1), states))] <- c(lose, rep(1 - back, states - 1))
  chain(levels, transition)
}

product <- function(a, b) chain(c(a$levels %x% b$levels), a$transition %x% b$transition)

two_states <- function(levels, stay) chain(levels, rbind(c(stay, 1 - stay), c(1 - stay, stay)))

draws <- two_states(c(0.6, 1.4), 0.5)
cases <- list(
  draws = c(draws, gamma = 5),
  rare_draws = c(chain(c(0.2, 1, 2), matrix(c(0.05, 0.85, 0.1), 3, 3, TRUE)), gamma = 3),
  alternating = c(two_states(c(0.5, 1.5), 0.3), gamma = 5),
  fleeting = c(two_states(c(0.5, 1.5), 0.52), gamma = 5),
  lasting_by_draws = c(
    product(two_states(exp(c(-1, 1) / 2), 0.99), two_states(exp(c(-1, 1) / 4), 0.5)), gamma = 2
  ),
  tauchen_by_draws = c(product(tauchen(5, 0.9, 0.4, 2), draws), gamma = 3),
  rouwenhorst_by_draws = c(product(rouwenhorst(3, 0.95, 0.4), tauchen(3, 0, 0.3, 1.5)), gamma = 3),
  duration_4 = c(duration(c(1, 0.7, 0.7, 0.2), 0.06, 0.6), gamma = 2),
  duration_5 = c(duration(c(1, 0.6, 0.5, 0.4, 0.3), 0.1, 0.3), gamma = 3),
  duration_8 = c(duration(c(1, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3, 0.3), 0.2, 0.2), gamma = 4),
  tauchen_0 = c(tauchen(7, 0, 0.4), gamma = 5),
  tauchen_0.3 = c(tauchen(7, 0.3, 0.4), gamma = 5),
  tauchen_0.6 = c(tauchen(7, 0.6, 0.4), gamma = 5),
  tauchen_0.9 = c(tauchen(7, 0.9, 0.4), gamma = 3),
  tauchen_0.95 = c(tauchen(5, 0.95, 0.5, 2), gamma = 2),
  tauchen_15 = c(tauchen(15, 0.9, 0.5), gamma = 3),
  rouwenhorst_0.3 = c(rouwenhorst(5, 0.3, 0.4), gamma = 5),
  rouwenhorst_0.6 = c(rouwenhorst(5, 0.6, 0.4), gamma = 5),
  rouwenhorst_0.9 = c(rouwenhorst(5, 0.9, 0.4), gamma = 3),
  ladder = c(
    chain(c(0.4, 1, 1.6), rbind(c(0.6, 0.4, 0), c(0.2, 0.6, 0.2), c(0, 0.4, 0.6))), gamma = 3
  )
)

gaps <- vapply(cases, function(case) {
  income <- suppressMessages(income_markov(case$levels, case$transition, keep = "variance"))
  eq <- solve_equilibrium(ha_model(crra(case$gamma, 1 / 0.96 - 1), income), aiyagari(1, 0.36, 0.08))
  1e4 * (refine(eq, 1e-5)$limit[1] - discrete_rate(case$levels, case$transition, case$gamma))
}, numeric(1))
print(cbind(basis_points = round(gaps, 1)))
quit(status = as.integer(max(abs(gaps)) > 10))
