# Whether data lie around the steady state, as the likelihood takes them to.

# In standard deviations of the series. A sample's mean varies no more than one value does, however
# persistent the series, so under 1 in 15,000 honest samples lie further out.
most_mean_distance <- 4

# `levels` and `sd` are the model's, for each column of `observed`.
warn_if_off_level <- function(observed, levels, sd) {
  means <- colMeans(observed, na.rm = TRUE)
  distance <- abs(means - levels) / sd
  far <- colnames(observed)[which(distance > most_mean_distance)]
  if (length(far) == 0) return(invisible())
  worst <- names(which.max(distance))
  others <- setdiff(far, worst)
  warn_hact(
    "data", "The mean of `{worst}` in `data`, {num(means[worst])}, is {num(distance[worst], 2)}",
    "standard deviations from its steady state, {num(levels[worst])}.",
    if (length(others) > 0) "Also far from it: {ticked(others)}.",
    hint = c(
      "Give each series in the model's levels: `{num(levels[worst], 7)} * exp(x - mean(x))` for",
      "detrended logs `x`, or `{num(levels[worst], 7)} + x - mean(x)` for a rate.",
      "If the levels are right, the shocks' `sd` or the steady state is not."
    )
  )
}

# The standard deviation of each series, from covariances at all lags within the sample.
series_sd <- function(covariances, noise) {
  sqrt(covariances[variance_places(covariances, noise)] + noise^2)
}

# The variances among `covariances`, which run by other series, series and lag.
variance_places <- function(covariances, noise) {
  series <- length(noise)
  (seq_len(series) - 1) * (series + 1) * length(covariances) / series^2 + 1
}

# A search may start from shocks that are far too small, so the sample's own spread counts as well.
sd_before_search <- function(x, problem) {
  observed <- problem$observed
  noise <- problem$values[problem$kinds == "noise"]
  # The shocks of `x` may be out of reach, while those within `free` are not.
  sd <- tryCatch(
    series_sd(total_covariances(x, colnames(observed), 0), noise), hact_error = function(e) Inf
  )
  pmax(apply(observed, 2, stats::sd, na.rm = TRUE), sd, na.rm = TRUE)
}

# Judges by the steady state at the estimates, which free parameters may have moved to the data. A
# search can explain a wrong level by a huge, lasting shock, so the spread before it counts too.
warn_if_fit_off_level <- function(x, problem, estimates) {
  values <- replace(problem$values, problem$places, estimates)
  sd <- series_sd(covariances_at(problem, values), values[problem$kinds == "noise"])
  levels <- problem$economy$levels[colnames(problem$observed)]
  warn_if_off_level(problem$observed, levels, pmin(sd, sd_before_search(x, problem)))
}
