#' The likelihood of aggregate data
#'
#' The exact Gaussian log-likelihood, constants included, of data from the process that
#' [aggregate_risk()] describes. `likelihood_function()` returns it as a plain function of some
#' parameters, for any optimiser or sampler.
#'
#' @section Data:
#' Each row is one period, and each column a variable in levels, whose mean is its steady state. So
#' detrend your series, and add that level. `NA` is a missing value. Series without `noise` may not
#' outnumber the shocks.
#'
#' A mean more than four of the series' standard deviations from its steady state gets
#' `hact_warning_data`. `likelihood_function()` checks this once, when it is made, unless a free
#' parameter moves the steady state.
#'
#' @section Time and limits:
#' The time grows with the square of the sample. A few missing values add little to it. Series that
#' start late, end early or are seen at regular intervals multiply it by a small number. Only where
#' a share of all values is missing at random does it grow with the cube.
#'
#' Periods squared times series cubed may reach `1e11`: 316,227 periods of one series, 17,074 of
#' seven or 3,535 of twenty. Periods times series squared times shocks may reach 20 million. Gaps
#' are refused if they need more than 800 MB or `1e12` multiplications, which never happens with up
#' to 100 missing values or up to 10,000 observations. The limits of [moments()] on the length of
#' responses hold too.
#'
#' @section Parameters:
#' `free` may name `tfp.sd` and `tfp.persistence` for a shock `tfp`, `output.noise` for a series
#' `output`, and any number of the model or the market. A change redoes only what depends on it. A
#' shock's parameters need one solve. A parameter of [market_equations()] that leaves the steady
#' state alone keeps households' Jacobians. Any other needs a new equilibrium.
#'
#' The function gives `-Inf` outside the bounds, and where the economy has no equilibrium or no
#' single bounded path. It survives [saveRDS()] and a trip to a worker.
#'
#' @param object,x A data frame from [aggregate_risk()].
#' @param data A data frame, or a `ts` or `zoo` object with named columns; see Dates.
#' @param noise A named numeric vector: standard deviations of independent measurement errors, or
#'   `NULL`.
#' @param free A named list: for each parameter, a numeric vector of its lower and upper bound.
#' @param ... Not used.
#' @return `logLik()`: a number of class `logLik`, whose `nobs` counts the periods with an
#'   observation. `likelihood_function()`: a function from a numeric vector of the parameters, by
#'   name or in the order of `free`, to a number.
#' @seealso [estimate_economy()] for maximum likelihood.
#' @examples
#' model <- ha_model(
#'   crra(2, 0.05), income_poisson(c(0.5, 1.5), c(0.2, 0.2)), wealth_grid(n = 300, order = 2)
#' )
#' eq <- solve_equilibrium(model, aiyagari(1, 0.36, 0.08))
#' risk <- aggregate_risk(eq, list(tfp = shock_ar1(0.8, 0.02)))
#' data <- simulate(risk, seed = 1, periods = 100)[c("time", "output")]
#' logLik(risk, data)
#'
#' free <- list(tfp.persistence = c(0.3, 0.99), tfp.sd = c(0.001, 0.1))
#' likelihood <- likelihood_function(risk, data, free)
#' likelihood(c(0.7, 0.02))
#'
#' # With flat priors within the bounds, this is the log posterior.
#' if (requireNamespace("mcmc", quietly = TRUE)) {
#'   chain <- mcmc::metrop(likelihood, c(0.8, 0.02), nbatch = 2000, scale = c(0.05, 0.002))
#'   apply(chain$batch, 2, quantile, c(0.05, 0.5, 0.95))
#' }
#' @export
logLik.hact_risk <- function(object, data, noise = NULL, ...) {
  check_no_dots(...)
  record <- check_risk(object, "object")
  observed <- read_sample(data, record)
  noise <- read_noise(noise, colnames(observed))
  check_enough_shocks(noise, sum(shock_values(record$shocks, "sd") > 0))
  warn_if_point_sampled(object, colnames(observed))
  covariances <- total_covariances(object, colnames(observed), nrow(observed) - 1)
  levels <- record$steady_state[colnames(observed)]
  value <- log_density(observed, levels, covariances, noise)
  if (is.na(value)) abort_singular(colnames(observed))
  warn_if_off_level(observed, levels, series_sd(covariances, noise))
  structure(value, df = 0L, nobs = observed_periods(observed), class = "logLik")
}

observed_periods <- function(observed) sum(rowSums(!is.na(observed)) > 0)

# NA if the covariance is singular.
log_density <- function(observed, levels, covariances, noise) {
  own <- variance_places(covariances, noise)
  covariances[own] <- covariances[own] + noise^2
  core_log_likelihood(observed - rep(levels, each = nrow(observed)), covariances)
}

abort_singular <- function(variables) {
  abort_input(
    "Among {ticked(variables)}, one series does not move, or follows exactly from the others.",
    hint = "Drop that series, or give it `noise`."
  )
}

#' @rdname logLik.hact_risk
#' @export
likelihood_function <- function(x, data, free, noise = NULL) {
  problem <- new_likelihood(x, data, free, noise)
  if (!"steady" %in% problem$kinds) {
    levels <- problem$economy$levels[colnames(problem$observed)]
    warn_if_off_level(problem$observed, levels, sd_before_search(x, problem))
  }
  as_likelihood(problem)
}

as_likelihood <- function(problem) {
  force(problem)
  function(parameters) likelihood_at(problem, check_point(parameters, colnames(problem$bounds)))
}

check_point <- function(parameters, wanted) {
  if (is.list(parameters)) parameters <- unlist(parameters)
  if (!is.numeric(parameters) || length(parameters) != length(wanted)) {
    abort_input(
      "`parameters` must have a number for each of {ticked(wanted)}, not {describe(parameters)}."
    )
  }
  if (is.null(names(parameters)) || identical(names(parameters), wanted)) {
    return(as.double(parameters))
  }
  as.double(check_names(parameters, "parameters", wanted)[wanted])
}
