# Where a path jumps or has a kink. Each break is a row: the last time `before` it and the first
# `after` it, which are equal for a kink, its `jump`, the `turn` of its slope, and the `slope` of
# its steeper side.

# A plain function is sampled this often up to the horizon. A shorter event may fall between.
samples_per_horizon <- 20000

# A path with its samples and its breaks, and the sizes against which to judge them: its `range`,
# and the `area` between it and its last value.
survey_path <- function(path, name, horizon) {
  knots <- attr(path, "knots")
  at <- attr(path, "signal") %||%
    if (is.null(knots)) sampler(path, paste0("paths$", name)) else path
  # The uneven margins keep samples off round dates, where a lone value would pass for an event.
  times <- seq(1e-12 * horizon, (1 - pi * 1e-12) * horizon, length.out = samples_per_horizon + 1)
  values <- at(times)
  brackets <- if (is.null(knots)) {
    rough_brackets(at, times, values)
  } else {
    cbind(knots - 1e-11 * horizon, knots + 1e-11 * horizon)
  }
  inside <- brackets[, 1] > 1e-9 * horizon & brackets[, 2] < (1 - 1e-9) * horizon
  breaks <- measure_breaks(at, brackets[inside, , drop = FALSE])
  kinks <- breaks$jump == 0
  if (!is.null(knots)) breaks$before[kinks] <- breaks$after[kinks] <- knots[inside][kinks]

  edges <- c(breaks$before, breaks$after)
  if (length(edges) > 0) {
    sorted <- order(c(times, edges))
    values <- c(values, at(edges))[sorted]
    times <- c(times, edges)[sorted]
  }
  list(
    at = at, times = times, values = values, breaks = breaks, range = max(values) - min(values),
    size = max(max(values), -min(values)),
    is_stock = isTRUE(attr(path, "is_stock")),
    area = core_area(times, values - values[length(values)])
  )
}

# Looks ever closer wherever third differences stay large. As the step shrinks they vanish with its
# cube on a smooth stretch, in proportion to it at a kink, and not at all at a jump.
rough_brackets <- function(at, times, values) {
  step <- times[2] - times[1]
  least_turn <- 0.01 * (max(values) - min(values)) / times[length(times)]
  rounding <- 1e-14 * max(max(values), -min(values))
  index <- seq_along(times) - 1
  for (level in 1:6) {
    roughness <- abs(core_third_differences(values))
    rough <- which(roughness > least_turn * step + rounding)
    rough <- rough[index[rough + 3] - index[rough] == 3]
    if (length(rough) == 0) return(matrix(0, 0, 2))
    # A noisy function is rough everywhere, and only its largest breaks can matter.
    rough <- sort(rough[utils::head(order(-roughness[rough]), 2000)])
    if (level == 6) break
    index <- unique(c(outer(0:24, 8 * index[rough], "+")))
    step <- step / 8
    values <- at(times[1] + step * index)
  }
  apart <- diff(index[rough]) > 8
  times[1] + step * cbind(index[rough][c(TRUE, apart)], index[rough][c(apart, TRUE)] + 3)
}

# `brackets` has a row for each break, with a time on either side.
measure_breaks <- function(at, brackets) {
  low <- brackets[, 1]
  high <- brackets[, 2]
  width <- high - low
  left <- at(low)
  right <- at(high)
  slope_before <- (left - at(pmax(low - 4 * width, 0))) / (4 * width)
  slope_after <- (at(high + 4 * width) - right) / (4 * width)
  turn <- slope_after - slope_before
  slope <- pmax(abs(slope_before), abs(slope_after))
  jumps <- abs(right - left) > 2 * slope * width + 1e-13 * abs(left)

  # A kink is where its two lines cross. A round time is likelier than one a rounding error away.
  crossing <- low + pmin(pmax((left - right + slope_after * width) / turn, 0, na.rm = TRUE), width)
  rounded <- round(crossing, 4)
  before <- after <- ifelse(abs(rounded - crossing) < 0.1 * width, rounded, crossing)
  ends <- bisect_jumps(at, low[jumps], high[jumps], (left + right)[jumps] / 2)
  before[jumps] <- ends$low
  after[jumps] <- ends$high
  new_frame(list(
    before = before, after = after, jump = (right - left) * jumps, turn = turn, slope = slope
  ))
}

# Narrows each interval to the two neighbouring doubles between which the path passes `halfway`.
bisect_jumps <- function(at, low, high, halfway) {
  starts_below <- at(low) < halfway
  for (halving in 1:60) {
    middle <- (low + high) / 2
    if (all(middle == low | middle == high)) break
    early <- (at(middle) < halfway) == starts_below
    low[early] <- middle[early]
    high[!early] <- middle[!early]
  }
  list(low = low, high = high)
}

# A jump in a stock would be a payment in no time. It is spread over the step that `span` gives.
spread_jumps <- function(path, survey, span) {
  start <- survey$values[1] - survey$at(0)
  jumps <- rbind(
    survey$breaks[c("after", "jump")], data.frame(after = survey$times[1], jump = start)
  )
  jumps <- jumps[abs(jumps$jump) > 1e-6 * survey$range + 1e-9 * abs(survey$at(0)), ]
  if (nrow(jumps) == 0) return(NULL)
  ends <- vapply(jumps$after, span, numeric(2))
  spread <- function(t) {
    paid <- pmin(pmax((t - ends[1, ]) / (ends[2, ] - ends[1, ]), 0), 1)
    path(t) + sum(jumps$jump * (paid - (t >= jumps$after)))
  }
  structure(spread, is_stock = TRUE)
}
