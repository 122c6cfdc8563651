test_that("dates order the rows however they are spelled", {
  risk <- business_cycle(period = 0.25)
  day <- seq(as.Date("1990-01-01"), by = "quarter", length.out = 120)
  series <- as.data.frame(simulate(risk, seed = 1, periods = 120))[c("output", "consumption")]
  likelihood <- function(data) c(logLik(risk, data, c(consumption = 0.002)))
  spellings <- list(
    format(day, "%m/%d/%Y"), format(day, "%Y-%m"), paste(quarters(day), format(day, "%Y"))
  )
  for (date in spellings) {
    data <- cbind(date, series)
    expect_equal(likelihood(data[120:1, ]), likelihood(series))
    expect_refusal(likelihood(data[c(1:120, 120), ]), "repeats `date` = .* rows 120 and 121")
    expect_refusal(likelihood(data[-(41:60), ]), "skips periods after .*1999.* next is .*2005")
  }
})

test_that("dates that could be read two ways are named", {
  expect_warning(
    observed <- observe(dated(date = sprintf("01/%02d/1995", 1:12))[12:1, ]),
    "two ways, as day/month/year or as month/day/year", class = "hact_warning_data"
  )
  expect_identical(observed, cbind(output = as.double(1:12)))
  expect_refusal(observe(dated(date = c("01/02/1995", "02/01/1995"))), "two ways")
})

test_that("what is wrong with dates is named", {
  quarters <- paste0(rep(1995:1997, each = 4), " Q", 1:4)
  expect_refusal(observe(dated(date = c(1995:1997, quarters))), "mixes frequencies.*`1995`")
  expect_refusal(observe(dated(date = c(quarters, "1998 Q5"))), "no date in row 13.*1998 Q5")
  days <- format(seq(as.Date("1995-01-01"), by = "quarter", length.out = 12))
  expect_refusal(observe(dated(date = c(days, "1995-02-30"))), "no date in row 13")
  expect_refusal(observe(dated(date = c(days, "1997-11-01"))), "not evenly spaced.*1997-11-01")
  expect_refusal(observe(dated(date = rep(days, 2))), "repeats `date` = 1995-01-01")
  expect_warning(
    observed <- observe(dated(date = paste("wave", 1:5))), "cannot be read as a date",
    class = "hact_warning_data"
  )
  expect_equal(c(observed), 1:5)
})

test_that("files are read with their blank rows, notes and capitals", {
  data <- csv(
    "DATE,TIME PERIOD,Output,", "1995-09-30,1995Q3,3,", "1995-06-30,1995Q2,,", ",,,",
    "1995-03-31,1995Q1,1,", "1994-12-31,1994Q4,0,", "Source: made up in 2024,,,"
  )
  expect_equal(observe(data)[, "output"], c(0, 1, NA, 3))
  expect_refusal(observe(data.frame(R = 1:3)), "unknown variable")
  expect_refusal(observe(data.frame(output = 1:3, OUTPUT = 1:3)), "several columns for `output`")
  expect_refusal(observe(csv("date;output", "1995;1.5", "1996;1.6")), "own separator")
  expect_refusal(observe(csv("GDP,", "date,output", "1995,1.5")), "`skip`")
  expect_refusal(observe(data.frame(output = c("1,5", "1,6"))), "decimal commas")
})

test_that("rows that were dropped from data without dates are named", {
  data <- data.frame(output = replace(1:24, 7, NA))
  omitted <- stats::na.omit(data)
  forms <- list(
    omitted, stats::na.omit(as.matrix(data)), data[-7, , drop = FALSE], rewritten(omitted),
    `rownames<-`(omitted, NULL)
  )
  for (form in forms) expect_warning(observe(form), "after row 6", class = "hact_warning_data")
  expect_silent(observe(stats::na.omit(data.frame(output = c(NA, 1:9, NA)))))
  expect_silent(observe(data[seq(2, 24, 4), , drop = FALSE]))
  expect_silent(observe(omitted[8:20, , drop = FALSE]))
  expect_silent(observe(cbind(time = 1:23, omitted)))
})

test_that("labels of rows that look like dates but cannot be read are named", {
  data <- data.frame(output = 1:24, row.names = paste0(rep(1995:2000, each = 4), "KW0", 1:4))
  for (form in list(data, as.matrix(data), rewritten(data))) {
    expect_warning(observe(form), "1995KW01", class = "hact_warning_data")
  }
  expect_silent(observe(data.frame(output = 1:24, row.names = paste0("obs", 1:24))))
})

test_that("quarters may be written as fractions", {
  year <- rep(1995:2000, each = 4)
  for (layout in c("%d %d/4", "%d. %d/4", "%2$d/4 %1$d")) {
    expect_dated(dated(date = sprintf(layout, year, 1:4)), 0.25)
  }
  expect_dated(dated(date = format(as.Date("1995-03-25") + 0:23, "%Y %d/%m")), 1 / 365.25)
})
