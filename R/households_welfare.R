#' Welfare gains in consumption equivalents
#'
#' The gain of a household is the share by which its consumption in `old`, at all dates and in all
#' states, would have to rise to make it as well off as in `new` with the same wealth and income
#' state. Its hours and saving stay as they are in `old`, and any bequest rises with consumption.
#' Without a choice of hours, the gain is the ratio of the two certainty equivalents, less 1.
#'
#' With a transition as `new`, the gain is that on hearing the news at time 0, so it counts the
#' whole path and any revaluation of wealth. A comparison of two stationary equilibria does not.
#'
#' In a [life_cycle()] the gain is that of the newborn, with one row for each state at birth.
#'
#' The grids may differ. `new` is interpolated linearly, and a stationary `new` is solved again on a
#' longer grid if that of `old` reaches higher. Where wealth in `old` is below the borrowing limit
#' of `new`, or above the grid of a transition, the gain is `NA`, with a warning.
#'
#' @param new A data frame from [solve_equilibrium()], [solve_fpk()], [solve_hjb()] or
#'   [solve_transition()].
#' @param old A data frame from [solve_equilibrium()], [solve_fpk()] or [solve_transition()], with
#'   the same types, `gamma`, `psi`, kind of hours and number of income states. States that have
#'   names must be in the same order.
#' @param times A numeric vector of times within the transition `new`, or `NULL` for time 0. The
#'   result then has rows by `time`: the gain of having each wealth and state of `old` at that date.
#' @return A data frame with one row per node and state of `old`: `wealth`, `state`, `income`,
#'   `gain` and `mass`. Its `summary()` has the `mean` gain and the shares of `winners` and
#'   `losers`, among households that have a gain.
#' @seealso [social_welfare()] for one number.
#' @examples
#' model <- ha_model(
#'   epstein_zin(4, 0.5, 0.05), income_poisson(c(0.5, 1.5), c(0.2, 0.2)), wealth_grid(order = 2)
#' )
#' market <- aiyagari(0.95, 0.35, 0.1)
#' old <- solve_equilibrium(model, market)
#' new <- solve_equilibrium(model, update(market, labor_tax = 0.2))
#' summary(welfare(new, old))
#' plot(welfare(new, old))
#' @export
welfare <- function(new, old, times = NULL) {
  before <- initial_households(old, "old")
  after <- initial_households(new, "new", needs_mass = FALSE)
  check_comparable(record_of(after)$model, record_of(before)$model)
  warn_if_born_ruined(list(record_of(after)$model, record_of(before)$model))
  curves <- gain_curves(old, before)
  if (is.null(times)) {
    return(welfare_gains(after, before, curves, record_of(new)$inputs$revaluation %||% c(1, 1)))
  }
  if (!inherits(new, "hact_transition")) check_no_times(times)
  at_date <- function(frame) welfare_gains(frame, before, curves)
  new_table(stack_dates(new, times, "new", at_date), "hact_welfare")
}

welfare_gains <- function(after, before, curves, revaluation = c(1, 1)) {
  places <- match(type_names(record_of(before)$model), type_names(record_of(after)$model), 1)
  by_place <- Map(function(new, old, curve) {
    ratio <- kind_of(old$model)$gains(new, old, revaluation)
    if (identical(curve, 1)) ratio else expm1(invert_curve(curve, log1p(ratio)))
  }, blocks_of(after)[places], blocks_of(before), curves)
  gain <- unlist(by_place, use.names = FALSE)
  before <- by_type(before, welfare_rows)
  warn_if_out_of_reach(gain, before$mass)
  if (anyNA(gain)) {
    warn_hact(
      "undefined",
      "{count(sum(is.na(gain)))} rows of `old`, with mass {num(sum(before$mass[is.na(gain)]), 2)},",
      "lie outside the grid of `new`, from {num(min(after$wealth))} to {num(max(after$wealth))},",
      "so their gain is NA."
    )
  }
  by_household(before, list(gain = gain), "hact_welfare")
}

welfare_rows <- function(block) kind_of(block$model)$welfare_rows(block)

