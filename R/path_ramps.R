# Some economies meet a foreseen jump with a flow of infinite size. Stocks step forward in time and
# prices backward, so the two would feel it at different dates. There, each jump and sharp kink is
# spread over a short, smooth ramp, whose dates are solved and not shown.

steps_per_ramp <- 16

# The steps' error in so large a flow fades by a third at each, and shows in returns for this many.
steps_beside_ramp <- 8

# Beside a ramp, steps grow by this share of the distance from it.
ramp_growth <- 0.2

# Short beside the `first` default step and the economy's fastest root, but for the `coarsening`.
ramp_width <- function(economy, first, times, breaks, coarsening) {
  count <- path_count(economy)
  places <- breaks$time[breaks$share > 0]
  wanted <- min(
    coarsening * c(first / 4, root_step(count$fastest_decay), root_step(count$fastest_growth)),
    diff(c(0, places, max(times))) / 2
  )
  stable <- 1.5 * steps_per_ramp * stable_step(economy)
  if (stable > max(wanted, first)) {
    warn_hact(
      "resolution", "On this grid the bond market needs long steps, so each jump and kink of",
      "`paths` is spread over {num(stable, 2)} units of time.",
      hint = "Solve the steady state with `update(model, order = 2)`, which takes short steps."
    )
  }
  max(wanted, stable)
}

# `dates` with ramps at the `breaks`, among the `times` that would be solved without them. A label
# within a ramp shows a date on its own side; the jump's date shows one before if `shows_before`.
on_ramps <- function(dates, times, breaks, width, shows_before) {
  half <- min(width / 2, breaks$time / 2, (max(times) - breaks$time) / 2)
  step <- 2 * half / steps_per_ramp
  nearest <- function(at) vapply(at, function(t) which.min(abs(t - breaks$time)), 1L)
  distance <- function(at) abs(at - breaks$time[nearest(at)]) - half
  ends <- c(breaks$time - half, breaks$time + half)
  knots <- unique(c(0, sort(c(times[distance(times) > step / 2], ends)), max(times)))
  step_at <- function(time) step + ramp_growth * max(min(abs(time - breaks$time)) - half, 0)
  dates$times <- c(0, unlist(Map(divide_span, knots[-length(knots)], knots[-1], list(step_at))))
  if (length(dates$times) > most_dates) {
    abort_input(
      "`paths` have {count(nrow(breaks))} jumps or sharp kinks. In this economy each needs dozens",
      "of dates, and {count(most_dates)} are allowed in all.",
      hint = "Give a smooth function, as `splinefun()` makes, or fewer `times`."
    )
  }
  labels <- dates$labels
  own <- breaks[nearest(labels), ]
  is_after <- if (shows_before) labels > own$after else labels >= own$after & labels > own$before
  is_inner <- labels > 0 & labels < max(times)
  edges <- match(own$time + ifelse(is_after, half, -half), dates$times)
  shown <- ifelse(is_inner & distance(labels) <= step / 2, edges, match(labels, dates$times))
  # Rows keep clear of their ramp, as far as there is room before the next one.
  beside <- edges + ifelse(is_after, steps_beside_ramp, -steps_beside_ramp)
  beside <- pmin(pmax(beside, 1), length(dates$times))
  is_near <- is_inner & abs(shown - edges) < steps_beside_ramp
  has_room <- nearest(dates$times[beside]) == nearest(labels)
  dates$shown <- ifelse(is_near & has_room, beside, shown)
  dates$has_ramps <- TRUE
  dates$paths <- lapply(dates$paths, smoothed_path, breaks, half)
  dates$breaks <- sort(c(setdiff(dates$breaks, breaks$time), ends))
  dates
}

# Within `half` of a break, its jump and the turn of its slope arrive as a beta distribution does.
smoothed_path <- function(path, breaks, half) {
  smoothed <- function(t) {
    value <- path(t)
    for (k in which(abs(t - breaks$time) < half)) {
      moment <- 1e-4 * half
      before <- lapply(breaks$before[k] - moment * c(1e-3, 1), path)
      after <- lapply(breaks$after[k] + moment * c(1e-3, 1), path)
      turn <- (after[[2]] - after[[1]] + before[[2]] - before[[1]]) / (0.999 * moment)
      x <- (t - breaks$time[k]) / (2 * half) + 0.5
      rise <- stats::pbeta(x, 4, 4)
      bend <- x * rise - stats::pbeta(x, 5, 4) / 2 - max(x - 0.5, 0)
      value <- value + (after[[1]] - before[[1]]) * (rise - (t >= breaks$after[k])) +
        turn * 2 * half * bend
    }
    value
  }
  structure(smoothed, survey = attr(path, "survey"))
}
