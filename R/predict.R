#' Policies between nodes
#'
#' Interpolates consumption, saving and the certainty equivalent linearly in wealth.
#'
#' @param object A data frame from [solve_hjb()], [solve_fpk()] or [solve_equilibrium()].
#' @param newdata A data frame with a column `wealth`, within the grid, and optionally `state`; or a
#'   numeric vector of wealth. Without `state`, each wealth is taken in every state. `NULL` gives
#'   the nodes.
#' @param ... Not used.
#' @return A data frame with the columns of [solve_hjb()].
#' @examples
#' model <- ha_model(epstein_zin(4, 0.5, 0.05), income_poisson(c(0.5, 1.5), c(0.2, 0.2)))
#' predict(solve_hjb(model, r = 0.02), data.frame(wealth = c(0.5, 2), state = 1))
#' @export
predict.hact_hjb <- function(object, newdata = NULL, ...) {
  check_no_dots(...)
  frame <- households_of(object, "object", needs_mass = FALSE)
  model <- record_of(frame)$model
  nodes <- nodes_of(frame)
  points <- check_points(newdata %||% nodes, "newdata", nodes, length(model$income$levels))
  at <- function(column) interpolate(nodes, frame[[column]], points$wealth, points$state)
  equivalent <- at("certainty_equivalent")
  new_frame(list(
    wealth = points$wealth, state = points$state,
    income = frame$income[points$state * length(nodes)],
    value = value_from(equivalent, model$preferences$gamma),
    certainty_equivalent = equivalent, consumption = at("consumption"), saving = at("saving")
  ))
}

#' @rdname predict.hact_hjb
#' @export
predict.hact_equilibrium <- predict.hact_hjb

check_points <- function(points, name, nodes, states) {
  if (!is.list(points)) points <- list(wealth = points)
  wealth <- unname(check_numbers(points[["wealth"]], paste0(name, "$wealth")))
  ends <- range(nodes)
  # The last node may miss the bound that the user typed by a rounding error.
  outside <- wealth < ends[1] | wealth > ends[2] + 1e-12 * diff(ends)
  if (any(outside)) {
    abort_input(
      "`{name}` has wealth {num(wealth[outside][1])},",
      "outside the grid from {num(ends[1])} to {num(ends[2])}.",
      hint = if (wealth[outside][1] < ends[1]) {
        "Nobody may hold less than the borrowing limit: raise that wealth, or lower `lower`."
      } else {
        "For higher wealth, solve again with a larger `upper`."
      }
    )
  }
  wealth <- pmin(wealth, ends[2])
  state <- points[["state"]]
  if (is.null(state)) {
    return(list(wealth = rep(wealth, states), state = rep(seq_len(states), each = length(wealth))))
  }
  fits <- is.numeric(state) && length(state) %in% c(1, length(wealth))
  if (!fits || !all(state %in% seq_len(states))) {
    abort_input("`{name}$state` must hold a whole number from 1 to {states} for each wealth.")
  }
  list(wealth = wealth, state = rep_len(as.integer(state), length(wealth)))
}

# For each point, the row of the node below it and the weight of the node above.
locate <- function(nodes, wealth, state) {
  cell <- findInterval(wealth, nodes, all.inside = TRUE)
  list(
    row = (state - 1L) * length(nodes) + cell,
    share = (wealth - nodes[cell]) / (nodes[cell + 1] - nodes[cell])
  )
}

interpolate <- function(nodes, column, wealth, state) {
  at <- locate(nodes, wealth, state)
  (1 - at$share) * column[at$row] + at$share * column[at$row + 1]
}
