# A root of several equations on the unit cube. `attempt(point)` returns a list with that `point`
# and the equations' `miss` there, which is infinite where they cannot be evaluated.

meets <- function(trial, tol) max(abs(trial$miss)) <= tol

squared_miss <- function(trial) sum(trial$miss^2)

same_miss <- 1e-4 # Relative: two descents that end so near have found the same least miss.

# Returns the best trial found. Restarts end once two of them have led back to the same miss.
find_root_in_cube <- function(attempt, start, tol, may_restart = TRUE) {
  best <- descend(attempt, attempt(start), tol)
  if (meets(best, tol) || (!may_restart && is.finite(squared_miss(best)))) return(best)
  trials <- lapply(spread_points(length(start)), attempt)
  returns <- 0
  for (trial in trials[utils::head(order(vapply(trials, squared_miss, numeric(1))), 4)]) {
    trial <- descend(attempt, trial, tol)
    returns <- returns + isTRUE(abs(squared_miss(trial) / squared_miss(best) - 1) < same_miss)
    if (squared_miss(trial) < squared_miss(best)) best <- trial
    if (meets(best, tol) || returns == 2) break
  }
  best
}

# Multiples of irrational numbers fill the cube evenly, and leave the random generator alone.
spread_points <- function(dimension) {
  strides <- 2^(seq_len(dimension) / (dimension + 1))
  corners <- list(rep(0, dimension), rep(1, dimension))
  c(corners, lapply(seq_len(12 * dimension), function(k) (0.5 + k * strides) %% 1))
}

least_root_step <- 1e-12 # Near rounding on the unit cube, so that the miss ends a descent

descend <- function(attempt, start, tol) {
  if (!is.finite(squared_miss(start))) return(start)
  best <- start
  latest <- start
  visit <- function(point) {
    if (!identical(point, latest$point)) latest <<- attempt(point)
    if (squared_miss(latest) < squared_miss(best)) best <<- latest
    latest
  }
  jacobian <- function(point) {
    if (is.null(visit(point)$jacobian)) latest$jacobian <<- difference_jacobian(attempt, latest)
    latest$jacobian
  }
  minimise <- function(hessian) {
    stats::nlminb(
      best$point,
      objective = function(point) squared_miss(visit(point)) / 2,
      gradient = function(point) drop(crossprod(jacobian(point), visit(point)$miss)),
      hessian = hessian, lower = 0, upper = 1,
      control = list(abs.tol = (tol / 100)^2, x.tol = least_root_step, iter.max = 60)
    )
  }
  ended <- minimise(function(point) crossprod(jacobian(point)))
  # Gauss-Newton steps leave out the curvature of the misses, which counts where large ones remain.
  if (ended$convergence != 0 && length(best$miss) > length(best$point)) minimise(NULL)
  best
}

jacobian_step <- 1e-5 # About the root of the solvers' tolerance, as suits a one-sided difference

# One-sided differences, taken inwards at a bound or where the other side fails.
difference_jacobian <- function(attempt, trial) {
  columns <- lapply(seq_along(trial$point), function(k) {
    for (step in c(jacobian_step, -jacobian_step)) {
      point <- replace(trial$point, k, trial$point[k] + step)
      if (point[k] < 0 || point[k] > 1) next
      derivative <- (attempt(point)$miss - trial$miss) / step
      if (all(is.finite(derivative))) return(derivative)
    }
    numeric(length(trial$miss))
  })
  do.call(cbind, columns)
}
