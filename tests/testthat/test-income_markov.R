test_that("the logarithm is used where it is a generator", {
  rates <- rbind(c(-0.3, 0.3, 0), c(0.1, -0.3, 0.2), c(0, 0.4, -0.4))
  expect_silent(income <- income_markov(1:3, plain_expm(rates / 4), period = 0.25))
  expect_near(income$generator, rates, 1e-12)
  expect_identical(income_markov(2, 1)$generator, matrix(0))
})

# The variance of a long sum of income, per period, by adding up autocovariances `step` apart.
summed_variance <- function(transition, shares, levels, step = 1) {
  centred <- levels - sum(shares * levels)
  expected <- centred
  total <- sum(shares * centred^2)
  for (lag in seq_len(300 / step)) {
    expected <- transition %*% expected
    total <- total + 2 * sum(shares * centred * expected)
  }
  step * total
}

# Lose work with probability `lose`; then return with `back`, or count one more period without.
duration_chain <- function(states, lose, back) {
  transition <- matrix(0, states, states)
  transition[, 1] <- c(1 - lose, rep(back, states - 1))
  transition[cbind(1:states, pmin(2:(states + 1), states))] <- c(lose, rep(1 - back, states - 1))
  transition
}

test_that("other chains keep their stationary distribution and long-run variance", {
  tauchen <- t(vapply(
    -3:3, function(z) diff(pnorm(c(-Inf, -2.5:2.5, Inf), 0.9 * z, 0.6)), numeric(7)
  ))
  chains <- list(
    tauchen, rbind(c(0.9, 0.1, 0), c(0.05, 0.9, 0.05), c(0, 0.2, 0.8)),
    rbind(c(0.3, 0.7), c(0.3, 0.7)), rbind(c(0.4, 0.6), c(0.7, 0.3)), duration_chain(12, 0.2, 0.2),
    rbind(c(0.5, 0.5, 0), c(0, 0.2, 0.8), c(0, 0.9, 0.1))
  )
  for (transition in chains) {
    levels <- seq_len(nrow(transition))
    expect_message(income <- income_markov(levels, transition), class = "hact_message_generator")
    expect_near(income$shares %*% transition, income$shares, 1e-13)
    after <- summed_variance(plain_expm(income$generator / 200), income$shares, levels, 1 / 200)
    expect_near(after / summed_variance(transition, income$shares, levels), 1, 2e-3)
    expect_gte(min(income$generator[row(transition) != col(transition)]), 0)
  }
})

test_that("a chain gives about the rate of its economy in discrete time", {
  draws <- matrix(0.5, 2, 2)
  lasting <- rbind(c(0.99, 0.01), c(0.01, 0.99))
  # The rates come from an independent solver in discrete time; tools/chains.R confirms them.
  cases <- list(
    list(c(0.6, 1.4), draws, gamma = 5, r = 0.03516),
    list(exp(c(-3, -1, 1, 3) / 4), kronecker(lasting, draws), gamma = 2, r = 0.02778),
    list(c(1, 0.6, 0.5, 0.4, 0.3), duration_chain(5, 0.1, 0.3), gamma = 3, r = 0.03002)
  )
  for (case in cases) {
    income <- suppressMessages(income_markov(case[[1]], case[[2]]))
    model <- ha_model(crra(case$gamma, 1 / 0.96 - 1), income)
    expect_near(solve_equilibrium(model, aiyagari(1, 0.36, 0.08))$r, case$r, 1e-3)
  }
})

test_that("chains that cycle, have no risk or have defective roots all convert", {
  cycle <- diag(4)[c(2:4, 1), ]
  negative_root <- rbind(c(0.1, 0.7, 0.2), c(0.4, 0.1, 0.5), c(0.4, 0.4, 0.2))
  for (transition in list(1 - diag(2), cycle, negative_root, kronecker(negative_root, cycle))) {
    for (levels in list(seq_len(nrow(transition)), rep(1, nrow(transition)))) {
      income <- suppressMessages(income_markov(levels, transition))
      expect_near(income$shares %*% transition, income$shares, 1e-13)
    }
  }
})

test_that("a logarithm that loses risk is kept, said to, and can be declined", {
  transition <- rbind(c(0.52, 0.48), c(0.48, 0.52))
  # With a root z, the variance is 0.25 (1 + z) / (1 - z) before, and 0.5 / -log(z) after.
  expect_message(
    exact <- income_markov(c(0.5, 1.5), transition),
    "0.04 before, 0.04 after.*0.271 before, 0.155 after.*keep = \"variance\""
  )
  expect_near(plain_expm(exact$generator), transition, 1e-12)
  expect_message(
    matched <- income_markov(c(0.5, 1.5), transition, keep = "variance"),
    "0.271 before, 0.271 after"
  )
  expect_near(matched$generator[1, 2], 0.96 / 1.04, 1e-12)
})

test_that("matrices are taken as papers print them", {
  transition <- rbind(c(0.8044, 0.1233, 0.0723), c(0.06, 0.88, 0.06), c(0.1156, 0.2677, 0.6167))
  generator <- function(x) suppressMessages(income_markov(1:3, x))$generator
  for (places in 2:3) {
    printed <- round(transition, places)
    expect_gt(max(abs(rowSums(printed) - 1)), 0.5 * 10^-places)
    expect_near(generator(printed), generator(transition), 2 * 10^-places)
    expect_near(generator(100 * printed), generator(printed), 1e-12)
  }
  expect_refusal(generator(replace(round(100 * transition, 2), 1, 70)), "sum to 100.*rowSums\\(")
  expect_refusal(income_markov(1:2, rbind(c(0.9, 0.2), c(0.3, 0.7))), "rowSums\\(")
  expect_refusal(income_poisson(1:3, 100 * transition), "income_markov")
})

test_that("the close generator keeps the persistence of income", {
  transition <- rbind(c(0.9, 0.1, 0), c(0.05, 0.9, 0.05), c(0, 0.1, 0.9))
  income <- suppressMessages(income_markov(1:3, transition))
  expect_near(plain_expm(income$generator) %*% (-1:1), 0.9 * (-1:1), 1e-4)
})

test_that("rounded rows are mended", {
  transition <- plain_expm(rbind(c(-3, 2, 1), c(1, -2, 1), c(2, 5, -7)) / 9)
  expect_near(
    income_markov(1:3, round(transition, 4))$generator, income_markov(1:3, transition)$generator,
    3e-4
  )
})

test_that("what is no transition matrix is refused", {
  expect_refusal(income_markov(1:2, rbind(c(-1, 1), c(2, -2))), "income_poisson")
  expect_refusal(income_markov(1:2, cbind(c(0.9, 0.1), c(0.3, 0.7))), "t\\(transition\\)")
  expect_refusal(income_markov(1:2, diag(2)), "`transition` splits")
})
