transition <- rbind(c(0.8, 0.15, 0.05), c(0.1, 0.7, 0.2), c(0.05, 0.1, 0.85))
states <- c("low pay", "Middle", "high")
named <- structure(transition, dimnames = list(states, states))
levels <- stats::setNames(c(0.5, 1, 2), states)

expect_chain <- function(levels, table) {
  expect_near(plain_expm(income_markov(levels, table)$generator), transition, 1e-12)
}

test_that("a transition matrix may have labels, row numbers, totals and notes", {
  labelled <- data.frame(from = states, transition)
  tables <- list(
    labelled, rewritten(transition), rewritten(named), rewritten(named, check.names = FALSE),
    rewritten(labelled), data.frame(state = 0:2, transition), data.frame(labelled, Total = 1),
    labelled[c(2:4, 1)], data.frame(labelled, remark = c("checked", "", "")),
    rbind(labelled, data.frame(from = "Total", t(colSums(labelled[-1])))),
    data.frame(`...1` = 1:3, 100 * transition, check.names = FALSE),
    csv(
      "from,a,b,c,", "a,80%,15%,5%,", ",,,,", "b,10%,70%,20%,", "c,5%,10%,85%,", "Source: none,,,,"
    )
  )
  for (table in tables) expect_chain(unname(levels), table)
  rates <- transition - diag(3)
  expect_equal(income_poisson(1:3, rewritten(rates))$generator, rates)
  expect_equal(income_poisson(1:2, rewritten(1 - 2 * diag(2)))$generator, 1 - 2 * diag(2))
})

test_that("labels put rows and columns in the order of the levels", {
  shuffled <- named[c(3, 1, 2), c(2, 3, 1)]
  expect_chain(levels, rewritten(shuffled))
  expect_chain(stats::setNames(levels, toupper(states)), rewritten(shuffled))
  expect_chain(data.frame(state = states, level = unname(levels)), rewritten(shuffled))
  expect_chain(rewritten(data.frame(level = unname(levels))), transition)
  by_value <- structure(transition, dimnames = list(levels, levels))
  expect_chain(unname(levels), rewritten(by_value[3:1, 3:1]))
  expect_refusal(income_markov(1:3, rewritten(shuffled)), "its columns in another")
})

test_that("a column of probabilities is never taken for labels", {
  expect_refusal(income_markov(1:3, data.frame(0.1, transition)), "is 3 by 4")
  expect_refusal(income_markov(1:2, csv("a,b", "0.9,0.1", "n/a,0.8")), "\"n/a\" in row 2")
  expect_refusal(income_markov(1:2, csv("a;b", "0.9;0.1", "0.2;0.8")), "own separator")
  expect_refusal(income_markov(1:2, data.frame()), "no columns")
  expect_refusal(income_markov(1:2, csv("from,a,b")), "no rows")
})

test_that("a path may be a labelled matrix", {
  signal <- function(x) attr(as_array_path(x, "transition"), "signal")(0)
  expect_equal(signal(rewritten(named)), signal(transition))
})

test_that("labels that match in part are never read against the names", {
  labelled <- function(rows, columns = rows) {
    rewritten(structure(transition[3:1, 3:1], dimnames = list(rows, columns)))
  }
  expect_chain(levels, labelled(paste("from", rev(states)), paste("To", rev(states))))
  expect_refusal(income_markov(levels, labelled(c("high", "mid", "low"))), "`high` in the place")
  expect_refusal(
    income_markov(1:3, labelled(c("high", "mid", "low"), c("low", "middle", "high"))), "`low` in"
  )
  for (labels in list(c("H", "M", "L"), c("pay high", "pay middle", "pay low"))) {
    expect_warning(income_markov(levels, labelled(labels)), "position", class = "hact_warning_data")
  }
  in_place <- structure(transition, dimnames = rep(list(c("low", "mid", "high")), 2))
  expect_silent(expect_chain(levels, in_place))
  expect_equal(income_poisson(c(u = 0.3, e = 1), c(E = 0.05, U = 2))$generator[1, 2], 2)
  expect_refusal(income_poisson(c(u = 0.3, e = 1), c(e = 0.05, x = 2)), "`e` in the place")
  expect_warning(income_poisson(c(u = 0.3, e = 1), c(eu = 0.05, ue = 2)), "by position")
})

test_that("a first column of numbers that repeats the header holds labels", {
  rows <- c("2,.85,.1,.05", "1,.2,.7,.1", "0.5,.05,.15,.8")
  expect_chain(unname(levels), csv("pay,2,1,0.5", rows))
  expect_refusal(income_markov(unname(levels), csv("pay,a,b,c", rows)), "name that column `from`")
})

test_that("named states move along a path as unnamed ones do", {
  responses <- lapply(list(c(low = 0.5, high = 1.5), c(0.5, 1.5)), function(levels) {
    model <- ha_model(crra(2, 0.05), income_poisson(levels, c(0.2, 0.2)), wealth_grid(n = 60))
    paths <- list(levels = function(t) c(0.5, 1.5) + c(0.01, -0.01) * exp(-t))
    impulse_response(solve_equilibrium(model, firm()), paths, 100)$consumption
  })
  expect_identical(responses[[1]], responses[[2]])
})
