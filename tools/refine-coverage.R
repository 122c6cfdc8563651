# How often the error that refine() reports for r covers its true error, in random economies.
# The truth is extrapolated from second-order grids of 90,000 and 180,000 cells, which share few
# nodes with those of refine() and are finer than any of them.
# Usage: Rscript tools/refine-coverage.R [count]

source("tools/helpers.R")
results <- check_each(seq_len(cases_wanted(200)), function(seed) {
  economy <- random_economy(seed)
  eq <- solve_equilibrium(economy$model, economy$market)
  refined <- suppressWarnings(refine(eq), classes = "hact_warning_tolerance")
  on_grid <- function(cells) {
    solve_equilibrium(
      update(economy$model, n = cells + 1, upper = glance(eq)$upper, order = 2), economy$market
    )$r
  }
  truth <- (4 * on_grid(1.8e5) - on_grid(9e4)) / 3
  c(miss = abs(refined$limit[1] - truth), error = refined$error[1])
})
covered <- results[, "miss"] <= results[, "error"]
cat(sum(covered), "of", nrow(results), "economies were covered\n")
cat(sum(results[, "error"] <= 1e-7), "met the default tolerance\n")
cat("Worst miss over its estimate:", signif(max(results[, "miss"] / results[, "error"]), 2), "\n")
quit(status = as.integer(!isTRUE(mean(covered) >= 0.95)))
