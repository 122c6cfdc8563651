test_that("types share the size limit, whatever their kind", {
  copies <- function(model, count) {
    types <- stats::setNames(rep(list(model), count), paste0("type", seq_len(count)))
    do.call(ha_population, c(types, list(shares = rep(1 / count, count))))
  }
  for (model in list(small_model(n = 2e6), life_model(n = 20000), two_asset_model(n = 500))) {
    expect_refusal(copies(model, 30), "30 types.*size limit")
  }
  expect_s3_class(copies(life_model(), 30), "hact_population")
})

test_that("the limit on nodes is the one that the help states", {
  for (order in 1:2) {
    most <- floor(1e8 / (2 * 14 * order))
    expect_s3_class(small_model(n = most, order = order), "hact_model")
    expect_refusal(small_model(n = most + 1, order = order), "size limit")
  }
})

test_that("too many rows are refused before they are made", {
  eq <- small_equilibrium()
  inputs <- c("r", "w", "transfer", "rho", "labor_tax", "capital_tax")
  outputs <- c("assets", "consumption", "labor", "earnings", "constrained")
  expect_refusal(sequence_jacobian(eq, inputs, outputs, times = 0:2000), "120,120,030 rows")
  path <- solve_transition(eq, horizon = 10)
  expect_refusal(households(path, seq(0, 10, length.out = 1e5)), "30,000,000 rows")
})
