#' The stationary distribution at given prices
#'
#' Solves the Fokker-Planck equation for the mass at each node, with the transpose of the generator
#' that the saving policy induces. Mass is never negative and sums to 1. Nodes that households only
#' leave have none.
#'
#' A coarse grid can hold households at nodes where they would drift on slowly, mostly when `r` is
#' near `rho` and risk is small. Several distributions are then stationary, and this is the one that
#' households reach from the borrowing limit.
#'
#' @param hjb A data frame from [solve_hjb()], with `r` below `rho`.
#' @return The columns of `hjb`, and
#' * `mass`: the probability of each node and state. At the first node it is the mass point at the
#'   borrowing limit.
#' * `density`: `mass` over the node's width, which is the mean of the two steps beside it, or the
#'   one step at either end. At the mass point it grows without bound as the grid is refined.
#' @examples
#' model <- ha_model(epstein_zin(4, 0.5, 0.05), income_poisson(c(0.5, 1.5), c(0.2, 0.2)))
#' distribution <- solve_fpk(solve_hjb(model, r = 0.02))
#' sum(distribution$wealth * distribution$mass)
#' @export
solve_fpk <- function(hjb) {
  record <- check_result(hjb, "hjb", "hact_hjb", "`solve_hjb()`")
  if (record$terms$r >= record$terms$rho) {
    abort_input(
      "No stationary distribution exists: with `r` = {num(record$terms$r)} at or above",
      "rho = {num(record$terms$rho)}, wealth never settles.",
      hint = "Solve `hjb` at a rate below rho."
    )
  }
  mass <- from_core(core_fpk(record$model, nodes_of(hjb), hjb$saving))$mass
  policies <- core_copy(.subset(hjb, setdiff(record$columns, c("mass", "density"))))
  distribution <- new_distribution(policies, mass, record)
  warn_if_cramped(record_of(distribution)$top_mass, record$upper)
  distribution
}

new_distribution <- function(columns, mass, record) {
  n <- record$model$grid$n
  columns$mass <- mass
  columns$density <- mass / node_widths(columns$wealth[seq_len(n)])
  record$top_mass <- sum(mass[n * seq_len(length(mass) / n)])
  new_solution(columns, c("hact_fpk", "hact_hjb"), record, fresh = TRUE)
}

node_widths <- function(nodes) {
  n <- length(nodes)
  widths <- (c(nodes[2:n], nodes[n]) - c(nodes[1], nodes[1:(n - 1)])) / 2
  widths[c(1, n)] <- 2 * widths[c(1, n)]
  widths
}
