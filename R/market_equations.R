#' A market written as equations
#'
#' Describes the aggregate side of an economy by its equations, in any order. [solve_equilibrium()]
#' finds their steady state, and [solve_transition()] and [impulse_response()] their paths.
#'
#' @section Writing equations:
#' `~` is equality, `d(x)` is the derivative in time of any expression, and `steady(x)` is its value
#' in the equilibrium that a path starts from. Every number has to be an unknown, a parameter, a
#' mean of households or `pi`. Functions may be your own; they need not be vectorised, and are
#' copied into the market, so that it can be saved or sent to a worker. `max()` and `min()` compare
#' their arguments date by date.
#'
#' Households face any unknown or parameter named `r`, `w` (by default 1), `transfer`, `labor_tax`,
#' `capital_tax` or `progressivity`, or named as a parameter of the model, such as `rho`, `premium`
#' or a number of [other_income()]. It then replaces the model's own value. Equations read their
#' means as `assets`, `consumption`, `labor`, `hours`, `earnings` (after tax, with pensions),
#' `other_income`, `risky`, `pensions`, `estates`, `illiquid`, `deposit` and `adjustment_cost`. With
#' an illiquid asset, `assets` are the liquid ones.
#'
#' Clear either the asset market or the goods market, not both: each implies the other. With the
#' goods market, errors of the time steps would build up in wealth at the rate of interest. The
#' solver then makes wealth end at its steady state, and leaves a gap in that one equation, of the
#' size of those errors. The column `excess` of a transition shows it.
#'
#' @section Revaluation:
#' Wealth cannot jump unless `revaluation` says how. An asset whose price can jump needs it, as in
#' `~ price / steady(price)`. Debts are multiplied too. Those whom that takes beyond the borrowing
#' limit behave as the policies do when continued in a line, which is right to first order.
#'
#' @section One bounded path:
#' Before it solves for a path, the solver counts the bounded ones near the final steady state, by
#' the winding number of Auclert, Rognlie and Straub (2023). It raises `hact_error_indeterminate` if
#' there are many, and `hact_error_explosive` if there is none. The test is local: it does not see
#' further paths that a bound written with `max()` may allow.
#'
#' @param ... Two-sided formulas: the equations. Names, if given, appear in messages.
#' @param unknowns A named numeric vector with a rough guess for each unknown.
#' @param parameters A named numeric vector. [update()][update.hact_model], calibration, sweeps and
#'   paths can change each.
#' @param states A character vector: the unknowns that cannot jump at time 0, such as debt.
#' @param revaluation A one-sided formula for the factor that multiplies each household's wealth at
#'   time 0, or `NULL`. With two assets, a list of them named `wealth`, `illiquid` or both.
#' @return A market. Results have a column for each unknown, with `r`, `w`, `assets` and
#'   `consumption`.
#' @references Auclert, A., Rognlie, M. and Straub, L. (2023). *Determinacy and existence in the
#'   sequence space*. Working paper.
#' @examples
#' market <- market_equations(
#'   r ~ r_star + (phi - 1) * inflation + surprise,
#'   r_star * inflation ~ kappa * (output - 1) + d(inflation),
#'   w ~ output - tax,
#'   tax ~ 0.2 + r * debt + 0.1 * (debt - 2),
#'   d(debt) ~ r * debt + spending - tax,
#'   assets ~ debt,
#'   unknowns = c(r = 0.02, inflation = 0, output = 1, w = 0.76, tax = 0.24, debt = 2),
#'   parameters = c(r_star = 0.02, phi = 1.5, kappa = 0.1, spending = 0.2, surprise = 0),
#'   states = "debt"
#' )
#' model <- ha_model(
#'   crra(2, 0.05), income_poisson(c(0.5, 1.5), c(0.2, 0.2)), wealth_grid(order = 2)
#' )
#' eq <- solve_equilibrium(model, market)
#' cut <- list(surprise = function(t) -0.01 * exp(-0.5 * t))
#' plot(impulse_response(eq, cut, horizon = 150))
#' @export
market_equations <- function(..., unknowns, parameters = NULL, states = character(),
                             revaluation = NULL) {
  equations <- list(...)
  unknowns <- check_named_numbers(unknowns, "unknowns")
  parameters <- if (length(parameters) > 0) check_named_numbers(parameters, "parameters")
  check_variables(names(unknowns), names(parameters))
  if (length(states) > 0) states <- check_choice(states, "states", names(unknowns), several = TRUE)
  own <- c(names(unknowns), names(parameters))
  equations[] <- Map(
    check_equation, equations, equation_labels(equations), list(union(own, equation_means))
  )
  check_equation_count(equations, names(unknowns))
  if (!is.null(revaluation)) {
    if (!is.list(revaluation)) revaluation <- list(wealth = revaluation)
    revaluation <- check_names(revaluation, "revaluation", c("wealth", "illiquid"))
    revaluation <- lapply(revaluation, check_equation, "`revaluation`", own, 1)
  }
  market <- new_market(
    "market_equations", as.list(parameters),
    equations = equations, unknowns = unknowns, states = as.character(states),
    revaluation = revaluation
  )
  check_guess(compile_equations(market), market)
  market
}

