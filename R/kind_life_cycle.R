# Households with an age: what differs from `one_asset_kind`.
life_cycle_kind <- list(
  keys = c("age", "wealth"),
  label = list(life = "life_cycle"),
  share_of_limit = function(model) {
    model <- with_life_nodes(model)
    # Counting the ages takes a moment, and a small model stays small with any number of them.
    is_small <- cohort_rows_of(model, most_dates) < 0.05 * most_cohort_rows
    ages <- if (is_small) 100 else length(life_schedule(model)$age)
    cohort_rows_of(model, ages) / most_cohort_rows
  },
  grid = function(model) with_life_nodes(model)$grid,

  predict = function(block, newdata) predict_by_age(block, newdata),
  interpolate = function(block, columns, points) interpolate_by_age(block, columns, points),
  fixed_hours = function(block) as.double(!is_retired(block$model, block$columns$age)),
  profile = function(block) {
    rep(life_schedule(block$model, ages_of(block))$profile, each = cohort_size(block))
  },
  plot = function(frame, what, zoom) {
    ggplot2::autoplot(by_age(if (inherits(frame, "hact_fpk")) frame else solve_fpk(frame)), what)
  },

  # Welfare is that of the newborn, with a row for each state.
  welfare_rows = function(block) {
    born <- predict_by_age(block, list(age = block$columns$age[1], wealth = 0))
    c(born, list(mass = block$share * block$model$income$shares))
  },
  gains = function(after, before, revaluation) {
    welfare_rows(after)$certainty_equivalent / welfare_rows(before)$certainty_equivalent - 1
  },
  # An estate that grows from zero as t has a utility in t^(1 - 1/psi), whose integral may diverge.
  is_born_ruined = function(model) {
    life <- model$life$arguments
    model$preferences$psi <= 0.5 && life$bequest > 0 && life$bequest_shift == 0 &&
      life_schedule(model)$mortality[1] > 0
  },

  can_be_trapped = FALSE,
  has_rate_ceiling = FALSE,

  refine_tol = c(equilibrium = 1e-5, given_prices = 1e-5),
  # Steps in age shrink with those in wealth, so 2000 cells come with 16 times the ages.
  refinement_cells = function(types, states) {
    ages <- max(vapply(Filter(is_life_cycle, types), function(x) length(life_schedule(x)$age), 1L))
    125 * 2^(0:if (2000 * 16 * states * ages < most_refined_cohort_rows) 4 else 3)
  },
  regrid = function(model, solved, n, order, age_parts, ratio) {
    if (is_default_count(n)) n <- liquid_grid(model)$n
    model <- one_asset_kind$regrid(model, solved, n, order)
    model$grid$age_parts <- age_parts
    model
  },
  grid_errors = function(gap, type) {
    cells <- liquid_grid(type)$n %/% 2
    gap(cells) + 1.5 * gap(cells, age_parts = 2)
  }
)

# The model with the number of nodes that stands for the default. With 250 their error is about that
# of the steps in age, or less. Few states make a distribution with sharp features, and nodes cheap.
with_life_nodes <- function(model) {
  if (is_default_count(model$grid$n)) {
    model$grid$n <- min(max(1500L %/% length(model$income$levels), 250L), 1000L)
  }
  model
}

# Nodes times states and ages that take about a second to solve.
most_refined_cohort_rows <- 8e6
