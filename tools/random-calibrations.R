# Seeded calibrations whose targets are those of a known economy within the bounds. Each must meet
# them, in the equilibrium that solve_equilibrium() finds for the fitted model and market.
# Usage: Rscript tools/random-calibrations.R [count]

source("tools/helpers.R")
source("tests/testthat/helper-random-calibrations.R")
misses <- check_each(seq_len(cases_wanted(300)), function(seed) {
  case <- random_calibration(seed)
  if (is.null(case)) return(0)
  fit <- fitted(suppressWarnings(do.call(calibrate_equilibrium, case)))
  again <- suppressWarnings(solve_equilibrium(fit$model, fit$market))
  max(abs(possible_targets(again)[names(case$targets)] / case$targets - 1))
})
report_misfits(misses, 1e-5)
