# The precision of the maximum of `log_likelihood`, whose parameters run from 0 to 10.
precision_of <- function(log_likelihood, start) {
  f <- function(point) if (any(point < 0 | point > 1)) -Inf else log_likelihood(10 * point)
  scales <- lapply(start, function(value) cube_scale(c(0, 10), "rule"))
  peak <- list(point = unname(start) / 10, value = f(start / 10))
  precision_at(f, leave_faces(f, reach_faces(f, peak), seq_along(start)), scales)
}

# Of two estimates with errors of 0.1 and a correlation of 0.8.
correlated <- function(a, b) -(a^2 - 1.6 * a * b + b^2) / (2 * 0.01 * 0.36)

test_that("a redundant parameter leaves the errors of the others as they were", {
  product <- function(x) correlated(x[1] - 5, x[2] * x[3] - 6)
  for (start in list(c(a = 5, b = 2, c = 3), c(a = 5, b = 0.6, c = 10))) {
    expect_warning(
      found <- precision_of(product, start),
      "pin down `b`, `c`.*`[bc]` rises by 1% and `[bc]` falls by 1%",
      class = "hact_warning_undefined"
    )
    expect_near(sqrt(found$vcov[1, 1]), 0.1, 1e-4)
    expect_identical(sum(!is.na(found$vcov)), 1L)
  }
})

test_that("several ridges, and a parameter with no effect, are each named", {
  sums <- function(x) correlated(x[1] - 5, x[2] + x[3] - 6) - 50 * (x[4] - 2 * x[5])^2
  start <- c(a = 5, b = 2, c = 4, d = 4, e = 2, f = 0)
  warning <- expect_warning(found <- precision_of(sums, start))
  expect_match(warning$message, "`b` rises by 1% and `c` falls by 0.5%|`b` falls by 2%")
  expect_match(warning$message, "`[de]` rises by 1% and `[de]` rises by 1%")
  expect_match(warning$message, "flat in `f`")
  expect_near(sqrt(found$vcov[1, 1]), 0.1, 1e-6)
  expect_identical(sum(!is.na(found$vcov)), 1L)
})

test_that("beside a bound that binds, errors are conditional", {
  beyond <- function(x) correlated(x[1] - 5, x[2] - 10.1)
  expect_warning(found <- precision_of(beyond, c(a = 4.92, b = 10)), "`b` lies on a bound.*known")
  expect_near(sqrt(found$vcov[1, 1]), 0.06, 1e-6)
})

test_that("a likelihood that levels off on one side is weak there", {
  shelf <- function(x) -50 * (x[1] - 5)^2 - min(2 * (x[2] - 5)^2, if (x[2] > 5) 0.3 else Inf)
  expect_warning(
    found <- precision_of(shelf, c(a = 5, b = 5)), "little about `b`", class = "hact_warning_weak"
  )
  expect_identical(found$open, cbind(FALSE, c(FALSE, TRUE)))
  faint <- function(x) -0.005 * (x - 5)^2
  expect_warning(found <- precision_of(faint, c(a = 5)), class = "hact_warning_weak")
  expect_true(all(found$open))
})

test_that("intervals end where the likelihood does", {
  cut_off <- function(x) if (x < 4.9) -Inf else -50 * (x - 5)^2
  expect_near(precision_of(cut_off, c(a = 5))$limits, c(4.9, 10), 1e-3)
})

test_that("a search that ends short of the maximum says so", {
  expect_refusal(precision_of(function(x) -50 * (x - 5)^2, c(a = 5.1)), "0.5 below", "convergence")
})

test_that("freeing a redundant parameter of an economy adds no precision", {
  market <- market_equations(
    r ~ 0.36 * output / assets - 0.08, w ~ 0.64 * output, output ~ exp(scale * z) * assets^0.36,
    unknowns = c(r = 0.03, w = 1, output = 1.5), parameters = c(z = 0, scale = 1)
  )
  eq <- solve_equilibrium(small_model(order = 2), market)
  risk <- aggregate_risk(eq, list(z = shock_ar1(0.9, 0.02)), period = 0.25)
  data <- simulate(risk, seed = 1, periods = 200)["output"]
  free <- list(z.persistence = c(0.05, 0.999), z.sd = c(0.001, 0.1))
  expect_warning(
    fit <- estimate_economy(risk, data, c(free, list(scale = c(0.5, 2)))),
    "pin down `z.sd`, `scale`.*rises by 1% and .* falls by 1%"
  )
  expect_near(fit$std.error[1] / estimate_economy(risk, data, free)$std.error[1], 1, 0.005)
  expect_identical(unname(is.na(confint(fit)[, 1])), c(FALSE, TRUE, TRUE))
})
