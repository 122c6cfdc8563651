# Each takes two expressions, and is finite for any values of them.
smooth_forms <- expression(
  A + B, A - B, A * B, -A, (A), A / (1 + B^2), A^2, (2 + A^2)^-1.5, (1 + A^2)^(1 / (1 + B^2)),
  exp(-A^2), expm1(1 / (1 + A^2)), log(1 + A^2), log1p(A^2), sqrt(1 + A^2), sin(A), atan(A) * B
)
other_forms <- expression(
  abs(A), max(A, B), min(A, B, 0.9), pmax(A, 0.7), base::pmin(A, B), if (A > 0.83) A else B,
  ifelse(A <= 0.61, B, -A), (A < 0.57) + B, (A >= 0.77) * B, A * (A > 0.31 & B < 1.13),
  B + (A > 0.93 || B > 1.21), A - !(B > 0.67), A + (B != 0.123), log(2 + A^2, 3),
  log(base = 2, x = 1 + A^2), sum(c(A, B) * 1:2), mean(c(tfp, z, 1)) * A, blend(A, B),
  blend(weight = 0.6, B, A), capped(A), halved(A, 2), halved(B, 7)
)

blend <- function(x, y, weight = 0.25) {
  x <- weight * x
  x + (1 - weight) * y
}
capped <- function(x) {
  if (x > 1.07) return(1.07)
  x
}
halved <- function(x, times) if (times == 0) x else halved(x / 2, times - 1)

random_code <- function(form, forms, depth = 2) {
  operand <- function() {
    if (depth > 0) return(random_code(sample(forms, 1)[[1]], forms, depth - 1))
    sample(expression(tfp, w, assets, consumption, z, z, 0.4, 2L), 1)[[1]]
  }
  do.call(substitute, list(form, list(A = operand(), B = operand())))
}

# Every form is outermost in one expression.
random_codes <- function(seed, forms) {
  codes <- withr::with_seed(seed, lapply(forms, random_code, forms))
  stats::setNames(codes, paste0("x", seq_along(codes)))
}

home <- environment()
savers <- small_model(order = 2)

# A firm's economy with an unknown for each of `codes`.
defining <- function(codes) {
  definitions <- lapply(names(codes), function(x) eval(call("~", as.name(x), codes[[x]]), home))
  guesses <- vapply(codes, function(code) 1, 1)
  solve_equilibrium(savers, do.call(market_equations, c(
    r ~ 0.35 * tfp * assets^-0.65 - 0.1, w ~ 0.65 * tfp * assets^0.35, definitions,
    list(unknowns = c(r = 0.02, w = 1, guesses), parameters = c(tfp = 0.95, z = 0.5))
  )))
}

# The values that the expressions read, with a row for each date.
inputs_of <- function(result, tfp = 0.95, z = 0.5) {
  data.frame(w = result$w, assets = result$assets, consumption = result$consumption, tfp, z)
}

by_r <- function(code, inputs) {
  vapply(seq_len(nrow(inputs)), function(k) as.double(eval(code, lapply(inputs, `[`, k), home)), 1)
}

expect_values <- function(result, codes, inputs) {
  for (name in names(codes)) {
    expected <- by_r(codes[[name]], inputs)
    gap <- max(abs(result[[name]] - expected) / (1 + abs(expected)))
    testthat::expect_length(result[[name]], nrow(inputs))
    testthat::expect_lt(gap, 1e-7, label = deparse1(codes[[name]]))
  }
}

# The move of `z` is large enough to cross kinks and jumps.
shocks <- list(tfp = fading(0.95, 0.02), z = fading(0.5, 2))

test_that("random expressions have R's values, in the steady state and at every date", {
  for (seed in 1:3) {
    codes <- random_codes(seed, c(smooth_forms, other_forms))
    eq <- defining(codes)
    expect_values(eq, codes, inputs_of(eq))
    path <- solve_transition(eq, shocks, 150)
    expect_values(path, codes, inputs_of(path, shocks$tfp(path$time), shocks$z(path$time)))
  }
})

test_that("linear responses of random expressions follow their symbolic derivatives", {
  mild <- list(tfp = shocks$tfp, z = fading(0.5, 0.02))
  for (seed in 4:6) {
    codes <- random_codes(seed, smooth_forms)
    eq <- defining(codes)
    steady <- inputs_of(eq)
    path <- impulse_response(eq, mild, 150)
    moves <- Map(`-`, inputs_of(path, mild$tfp(path$time), mild$z(path$time)), steady)
    for (name in names(codes)) {
      slopes <- vapply(names(steady), function(x) by_r(stats::D(codes[[name]], x), steady), 1)
      expected <- c(do.call(cbind, moves) %*% slopes)
      gap <- max(abs(path[[name]] - eq[[name]] - expected)) / (0.01 + max(abs(expected)))
      expect_lt(gap, 1e-6, label = deparse1(codes[[name]]))
    }
  }
})

test_that("away from their kinks, linear responses follow R's differences", {
  small <- list(tfp = fading(0.95, 1e-5), z = fading(0.5, 1e-5))
  codes <- random_codes(7, other_forms)
  eq <- defining(codes)
  path <- impulse_response(eq, small, 150)
  moved <- inputs_of(path, small$tfp(path$time), small$z(path$time))
  for (name in names(codes)) {
    expected <- by_r(codes[[name]], moved) - by_r(codes[[name]], inputs_of(eq))
    gap <- max(abs(path[[name]] - eq[[name]] - expected)) / (1e-5 + max(abs(expected)))
    expect_lt(gap, 1e-3, label = deparse1(codes[[name]]))
  }
})

test_that("variables may have the names of R's constants and functions", {
  # As text, so that `T` is not taken for a slip of TRUE.
  equations <- lapply(c(
    "r ~ 0.35 * I / assets - 0.1", "w ~ 0.65 * I", "I ~ beta * assets^0.35", "pi ~ 0.1 * I",
    "T ~ pi + beta(beta, 2)", "F ~ c * sum(c(T, pi))", "exp ~ exp(pi) * base::pi",
    "t ~ gamma(I) / gamma"
  ), stats::as.formula)
  market <- do.call(market_equations, c(equations, list(
    unknowns = c(r = 0.02, w = 1, I = 1.5, pi = 0, "T" = 1, "F" = 1, exp = 1, t = 1),
    # `gamma` is households' risk aversion too, so it has their value.
    parameters = c(beta = 0.95, c = 3, gamma = 4)
  )))
  eq <- solve_equilibrium(savers, market)
  path <- solve_transition(eq, list(beta = shocks$tfp), 150)
  built_in <- solve_equilibrium(savers, firm())
  expect_near(eq$r, built_in$r, 1e-7)
  for (case in list(list(eq, 0.95), list(path, shocks$tfp(path$time)))) {
    found <- case[[1]]
    tfp <- case[[2]]
    output <- tfp * found$assets^0.35
    # The beta function at (a, 2) is 1 / (a (a + 1)).
    total <- 0.1 * output + 1 / (tfp * (tfp + 1))
    expect_near(found$I, output, 1e-7)
    expect_near(found$pi, 0.1 * output, 1e-7)
    expect_near(found[["T"]], total, 1e-7)
    expect_near(found[["F"]], 3 * (total + 0.1 * output), 1e-7)
    expect_near(found$exp, exp(0.1 * output) * pi, 1e-7)
    expect_near(found$t, gamma(output) / 4, 1e-7)
  }
})

test_that("`pi` is the constant where no variable has its name", {
  expect_near(defining(list(x = quote(cos(pi) + pi * z)))$x, pi / 2 - 1, 1e-9)
})
