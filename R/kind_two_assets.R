# Households with a liquid and an illiquid asset: what differs from `one_asset_kind`.
two_asset_kind <- list(
  keys = c("wealth", "illiquid"),
  label = list(assets = 2),
  check = function(model) check_illiquid(model),
  share_of_limit = function(model) {
    states <- length(model$income$levels)
    prod(vapply(two_asset_grids(model), `[[`, 1, "n"), states) / most_two_asset_rows(states)
  },
  grid = function(model) two_asset_grids(model)$liquid,
  format_other_grid = function(model, solved) {
    top <- utils::tail(solved$illiquid_nodes, 1)
    sub("Wealth", "Illiquid", format(two_asset_grids(model)$illiquid, chosen = top))
  },

  other_saving = function(block) illiquid_saving(block),
  plot = function(frame, what, zoom) plot_two_assets(frame, what, zoom),
  # The value goes on in a line above the grid, as next to nobody is there.
  gains = function(after, before, revaluation) {
    interpolated_gains(after, before, revaluation, extrapolate = TRUE)
  },

  can_be_trapped = FALSE,
  # The highest rate depends on the premium.
  has_rate_ceiling = FALSE,
  traded_asset = "bonds",
  warn_of_top = function(mass, upper, model) {
    if (mass <= two_asset_top_mass_limit) return(invisible())
    warn_hact(
      "grid", "The tops of the two grids hold a mass of {num(mass, 2)}, enough to move the answer.",
      hint = "Raise `upper` in each `wealth_grid()`, or leave it `NULL` for the solver to choose."
    )
  },

  refine_tol = c(equilibrium = 1e-5, given_prices = 1e-3),
  refinement_cells = function(types, states) {
    if (states <= 2) 125 * 2^(0:4) else (if (states <= 8) 125 else 50) * 2^(0:3)
  },
  # Each asset has about a fifth of the cells of refine()'s grids, or else shrinks by `ratio`.
  regrid = function(model, solved, n, order, age_parts, ratio) {
    grids <- two_asset_grids(model)
    own_cells <- c(grids$liquid$n, grids$illiquid$n) - 1
    nodes <- 1 + round(if (is.null(ratio)) (n - 1) / 5 * c(1, 1.2) else ratio * own_cells)
    other <- list(upper = max(solved$illiquid_nodes), knee = solved$illiquid_knee)
    model$illiquid$arguments$grid <- resize_grid(grids$illiquid, other, nodes[2], order)
    one_asset_kind$regrid(model, solved, nodes[1], order)
  },
  grid_errors = function(gap, type) gap(type$grid$n %/% 2) / 2
)

# Grids for two assets are coarse, so less mass than this at their tops is lost in their own error.
two_asset_top_mass_limit <- 1e-5
