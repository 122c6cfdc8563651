# The covariance of a maximum on the unit cube, from the observed information, and what the data
# leave open there.

least_information <- 1e-6 # Over a coordinate's step; less is the solvers' noise.
# An eigenvalue of information with a unit diagonal that differences cannot tell from zero
least_eigenvalue <- 1e-4
# Along a curved ridge, what looks like curvature shrinks ninefold with steps a third as long.
least_lasting_curvature <- 0.4
# In own standard errors for one step along a ridge. Errors of the differences stay below it.
least_ridge_move <- 0.03
most_gain_left <- 0.05 # Puts the maximum within a third of a standard error
# Two standard errors out, a parabola has fallen by 2. With this fall they are worth only one.
least_fall_at_two_errors <- 0.5

# Returns `ridges`, with a column for each direction in which the function is level, and one
# coordinate of each that is `held`. The inverse in the others is a `general`ised inverse, which is
# the covariance of the `identified` coordinates: those that no ridge moves, and not on an `edge`.
invert_information <- function(local, size) {
  information <- -local$hessian
  kept <- independent_coordinates(information, -local$finer)
  held <- setdiff(seq_along(local$inside), kept)
  inverse <- 0 * diag(length(local$inside))
  ridges <- diag(length(local$inside))[, held, drop = FALSE]
  if (length(kept) > 0) {
    inverse[kept, kept] <- solve(information[kept, kept, drop = FALSE])
    check_arrival(local$gradient[kept], inverse[kept, kept])
  }
  for (k in which(diag(information)[held] > least_information)) {
    follow <- -drop(inverse[kept, kept] %*% information[kept, held[k]])
    moves <- abs(follow) / sqrt(diag(inverse)[kept] * information[held[k], held[k]])
    ridges[kept, k] <- ifelse(is.finite(moves) & moves > least_ridge_move, follow, 0)
  }
  # From units of the steps to those of the cube
  to_cube <- diag(size)[, local$inside, drop = FALSE] * rep(local$steps, each = size)
  found <- list(
    general = to_cube %*% inverse %*% t(to_cube), ridges = to_cube %*% ridges,
    held = local$inside[held], edge = setdiff(seq_len(size), local$inside)
  )
  found$identified <- setdiff(local$inside, which(rowSums(found$ridges != 0) > 0))
  found
}

# A largest set of coordinates in which `information` is not flat. It drops, one at a time, the
# coordinate with most weight in the flattest direction.
independent_coordinates <- function(information, finer) {
  kept <- which(diag(information) > least_information)
  while (!all(is.finite(information[kept, kept]))) {
    kept <- kept[-which.max(rowSums(!is.finite(information[kept, kept, drop = FALSE])))]
  }
  while (length(kept) > 1) {
    parts <- eigen(stats::cov2cor(information[kept, kept]), symmetric = TRUE)
    least <- parts$values[length(kept)]
    flattest <- parts$vectors[, length(kept)] / sqrt(diag(information)[kept])
    again <- sum(flattest * finer[kept, kept] %*% flattest)
    if (least > least_eigenvalue && isTRUE(again > least_lasting_curvature * least)) break
    kept <- kept[-which.max(abs(parts$vectors[, length(kept)]))]
  }
  kept
}

check_arrival <- function(gradient, inverse) {
  gain <- sum(gradient * inverse %*% gradient) / 2
  if (gain > most_gain_left) {
    abort_hact("convergence", c(
      "The search stopped about {num(gain, 2)} below the highest log-likelihood.",
      "Narrow the bounds in `free`, or start from other values in `x`."
    ))
  }
}

# By side and coordinate: whether the function stays so high that the curvature misleads. It is
# tried two standard errors out, where the others follow as they would in a profile likelihood.
flat_sides <- function(f, peak, found) {
  flat <- matrix(FALSE, 2, length(peak$point))
  for (k in found$identified) {
    move <- 2 * found$general[, k] / sqrt(found$general[k, k])
    ends <- list(peak$point - move, peak$point + move)
    beyond <- vapply(ends, function(end) end[k] < 0 || end[k] > 1, TRUE)
    falls <- vapply(ends, function(end) peak$value - f(pmin(pmax(end, 0), 1)), numeric(1))
    # One near bound cuts a fall short, and shows nothing.
    flat[, k] <- falls < least_fall_at_two_errors & (!beyond | all(beyond))
  }
  flat
}
