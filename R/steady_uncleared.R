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

abort_uncleared <- function(solved, model, market) {
  numbers <- as.list(solved$numbers)
  if (solved$failure == "no_equilibrium") {
    numbers$second_order <- second_order_rate(model, market)
    from_core(
      list(failure = solved$failure, numbers = numbers),
      word_no_equilibrium(numbers, model)
    )
  }
  if (solved$failure == "excess_jumps" && tests_means(model)) from_core(solved, word_escape())
  if (solved$failure == "system_not_cleared") from_core(solved, word_system(numbers, model, market))
  from_core(solved)
}

# The rate at second order, if only the paper's scheme lacks one.
second_order_rate <- function(model, market) {
  if (all(vapply(types_of(model), order_of, numeric(1)) == 2)) return(NULL)
  types <- lapply(types_for_core(model), replace, "order", 2L)
  how <- control_for_core(solver_control())
  core_equilibrium(types, market_for_core(market), how, NULL, FALSE, FALSE)[["unknowns"]][1]
}

too_little_safe <- "Households want too few bonds: lower `premium`, any `leverage`, or the supply."

trapped <- paste(
  "Households save too little at any rate. Other income that falls with wealth can trap them,",
  "as a means test does: weaken that."
)

tests_means <- function(model) {
  "wealth" %in% unlist(lapply(types_of(model), function(x) all.vars(x[["other_income"]]$formula)))
}

word_no_equilibrium <- function(at, model) {
  hint <- if (!is.null(at$second_order)) {
    c(
      "Only the first-order scheme has none: with `order = 2` in `wealth_grid()`, the market",
      "clears at r = {num(second_order)}. For the paper's scheme, raise `n`."
    )
  } else if (at$excess_high >= 0) {
    c(
      "Households always hold more than the market takes, and lower rates are not feasible:",
      "raise the market's demand for assets, or weaken households' need to save."
    )
  } else if (has_part(model, c("risky", "illiquid"))) {
    too_little_safe
  } else if (at$grows_beyond == 0) {
    c(
      "Higher rates are out of the market's range, or make the value infinite, or `lower` cannot",
      "be honoured there, being beyond the natural borrowing limit:",
      "move `lower` towards zero, or reduce the assets that households must hold."
    )
  } else if (at$top_mass > top_mass_limit) {
    "The upper bound of the grid keeps households from saving enough: raise `upper`."
  } else if (tests_means(model)) {
    trapped
  } else if (at$risky == 0) {
    "Without income risk, households save only at r = rho, where any distribution is stationary."
  } else {
    "The equilibrium is nearer to rho than this grid can resolve: raise `n` in `wealth_grid()`."
  }
  worded(
    "no_equilibrium", "The market does not clear at any feasible rate. The excess of assets is",
    "{num(excess_low)} at r = {num(low)} and {num(excess_high)} at r = {num(high)}.",
    hint = hint
  )
}

word_escape <- function() {
  worded(
    "no_equilibrium", "Assets jump at r = {num(r, 8)}, where households are indifferent between",
    "staying in a trap of `other_income` and saving their way out.",
    "The market clears only if they choose at random.",
    hint = "Let the benefit fall more slowly with wealth, or give income more states."
  )
}

# The unknowns and conditions are in the order of the core's StandardMarket.
word_system <- function(at, model, market) {
  pick <- function(prefix) unlist(at[startsWith(names(at), prefix)], use.names = FALSE)
  two_assets <- prices_risk(model, market)
  balance <- market$government$settings$balance
  unknowns <- stats::setNames(
    pick("unknown_"), c("r", if (two_assets) "premium", balance)[seq_along(pick("unknown_"))]
  )
  excess <- pick("excess_")
  nearest <- paste0("The search came nearest at ", format_values(as.list(unknowns)), ",")
  surplus <- if (length(excess) > 1 + two_assets) {
    excess[length(excess)] * rate_unit(model) / 0.05
  } else {
    0
  }
  if (surplus < -telling_deficit(excess, model, two_assets)) {
    return(worded(
      "no_equilibrium", sprintf("`%s` cannot raise the revenue that the budget needs.", balance),
      nearest,
      sprintf("where the deficit is still %s.", num(-surplus, 3)),
      hint = "Cut spending, transfers or debt, or raise another tax."
    ))
  }
  worded(
    "no_equilibrium", "The markets do not clear at any prices that were tried.", nearest,
    sprintf("with an excess of assets of %s%s", num(excess[1], 3), if (two_assets) "" else "."),
    if (two_assets) sprintf("and of bonds of %s.", num(excess[2], 3)),
    hint = system_hint(excess, model, two_assets)
  )
}

# The deficit beyond which the budget is to blame. With an illiquid asset or a means test, a search
# can fail far from clearing, at any deficit.
telling_deficit <- function(excess, model, two_assets) {
  if (has_illiquid(model) && !two_assets && excess[1] < 0) return(Inf)
  is_erratic <- has_illiquid(model) || (tests_means(model) && excess[1] < 0)
  (if (is_erratic) 5 else 1e-3) * rate_unit(model) * max(abs(excess))
}

system_hint <- function(excess, model, two_assets) {
  if (two_assets && has_illiquid(model)) return(illiquid_hint(excess[1] - excess[2]))
  if (excess[1] < 0) {
    if (has_part(model, c("risky", "illiquid")) && !two_assets) return(too_little_safe)
    if (tests_means(model)) return(trapped)
  }
  "Move `lower` towards zero, or change the assets that households must hold."
}

illiquid_hint <- function(excess_capital) {
  paste(
    if (excess_capital < 0) {
      "Households built too little capital at any return at which their wealth settles,"
    } else {
      "Households' capital moves too abruptly with its return,"
    },
    "as it can with a high `convex`, a `floor` near zero and no `contribution`, or little risk."
  )
}
