# Seeded economies with a life cycle and other parts. Each must clear, and its goods market must
# balance, which no solver imposes; or a scan must confirm that no tax pays for its pensions.
# Usage: Rscript tools/random-lives.R [count]

source("tools/helpers.R")
source("tests/testthat/helper-life.R")
gaps <- check_each(seq_len(cases_wanted(200)), function(seed) {
  economy <- random_life(seed)
  eq <- tryCatch(
    solve_equilibrium(economy$model, economy$market), hact_error_no_equilibrium = identity
  )
  if (inherits(eq, "error")) {
    stopifnot(identical(economy$market$government$settings$balance, "labor_tax"))
    taxes <- data.frame(labor_tax = seq(0.2, 0.9, by = 0.05))
    scan <- sweep_equilibrium(economy$model, update(economy$market, balance = "spending"), taxes)
    stopifnot(any(scan$status == "ok"), all(scan$spending < 0, na.rm = TRUE))
    message("Case ", seed, " is rightly refused: no tax leaves a surplus.")
    return(0)
  }
  frame <- households(eq)
  stopifnot(all(frame$mass >= 0), min(frame$wealth[frame$age == max(frame$age)]) >= 0)
  abs(accounts(eq)$gap) / eq$output
})
cat(sprintf("Median gap: %.1e\n", stats::median(gaps, na.rm = TRUE)))
report_misfits(gaps, 1e-8)
