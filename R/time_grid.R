# The dates of a transition.

most_dates <- 2001L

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

# The user's `times`, or else `default(horizon)`.
choose_times <- function(horizon, times, default) {
  horizon <- if (is.null(times) || !missing(horizon)) check_number(horizon, "horizon", above = 0)
  if (is.null(times)) default(horizon) else check_times(times, horizon)
}

# The `times` to solve on and the `paths` to take there; which dates are `shown`, and as what
# `labels`.
path_dates <- function(eq, paths, horizon, times, coarsening = 1) {
  is_default <- is.null(times)
  rho <- record_of(eq)$model$preferences$rho
  first_step <- function(end) {
    min(coarsening * max(min(0.0025 / rho, end / 100), 1.5 * stable_step(eq, paths)), end / 10)
  }
  times <- choose_times(horizon, times, function(end) c(0, first_step(end), end))
  horizon <- max(times)
  check_dynamic_size(record_of(eq)$households, times)

  paths <- prepare_paths(paths, times, is_default)
  surveys <- lapply(paths, attr, "survey")
  breaks <- path_breaks(surveys, horizon)
  if (is_default) {
    unstable <- coarsening > 1 || stable_step(eq, paths) > 0.1 * times[2]
    shortest <- if (unstable) times[2] else horizon * 1e-7
    times <- default_times(horizon, times[2], shortest, surveys, breaks)
  }
  # The rate that clears a bond market depends on the second derivative of its supply, which the
  # first step gets wrong at the second date. That date is then one that is not reported.
  extra <- if (is_default && clears_bonds(eq, paths) && any(stock_paths %in% names(paths))) {
    times[2] / 2
  }
  twins <- twin_dates(times, breaks)
  solved <- sort(c(times, twins, extra))
  check_dynamic_size(record_of(eq)$households, solved)

  labels <- if (is_default && !clears_bonds(eq, paths)) solved else times
  shown <- match(labels, solved)
  # In a bond market the rate has a spike just after a jump, so its date shows the moment before.
  for (twin in 1:2) shown <- shown - (clears_bonds(eq, paths) & after_jump(solved)[shown])
  list(paths = paths, times = solved, shown = shown, labels = labels)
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
    if (name %in% stock_paths) {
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

clears_bonds <- function(eq, paths) record_of(eq)$market$maker == "huggett" && !gives_prices(paths)

# Savers whom the grid holds at a node consume any extra interest, so a higher rate at first lowers
# total saving. Over a step, substitution must outweigh that, or the rates that clear a bond market
# explode backward in time. The factor 4 is where BDF2's unstable region ends.
stable_step <- function(eq, paths) {
  if (!clears_bonds(eq, paths)) return(0)
  frame <- households(eq)
  held <- frame$saving == 0
  substitution <- record_of(eq)$model$preferences$psi * sum((frame$mass * frame$consumption)[!held])
  4 * max(0, sum((frame$mass * frame$wealth)[held]) / substitution, na.rm = TRUE)
}

check_stable_times <- function(eq, paths, times) {
  needed <- stable_step(eq, paths)
  # Errors grow by a factor e over each quarter of `needed` that is covered in shorter steps.
  if (sum(diff(times)[diff(times) < needed]) > needed) {
    abort_input(
      "On this wealth grid, the rates that clear the bond market are",
      "unstable with steps below {num(needed, 2)}.",
      hint = "Use longer steps in `times`, or a finer wealth grid."
    )
  }
}

check_dynamic_size <- function(frame, times) {
  if (as.double(nrow(frame)) * length(times) > 1e8) {
    abort_input(
      "{count(nrow(frame))} nodes and states at {count(length(times))} dates are beyond the size",
      "limit of 100 million values.",
      hint = "Use a smaller `n`, or fewer `times`."
    )
  }
}
