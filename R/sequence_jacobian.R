#' Sequence-space Jacobians
#'
#' How households' aggregates at each date respond, to first order, to a change of one input at one
#' date that they learn of at time 0. Other inputs stay as in `eq`; no market clears. It uses the
#' fake-news method of Auclert, Bardoczy, Rognlie and Straub (2021).
#'
#' @section Time grid and scaling:
#' The default dates are 201, evenly spaced from 0 to `horizon`. `value` is the change of the
#' output's level at `time`, per unit change of the input's level at the date `shock_time` alone. So
#' the matrix times a path of deviations at the dates is the path of responses, with no further
#' weights. A date stands for about one step of time, so entries shrink with the step: divide by it
#' for a kernel in continuous time. Wealth is given at time 0, so an input at date 0 alone moves
#' only that date's consumption.
#'
#' The entries are the exact derivatives of [solve_transition()] with given prices on the same
#' dates. With even steps, one backward pass serves all dates. With uneven `times`, each date has
#' its own.
#'
#' @inheritParams solve_transition
#' @param inputs A character vector from `"r"` and `"w"` (both before tax), `"transfer"` and
#'   `"rho"`.
#' @param outputs A character vector from `"assets"` and `"consumption"`.
#' @param x A data frame from `sequence_jacobian()`.
#' @param output,input Strings that pick one pair, or `NULL` where `x` has only one.
#' @param ... Not used.
#' @return A data frame with `output`, `input`, `time`, `shock_time` and `value`. `as.matrix()`
#'   gives one pair, with a row for each `time` and a column for each `shock_time`.
#' @references Auclert, A., Bardoczy, B., Rognlie, M. and Straub, L. (2021). Using the
#'   sequence-space Jacobian to solve and estimate heterogeneous-agent models. *Econometrica* 89(5).
#' @examples
#' model <- ha_model(
#'   epstein_zin(4, 0.5, 0.05), income_poisson(c(0.5, 1.5), c(0.2, 0.2)), wealth_grid(n = 300)
#' )
#' eq <- solve_equilibrium(model, aiyagari(tfp = 0.95, alpha = 0.35, delta = 0.1))
#' jacobian <- sequence_jacobian(eq, inputs = c("r", "w"), outputs = "assets", horizon = 100)
#' as.matrix(jacobian, input = "r")[1:4, 1:4]
#' plot(jacobian)
#' @export
sequence_jacobian <- function(eq, inputs = c("r", "w"), outputs = c("assets", "consumption"),
                              horizon, times = NULL) {
  check_equilibrium(eq)
  inputs <- check_choice(inputs, "inputs", c("r", "w", "transfer", "rho"), several = TRUE)
  outputs <- check_choice(outputs, "outputs", c("assets", "consumption"), several = TRUE)
  times <- choose_times(horizon, times, function(end) seq(0, end, length.out = 201))
  check_dynamic_size(households(eq), times)

  taxes <- resting_market(eq, given_prices = TRUE)
  unit <- c(r = 1 - taxes$capital_tax, w = 1 - taxes$labor_tax, transfer = 1, rho = 1)
  news <- lapply(inputs, function(input) as.list(unit * (names(unit) == input)))
  solved <- from_core(core_jacobians(
    rest_for_core(eq), news, times, control_for_core(solver_control())
  ))
  cells <- length(times)^2
  pairs <- length(inputs) * length(outputs)
  columns <- list(
    output = rep(outputs, each = cells * length(inputs)),
    input = rep(rep(inputs, each = cells), length(outputs)),
    time = rep(times, length(times) * pairs),
    shock_time = rep(rep(times, each = length(times)), pairs),
    value = unlist(lapply(outputs, function(output) lapply(solved$by_input, `[[`, output)))
  )
  new_table(columns, "hact_jacobian", fresh = TRUE)
}

#' @rdname sequence_jacobian
#' @export
as.matrix.hact_jacobian <- function(x, output = NULL, input = NULL, ...) {
  check_no_dots(...)
  check_result(x, "x", "hact_jacobian", "`sequence_jacobian()`")
  pick <- function(choice, name) {
    present <- unique(x[[name]])
    x[[name]] == check_choice(choice %||% present, name, present)
  }
  pair <- as_plain(x)[pick(output, "output") & pick(input, "input"), ]
  times <- sort(unique(pair$time))
  shock_times <- sort(unique(pair$shock_time))
  result <- matrix(
    NA_real_, length(times), length(shock_times),
    dimnames = list(time = num(times, 7), shock_time = num(shock_times, 7))
  )
  result[cbind(match(pair$time, times), match(pair$shock_time, shock_times))] <- pair$value
  result
}
