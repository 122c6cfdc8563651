#' The stationary distribution at given prices
#'
#' Solves the Fokker-Planck equation for the mass at each node, with the transpose of the generator
#' that the saving policy induces. Mass is never negative and sums to 1. Nodes that households only
#' leave have none. At second order, the scheme's own weights can be negative beside a wealth at
#' which saving stops. The mass is then evened out there, keeping each state's share and mean
#' wealth.
#'
#' At first order, a coarse grid can hold households at nodes where they would drift on slowly,
#' mostly when `r` is near `rho` and risk is small. Several distributions are then stationary, and
#' this is the one that households reach from the borrowing limit.
#'
#' @param hjb A data frame from [solve_hjb()], at a rate at which wealth settles: for the paper's
#'   households, one below `rho`.
#' @return The columns of `hjb`, and
#' * `mass`: the probability of each node and state. At the first node it is the mass point at the
#'   borrowing limit.
#' * `density`: `mass` over the node's width, which is the mean of the two steps beside it, or the
#'   one step at either end. At the mass point it grows without bound as the grid is refined.
#' @examples
#' model <- ha_model(
#'   epstein_zin(4, 0.5, 0.05), income_poisson(c(0.5, 1.5), c(0.2, 0.2)), wealth_grid(order = 2)
#' )
#' distribution <- solve_fpk(solve_hjb(model, r = 0.02))
#' sum(distribution$wealth * distribution$mass)
#' @export
solve_fpk <- function(hjb) {
  record <- check_result(hjb, "hjb", "hact_hjb", "`solve_hjb()`")
  local_progress("Finding the distribution")
  blocks <- blocks_of(hjb)
  distributions <- lapply(blocks, function(block) {
    check_stationary(block)
    from_core(core_fpk(block_for_core(block), block$columns))
  })
  policies <- lapply(blocks, function(block) {
    core_copy(block$columns[setdiff(names(block$columns), c("mass", "density"))])
  })
  distribution <- new_distribution(policies, distributions, record)
  warn_of_distribution(distribution)
  distribution
}

check_stationary <- function(block) {
  if (block$tail_exponent > 0) return(invisible())
  abort_input(
    "No stationary distribution exists: with `r` = {num(block$terms$r)}",
    if (has_open_top(block$model)) {
      "the wealth of the rich grows without end."
    } else {
      "at or above rho = {num(block$terms$rho)}, wealth never settles."
    },
    hint = "Solve `hjb` at a lower rate."
  )
}

# `x` is an equilibrium or a stationary distribution.
warn_of_distribution <- function(x) {
  frame <- record_of(x)$households %||% x
  record <- record_of(frame)
  models <- types_of(record$model)
  for (k in seq_along(models)) warn_of_type(record$types[[k]], models[[k]])
  if (has_life_cycle(record$model)) lapply(blocks_of(frame), warn_of_hidden_limit)
  if (has_part(record$model, "other_income")) warn_if_not_unique(frame)
  if (is.null(models[[1]]$grid$upper) && order_of(models[[1]]) == 1) warn_if_unresolved(x)
}

warn_of_type <- function(solved, model) {
  if (solved$tail_exponent <= 1) {
    return(warn_hact(
      "undefined", "Mean wealth is infinite, as its Pareto tail has an exponent of",
      "{num(solved$tail_exponent, 3)}.",
      hint = "Quantiles hold, but means over `mass` stop at the top of the grid."
    ))
  }
  warn_if_cramped(solved$means$top_mass, solved$upper, model)
  if (!solved$two_points) return(invisible())
  warn_hact(
    "resolution", "The grid is too coarse for this distribution, which is of first order only.",
    hint = "Raise `n` in `wealth_grid()`, or leave `upper` and `power` for the solver to choose."
  )
}

# An automatic bound lies just above those who start at the limit, and so would hide any others.
with_wider_grid <- function(block) {
  upper <- 20 * block$means$consumption / block$terms$rho
  if (upper <= block$upper) return(block)
  solved <- core_extended_hjb(block_for_core(block), upper, control_for_core(solver_control()))
  if (!is.null(solved[["failure"]])) return(block)
  overwrite(
    block, list(columns = solved$choices, nodes = solved$columns$wealth[solved$columns$state == 1])
  )
}

# Two ranges of wealth that households never leave are two stationary distributions. Births and a
# risky holding both connect such ranges.
warn_if_not_unique <- function(frame) {
  for (block in blocks_of(frame)) {
    mixes <- !kind_of(block$model)$can_be_trapped ||
      isTRUE(block$model[["life"]]$arguments$mortality > 0) ||
      any(block$columns[["risky"]] > 0)
    if (mixes) next
    if (is.null(block$model$grid$upper)) block <- with_wider_grid(block)
    saving <- matrix(block$columns$saving, length(block$nodes))
    saving <- saving[, block$model$income$shares > 0, drop = FALSE]
    ceilings <- which(rowSums(saving > 0) == 0)
    floors <- which(rowSums(saving < 0) == 0 & rowSums(saving > 0) > 0)
    floor <- floors[floors > ceilings[1] + 1][1]
    if (is.na(floor)) next
    return(warn_hact(
      "multiple",
      "The stationary distribution is not unique: households who start at the limit never",
      "pass a wealth of {num(block$nodes[ceilings[1]], 3)}, and those above",
      "{num(block$nodes[floor], 3)} never fall below it.",
      hint = "This is that of the first. For others, use `initial` in `solve_transition()`."
    ))
  }
}
