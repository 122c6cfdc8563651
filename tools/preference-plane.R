# Clears the Huggett economy of Galindo Gil, Huang and Zhou (2025) at all 9,801 pairs of gamma and
# psi from 0.1 to 10, without 1, at both orders, and checks each by the plain R residual.

source("tools/helpers.R")
values <- setdiff(1:100, 10) / 10
cases <- expand.grid(gamma = values, psi = values, order = 1:2)
income <- income_poisson(c(0.72, 1.015), c(0.986, 0.052))

misfits <- check_each(seq_len(nrow(cases)), function(k) {
  grid <- wealth_grid(-0.15, 1, 501, order = cases$order[k])
  model <- ha_model(epstein_zin(cases$gamma[k], cases$psi[k], 0.05), income, grid)
  equilibrium_misfit(solve_equilibrium(model, huggett()), model)
})
report_misfits(misfits, 1e-9)
