life_with <- function(formula, income = income_poisson(1)) {
  life <- life_cycle(c(25, 90), retirement = 65, pension = 0.4)
  model <- ha_model(
    crra(2, 0.03), income, wealth_grid(n = 60), other_income = other_income(formula), life = life
  )
  solve_fpk(solve_hjb(model, 0.04))
}

lifetime_total <- function(frame) 65 * sum(frame$mass * frame$other_income)

test_that("a payment is the same whether or not its first and last ages count", {
  for (span in list(c(35, 36), c(35, 35.25), c(25, 26), c(65, 90), c(35, 36) + 1 / 3)) {
    from <- span[1]
    to <- span[2]
    open <- life_with(~ 0.3 * (age > from & age < to))
    closed <- life_with(~ 0.3 * (age >= from & age <= to))
    for (frame in list(open, closed)) expect_near(lifetime_total(frame), 0.3 * (to - from), 1e-5)
    expect_near(welfare(open, closed)$gain, 0, 1e-9)
  }
})

test_that("a jump for a middle state has its two ages too", {
  income <- income_poisson(c(0.5, 1, 1.5), 0.1 * (1 - 3 * diag(3)))
  frame <- life_with(~ 3 * (state == 2) * (age > 35.2 & age < 35.7), income)
  expect_near(lifetime_total(frame), 0.5, 1e-5)
})
