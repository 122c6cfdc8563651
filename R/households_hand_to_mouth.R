#' Hand-to-mouth households
#'
#' Following Kaplan, Violante and Weidner (2014), a household is hand-to-mouth if its liquid wealth
#' lies less than `buffer` times its income above zero or above the borrowing limit. It is wealthy
#' if it holds more than that amount in the illiquid asset, and otherwise poor.
#'
#' @inheritParams inequality
#' @param buffer A nonnegative number: a length of time. The default is half a month if rates are
#'   yearly.
#' @return A data frame with the shares of `poor` and `wealthy` hand-to-mouth households and their
#'   `total`, by `time` for a transition.
#' @references Kaplan, G., Violante, G. and Weidner, J. (2014). The wealthy hand-to-mouth.
#'   *Brookings Papers on Economic Activity* 45(1).
#' @examples
#' model <- ha_model(
#'   crra(2, 0.06), income_poisson(c(0.5, 1.5), c(0.2, 0.2)),
#'   illiquid = illiquid_asset(premium = 0.035, linear = 0.03, convex = 1, floor = 0.25)
#' )
#' hand_to_mouth(solve_fpk(solve_hjb(model, r = 0.01)))
#' @export
hand_to_mouth <- function(x, buffer = 1 / 24, times = NULL) {
  buffer <- check_number(buffer, "buffer", least = 0)
  new_frame(at_times(x, times, function(frame) {
    shares <- Reduce(`+`, lapply(blocks_of(frame), hand_to_mouth_shares, buffer))
    list(poor = shares[1], wealthy = shares[2], total = sum(shares))
  }))
}

hand_to_mouth_shares <- function(block, buffer) {
  columns <- block$columns
  room <- buffer * pmax(columns$income, 0)
  nodes <- block$nodes
  node <- rep_len(seq_along(nodes), length(room))
  # The nodes of a life cycle move with its limit.
  shift <- columns$wealth - nodes[node]
  within <- function(start) share_within(nodes, node, start, room)
  poor_in_cash <- pmin(within(nodes[1]) + (nodes[1] + shift < 0) * within(-shift), 1)
  layers <- block[["illiquid_nodes"]]
  poor <- if (is.null(layers)) 1 else share_within(layers, match(columns$illiquid, layers), 0, room)
  c(sum(columns$mass * poor_in_cash * poor), sum(columns$mass * poor_in_cash * (1 - poor)))
}

# The share of each `node`'s cell that lies within `room` above `start`. A node on `start` holds a
# mass point, and counts in full.
share_within <- function(nodes, node, start, room) {
  edges <- c(nodes[1], nodes[-1] - diff(nodes) / 2, nodes[length(nodes)])
  overlap <- pmin(edges[node + 1], start + room) - pmax(edges[node], start)
  ifelse(nodes[node] == start, 1, pmax(overlap, 0) / diff(edges)[node])
}
