# The maximum of a function on the unit cube that is -Inf where it has no value.

# Differences are long enough to be safe from the solvers' tolerances.
gradient_step <- 1e-4

# Returns the best `point` and its `value`. `order` lists coordinates from cheap to dear to move.
find_maximum_in_cube <- function(f, start, order) {
  spread <- spread_points(length(start))[-(1:2)]
  values <- vapply(spread, f, numeric(1))
  starts <- c(list(start), spread[utils::head(order(-values), 2)])
  peaks <- lapply(starts, climb, f, order)
  peaks[[which.max(vapply(peaks, `[[`, numeric(1), "value"))]]
}

peak_value_tolerance <- 1e-9 # Relative: a likelihood is no more exact than the solvers behind it.
peak_point_tolerance <- 1e-7 # Far below any standard error
least_round_gain <- 1e-3 # A log likelihood that rises by less has arrived.

climb <- function(start, f, order) {
  best <- list(point = start, value = f(start))
  if (!is.finite(best$value)) return(best)
  objective <- function(point) {
    value <- f(point)
    if (value > best$value) best <<- list(point = point, value = value)
    -value
  }
  # A fresh start forgets a poor estimate of the curvature. An edge of the function's domain that
  # blocks the climb ends a round, and is a bound in the next.
  for (round in 1:20) {
    before <- best$value
    known <- gradient_in_cube(f, best$point, order)$blocked
    gradient <- function(point) {
      found <- gradient_in_cube(f, point, order)
      if (any(found$blocked != 0 & known == 0 & point > 0 & point < 1)) invokeRestart("end_round")
      -found$gradient
    }
    withRestarts(
      stats::nlminb(
        best$point, objective, gradient,
        lower = ifelse(known < 0, best$point, 0), upper = ifelse(known > 0, best$point, 1),
        control = list(
          rel.tol = peak_value_tolerance, x.tol = peak_point_tolerance, iter.max = 200,
          eval.max = 400
        )
      ),
      end_round = function() NULL
    )
    if (best$value < before + least_round_gain) break
  }
  best
}

# The `gradient`, central where both sides have a value. `blocked` is the direction of ascent where
# that side has none, and else zero.
gradient_in_cube <- function(f, point, order) {
  centre <- f(point)
  gradient <- blocked <- numeric(length(point))
  for (k in order) {
    sides <- vapply(c(1, -1), function(way) {
      way * (f(replace(point, k, point[k] + way * gradient_step)) - centre) / gradient_step
    }, numeric(1))
    if (any(is.finite(sides))) gradient[k] <- mean(sides[is.finite(sides)])
    if (!is.finite(sides[if (gradient[k] > 0) 1 else 2])) blocked[k] <- sign(gradient[k])
  }
  list(gradient = gradient, blocked = blocked)
}

least_fall <- 0.002 # A fall that stands clear of noise, where the peak is still quadratic

# Around a peak: which coordinates are `inside`, and the `gradient` and `hessian` in their `steps`.
# Over each of those the function falls by more than `least_fall`, where there is room. `finer` is
# the Hessian from shorter steps.
curvature_at <- function(f, peak) {
  at <- function(move) f(peak$point + move) - peak$value
  unit <- diag(length(peak$point))
  steps <- vapply(seq_along(peak$point), function(k) {
    found <- NA_real_
    for (step in gradient_step * 3^(0:6)) {
      fall <- -(at(step * unit[, k]) + at(-step * unit[, k])) / 2
      if (!is.finite(fall)) break
      found <- step
      if (fall > least_fall) break
    }
    found
  }, numeric(1))
  inside <- which(!is.na(steps))
  moves <- lapply(inside, function(k) steps[k] * unit[, k])
  finer <- second_differences(at, lapply(moves, `/`, 3))
  list(
    inside = inside, steps = steps[inside], gradient = 3 * finer$gradient,
    hessian = second_differences(at, moves)$hessian, finer = 9 * finer$hessian
  )
}

second_differences <- function(at, moves) {
  ahead <- vapply(moves, at, numeric(1))
  behind <- vapply(moves, function(move) at(-move), numeric(1))
  hessian <- diag(ahead + behind, length(moves))
  for (i in seq_along(moves)) {
    for (j in seq_len(i - 1)) {
      both <- at(moves[[i]] + moves[[j]]) + at(-moves[[i]] - moves[[j]])
      hessian[i, j] <- hessian[j, i] <- (both - hessian[i, i] - hessian[j, j]) / 2
    }
  }
  list(gradient = (ahead - behind) / 2, hessian = hessian)
}