equation_means <- c(
  "assets", "consumption", "labor", "hours", "earnings", "other_income", "risky", "pensions",
  "estates", "illiquid", "deposit", "adjustment_cost"
)

is_equations <- function(market) market$maker == "market_equations"

check_named_numbers <- function(x, name) {
  check_given(x, name)
  check_names(check_numbers(if (is.list(x)) unlist(x) else x, name), name)
}

check_variables <- function(unknowns, parameters) {
  both <- intersect(unknowns, parameters)
  if (length(both) > 0) abort_input("{ticked(both)} cannot be both unknown and parameter.")
  taken <- intersect(c(unknowns, parameters), c("assets", "consumption", "time", "excess"))
  if (length(taken) > 0) {
    abort_input("{ticked(taken)} already means something else.", hint = "Choose another name.")
  }
  if (!"r" %in% c(unknowns, parameters)) {
    abort_input("Households need a return: `unknowns` or `parameters` must have `r`.")
  }
}

equation_labels <- function(equations) {
  given <- names(equations) %||% character(length(equations))
  sprintf("Equation %s", ifelse(nzchar(given), paste0("`", given, "`"), seq_along(equations)))
}

check_equation <- function(formula, label, known, sides = 2) {
  if (!inherits(formula, "formula") || length(formula) != sides + 1) {
    abort_input(
      "{label} must be a formula with", c("one side,", "two sides,")[sides],
      "not {describe(formula)}.",
      hint = c("For example, `~ price / steady(price)`.", "Write `~` for equality.")[sides]
    )
  }
  symbols <- free_symbols(formula)
  passed <- Filter(function(x) is.function(get0(x, environment(formula))), symbols$passed)
  strange <- setdiff(symbols$variables, c(known, "pi", passed))
  if (length(strange) > 0) {
    abort_unknown_symbol(strange[1], known, label, "is neither an unknown nor a parameter")
  }
  self_contained(formula, known, label, functions = c("d", "steady"))
}

check_equation_count <- function(equations, unknowns) {
  unused <- setdiff(unknowns, c(unlist(lapply(equations, all.vars))))
  if (length(equations) == length(unknowns)) return(invisible())
  abort_input(
    "There are too", if (length(equations) > length(unknowns)) "many" else "few",
    "equations: {length(equations)} for {length(unknowns)} unknown{?s}, {ticked(unknowns)}.",
    hint = if (length(equations) > length(unknowns)) {
      "Drop one that the others imply, as Walras's law does, or make a parameter an unknown."
    } else if (length(unused) > 0) {
      "No equation has {ticked(unused)}."
    } else {
      "Add one, such as a market that clears, or make an unknown a parameter."
    }
  )
}

update_equations <- function(market, parameters) {
  market$parameters <- Map(check_number, parameters, names(parameters))
  market
}

format_equations <- function(market) {
  lines <- vapply(market$equations, deparse1, "")
  named <- nzchar(names(lines) %||% "")
  lines[named] <- paste0(names(lines)[named], ": ", lines[named])
  c(
    "Market equations:", paste0("  ", lines),
    paste("Unknowns:", toString(names(market$unknowns))),
    if (length(market$states) > 0) paste("States:", toString(market$states)),
    if (length(market$parameters) > 0) paste("Parameters:", format_values(market$parameters)),
    sprintf(
      "Revaluation of %s: %s", names(market$revaluation), vapply(market$revaluation, deparse1, "")
    )
  )
}
