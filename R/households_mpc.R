#' Marginal propensities to consume
#'
#' The share of an unexpected windfall that a household expects to consume within a horizon, with
#' prices unchanged or on their path.
#'
#' Expected consumption up to the horizon solves the Feynman-Kac equation of the chain on the grid.
#' It is solved in a Krylov space, which grows until no household's propensity changes by more than
#' 0.03%, or 0.1% with two assets. Expected consumption is linear between nodes, and its last piece
#' continues past the grid. The marginal propensity is its slope: towards the next node at first
#' order, and centred at second. Around the wealth at which a state stops saving, the scheme's error
#' changes sign, so slopes there are interpolated from both sides. Consumption ends with death. With
#' two assets the windfall is liquid. Where households stay at zero, their marginal propensity is
#' extrapolated from the next two nodes. The mean is then good to about 5%, unless the windfall is
#' small beside those nodes, which `hact_warning_resolution` says.
#'
#' @param x A data frame from [solve_equilibrium()], [solve_fpk()] or [solve_transition()].
#' @param horizon A positive number: the length of time; 0.25 is a quarter if rates are yearly.
#' @param amount A positive number: the size of the windfall. `NULL` is a marginal one.
#' @param times A numeric vector of times within a transition, or `NULL` for time 0. The result then
#'   has rows by `time`.
#' @return A data frame with one row per node and state: `wealth`, `state`, `income`, `mpc` and
#'   `mass`. Its `summary()` has the `mean` over households.
#' @examples
#' model <- ha_model(
#'   epstein_zin(4, 0.5, 0.05), income_poisson(c(0.5, 1.5), c(0.2, 0.2)), wealth_grid(order = 2)
#' )
#' eq <- solve_equilibrium(model, aiyagari(0.95, 0.35, 0.1))
#' quarterly <- mpc(eq, amount = 0.05)
#' summary(quarterly)
#' plot(quarterly)
#' @export
mpc <- function(x, horizon = 0.25, amount = NULL, times = NULL) {
  check_given(x, "x")
  horizon <- check_number(horizon, "horizon", above = 0)
  amount <- if (is.null(amount)) 0 else check_number(amount, "amount", above = 0)
  if (inherits(x, "hact_transition")) return(mpc_along(x, times, horizon, amount))
  check_no_times(times)
  frame <- households_of(x)
  warn_of_small_windfall(frame, amount)
  shares <- by_type(frame, function(block) {
    from_core(core_mpc(block_for_core(block), block$columns, horizon, amount))
  })
  by_household(frame, shares["mpc"], "hact_mpc")
}

# The first step above zero or the limit, over mean income, that still gives a marginal propensity.
widest_first_step <- 1.5e-3

# With two assets there are few liquid nodes, and many households at zero or at the limit.
warn_of_small_windfall <- function(frame, amount) {
  if (!has_illiquid(record_of(frame)$model)) return(invisible())
  is_coarse <- function(block) {
    columns <- block$columns
    kinks <- c(block$nodes[1], 0)
    share_at_kinks <- sum(columns$mass[columns$wealth %in% kinks]) / sum(columns$mass)
    if (!has_illiquid(block$model) || !isTRUE(share_at_kinks > 0.1)) return(FALSE)
    steps <- vapply(kinks, function(x) block$nodes[block$nodes > x][c(1, 3)] - x, numeric(2))
    income <- stats::weighted.mean(columns$income, columns$mass)
    widest <- if (amount > 0) c(Inf, amount) else c(widest_first_step * income, Inf)
    isTRUE(any(steps > widest))
  }
  if (!any(vapply(blocks_of(frame), is_coarse, TRUE))) return(invisible())
  warn_hact(
    "resolution", "This windfall is small beside the first liquid nodes, where many households",
    "are. The mean propensity can be too low by up to a quarter.",
    hint = "Give a larger `amount`, or solve with a larger `n`, such as 193, in `wealth_grid()`."
  )
}

by_household <- function(frame, measure, class) {
  keys <- intersect(
    c("type", all_keys, "state", "income"), record_of(frame)$columns %||% names(frame)
  )
  new_table(c(.subset(frame, keys), measure, list(mass = frame$mass)), class)
}

#' @export
summary.hact_mpc <- function(object, ...) {
  check_result(object, "object", "hact_mpc", "`mpc()`")
  summarise_by_time(object, function(rows) list(mean = stats::weighted.mean(rows$mpc, rows$mass)))
}
