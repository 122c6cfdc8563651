# An economy with recurring shocks: that of new_economy(), with the dates on which it responds.

new_linear_economy <- function(eq, shocks, period, explain = TRUE) {
  economy <- new_economy(eq, names(shocks), "shocks")
  check_shocks_jump(economy)
  check_determinate(economy, explain = explain)
  rho <- rate_unit(economy$model)
  economy$drifting <- intersect(drifting_names(economy), economy$columns)
  economy$variables <- setdiff(union(economy$columns, names(shocks)), economy$drifting)
  economy$outputs <- path_means(economy)
  economy$levels <- steady_levels(economy)
  # Rounded, so that nearby parameters share their dates.
  for_roots <- 2^ceiling(log2(root_step(path_count(economy)$fastest_decay)))
  economy$scales <- list(
    first = min(period / 8, 0.002 / rho, for_roots), shortest = 1.5 * stable_step(economy),
    rho = rho, cycle = fading_cycle(path_count(economy))
  )
  economy
}

steady_levels <- function(economy) {
  means <- population_means(record_of(economy$eq)$households)
  unlist(
    path_columns(economy, seen_along(economy, economy$unknowns, list(), means), economy$variables)
  )
}

# A shock can set off a damped oscillation. This is its `life`, over which it fades by a factor e,
# and the first `step` that follows it, or NULL. Steps of BDF2 add a damping of their own, at the
# rate frequency^4 * step^3 / 4, and lose (frequency * step)^2 / 3 of each radian.
fading_cycle <- function(count) {
  if (!isTRUE(count$fading_growth < 0)) return(NULL)
  life <- -1 / count$fading_growth
  frequency <- count$fading_frequency
  for_damping <- (cycle_tolerance / life / frequency^4)^(1 / 3)
  for_phase <- sqrt(cycle_tolerance / life / frequency^3)
  step <- max(min(for_damping, for_phase), life / most_steps_in_life)
  # Rounded, so that nearby parameters share their dates.
  as.list(2^(round(2 * log2(c(life = life, step = step))) / 2))
}

most_steps_in_life <- 500

warn_of_long_cycle <- function(economy) {
  cycle <- economy$scales$cycle
  frequency <- path_count(economy)$fading_frequency
  if (is.null(cycle) || cycle$life * frequency^3 * cycle$step^2 / 3 < 5 * cycle_tolerance) {
    return(invisible())
  }
  warn_hact(
    "times", "The economy has a cycle of length {num(2 * pi / frequency, 2)} that fades only over",
    "{num(cycle$life, 2)}. Its late turns are mistimed, so variances can be far off.",
    hint = "Damp the cycle more."
  )
}

# The first step and the horizon. They change only in rare, large steps, so that most shocks share
# their dates.
response_span <- function(scales, decays) {
  horizon <- 200 / scales$rho
  factors <- 4^ceiling(log(c(max(decays) * scales$first / 0.03, 25 / min(decays) / horizon), 4))
  c(max(scales$first / max(factors[1], 1), scales$shortest), horizon * max(factors[2], 1))
}

# A geometric grid of dates. Its steps grow slowly while the economy's own dynamics last, and faster
# once it only follows the shock. The first step is of first order, so it is cut into shorter ones.
response_times <- function(scales, span) {
  cycle <- scales$cycle
  times <- c(0, span[1] * if (span[1] / 8 > scales$shortest) 2^-(3:0) else 1)
  while ((last <- times[length(times)]) < span[2]) {
    step <- span[1] + 0.06 * last + 0.2 * max(last - 5 / scales$rho, 0)
    if (!is.null(cycle) && last < 4 * cycle$life) {
      step <- min(step, max(cycle$step * (1 + 0.8 * last / cycle$life), scales$shortest))
    }
    # Steps that would make a false root wait until the economy has settled, and then pass quickly.
    step <- min(step, span[3] + 2 * max(last - 5 / scales$rho, 0))
    times <- c(times, last + step)
  }
  times
}

# Makes sure that the economy has its handle, and dates that suit `decays`. Returns whether the
# dates changed.
prepare_economy <- function(economy, decays) {
  if (!core_is_alive(economy$handle)) open_economy(economy)
  span <- c(response_span(economy$scales, decays), longest_step(economy))
  if (identical(span, economy$span)) return(FALSE)
  economy$times <- response_times(economy$scales, span)
  check_dynamic_size(record_of(economy$eq)$households, economy$times)
  economy$span <- span
  TRUE
}

# Gives the market other numbers, which leave households as they are.
set_numbers <- function(economy, parameters, unknowns = economy$unknowns) {
  if (!core_is_alive(economy$handle)) open_economy(economy)
  economy$parameters <- parameters
  economy$unknowns <- unknowns
  economy$count <- NULL
  found <- from_economy(core_set_numbers(economy$handle, form_in_time(economy)), economy)
  economy$structure <- found$structure
  economy$levels <- steady_levels(economy)
  check_determinate(economy, explain = FALSE)
}

# The core's response to a unit of one shock, with the `values` of `variables` and their `impulses`,
# as its moving averages read them. With `sizes` it is complete; see core_respond().
unit_response <- function(economy, shock, decay, variables, sizes = numeric()) {
  # Denormal numbers are slow.
  path <- exp(-decay * economy$times) * (decay * economy$times < 200)
  parameters <- lapply(stats::setNames(nm = names(economy$parameters)), function(name) {
    if (name %in% economy$moving) path * (name == economy$moving[shock])
  })
  given <- list(
    times = economy$times, parameters = parameters, sizes = sizes,
    wanted = intersect(variables, economy$outputs)
  )
  found <- from_economy(core_respond(economy$handle, given, economy$outputs), economy)
  names(found$unknowns) <- names(found$impulses) <- names(economy$unknowns)
  moves <- c(
    stats::setNames(found$unknowns[economy$shown_as], names(economy$shown_as)), found$unknowns,
    found$means, parameters
  )[variables]
  moves[lengths(moves) == 0] <- list(0 * path)
  impulses <- unname(found$impulses[variables])
  c(
    list(
      times = economy$times, values = matrix(unlist(moves, use.names = FALSE), length(path)),
      impulses = replace(impulses, is.na(impulses), 0), decay = decay, parameters = parameters
    ),
    found[c("unknowns", "means", "omission", "expected")]
  )
}
