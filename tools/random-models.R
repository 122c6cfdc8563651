# Solves seeded random households' problems at both orders, and checks each by the plain R residual.
# Usage: Rscript tools/random-models.R [count]

source("tools/helpers.R")
cases <- expand.grid(seed = seq_len(cases_wanted(10000)), order = 1:2)
misfits <- check_each(seq_len(nrow(cases)), function(k) {
  problem_misfit(random_problem(cases$seed[k], cases$order[k]))
})
report_misfits(misfits, 1e-9)
