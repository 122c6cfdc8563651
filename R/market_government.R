#' A government
#'
#' Taxes earnings and capital income, pays a lump-sum transfer, buys goods and services its debt.
#' One instrument adjusts at every date so that
#'
#' `taxes + estates + new debt = spending + transfer + other income + pensions + r * debt`,
#'
#' where other income is that of [other_income()], pensions are those of a [life_cycle()], and
#' estates are what the dying leave without annuities. Households earn `(1 - capital_tax) * r` on
#' their wealth, and borrowers deduct interest at the same rate. The adjusting instrument may turn
#' out negative.
#'
#' Results gain a column for each of the five instruments. Their `r` and `w` are before tax. The
#' `income` column of [households()] is earnings after tax plus the transfer.
#'
#' @param labor_tax,capital_tax Numbers below 1: proportional tax rates.
#' @param transfer A number: the payment to each household per unit of time.
#' @param spending A number: purchases of goods per unit of time, which give no utility.
#' @param debt A number: the stock of public debt.
#' @param balance A string: the instrument that adjusts, which must be left at zero. One of
#'   `"transfer"`, `"labor_tax"`, `"capital_tax"` and `"spending"`.
#' @param progressivity A number from 0 to below 1: earnings after tax are
#'   `(1 - labor_tax) * earnings^(1 - progressivity)`. Above 0, `labor_tax` is the average rate at
#'   earnings of 1.
#' @return A government for [aiyagari()] or [huggett()].
#' @examples
#' government(capital_tax = 0.25, spending = 0.2, balance = "labor_tax")
#' @export
government <- function(labor_tax = 0, capital_tax = 0, transfer = 0, spending = 0, debt = 0,
                       balance = "transfer", progressivity = 0) {
  as_share <- "Tax rates are shares: write 0.3 for 30%."
  settings <- list(
    labor_tax = check_number(labor_tax, "labor_tax", below = 1, hint = as_share),
    capital_tax = check_number(capital_tax, "capital_tax", below = 1, hint = as_share),
    transfer = check_number(transfer, "transfer"),
    spending = check_number(spending, "spending"),
    debt = check_number(debt, "debt"),
    balance = check_choice(balance, "balance", setdiff(instruments, "debt")),
    progressivity = check_number(progressivity, "progressivity", least = 0, below = 1)
  )
  if (settings[[balance]] != 0) {
    abort_input(
      "`{balance}` balances the budget, so it cannot also be set to {num(settings[[balance]])}.",
      hint = "Name another instrument in `balance`."
    )
  }
  new_part(list(settings = settings), "hact_government")
}

instruments <- c("labor_tax", "capital_tax", "transfer", "spending", "debt")
government_numbers <- c(instruments, "progressivity")

#' @export
format.hact_government <- function(x, ...) {
  balance <- x$settings$balance
  shown <- c(
    setdiff(instruments, balance), if (isTRUE(x$settings$progressivity > 0)) "progressivity"
  )
  paste0("Government: ", format_values(x$settings[shown]), "; ", balance, " adjusts")
}
