#' Estimate an economy by maximum likelihood
#'
#' Maximises [likelihood_function()] within the bounds of `free`. It climbs with [stats::nlminb()]
#' from the values in `x` and from the two best of some points spread over the bounds. Searches of
#' more than two seconds show their progress.
#'
#' The data and their limits are as in [logLik()][logLik.hact_risk]. A mean far from the steady
#' state at the estimates gets `hact_warning_data`. It is measured in the standard deviation at the
#' estimates, and also in the larger of that in `x` and the sample's own, since a search can explain
#' any level by a large and lasting shock.
#'
#' @section Standard errors:
#' They come from the curvature at the maximum, which also checks that no more is to be gained.
#'
#' * Parameters that the data cannot tell apart have `NA`, and `hact_warning_undefined` says which
#'   joint change leaves the likelihood as it is. The others have the errors that they would have
#'   without the redundancy.
#' * An estimate on a bound or at the edge of determinacy has `NA`, with the same class of warning.
#'   The errors of the others take it as known.
#' * If the log-likelihood falls by less than 0.5 over two standard errors, where a parabola falls
#'   by 2, the parameter is weakly identified and gets `hact_warning_weak`.
#'
#' @section Intervals:
#' `confint()` and `tidy()` give Wald intervals: in the arcsine of a persistence over one `period`,
#' the inverse of a shock's `sd`, the square of a `noise`, and any other parameter itself. They end
#' at the bounds of `free`, at a persistence of 0.9999, and where the economy has no likelihood with
#' the other parameters at their estimates. On the flat side of a weakly identified parameter they
#' run to that end. With no standard error they are `NA`.
#'
#' @inheritSection logLik.hact_risk Dates
#' @inheritParams logLik.hact_risk
#' @param x A data frame from [aggregate_risk()]; for `tidy()`, one from `estimate_economy()`.
#' @param object A data frame from `estimate_economy()`.
#' @param conf.int A logical: whether to add `conf.low` and `conf.high`.
#' @param conf.level A number between 0 and 1: the coverage of that interval.
#' @param parm A character or integer vector: the terms wanted, or `NULL` for all.
#' @param level A number between 0 and 1: the coverage of the intervals.
#' @return A data frame with `term`, `estimate` and `std.error`. It works with [coef()], [vcov()],
#'   `confint()`, [logLik()], [AIC()], [BIC()] and `tidy()`. [nobs()] counts the periods with an
#'   observation. `fitted()` returns [aggregate_risk()] at the estimates.
#' @examples
#' model <- ha_model(
#'   crra(2, 0.05), income_poisson(c(0.5, 1.5), c(0.2, 0.2)), wealth_grid(n = 300, order = 2)
#' )
#' eq <- solve_equilibrium(model, aiyagari(1, 0.36, 0.08))
#' risk <- aggregate_risk(eq, list(tfp = shock_ar1(0.8, 0.02)))
#' data <- simulate(risk, seed = 1, periods = 100)[c("time", "output")]
#' fit <- estimate_economy(risk, data, list(tfp.persistence = c(0.3, 0.99), tfp.sd = c(0.001, 0.1)))
#' tidy(fit, conf.int = TRUE)
#' AIC(fit)
#' @export
estimate_economy <- function(x, data, free, noise = NULL) {
  problem <- new_likelihood(x, data, free, noise)
  on.exit(release_economy(problem$economy))
  kinds <- problem$kinds[problem$places]
  scales <- Map(cube_scale, asplit(problem$bounds, 2), kinds)
  progress <- delayed_progress("Maximising the likelihood", environment())
  tried <- 0
  best <- -Inf
  f <- function(point) {
    value <- if (all(point >= 0 & point <= 1)) {
      likelihood_at(problem, unname(from_cube(scales, point)))
    } else {
      -Inf
    }
    tried <<- tried + 1
    best <<- max(best, value)
    progress(sprintf("%d points tried, best %.2f", tried, best))
    value
  }
  start <- unlist(
    Map(function(scale, value) scale$to(value), scales, problem$values[problem$places]),
    use.names = FALSE
  )
  cost <- match(kinds, c("noise", "sd", "persistence", "rule", "steady"))
  peak <- find_maximum_in_cube(f, start, order(cost))
  if (!is.finite(peak$value)) abort_no_likelihood(problem)
  peak <- leave_faces(f, reach_faces(f, peak), order(cost))

  estimates <- from_cube(scales, peak$point)
  warn_if_fit_off_level(x, problem, estimates)
  precision <- precision_at(f, peak, scales)
  record <- list(
    vcov = precision$vcov, limits = precision$limits, open = precision$open,
    log_likelihood = peak$value, periods = observed_periods(problem$observed),
    risk = record_of(x)[c("eq", "shocks", "period", "sampling")],
    values = split(replace(problem$values, problem$places, estimates), problem$kinds),
    steady_state = record_of(x)$steady_state
  )
  columns <- list(
    term = names(estimates), estimate = unname(estimates),
    std.error = unname(sqrt(diag(precision$vcov)))
  )
  new_solution(columns, "hact_estimate", record)
}

persistence_range <- c(1e-6, 0.9999) # Beyond these, responses are too fast or too long to follow.

# Maps `to` the unit interval and `from` it, on a scale on which the likelihood is nearer a
# parabola. `slope` is the derivative of `from`.
cube_scale <- function(bounds, kind) {
  bounds <- as.vector(bounds)
  if (kind == "persistence") {
    bounds <- pmin(pmax(bounds, persistence_range[1]), persistence_range[2])
    forward <- stats::qlogis
    back <- stats::plogis
    slope <- stats::dlogis
  } else {
    if (kind %in% c("sd", "noise")) bounds <- pmax(bounds, 0)
    # Logarithmic for a size, but for a stretch beside zero.
    shift <- if (kind %in% c("sd", "noise")) 1e-3 * bounds[2] * (bounds[1] == 0)
    forward <- if (is.null(shift)) identity else function(x) log(x + shift)
    back <- if (is.null(shift)) identity else function(x) exp(x) - shift
    slope <- if (is.null(shift)) function(x) 1 else exp
  }
  ends <- forward(bounds)
  within <- function(x) min(max(x, bounds[1]), bounds[2])
  list(
    to = function(x) (forward(within(x)) - ends[1]) / diff(ends),
    from = function(u) within(back(ends[1] + u * diff(ends))),
    slope = function(u) slope(ends[1] + u * diff(ends)) * diff(ends)
  )
}

from_cube <- function(scales, point) unlist(Map(function(scale, u) scale$from(u), scales, point))

abort_no_likelihood <- function(problem) {
  if (is.null(problem$failure)) abort_singular(colnames(problem$observed))
  abort_hact(
    "convergence", "The likelihood is -Inf at every point that was tried within `free`.",
    parent = problem$failure
  )
}
