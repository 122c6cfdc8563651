test_that("data come in any usual form", {
  risk <- business_cycle(period = 0.25)
  data <- as.data.frame(simulate(risk, seed = 1, periods = 24)[c("output", "consumption")])
  value <- function(data) c(logLik(risk, data, noise = list(consumption = 0.002)))
  dates <- seq(as.Date("1990-01-01"), by = "quarter", length.out = 24)
  years <- rep(1990:1995, each = 4)
  forms <- list(
    rev(data), as.matrix(data), stats::ts(data, start = 1990, frequency = 4),
    cbind(when = dates, data), cbind(DATE = format(dates), data)[24:1, ],
    cbind(data, label = paste0(years, "Q", 1:4))[c(13:24, 1:12), ],
    cbind(year = years, quarter = 1:4, data)[24:1, ], rbind(NA, data, NA), cbind(data, r = NA)
  )
  if (requireNamespace("tibble", quietly = TRUE)) forms <- c(forms, list(tibble::as_tibble(data)))
  for (form in forms) expect_identical(value(form), value(data))
  dated <- cbind(date = format(dates), data)
  expect_identical(value(dated[c(1:5, NA, 6:24), ]), value(dated))
  expect_refusal(value(rbind(dated, c(date = "Total", lapply(data, sum)))), "no date in row 25")
  expect_refusal(value(cbind(date = dates, data)[-5, ]), "skips periods after `date` = 1990-10-01")
})

test_that("wrong data are named", {
  risk <- business_cycle()
  expect_refusal(logLik(risk, data.frame(output = c("1.1", "n/a"))), "text: \"n/a\" in row 2")
  expect_refusal(logLik(risk, data.frame(output = factor(1:2))), "holds text")
  expect_refusal(logLik(risk, data.frame(outptu = 1)), "unknown variable.*nearest name is `output`")
  expect_refusal(logLik(risk, data.frame(output = c(1, Inf))), "Inf in row 2")
  expect_refusal(logLik(risk, stats::ts(1:3)), "named columns")
  expect_refusal(logLik(risk, data.frame(year = 1:3)), "no observations")
  expect_refusal(logLik(risk, simulate(risk, 2, periods = 3)[c("id", "output")]), "several samples")
})
