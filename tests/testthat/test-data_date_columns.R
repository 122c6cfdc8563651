year <- rep(1997:2002, each = 4)
labels <- paste0(year, "Q", 1:4)

test_that("a year is completed by a quarter, a month or a day", {
  parts <- list(1:4, paste0("Q", 1:4), c("I", "II", "III", "IV"), factor(paste0("Q", 1:4)))
  for (quarter in parts) expect_dated(dated(Year = year, Quarter = quarter), 0.25)
  expect_dated(dated(q = 1:4, year = year %% 100), 0.25)
  expect_dated(dated(year = year - 1996, qtr = 1:4), 0.25)
  expect_dated(dated(year, quarter = labels), 0.25)
  expect_dated(dated(year, month = 3 * 1:4, day = 1), 0.25)
  year <- rep(1999:2000, each = 12)
  for (month in list(1:12, month.name)) expect_dated(dated(year, month), 1 / 12)
  expect_dated(dated(year, quarter = rep(1:4, each = 3), month = 1:12), 1 / 12)
  expect_dated(dated(year, period = sprintf("M%02d", 1:12)), 1 / 12)
})

test_that("dates that are incomplete are followed from row to row", {
  forms <- list(
    dated(year = ifelse(duplicated(year), NA, year), quarter = 1:4), dated(year),
    dated(quarter = rep(1:4, 6)), dated(year, t = 1:24)
  )
  for (data in forms) {
    expect_equal(c(observe(data[-24, ])), 1:23)
    expect_error(observe(data[-7, ]), class = "hact_error_input")
  }
  expect_equal(c(observe(dated(year)[-1, ])), 2:24)
  expect_equal(c(observe(dated(quarter = rep(1:4, 6))[24:1, ])), 1:24)
  expect_refusal(observe(dated(year)[24:1, ]), "repeats `year` = 1997")
})

test_that("dates outrank counts and stamps, and must agree", {
  expect_dated(dated(index = 24:1, updated = "2024-03-15", TIME_PERIOD = labels), 0.25)
  expect_refusal(observe(dated(t = 1:23, date = labels[-7])), "skips periods after `date` = 1998Q2")
  expect_refusal(observe(dated(date = labels, when = rev(labels))), "different orders")
})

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
  expect_null(spacing(stats::ts(series)))
  days <- seq(as.Date("1990-01-01"), by = "quarter", length.out = 25)
  expect_near(spacing(structure(series, index = days[-25], class = "zoo")), 0.25, 0.001)
  expect_refusal(observe(structure(series, index = days[-5], class = "zoo")), "skips periods")
})
