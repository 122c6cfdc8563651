# The sizes that ?hact states. They aim at 4 GB a call, from the memory measured per row or node.

most_transition_values <- 2e7
most_linear_values <- 5e7
most_cohort_rows <- 1e7
most_jacobian_rows <- 4e7
most_panel_rows <- 2e7
most_dated_rows <- 1e7

# Factors grow with the square of the states, and all else with the states.
most_nodes <- function(states, order) floor(1e8 / (states * (states + 12) * order))

check_nodes <- function(model) {
  states <- length(model$income$levels)
  most <- most_nodes(states, order_of(model))
  if (model$grid$n <= most) return(invisible())
  abort_input(
    "`n` = {count(model$grid$n)} nodes is beyond the size limit, which for",
    "{states} income states is {count(most)}.",
    hint = "Use fewer nodes or states. `refine()` removes most of the grid's error."
  )
}

cohort_rows_of <- function(model, ages) as.double(model$grid$n) * length(model$income$levels) * ages

manageable_schedule <- function(model, ages) {
  schedule <- life_schedule(model, ages)
  rows <- cohort_rows_of(model, length(schedule$age))
  if (is.null(ages) && rows > most_cohort_rows) {
    abort_input(
      "With {length(schedule$age)} ages, nodes and states come to {count(rows)} rows, beyond the",
      "size limit of {count(most_cohort_rows)}.",
      hint = "Use a smaller `n`, or fewer income states."
    )
  }
  schedule
}

check_types_together <- function(types) {
  share <- sum(vapply(types, function(type) kind_of(type)$share_of_limit(type), 1))
  if (share <= 1) return(invisible())
  abort_input(
    "Together, the {length(types)} types are {num(share, 3)} times the size limit.",
    hint = "Use fewer nodes, states or types. `refine()` removes most of the grid's error."
  )
}

# The steady state, and what is made from it, counts as ten more dates.
check_dynamic_size <- function(frame, times, most = most_linear_values) {
  if (as.double(nrow(frame)) * (length(times) + 10) <= most) return(invisible())
  abort_input(
    "{count(nrow(frame))} nodes and states at {count(length(times))} dates are beyond the size",
    "limit of {count(most)} values.",
    hint = "Use a smaller `n`, or fewer `times`."
  )
}

check_rows <- function(rows, most, hint) {
  if (rows <= most) return(invisible())
  abort_input(
    "The result would have {count(rows)} rows, beyond the size limit of {count(most)}.", hint = hint
  )
}
