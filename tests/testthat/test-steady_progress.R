test_that("long steady states show progress, under the title of the verb that was called", {
  calibrate <- function() {
    calibrate_equilibrium(small_model(), firm(), c(r = 0.02), list(rho = c(0.02, 0.08)))
  }
  withr::local_options(cli.progress_show_after = Inf, knitr.in.progress = NULL)
  expect_silent(calibrate())
  withr::local_options(cli.progress_show_after = 0)
  expect_match(capture_messages(calibrate()), "Calibrating: trying rho = ", all = FALSE)
  # The core reports ten times a second at most.
  Sys.sleep(0.15)
  shown <- capture_messages(small_equilibrium())
  expect_match(shown, "Solving for the equilibrium", all = FALSE)
  expect_refusal(solve_equilibrium(small_model(), 1), "`market`")
  expect_null(cache$progress)
})
