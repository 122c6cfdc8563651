year <- rep(1997:2002, each = 4)
days <- seq(as.Date("1997-01-01"), by = "quarter", length.out = 24)

test_that("numbers are read as codes, decimal years or days", {
  codes <- list(
    10 * year + 1:4, 100 * year + 1:4, 100 * year + 3 * 1:4, year + 0:3 / 4, year + 1:4 / 10,
    as.integer(format(days, "%Y%m%d")), as.integer(format(days, "%y%m%d")),
    as.integer(format(days, "%d%m%Y")), as.double(days - as.Date("1899-12-30"))
  )
  for (code in codes) {
    expect_dated(dated(date = code), 0.25)
    expect_dated(dated(obs = code), 0.25)
    expect_dated(dated(date = as.character(code)), 0.25)
  }
  year <- rep(1999:2000, each = 12)
  for (date in list(100 * year + 1:12, year + 1:12 / 100, round(year + 0:11 / 12, 2))) {
    expect_dated(dated(date), 1 / 12)
  }
  expect_dated(dated(year = 1990:2010), 1)
  expect_dated(dated(year = 1990:2010 %% 100), 1)
})

test_that("dates are read by their class", {
  expect_dated(dated(when = days), 0.25)
  expect_dated(dated(when = as.POSIXct(format(days), tz = "Europe/Berlin")), 0.25)
  # zoo keeps a quarter as its decimal year.
  when <- structure(rev(year + 0:3 / 4), class = "yearqtr")
  expect_equal(c(observe(list(when = when, output = 24:1))), 1:24)
})

test_that("counts order the rows, and claim no frequency", {
  for (t in list(1:20, 0:19, 20001:20020, 1e9 + 1:20)) expect_dated(dated(t), NULL)
  expect_identical(attr(observe(dated(time = 1:20 / 4)), "spacing"), c(time = 0.25))
})

test_that("a series is not taken for dates", {
  for (gdp in list(1900 + 10 * 1:20, 1 + 1:20 / 10, paste0(1:20, ".5"), paste0("1,0", 1:9))) {
    expect_refusal(observe(dated(gdp)), "`gdp`, which is an unknown variable")
  }
})
