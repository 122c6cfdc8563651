# What the long checks share with the tests. Run them from the root of the checkout.

library(hact)
for (helper in c("plain", "second-order", "random")) {
  source(sprintf("tests/testthat/helper-%s.R", helper))
}

cases_wanted <- function(default) as.integer(c(commandArgs(trailingOnly = TRUE), default)[1])

# Runs `check` on each case, with NA and a line of output for each that fails. The variable
# MC_CORES sets the number of processes.
check_each <- function(cases, check) {
  cores <- if (.Platform$OS.type == "unix") as.integer(Sys.getenv("MC_CORES", "2")) else 1
  attempt <- function(case) {
    tryCatch(check(case), error = function(e) {
      message("Case ", case, ": ", conditionMessage(e))
      NA_real_
    })
  }
  do.call(rbind, parallel::mclapply(cases, attempt, mc.cores = cores))
}

report_misfits <- function(misfits, limit) {
  passed <- !is.na(misfits) & misfits < limit
  cat(sprintf("Largest plain residual: %.1e\n", max(misfits, na.rm = TRUE)))
  if (!all(passed)) cat("Failed:", which(!passed), "\n")
  cat(sprintf("%d passed, %d failed\n", sum(passed), sum(!passed)))
  quit(status = as.integer(!all(passed)))
}
