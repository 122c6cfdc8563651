test_that("every method solves the paper's equations, and all agree", {
  cases <- list(
    list(2, 0.4, "howard_newton"), list(2, 0.5, "howard_newton"),
    list(20, 0.5, c("htk_up", "htk_down"))
  )
  for (income in list(income_poisson(c(0.5, 1.5), c(0.2, 0.2)), income_ar1(0.9, 0.4, 3))) {
    for (case in cases) {
      model <- small_model(gamma = case[[1]], psi = case[[2]], income = income)
      fast <- solve_hjb(model, 0.02)
      expect_lt(paper_residual(fast, model, 0.02), 1e-10)
      for (method in case[[3]]) {
        hjb <- solve_hjb(model, 0.02, method = method)
        expect_lt(paper_residual(hjb, model, 0.02), 1e-10)
        expect_near(hjb$consumption / fast$consumption, 1, 1e-8)
      }
    }
  }
})

test_that("the plain residuals notice a wrong answer", {
  model <- small_model()
  hjb <- solve_hjb(model, 0.02)
  expect_gt(paper_residual(hjb, model, 0.020001), 1e-6)
  expect_gt(plain_residual(hjb, model, 0.020001), 1e-6)
  expect_named(
    hjb, c("wealth", "state", "income", "value", "certainty_equivalent", "consumption", "saving")
  )
  expect_identical(hjb$state, rep(1:2, each = 150))
})

test_that("the paper's methods do not depend on units", {
  cents <- small_model(gamma = 20, levels = c(50, 150), lower = -15, upper = 4000)
  expected <- 100 * solve_hjb(small_model(gamma = 20), 0.0086)$consumption
  expect_near(solve_hjb(cents, 0.0086, method = "htk_up")$consumption / expected, 1, 1e-8)
})

test_that("outside their assumptions the paper's methods name the one to use", {
  expect_refusal(solve_hjb(small_model(), 0.02, method = "howard_newton"), "theta = 0.3333.*htk_up")
  expect_refusal(solve_hjb(small_model(psi = 0.1), 0.02, method = "htk_down"), "howard_newton")
  expect_refusal(solve_hjb(small_model(psi = 1.5), 0.02, method = "htk_up"), "psi = 1.5.*auto")
  expect_refusal(solve_hjb(small_model(), -0.01, method = "htk_up"), "0 < r < rho.*auto")
  expect_refusal(solve_equilibrium(small_model(), huggett(), "htk_up"), "0 < r < rho.*auto")
})

test_that("the error falls with slope 1 in the paper's grid experiment", {
  model <- model_of(reference("paper_1"))
  solve <- function(step) solve_hjb(update(model, n = round(30 / step) + 1), 0.0288)
  fine <- solve(0.001)
  steps <- exp(seq(log(0.002), log(0.1), length.out = 10))
  errors <- vapply(steps, function(step) {
    coarse <- solve(step)
    max(abs(predict(fine, coarse)$value - coarse$value))
  }, numeric(1))
  expect_true(all(diff(errors) > 0))
  # The reference has the error of its own step, so the gap is proportional to the difference.
  slopes <- diff(log(errors)) / diff(log(steps - 0.001))
  expect_near(slopes, 1, 0.1)
  expect_near(slopes[1], 1, 0.01)
})

test_that("without risk, the closed forms hold", {
  for (preferences in list(c(2, 0.5), c(10, 2), c(0.5, 1))) {
    psi <- preferences[2]
    model <- ha_model(
      epstein_zin(preferences[1], psi, 0.05), income_poisson(1), wealth_grid(0, 50, 20000)
    )
    patient <- solve_hjb(update(model, n = 1000), 0.05)
    expect_near(
      c(patient$consumption, patient$certainty_equivalent), rep(1 + 0.05 * patient$wealth, 2), 1e-10
    )

    # Consumption falls at the rate g until it meets income at the limit, `left` years from now.
    g <- psi * (0.05 - 0.02)
    left <- c(1, 5, 15)
    wealth <- exp(g * left) * -expm1(-(0.02 + g) * left) / (0.02 + g) + expm1(-0.02 * left) / 0.02
    expect_near(predict(solve_hjb(model, 0.02), wealth)$consumption / exp(g * left), 1, 5e-4)
  }
})

test_that("above rho, consumption is the closed-form share of total wealth", {
  model <- ha_model(epstein_zin(5, 1.5, 0.05), income_poisson(1), wealth_grid(n = 200000))
  wealth <- c(0, 10, 50)
  expected <- (1.5 * 0.05 - 0.5 * 0.06) * (wealth + 1 / 0.06)
  expect_near(predict(solve_hjb(model, 0.06), wealth)$consumption / expected, 1, 1e-3)
})

test_that("zero income is solved where it is bearable, and refused where not", {
  destitute <- function(...) small_model(levels = c(0, 1.5), lower = 0, ...)
  bearable <- list(
    destitute(gamma = 0.5, psi = 2), destitute(gamma = 1, psi = 10), destitute(gamma = 2, psi = 2),
    update(destitute(), lower = 1e-6)
  )
  for (model in bearable) {
    expect_lt(problem_misfit(list(model = model, r = 0.02)), 1e-9)
    expect_lt(abs(solve_equilibrium(model, huggett(model$preferences$gamma^2))$excess), 1e-8)
  }
  for (model in list(destitute(), destitute(gamma = 10, psi = 2))) {
    nearly <- solve_hjb(update(model, levels = c(1e-7, 1.5)), 0.02)
    expect_near(
      predict(solve_hjb(model, 0.02), 2)$consumption / predict(nearly, 2)$consumption, 1, 1e-3
    )
  }
})

test_that("random well-posed models all solve", {
  misfits <- vapply(1:150, function(seed) problem_misfit(random_problem(seed)), numeric(1))
  expect_lt(max(misfits), 1e-9)
})

test_that("every block size of the linear solver is right", {
  for (states in c(3, 8, 11, 16, 19, 24, 25, 32, 33, 100)) {
    model <- small_model(income = income_ar1(0.9, 0.3, states), n = 40, lower = 0, upper = 200)
    expect_lt(problem_misfit(list(model = model, r = 0.02)), 1e-9)
  }
})

test_that("a long solve can be interrupted", {
  skip_on_cran()
  skip_if_not_installed("callr")
  endless <- function(started, model) {
    control <- hact::solver_control(max_iterations = 1e9)
    started()
    tryCatch(
      hact::solve_hjb(model, 0.02, 1, "htk_down", control), interrupt = function(e) "stopped"
    )
  }
  model <- small_model(gamma = 50, psi = 0.99, n = 5000)
  expect_identical(interrupt_work(local_hact_session(), endless, model), "stopped")
})

test_that("a time limit is an error like any other", {
  skip_on_cran()
  limited <- function(code) {
    setTimeLimit(elapsed = 0.2, transient = TRUE)
    on.exit(setTimeLimit())
    try(code, silent = TRUE)
  }
  model <- small_model(gamma = 50, psi = 0.99, n = 5000)
  control <- solver_control(max_iterations = 1e9)
  expect_match(limited(solve_hjb(model, 0.02, 1, "htk_down", control)), "time limit")
  rows <- data.frame(gamma = 50)
  expect_match(
    limited(sweep_equilibrium(model, firm(), rows, NULL, "htk_down", control)), "time limit"
  )
})
