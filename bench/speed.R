table_head("Work", "Time", "Against", "Result")

faster <- function(label, yardstick, ours, rounds) {
  stopifnot(abs(yardstick() - ours()$r) < 1e-6)
  times <- compare(yardstick, ours, rounds)
  table_row(
    label, duration(times[["second"]]), duration(times[["first"]]),
    paste(signif(times[["ratio"]], 2), "times faster")
  )
}

standard <- function() solve_equilibrium(standard_model, standard_market)
faster("Standard Aiyagari economy", textbook_aiyagari, standard, rounds = 15)

for (states in c(7, 25)) {
  income <- income_ar1(exp(-0.1), 0.4, states)
  model <- update(standard_model, income = income, upper = 200, n = 500)
  market <- aiyagari(1, 0.36, 0.08)
  yardstick <- function() {
    textbook_aiyagari(
      levels = income$levels, generator = income$generator, labor = 1,
      x = seq(0, 200, length.out = 500), tfp = 1, alpha = 0.36, delta = 0.08
    )
  }
  faster(
    paste(states, "income states"), yardstick, function() solve_equilibrium(model, market),
    rounds = 3
  )
}

share <- function(label, times) {
  table_row(
    label, duration(times[["first"]]), duration(times[["second"]]),
    paste(signif(times[["ratio"]], 2), "of the time")
  )
}

resting <- standard()
times <- compare(function() solve_transition(resting, recession, 200), textbook_aiyagari)
share("Transition, against the script's one equilibrium", times)

early <- paper_model(20, 0.5)
late <- paper_model(2, 0.4)
times <- compare(
  function() solve_equilibrium(early, paper_market),
  function() solve_equilibrium(late, paper_market)
)
share("The paper's Test 3, against Test 1", times)

households_on <- function(n) solve_fpk(solve_hjb(update(late, n = n), 0.0288))
times <- compare(
  function() households_on(1e6), function() replicate(100, nrow(households_on(1e4))), 5
)
share("A million nodes, against 100 times 10,000", times)

rows <- expand.grid(gamma = seq(1, 5, length.out = 100), rho = seq(0.04, 0.06, length.out = 100))
sweep_on <- function(...) {
  future::plan(...)
  on.exit(future::plan(future::sequential))
  sweep_equilibrium(standard_model, standard_market, rows[1:400, ])
  seconds(function() sweep_equilibrium(standard_model, standard_market, rows))
}
times <- replicate(
  5, c(sweep_on(future::cluster, workers = 1), sweep_on(future::cluster, workers = 2))
)
table_row(
  "10,000 rows on two workers, against one", duration(median(times[2, ])),
  duration(median(times[1, ])),
  paste(signif(median(times[1, ] / times[2, ]), 3), "times faster")
)

first <- update(standard_model, power = 2)
second <- update(first, order = 2)
times <- compare(
  function() solve_equilibrium(second, standard_market),
  function() solve_equilibrium(first, standard_market)
)
share("Order 2, against order 1", times)
