series <- function(frequency) {
  observe(stats::ts(cbind(output = 1:24), start = 1990, frequency = frequency))
}

test_that("data of another frequency are questioned", {
  expect_warning(
    warn_of_frequency(series(4), period = 1, rho = 0.05),
    "quarterly dates, but `period` is 1.*`period = 0.25`.*unit of time is a quarter",
    class = "hact_warning_data"
  )
  expect_warning(warn_of_frequency(series(12), 0.25, 0.05), "monthly.*`period = 0.08333`")
  expect_warning(warn_of_frequency(series(1), 0.25, 0.01), "yearly.*`period = 1`")
  expect_warning(warn_of_frequency(series(0.2), 1, 0.05), "5 years apart")
  expect_warning(warn_of_frequency(observe(dated(time = 1:9 / 4)), 1, 0.05), "0.25 apart")
})

test_that("data that agree with the period, or have no dates, are not", {
  months <- dated(date = as.Date(c("1995-02-01", "1995-03-01")))
  expect_silent(warn_of_frequency(observe(months), 1 / 12, 0.05))
  expect_silent(warn_of_frequency(series(4), 0.25, 0.05))
  expect_silent(warn_of_frequency(observe(dated(t = 1:9)), 0.25, 0.05))
  expect_silent(warn_of_frequency(observe(data.frame(output = 1:9)), 0.25, 0.05))
})

test_that("the discount rate can show that the unit of time is not a year", {
  expect_silent(warn_of_frequency(series(4), 1, 0.0125))
  expect_silent(warn_of_frequency(series(1), 4, 0.0125))
  expect_silent(warn_of_frequency(series(12), 1 / 3, 0.0125))
  expect_silent(warn_of_frequency(series(12), 1, 0.004))
  expect_warning(warn_of_frequency(series(12), 1, 0.0125), class = "hact_warning_data")
  expect_warning(warn_of_frequency(series(4), 1, 0.02), class = "hact_warning_data")
})

test_that("a likelihood and an estimate question the frequency of their data", {
  risk <- business_cycle(period = 1)
  quarterly <- stats::ts(simulate(risk, seed = 1, periods = 40)["output"], 1990, frequency = 4)
  expect_warning(logLik(risk, quarterly), "period", class = "hact_warning_data")
  expect_warning(
    estimate_economy(risk, quarterly, list(tfp.sd = c(0.001, 0.1))), "period",
    class = "hact_warning_data"
  )
})
