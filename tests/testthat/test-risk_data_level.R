risk <- business_cycle(period = 0.25)
level <- record_of(risk)$steady_state[["output"]]
output <- simulate(risk, seed = 1, periods = 120)$output
free <- list(tfp.persistence = c(0.05, 0.999), tfp.sd = c(0.001, 0.1))
data_warnings <- function(code) sum(warnings_of(code) == "hact_warning_data")

test_that("data of another level are questioned, and the hint cures them", {
  x <- log(output / level)
  warning <- expect_warning(
    logLik(risk, data.frame(output = x)), "`output`.*steady state", class = "hact_warning_data"
  )
  cure <- grep("exp(", strsplit(warning$message, "`")[[1]], fixed = TRUE, value = TRUE)
  expect_silent(logLik(risk, data.frame(output = eval(str2lang(cure)))))
  for (wrong in list(100 * x, 100 * output / level, 1.2 * output, replace(x, 2:60, NA))) {
    expect_identical(data_warnings(logLik(risk, data.frame(output = wrong))), 1L)
  }
  both <- data.frame(output = x, r = 4)
  expect_warning(logLik(risk, both, c(r = 0.001)), "`r`.*Also far from it: `output`")
})

test_that("a search warns once, even if a huge shock can explain the level", {
  logs <- data.frame(output = log(output / level))
  for (bounds in list(free, list(tfp.persistence = c(0, 1), tfp.sd = c(0, 10)))) {
    expect_identical(data_warnings(estimate_economy(risk, logs, bounds)), 1L)
  }
  expect_identical(data_warnings(likelihood <- likelihood_function(risk, logs, free)), 1L)
  expect_silent(likelihood(c(0.8, 0.02)))
})

test_that("honest samples are quiet, however persistent or noisy", {
  slow <- business_cycle(0.995, period = 0.25)
  samples <- simulate(slow, 100, seed = 1, periods = 40)
  for (sample in split(samples$output, samples$id)) {
    expect_identical(data_warnings(logLik(slow, data.frame(output = sample))), 0L)
  }
  expect_silent(logLik(risk, data.frame(output = output + 0.5), c(output = 0.2)))
  timid <- business_cycle(sd = 1e-4, period = 0.25)
  expect_identical(data_warnings(estimate_economy(timid, data.frame(output), free)), 0L)
})

test_that("a search that moves the steady state is judged where it ends", {
  higher <- data.frame(output = 1.3 * output)
  expect_identical(data_warnings(estimate_economy(risk, higher, list(tfp = c(0.9, 1.3)))), 0L)
  expect_identical(data_warnings(estimate_economy(risk, higher, list(tfp = c(0.9, 0.96)))), 1L)
  expect_silent(likelihood_function(risk, higher, list(tfp = c(0.9, 1.3))))
})
