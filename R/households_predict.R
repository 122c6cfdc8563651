#' Policies between nodes
#'
#' Interpolates the policies and the certainty equivalent linearly in wealth.
#'
#' @param object A data frame from [solve_hjb()], [solve_fpk()] or [solve_equilibrium()].
#' @param newdata A data frame with a column `wealth`, within the grid, and optionally `state` and
#'   `type`; or a numeric vector of wealth. Without those, each wealth is taken in every state and
#'   type. A life cycle needs `age` too, and two assets `illiquid`. `NULL` gives the nodes.
#' @param ... Not used.
#' @return A data frame with the columns of [solve_hjb()].
#' @examples
#' model <- ha_model(
#'   epstein_zin(4, 0.5, 0.05), income_poisson(c(0.5, 1.5), c(0.2, 0.2)), wealth_grid(order = 2)
#' )
#' predict(solve_hjb(model, r = 0.02), data.frame(wealth = c(0.5, 2), state = 1))
#' @export
predict.hact_hjb <- function(object, newdata = NULL, ...) {
  check_no_dots(...)
  frame <- households_of(object, "object", needs_mass = FALSE)
  model <- record_of(frame)$model
  blocks <- blocks_of(frame)
  if (!is_population(model) || !is.list(newdata) || is.null(newdata[["type"]])) {
    return(new_frame(stack_types(lapply(blocks, predict_type, newdata), model)))
  }
  newdata <- as.data.frame(newdata)
  check_choice(as.character(newdata$type), "newdata$type", names(model$types), several = TRUE)
  rows <- split(seq_len(nrow(newdata)), factor(newdata$type, names(model$types)))
  model$types <- model$types[lengths(rows) > 0]
  asked <- lapply(rows[lengths(rows) > 0], function(own) newdata[own, ])
  columns <- stack_types(Map(predict_type, blocks[lengths(rows) > 0], asked), model)
  if (!is.null(newdata[["state"]])) columns <- lapply(columns, `[`, order(unlist(rows)))
  new_frame(columns)
}

predict_type <- function(block, newdata) kind_of(block$model)$predict(block, newdata)

predict_ageless <- function(block, newdata) {
  nodes <- block$nodes
  layers <- block[["illiquid_nodes"]]
  states <- length(block$model$income$levels)
  points <- check_two_asset_points(
    newdata %||% grid_points(nodes, layers, states), "newdata", nodes, layers, states
  )
  policies <- setdiff(names(block$columns), c(names(points), "mass", "density"))
  columns <- lapply(block$columns[policies], interpolate_block, block = block, points = points)
  if (is.null(block$model[["hours"]])) {
    columns$income <- block$columns$income[match(points$state, block$columns$state)]
  }
  columns$value <- value_from(columns$certainty_equivalent, block$model$preferences$gamma)
  c(points, columns)
}

#' @rdname predict.hact_hjb
#' @export
predict.hact_equilibrium <- predict.hact_hjb

check_points <- function(points, name, nodes, states) {
  if (!is.list(points)) points <- list(wealth = points)
  wealth <- unname(check_numbers(points[["wealth"]], paste0(name, "$wealth")))
  ends <- range(nodes)
  # The last node may miss the bound that the user typed by a rounding error.
  outside <- wealth < ends[1] | wealth > ends[2] + rounding_slack * diff(ends)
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
