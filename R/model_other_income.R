#' Any further income
#'
#' A flow that households get on top of earnings, interest and the transfer: dividends, a wealth
#' tax, a means-tested benefit, or a return that differs by state. It is not taxed. A [government()]
#' pays for it, and otherwise it comes from outside the economy. Households gain the column
#' `other_income`.
#'
#' The formula gives one household's flow, from its `wealth`, its income `level` and the number of
#' its `state`. In a [life_cycle()] it has `age` too, and the level includes the profile until
#' retirement. `max()`, `if`, `&&` and your own functions act household by household, and need not
#' be vectorised. So do brackets, as in `sum(rate * pmax(0, pmin(w * level, hi) - lo))`.
#'
#' It may use the prices `r` and `w`, before tax, and the numbers in `...`, which
#' [update()][update.hact_model], calibration, sweeps and paths can change. Anything else that it
#' names, your own functions too, is stored with it when it is made. With an automatic grid it must
#' hold up to a wealth of ten million incomes, which decides whether wealth has a Pareto tail.
#'
#' A benefit that falls with wealth can make the value convex in places, and trap households on both
#' sides of some wealth. Where several distributions are then stationary, `hact_warning_multiple`
#' says so, and the result is the one that households reach from the borrowing limit. A trap that
#' nobody leaves, or that all leave at one rate, can mean that no rate clears the market, and the
#' error says so. At a jump in the formula the grid's error is of first order.
#'
#' @section Summaries of the states:
#' A function such as `max()`, `mean()`, `rank()` or `[` says nothing of a single number. Where the
#' formula itself applies one to `level` or `state`, with no other vector, it sees all states.
#'
#' | Formula | Meaning |
#' |---|---|
#' | `max(level)`, `mean(w * level)`, `level[1]`, `tail(level, 1)` | Of all states, unweighted |
#' | `weighted.mean(level, shares)`, `sum(shares * level)` | All states, if `shares` sum to 1 |
#' | `sum(shares[level > 1])` | Of the states that pass the test |
#' | `rank(level)`, `rev(level)`, `cumsum(level)` | The element of the household's state |
#' | `level[]` | The vector of all levels |
#' | `max(level, 1)`, `sum(level > breaks)`, `max(rates * level - cuts)` | Of one household |
#' | `mean(wealth)`, `max(age)`, a summary of a name that the formula assigns | Refused |
#' | `sum(rates * level)`, with as many `rates` as states | Refused, since it could mean either |
#'
#' `hact_warning_formula` names any other call that could be read both ways, and says which reading
#' holds. A schedule with a single bracket, such as `sum(0.1 * pmax(0, level - 1))`, is of all
#' states, so drop its `sum()`. A function of your own that takes the `mean()` of its argument sees
#' one household.
#'
#' @param formula A one-sided formula.
#' @param ... Named numbers for the formula. Prices and the model's other parameters keep their
#'   names, so these need others.
#' @return A part for the argument `other_income` of [ha_model()].
#' @examples
#' model <- ha_model(
#'   crra(2, 0.05), income_poisson(c(0.5, 1.5), c(0.2, 0.2)),
#'   other_income = other_income(~ -tax * max(wealth - 5, 0), tax = 0.01)
#' )
#' solve_equilibrium(model, aiyagari(1, 0.36, 0.08, government = government()))$transfer
#' @export
other_income <- function(formula, ...) {
  check_given(formula, "formula")
  arguments <- list(...)
  # R takes a name such as `f` for `formula`, which leaves the formula among the numbers.
  given <- names(match.call(function(...) NULL, sys.call(), envir = parent.frame()))
  taken <- setdiff(given[nzchar(given) & startsWith("formula", given %||% "")], "formula")
  if (length(taken) == 1 && !"formula" %in% given) {
    place <- match("", names(arguments) %||% "")
    numbers <- c(stats::setNames(list(formula), taken), arguments[-place])
    formula <- arguments[[place]]
    arguments <- numbers
  }
  part <- new_other_income(formula, arguments)
  for (doubt in without_summaries(part)$doubts) warn_of_doubt(doubt)
  part
}

formula_variables <- c("wealth", "level", "state", "r", "w", "age")

new_other_income <- function(formula, arguments) {
  if (!inherits(formula, "formula") || length(formula) != 2) {
    abort_input(
      "`formula` must be a one-sided formula, not {describe(formula)}.",
      hint = "For example, `~ -tax * wealth`."
    )
  }
  arguments <- Map(check_number, check_names(arguments, "..."), names(arguments))
  clash <- intersect(names(arguments), c(formula_variables, reserved_parameters()))
  if (length(clash) > 0) {
    abort_input(
      "`...` has {ticked(clash)}, which already means something else.", hint = "Rename it."
    )
  }
  formula <- self_contained(formula, c(formula_variables, names(arguments)), "`formula`")
  new_part(list(formula = formula, arguments = arguments), "hact_other_income")
}

check_other_income <- function(model) {
  if ("age" %in% all.vars(model$other_income$formula) && !is_life_cycle(model)) {
    abort_input("`other_income` uses `age`, which only a life cycle has.")
  }
  names <- model_parameters(model)
  clash <- intersect(names(model$other_income$arguments), names[duplicated(names)])
  if (length(clash) > 0) {
    abort_input(
      "`other_income` has {ticked(clash)}, which another part of the model has too.",
      hint = "Rename it."
    )
  }
  # Some calls can be refused only now that the number of states is known.
  without_summaries(model$other_income, length(model$income$levels))
}

#' @export
format.hact_other_income <- function(x, ...) {
  paste0(
    "Other income: ", deparse1(x$formula[[2]]),
    if (length(x$arguments) > 0) paste(", with", format_values(x$arguments))
  )
}
