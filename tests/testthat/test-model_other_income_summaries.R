pay <- c(1, 0.5, 2)
lo <- c(0, 0.8, 1.5)
hi <- c(0.8, 1.5, Inf)
rate <- c(0.1, 0.2, 0.3)
shares <- c(0.2, 0.5, 0.3)
tax <- function(y) sum(rate * pmax(0, pmin(y, hi) - lo))

flows_of <- function(formula, levels = pay) {
  size <- length(levels)
  income <- income_poisson(levels, 0.1 * (1 - size * diag(size)))
  grid <- wealth_grid(upper = 10, n = 20)
  solve_hjb(ha_model(crra(2, 0.05), income, grid, other_income = other_income(formula)), 0.02, 1.3)
}

test_that("brackets mean what R gives for one household, with any number of states", {
  formulas <- c(
    ~ -sum(rate * pmax(0, pmin(w * level, hi) - lo)), ~ -max(rate * level - c(0, 0.08, 0.23)),
    ~ 0.1 * sum(level > lo), ~ -rate[max(which(level >= lo))] * level,
    ~ -sum(rate[level >= lo & level < hi]), ~ -rate[level >= lo & level < hi][1],
    ~ -sum(rate * pmax(0, pmin(w * level + r * wealth, hi) - lo)), ~ -0.01 * sum(rate * wealth),
    ~ -tail(rate[level >= lo], 1), ~ -sum(rate * diff(pmin(level, c(lo, Inf)))),
    ~ -sum(sapply(1:3, function(k) rate[k] * max(0, level - lo[k]))), ~ 0.1 * sum(seq_len(state)),
    ~ -cumsum(rate * (level > lo))[3], ~ rep(0.1, length(wealth)), ~ -tax(level), ~ {
      y <- w * level
      -sum(rate * pmax(0, y - lo))
    }
  )
  for (levels in list(pay[-1], pay, c(pay, 0.9 * pay))) {
    for (formula in formulas) {
      found <- expect_silent(flows_of(formula, levels))
      plain <- mapply(function(wealth, level, state, r = 0.02, w = 1.3) eval(formula[[2]]),
                      found$wealth, levels[found$state], found$state)
      expect_near(found$other_income, plain, 1e-14)
    }
  }
})

test_that("a summary of the levels alone is what R gives for the vector of all states", {
  formulas <- c(
    ~ level == head(level, 1), ~ level == utils::tail(level, 1), ~ rank(level), ~ rev(level),
    ~ prop.table(level), ~ cumsum(level), ~ sort(level)[1], ~ state == which.min(level),
    ~ level / diff(range(level)), ~ mean(level[level > 0.7]), ~ level[order(level)],
    ~ level[pmin(state + 1, 3)], ~ level[state == 2], ~ 2 + c(scale(level)),
    ~ weighted.mean(w = shares, x = level), ~ sum(shares * (level - sum(shares * level))^2),
    ~ sum(rate * level[]), ~ ecdf(level)(level), ~ max(w * level, na.rm = TRUE),
    ~ any(level[] > 1.5),
    ~ sum(shares[state] * level), ~ findInterval(level, quantile(level, c(0.3, 0.6)))
  )
  for (formula in formulas) {
    found <- expect_silent(flows_of(formula))
    plain <- rep_len(eval(formula[[2]], list(level = pay, state = 1:3, w = 1.3)), 3)
    expect_near(found$other_income, plain[found$state], 1e-14)
  }
  # Earnings of 1, 0.5 and 2 owe 0.12, 0.05 and 0.37.
  expect_near(flows_of(~ mean(tax(level)))$other_income, 0.18, 1e-14)
})

test_that("a call that has two readings, or none, is named", {
  expect_refusal(flows_of(~ sum(rate * level)), "sum\\(rate \\* level\\).*or of all states")
  expect_near(flows_of(~ sum(rate * level), c(1, 1))$other_income, 0.6, 1e-14)
  expect_refusal(flows_of(~ sum(shares * level), 1:2), "3 weights, for 2 states")
  expect_refusal(flows_of(~ weighted.mean(level, shares), 1:2), "Over all states")
  expect_refusal(other_income(~ age > max(age) - 10), "`max\\(age\\)`")
  for (formula in c(~ rank(wealth), ~ cumsum(wealth), ~ head(age, 1), ~ rev(level * wealth))) {
    expect_refusal(other_income(formula), "only one household")
  }
  relative <- function(x) x / mean(x)
  for_top <- function(x, aid = 0.1) aid * relative(x)^2
  cutoff <- 1
  doubtful <- c(~ relative(level), ~ for_top(wealth), ~ Reduce(`+`, level), ~ sum(level > cutoff))
  for (formula in doubtful) {
    expect_warning(
      other_income(formula), deparse1(formula[[2]]), fixed = TRUE, class = "hact_warning_formula"
    )
  }
  vectorised <- function(x) replace(numeric(length(x)), x > 1, max(x[1] * 0, 0.1))
  expect_silent(other_income(~ vectorised(wealth)))
})

test_that("a schedule with one bracket is named, however its numbers are given", {
  single <- function(y) 0.1 * pmax(0, y - 1)
  formulas <- c(
    ~ sum(0.1 * pmax(0, level - 1)), ~ max(level - k, na.rm = TRUE), ~ sum(k * level),
    ~ sum(single(level)), ~ sum(ifelse(level > 1, 0.1, 0)), ~ any(level > 1.5)
  )
  for (formula in formulas) {
    expect_warning(other_income(formula, k = 1), "over all states", class = "hact_warning_formula")
  }
  # Both ways out that the warning gives, for earnings of 1, 0.5 and 2
  own <- expect_silent(flows_of(~ 0.1 * pmax(0, level - 1)))
  expect_near(own$other_income, c(0, 0, 0.1)[own$state], 1e-14)
  expect_near(expect_silent(flows_of(~ max(level[] - 1, na.rm = TRUE)))$other_income, 1, 1e-14)
  expect_near(expect_silent(flows_of(~ sum(w * level)))$other_income, 1.3 * 3.5, 1e-14)
})

test_that("a test of the states selects from a vector, and calls with no sense are refused", {
  shares <- c(2, 4, 1) / 7
  levels <- c(0.5, 1, 2)
  income <- income_poisson(levels, rbind(c(-0.2, 0.2, 0), c(0.1, -0.2, 0.1), c(0, 0.4, -0.4)))
  formulas <- list(
    ~ sum(shares[level > 0.7] * level[level > 0.7]), ~ sum(shares[state == 1]),
    ~ weighted.mean(level[state > 1], shares[state > 1]), ~ shares[level == min(level)],
    ~ sum(ifelse(level[] > 0.7, shares, 0))
  )
  for (formula in formulas) {
    model <- ha_model(crra(2, 0.05), income, other_income = other_income(formula))
    expected <- eval(formula[[2]], list(level = levels, state = 1:3))
    expect_near(solve_hjb(model, 0.02)$other_income, expected, 1e-14)
  }
  expect_error(other_income(~ sum(ifelse(level > 0.7, shares, 0))), "only the first element")
  expect_error(other_income(~ as.numeric(cut(level, 3))), "the range of one household")
})
