# An economy to first order, as an environment that keeps what the core has worked out.

new_linear_economy <- function(eq, shocks, period) {
  eq <- with_equations(eq, shocks)
  check_shocks_jump(shocks, eq)
  check_one_path(roles_of(eq)$spare_paths %||% 0, eq)
  economy <- list2env(linearise_market(eq, shocks))
  rho <- rate_unit(record_of(eq)$model)
  economy$eq <- eq
  economy$levels <- unlist(overwrite(as.list(economy$levels), as_plain(eq)))
  economy$must_be_determinate <- may_be_indeterminate(eq, shocks)
  economy$scales <- list(
    first = min(period / 8, 0.002 / rho), shortest = 1.5 * stable_step(eq, shocks), rho = rho,
    drift = roles_of(eq)$drift %||% 0, cycle = fading_cycle(roles_of(eq))
  )
  economy
}

# The `life` of a cycle that shocks set off, and the first `step` that it needs, or NULL. Steps damp
# it at the rate frequency^4 * step^3 / 4, which must stay far below its own.
fading_cycle <- function(roles) {
  if (!isTRUE(roles$cycle_growth < 0)) return(NULL)
  life <- -1 / roles$cycle_growth
  step <- max((0.01 / life / roles$cycle_frequency^4)^(1 / 3), life / 250)
  # Rounded, so that nearby parameters share their dates.
  as.list(2^(round(2 * log2(c(life = life, step = step))) / 2))
}

# The first step and the horizon. They change only in rare, large steps, so that most shocks share
# their dates.
response_span <- function(scales, decays) {
  horizon <- (if (scales$drift > 0) 40 else 200) / scales$rho
  factors <- 4^ceiling(log(c(max(decays) * scales$first / 0.03, 25 / min(decays) / horizon), 4))
  c(max(scales$first / max(factors[1], 1), scales$shortest), horizon * max(factors[2], 1))
}

# Steps grow slowly while the economy's own dynamics last. Later it only follows the shock, which
# long steps do not harm, unless errors in wealth `drift`. The first step is cut, being of first
# order.
response_times <- function(scales, span) {
  longest <- if (scales$drift > 0) 0.5 / scales$drift else Inf
  if (span[2] / longest > 1000) {
    abort_input(
      "`shocks` are too persistent for equations that clear the goods market.",
      hint = "Clear the asset market instead."
    )
  }
  cycle <- scales$cycle
  times <- c(0, span[1] * if (span[1] / 8 > scales$shortest) 2^-(3:0) else 1)
  while ((last <- times[length(times)]) < span[2]) {
    step <- span[1] + 0.06 * last + 0.2 * max(last - 5 / scales$rho, 0)
    if (!is.null(cycle) && last < 4 * cycle$life) {
      step <- min(step, max(cycle$step * (1 + last / cycle$life), scales$shortest))
    }
    times <- c(times, last + min(step, longest))
  }
  times
}

# Makes sure that the core has households' Jacobians on dates that suit `decays`, and the market's
# current derivatives. Returns whether anything changed.
prepare_economy <- function(economy, decays) {
  span <- response_span(economy$scales, decays)
  is_switched <- !identical(span, economy$span)
  if (is_switched) switch_span(economy, span)
  if (!core_is_alive(economy$handle)) {
    economy$factored <- NULL
    economy$times <- response_times(economy$scales, span)
    check_dynamic_size(record_of(economy$eq)$households, economy$times)
    economy$handle <- from_core(
      core_linear_economy(steady_types(economy$eq), economy$market, economy$times)
    )$handle
  }
  if (identical(economy$factored, economy$derivatives)) return(is_switched)
  economy$factored <- NULL
  derivatives <- economy$derivatives
  if (!all(is.finite(c(derivatives$residuals, derivatives$revaluation)))) {
    abort_input("The market has no finite derivatives at its steady state.")
  }
  check_one_path(from_core(core_set_market(
    economy$handle, derivatives$residuals, derivatives$revaluation, economy$must_be_determinate
  ))$spare_paths, economy$eq)
  economy$factored <- derivatives
  TRUE
}

# A search can cross between two spans at every step, so the work on the last few is `parked`.
switch_span <- function(economy, span) {
  fields <- c("span", "times", "handle", "factored")
  parked <- economy$parked
  if (core_is_alive(economy$handle)) {
    parked <- c(list(mget(fields, economy, ifnotfound = list(NULL))), parked)
  }
  found <- Position(function(work) identical(work$span, span), parked, nomatch = 0)
  work <- if (found > 0) parked[[found]] else list(span = span)
  for (field in fields) economy[[field]] <- work[[field]]
  parked[found] <- NULL
  lapply(parked[-(1:2)], release_work)
  economy$parked <- utils::head(parked, 2)
}

release_work <- function(work) if (core_is_alive(work$handle)) core_release(work$handle)

release_economy <- function(economy) {
  lapply(c(list(economy), economy$parked), release_work)
  economy$handle <- economy$factored <- economy$parked <- NULL
}

# The response of `variables` to a unit of one shock, as the core's moving averages read it.
unit_response <- function(economy, shock, decay, variables) {
  slopes <- economy$slopes[, variables, drop = FALSE]
  found <- core_respond(economy$handle, shock, decay, slopes, length(economy$market$units))
  list(times = economy$times, values = from_core(found)$values, decay = decay)
}
