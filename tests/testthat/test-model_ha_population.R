test_that("identical types are one", {
  model <- model_with()
  one <- solve_equilibrium(model, firm())
  both <- solve_equilibrium(ha_population(a = model, b = model, shares = c(0.3, 0.7)), firm())
  expect_near(unlist(both), unlist(one), 1e-8)
  expect_near(unlist(inequality(both)), unlist(inequality(one)), 1e-7)
  expect_near(c(tapply(households(both)$mass, households(both)$type, sum)), c(0.3, 0.7), 1e-12)
})

test_that("a name reaches all types, and with a type's name only that one", {
  model <- models_with_parts()$types
  rho <- function(x) unname(vapply(x$types, function(type) type$preferences$rho, 1))
  expect_identical(rho(update(model, rho = 0.04)), c(0.04, 0.04))
  expect_identical(rho(update(model, patient.rho = 0.04)), c(0.04, 0.07))
  expect_refusal(update(model, calm.rho = 0.04), "calm.rho")
  expect_refusal(ha_population(a = model_with(), b = model_with(), shares = c(0.5, 0.6)), "shares")
})
