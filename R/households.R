#' The households behind a result
#'
#' Policies, values and the distribution of wealth in an equilibrium or along a transition.
#'
#' @param eq A data frame from [solve_equilibrium()] or [solve_transition()].
#' @param times A numeric vector of times within a transition, or `NULL` for all its dates. Between
#'   dates, households are interpolated linearly.
#' @return A data frame with the columns of [solve_fpk()]. For a transition it has one block of rows
#'   per time, and a first column `time`.
#' @examples
#' model <- ha_model(epstein_zin(4, 0.5, 0.05), income_poisson(c(0.5, 1.5), c(0.2, 0.2)))
#' eq <- solve_equilibrium(model, aiyagari(0.95, 0.35, 0.1))
#' head(households(eq))
#' @export
households <- function(eq, times = NULL) {
  check_given(eq, "eq")
  if (inherits(eq, "hact_transition")) return(stack_dates(eq, times, "eq", identity))
  record <- check_result(
    eq, "eq", "hact_equilibrium", "`solve_equilibrium()` or `solve_transition()`"
  )
  check_no_times(times)
  core_copy(record$households)
}

check_no_times <- function(times) {
  if (!is.null(times)) abort_input("`times` applies only to a result of `solve_transition()`.")
}

# The frame of households that `x` is or holds.
households_of <- function(x, name = "x", needs_mass = TRUE) {
  record <- if (needs_mass) {
    check_result(
      x, name, c("hact_equilibrium", "hact_fpk"), "`solve_equilibrium()` or `solve_fpk()`"
    )
  } else {
    check_result(
      x, name, c("hact_equilibrium", "hact_hjb"), "`solve_hjb()` or `solve_equilibrium()`"
    )
  }
  record$households %||% x
}

# Applies `summarise` to the households at each time of a transition, and stacks the results.
stack_dates <- function(path, times, name, summarise) {
  record <- check_result(path, name, "hact_transition", "`solve_transition()`")
  times <- if (is.null(times)) path$time else unname(check_numbers(times, "times"))
  if (any(times < 0 | times > max(path$time))) {
    abort_input("`times` must lie between 0 and the horizon, {num(max(path$time))}.")
  }
  blocks <- lapply(times, function(time) summarise(households_at(record, path$time, time)))
  stacked <- lapply(names(blocks[[1]]), function(column) unlist(lapply(blocks, `[[`, column)))
  names(stacked) <- names(blocks[[1]])
  new_frame(c(list(time = rep(times, vapply(blocks, nrow, integer(1)))), stacked))
}

households_at <- function(record, dates, time) {
  k <- findInterval(time, dates, all.inside = TRUE)
  share <- (time - dates[k]) / (dates[k + 1] - dates[k])
  between <- function(by_date) (1 - share) * unlist(by_date[[k]]) + share * unlist(by_date[[k + 1]])
  path <- record$path
  terms <- as.list(between(path$terms))
  levels <- record$model$income$levels
  state <- rep(seq_along(levels), each = length(path$wealth))
  wealth <- rep(path$wealth, length(levels))
  income <- terms$w * levels[state] + terms$transfer
  equivalent <- between(path$certainty_equivalent)
  saving <- between(path$saving)
  mass <- between(path$mass)
  new_frame(list(
    wealth = wealth, state = state, income = income,
    value = value_from(equivalent, record$model$preferences$gamma),
    certainty_equivalent = equivalent, consumption = terms$r * wealth + income - saving,
    saving = saving, mass = mass, density = mass / node_widths(path$wealth)
  ))
}
