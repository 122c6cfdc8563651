keep <- solver_control(keep_iterates = TRUE)

test_that("iterates move one way between the barriers, and the two directions meet", {
  last <- list()
  for (method in c("howard_newton", "htk_up", "htk_down")) {
    model <- if (method == "howard_newton") small_model(gamma = 2, psi = 0.4) else small_model()
    hjb <- solve_hjb(model, 0.0266, 1, method, keep)
    values <- matrix(iterates(hjb)$value, nrow(hjb))
    moves <- diff(t(values / abs(hjb$value))) * if (method == "htk_down") -1 else 1
    expect_gt(ncol(values), 5)
    expect_gt(min(moves), -1e-11)
    bounds <- barriers(hjb)
    expect_true(all(values >= bounds$lower * (1 + 1e-13) & values <= bounds$upper * (1 - 1e-13)))
    expect_identical(values[, ncol(values)], hjb$value)
    last[[method]] <- hjb$value
  }
  expect_near(last$htk_up / last$htk_down, 1, 1e-10)
})

test_that("the first outer step solves the paper's equation with the aggregator frozen", {
  model <- small_model()
  hjb <- solve_hjb(model, 0.02, 1, "htk_up", keep)
  steps <- iterates(hjb)
  frozen <- matrix(steps$value[steps$iteration == 0], 150)
  v <- matrix(steps$value[steps$iteration == 1], 150)
  x <- as_states(hjb, "wealth")
  cash <- 0.02 * x + as_states(hjb, "income")
  # Here gamma = 4, psi = 1/2 and theta = 1/3.
  flow <- function(c) -0.05 / c * (-3 * frozen)^(2 / 3)
  best <- function(p, side) {
    c <- side(sqrt(0.05 / p) * (-3 * frozen)^(1 / 3), cash)
    ifelse(is.na(p), flow(cash), flow(c) + (cash - c) * p)
  }
  slope <- diff(v) / diff(x)
  right <- best(rbind(slope, NA), pmin) + best(rbind(NA, slope), pmax) - flow(cash) +
    v %*% t(model$income$generator)
  expect_near(right / (0.15 * v), 1, 1e-9)
})

test_that("iterates must be asked for", {
  expect_refusal(iterates(small_equilibrium()), "keep_iterates = TRUE")
  expect_named(
    iterates(solve_equilibrium(small_model(), firm(), control = keep)),
    c("iteration", "wealth", "state", "value")
  )
})

test_that("storing iterates stops before it fills the memory", {
  skip_on_cran()
  slow <- small_model(gamma = 50, psi = 0.9, n = 10000)
  expect_refusal(solve_hjb(slow, 0.02, 1, "htk_up", keep), "more than 20,000,000 values")
})
