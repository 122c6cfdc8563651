table_head("Work", "Peak memory", "Per unit")

megabytes <- function(bytes) paste(round(bytes / 1e6), "MB")

bytes <- peak_bytes(function() solve_fpk(solve_hjb(update(paper_model(2, 0.4), n = 1e6), 0.0288)))
table_row(
  "A million nodes", megabytes(bytes), paste(round(bytes / 2e6), "bytes per unknown")
)

for (size in list(c(1000, 200), c(4000, 200), c(4000, 800))) {
  bytes <- peak_bytes(function(n, steps) {
    resting <- solve_equilibrium(update(standard_model, n = n), standard_market)
    solve_transition(resting, recession, times = seq(0, 200, length.out = steps + 1))
  }, size[1], size[2])
  table_row(
    sprintf("Transition, %s nodes, %d steps", format(size[1], big.mark = ","), size[2]),
    megabytes(bytes),
    paste(round(bytes / (2 * prod(size))), "bytes per unknown and date")
  )
}

for (name in names(business_work)) {
  bytes <- vapply(1:2, function(order) {
    peak_bytes(function(name, order) {
      business_work[[name]](
        solve_equilibrium(update(business_model, order = order), business_market)
      )
    }, name, order)
  }, numeric(1))
  table_row(
    paste0(name, ", 7 states"), megabytes(bytes[1]), paste(megabytes(bytes[2]), "at order 2")
  )
}

for (states in c(3, 33)) {
  bytes <- peak_bytes(function(states) solve_fpk(solve_hjb(two_asset_model(states), 0.01)), states)
  table_row(
    paste("Two assets,", states, "states"), megabytes(bytes),
    paste(round(bytes / (49 * 81 * states)), "bytes per unknown")
  )
}

for (nodes in c(1000, 4000)) {
  work <- function(nodes) solve_fpk(solve_hjb(update(life_model, n = nodes), 0.03))
  bytes <- peak_bytes(work, nodes)
  table_row(
    paste("A life cycle,", format(nodes, big.mark = ","), "nodes"), megabytes(bytes),
    paste(round(bytes / nrow(work(nodes))), "bytes per unknown and age")
  )
}

for (size in c(1e4, 1e5)) {
  bytes <- peak_bytes(function(size) {
    sweep_equilibrium(
      standard_model, standard_market, data.frame(gamma = seq(1, 5, length.out = size))
    )
  }, size)
  table_row(
    paste("Sweep of", format(size, big.mark = ",", scientific = FALSE), "rows"), megabytes(bytes),
    paste(round(bytes / size), "bytes per row")
  )
}
