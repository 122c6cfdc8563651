#' A market written as equations
#'
#' Describes the aggregate side of an economy by its equations, in any order. [solve_equilibrium()]
#' finds their steady state, and [solve_transition()] and [impulse_response()] their paths.
#'
#' @section Writing equations:
#' `~` is equality, `d(x)` is the derivative in time of any expression, and `steady(x)` is its value
#' in the equilibrium that a path starts from. Every number has to be an unknown, a parameter, a
#' mean of households or `pi`. Functions may be your own; they need not be vectorised, and are
#' copied into the market with the values that they read, so that it can be saved or sent to a
#' worker. `max()`, `min()` and `if` act date by date.
#'
#' The names, units, order and arrangement of the equations do not matter, and definitions such as
#' `y ~ log(output)` cost next to nothing. Derivatives are exact, except those of functions that are
#' more than arithmetic, which are differenced.
#'
#' Households face any unknown or parameter named `r`, `w` (by default 1), `transfer`, `labor_tax`,
#' `capital_tax` or `progressivity`, or named as a parameter of the model, such as `rho`, `premium`
#' or a number of [other_income()]. It then replaces the model's own value, and
#' `hact_message_parameter` says so if the two differ.
#'
#' @section Means of households:
#' Equations read the means `assets`, `consumption`, `labor`, `hours`, `earnings` (after tax, with
#' pensions), `other_income`, `risky`, `pensions`, `estates`, `illiquid`, `deposit` and
#' `adjustment_cost` by name. With an illiquid asset, `assets` are the liquid ones.
#'
#' `mean()` averages any other expression, as in `mean(level * consumption^-2)` or
#' `mean(wealth * (age > 65))`. Inside it, the income `level` and the columns of [households()], but
#' for `mass` and `density`, are the household's own: `wealth`, `state`, `type`, `age`, `income`,
#' `consumption`, `saving`, `hours` and so on. Unknowns, parameters, `assets`, `steady()` and other
#' means may appear too. A comparison such as `wealth > 5` counts the part of each grid cell in
#' which it holds, so that shares move smoothly; likewise a row stands for the span of ages that it
#' starts. A market may have 44 different means of its own.
#'
#' @section Goods or assets:
#' By Walras's law, households' budgets and all asset markets imply the goods market. So the goods
#' market may replace any one asset market, but not join them all. The path is the same either way.
#' At a return of zero, goods say nothing about that asset, and the search looks for another steady
#' state.
#'
#' @section Revaluation:
#' Wealth cannot jump unless `revaluation` says how. An asset whose price can jump needs it, as in
#' `~ price / steady(price)`, or `~ 1 + (price - steady(price)) / steady(assets)` if households hold
#' other assets too. It may read `steady()` of any mean. Debts are multiplied too. Where that takes
#' a mass of households beyond a borrowing limit other than 0, the first dates depend on the grid,
#' and `hact_warning_resolution` says so.
#'
#' A jump that households foresee can make such a price jump too, by a spike in its return. Results
#' show the dates on either side of it; see [solve_transition()].
#'
#' After time 0, `d(x)` is an expected change. In [aggregate_risk()], shocks also make variables
#' jump. Two kinds of variables include those jumps in their means over periods: those that only
#' report, and those that stand alone against nothing but derivatives, as in
#' `growth ~ d(log(output))`. Equations that read them still take the expected change, and so are
#' the prices that households face. `hact_warning_formula` names a variable that could be either.
#'
#' @section Price levels:
#' A price level, as in `d(P) ~ inflation * P`, belongs in `states`. It stays at its guess in the
#' steady state, with `hact_warning_multiple`, and a shock moves it and all nominal amounts for
#' good. They have no variance, so [aggregate_risk()] leaves them out; their growth has one. Any
#' trend must be taken out, as in `d(P) ~ (inflation - steady(inflation)) * P`. A lasting shock can
#' start one, so [solve_transition()] then takes only shocks that fade.
#'
#' @section One bounded path:
#' Before it solves for a path, the solver counts the bounded ones near the final steady state, by
#' the winding number of Auclert, Rognlie and Straub (2023). It raises `hact_error_indeterminate` if
#' there are many, and `hact_error_explosive` if there is none. The message names changes to a
#' number or to `states` that it has tried, and that give one path. `hact_warning_marginal` says
#' when the verdict could turn on the grid. The test is local: it does not see further paths that a
#' bound written with `max()` may allow.
#'
#' `hact_warning_multiple` says when the equations leave the steady state free to move, as when they
#' hold at any scale. Separate steady states, such as one at a lower bound, are not searched for:
#' your guesses choose between them.
#'
#' @section What is checked:
#' Every answer is checked against the equations as you wrote them and against households' budgets,
#' at every date. A larger miss than these is an error that names the equation and the date.
#'
#' | Check | Allowed miss |
#' |---|---|
#' | An equation in the steady state | 1e-6 of its largest term |
#' | An equation along a path | 0.1% of the largest move of its terms |
#' | The goods market in place of an asset market | 1% of that move |
#' | The market of an asset whose price can jump | 1% of that move |
#' | Households' budgets | 1% of the largest move of their terms, and 1e-4 of consumption |
#'
#' The column `excess` of a transition has each date's largest miss, scaled to the size of assets.
#' `hact_warning_horizon` says when an answer depends on the horizon. `hact_warning_kink` says when
#' a linear response ignores a kink that it reaches, or a path of a coefficient, such as a peg.
#'
#' @param ... Two-sided formulas: the equations. Names, if given, appear in messages.
#' @param unknowns A named numeric vector with a rough guess for each unknown.
#' @param parameters A named numeric vector. [update()][update.hact_model], calibration, sweeps and
#'   paths can change each.
#' @param states A character vector: the unknowns that cannot jump at time 0, such as debt.
#' @param revaluation A one-sided formula for the factor that multiplies each household's wealth at
#'   time 0, or `NULL`. With two assets, a list of them named `wealth`, `illiquid` or both.
#' @return A market. Results have a column for each unknown, with `r`, `w`, `assets` and
#'   `consumption`. `?hact` gives the limits on its size.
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
  known <- union(own, equation_means)
  equations[] <- Map(check_equation, equations, equation_labels(equations), list(known))
  check_equation_count(equations, names(unknowns))
  if (!is.null(revaluation)) {
    if (!is.list(revaluation)) revaluation <- list(wealth = revaluation)
    revaluation <- check_names(revaluation, "revaluation", c("wealth", "illiquid"))
    revaluation <- lapply(revaluation, check_equation, "`revaluation`", known, 1)
  }
  market <- new_market(
    "market_equations", as.list(parameters),
    equations = equations, unknowns = unknowns, states = as.character(states),
    revaluation = revaluation
  )
  market$compiled <- compile_equations(market)
  check_revaluation(market)
  check_guess(market)
  market
}

