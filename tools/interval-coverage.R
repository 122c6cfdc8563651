# How often the 95% intervals of estimate_economy() cover the true parameters, in samples of 200
# quarters from a sticky-price economy with two series and two shocks.
# Debt tells the shocks apart; with inflation in its place, they could trade roles.
# Usage: Rscript tools/interval-coverage.R [count]

source("tools/helpers.R")
source("tests/testthat/helper-economies.R")
source("tests/testthat/helper-risk.R")
options(cli.progress_show_after = Inf)

risk <- sticky_risk(period = 0.25)
truth <- c(
  surprise.persistence = 0.5, surprise.sd = 0.01, spending.persistence = 0.8, spending.sd = 0.01,
  repay = 0.1
)
free <- stats::setNames(
  list(c(0.05, 0.99), c(0.001, 0.1), c(0.05, 0.99), c(0.001, 0.1), c(0.02, 0.5)), names(truth)
)
covered <- check_each(seq_len(cases_wanted(100)), function(seed) {
  data <- simulate(risk, seed = seed, periods = 200)[c("output", "debt")]
  ends <- confint(suppressWarnings(estimate_economy(risk, data, free), classes = "hact_warning"))
  # An estimate with no interval counts as a miss.
  (ends[, 1] <= truth & truth <= ends[, 2]) %in% TRUE
})
rates <- stats::setNames(colMeans(covered), names(truth))
print(rates)
quit(status = as.integer(!isTRUE(all(rates >= 0.87))))