# A stationary block, solved again if its grid ends below `upper`.
extended_to <- function(block, upper) {
  if (is.null(block[["upper"]]) || block$upper >= upper) return(block)
  how <- control_for_core(solver_control())
  block$columns <- from_core(core_extended_hjb(block_for_core(block), upper, how))$columns
  block
}

# Gains are NA outside the grid of `after`, or with `extrapolate` only below it.
interpolated_gains <- function(after, before, revaluation, extrapolate = FALSE) {
  wealth <- before$columns$wealth
  nodes <- unique(after$columns$wealth)
  after$nodes <- nodes
  points <- list(
    wealth = revaluation[1] * wealth, state = before$columns$state,
    illiquid = revaluation[2] * (before$columns[["illiquid"]] %||% numeric(length(wealth)))
  )
  reached <- interpolate_block(after, after$columns$certainty_equivalent, points)
  # A limit that has moved takes the top of the grid with it.
  slack <- solver_noise * c(nodes[2] - nodes[1], diff(range(nodes))) +
    c(0, abs(nodes[1] - wealth[1]))
  outside <- wealth < nodes[1] - slack[1] | (!extrapolate & wealth > max(nodes) + slack[2])
  replace(reached / before$columns$certainty_equivalent - 1, outside, NA_real_)
}

check_comparable <- function(new, old) {
  if (!setequal(type_names(new), type_names(old))) {
    abort_input("`new` and `old` must describe the same households, but their types differ.")
  }
  traits <- function(model) {
    c(
      model$preferences[c("gamma", "psi")], states = length(model$income$levels),
      hours = model[["hours"]]$maker, kind_of(model)$label
    )
  }
  places <- match(type_names(old), type_names(new))
  Map(function(after, before) {
    if (isTRUE(all.equal(traits(after), traits(before)))) {
      return(check_same_states(state_names(after$income), state_names(before$income)))
    }
    abort_input(
      "`new` and `old` must describe the same households,",
      "but `new` has {format_values(traits(after))}",
      "and `old` has {format_values(traits(before))}.",
      hint = "Consumption equivalents compare two economies through one household's eyes."
    )
  }, types_of(new)[places], types_of(old))
}

# States are compared by their numbers, so a name that both have must have the same number.
check_same_states <- function(new, old) {
  keys <- lapply(list(new, old), tolower)
  if (!any(keys[[1]] %in% setdiff(keys[[2]], "") & keys[[1]] != keys[[2]])) return(invisible())
  abort_input(
    "`new` and `old` must list their income states in one order,",
    "but `new` has {ticked(new)} and `old` has {ticked(old)}.",
    hint = "Put `levels` in the same order in both."
  )
}

warn_if_born_ruined <- function(models) {
  is_ruined <- function(type) kind_of(type)$is_born_ruined(type)
  if (any(vapply(do.call(c, lapply(models, types_of)), is_ruined, logical(1)))) {
    warn_hact(
      "resolution", "The newborn may die with no estate, which at this `psi` is infinitely bad.",
      "Their welfare is finite only on the grid, so the gain depends on the grid.",
      hint = "Give `life_cycle()` a positive `bequest_shift`."
    )
  }
}

#' @export
summary.hact_welfare <- function(object, ...) {
  check_result(object, "object", "hact_welfare", "`welfare()`")
  summarise_by_time(object, function(rows) {
    mean_of <- function(x) stats::weighted.mean(x, rows$mass, na.rm = TRUE)
    # Gains within the solver's tolerance are no gains.
    list(
      mean = mean_of(rows$gain), winners = mean_of(rows$gain > solver_noise),
      losers = mean_of(rows$gain < -solver_noise)
    )
  })
}

# `summarise` returns one row, as a list.
summarise_by_time <- function(table, summarise) {
  if (!"time" %in% record_of(table)$columns) return(new_frame(summarise(table)))
  times <- unique(table$time)
  rows <- lapply(times, function(time) summarise(as_plain(table)[table$time == time, ]))
  new_frame(c(list(time = times), do.call(Map, c(list(c), rows))))
}
