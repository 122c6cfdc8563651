# The dates of a transition.

most_dates <- 2001L

# The default first step, times the discount rate.
first_step_share <- 0.0025

check_times <- function(times, horizon) {
  times <- unname(check_numbers(times, "times"))
  if (length(times) < 4 || length(times) > most_dates) {
    abort_input(
      "`times` must have from 4 to {count(most_dates)} dates, not {count(length(times))}."
    )
  }
  if (times[1] != 0 || is.unsorted(times, strictly = TRUE)) abort_input("`times` must rise from 0.")
  if (!is.null(horizon) && abs(max(times) - horizon) > 1e-9 * horizon) {
    abort_input("`times` must end at `horizon` = {num(horizon)}, but ends at {num(max(times))}.")
  }
  times
}

# It is NULL if `times` stands in for it.
check_horizon <- function(horizon, times) {
  if (is.null(times) || (!missing(horizon) && !is.null(horizon))) {
    check_number(horizon, "horizon", above = 0)
  }
}

# The user's `times`, or else `default(horizon)`.
choose_times <- function(horizon, times, default) {
  horizon <- check_horizon(horizon, times)
  if (is.null(times)) default(horizon) else check_times(times, horizon)
}

# The `times` to solve on and the `paths` to take there; which dates are `shown`, and as what
# `labels`. A `coarsening` widens ramps, and lengthens the default steps of a rough bond market.
path_dates <- function(economy, paths, horizon, times, coarsening = 1) {
  is_default <- is.null(times)
  on_steps <- if (is_default && is_rough_bond_market(economy)) coarsening else 1
  times <- choose_times(horizon, times, function(end) c(0, first_step(economy, end, on_steps), end))
  check_dynamic_size(record_of(economy$eq)$households, times)

  paths <- prepare_paths(paths, times, is_default)
  surveys <- lapply(paths, attr, "survey")
  is_ramped <- economy$structure$needs_ramps
  breaks <- path_breaks(surveys, max(times), economy$structure$has_prices || is_ramped)
  if (is_default) times <- economy_times(economy, times[2], max(times), surveys, breaks, on_steps)
  warn_of_false_root(economy, times)
  solved <- sort(c(times, hidden_dates(economy, paths, times, if (!is_ramped) breaks, is_default)))
  dates <- with_twins(economy, times, solved, breaks, is_default)
  dates$paths <- paths
  if (is_ramped && any(breaks$share > 0)) {
    width <- ramp_width(economy, first_step(economy, max(times)), times, breaks, coarsening)
    dates <- on_ramps(dates, solved, breaks[breaks$share > 0, ], width, has_spikes(economy))
  }
  check_dynamic_size(record_of(economy$eq)$households, dates$times)
  dates
}

first_step <- function(economy, horizon, coarsening = 1) {
  usual <- min(first_step_share / rate_unit(economy$model), horizon / 100)
  min(coarsening * max(usual, 1.5 * stable_step(economy)), horizon / 10)
}

# The default dates, within the shortest and longest steps that the economy can take.
economy_times <- function(economy, first, horizon, surveys, breaks, coarsening) {
  is_unstable <- coarsening > 1 || stable_step(economy) > 0.1 * first
  shortest <- if (is_unstable) first else horizon * 1e-7
  if (coarsening == 1 && !economy$structure$needs_ramps) {
    warn_of_long_steps(stable_step(economy), shortest, breaks)
  }
  times <- default_times(
    horizon, first, shortest, surveys, breaks, path_count(economy), economy$structure
  )
  split_long_steps(times, longest_step(economy))
}

has_spikes <- function(economy) clears_bonds(economy) || economy$structure$has_spikes

# The mass stuck at nodes changes along a path, and with it the shortest stable step.
is_rough_bond_market <- function(economy) {
  is_first_order <- any(vapply(types_of(economy$model), order_of, 1) == 1)
  clears_bonds(economy) && (is_first_order || isTRUE(economy$rate_spikes))
}

# The dates `solved`, with a twin for each jump. Of those, `times` are shown.
with_twins <- function(economy, times, solved, breaks, is_default) {
  # A state needs room between twins for its growth to show above rounding.
  twins <- twin_dates(solved, breaks, if (economy$structure$has_states) 3e-5 else 1e-6)
  labels <- if (is_default && !has_spikes(economy)) sort(c(times, twins)) else times
  solved <- sort(c(solved, twins))
  shown <- match(labels, solved)
  # In a bond market the rate has a spike just after a jump, so its date shows the moment before.
  for (twin in 1:2) shown <- shown - (has_spikes(economy) & after_jump(solved)[shown])
  list(times = solved, labels = labels, shown = shown, breaks = breaks$time)
}

split_long_steps <- function(times, longest) {
  parts <- ceiling(diff(times) / longest)
  if (all(parts <= 1) || sum(parts) >= most_dates) return(times)
  divide <- function(from, to, n) c(from + (to - from) * seq_len(n - 1) / n, to)
  c(0, unlist(Map(divide, times[-length(times)], times[-1], parts)))
}

