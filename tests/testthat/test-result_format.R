# The saved model on the grid of the saved result. The grid that is chosen today may be another, and
# must give the same rate within a grid's error.
solve_again <- function(eq, model, market, ...) {
  expect_near(solve_equilibrium(model, market, ...)$r, eq$r, 1e-4)
  on_saved_grid <- function(type, solved) {
    replace(type, "grid", list(hact:::resize_grid(type$grid, solved, type$grid$n, NULL)))
  }
  solved <- hact:::record_of(hact:::record_of(eq)$households)$types
  solve_equilibrium(hact:::map_types(model, on_saved_grid, solved), market, ...)
}

test_that("models and results survive saveRDS()", {
  eq <- small_equilibrium()
  file <- withr::local_tempfile()
  saveRDS(eq, file)
  expect_identical(readRDS(file), eq)
  expect_identical(inequality(readRDS(file)), inequality(eq))
})

test_that("everything saved in format 1 opens and works", {
  saved <- readRDS(test_path("fixtures", "format-1.rds"))
  eq <- saved$equilibrium
  expect_near(solve_again(eq, saved$model, saved$market, control = saved$control)$r, eq$r, 1e-10)
  expect_near(update(saved$model, sd = 0.1)$income$arguments$persistence, 0.9, 1e-15)
  expect_near(solve_fpk(saved$hjb)$mass, saved$fpk$mass, 1e-12)
  expect_near(solve_equilibrium(saved$model, saved$custom_market)$assets, 2, 1e-8)
  expect_near(inequality(eq)$mean, eq$assets, 1e-12)
  expect_near(welfare(saved$transition, eq)$gain, saved$welfare$gain, 1e-12)
  expect_near(mpc(eq)$mpc, saved$mpc$mpc, 1e-3)
  expect_near(solve_transition(eq, horizon = 10)$assets, eq$assets, 1e-8)
  expect_identical(dim(as.matrix(saved$jacobian)), c(4L, 4L))
  expect_identical(iterates(saved$hjb), saved$iterates)
  expect_true(glance(saved$calibrated)$converged)
  for (object in saved) expect_output(print(object))
  for (result in Filter(is.data.frame, saved)) expect_s3_class(plot(result), "ggplot")
})

test_that("everything saved in format 2 opens and gives its answers", {
  saved <- readRDS(test_path("fixtures", "format-2.rds"))
  answers <- saved$answers
  again <- solve_again(saved$equilibrium, saved$population, saved$market)
  expect_near(again$r, saved$equilibrium$r, 1e-8)
  expect_near(inequality(saved$equilibrium)$gini, answers$gini, 1e-10)
  expect_near(solve_again(saved$sticky, saved$model, saved$equations)$r, saved$sticky$r, 1e-8)
  expect_near(summary(welfare(saved$transition, saved$sticky))$mean, answers$gain, 1e-10)
  expect_near(split_response(saved$impulse)$consumption, saved$split$consumption, 1e-7)
  expect_near(by_age(saved$lives)$assets, saved$by_age$assets, 1e-10)
  expect_near(solve_hjb(saved$life_model, 0.03)$consumption / saved$lives$consumption, 1, 1e-6)
  expect_near(hand_to_mouth(saved$two_assets)$wealthy, answers$wealthy, 1e-10)
  expect_near(solve_hjb(saved$two_asset_model, 0.01)$deposit, saved$two_assets$deposit, 1e-6)
  expect_near(as.double(logLik(saved$risk, saved$series["output"])), answers$log_likelihood, 1e-4)
  expect_near(summary(fitted(saved$estimate))$share, 1, 1e-12)
  for (object in saved) expect_output(print(object))
  drawn <- saved[!names(saved) %in% "estimate"]
  for (result in Filter(is.data.frame, drawn)) expect_s3_class(plot(result), "ggplot")
})

test_that("everything saved in format 3 opens and gives its answers", {
  saved <- readRDS(test_path("fixtures", "format-3.rds"))
  answers <- saved$answers
  eq <- saved$equilibrium
  expect_near(solve_again(eq, saved$model, saved$market)$poor, eq$poor, 1e-8)
  expect_near(impulse_response(eq, answers$paths, 100)$output[1], saved$impulse$output[1], 1e-5)
  expect_near(summary(welfare(saved$transition, eq))$mean, answers$gain, 1e-10)
  expect_near(accounts(saved$transition)$consumption, saved$transition$consumption, 1e-12)
  expect_near(as.double(logLik(saved$risk, saved$series)), answers$log_likelihood, 1e-4)
  expect_near(saved$likelihood(c(phi = 2)), answers$at_phi, 1e-4)
  for (object in saved) expect_output(print(object))
})

test_that("a later format is refused", {
  model <- small_model()
  model$format <- 99L
  expect_refusal(solve_hjb(model, 0.02), "saved in format 99")
})

test_that("parts print what they hold", {
  expect_output(print(small_model()), "gamma = 4, psi = 0.5.*2 states.*150 nodes from -0.15 to 40")
  expect_output(print(wealth_grid()), "a bound that the solver chooses")
  expect_output(print(firm(debt = 2)), "tfp = 0.95.*debt = 2; transfer adjusts")
  expect_output(print(solver_control()), "tol_value = 1e-10")
})
