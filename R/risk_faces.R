# Whether a maximum belongs on a face of the unit cube. Where the function is flat, a climb may end
# on one by chance, or short of one that binds.

face_step <- 0.02 # Half of this leaves room for the steps of curvature_at().
most_ridge_fall <- 1e-4 # Two climbs to the same height end nearer than this.

# A likelihood levels off as a standard deviation nears zero, so the climb stalls beside that face.
# A coordinate that is as good on both faces has no effect, and goes to the middle.
reach_faces <- function(f, peak) {
  for (k in seq_along(peak$point)) {
    is_level <- function(u) f(replace(peak$point, k, u)) > peak$value - most_ridge_fall
    face <- round(peak$point[k])
    nearby <- min(max(peak$point[k] + (2 * face - 1) * face_step, 0), 1)
    if (!is_level(nearby) || !is_level(face)) next
    peak$point[k] <- if (is_level(1 - face) && is_level(0.5)) 0.5 else face
    peak$value <- f(peak$point)
  }
  peak
}

# A climb along a ridge may run into a face, where the ridge would pass for a bound that binds. This
# returns a point further in, if one is as high.
leave_faces <- function(f, peak, order) {
  if (length(order) == 1) return(peak)
  for (k in seq_along(peak$point)) {
    from <- peak$point[k]
    if (min(from, 1 - from) > face_step / 2) next
    inward <- function(step) replace(peak$point, k, from + sign(0.5 - from) * step)
    fall <- function(step) peak$value - f(inward(step))
    step <- Find(function(step) fall(step) > least_fall, face_step * 3^(0:3))
    # Off a ridge the fall is quadratic, and off a bound that binds it is linear.
    if (is.null(step) || fall(step) <= 3 * fall(step / 2)) next
    moved <- inward(step)
    others <- climb(moved[-k], function(rest) f(replace(moved, -k, rest)), rank(order[order != k]))
    if (others$value > peak$value - most_ridge_fall) {
      peak <- list(point = replace(moved, -k, others$point), value = others$value)
    }
  }
  peak
}
