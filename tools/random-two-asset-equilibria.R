# Seeded economies with two assets in the built-in markets. Each must clear, by plain R from
# households solved afresh at its prices; or a scan of returns must find no change of sign.
# Usage: Rscript tools/random-two-asset-equilibria.R [count]

source("tools/helpers.R")
source("tests/testthat/helper-two-assets.R")
source("tests/testthat/helper-two-asset-equilibria.R")

# The largest excess, as a share of wealth and a year's pay.
plain_excess <- function(eq, model, market) {
  excess <- if (market$maker == "huggett") {
    means_at(model, list(r = eq$r, w = 1))$assets - market$parameters$bonds
  } else {
    found <- excess_at(model, market, eq$r, eq$r + eq$premium, eq$transfer)
    c(found$bonds, found$capital, found$transfer - eq$transfer)
  }
  stopifnot(length(excess) > 0)
  max(abs(excess)) / (abs(eq$assets) + eq$illiquid + eq$w)
}

misfits <- check_each(seq_len(cases_wanted(200)), function(seed) {
  economy <- random_two_asset_economy(seed)
  eq <- tryCatch(
    suppressWarnings(solve_equilibrium(economy$model, economy$market)),
    hact_error_no_equilibrium = identity
  )
  if (!inherits(eq, "error")) return(plain_excess(eq, economy$model, economy$market))
  scan <- stats::na.omit(scanned_excess(economy$model, economy$market))
  if (length(unique(sign(scan))) != 1) stop("Refused, but the scan has ", toString(signif(scan, 2)))
  message("Case ", seed, " is rightly refused: the excess keeps its sign.")
  -1
})
cat(sum(misfits == -1, na.rm = TRUE), "have no equilibrium\n")
report_misfits(misfits, 1e-3)
