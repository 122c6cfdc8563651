#' The response to a shock, to first order
#'
#' The derivative of [solve_transition()] in the size of the shock, from the sequence-space
#' Jacobians of `eq`. It takes the same paths and uses the same dates, so the gap between the two
#' falls with the square of the shock. A path that does not return to rest is followed far beyond
#' the horizon, so that households treat it as permanent.
#'
#' @inheritParams solve_transition
#' @return A data frame with one row per date, in levels: `time`, `r`, `w`, `assets`, `consumption`,
#'   `output`, and the instruments of any government.
#' @examples
#' model <- ha_model(
#'   epstein_zin(4, 0.5, 0.05), income_poisson(c(0.5, 1.5), c(0.2, 0.2)), wealth_grid(n = 300)
#' )
#' eq <- solve_equilibrium(model, aiyagari(tfp = 0.95, alpha = 0.35, delta = 0.1))
#' impatience <- list(rho = function(t) 0.05 + 0.005 * exp(-0.3 * t))
#' plot(impulse_response(eq, impatience, horizon = 150))
#' @export
impulse_response <- function(eq, paths, horizon, times = NULL) {
  model <- check_equilibrium(eq)$model
  paths <- check_paths(paths)
  dates <- path_dates(eq, paths, horizon, times)
  if (!is.null(times)) check_stable_times(eq, paths, dates$times)
  times <- dates$times
  paths <- dates$paths
  rest <- resting_market(eq, gives_prices(paths))
  market <- dated_market(eq, paths, times)
  if ("bonds" %in% names(paths)) check_no_jump(market$bonds, rest$bonds, "bonds")
  extra <- if (!is_temporary(market, rest, 1e-6)) times_beyond(times, model$preferences$rho)
  moves <- lapply(deviations(market, rest), function(x) c(x, rep(x[length(x)], length(extra))))

  # The core differentiates the market's formulas by a central difference of this relative size.
  units <- pmax(
    abs(as.double(rest[names(moves)])), ifelse(endsWith(as.character(names(moves)), "_tax"), 1, 0)
  )
  largest <- vapply(moves, function(x) max(abs(x)), numeric(1))
  size <- 1e-5 * min(1e8, (pmax(units, largest) / largest)[largest > 0])
  nudged <- function(sign) {
    overwrite(rest, Map(function(x, at) at + sign * size * x, moves, rest[names(moves)]))
  }
  solved <- from_core(core_impulse(
    rest_for_core(eq, rest[["r"]] %||% eq$r),
    list(base = rest, plus = nudged(1), minus = nudged(-1), size = size),
    c(times, extra), control_for_core(solver_control())
  ))
  columns <- shown_rows(path_columns(eq, paths, c(times, extra), solved), dates)
  warn_if_missed(dates)
  if (!gives_prices(paths)) {
    final <- if (is.null(extra)) {
      eq
    } else {
      lapply(solved[c("assets", "r")], `[`, length(times) + length(extra) %/% 2)
    }
    warn_if_unsettled(columns, eq, .subset(final, c("assets", "r")), model)
  }
  new_solution(columns, c("hact_impulse", "hact_path"), list(resting = core_copy(as_plain(eq))))
}

# Steps that grow by 15% each, until discounting has made the end irrelevant.
times_beyond <- function(times, rho) {
  step <- diff(utils::tail(times, 2))
  steps <- ceiling(log1p(0.15 * 400 / (rho * step)) / log(1.15))
  max(times) + step * cumsum(1.15^(seq_len(steps) - 1))
}
