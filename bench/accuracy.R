# The time to come within a given distance of the rate of the continuous model, which an independent
# solver puts at these values.
limits <- c(standard = 0.04624377267777127, paper = 0.026660591073133826)
goals <- c(1e-3, 1e-4, 1e-5, 1e-6)
table_head("Economy", "Method", sub("0", "", format(goals)))

# Doubles the nodes until each goal is met, or one solve takes ten seconds.
time_to_goals <- function(economy, label, solve) {
  times <- rep(NA_real_, length(goals))
  cells <- 32
  while (anyNA(times)) {
    rate <- NA
    # The script's linear system is singular on the coarsest grids.
    time <- seconds(function() rate <<- tryCatch(solve(cells + 1), error = function(e) Inf), 0.1)
    times[is.na(times) & abs(rate - limits[[economy]]) < goals] <- time
    if (time > 10) break
    cells <- 2 * cells
  }
  name <- c(standard = "Standard", paper = "Test 2")[[economy]]
  table_row(name, label, ifelse(is.na(times), "over 10 s", duration(times)))
}

time_to_goals(
  "standard", "The script, even grid", function(n) textbook_aiyagari(x = seq(0, 20, length.out = n))
)

economies <- list(
  standard = list(standard_model, standard_market, c("howard_newton", "auto")),
  paper = list(paper_model(4, 0.5), paper_market, c("htk_down", "htk_up", "auto"))
)
for (name in names(economies)) {
  economy <- economies[[name]]
  solve <- function(n, method = "auto") {
    solve_equilibrium(update(economy[[1]], n = n, power = 2), economy[[2]], method)
  }
  for (method in economy[[3]]) {
    time_to_goals(name, paste0("`\"", method, "\"`"), function(n) solve(n, method)$r)
  }
  second <- update(economy[[1]], power = 2, order = 2)
  time_to_goals(name, "Order 2", function(n) {
    solve_equilibrium(update(second, n = n), economy[[2]])$r
  })
  time_to_goals(name, "`refine()`, within 1e-7", function(n) refine(solve(n))$limit[1])
}
