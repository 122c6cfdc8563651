#' Estimate an economy by maximum likelihood
#'
#' Maximises [likelihood_function()] within the bounds of `free`. It climbs with [stats::nlminb()]
#' from the values in `x` and from the two best of some points spread over the bounds. Searches of
#' more than two seconds show their progress.
#'
#' Standard errors come from the curvature at the maximum, which also checks that no more is to be
#' gained. They are `NA`, with `hact_warning_undefined`, for an estimate on a bound or at the edge
#' of determinacy, and for parameters that the data cannot tell apart.
#'
#' @inheritParams logLik.hact_risk
#' @param x A data frame from [aggregate_risk()]; for `tidy()`, one from `estimate_economy()`.
#' @param object A data frame from `estimate_economy()`.
#' @param conf.int A logical: whether to add `conf.low` and `conf.high`.
#' @param conf.level A number between 0 and 1: the coverage of that interval.
#' @return A data frame with `term`, `estimate` and `std.error`. It works with [coef()], [vcov()],
#'   [confint()], [logLik()], [AIC()], [BIC()] and `tidy()`. `fitted()` returns [aggregate_risk()]
#'   at the estimates.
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
  parameters_at <- function(point) unlist(Map(function(scale, u) scale$from(u), scales, point))
  progress <- delayed_progress("Maximising the likelihood", environment())
  tried <- 0
  best <- -Inf
  f <- function(point) {
    value <- if (all(point >= 0 & point <= 1)) {
      likelihood_at(problem, unname(parameters_at(point)))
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

  estimates <- parameters_at(peak$point)
  above <- parameters_at(pmin(peak$point + 1e-6, 1))
  slopes <- (above - parameters_at(pmax(peak$point - 1e-6, 0))) / 2e-6
  covariance <- inverse_information(curvature_at(f, peak), names(estimates)) * outer(slopes, slopes)
  record <- list(
    vcov = covariance, log_likelihood = peak$value, periods = nrow(problem$observed),
    risk = record_of(x)[c("eq", "shocks", "period", "sampling")],
    values = split(replace(problem$values, problem$places, estimates), problem$kinds),
    steady_state = record_of(x)$steady_state
  )
  columns <- list(
    term = names(estimates), estimate = unname(estimates),
    std.error = unname(sqrt(diag(covariance)))
  )
  new_solution(columns, "hact_estimate", record)
}

# Maps `to` the unit interval and `from` it, on a scale on which the likelihood is nearer a
# parabola.
cube_scale <- function(bounds, kind) {
  bounds <- as.vector(bounds)
  if (kind == "persistence") {
    bounds <- pmin(pmax(bounds, 1e-6), 0.9999)
    forward <- stats::qlogis
    back <- stats::plogis
  } else {
    if (kind %in% c("sd", "noise")) bounds <- pmax(bounds, 0)
    # Logarithmic for a size, but for a stretch beside zero.
    shift <- if (kind %in% c("sd", "noise")) 1e-3 * bounds[2] * (bounds[1] == 0)
    forward <- if (is.null(shift)) identity else function(x) log(x + shift)
    back <- if (is.null(shift)) identity else function(x) exp(x) - shift
  }
  ends <- forward(bounds)
  within <- function(x) min(max(x, bounds[1]), bounds[2])
  list(
    to = function(x) (forward(within(x)) - ends[1]) / diff(ends),
    from = function(u) within(back(ends[1] + u * diff(ends)))
  )
}

abort_no_likelihood <- function(problem) {
  if (is.null(problem$failure)) abort_singular(colnames(problem$observed))
  abort_hact(
    "convergence", "The likelihood is -Inf at every point that was tried within `free`.",
    parent = problem$failure
  )
}

# The covariance on the cube, with NA for coordinates that have none.
inverse_information <- function(local, terms) {
  covariance <- matrix(NA_real_, length(terms), length(terms), dimnames = list(terms, terms))
  edge <- setdiff(seq_along(terms), local$inside)
  if (length(edge) > 0) {
    warn_hact(
      "undefined", "The estimate of {ticked(terms[edge])} lies on a bound, or where the economy",
      "ceases to have one path, so it has no standard error."
    )
  }
  kept <- identified(-local$hessian, -local$finer)
  if (length(kept) < length(local$inside)) {
    warn_hact(
      "undefined", "The data do not pin down",
      "{ticked(terms[setdiff(local$inside, local$inside[kept])])}, so there is no standard error."
    )
  }
  if (length(kept) == 0) return(covariance)
  inverse <- solve(-local$hessian[kept, kept, drop = FALSE])
  gain <- sum(local$gradient[kept] * inverse %*% local$gradient[kept]) / 2
  if (gain > 0.05) {
    abort_hact(
      "convergence", "The search stopped about {num(gain, 2)} below the highest log-likelihood.",
      "Narrow the bounds in `free`, or start from other values in `x`."
    )
  }
  covariance[local$inside[kept], local$inside[kept]] <- inverse * outer(
    local$steps[kept], local$steps[kept]
  )
  covariance
}

# The coordinates that take no part in a direction along which `information` is flat. Along a
# curved ridge, what looks like curvature shrinks with the steps, and so in `finer`.
identified <- function(information, finer) {
  kept <- which(diag(information) > 1e-6 & rowSums(!is.finite(information)) == 0)
  while (length(kept) > 1) {
    parts <- eigen(stats::cov2cor(information[kept, kept]), symmetric = TRUE)
    flattest <- parts$vectors[, length(kept)] / sqrt(diag(information)[kept])
    again <- sum(flattest * finer[kept, kept] %*% flattest)
    if (parts$values[length(kept)] > 1e-4 && isTRUE(again > 0.4 * parts$values[length(kept)])) break
    kept <- kept[abs(parts$vectors[, length(kept)]) < 0.1 / sqrt(length(kept))]
  }
  kept
}
