models_by_kind <- function() {
  list(one = model_with(n = 40), two = two_asset_model(n = 12), life = life_model(n = 30))
}

settled <- function(model) without_grid_warning(solve_fpk(solve_hjb(model, r = 0.01)))

test_that("a kind overrides only entries that exist, with the same arguments", {
  arguments <- function(entry) if (is.function(entry)) names(formals(entry))
  for (kind in list(two_asset_kind, life_cycle_kind)) {
    expect_identical(setdiff(names(kind), names(one_asset_kind)), character())
    expect_identical(lapply(kind, arguments), lapply(one_asset_kind[names(kind)], arguments))
    expect_identical(setdiff(kind$keys, all_keys), character())
  }
})

test_that("other parts leave a household its kind", {
  for (model in models_with_parts()) expect_identical(kind_of(model)$keys, "wealth")
  mortal <- two_asset_model(life = perpetual_youth(0.02))
  expect_identical(kind_of(mortal)$keys, c("wealth", "illiquid"))
})

test_that("a mixed population is shown by age, and refined as two assets", {
  kind <- kind_of(do.call(ha_population, c(models_by_kind(), list(shares = rep(1 / 3, 3)))))
  shown <- c("plot", "grid_errors")
  refined <- c("refine_tol", "refinement_cells")
  expect_identical(kind[shown], life_cycle_kind[shown])
  expect_identical(kind[refined], two_asset_kind[refined])
})

test_that("every verb places households by their kind's keys", {
  for (model in models_by_kind()) {
    frame <- settled(model)
    results <- list(
      frame, predict(frame), despite_the_grid(mpc(frame)), welfare(frame, frame),
      simulate(frame, 3, seed = 1)
    )
    for (result in results) {
      expect_identical(intersect(names(result), all_keys), kind_of(model)$keys)
    }
  }
})

test_that("each type of a mixed population behaves as it does alone", {
  models <- models_by_kind()
  mixed <- settled(do.call(ha_population, c(models, list(shares = c(0.5, 0.25, 0.25)))))
  propensities <- despite_the_grid(mpc(mixed))
  states <- summary(mixed)
  for (name in names(models)) {
    alone <- settled(models[[name]])
    own <- despite_the_grid(mpc(alone))
    expect_identical(propensities$mpc[propensities$type == name], own$mpc)
    expect_near(states$mean_wealth[states$type == name], summary(alone)$mean_wealth, 1e-12)
  }
})
