# Between them they have every block, every shock and both kinds of path.
cases <- list(
  list(seed = 6, two_assets = FALSE, solve = solve_transition, verdict = "one path"),
  list(seed = 8, two_assets = FALSE, solve = impulse_response, verdict = "one path"),
  list(
    seed = 36, two_assets = FALSE, solve = impulse_response, verdict = "hact_error_indeterminate"
  ),
  list(seed = 20, two_assets = TRUE, solve = impulse_response, verdict = "one path")
)

# A rewriting must not matter on any grid, and a coarse one is quick.
coarsened <- function(model) {
  asset <- illiquid_asset(0.02, 0.02, 1, floor = 0.25, grid = wealth_grid(n = 20))
  ha_model(model$preferences, model$income, wealth_grid(n = 20), illiquid = asset)
}

for (case in cases) {
  test_that(paste("the way in which economy", case$seed, "is written does not matter"), {
    economy <- random_equations(case$seed, case$two_assets)
    if (case$two_assets) economy$model <- coarsened(economy$model)
    original <- solve_random_economy(economy, case$solve)
    # Refusals would agree with each other without a path being compared.
    expect_identical(original$verdict, case$verdict)
    for (name in names(rewritings)) {
      rewritten <- withr::with_seed(case$seed, rewritings[[name]](economy))
      gaps <- rewriting_gaps(original, solve_random_economy(rewritten, case$solve))
      allowed <- allowed_gaps(name, case$two_assets)
      for (part in names(allowed)) {
        expect_lt(gaps[[part]], allowed[[part]], label = paste("The", part, "gap when", name))
      }
    }
  })
}
