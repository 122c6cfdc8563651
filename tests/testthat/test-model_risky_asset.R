test_that("the rich follow Merton's rules, and their wealth has the exponent that those imply", {
  frame <- solve_fpk(solve_hjb(model_with(risky = risky_asset(0.03, 0.2), n = 1000), 0.04))
  rich <- predict(frame, data.frame(wealth = 1e5, state = 1))
  share <- 0.03 / (5 * 0.2^2)
  spent <- 0.5 * 0.05 + 0.5 * (0.04 + 0.03^2 / (2 * 5 * 0.2^2))
  expect_near(c(rich$risky / share, rich$consumption / spent) / 1e5, 1, 1e-3)
  exponent <- 1 - 2 * (0.04 + 0.03 * share - spent) / (share * 0.2)^2
  expect_near(glance(frame)$tail_exponent, exponent, 1e-8)
})

test_that("a fat tail is counted, and what is infinite is said to be", {
  model <- model_with(risky = risky_asset(0.02, 0.15), preferences = crra(2, 0.05), n = 1000)
  frame <- solve_fpk(solve_hjb(model, 0.034))
  exponent <- glance(frame)$tail_exponent
  expect_true(exponent > 1 && exponent < 2)
  expect_output(print(frame), "variance is infinite")
  found <- suppressWarnings(inequality(frame, top = c(1e-6, 1e-7)))
  expect_identical(found$sd, Inf)
  shares <- unlist(found[startsWith(names(found), "top_")])
  expect_near(min(shares) / sort(shares)[2], 0.1^(1 - 1 / exponent), 0.01)
  expect_warning(
    solve_fpk(solve_hjb(model, 0.0385)), "Mean wealth is infinite", class = "hact_warning_undefined"
  )
})

test_that("an infinite value and a missing safe asset are refused", {
  elastic <- model_with(risky = risky_asset(0.2, 0.2, 5), preferences = epstein_zin(2, 2, 0.05))
  expect_refusal(solve_hjb(elastic, 0.02), "value is infinite")
  expect_refusal(
    solve_equilibrium(model_with(risky = risky_asset(0.02, 0.1)), firm()), "leverage",
    "no_equilibrium"
  )
})
