# Why a market does not clear, before the search and after it.

check_rate_matters <- function(fields, model) {
  if (is.null(fields[["tfp"]])) return(check_bonds(fields, model))
  if (has_part(model, "risky")) check_safe_asset(fields, model)
  if (has_illiquid(model)) check_liquid_asset(fields, model)
}

check_bonds <- function(fields, model) {
  if (is.null(fields[["bonds"]]) || has_part(model, "risky")) return(invisible())
  if (fields$bonds == 0 && fields$balance == "capital_tax") {
    abort_input(
      "With no `bonds` but its own debt, a government that balances by `capital_tax`",
      "takes back any change of interest, so r is not determined.",
      hint = "Name another instrument in `balance`."
    )
  }
  lower <- mean_limit(model)
  if (fields$bonds + (fields$debt %||% 0) != lower) return(invisible())
  abort_hact(
    "no_equilibrium",
    c(
      "The supply of `bonds` equals the borrowing limit, {num(lower)},",
      "so everyone must sit at the limit.",
      "The excess is then 0 at every low rate and positive above, which does not determine r."
    ),
    "Allow borrowing with a lower `lower` in `wealth_grid()`, or supply more `bonds`."
  )
}

mean_limit <- function(model) {
  sum(shares_of(model) * vapply(types_of(model), function(type) type$grid$lower, numeric(1)))
}

check_safe_asset <- function(fields, model) {
  leverage <- unlist(lapply(types_of(model), function(type) type[["risky"]]$arguments$leverage))
  if (max(leverage) == 0) abort_input("With a `leverage` of 0, nobody can hold the firm's capital.")
  if (max(leverage) > 1 || (fields$debt %||% 0) > mean_limit(model)) return(invisible())
  abort_hact(
    "no_equilibrium",
    c(
      "With a risky asset, the rest of wealth must add up to public debt,",
      "{num(fields$debt %||% 0)}.",
      "But with a `leverage` of at most 1 nobody can hold less of it than the borrowing limit,",
      "so r is not determined."
    ),
    "Raise `leverage` above 1, make `lower` negative, or add a `government()` with `debt`."
  )
}

check_liquid_asset <- function(fields, model) {
  if ((fields$debt %||% 0) > mean_limit(model)) return(invisible())
  abort_hact(
    "no_equilibrium",
    c(
      "With an illiquid asset, liquid wealth must add up to public debt,",
      "{num(fields$debt %||% 0)}. All are then at the borrowing limit, so r is not determined."
    ),
    "Make `lower` negative, or add a `government()` with `debt`."
  )
}

# Words the cause that the search reported; see src/core/equilibrium/diagnosis.h.
abort_uncleared <- function(solved, model, market) {
  if (solved$failure == "indifferent_to_trap") from_core(solved, word_indifference())
  hint <- uncleared_hints[[solved$failure]]
  if (is.null(hint)) from_core(solved)
  if ("unknown_1" %in% names(solved$numbers)) {
    from_core(solved, worded("no_equilibrium", word_system(solved, model, market), hint = hint))
  }
  solved$numbers <- c(solved$numbers, second_order = second_order_rate(model, market))
  if ("second_order" %in% names(solved$numbers)) {
    hint <- c(
      "Only the first-order scheme has none: with `order = 2` in `wealth_grid()`, the market",
      "clears at r = {num(second_order)}. For the paper's scheme, raise `n`."
    )
  }
  from_core(solved, worded(
    "no_equilibrium", "The market does not clear at any feasible rate. The excess of assets is",
    "{num(excess_low)} at r = {num(low)} and {num(excess_high)} at r = {num(high)}.",
    hint = hint
  ))
}

# The rate at second order, if only the paper's scheme lacks one.
second_order_rate <- function(model, market) {
  if (all(vapply(types_of(model), order_of, numeric(1)) == 2)) return(NULL)
  types <- lapply(types_for_core(model), replace, "order", 2L)
  how <- control_for_core(solver_control())
  core_equilibrium(types, market_for_core(market), how, NULL, FALSE, FALSE)[["unknowns"]][1]
}

slow_capital <-
  "as it can with a high `convex`, a `floor` near zero and no `contribution`, or little risk."

uncleared_hints <- list(
  always_too_much = c(
    "Households always hold more than the market takes, and lower rates are not feasible:",
    "raise the market's demand for assets, or weaken households' need to save."
  ),
  too_few_bonds = "Households want too few bonds: lower `premium`, any `leverage`, or the supply.",
  rates_run_out = c(
    "Higher rates are out of the market's range, or make the value infinite, or `lower` cannot",
    "be honoured there, being beyond the natural borrowing limit:",
    "move `lower` towards zero, or reduce the assets that households must hold."
  ),
  grid_too_short =
    "The upper bound of the grid keeps households from saving enough: raise `upper`.",
  poverty_trap = c(
    "Households save too little at any rate. Other income that falls with wealth can trap them,",
    "as a means test does: weaken that."
  ),
  no_income_risk =
    "Without income risk, households save only at r = rho, where any distribution is stationary.",
  rate_unresolved =
    "The equilibrium is nearer to rho than this grid can resolve: raise `n` in `wealth_grid()`.",
  budget_in_deficit = "Cut spending, transfers or debt, or raise another tax.",
  too_little_capital = c(
    "Households built too little capital at any return at which their wealth settles,", slow_capital
  ),
  capital_too_abrupt = c("Households' capital moves too abruptly with its return,", slow_capital),
  no_prices_clear = "Move `lower` towards zero, or change the assets that households must hold."
)

word_indifference <- function() {
  worded(
    "no_equilibrium", "Assets jump at r = {num(r, 8)}, where households are indifferent between",
    "staying in a trap of `other_income` and saving their way out.",
    "The market clears only if they choose at random.",
    hint = "Let the benefit fall more slowly with wealth, or give income more states."
  )
}

# The unknowns and conditions are in the order of the core's StandardMarket.
word_system <- function(solved, model, market) {
  has_premium <- prices_risk(model, market)
  balance <- market$government$settings$balance
  unknowns <- solved$numbers[startsWith(names(solved$numbers), "unknown_")]
  names(unknowns) <- c("r", if (has_premium) "premium", balance)[seq_along(unknowns)]
  nearest <- paste0("The search came nearest at ", format_values(as.list(unknowns)), ",")
  if (solved$failure == "budget_in_deficit") {
    return(c(
      sprintf("`%s` cannot raise the revenue that the budget needs.", balance), nearest,
      "where the deficit is still {num(deficit, 3)}."
    ))
  }
  c(
    "The markets do not clear at any prices that were tried.", nearest,
    paste0(
      "with an excess of assets of {num(excess_1, 3)}",
      if (has_premium) " and of bonds of {num(excess_2, 3)}", "."
    )
  )
}
