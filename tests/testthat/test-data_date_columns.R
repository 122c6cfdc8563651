year <- rep(1997:2002, each = 4)
labels <- paste0(year, "Q", 1:4)

test_that("a year is completed by a quarter, a month or a day", {
  parts <- list(1:4, 0:3, paste0("Q", 1:4), c("I", "II", "III", "IV"), factor(paste0("Q", 1:4)))
  for (quarter in parts) expect_dated(dated(Year = year, Quarter = quarter), 0.25)
  expect_dated(dated(q = 1:4, year = year %% 100), 0.25)
  expect_dated(dated(year = year - 1996, qtr = 1:4), 0.25)
  expect_dated(dated(year, quarter = labels), 0.25)
  expect_dated(dated(year, month = 3 * 1:4, day = 1), 0.25)
  year <- rep(1999:2000, each = 12)
  for (month in list(1:12, month.name)) expect_dated(dated(year, month), 1 / 12)
  expect_dated(dated(year, quarter = rep(1:4, each = 3), month = 1:12), 1 / 12)
  expect_dated(dated(year, period = sprintf("M%02d", 1:12)), 1 / 12)
  expect_dated(dated(year = rep(2020:2021, each = 52), week = 1:52), 1 / 52)
})

test_that("dates that are incomplete are followed from row to row", {
  forms <- list(
    dated(year = ifelse(duplicated(year), NA, year), quarter = 1:4), dated(year),
    dated(quarter = rep(1:4, 6)), dated(year, t = 1:24), dated(year, period = 1:24)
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
