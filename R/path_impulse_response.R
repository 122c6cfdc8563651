#' The response to a shock, to first order
#'
#' The derivative of [solve_transition()] in the size of the shock, from the sequence-space
#' Jacobians of `eq`. It takes the same paths and uses the same dates, so the gap between the two
#' falls with the square of the shock. A path that does not return to the steady state is followed
#' far beyond the horizon, so that households treat it as permanent.
#'
#' @inheritParams solve_transition
#' @return A data frame with one row per date, in levels: `time`, `r`, `w`, `assets`, `consumption`,
#'   `output`, and the instruments of any government.
#' @examples
#' model <- ha_model(
#'   epstein_zin(4, 0.5, 0.05), income_poisson(c(0.5, 1.5), c(0.2, 0.2)), wealth_grid(order = 2)
#' )
#' eq <- solve_equilibrium(model, aiyagari(tfp = 0.95, alpha = 0.35, delta = 0.1))
#' impatience <- list(rho = function(t) 0.05 + 0.005 * exp(-0.3 * t))
#' plot(impulse_response(eq, impatience, horizon = 150))
#' @export
impulse_response <- function(eq, paths, horizon, times = NULL) {
  model <- check_equilibrium(eq)$model
  paths <- check_paths(paths, eq)
  eq <- with_equations(eq, paths)
  dates <- path_dates(eq, read_paths(paths, eq), horizon, times)
  if (!is.null(times)) check_stable_times(eq, dates$paths, dates$times)
  values <- path_values(eq, dates$paths, dates$times)
  check_stocks_start(eq, values)
  check_determinate(eq, values, NULL)
  warn_if_rate_spikes(eq, values)
  moves <- deviations(eq, values, dates$times)
  extra <- if (!is_temporary(moves, 1e-6)) {
    times_beyond(dates$times, rate_unit(model), roles_of(eq)$drift)
  }
  times <- c(dates$times, extra)
  values <- lapply(values, function(x) c(x, rep(x[length(x)], length(extra))))

  found <- linear_path(eq, values, times, difference_step(moves))
  columns <- shown_rows(found$columns, dates)
  warn_if_missed(dates)
  if (!gives_prices(eq, values)) {
    final <- lapply(found$columns, `[`, length(dates$times) + length(extra) %/% 2)
    warn_if_unsettled(
      columns, eq, .subset(if (is.null(extra)) eq else final, c("assets", "r")), model
    )
  }
  record <- list(
    steady_state = core_copy(as_plain(eq)), accounts = lapply(found$accounts, `[`, dates$shown),
    problem = list(eq = core_copy(eq), times = times, shown = dates$shown), inputs = found$inputs,
    breaks = dates$breaks
  )
  new_solution(columns, c("hact_impulse", "hact_path"), record)
}

check_stocks_start <- function(eq, values) {
  model <- record_of(eq)$model
  if (has_equations(eq, values)) {
    first_misfits(
      eq, lapply(values[names(values) %in% stock_parameters(eq)], `[`, 1), steady_stocks(eq)
    )
  } else if (!is.null(values[["bonds"]]) && is_built_in(record_of(eq)$market)) {
    check_no_jump(values$bonds, record_of(eq)$market$parameters$bonds, "bonds")
  }
  Map(function(type, name) {
    limit <- values_for_type(values, type, name, model)[["lower"]]
    if (!is.null(limit)) check_no_jump(limit, type$grid$lower, "lower")
  }, types_of(model), type_names(model))
}

# The share of the shock by which the market's formulas are differenced: no number moves by more
# than 1e-5 of its size.
difference_step <- function(deviations) {
  largest <- largest_deviations(deviations)
  sizes <- pmax(abs(attr(deviations, "steady_state")), largest, 0.01)
  1e-5 * min(1e8, (sizes / largest)[largest > 0])
}

# The `columns` and `accounts` of a path to first order, from those a small step each way.
linear_path <- function(eq, values, times, step) {
  economies <- lapply(c(plus = step, minus = -step), function(share) {
    with_dated_equations(dated_economy(eq, values, times, share), eq, times)
  })
  # Both sides must choose the same conditions.
  if (!is.null(economies$plus$equations)) {
    economies$minus$equations$start$bends <- economies$plus$equations$start$bends
  }
  start <- list(types = steady_types(eq), unknowns = steady_unknowns(eq, economies$plus))
  outputs <- path_means(record_of(eq)$model, economies$plus)
  solved <- from_core(core_impulse(start, c(economies, size = step), times, outputs))
  steady <- population_means(record_of(eq)$households)
  sides <- Map(function(economy, quote, share) {
    means <- Map(function(level, change) level + share * change, steady, solved$means)
    path_columns(eq, economy, times, list(means = means, quote = quote))
  }, economies, solved[c("plus", "minus")], c(step, -step))
  steady_state <- list(
    columns = c(list(time = times), as_plain(eq)), accounts = steady_accounts(eq)
  )
  found <- Map(function(plus, minus, steady_state) {
    Map(function(high, low, name) {
      (steady_state[[name]] %||% ((high + low) / 2)) + (high - low) / (2 * step)
    }, plus, minus, names(plus))
  }, sides$plus[names(steady_state)], sides$minus[names(steady_state)], steady_state)
  inputs <- lapply(sides, function(side) side[names(side) %in% c("terms", "revaluation")])
  c(found, list(inputs = c(inputs, step = step)))
}

# Steps that grow by 15% each, until discounting has made the end irrelevant. Where errors in wealth
# `drift`, steps must stay short enough to follow that.
times_beyond <- function(times, rho, drift = 0) {
  step <- diff(utils::tail(times, 2))
  steps <- step * 1.15^(seq_len(ceiling(log1p(0.15 * 400 / (rho * step)) / log(1.15))) - 1)
  if (isTRUE(drift > 0)) steps <- c(steps[steps < 0.5 / drift], rep(min(0.5 / drift, 10 / rho), 40))
  max(times) + cumsum(steps)
}
