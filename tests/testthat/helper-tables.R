# What `read.csv()` makes of these lines.
csv <- function(..., options = list()) {
  do.call(utils::read.csv, c(list(text = c(...)), options))
}

# `table` after a trip through `write.csv()`, which adds its row names.
rewritten <- function(table, ...) {
  csv(utils::capture.output(utils::write.csv(table)), options = list(...))
}

# The series 1, 2, 3, ... beside columns of dates.
dated <- function(...) {
  dates <- data.frame(..., check.names = FALSE)
  cbind(dates, output = seq_len(nrow(dates)))
}

observe <- function(data) read_observations(data, c("output", "consumption", "r"))

# `data` from dated() is put in order from any other, and repeats and gaps in it are named.
expect_dated <- function(data, spacing) {
  size <- nrow(data)
  for (rows in list(seq_len(size), size:1, order(sin(seq_len(size))))) {
    observed <- testthat::expect_silent(observe(data[rows, , drop = FALSE]))
    testthat::expect_equal(c(observed), seq_len(size))
  }
  testthat::expect_equal(unname(attr(observed, "spacing")), spacing, tolerance = 0.01)
  expect_refusal(observe(data[c(seq_len(size), 3), , drop = FALSE]), "repeats")
  expect_refusal(observe(data[-7, , drop = FALSE]), "skips periods")
}

# The hazard that a life cycle takes from `table`, as a function of age.
hazard_from <- function(table, ages = c(25, 100)) {
  as_age_function(life_cycle(ages, mortality = table)$arguments$mortality, "mortality")
}

# The share of the newborn who reach `age` under the hazard gompertz().
gompertz_survival <- function(age) exp(-(gompertz(age) - gompertz(0)) / 0.09)

# The probability of dying within `years` of `age`.
gompertz_deaths <- function(age, years = 1) {
  1 - gompertz_survival(age + years) / gompertz_survival(age)
}

# The mean of gompertz() over those years.
gompertz_mean <- function(age, years = 1) (gompertz(age + years) - gompertz(age)) / (0.09 * years)
