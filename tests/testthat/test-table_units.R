age <- 0:110

test_that("mortality in percent or per thousand is named", {
  units <- c(percent = 100, "per thousand" = 1000, "per 100,000" = 1e5)
  for (unit in names(units)) {
    cause <- paste("looks like (deaths )?", unit, sep = "")
    expect_refusal(hazard_from(data.frame(age, qx = units[[unit]] * gompertz_deaths(age))), cause)
    for (ages in list(c(25, 100), c(20, 50), c(65, 100))) {
      scaled <- units[[unit]] * gompertz(age)
      expect_refusal(hazard_from(data.frame(age, value = scaled), ages), cause)
      expect_refusal(hazard_from(data.frame(age, mx = scaled), ages), cause)
    }
  }
  expect_refusal(hazard_from(stats::stepfun(age[-1], 30 * gompertz(age))), "percent")
  expect_refusal(hazard_from(data.frame(age, qx = paste0(age / 10, "%"))), "percent")
  expect_refusal(hazard_from(data.frame(age, value = 1 - gompertz_deaths(age))), "as survival does")
  expect_warning(hazard_from(function(x) 100 * gompertz(x)), "percent", class = "hact_warning_data")
})

test_that("high mortality and other scales of age pass", {
  expect_silent(hazard_from(data.frame(age, value = 0.01 + 4 * gompertz(age))))
  expect_silent(hazard_from(data.frame(age, value = 0.2)))
  expect_silent(hazard_from(data.frame(age, value = gompertz(age + 25)), c(0, 80)))
  expect_silent(hazard_from(data.frame(age = age / 10, value = 10 * gompertz(age)), c(2.5, 11)))
  expect_silent(hazard_from(data.frame(age = 4 * age, value = gompertz(age) / 4), c(100, 400)))
})

test_that("a profile in dollars is named", {
  life <- function(value, ...) life_cycle(c(25, 85), data.frame(age = 25:65, value), 65, ...)
  expect_warning(life(45000 * hump(25:65)), "dollars", class = "hact_warning_data")
  expect_refusal(life(45000 * hump(25:65), pension = 0.4), "dollars")
  expect_silent(life(45000 * hump(25:65), pension = 18000))
  expect_refusal(life("$45,000"), "dollars")
  expect_silent(life(3 * hump(25:65)))
})
