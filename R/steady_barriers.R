#' The paper's barriers, and its condition for saving at the limit
#'
#' `barriers()` gives the subsolution and the supersolution between which the value lies. The lower
#' is the value of consuming interest plus the lowest income for ever. The upper is that of a
#' household with the highest income for sure and no borrowing limit. Both need `0 < r < rho`.
#'
#' `saving_condition()` evaluates, for each income state `j`,
#'
#' `(rho - r) * m[j] + sum(rates[j, ] * (m[j] - m))`, with `m = (r * lower + income)^(-1 / psi)`.
#'
#' The paper shows that a negative value is sufficient for the higher of two incomes to save at the
#' borrowing limit, under its assumptions and `theta >= 1`. Elsewhere it is a guide, not a proof.
#'
#' @param x A data frame from [solve_hjb()], [solve_fpk()] or [solve_equilibrium()].
#' @return `barriers()`: a data frame with the rows of `x`'s households, and `wealth`, `state`,
#'   `lower`, `value` and `upper`, in the units of `value`.
#'
#'   `saving_condition()`: a data frame with one row per `state`: the `criterion`, whether it
#'   `holds` (is negative), and the solution's `saving` at the limit.
#' @examples
#' model <- ha_model(epstein_zin(2, 0.4, 0.05), income_poisson(c(0.5, 1.5), c(0.2, 0.2)))
#' hjb <- solve_hjb(model, r = 0.0288)
#' head(barriers(hjb))
#' saving_condition(hjb)
#' @export
barriers <- function(x) {
  new_frame(by_type(paper_households(x), function(block) {
    r <- net_return(block$terms)
    if (r <= 0 || r >= block$terms$rho) {
      abort_input(
        "The barriers need 0 < r < rho, but `x` has r = {num(r)} and rho = {num(block$terms$rho)}."
      )
    }
    bounds <- lapply(
      core_barriers(block_for_core(block)), value_from, block$model$preferences$gamma
    )
    c(block$columns[c("wealth", "state")], bounds["lower"], block$columns["value"], bounds["upper"])
  }))
}

paper_households <- function(x) {
  frame <- households_of(x, needs_mass = FALSE)
  parts <- Filter(function(part) has_part(record_of(frame)$model, part), optional_parts)
  if (length(parts) > 0) {
    abort_input("The paper's results are for its own households, but `x` has {ticked(parts)}.")
  }
  frame
}

net_return <- function(terms) (1 - terms$capital_tax) * terms$r

#' @rdname barriers
#' @export
saving_condition <- function(x) {
  new_frame(by_type(paper_households(x), function(block) {
    limit <- lapply(block$columns, `[`, block$columns$wealth == block$nodes[1])
    r <- net_return(block$terms)
    cash <- r * limit$wealth + limit$income
    if (any(cash <= 0)) {
      abort_input("The condition needs a positive income at the limit of `x` in every state.")
    }
    marginal <- cash^(-1 / block$model$preferences$psi)
    criterion <- (block$terms$rho - r) * marginal - drop(block$model$income$generator %*% marginal)
    list(state = limit$state, criterion = criterion, holds = criterion < 0, saving = limit$saving)
  }))
}
