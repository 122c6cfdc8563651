eq <- small_equilibrium(n = 2000)

test_that("seeds follow R's convention", {
  withr::local_seed(1)
  before <- .Random.seed
  seeded <- simulate(eq, 5, seed = 7)
  expect_identical(.Random.seed, before)
  expect_identical(simulate(eq, 5, seed = 7), seeded)
  expect_identical(attr(seeded, "seed"), structure(7, kind = as.list(RNGkind())))
  free <- simulate(eq, 5)
  expect_identical(attr(free, "seed"), before)
  expect_false(identical(simulate(eq, 5)$wealth, free$wealth))
  expect_named(free, c("id", "time", "wealth", "state", "consumption"))
})

test_that("observing more often does not change a household's path", {
  sparse <- simulate(eq, 20, 1, times = c(0, 30))
  dense <- simulate(eq, 20, 1, times = 0:30)
  expect_near(dense$wealth[dense$time == 30], sparse$wealth[sparse$time == 30], 1e-10)
  expect_refusal(simulate(eq, times = c(2, 1)), "`times` must rise")
  expect_refusal(simulate(eq, 1e9), "20,000,000 rows")
})

test_that("a large panel keeps the stationary distribution and the income chain", {
  panel <- simulate(eq, 40000, 1, times = c(0, 1, 60))
  late <- panel[panel$time == 60, ]
  frame <- households(eq)
  cuts <- c(-0.15, 0, 1, 3, 6, 10)
  expect_near(
    ecdf(late$wealth)(cuts), vapply(cuts, function(x) sum(frame$mass[frame$wealth <= x]), 1), 0.01
  )
  expect_near(mean(late$consumption), eq$consumption, 0.006)
  switched <- panel$state[panel$time == 0] != panel$state[panel$time == 1]
  expect_near(mean(switched), -expm1(-0.4) / 2, 0.007)
})

test_that("a large panel reproduces mpc()", {
  frame <- households(eq)
  nodes <- unique(frame$wealth)
  times <- seq(0, 2, by = 0.05)
  spent <- function(node) {
    frame$mass <- as.numeric(seq_len(nrow(frame)) == node)
    block <- replace(blocks_of(households(eq))[[1]], "columns", list(as.list(frame)))
    drawn <- withr::with_seed(1, simulate_type(block, 20000, times))
    mean_path <- rowMeans(matrix(drawn$consumption, length(times)))
    sum(mean_path[-1] + mean_path[-length(times)]) * 0.025
  }
  for (node in c(1, 400)) {
    amount <- nodes[node + 150] - nodes[node]
    expect_near((spent(node + 150) - spent(node)) / amount / mpc(eq, 2, amount)$mpc[node], 1, 0.01)
  }
})

test_that("it works before the generator has a state", {
  withr::local_seed(1)
  rm(".Random.seed", envir = globalenv())
  expect_identical(nrow(simulate(eq, 2, times = 0:2)), 6L)
})

test_that("a panel's own seed repeats it", {
  for (seed in list(NULL, 3)) {
    panel <- withr::with_seed(1, simulate(eq, 5, seed), .rng_kind = "L'Ecuyer-CMRG")
    before <- random_state()
    expect_identical(simulate(eq, 5, attr(panel, "seed")), panel)
    expect_identical(random_state(), before)
  }
  expect_refusal(simulate(eq, 5, 1:2), "`seed` must be one number")
})
