#' National accounts
#'
#' Where goods come from and where they go:
#'
#' `gap = output + outside - consumption - investment - spending - other_uses`.
#'
#' No solver imposes that the goods market clears. It follows from households' budgets, the
#' government's and the asset market, so `gap` checks all three.
#'
#' `outside` is what the economy gets from beyond itself: interest on the `bonds` of [huggett()] and
#' on its risky or illiquid asset, less new purchases of them; other income and pensions less
#' estates, where no government handles these; and pay beyond the firm's product, where `wage` or
#' `labor` is fixed. With a custom market or equations, or along given prices, all that households
#' get beyond net output comes from outside, and `gap` checks their budgets alone.
#'
#' @param x A data frame from [solve_equilibrium()], [solve_transition()] or [impulse_response()].
#' @return A data frame with one row, or one per `time`: `output`, `consumption`, gross
#'   `investment`, `capital`, public `spending`, `other_uses` (the borrowing premium and adjustment
#'   costs), `outside` and `gap`.
#' @examples
#' model <- ha_model(
#'   crra(2, 0.05), income_poisson(c(0.5, 1.5), c(0.2, 0.2)), wealth_grid(lower = -1),
#'   borrowing_premium = 0.06
#' )
#' accounts(solve_equilibrium(model, aiyagari(1, 0.36, 0.08)))
#' @export
accounts <- function(x) {
  record <- check_result(
    x, "x", c("hact_equilibrium", "hact_path"), "`solve_equilibrium()` or a path"
  )
  if (inherits(x, "hact_path")) {
    if (is.null(record$accounts)) {
      abort_input("`x` was saved without its accounts.", hint = "Solve the path again.")
    }
    return(new_frame(c(list(time = x$time), record$accounts)))
  }
  new_frame(steady_accounts(x))
}

steady_accounts <- function(eq) {
  market <- record_of(eq)$market
  means <- population_means(record_of(eq)$households)
  if (!is_built_in(market)) {
    own <- c(as_plain(eq), market$parameters)
    return(open_accounts(steady_terms(eq)[[1]], own, means, NULL))
  }
  quote <- c(steady_terms(eq)[[1]], list(capital = 0, debt = 0, spending = 0, output = eq$output))
  quote <- overwrite(quote, .subset(eq, intersect(c("debt", "spending", "premium"), names(eq))))
  if (market$maker == "aiyagari") {
    rental <- eq$r + (eq[["premium"]] %||% 0) + market$parameters$delta
    quote$capital <- market$parameters$alpha * eq$output / rental
  }
  national_accounts(quote, means, market_for_core(market), NULL, is_open = FALSE)
}

# Of a market that the user wrote, only `output` and `spending` are known, if `own` has them.
open_accounts <- function(terms, own, means, times) {
  spending <- if (is.numeric(own[["spending"]])) own[["spending"]] else 0
  quote <- c(
    terms,
    list(
      capital = 0, debt = 0, spending = spending,
      output = own[["output"]] %||% (terms$w * means$labor)
    )
  )
  national_accounts(quote, means, NULL, times, is_open = TRUE)
}

# `times` is NULL in a steady state. An open economy has no budget but households'.
national_accounts <- function(quote, means, parameters, times, is_open) {
  growth <- function(x) {
    if (is.null(times)) 0 else core_time_derivative(rep_len(x, length(times)), times)
  }
  depreciation <- (parameters[["delta"]] %||% 0) * quote$capital
  has_firm <- !is.null(parameters[["tfp"]])
  # At the first date and just after a jump, no earlier date tells the growth of a stock. It is what
  # households save.
  saved <- means$saving + means$illiquid_saving
  restarts <- if (!is.null(times)) c(1, which(after_jump(times)))
  holdings_growth <- function(stock) {
    replace(growth(stock), restarts, (saved - growth(quote$debt))[restarts])
  }
  parts <- means$other_income - means$estates
  outside <- if (is_open) {
    income <- (1 - quote$capital_tax) * (quote$r * means$assets + means$risky_return) +
      means$earnings + quote$transfer + parts
    income - (quote$output - depreciation - quote$spending) -
      if (has_firm) 0 else holdings_growth(means$assets + means$illiquid)
  } else if (has_firm) {
    paid <- quote$w * means$labor + (quote$r + quote$premium) * quote$capital + depreciation
    fixed <- !is.null(parameters[["wage"]]) || !is.null(parameters[["labor"]])
    if (fixed) paid - quote$output else 0
  } else {
    abroad <- parameters$bonds + means$risky
    chosen <- any(means$risky != 0 | means$illiquid != 0)
    bought <- if (chosen) holdings_growth(abroad + means$illiquid) else growth(abroad)
    quote$r * abroad + means$risky_return - bought
  }
  covered <- parameters[["balance"]] != "none" && is.null(parameters$parts_from_outside)
  if (!is_open && !covered) outside <- outside + parts + means$pensions

  columns <- list(
    output = quote$output, consumption = means$consumption,
    investment = if (has_firm) depreciation + holdings_growth(quote$capital) else 0,
    capital = quote$capital, spending = quote$spending,
    other_uses = means$borrowing_cost + means$adjustment_cost, outside = outside
  )
  columns$gap <- columns$output + outside -
    (columns$consumption + columns$investment + columns$spending + columns$other_uses)
  lapply(columns, rep_len, length(means$assets))
}
