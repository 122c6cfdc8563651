# Clears seeded random economies at both orders, and checks each by the plain R residual and by its
# markets. Order 1 may lack an equilibrium, if its error says that order 2 has one.
# Usage: Rscript tools/random-equilibria.R [count]

source("tools/helpers.R")
cases <- expand.grid(seed = seq_len(cases_wanted(2000)), order = 1:2)
misfits <- check_each(seq_len(nrow(cases)), function(k) {
  economy <- harsh_economy(cases$seed[k], cases$order[k])
  tryCatch(
    equilibrium_misfit(
      despite_the_grid(solve_equilibrium(economy$model, economy$market)), economy$model
    ),
    hact_error_no_equilibrium = function(e) if (is.null(e$numbers$second_order)) stop(e) else -1
  )
})
cat(sum(misfits == -1, na.rm = TRUE), "have an equilibrium at order 2 only\n")
report_misfits(misfits, 1e-9)
