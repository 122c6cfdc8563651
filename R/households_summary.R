#' Summarise households by income state
#'
#' @param object A data frame from [solve_hjb()], [solve_fpk()] or [solve_equilibrium()].
#' @param ... Not used.
#' @return A data frame with one row per `state`, and `type`: its `income` at the limit,
#'   `saving_at_limit`, and
#'   `target_wealth`, the first node at which saving is not positive, or `Inf`.
#'   With a distribution it also
#'   has the state's `share` of households, the mass `constrained` at the limit, and the state's
#'   `mean_wealth`, `mean_consumption` and any `mean_hours` or `mean_illiquid`, which are `NA` where
#'   nobody is. In a life cycle the first three are those at birth, and with two assets those with
#'   no illiquid wealth; see [by_age()] for the others by age.
#' @examples
#' model <- ha_model(
#'   epstein_zin(4, 0.5, 0.05), income_poisson(c(0.5, 1.5), c(0.2, 0.2)), wealth_grid(order = 2)
#' )
#' summary(solve_equilibrium(model, aiyagari(0.95, 0.35, 0.1)))
#' @export
summary.hact_hjb <- function(object, ...) {
  frame <- households_of(object, "object", needs_mass = FALSE)
  new_frame(by_type(frame, summarise_states))
}

summarise_states <- function(block) {
  states <- length(block$model$income$levels)
  places <- length(block$nodes) * max(length(block[["illiquid_nodes"]]), 1)
  shape <- c(places, states, length(block$columns$state) / (places * states))
  # Later ages follow the first, whose rows then tell of the limit and of target wealth.
  by_state <- function(column) {
    matrix(aperm(array(block$columns[[column]], shape), c(1, 3, 2)), ncol = states)
  }
  nodes <- seq_along(block$nodes)
  saving <- by_state("saving")[nodes, , drop = FALSE]
  stops <- apply(rbind(saving <= 0, TRUE), 2, which.max)
  columns <- list(
    state = seq_len(ncol(saving)),
    income = by_state("income")[1, ],
    saving_at_limit = saving[1, ],
    target_wealth = c(block$columns$wealth[nodes], Inf)[stops]
  )
  if (is.null(block$columns[["mass"]])) return(columns)
  mass <- by_state("mass")
  share <- colSums(mass)
  mean_of <- function(column) ifelse(share > 0, colSums(mass * by_state(column)) / share, NA_real_)
  columns <- c(columns, list(
    share = share, constrained = colSums(
      mass[seq(1, nrow(mass), by = length(nodes)), , drop = FALSE]
    ),
    mean_wealth = mean_of("wealth"), mean_consumption = mean_of("consumption")
  ))
  if (block$tail_exponent <= 1) columns[c("mean_wealth", "mean_consumption")] <- list(share * Inf)
  for (name in intersect(c("illiquid", "hours"), names(block$columns))) {
    columns[[paste0("mean_", name)]] <- mean_of(name)
  }
  columns
}

#' @rdname summary.hact_hjb
#' @export
summary.hact_equilibrium <- summary.hact_hjb
