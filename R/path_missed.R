# Warnings for paths that the dates do not follow.

warn_if_missed <- function(dates) {
  times <- dates$times
  warn_if_cut_off(dates$paths, max(times))
  for (name in names(dates$paths)) {
    miss <- missed_part(attr(dates$paths[[name]], "survey"), times)
    if (is.null(miss)) next
    warn_hact(
      "times", "The dates miss part of `paths${name}`, most of all between",
      "{num(times[miss])} and {num(times[miss + 1])}, so its size or timing is wrong.",
      hint = "Put `times` on the path's jumps and kinks, and more where it bends, or leave it NULL."
    )
  }
}

# The step in which the line through the dates is furthest from the path, if that matters.
missed_part <- function(survey, times) {
  if (survey$range <= 1e-13 * survey$size) return(NULL)
  steps <- diff(times)
  breaks <- survey$breaks
  cell <- findInterval(breaks$after, times, all.inside = TRUE, left.open = TRUE)
  shares <- abs(breaks$jump) * steps[cell] / (2 * survey$area)
  if (survey$is_stock) {
    offset <- pmin(breaks$after - times[cell], times[cell + 1] - breaks$after) / steps[cell]
    shares <- 0.5 * abs(breaks$turn) / steepest_slope(survey) * (offset > 1e-3)
  }
  if (max(shares, 0) > 0.01) return(cell[which.max(shares)])

  gaps <- core_gaps(times, survey$at(pmax(times, survey$times[1])), survey$times, survey$values)
  # The samples on both sides of a jump lie between its twin dates, where no line is meant.
  edges <- c(breaks$before, breaks$after)[breaks$jump != 0]
  if (length(edges) > 0) gaps[survey$times %in% edges] <- 0
  if (core_area(survey$times, gaps) <= 0.05 * survey$area) return(NULL)
  findInterval(survey$times[which.max(gaps)], times)
}

warn_if_cut_off <- function(paths, horizon) {
  for (name in names(paths)) {
    knots <- attr(paths[[name]], "knots")
    if (!any(knots > horizon)) next
    at <- attr(paths[[name]], "survey")$at
    values <- at(c(horizon, max(knots) + 1, knots[knots > horizon]))
    if (diff(range(values)) <= 0.01 * diff(range(values, at(c(0, knots))))) next
    warn_hact(
      "times", "`paths${name}` goes on changing after the last date, {num(horizon)},",
      "but is held at its value there.",
      hint = "Raise `horizon` well beyond {num(max(knots))}."
    )
  }
}
