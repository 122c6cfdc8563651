# The blocks of a life cycle, whose rows run by age, state and wealth.

is_retired <- function(model, age) {
  life <- model$life$arguments
  retirement <- life[["retirement"]] %||% Inf
  age >= round(retirement, age_digits) & retirement < life$ages[2]
}

cohort_size <- function(block) length(block$nodes) * length(block$model$income$levels)

# The first row of each age.
first_rows <- function(block) seq(1, length(block$columns$age), by = cohort_size(block))

# NULL for households that have none.
ages_of <- function(block) {
  if (!is.null(block$columns[["age"]])) block$columns$age[first_rows(block)]
}

cohort_rows <- function(block, k) (k - 1) * cohort_size(block) + seq_len(cohort_size(block))

# The borrowing limit at each of `age`.
limit_at <- function(block, age) {
  first <- first_rows(block)
  stats::approx(block$columns$age[first], block$columns$wealth[first], age, rule = 2)$y
}

# The named `columns` at `points` of age, wealth and state. Nodes move with the borrowing limit, so
# ages are joined at the same height above it.
interpolate_by_age <- function(block, columns, points) {
  ages <- ages_of(block)
  k <- findInterval(points$age, ages, all.inside = TRUE)
  share <- (points$age - ages[k]) / (ages[k + 1] - ages[k])
  unmoved <- points$wealth - limit_at(block, points$age) + block$nodes[1]
  states <- length(block$model$income$levels)
  lapply(block$columns[columns], function(column) {
    at <- function(k) interpolate(block$nodes, column, unmoved, points$state + (k - 1L) * states)
    (1 - share) * at(k) + share * at(k + 1L)
  })
}

predict_by_age <- function(block, newdata) {
  policies <- setdiff(names(block$columns), c("age", "wealth", "state", "mass", "density"))
  if (is.null(newdata)) return(block$columns[c("age", "wealth", "state", policies)])
  if (!is.list(newdata) || is.null(newdata[["age"]])) {
    abort_input("In a life cycle, `newdata` needs the columns `age` and `wealth`.")
  }
  wealth <- unname(check_numbers(newdata[["wealth"]], "newdata$wealth"))
  age <- rep_len(unname(check_numbers(newdata$age, "newdata$age")), length(wealth))
  range <- block$model$life$arguments$ages
  if (any(age < range[1] | age > range[2])) {
    abort_input("`newdata$age` must lie between {num(range[1])} and {num(range[2])}.")
  }
  shift <- limit_at(block, age) - block$nodes[1]
  if (any(wealth - shift < block$nodes[1] - rounding_slack * abs(shift))) {
    row <- which.min(wealth - shift) # nolint: object_usage_linter. The message uses it.
    abort_input(
      "`newdata` has wealth {num(wealth[row])} at age {num(age[row])}, below the borrowing limit",
      "of that age, {num(block$nodes[1] + shift[row])}."
    )
  }
  unmoved <- list(wealth = pmax(wealth - shift, block$nodes[1]), state = newdata[["state"]])
  state <- check_points(unmoved, "newdata", block$nodes, length(block$model$income$levels))$state
  points <- list(
    age = rep_len(age, length(state)), wealth = rep_len(wealth, length(state)), state = state
  )
  columns <- interpolate_by_age(block, policies, points)
  columns$value <- value_from(columns$certainty_equivalent, block$model$preferences$gamma)
  c(points, columns)
}

# Of the core's measure: the share of households at a limit that is not the user's, times the credit
# that it denies them over a life's income.
hidden_limit_share <- 1e-4

warn_of_hidden_limit <- function(block) {
  if (sum(block[["held_back"]]) <= hidden_limit_share) return(invisible())
  age <- ages_of(block)[which.max(block$held_back)]
  limit <- limit_at(block, age)
  life <- block$model$life$arguments
  is_elastic <- any(block$model[["hours"]]$maker %in% c("hours_separable", "hours_leisure"))
  cause <- if (life$bequest > 0 && abs(limit + life$bequest_shift) <= solver_noise * abs(limit)) {
    c("With a bequest motive, debt cannot exceed `bequest_shift`.", "Raise `bequest_shift`.")
  } else if (is_elastic && !is_retired(block$model, age)) {
    c(
      "That is the most that the solver lets hours repay by the end of life.",
      "Move `lower` towards zero, or lower `rho`."
    )
  } else {
    c(
      "That is what the worst state can repay by the end of life, and it serves all states.",
      "Make states that never change into types of `ha_population()`, or set `lower` to it."
    )
  }
  warn_hact(
    "limit", "Around age {num(age, 3)}, households are held at a limit of {num(limit, 3)}, not at",
    "`lower` = {num(block$model$grid$lower)}.", cause[1], hint = cause[2]
  )
}