# Steps stay clear of the length at which the core finds a false root.
longest_step <- function(economy) {
  min((path_count(economy)$false_root_step %||% Inf) / 1.3, economy$zigzag_step / 4)
}

# The end of the horizon can set off a zigzag too. Default dates then get shorter steps.
without_zigzags <- function(economy, times, solve) {
  if (!is.null(times)) return(solve())
  tryCatch(solve(), hact_error_convergence = function(e) {
    economy$zigzag_step <- e$numbers[["long_step"]] %||% stop(e)
    solve()
  })
}

# Over fewer steps than these, errors have no time to grow from a false root.
harmless_long_steps <- 8

warn_of_false_root <- function(economy, times) {
  longest <- longest_step(economy)
  if (sum(diff(times) > 2 * longest) <= harmless_long_steps) return(invisible())
  warn_hact(
    "times", "Steps beyond {num(longest, 2)} are too long for this economy's own rates. They can",
    "make up a movement that grows towards the horizon.",
    hint = "Leave out `times`, or keep its steps below that. A shorter `horizon` may do."
  )
}

warn_of_long_steps <- function(stable, step, breaks) {
  if (stable < 0.5 * step || !any(breaks$share > 0)) return(invisible())
  warn_hact(
    "resolution", "On this grid the bond market needs steps of {num(step, 2)} or more,",
    "so the rate is rough beside the jumps and kinks of `paths`.",
    hint = "Solve the steady state with `update(model, order = 2)`, which takes short steps."
  )
}

# A step that restarts is of first order. That shows where a condition rests on the curvature of a
# stock: the supply of bonds, or the price of an asset. Such steps then end on dates not reported.
hidden_dates <- function(economy, paths, times, breaks, is_default) {
  has_price <- !economy$gives_prices && !is.null(record_of(economy$eq)$market$revaluation)
  if (has_price && stable_step(economy) < times[2] / 16) {
    jumps <- vapply(breaks$after[breaks$share > 0], function(x) {
      which.min(abs(times - x))
    }, integer(1))
    jumps <- setdiff(jumps, c(1, length(times)))
    # Deposits hardly answer a premium within a shorter step, which would leave that to noise.
    halvings <- if (has_illiquid(economy$model)) 1 else 1:4
    towards <- function(k, way) times[k] + outer(times[k + way] - times[k], 2^-halvings)
    return(unique(signif(c(towards(1, 1), towards(jumps, 1), towards(jumps, -1)), 13)))
  }
  moves_stock <- any(vapply(paths, function(path) attr(path, "survey")$is_stock, TRUE))
  if (is_default && clears_bonds(economy) && moves_stock) times[2] / 2
}

# Gives each path its survey, in the attribute of that name, after mending what no dates can follow.
prepare_paths <- function(paths, times, is_default) {
  horizon <- max(times)
  span <- function(time) {
    if (is_default) return(max(time - times[2], 0) + times[1:2])
    times[findInterval(time, times, all.inside = TRUE, left.open = TRUE) + 0:1]
  }
  Map(function(path, name) {
    survey <- survey_path(path, name, horizon)
    if (survey$is_stock) {
      spread <- spread_jumps(path, survey, span)
      if (!is.null(spread)) return(structure(spread, survey = survey_path(spread, name, horizon)))
    } else if (is_default && abs(survey$at(0) - survey$values[1]) > 1e-4 * survey$range + 1e-9) {
      # What holds at time 0 alone lasts no time.
      return(structure(function(t) path(max(t, survey$times[1])), survey = survey))
    }
    structure(path, survey = survey)
  }, paths, names(paths))
}

shown_rows <- function(columns, dates) {
  overwrite(lapply(columns, `[`, dates$shown), list(time = dates$labels))
}

# Households stuck at a node consume any extra interest, so a higher rate at first lowers
# total saving. Over a step, substitution must outweigh that, or the rates that clear a bond market
# explode backward in time. The factor 4 is where BDF2's unstable region ends.
shortest_bond_step <- function(eq) {
  frame <- record_of(eq)$households
  held <- frame$saving == 0
  substitution <- sum(vapply(blocks_of(frame), function(block) {
    block$model$preferences$psi * sum(moving_consumption(block$columns))
  }, numeric(1)))
  4 * max(0, sum((frame$mass * frame$wealth)[held]) / substitution, na.rm = TRUE)
}

stable_step <- function(economy) {
  economy$step <- economy$step %||% if (clears_bonds(economy)) shortest_bond_step(economy$eq) else 0
}

moving_consumption <- function(columns) (columns$mass * columns$consumption)[columns$saving != 0]

check_stable_times <- function(economy, times) {
  needed <- stable_step(economy)
  # Errors grow by a factor e over each quarter of `needed` that is covered in shorter steps.
  if (sum(diff(times)[diff(times) < needed]) > needed) {
    abort_input(
      "On this wealth grid, the rates that clear the bond market are",
      "unstable with steps below {num(needed, 2)}.",
      hint = "Use longer steps in `times`, or a finer wealth grid."
    )
  }
}
