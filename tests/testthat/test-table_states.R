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
