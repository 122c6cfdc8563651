test_that("exp, expm1 and log match libm on both paths", {
  withr::local_seed(1)
  x <- c(runif(1e4, -300, 300), rnorm(1e4), rnorm(1e4) * 10^runif(1e4, -30, 0))
  positive <- c(10^runif(1e4, -299, 300), 1 + rnorm(1e4) * 10^runif(1e4, -15, -1))
  for (portable in c("", "1")) {
    withr::local_envvar(HACT_PORTABLE = portable)
    found <- core_elementary(x)
    expect_near(found[1, ] / exp(x), 1, 2 * .Machine$double.eps)
    expect_near(found[2, ] / expm1(x), 1, 4 * .Machine$double.eps)
    expect_near(
      core_elementary(positive[positive != 1])[3, ] / log(positive[positive != 1]), 1,
      4 * .Machine$double.eps
    )
  }
})

test_that("the portable path gives the reference rates too", {
  withr::local_envvar(HACT_PORTABLE = "1")
  expect_false(core_uses_avx2())
  for (case in read_cases("equilibria.json")[c("paper_3", "seven_states")]) {
    expect_near(solve_case(case)$r, case$r, 1e-10)
  }
})

test_that("two assets have the same policies on both paths", {
  solve <- function(portable) {
    withr::with_envvar(c(HACT_PORTABLE = portable), solve_hjb(two_asset_model(), 0.01))
  }
  columns <- c("consumption", "saving", "deposit")
  expect_near(unlist(solve("")[columns]), unlist(solve("1")[columns]), 1e-7)
})
