# Time steps must not look across a jump. A date on one gets a twin a moment away, on the jump's
# other side, and the core restarts its steps after so short a step.

most_breaks <- 280

# The breaks of all paths, by `time`. `share` is the size of the largest jump there, relative to its
# path, and `step` the longest step that follows the kinks. `before` and `after` enclose the jumps.
# `with_kinks`, a sharp kink counts too, as it does where a return jumps there.
path_breaks <- function(surveys, horizon, with_kinks = FALSE) {
  rows <- lapply(surveys, function(survey) {
    breaks <- survey$breaks
    share <- abs(breaks$jump) / survey$range
    if (survey$is_stock) share <- abs(breaks$turn) / steepest_slope(survey)
    least <- if (survey$is_stock) 0.02 else 0.01
    if (with_kinks && !survey$is_stock) share <- pmax(share, sharp_kinks(survey), na.rm = TRUE)
    slope <- ifelse(breaks$jump == 0, breaks$turn, breaks$slope)
    cbind(
      before = breaks$before, after = breaks$after, share = share * (share > least),
      step = ifelse(slope == 0, Inf, step_for_slope(survey, slope)), jumps = breaks$jump != 0
    )[which(share > least | (breaks$jump == 0 & breaks$turn != 0)), , drop = FALSE]
  })
  none <- matrix(0, 0, 5, dimnames = list(NULL, c("before", "after", "share", "step", "jumps")))
  rows <- do.call(rbind, c(list(none), unname(rows)))
  rows <- rows[order(rows[, "after"]), , drop = FALSE]
  groups <- split(seq_len(nrow(rows)), cumsum(diff(c(-Inf, rows[, "after"])) > 1e-9 * horizon))
  merged <- vapply(groups, function(k) merge_breaks(rows[k, , drop = FALSE]), numeric(5))
  breaks <- as.data.frame(t(matrix(merged, 5)))
  names(breaks) <- c("time", "before", "after", "share", "step")
  breaks[sort(utils::head(order(-breaks$share, breaks$step), most_breaks)), ]
}

# Each break's turn as a share of the steepest slope, if it is a kink and among the sharpest.
sharp_kinks <- function(survey) {
  share <- abs(survey$breaks$turn) / steepest_slope(survey) * (survey$breaks$jump == 0)
  share * (share > 0.1 & rank(-share, ties.method = "first") <= 12)
}

steepest_slope <- function(survey) {
  apart <- diff(survey$times) > 1e-9 * max(survey$times)
  max(abs(diff(survey$values) / diff(survey$times))[apart], survey$breaks$slope)
}

merge_breaks <- function(rows) {
  # A kink lies on both its sides, so jumps alone decide which side a date is on.
  sided <- if (any(rows[, "jumps"] == 1)) rows[rows[, "jumps"] == 1, , drop = FALSE] else rows
  ends <- c(max(sided[, "after"]), min(sided[, "before"]))
  time <- ends[which.min(ends != signif(ends, 14))]
  c(time, ends[2], ends[1], max(rows[, "share"]), min(rows[, "step"]))
}

# The twins of those of `times` that lie on a jump, and have none yet.
twin_dates <- function(times, breaks, gap) {
  breaks <- breaks[breaks$share > 0, ]
  unlist(Map(function(before, after) {
    k <- which.min(abs(times - after))
    if (k %in% c(1, length(times))) return(NULL)
    steps <- diff(times[k + -1:1])
    if (min(steps) < 1e-4 * max(steps) || abs(times[k] - after) > 1e-4 * min(steps)) return(NULL)
    moment <- gap * min(steps)
    c(
      if (times[k] > before || before == after) min(times[k], before) - moment,
      if (times[k] < after) after + moment
    )
  }, breaks$before, breaks$after))
}

# The dates that end a step of only a moment. The core's TimeGrid has the same rule.
after_jump <- function(times) {
  steps <- diff(times)
  longest <- do.call(pmax, lapply(-2:2, function(k) {
    steps[pmin(pmax(seq_along(steps) + k, 1), length(steps))]
  }))
  c(FALSE, steps < 1e-3 * longest)
}
