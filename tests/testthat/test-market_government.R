test_that("each instrument balances the budget, and goods clear by Walras' law", {
  policy <- list(labor_tax = 0.2, capital_tax = 0.15, transfer = 0.08, spending = 0.1, debt = 2.5)
  for (balance in c("transfer", "labor_tax", "capital_tax", "spending")) {
    state <- do.call(government, c(policy[names(policy) != balance], balance = balance))
    for (delta in c(0.1, if (balance != "capital_tax") 0)) {
      market <- if (delta > 0) firm(government = state) else huggett(government = state)
      # A tax on capital raises this revenue on both sides of its Laffer curve.
      expect_warning(
        eq <- solve_equilibrium(small_model(gamma = 2), market),
        if (balance == "capital_tax") "not unique" else NA
      )
      revenue <- eq$labor_tax * eq$w + eq$capital_tax * eq$r * eq$assets
      expect_near(revenue, eq$spending + eq$transfer + eq$r * 2.5, 1e-9)
      expect_near(eq$consumption + delta * (eq$assets - 2.5) + eq$spending, eq$output, 1e-8)
      frame <- households(eq)
      expect_near(
        unique(frame$income), (1 - eq$labor_tax) * eq$w * c(0.5, 1.5) + eq$transfer, 1e-14
      )
      expect_lt(plain_residual(frame, small_model(gamma = 2), (1 - eq$capital_tax) * eq$r), 1e-10)
    }
  }
})

test_that("an idle government changes nothing, and a capital tax can lift r above rho", {
  expect_identical(
    solve_equilibrium(small_model(), firm(government = government()))$r, small_equilibrium()$r
  )
  expect_gt(solve_equilibrium(small_model(gamma = 1), firm(capital_tax = 0.6))$r, 0.05)
})

test_that("impossible policies are refused", {
  expect_refusal(government(labor_tax = 30), "write 0.3 for 30%")
  expect_refusal(government(transfer = 0.1), "`transfer` balances the budget")
  circular <- huggett(0, government(debt = 1, balance = "capital_tax"))
  expect_refusal(solve_equilibrium(small_model(), circular), "r is not determined")
  wasteful <- huggett(1, government(spending = 2, balance = "labor_tax"))
  expect_refusal(solve_equilibrium(small_model(), wasteful), "wage after tax is -1")
})
