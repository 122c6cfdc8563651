# Blocks with two assets, whose rows run by state, illiquid wealth and liquid wealth. All that
# takes `layers` also serves one asset, for which they are NULL.

grid_points <- function(nodes, layers, states) {
  count <- max(length(layers), 1)
  points <- list(wealth = rep(nodes, count * states))
  points$illiquid <- rep(rep(layers, each = length(nodes)), states)
  c(points, list(state = rep(seq_len(states), each = length(nodes) * count)))
}

# The `rows` of the nodes around each point, and their `weights`, with a column for each corner.
corners_of <- function(nodes, layers, points) {
  if (is.null(layers)) {
    at <- locate(nodes, points$wealth, points$state)
    return(list(rows = cbind(at$row, at$row + 1L), weights = cbind(1 - at$share, at$share)))
  }
  layer <- locate(layers, points$illiquid, points$state)
  lower <- corners_of(nodes, NULL, list(wealth = points$wealth, state = layer$row))
  list(
    rows = cbind(lower$rows, lower$rows + length(nodes)),
    weights = cbind(lower$weights * (1 - layer$share), lower$weights * layer$share)
  )
}

interpolate_block <- function(block, column, points) {
  corners <- corners_of(block$nodes, block[["illiquid_nodes"]], points)
  rowSums(corners$weights * column[corners$rows])
}

# check_points(), with any illiquid wealth.
check_two_asset_points <- function(points, name, nodes, layers, states) {
  if (is.null(layers)) return(check_points(points, name, nodes, states))
  if (!is.list(points) || is.null(points[["illiquid"]])) {
    abort_input("With two assets, `{name}` needs the columns `wealth` and `illiquid`.")
  }
  places <- check_points(points, name, nodes, states)
  illiquid <- unname(check_numbers(points$illiquid, paste0(name, "$illiquid")))
  outside <- illiquid < 0 | illiquid > (1 + rounding_slack) * max(layers)
  if (any(outside)) {
    abort_input(
      "`{name}` has illiquid wealth {num(illiquid[outside][1])},",
      "outside the grid from 0 to {num(max(layers))}."
    )
  }
  list(
    wealth = places$wealth, illiquid = rep_len(illiquid, length(places$state)), state = places$state
  )
}

# The rate of change of illiquid wealth, by row.
illiquid_saving <- function(block) {
  terms <- overwrite(own_terms(block$model), block$terms)
  annuity <- if (isTRUE(block$model[["life"]]$arguments$annuities)) terms$mortality else 0
  yield <- (1 - (block$terms[["capital_tax"]] %||% 0)) * (block$terms$r + terms$premium) + annuity
  columns <- block$columns
  earnings <- columns$income - block$terms$transfer
  yield * columns$illiquid + terms$contribution * earnings + columns$deposit
}
