test_that("Jacobians match differences of the nonlinear solver, on even and uneven dates", {
  eq <- solve_equilibrium(small_model(), firm(labor_tax = 0.2, capital_tax = 0.25))
  base <- list(r = eq$r, w = eq$w, transfer = eq$transfer, rho = 0.05)
  for (times in list(seq(0, 20, by = 2), c(0, 0.1, 0.3, 1.5, 2.5, 4, 7, 11, 20))) {
    jacobian <- sequence_jacobian(eq, names(base), times = times)
    for (input in names(base)) {
      for (date in c(1, 2, 3, 6)) {
        bump <- function(size) {
          paths <- base
          paths[[input]] <- function(t) base[[input]] + size * (t == times[date])
          solve_transition(eq, paths, times = times)[c("assets", "consumption")]
        }
        brute <- (bump(1e-6) - bump(-1e-6)) / 2e-6
        for (output in names(brute)) {
          expect_near(
            as.matrix(jacobian, output, input)[, date], brute[[output]],
            1e-5 * max(1, abs(brute[[output]]))
          )
        }
      }
    }
  }
})

test_that("the long form and the matrix agree", {
  jacobian <- sequence_jacobian(small_equilibrium(), c("r", "w"), "assets", horizon = 50)
  expect_named(jacobian, c("output", "input", "time", "shock_time", "value"))
  one <- jacobian[jacobian$input == "w", ]
  expect_identical(dim(as.matrix(one)), c(201L, 201L))
  expect_identical(as.matrix(one)["10", "2.5"], one$value[one$time == 10 & one$shock_time == 2.5])
  expect_refusal(as.matrix(jacobian), "`input` must be one of `r`, `w`")
})

test_that("for every part, Jacobians match brute force", {
  own <- c(
    separable = "frisch", ghh = "disutility", leisure = "labor_tax", premium = "borrowing_premium",
    other = "levy", risky = "volatility", youth = "mortality", estates = "transfer",
    types = "hasty.rho"
  )
  steady_state <- c(0.5, 1, 0, 0.06, 0.01, 0.1, 0.03, 0, 0.07)
  times <- c(0, cumsum(0.2 * 1.2^(0:19)))
  shape <- function(t) exp(-(t - 2)^2 / 8)
  models <- models_with_parts(150)
  for (k in seq_along(own)) {
    eq <- solve_equilibrium(models[[names(own)[k]]], firm())
    outputs <- intersect(c("assets", "consumption", "labor", "hours", "risky"), names(eq))
    jacobian <- sequence_jacobian(eq, c("r", own[[k]]), outputs, times = times)
    for (input in c("r", own[[k]])) {
      brute <- lapply(c(1e-6, -1e-6), function(size) {
        paths <- list(r = eq$r)
        paths[[input]] <- function(t) {
          (if (input == "r") eq$r else steady_state[k]) + size * shape(t)
        }
        suppressWarnings(solve_transition(eq, paths, times = times), classes = "hact_warning_times")
      })
      for (output in outputs) {
        expected <- (brute[[1]][[output]] - brute[[2]][[output]]) / 2e-6
        expect_near(
          as.matrix(jacobian, output, input) %*% shape(times), expected,
          1e-4 * max(abs(expected), 0.01)
        )
      }
    }
  }
})

test_that("by period, a transfer is spent in full and the budget adds up", {
  for (order in 1:2) {
    eq <- small_equilibrium(order = order)
    jacobian <- sequence_jacobian(eq, "transfer", horizon = 250, period = 1)
    spent <- as.matrix(jacobian, "consumption")
    expect_near(colSums(spent * exp(-eq$r * outer(0:249, 0:249, "-")))[1:20], 1, 0.005)
    expect_near(as.matrix(jacobian, "assets")[1, 1], (1 - spent[1, 1]) * exp(eq$r / 2), 1e-3)
  }
  expect_refusal(sequence_jacobian(eq, horizon = 1, period = 1), "from 2 to 2,001 periods")
  expect_refusal(sequence_jacobian(eq, times = 0:5, period = 2), "one `period` apart")
})

test_that("by period, entries are the means of a response on fine dates", {
  eq <- small_equilibrium(order = 2)
  levels <- c(w = eq$w, rho = 0.05)
  for (input in names(levels)) {
    jacobian <- sequence_jacobian(eq, input, horizon = 10, period = 0.5)
    paths <- list(r = eq$r)
    paths[[input]] <- stepfun(c(1, 1.5), levels[[input]] + c(0, 1e-3, 0))
    fine <- impulse_response(eq, paths, times = seq(0, 10, 0.01))
    change <- function(name) (fine[[name]] - eq[[name]]) / 1e-3
    means <- vapply(0:19, function(k) mean(change("consumption")[50 * k + 2:50]), 1)
    expect_lt(relative_gap(as.matrix(jacobian, "consumption")[, 3], means, 0), 0.02)
    expect_lt(
      relative_gap(as.matrix(jacobian, "assets")[, 3], change("assets")[50 * (1:20) + 1], 0), 0.005
    )
  }
})

test_that("the labels of a Jacobian save, subset and change as plain columns do", {
  times <- c(0, 1, 2, 4)
  make <- function() sequence_jacobian(small_equilibrium(), c("r", "w"), "assets", times = times)
  labels <- setdiff(names(make()), "value")
  jacobian <- make()
  expect_identical(nrow(unique(as.data.frame(jacobian)[labels])), 32L)
  file <- withr::local_tempfile()
  saveRDS(make(), file)
  expect_identical(readRDS(file), jacobian)
  for (name in labels) {
    column <- make()[[name]]
    by_element <- unlist(lapply(seq_along(column), function(k) column[[k]]))
    copy <- column
    copy[2] <- NA
    expect_identical(column, by_element)
    expect_identical(copy, replace(by_element, 2, NA))
  }
})
