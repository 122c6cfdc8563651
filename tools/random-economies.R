# Seeded New Keynesian economies, each written in eight ways. The steady state, the verdict on
# determinacy and the response must not change. Every tenth has two assets, and every fifth of the
# others takes a nonlinear transition.
# Usage: Rscript tools/random-economies.R [count]

source("tools/helpers.R")
source("tests/testthat/helper-random-economies.R")
gaps <- check_each(seq_len(cases_wanted(300)), function(seed) {
  two_assets <- seed %% 10 == 0
  solve <- if (seed %% 5 == 1) solve_transition else impulse_response
  run <- function(x) suppressWarnings(solve_random_economy(x, solve))
  economy <- random_equations(seed, two_assets)
  original <- run(economy)
  vapply(names(rewritings), function(name) {
    other <- run(withr::with_seed(seed, rewritings[[name]](economy)))
    max(rewriting_gaps(original, other) / allowed_gaps(name, two_assets))
  }, 1)
})
cat("Largest gap, as a share of what is allowed:\n")
print(signif(apply(gaps, 2, max, na.rm = TRUE), 2))
report_misfits(apply(gaps, 1, max), 1)
