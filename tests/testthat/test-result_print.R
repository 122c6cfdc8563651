test_that("an equilibrium shows only digits that its grid supports", {
  for (case in lapply(c("standard_aiyagari", "standard_huggett", "paper_1"), reference)) {
    line <- grep("^r ", capture.output(print(solve_case(case))), value = TRUE)
    shown <- strsplit(line, " +")[[1]][2:3]
    true_error <- abs(case$r - case$r_limit)
    last_digit <- 10^-nchar(sub(".*\\.", "", shown[1]))
    expect_gt(last_digit, true_error / 10)
    expect_near(log(as.numeric(shown[2]) / true_error), 0, log(2))
  }
})

test_that("exact and unknown errors are shown as such", {
  expect_output(print(solve_equilibrium(small_model(), huggett())), "assets +0 +0\n")
  expect_identical(round_to_error(0.012345, NA), "0.012")
})

test_that("long results print a few rows, and edited ones print as data", {
  hjb <- solve_hjb(small_model(upper = NULL), 0.02)
  expect_output(print(hjb), "r = 0.02, w = 1.*chosen by the solver.*294 more rows")
  expect_output(
    print(solve_hjb(small_model(gamma = 100, lower = 0), 0.02, w = 1e-4)), "`value` overflows"
  )
  eq <- small_equilibrium()
  eq$r <- 7
  expect_output(print(eq), "^ +r +w.*\n1 +7 ")
})

test_that("edited households and paths print as data too", {
  eq <- small_equilibrium()
  for (result in list(households(eq), solve_transition(eq, times = 0:3))) {
    result$consumption <- 0
    expect_identical(capture.output(print(result)), capture.output(print(as.data.frame(result))))
  }
})
