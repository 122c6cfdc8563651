# The values of the user's paths at the dates, and how far they are from the steady state.

# Each path's values by date, checked: a numeric vector, or a list of vectors or matrices.
path_values <- function(economy, paths, times) {
  # The core or the market's own equations judge the others.
  has_constructor <- c(
    if (!is.null(economy$final)) economy$outside, movable_parameters(economy$model)
  )
  Map(function(path, name) {
    kind <- base_name(name, economy$model)
    if (kind %in% array_parameters && name %in% economy$income) return(lapply(times, path))
    values <- evaluate_at(path, times, paste0("paths$", name))
    if (!name %in% has_constructor && !economy$gives_prices) return(values)
    check_path_values(economy, values, name, times)
  }, paths, names(paths))
}

# A parameter's constructor judges the extremes of its path.
check_path_values <- function(economy, values, name, times) {
  kind <- base_name(name, economy$model)
  check_path_range(values, kind, name, times)
  if (name == "debt" && name %in% economy$outside) {
    check_no_jump(values, economy$parameters[["debt"]], name)
  }
  if (kind %in% c("lower", "r", "w", "rho", "tfp", "bonds", instruments)) return(values)
  for (k in c(which.min(values), which.max(values))) {
    changes <- stats::setNames(list(values[k]), name)
    at_date(name, times[k], with_values(economy$model, record_of(economy$eq)$market, changes))
  }
  values
}

check_path_range <- function(values, kind, name, times) {
  positive <- kind %in% c("tfp", "rho", "w")
  is_tax <- kind %in% c("labor_tax", "capital_tax")
  wrong <- which(if (positive) values <= 0 else is_tax & values >= 1)[1]
  if (!is.na(wrong)) {
    abort_input(
      "`paths${name}` must stay", if (positive) "above 0," else "below 1,",
      "but is {num(values[wrong])} at time {num(times[wrong])}.",
      hint = "Paths give levels, not deviations or percentages."
    )
  }
  values
}

check_no_jump <- function(values, steady_state, name) {
  if (abs(values[1] - steady_state) > solver_noise * max(abs(c(values, steady_state)))) {
    abort_input(
      "`paths${name}` starts at {num(values[1], 7)},",
      "but households hold {num(steady_state, 7)} and wealth cannot jump.",
      hint = c(
        "Start the path at its level in `eq`, and let it move from there.",
        if (name == "lower" && values[1] < steady_state) {
          "A limit that loosens at once has no derivative, but `solve_transition()` takes it."
        }
      )
    )
  }
}

# By parameter of the economy's form, its path or NULL. With a `share` other than 1, every number
# goes only that share of its way from the steady state.
parameter_paths <- function(economy, values, share = 1) {
  lapply(stats::setNames(nm = names(economy$parameters)), function(name) {
    if (name %in% names(values)) part_way(values[[name]], economy$parameters[[name]], share)
  })
}

# By type, the terms of the paths of income that are outside the form.
income_paths <- function(economy, values, times, share = 1) {
  if (length(economy$income) == 0) return(list())
  model_terms(economy$model, values[economy$income], times, share)
}

# For each number that moves, its deviations from the steady state by date, as the rows of a matrix.
deviations <- function(economy, values, times) {
  flat <- function(share) {
    series <- c(
      unlist(income_paths(economy, values, times, share), recursive = FALSE),
      Filter(length, parameter_paths(economy, values, share))
    )
    rows <- lapply(series, function(x) matrix(unlist(x), ncol = length(times)))
    do.call(rbind, c(list(matrix(0, 0, length(times))), rows))
  }
  flat(1) - flat(0)
}

# Whether every number is back at its steady state by the last date, to this share of its largest
# deviation.
is_temporary <- function(deviations, share) {
  all(abs(deviations[, ncol(deviations)]) <= share * apply(abs(deviations), 1, max))
}

# Whether the path of a stock is curved at time 0, beyond rounding.
stocks_bend <- function(economy, values, times) {
  any(vapply(values[names(values) %in% stock_paths(economy)], function(x) {
    slope <- core_time_derivative(x, times)
    rounding <- 100 * .Machine$double.eps * abs(x[1]) / times[2]
    abs(slope[1] - slope[2]) > solver_noise * abs(slope[1]) + rounding
  }, TRUE))
}

steady_stocks <- function(eq) c(assets = eq$assets, illiquid = eq[["illiquid"]] %||% 0)
