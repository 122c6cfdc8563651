# The kinds of market: built-in, custom and written as equations. Verbs do not ask which kind they
# have: they call through its table. Each table has these entries.
#
# format(market), update(market, changes)
# parameters(market): the names that update() takes as numbers.
# setting(model, market): the `types` and the market's `form` for the core, and their `model`.
# clear(model, market, how, warm, with_households, found): the core's steady state, audited. A
#   calibration has `found` it already.
# columns(model, market, has_government), values(solved, model, market): those of an equilibrium.
# near(market, unknowns): the market, with its search set to start from an equilibrium's unknowns.
# own_prices(market): the prices that are its parameters, so that paths of them leave it in place.
# in_time(eq, moving): its equations for paths of the names in `moving`; see new_economy().
# given_output(eq): definitions of output and capital where paths give the prices.
# accounts(eq, seen, times, is_open): national accounts, from all that is `seen` at some dates.
market_kind <- function(market) market_kinds[[market$maker]]

# Delayed until the files that define the tables have been read.
delayedAssign("market_kinds", list(
  market_equations = c(equations_kind(), setting = guessed_setting), custom_market = custom_kind(),
  aiyagari = built_in_kind(), huggett = built_in_kind()
))

new_market <- function(maker, parameters, government = NULL, ...) {
  if (!is.null(government)) {
    check_part(government, "government", "hact_government", "`government()`")
  }
  new_part(
    list(maker = maker, parameters = parameters, government = government, ...), "hact_market"
  )
}

check_market <- function(market) {
  check_part(
    market, "market", "hact_market",
    "`aiyagari()`, `huggett()`, `custom_market()` or `market_equations()`"
  )
}

#' @export
format.hact_market <- function(x, ...) market_kind(x)$format(x)

market_parameters <- function(market) market_kind(market)$parameters(market)

# Whether changes of these `names` leave the market with a government.
has_government <- function(market, names = character()) {
  !is.null(market$government) ||
    ("balance" %in% market_parameters(market) && any(c(government_numbers, "balance") %in% names))
}

equilibrium_columns <- function(model, market, has_government = !is.null(market$government)) {
  market_kind(market)$columns(model, market, has_government)
}

equilibrium_values <- function(solved, model, market) {
  market_kind(market)$values(solved, model, market)
}

# What the markets that are searched by their rate have in common. `fields(market)` is the list that
# the core reads.
rate_market_kind <- function(title, fields) {
  list(
    fields = fields,
    format = function(market) {
      c(
        paste(c(title(market), format_values(market$parameters)[length(market$parameters) > 0]),
              collapse = ": "),
        if (!is.null(market$government)) format(market$government)
      )
    },
    setting = rate_setting, clear = clear_by_rate,
    columns = function(model, market, has_government) {
      c(
        "r", "w", "assets", "consumption", "output", "constrained", "excess",
        part_results(model, market), if (has_government) instruments
      )
    },
    near = function(market, unknowns) market,
    own_prices = function(market) character()
  )
}

market_for_core <- function(market) market_kind(market)$fields(market)

rate_setting <- function(model, market) {
  form <- market_for_core(market)
  check_rate_matters(form, model)
  list(model = model, types = types_for_core(model), form = form)
}

clear_by_rate <- function(model, market, how, warm, with_households, found = NULL) {
  if (!is.null(found)) return(found)
  setting <- rate_setting(model, market)
  solved <- core_equilibrium(
    setting$types, setting$form, how, warm$handle %||% warm$root, !is.null(warm), with_households
  )
  if (!is.null(warm)) warm$handle <- solved[["handle"]]
  if (is.null(solved[["failure"]])) solved else abort_uncleared(solved, model, market)
}

# `left ~ right`, in base R's functions alone.
equation <- function(left, right) {
  structure(call("~", left, right), class = "formula", .Environment = baseenv())
}

earned_output <- function(eq) list(output = quote(w * supplied))
