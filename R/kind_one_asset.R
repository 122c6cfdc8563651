# Households with one asset and no age; see kind.R. A `block` is from blocks_of(), and `solved` is a
# type's entry in the record of its households. Functions of other files are wrapped, since they
# may load later.
one_asset_kind <- list(
  # The columns that place a household, apart from its state.
  keys = "wealth",
  # How a message tells this kind from the others.
  label = NULL,
  # Refuses a model that this kind cannot solve.
  check = function(model) NULL,
  # How much of the size limit a model takes.
  share_of_limit = function(model) {
    model$grid$n / most_nodes(length(model$income$levels), order_of(model))
  },
  # The grid of `wealth`, with its number of nodes.
  grid = function(model) model$grid,
  # Printed lines for any other grid.
  format_other_grid = function(model, solved) NULL,

  # The columns of predict().
  predict = function(block, newdata) predict_ageless(block, newdata),
  # The named `columns` at `points`, which have the keys and a state.
  interpolate = function(block, columns, points) {
    lapply(block$columns[columns], interpolate_block, block = block, points = points)
  },
  # By row or for all: hours that are not chosen, what multiplies the income level, and saving in
  # any other asset.
  fixed_hours = function(block) 1,
  profile = function(block) 1,
  other_saving = function(block) 0,
  plot = function(frame, what, zoom) plot_one_asset(frame, what, zoom),

  # The rows whose welfare counts, and their gains from one block to another.
  welfare_rows = function(block) block$columns[names(block$columns) != "density"],
  gains = function(after, before, revaluation) {
    interpolated_gains(extended_to(after, max(before$columns$wealth)), before, revaluation)
  },
  # Whether their value is finite only on a grid.
  is_born_ruined = function(model) FALSE,

  # Whether households can be caught in separate ranges of wealth.
  can_be_trapped = TRUE,
  # Whether supply rises without bound towards a highest feasible rate.
  has_rate_ceiling = TRUE,
  # What to call the asset that clears the market, or NULL for the market's own name.
  traded_asset = NULL,
  # Warns if so much mass at the top of the grid moves the answer.
  warn_of_top = function(mass, upper, model) {
    if (has_open_top(model) && mass <= open_top_mass_limit) return(invisible())
    warn_hact(
      "grid", "The upper bound of the grid, {num(upper)}, holds a mass of {num(mass, 2)},",
      "enough to move the answer.",
      hint = "Raise `upper` in `wealth_grid()`, or leave it `NULL` for the solver to choose."
    )
  },

  # The default `tol` of refine(), or NULL for that of its signature.
  refine_tol = NULL,
  # The cells of refine()'s grids, which double until a solve takes about a second.
  refinement_cells = function(types, states) {
    most <- max(most_refined_rows / (length(types) * states * max(1, states / 4)), 2000)
    most <- min(most, most_nodes(states, order = 2) - 1)
    cells <- if (most >= 2000) 125 * 2^(0:12) else 25 * 2^(0:6)
    cells[cells <= most]
  },
  # The model on other grids; see regrid().
  regrid = function(model, solved, n, order, age_parts, ratio) {
    replace(model, "grid", list(resize_grid(model$grid, solved, n, order)))
  },
  # A rough error of a result, from the `gap()` to its values on a grid with so many cells. One
  # twice as fine removes at least half of the error. Where convergence is irregular that can
  # mislead, so one half as fine has a say too.
  grid_errors = function(gap, type) {
    pmax(
      2 * gap(2 * (type$grid$n - 1)), gap(type$grid$n %/% 2) / (2^order_of(type) - 1), na.rm = TRUE
    )
  }
)

# A top that counts the wealth beyond it can hold more mass than `top_mass_limit`.
open_top_mass_limit <- 1e-4
# Nodes times types and states that take about a second to solve.
most_refined_rows <- 1.3e5