equations_kind <- function() {
  list(
    format = format_equations,
    parameters = function(market) names(market$parameters),
    update = function(market, changes) {
      parameters <- overwrite(
        market$parameters, check_names(changes, "...", names(market$parameters))
      )
      replace(market, "parameters", list(Map(check_number, parameters, names(parameters))))
    },
    fields = function(market) {
      abort_input("`asset_curves()` needs a market in one rate, not one from `market_equations()`.")
    },
    clear = clear_equations, values = equation_values,
    columns = function(model, market, has_government) {
      union(equation_columns(model, market), c("constrained", "excess"))
    },
    near = function(market, unknowns) {
      market$unknowns[] <- unknowns[seq_along(market$unknowns)]
      market
    },
    own_prices = function(market) names(market$parameters),
    in_time = function(eq, moving) {
      record <- record_of(eq)
      market <- record$market
      list(
        equations = market$equations, compiled = compiled_of(market), states = market$states,
        unknowns = all_unknowns(market, record$unknowns), parameters = market$parameters,
        columns = equation_columns(record$model, market)
      )
    },
    given_output = earned_output,
    accounts = function(eq, seen, times, is_open) {
      open_accounts(eq, if (!is_open) seen$numbers, seen, times)
    }
  )
}

equation_columns <- function(model, market) {
  union(names(market$unknowns), c("r", "w", "assets", "consumption", part_means(model)))
}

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
  if ("mean" %in% symbols$functions) known <- c(known, household_columns, "mass", "density")
  strange <- setdiff(symbols$variables, c(known, "pi", passed))
  if (any(strange %in% household_columns)) {
    abort_outside_mean(intersect(strange, household_columns)[1])
  }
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

# Households' means at time 0 depend on the revaluation itself, and a jump has no derivative.
check_revaluation <- function(market) {
  graph <- market$compiled$graph
  is_wrong <- function(place) {
    node <- graph$nodes[[place]]
    switch(
      operations[node[1]],
      steady = FALSE, d = TRUE, input = startsWith(graph$symbols[node[2]], mean_symbol("")),
      any(vapply(node[-(1:3)], is_wrong, TRUE))
    )
  }
  if (any(vapply(market$compiled$revaluation, is_wrong, TRUE))) {
    abort_input(
      "`revaluation` may read a mean of households only inside `steady()`, and no `d()`.",
      hint = "Write it in the price of the asset, as in `~ 1 + (p - steady(p)) / steady(assets)`."
    )
  }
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
