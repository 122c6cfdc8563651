# Seeded households with two assets. Each must solve on the default grids, with a mass that is
# nowhere negative and with budgets that add up.
# Usage: Rscript tools/random-two-assets.R [count]

source("tools/helpers.R")
source("tests/testthat/helper-two-assets.R")
gaps <- check_each(seq_len(cases_wanted(300)), function(seed) {
  case <- random_two_assets(seed)
  frame <- solve_fpk(solve_hjb(case$model, case$r))
  stopifnot(all(frame$mass >= 0), abs(sum(frame$mass) - 1) < 1e-10, all(frame$consumption > 0))
  two_asset_gap(frame, case$r)
})
report_misfits(gaps, 1e-6)
