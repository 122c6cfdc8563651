#' @rdname inequality
#' @export
quantile.hact_equilibrium <- function(x, probs = c(0.1, 0.25, 0.5, 0.75, 0.9), variable = "wealth",
                                      times = NULL, ...) {
  check_no_dots(...)
  probs <- unname(check_numbers(probs, "probs"))
  if (any(probs < 0 | probs > 1)) {
    abort_input("`probs` must lie between 0 and 1, but has {num(probs[probs < 0 | probs > 1][1])}.")
  }
  columns <- at_times(x, times, function(frame) {
    list(prob = probs, value = quantile_of(atoms_of(frame, variable), probs))
  })
  new_table(columns, "hact_quantiles", list(variable = variable))
}

#' @export
quantile.hact_hjb <- quantile.hact_equilibrium

#' @export
quantile.hact_transition <- quantile.hact_equilibrium

quantile_of <- function(atoms, probs) {
  # The allowance keeps a probability that ends exactly on an atom from slipping to the next.
  k <- findInterval(probs * (1 - rounding_slack), cumsum(atoms$mass), left.open = TRUE) + 1
  atoms$value[ifelse(probs == 1, length(atoms$value), pmin(k, length(atoms$value)))]
}
