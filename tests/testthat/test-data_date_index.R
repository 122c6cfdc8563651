year <- rep(1997:2002, each = 4)
labels <- paste0(year, "Q", 1:4)

test_that("dates may be the names of rows, and row numbers are ignored", {
  for (names in list(labels, year + 0:3 / 4, 100L * year + 1:4)) {
    data <- data.frame(output = 1:24, row.names = as.character(names))
    expect_dated(data, 0.25)
    expect_equal(c(observe(as.matrix(data)[24:1, , drop = FALSE])), 1:24)
    expect_dated(rewritten(data), 0.25)
  }
  years <- data.frame(output = 1:20, row.names = 1990:2009)
  expect_equal(c(observe(years[20:1, , drop = FALSE])), 1:20)
  reversed <- data.frame(output = 24:1)[24:1, , drop = FALSE]
  for (data in list(reversed, rewritten(reversed), rewritten(reversed, check.names = FALSE))) {
    expect_equal(c(observe(data)), 1:24)
  }
  expect_dated(dated(`...1` = 24:1, date = labels), 0.25)
})

test_that("time series carry their own dates", {
  spacing <- function(data) attr(observe(data), "spacing")
  series <- cbind(output = 1:24)
  expect_equal(spacing(stats::ts(series, start = 1990, frequency = 12)), c(years = 1 / 12))
  expect_equal(spacing(stats::ts(series, start = 1990)), c(years = 1))
  output <- stats::ts(1:24, start = 1990, frequency = 4)
  expect_equal(spacing(data.frame(output)), c(years = 0.25))
  expect_refusal(observe(data.frame(output, r = stats::lag(output))), "different periods")
  expect_null(spacing(stats::ts(series)))
  days <- seq(as.Date("1990-01-01"), by = "quarter", length.out = 25)
  expect_near(spacing(structure(series, index = days[-25], class = "zoo")), 0.25, 0.001)
  expect_refusal(observe(structure(series, index = days[-5], class = "zoo")), "skips periods")
})
