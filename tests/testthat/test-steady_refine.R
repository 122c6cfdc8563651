test_that("the paper's economies reach their limits", {
  for (case in read_cases("equilibria.json")[c("paper_1", "paper_2", "paper_3")]) {
    expect_silent(refined <- refine(solve_case(case)))
    expect_named(refined, c("quantity", "value", "limit", "error"))
    r <- refined[refined$quantity == "r", ]
    expect_near(r$value, case$r, 1e-10)
    expect_near(r$limit, case$r_limit, r$error)
    expect_lte(r$error, 1e-7)
    assets <- refined[refined$quantity == "assets", ]
    expect_near(assets$limit, (0.35 * 0.95 / (case$r_limit + 0.1))^(1 / 0.65), assets$error)
  }
})

test_that("every reference economy is refined to its limit", {
  for (case in read_cases("equilibria.json")) {
    refined <- refine(
      solve_equilibrium(update(model_of(case), n = 1000, power = 2, order = 2), market_of(case))
    )
    expect_near(refined$limit[1], case$r_limit, 1e-7 + case$r_limit_error)
  }
})

test_that("a tolerance that is out of reach is said to be", {
  expect_warning(
    refine(small_equilibrium(), tol = 1e-13), "`tol` = 1e-13 was not met",
    class = "hact_warning_tolerance"
  )
})

test_that("statistics are refined with the rest", {
  statistics <- list(
    square = function(eq) eq$r^2, shares = function(eq) inequality(eq)[c("gini", "top_10")]
  )
  refined <- refine(small_equilibrium(), statistics = statistics)
  limit <- stats::setNames(refined$limit, refined$quantity)
  expect_near(limit[["square"]], limit[["r"]]^2, 1e-9)
  expect_near(
    limit[["shares.gini"]], inequality(small_equilibrium(n = 20000, order = 2))$gini, 1e-5
  )
})

test_that("at the limiting rate, households hold the firm's capital", {
  case <- reference("paper_2")
  refined <- refine(solve_hjb(model_of(case), case$r_limit), tol = 1e-6)
  expect_identical(refined$quantity, c("assets", "consumption", "constrained"))
  expect_near(refined$limit[1], (0.35 * 0.95 / (case$r_limit + 0.1))^(1 / 0.65), 1e-5)
})
