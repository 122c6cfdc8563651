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
