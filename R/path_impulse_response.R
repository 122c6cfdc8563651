#' The response to a shock, to first order
#'
#' The derivative of [solve_transition()] in the size of the shock, from the sequence-space
#' Jacobians of `eq`. It takes the same paths and uses the same dates, so the gap between the two
#' falls with the square of the shock. A path that does not return to the steady state is followed
#' far beyond the horizon, so that households treat it as permanent.
#'
#' The wealth grid adds an error of its own: on the default grid about 2% of a response at first
#' order, and far less with `wealth_grid(order = 2)`. Small differences of means need the latter.
#' With more than 2,500 nodes times states, households' derivatives are good to about 0.05% of a
#' response, which is less than the error of the default steps in time.
#'
#' A derivative sees neither a kink, such as a lower bound written with `max()`, nor a path of a
#' coefficient, such as a peg. `hact_warning_kink` says when the response reaches one.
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
  check_equilibrium(eq)
  paths <- check_paths(paths)
  economy <- new_economy(eq, names(paths) %||% character())
  on.exit(release_economy(economy))
  paths <- read_paths(paths, economy)
  horizon <- check_horizon(horizon, times)
  without_zigzags(economy, times, function() {
    dates <- path_dates(economy, paths, horizon, times)
    if (!is.null(times)) check_stable_times(economy, dates$times)
    respond_on_dates(economy, dates)
  })
}

respond_on_dates <- function(economy, dates) {
  values <- path_values(economy, dates$paths, dates$times)
  check_limits_start(economy$model, values)
  check_determinate(economy)
  warn_of_spikes(economy)
  extra <- if (!is_temporary(deviations(economy, values, dates$times), faded_share)) {
    times_beyond(dates$times, economy)
  }
  times <- c(dates$times, extra)
  values <- lapply(values, function(x) c(x, rep(x[length(x)], length(extra))))

  response <- linear_response(economy, values, times, dates)
  near <- near_response(economy, response)
  audit_linear_budgets(economy, near, times, dates$shown)
  warn_if_missed(dates)
  if (isTRUE(response$omission[2] <= length(dates$times))) {
    warn_of_omission(economy, response$omission, times)
  }
  seen <- seen_beside(economy, response, 1)
  at <- function(seen, dates) lapply(seen, lapply, `[`, dates)
  final <- if (is.null(extra)) {
    at(seen_beside(economy, response, 0), 1)
  } else {
    at(seen, length(dates$times) + length(extra) %/% 2)
  }
  if (!warn_if_unsettled(economy, at(seen, seq_along(dates$times)), final, dates$times)) {
    warn_if_still_moving(dates$paths, max(dates$times))
  }
  accounts <- to_first_order(function(seen) path_accounts(economy, seen, times), near)
  inputs <- Map(function(seen, share) {
    terms <- path_terms(economy, seen, income_paths(economy, values, times, share))
    path_inputs(economy, terms, 1 + share * response$revaluation)
  }, near$seen, c(1, -1) * near$step)
  record <- list(
    steady_state = core_copy(as_plain(economy$eq)), accounts = lapply(accounts, `[`, dates$shown),
    problem = list(eq = core_copy(economy$eq), times = times, shown = dates$shown),
    inputs = c(inputs, step = near$step), breaks = dates$breaks
  )
  columns <- c(list(time = times), path_columns(economy, seen))
  warn_of_dates(economy, columns, values, dates)
  new_solution(shown_rows(columns, dates), c("hact_impulse", "hact_path"), record)
}

# A shock that ends within this share of its largest move is over.
faded_share <- 1e-6

check_limits_start <- function(model, values) {
  Map(function(type, name) {
    limit <- values_for_type(values, type, name, model)[["lower"]]
    if (!is.null(limit)) check_no_jump(limit, type$grid$lower, "lower")
  }, types_of(model), type_names(model))
}

# The core's response, with the deviations of the `parameters`. Income's terms are linear in its
# share.
linear_response <- function(economy, values, times, dates) {
  parameters <- Map(`-`, parameter_paths(economy, values), economy$parameters)
  shock <- list(
    times = times, parameters = parameters, bends = stocks_bend(economy, values, times),
    audited = length(dates$times),
    plus = income_paths(economy, values, times, difference_share),
    minus = income_paths(economy, values, times, -difference_share), step = difference_share
  )
  found <- from_economy(core_impulse(economy$handle, shock, path_means(economy)), economy)
  c(found, list(parameters = parameters))
}

audit_linear_budgets <- function(economy, near, times, shown = TRUE) {
  flows <- function(seen) budget_flows(faced_prices(economy$eq, seen, times), seen$means, times)
  audit_budgets(to_first_order(flows, near), times, shown)
}

# Steps that grow until discounting has made the end irrelevant. They pass quickly through lengths
# that have a false root.
times_beyond <- function(times, economy) {
  step <- diff(utils::tail(times, 2))
  growth <- if (is.finite(longest_step(economy))) 2 else 1.15
  count <- ceiling(log1p((growth - 1) * 400 / (rate_unit(economy$model) * step)) / log(growth))
  max(times) + cumsum(step * growth^(seq_len(count) - 1))
}
