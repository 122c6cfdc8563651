# How often the 95% intervals of estimate_economy() cover the true parameters, in samples of 200
# quarters. Two economies have one lasting shock. The third has sticky prices, two series and two
# shocks. Debt tells those apart; with inflation in its place, they could trade roles.
# Usage: Rscript tools/interval-coverage.R [count]

source("tools/helpers.R")
source("tests/testthat/helper-economies.R")
source("tests/testthat/helper-risk.R")
options(cli.progress_show_after = Inf)

coverage <- function(risk, series, truth, bounds) {
  free <- stats::setNames(bounds, names(truth))
  covered <- check_each(seq_len(cases_wanted(100)), function(seed) {
    data <- simulate(risk, seed = seed, periods = 200)[series]
    ends <- confint(suppressWarnings(estimate_economy(risk, data, free), classes = "hact_warning"))
    # An estimate with no interval counts as a miss.
    (ends[, 1] <= truth & truth <= ends[, 2]) %in% TRUE
  })
  print(stats::setNames(colMeans(covered), paste(names(truth), "=", truth)))
}

lasting <- lapply(c(0.97, 0.99), function(persistence) {
  coverage(
    business_cycle(persistence, 0.02, period = 0.25), "output",
    c(tfp.persistence = persistence, tfp.sd = 0.02), list(c(0.05, 0.999), c(0.001, 0.2))
  )
})
sticky <- coverage(
  sticky_risk(period = 0.25), c("output", "debt"),
  c(
    surprise.persistence = 0.5, surprise.sd = 0.01, spending.persistence = 0.8, spending.sd = 0.01,
    repay = 0.1
  ),
  list(c(0.05, 0.99), c(0.001, 0.1), c(0.05, 0.99), c(0.001, 0.1), c(0.02, 0.5))
)
quit(status = as.integer(!isTRUE(all(c(unlist(lasting), sticky) >= 0.87))))
