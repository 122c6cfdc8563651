# The default dates of a transition: steps that grow with time, and shrink where a path needs it.

most_default_dates <- 600

# The error of one step in the integral of a path, as a share of the path's area, is about this.
step_tolerance <- 0.003

# Around a break or a bend, steps grow by this share of the distance from it.
step_growth <- 0.15

# The error in the phase of a cycle, in radians, unless that takes more steps than these.
cycle_tolerance <- 0.01
most_cycle_steps <- 200

# Steps that grow by 4% each. From a first step of 0.05, 200 years take 131 dates.
graded_times <- function(horizon, first) {
  growth <- log1p(0.04 * horizon / first)
  steps <- min(ceiling(growth / log(1.04)), 400)
  c(horizon * expm1(growth * (seq_len(steps) - 1) / steps) / expm1(growth), horizon)
}

# `breaks` is from path_breaks(), and `count` from path_count(). No step is asked to be shorter
# than `shortest`.
default_times <- function(horizon, first, shortest, surveys, breaks, count, structure) {
  graded <- graded_times(horizon, first)
  knots <- c(0, breaks$time, horizon)
  # A demand is for steps no longer than `step` at `time`.
  demands <- rbind(
    break_demands(breaks, knots, first, structure$has_prices),
    cbind(time = 0, step = min(Inf, vapply(surveys, first_step_for, numeric(1)))),
    cycle_demands(count$cycle_growth, count$cycle_frequency, breaks$time, graded),
    cycle_demands(count$fading_growth, count$fading_frequency, breaks$time, graded),
    root_demands(count, breaks$time[breaks$share > 0], graded)
  )
  # Each equation that looks forward adds its own error to that of households.
  bend_share <- if (structure$looks_forward) 2.2e-4 else 5e-4
  bends <- function(times, share) do.call(rbind, lapply(surveys, bends_of, times, shortest, share))
  is_undemanding <- nrow(demands) == 1 && demands[1, "step"] >= first
  if (is_undemanding && NROW(bends(graded, 4 * bend_share)) == 0) return(graded)
  for (round in 1:12) {
    times <- fit_times(knots, graded, demands, shortest)
    more <- bends(times, bend_share)
    if (NROW(more) == 0 || length(times) > 0.9 * most_default_dates) break
    demands <- rbind(demands, more)
  }
  times
}

break_demands <- function(breaks, knots, first, has_prices) {
  room <- pmin(diff(knots)[-1], diff(knots)[-(length(knots) - 1)])
  step <- pmin(breaks$step, room, pmin(first, room / 8) / sqrt(breaks$share))
  # The growth of an asset's price can jump at a kink, which the steps follow only to first order.
  if (has_prices) step <- ifelse(breaks$share > 0, step, pmin(step, first, room / 40))
  cbind(time = breaks$time, step = step)
}

# An economy with a cycle rings: before each break if the cycle grows in time, and otherwise from
# time 0 until well after the last. Each radian adds (frequency * step)^2 / 3 to its phase's error.
cycle_demands <- function(growth, frequency, breaks, graded) {
  if ((frequency %||% 0) == 0 || (growth > 0 && length(breaks) == 0)) return(NULL)
  life <- 1 / abs(growth)
  span <- if (growth > 0) {
    c(max(min(breaks) - 4 * life, 0), max(breaks))
  } else {
    c(0, min(max(breaks, 0) + 4 * life, max(graded)))
  }
  radians <- frequency * min(life, diff(span))
  step <- max(sqrt(3 * cycle_tolerance / radians) / frequency, diff(span) / most_cycle_steps)
  if (step >= diff(graded)[findInterval(span[2], graded, all.inside = TRUE)]) return(NULL)
  cbind(time = seq(span[1], span[2], by = step), step = step)
}

# The longest step that follows a root of the economy, times that root's size.
root_step_share <- 0.05

root_step <- function(size) root_step_share / (size %||% 0)

# A fast root makes a boundary layer: after time 0 and each jump if it is stable, and otherwise
# before each jump.
root_demands <- function(count, jumps, graded) {
  layer <- function(starts, size, way) {
    reach <- c(0, 0.5, 1, 1.5, 2, 3, 4)
    cbind(
      time = c(outer(way * reach / size, starts, `+`)),
      step = rep(root_step(size) * (1 + reach), length(starts))
    )
  }
  demands <- rbind(
    layer(c(0, jumps), count$fastest_decay %||% 0, 1), layer(jumps, count$fastest_growth %||% 0, -1)
  )
  demands <- demands[is.finite(demands[, "step"]) & demands[, "time"] >= 0, , drop = FALSE]
  usual <- diff(graded)[findInterval(demands[, "time"], graded, all.inside = TRUE)]
  demands[demands[, "step"] < usual / 1.5, , drop = FALSE]
}

# A restart is one step of implicit Euler, which misses the area by about slope * step^2.
step_for_slope <- function(survey, slope) sqrt(step_tolerance * survey$area / abs(slope))

first_step_for <- function(survey) {
  slope <- diff(survey$values[1:2]) / diff(survey$times[1:2])
  if (slope == 0) Inf else step_for_slope(survey, slope)
}

# Demands for the steps over which a path strays from a line by this `share` of its range.
bends_of <- function(survey, times, shortest, share) {
  steps <- diff(times)
  middles <- times[-1] - steps / 2
  # Lines start just inside each step, so that a jump on a date is no bend.
  inside <- c(rbind(times[-length(times)] + 1e-6 * steps, times[-1] - 1e-6 * steps))
  points <- survey$at(inside)
  samples <- c(middles, survey$times)
  bend <- c(
    core_gaps(inside, points, middles, survey$at(middles)),
    core_gaps(inside, points, survey$times, survey$values)
  )
  # Jumps too small for a date of their own are no reason for shorter steps either.
  jumps <- abs(survey$breaks$jump)
  allowed <- share * survey$range + max(jumps[jumps < 0.01 * survey$range], 0) +
    1e-13 * survey$size
  bent <- which(bend > allowed)
  bent <- bent[findInterval(samples[bent], inside) %% 2 == 1]
  bent <- bent[order(-bend[bent])]
  cell <- findInterval(samples[bent], times)
  worst <- !duplicated(cell) & steps[cell] > 1.5 * shortest
  shrink <- pmax(0.8 * sqrt(allowed / bend[bent]), 0.2)
  cbind(time = samples[bent], step = shrink * steps[cell])[worst, , drop = FALSE]
}

# Dates through `knots` that meet the demands, or come as near as their number allows.
fit_times <- function(knots, graded, demands, shortest) {
  first <- graded[2]
  growth <- (graded[3] - graded[2]) / first - 1
  for (slack in 1.5^(0:20)) {
    wanted <- slack * pmax(demands[, "step"], shortest)
    step_at <- function(time) {
      min(first + growth * time, wanted + step_growth * abs(time - demands[, "time"]))
    }
    pieces <- Map(divide_span, knots[-length(knots)], knots[-1], list(step_at))
    if (sum(lengths(pieces)) < max(most_default_dates, 2 * length(knots))) break
  }
  c(0, unlist(pieces))
}

# The dates after `from`, up to `to`, with a whole number of steps a little shorter than asked.
divide_span <- function(from, to, step_at) {
  marks <- from
  while ((last <- marks[length(marks)]) < to) {
    marks <- c(marks, last + step_at(last + step_at(last) / 2))
  }
  steps <- stats::approx(marks, seq_along(marks) - 1, to)$y
  count <- ceiling(steps - 1e-6)
  c(stats::approx(seq_along(marks) - 1, marks, steps * seq_len(max(count - 1, 0)) / count)$y, to)
}
