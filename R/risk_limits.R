# The sizes that moments, simulations and likelihoods accept. Each keeps a call well within 4 GB, or
# within some minutes.

most_covariances <- 2e7 # 160 MB, of which a few copies are alive at once
most_risk_rows <- 1e7
most_simulated_values <- 1.5e8 # 1.2 GB, so that a second result fits beside the first
most_normal_draws <- 2e9 # About two minutes
most_likelihood_work <- 1e11 # Series cubed times periods squared: about a minute

# read_observations(), for a sample whose likelihood can be found.
read_sample <- function(data, record) {
  check_given(data, "data")
  # Reading the dates of millions of rows would itself take long.
  check_sample_size(NROW(data), 1, 1)
  observed <- read_observations(data, names(record$steady_state))
  check_sample_size(nrow(observed), ncol(observed), length(record$shocks))
  if (!core_is_affordable(observed)) {
    abort_input(
      "`data` has too many irregular gaps for its size: {count(sum(is.na(observed)))} of",
      "{count(length(observed))} values are missing.",
      hint = "Use fewer periods or series. Up to 10,000 observations may have any gaps."
    )
  }
  warn_of_frequency(observed, record$period, rate_unit(record_of(record$eq)$model))
  observed
}

check_sample_size <- function(periods, series, shocks) {
  most <- floor(min(sqrt(most_likelihood_work / series^3), most_covariances / series^2 / shocks))
  if (periods > most) {
    abort_input(
      "`data` has {count(periods)} periods, but a likelihood of {series} series can take",
      "{count(most)} at most.", hint = "Use fewer periods or fewer series."
    )
  }
}

# from_core(), with words for the core's own limits on moving averages.
from_moving_average <- function(result, variables) {
  if (is.null(result[["failure"]])) return(result)
  result$numbers <- as.list(result$numbers)
  result$numbers$name <- variables[result$numbers[["variable"]]]
  sizes <- list(
    too_many_weights = worded(
      "input", "These variables' responses last so many periods that they need more than",
      "{count(most)} weights.",
      hint = "Lower `persistence`, use a longer `period`, or ask for fewer variables or lags."
    ),
    too_many_draws = worded(
      "input", "Each sample needs {count(each)} random numbers, and all may take {count(most)}.",
      hint = "Lower `nsim` to {count(floor(most / each))}, or cut one long sample into pieces."
    )
  )
  from_core(result, c(sizes, wordings)[[result$failure]])
}
