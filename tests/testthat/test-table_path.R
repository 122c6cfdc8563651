eq <- small_equilibrium()

test_that("a path is read in any letter case, without row numbers, blank rows and notes", {
  table <- csv(",Time,VALUE", "1,0,1", ",,", "2,10,2", ",Source: made up,")
  expect_equal(as_path(table, "tfp")(c(0, 5, 20)), c(1, 1.5, 2))
  levels <- data.frame(TIME = c(0, 10), Value = I(rbind(c(1, 2), c(3, 6))))
  expect_equal(c(as_array_path(levels, "levels")(5)), c(2, 4))
})

test_that("calendar years as time get a hint that says so", {
  solve <- function(path) solve_transition(eq, list(tfp = path), 100)
  value <- c(0.9, 0.92, 0.95)
  times <- list(
    2020:2022, 202001:202003, paste0("2020Q", 1:3), as.Date("2020-01-01") + 0:2,
    c("01.01.2020", "01.04.2020", "01.07.2020")
  )
  for (time in times) expect_refusal(solve(data.frame(time, value)), "not in calendar years")
  expect_refusal(solve(data.frame(year = 2020:2022, value)), "not in calendar years")
  expect_refusal(solve(stats::stepfun(2021:2022, value)), "starts at time 2021")
  expect_refusal(
    impulse_response(eq, list(tfp = data.frame(time = 2020:2022, value)), 100), "calendar year"
  )
  # In days, 2000 is a few years ahead.
  expect_silent(check_time_origin(c(2000, 2100), "tfp", rho = 0.05 / 365))
})
