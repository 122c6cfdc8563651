# The distribution from which a transition starts.

mass_tolerance <- 1e-3 # Lets masses that were typed or rounded sum to 1

# The types of `eq` for the core, with their mass at time 0 on the nodes of that date.
with_initial_mass <- function(eq, initial, moving) {
  types <- steady_types(eq)
  shifts <- vapply(moving, function(terms) (terms[["limit_shift"]] %||% 0)[1], numeric(1))
  if (is.null(initial) && all(shifts == 0)) return(types)
  model <- record_of(eq)$model
  points <- check_initial(initial %||% eq, record_of(eq)$households)
  Map(function(type, name, shift) {
    rows <- if (is_population(model)) points$type == name else TRUE
    own <- lapply(points[names(points) != "type"], `[`, rows)
    if (abs(sum(own$mass) - type$share) > mass_tolerance) {
      abort_input(
        "`initial` gives the type `{name}` a mass of {num(sum(own$mass))}, not its share."
      )
    }
    if (is.null(initial)) {
      check_limit_start(shift, type$wealth[1], own)
      own$mass <- type$mass
    }
    type$mass <- mass_on_nodes(
      own, type$wealth + shift, type[["illiquid"]], length(type$terms$levels)
    )
    type
  }, types, type_names(model), shifts)
}

check_limit_start <- function(shift, lower, points) {
  if (shift <= 0 || all(points$mass[points$wealth < lower + shift] == 0)) return(invisible())
  abort_hact(
    "input",
    c(
      "The transition breaks down at time 0. The borrowing limit jumps from {num(lower)} to",
      "{num(lower + shift)}, faster than the poorest can repay."
    ),
    "Start `paths$lower` at its level in `eq`, and let it tighten slowly.", numbers = list(time = 0)
  )
}

# Returns `wealth`, `state`, `mass` and any `type`. A bare vector is the mass of the rows of
# `frame`.
check_initial <- function(initial, frame) {
  if (inherits(initial, "hact_equilibrium")) initial <- households_of(initial, "initial")
  mass <- unname(check_numbers(
    if (is.list(initial)) initial[["mass"]] else initial, "initial$mass"
  ))
  if (any(mass < 0) || abs(sum(mass) - 1) > mass_tolerance) {
    abort_input(
      "The mass of `initial` must be nonnegative and sum to 1,",
      "but runs from {num(min(mass))} and sums to {num(sum(mass))}."
    )
  }
  if (!is.list(initial) && length(mass) != nrow(frame)) {
    abort_input(
      "`initial` must have one mass for each of {count(nrow(frame))}",
      "nodes and states, not {count(length(mass))}."
    )
  }
  keys <- intersect(c("wealth", "illiquid", "state", "type"), record_of(frame)$columns)
  points <- .subset(if (is.list(initial)) initial else frame, keys)
  if (any(lengths(points) != length(mass))) {
    abort_input("`initial` needs the columns {ticked(c(keys, 'mass'))}.")
  }
  c(points, list(mass = mass))
}

far_tail_mass <- 1e-8 # Another grid's far tail, which holds next to nothing, need not fit this one.
rounded_mass <- 1e-15 # Less than this is rounding, wherever it lies.

# Mass between nodes is split so as to keep its mean.
mass_on_nodes <- function(points, nodes, layers, states) {
  beyond <- points$wealth > max(nodes) | (points[["illiquid"]] %||% 0) > max(layers, 0)
  held <- abs(points$mass) > ifelse(beyond, far_tail_mass, rounded_mass)
  places <- check_two_asset_points(lapply(points, `[`, held), "initial", nodes, layers, states)
  corners <- corners_of(nodes, layers, places)
  rows <- factor(corners$rows, seq_len(length(nodes) * max(length(layers), 1) * states))
  mass <- as.vector(tapply(points$mass[held] * corners$weights, rows, sum, default = 0))
  mass / sum(mass)
}

first_stocks <- function(problem) {
  if (is.null(problem$initial)) return(steady_stocks(problem$eq))
  mean_of <- function(x) sum(x * problem$initial$mass) / sum(problem$initial$mass)
  c(assets = mean_of(problem$initial$wealth), illiquid = mean_of(problem$initial[["illiquid"]]))
}

check_first_capital <- function(economy, problem) {
  has_firm <- isTRUE(economy$unknowns["capital"] > 0) && !is.null(economy$final)
  if (is.null(problem$initial) || !has_firm) return(invisible())
  wealth <- sum(first_stocks(problem))
  if (wealth > economy$parameters[["debt"]]) return(invisible())
  abort_input(
    "At time 0 households hold {num(wealth)}, which leaves no capital after public debt of",
    "{num(economy$parameters[['debt']])}.",
    hint = "Give an `initial` distribution with more wealth."
  )
}

# The first values that `initial` has for a market's states. Another equilibrium has them all, but
# gives only those that households hold.
given_states <- function(initial, economy) {
  names <- intersect(economy$states, if (is.list(initial)) names(initial))
  if (inherits(initial, "hact_equilibrium")) names <- intersect(names, unlist(held_states(economy)))
  vapply(setdiff(names, c(all_keys, "mass")), function(name) {
    check_number(unique(initial[[name]]), paste0("initial$", name))
  }, 1)
}

# For each of the core's sums of wealth and the assets that exist: the states in it.
held_states <- function(economy) {
  names <- names(economy$unknowns)
  lapply(economy$structure$ties, function(tie) {
    intersect(names[tie[seq_along(names)] != 0], economy$states)
  })
}

# By unknown: its value at time 0, or NA for that of the steady state. A state that households hold,
# and that `initial` does not give, takes up the change in their wealth.
first_states <- function(economy, problem) {
  states <- replace(NA * economy$unknowns, names(problem$states), problem$states)
  if (is.null(problem$initial)) return(states)
  stocks <- first_stocks(problem) - steady_stocks(problem$eq)
  places <- length(states) + length(economy$parameters) +
    match(names(stocks), core_mean_names()$named)
  for (k in seq_along(economy$structure$ties)) {
    tie <- economy$structure$ties[[k]]
    open <- intersect(held_states(economy)[[k]], names(states)[is.na(states)])
    gap <- sum(tie[places] * stocks, tie[seq_along(states)] * (states - economy$unknowns),
               na.rm = TRUE)
    size <- sum(abs(tie[places] * steady_stocks(problem$eq)))
    if (length(open) == 0 || abs(gap) <= steady_accuracy * size) next
    if (length(open) > 1) {
      abort_input(
        "`initial` changes households' wealth, which could be any of {ticked(open)}.",
        hint = "Give `initial` a column with the first value of all but one of them."
      )
    }
    states[open] <- economy$unknowns[open] - gap / tie[match(open, names(states))]
  }
  states
}
