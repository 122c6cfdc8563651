# Clears seeded random combinations of households' parts, and checks each by the plain R residual
# and by its markets. A refusal passes only if a scan of rates or taxes finds no equilibrium either.
# Usage: Rscript tools/random-parts.R [count]

source("tools/helpers.R")
misfits <- check_each(seq_len(cases_wanted(2000)), function(seed) {
  combination_misfit(random_combination(seed))
})
cat(sum(misfits == -1, na.rm = TRUE), "were refused\n")
report_misfits(misfits, 1e-9)
