# Whether an economy has exactly one bounded path.

# Checks the steady state that a path ends in: that of `eq`, unless `values` stay away from it.
check_determinate <- function(eq, values, moves) {
  if (!may_be_indeterminate(eq, values)) return(invisible())
  if (!is.null(moves) && !is_temporary(moves, 0.01)) {
    last <- economy_near(eq, lapply(values, function(x) x[[length(x)]]))
    final <- tryCatch(
      suppressWarnings(solve_equilibrium(last$model, last$market)), hact_error = function(e) NULL
    )
    if (!is.null(final)) eq <- with_equations(final, list())
  }
  if (!is.null(roles_of(eq))) return(check_one_path(roles_of(eq)$spare_paths, eq))
  # A built-in market has no equations in R, but its linear form is checked as it is prepared.
  economy <- new_linear_economy(eq, list(rho = NULL), period = Inf)
  on.exit(release_economy(economy))
  prepare_economy(economy, rate_unit(record_of(eq)$model))
}

# Of the built-in markets, those in which a tax on elastic hours balances the budget, as in
# Schmitt-Grohe and Uribe (1997).
may_be_indeterminate <- function(eq, paths) {
  record <- record_of(eq)
  if (!is_built_in(record$market)) return(has_equations(eq, paths))
  is_taxed <- isTRUE(record$market$government$settings$balance %in% c("labor_tax", "capital_tax"))
  is_taxed && has_part(record$model, "hours") && !gives_prices(eq, paths) && !rate_spikes(eq, paths)
}

check_one_path <- function(spare_paths, eq) {
  if (spare_paths == 0) return(invisible())
  hint <- if (is_built_in(record_of(eq)$market)) {
    "A higher tax cuts hours and so calls for itself. Let `transfer` or `spending` be `balance`."
  } else if (spare_paths > 0) {
    "Make the real rate respond more to inflation or output, or add to `states`."
  } else {
    c(
      "Make taxes respond more to debt, take out of `states` what can jump,",
      "or give `revaluation` for an asset whose price does."
    )
  }
  if (spare_paths > 0) {
    abort_hact(
      "indeterminate", "The economy is indeterminate: it has many bounded paths, not one.", hint,
      spare_paths = spare_paths
    )
  }
  abort_hact(
    "explosive", "The economy is explosive: it has no bounded path.", hint,
    spare_paths = spare_paths
  )
}

# At a given premium, news moves portfolios at once, and no finite rate can make them fit the bonds.
rate_spikes <- function(eq, paths) {
  record <- record_of(eq)
  record$market$maker == "huggett" && has_part(record$model, "risky") && !gives_prices(eq, paths)
}

warn_if_rate_spikes <- function(eq, paths) {
  if (!rate_spikes(eq, paths)) return(invisible())
  warn_hact(
    "resolution", "With a risky asset at a given `premium`, bonds clear only by a spike in r",
    "at time 0 and at jumps. The rates beside those depend on the steps.",
    hint = "Let the premium clear a market, as in `aiyagari()`."
  )
}
