test_that("a life table with both sexes stacked is refused", {
  hazard <- 0.0003 + 0.00003 * exp(0.095 * 0:110)
  both <- data.frame(
    sex = rep(c("m", "f"), each = 111), age = 0:110, value = c(1.3 * hazard, 0.7 * hazard)
  )
  for (table in list(both, both[order(both$age), ], both[-(1:90), ])) {
    expect_refusal(hazard_from(table), "a table for each `sex`")
    expect_refusal(hazard_from(table[-1]), "both sexes")
    expect_refusal(hazard_from(stats::setNames(table, c("sex", "age", "mx"))), "each `sex`")
    expect_refusal(life_cycle(c(25, 100), profile = table), "each `sex`")
  }
  years <- data.frame(Year = rep(2000:2002, each = 111), Age = 0:110, mx = hazard)
  expect_refusal(hazard_from(years), "age 0 in 3 rows, so it stacks a table for each `Year`")
})

test_that("jumps are not taken for stacked tables", {
  steps <- data.frame(age = rep(25:100, each = 2)[-c(1, 152)], value = rep(1:75, each = 2) / 1e3)
  expect_equal(hazard_from(steps)(c(25.5, 99.5)), c(0.001, 0.075))
  pieces <- data.frame(age = c(25, 40, 40, 50, 50, 60, 60, 100), value = 1:8 / 1e3)
  expect_equal(hazard_from(pieces)(c(45, 55)), c(0.0035, 0.0055))
  pulse <- data.frame(time = rep(1:3, each = 2), value = c(0, 1, 1, 2, 2, 0))
  expect_equal(as_path(pulse, "tfp")(0:3 + 0.5), c(0, 1, 2, 0))
})

test_that("stacked paths are refused", {
  paths <- data.frame(case = rep(c("low", "high"), each = 3), time = 0:2, value = c(1:3, 2:4))
  expect_refusal(as_path(paths, "tfp"), "a table for each `case`")
})
