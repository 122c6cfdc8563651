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
#' model <- ha_model(
#'   epstein_zin(4, 0.5, 0.05), income_poisson(c(0.5, 1.5), c(0.2, 0.2)), wealth_grid(order = 2)
#' )
#' eq <- solve_equilibrium(model, aiyagari(0.95, 0.35, 0.1))
#' head(households(eq))
#' @export
households <- function(eq, times = NULL) {
  check_given(eq, "eq")
  if (inherits(eq, "hact_transition")) return(new_frame(stack_dates(eq, times, "eq", as_plain)))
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

# The columns that `summarise` makes of the households of `x`, by time if that is a transition.
at_times <- function(x, times, summarise) {
  check_given(x, "x")
  if (inherits(x, "hact_transition")) return(stack_dates(x, times, "x", summarise))
  check_no_times(times)
  summarise(households_of(x))
}

stack_dates <- function(path, times, name, summarise) {
  record <- check_result(path, name, "hact_transition", "`solve_transition()`")
  times <- check_path_times(times, path)
  at <- function(time) summarise(households_at(record, path$time, time))
  first <- at(times[1])
  check_rows(as.double(length(first[[1]])) * length(times), most_dated_rows, "Give fewer `times`.")
  blocks <- c(list(first), lapply(times[-1], at))
  stacked <- lapply(names(blocks[[1]]), function(column) unlist(lapply(blocks, `[[`, column)))
  names(stacked) <- names(blocks[[1]])
  c(list(time = rep(times, vapply(blocks, function(x) length(x[[1]]), integer(1)))), stacked)
}

check_path_times <- function(times, path) {
  times <- if (is.null(times)) path$time else unname(check_numbers(times, "times"))
  if (any(times < 0 | times > max(path$time))) {
    abort_input("`times` must lie between 0 and the horizon, {num(max(path$time))}.")
  }
  times
}

# Households in a steady state, or as a transition starts.
initial_households <- function(x, name, needs_mass = TRUE) {
  check_given(x, name)
  if (!inherits(x, "hact_transition")) return(households_of(x, name, needs_mass))
  households_at(check_result(x, name, "hact_transition", "`solve_transition()`"), x$time, 0)
}

# A frame like that of solve_fpk(), with enough of a record for blocks_of().
households_at <- function(record, dates, time) {
  k <- findInterval(time, dates, all.inside = TRUE)
  share <- (time - dates[k]) / (dates[k + 1] - dates[k])
  types <- Map(function(path, model, weight) {
    between <- function(part) blend(path[[part]][[k]], path[[part]][[k + 1]], share)
    dated_block(path, model, weight, between)
  }, record$paths, types_of(record$model), shares_of(record$model))
  columns <- stack_types(lapply(types, `[[`, "columns"), record$model)
  check_mass(columns$mass)
  entries <- lapply(types, function(type) type[names(type) != "columns"])
  new_table(columns, NULL, list(model = record$model, types = entries), fresh = TRUE)
}

# Goes a `share` of the way between two numbers, or two lists of them.
blend <- function(early, late, share) {
  if (is.list(early)) Map(blend, early, late, share) else (1 - share) * early + share * late
}

dated_block <- function(path, model, weight, between) {
  terms <- between("terms")
  choices <- between("choices")
  levels <- terms[["levels"]] %||% model$income$levels
  nodes <- path$wealth + (terms[["limit_shift"]] %||% 0)
  layers <- path[["illiquid_nodes"]]
  points <- grid_points(nodes, layers, length(levels))
  gross <- terms$w * levels[points$state] * (choices[["hours"]] %||% 1)
  equivalent <- between("certainty_equivalent")
  mass <- weight * between("mass")
  columns <- list(
    income = (1 - terms$labor_tax) * gross^(1 - terms$progressivity) + terms$transfer,
    value = value_from(equivalent, model$preferences$gamma), certainty_equivalent = equivalent
  )
  list(
    columns = c(
      points, columns, choices, list(mass = mass, density = mass / cell_sizes(nodes, layers))
    ),
    grid_nodes = nodes, illiquid_nodes = layers,
    terms = terms, tail_exponent = path[["tail_exponent"]] %||% Inf
  )
}
