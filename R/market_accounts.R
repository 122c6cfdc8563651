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
#' `labor` is fixed.
#'
#' With a custom market or equations, or along given prices, all that households get beyond net
#' output comes from outside, and `gap` checks their budgets alone. Of equations, `output`,
#' `investment`, `capital` and `spending` are the unknowns or parameters of those names. What the
#' market does not name is `NA`, and `outside` is then `NA` too.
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
  market <- record$market
  numbers <- c(.subset(x, record$columns), market$parameters, market$government$settings)
  seen <- list(numbers = numbers, means = population_means(record$households))
  new_frame(market_kind(market)$accounts(x, seen, NULL, FALSE))
}

# What households face by date, from what is `seen`; see seen_along().
faced_prices <- function(eq, seen, times) {
  overwrite(steady_terms(eq)[[1]], if (!is.null(times)) seen$numbers)
}

# The growth of a stock. `times` is NULL in a steady state. At the first date and just after a jump,
# no earlier date tells it, so it is what is `saved`, where that is given.
growth_of <- function(stock, times, saved = NULL) {
  if (is.null(times)) return(0)
  growth <- core_time_derivative(rep_len(stock, length(times)), times)
  restarts <- if (!is.null(saved)) c(1, which(after_jump(times)))
  replace(growth, restarts, saved[restarts])
}

# The terms of households' budgets, which sum to zero.
budget_flows <- function(prices, means, times = NULL) {
  wealth <- means$assets + means$illiquid
  list(
    returns = (1 - prices$capital_tax) * (prices$r * means$assets + means$risky_return),
    income = means$earnings + prices$transfer + means$other_income - means$estates,
    consumption = -means$consumption, costs = -means$borrowing_cost - means$adjustment_cost,
    saving = -growth_of(wealth, times, means$saving + means$illiquid_saving)
  )
}

# Where no market closes the books, all that households use beyond net output comes from outside.
# `known` may have the other columns.
open_accounts <- function(eq, known, seen, times) {
  flows <- budget_flows(faced_prices(eq, seen, times), seen$means, times)
  names <- c("output", "investment", "capital", "spending")
  own <- lapply(stats::setNames(nm = names), function(name) {
    if (is.numeric(known[[name]])) known[[name]] else NA_real_
  })
  got <- flows$returns + flows$income + flows$saving
  finish_accounts(
    own, seen$means, got - (own$output - own$investment - own$spending), Reduce(`+`, flows)
  )
}

finish_accounts <- function(own, means, outside, gap = NULL) {
  columns <- list(
    output = own$output, consumption = means$consumption, investment = own$investment,
    capital = own$capital, spending = own$spending,
    other_uses = means$borrowing_cost + means$adjustment_cost, outside = outside
  )
  uses <- columns$consumption + columns$investment + columns$spending + columns$other_uses
  lapply(
    c(columns, list(gap = gap %||% (columns$output + outside - uses))), rep_len,
    length(means$assets)
  )
}

built_in_accounts <- function(eq, seen, times, is_open) {
  market <- record_of(eq)$market
  means <- seen$means
  at <- c(
    seen$numbers, .subset(eq, record_of(eq)$columns), market$parameters,
    list(capital = steady_capital(eq), debt = 0, spending = 0, premium = 0)
  )
  has_firm <- !is.null(at[["tfp"]])
  saved <- means$saving + means$illiquid_saving - growth_of(at$debt, times)
  at$investment <- if (has_firm) at$delta * at$capital + growth_of(at$capital, times, saved) else 0
  if (is_open) return(open_accounts(eq, at, seen, times))
  outside <- if (has_firm) {
    paid <- at[["w"]] * means$labor + (at[["r"]] + at$premium + at$delta) * at$capital
    is_fixed <- !is.null(market$parameters[["wage"]]) || !is.null(market$parameters[["labor"]])
    if (is_fixed) paid - at$output else 0
  } else {
    abroad <- at$bonds + means$risky
    is_chosen <- any(means$risky != 0 | means$illiquid != 0)
    growth <- growth_of(abroad + means$illiquid, times, if (is_chosen) saved)
    at[["r"]] * abroad + means$risky_return - growth
  }
  if (is.null(market$government)) {
    outside <- outside + means$other_income - means$estates + means$pensions
  }
  finish_accounts(at, means, outside)
}
