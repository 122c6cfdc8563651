#' Simulate aggregate time series
#'
#' Draws samples from the stationary process that [aggregate_risk()] describes, with its `period`
#' and `sampling`. No burn-in is needed.
#'
#' @param object A data frame from [aggregate_risk()].
#' @param nsim A positive integer: the number of samples.
#' @param periods A positive integer: the length of each. They may have 10 million rows in all.
#' @inheritParams simulate.hact_equilibrium
#' @return A data frame with the sample's `id`, the `time` at which each period ends, and the
#'   variables in levels. Its attribute `"seed"` lets you repeat it.
#' @examples
#' model <- ha_model(
#'   crra(2, 0.05), income_poisson(c(0.5, 1.5), c(0.2, 0.2)), wealth_grid(n = 300, order = 2)
#' )
#' eq <- solve_equilibrium(model, aiyagari(1, 0.36, 0.08))
#' risk <- aggregate_risk(eq, list(tfp = shock_ar1(0.8, 0.02)), period = 0.25)
#' plot(simulate(risk, seed = 1, periods = 200))
#' @export
simulate.hact_risk <- function(object, nsim = 1, seed = NULL, periods = 200, ...) {
  check_no_dots(...)
  record <- check_risk(object, "object")
  periods <- check_count(periods, "periods", least = 1, most = 1e7)
  nsim <- check_count(
    nsim, "nsim", least = 1, most = floor(1e7 / periods),
    hint = "Samples may have 10 million rows in all."
  )
  warn_if_point_sampled(object, names(record$steady_state))
  modes <- do.call(c, lapply(responses_of(object, names(record$steady_state)), function(response) {
    from_core(core_moving_average(response, record[c("period", "sampling")]))$modes
  }))
  with_seed(seed, function() {
    deviations <- draw_moving_average(modes, periods, nsim)
    columns <- Map(
      function(level, k) level + deviations[, k], record$steady_state, seq_along(
        record$steady_state
      )
    )
    index <- list(
      id = rep(seq_len(nsim), each = periods), time = rep(record$period * seq_len(periods), nsim)
    )
    new_table(c(index, columns), "hact_series")
  })
}

# By circular convolution, on a circle so long that no period of a sample sees a number twice.
draw_moving_average <- function(modes, periods, nsim) {
  size <- stats::nextn(periods + max(vapply(modes, nrow, integer(1))))
  variables <- ncol(modes[[1]])
  spectra <- lapply(Filter(nrow, modes), function(weights) {
    stats::mvfft(rbind(weights, matrix(0, size - nrow(weights), variables)))
  })
  samples <- lapply(seq_len(nsim), function(id) {
    total <- matrix(0i, size, variables)
    for (spectrum in spectra) total <- total + spectrum * stats::fft(stats::rnorm(size))
    Re(stats::mvfft(total, inverse = TRUE))[seq_len(periods), , drop = FALSE] / size
  })
  do.call(rbind, samples)
}
