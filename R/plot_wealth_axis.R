# The axis of wealth: how far it reaches, and whether it must stretch the poor.

wealth_in_view <- function(frame, zoom) {
  if (!check_flag(zoom, "zoom")) return(Inf)
  wealth <- wealth_quantiles(frame, c(0.9, 0.999))
  if (is.null(wealth)) return(Inf)
  nodes <- sort(unique(frame$wealth))
  heights <- wealth - nodes[1]
  # A Pareto tail would crush the rest.
  is_stretched <- !is.null(poor_wealth(frame, wealth[2]))
  span <- if (heights[1] > 0 && !is_stretched) min(heights[2], 4 * heights[1]) else heights[2]
  # With all mass at the limit there is nothing to zoom to, but the policies are still of interest.
  span <- if (span > 0) 1.05 * span else diff(range(nodes)) / 4
  max(nodes[1] + span, utils::head(nodes, 5))
}

# `frame` with its distribution, if it has one.
with_mass <- function(frame) {
  if (!is.null(frame[["mass"]])) return(frame)
  tryCatch(without_grid_warning(solve_fpk(frame)), hact_error = function(e) frame)
}

wealth_quantiles <- function(frame, probs) {
  if (!isTRUE(sum(frame[["mass"]]) > 0)) return(NULL)
  quantile_of(sorted_atoms(frame$wealth, frame$mass / sum(frame$mass)), probs)
}

# A knee for wealth_axis(), if the poorest third of those above the limit would be too crowded to
# see on an even axis up to `top`.
poor_wealth <- function(frame, top) {
  lower <- min(frame$wealth)
  third <- wealth_quantiles(as_plain(frame)[frame$wealth > lower, ], 1 / 3)
  if (isTRUE(third - lower < (top - lower) / 25)) (third - lower) / 5
}

# The same, if `lines` fall by half their range beside the limit, as propensities do.
steep_wealth <- function(lines) {
  height <- lines$wealth - min(lines$wealth)
  half <- max(height[lines$y > mean(range(lines$y))], sort(unique(height))[2])
  if (isTRUE(half < max(height) / 25)) half
}

# Even up to `knee` above the limit, and logarithmic beyond. With no knee it is even throughout.
# A density is multiplied by the `width` of a unit of the axis, so that areas stay probabilities.
wealth_axis <- function(wealth, knee) {
  if (is.null(knee)) return(list(stretch = identity, width = function(x) 1, density = "Density"))
  lower <- min(wealth)
  stretch <- function(x) asinh((x - lower) / knee)
  transform <- scales::trans_new("wealth", stretch, function(x) lower + knee * sinh(x))
  round_numbers <- c(0, outer(c(1, -1), 10^(9:-6)), outer(c(3, -3), 10^(9:-6)))
  breaks <- numeric(0)
  for (candidate in round_numbers[round_numbers >= lower & round_numbers <= max(wealth)]) {
    has_room <- abs(stretch(candidate) - stretch(breaks)) > stretch(max(wealth)) / 6
    if (all(has_room)) breaks <- c(breaks, candidate)
  }
  arguments <- list(breaks = sort(breaks), labels = num, name = "Wealth (stretched near the limit)")
  arguments <- c(arguments, transformed_by(transform))
  list(
    stretch = stretch, width = function(x) sqrt(knee^2 + (x - lower)^2),
    density = "Density on this axis", scale = do.call(ggplot2::scale_x_continuous, arguments)
  )
}
