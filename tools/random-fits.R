# Seeded calibrations with more targets than parameters, which no economy meets. A search by
# optim() on fresh equilibria, from each fit, must not lower its loss.
# Usage: Rscript tools/random-fits.R [count]

source("tools/helpers.R")
source("tests/testthat/helper-random-calibrations.R")
gains <- check_each(seq_len(cases_wanted(60)), function(seed) {
  case <- random_calibration(seed)
  if (is.null(case)) return(0)
  targets <- c(case$targets, gini = 0.5, hand_to_mouth = 0.1, consumption = 1.2)
  targets <- targets[!duplicated(names(targets))]
  case$targets <- targets * stats::runif(length(targets), 0.8, 1.25)
  fit <- suppressWarnings(do.call(calibrate_equilibrium, case))
  bounds <- do.call(cbind, case$free)
  loss <- function(x) {
    if (any(x < bounds[1, ] | x > bounds[2, ])) return(Inf)
    economy <- hact:::with_values(case$model, case$market, as.list(x))
    eq <- suppressWarnings(solve_equilibrium(economy$model, economy$market))
    reached <- c(possible_targets(eq), hand_to_mouth = hand_to_mouth(eq)$total)
    sum((reached[names(targets)] / case$targets - 1)^2)
  }
  found <- unlist(as.list(fit)[names(case$free)])
  least <- suppressWarnings(stats::optim(
    found, function(x) tryCatch(loss(x), hact_error = function(e) Inf),
    control = list(parscale = abs(found), maxit = 80)
  ))
  1 - least$value / loss(found)
})
report_misfits(gains, 1e-3)
