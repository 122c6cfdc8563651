# The columns that transitions and impulse responses share, and their accounts.

# `solved` has households' `means` and the market's `quote` by date. Returns the `columns`, the
# `accounts`, all `terms` that move, by type, and any `revaluation`.
path_columns <- function(eq, economy, times, solved) {
  record <- record_of(eq)
  means <- solved$means
  if (!is.null(economy$equations)) return(equation_path_columns(eq, economy, times, solved))
  quote <- if (is.null(economy$market)) given_quote(eq, economy, times, means) else solved$quote
  has_budget <- !is.null(economy$market) && economy$market$balance != "none"
  shown <- c(instruments, if (length(economy$market$progressivity) > 1) "progressivity")
  columns <- c(
    list(time = times), quote[c("r", "w")], means[c("assets", "consumption")], quote["output"],
    c(means, quote)[part_results(record$model, record$market)], if (has_budget) quote[shown]
  )
  parameters <- economy$market %||% if (is_built_in(record$market)) record$market$parameters
  set <- if (!is.null(economy$market)) {
    quote[c(price_names, if (prices_risk(record$model, record$market)) "premium")]
  }
  list(
    columns = columns, terms = lapply(economy$terms, c, set),
    accounts = national_accounts(quote, means, parameters, times, is_open = is.null(economy$market))
  )
}

equation_path_columns <- function(eq, economy, times, solved) {
  record <- record_of(eq)
  quote <- equation_quote(eq, economy, times, solved)
  faced <- overwrite(steady_terms(eq)[[1]], quote$terms[[1]])
  available <- c(quote$own, lapply(faced[c("r", "w")], rep_len, length(times)), solved$means)
  names <- setdiff(equilibrium_columns(record$model, record$market), c("constrained", "excess"))
  own <- c(quote$own, economy$parameters, record$market$parameters)
  levels <- lapply(levels_of(solved$quote, times), `[`, 1)
  list(
    columns = c(list(time = times), available[names]),
    terms = Map(function(own, set) {
      c(own, lapply(set, rep_len, length(times)))
    }, economy$terms, quote$terms),
    revaluation = economy$equations$dated$revaluation(levels),
    accounts = open_accounts(faced, own, solved$means, times)
  )
}

# With given prices, output is what the firm would make with households' capital, or mean earnings.
given_quote <- function(eq, economy, times, means) {
  market <- record_of(eq)$market
  terms <- overwrite(steady_terms(eq)[[1]], economy$terms[[1]])
  quote <- lapply(terms[c(price_names, "premium")], rep_len, length(times))
  quote[c("debt", "spending", "capital")] <- list(eq[["debt"]] %||% 0, eq[["spending"]] %||% 0, 0)
  quote$output <- quote$w * means$labor
  if (market$maker != "aiyagari") return(quote)
  firm <- market$parameters
  quote$capital <- pmax(means$assets + means$illiquid - quote$debt, 0)
  labor <- firm[["labor"]] %||% means$labor
  quote$output <- firm$tfp * quote$capital^firm$alpha * labor^(1 - firm$alpha)
  quote
}

# The means that those need beyond what the steady state gives.
path_means <- function(model, economy) {
  labor_moves <- has_part(model, "hours") || !is.null(economy$market$labor_moves) ||
    any(income_parameters(types_of(model)[[1]]) %in% economy$equations$dated$names) ||
    any(vapply(economy$terms, function(x) "levels" %in% names(x), TRUE))
  c(
    "assets", "consumption", "earnings", "saving", if (labor_moves) "labor",
    if (has_part(model, "hours")) "hours",
    if (has_part(model, "risky")) c("risky", "risky_return"),
    if (has_illiquid(model)) c("illiquid", "illiquid_saving", "risky_return", "adjustment_cost"),
    if (has_part(model, "other_income")) "other_income",
    if (has_part(model, "borrowing_premium")) "borrowing_cost",
    if (has_part(model, "life")) "estates"
  )
}
