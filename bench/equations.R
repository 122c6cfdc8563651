# The cost of many equations. Each economy is the sticky-price one of ?market_equations, with more.
table_head("Equations", "Time", "Yardsticks", "Over the 6 alone", "Peak memory")

# `reports` only read output. `links` are a chain of definitions, and `lags` one of states, through
# which output reaches the rule for the rate.
sticky_with <- function(reports = 0, links = 0, lags = 0) {
  named <- function(prefix, count) sprintf("%s%d", prefix, seq_len(count))
  chain <- c("output", named("link", links), named("lag", lags))
  before <- chain[-length(chain)]
  added <- c(
    sprintf("%s ~ %d * log(output) + 1", named("report", reports), seq_len(reports)),
    sprintf(rep(c("%s ~ %s", "d(%1$s) ~ 200 * (%2$s - %1$s)"), c(links, lags)), chain[-1], before),
    sprintf("r ~ 0.02 + 0.5 * inflation + 0.1 * (%s - 1) + surprise", chain[length(chain)])
  )
  guesses <- stats::setNames(rep(1, reports + links + lags), c(named("report", reports), chain[-1]))
  market <- do.call(market_equations, c(
    0.02 * inflation ~ 0.1 * (output - 1) + d(inflation), w ~ output - tax,
    tax ~ 0.2 + r * debt + 0.1 * (debt - 2), d(debt) ~ r * debt + 0.2 - tax, assets ~ debt,
    lapply(added, stats::as.formula, baseenv()),
    list(
      unknowns = c(r = 0.02, inflation = 0, output = 1, w = 0.76, tax = 0.24, debt = 2, guesses),
      parameters = c(surprise = 0), states = c("debt", named("lag", lags))
    )
  ))
  model <- ha_model(crra(2, 0.05), income_ar1(0.9, 0.5, 7), wealth_grid(n = 500, order = 2))
  function() {
    impulse_response(
      solve_equilibrium(model, market), list(surprise = function(t) -0.01 * exp(-0.5 * t)), 200
    )
  }
}

cases <- list(
  `6` = list(), `6, and 100 that report` = list(reports = 100),
  `6, and 100 definitions in a chain` = list(links = 100), `40, with 35 states` = list(lags = 34)
)
for (name in names(cases)) {
  work <- do.call(sticky_with, cases[[name]])
  times <- compare(work, textbook_aiyagari, rounds = 3)
  bytes <- peak_bytes(function(make, case) do.call(make, case)(), sticky_with, cases[[name]])
  table_row(
    name, duration(times[["first"]]), signif(times[["ratio"]], 2),
    signif(compare(work, sticky_with(), rounds = 5)[["ratio"]], 2), paste(round(bytes / 1e6), "MB")
  )
}
