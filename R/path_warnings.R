# Warnings for paths that are distorted by their dates or by spikes in prices.

# Below this mass, those at the borrowing limit do not show in a response.
visible_mass <- 1e-3

# Where prices have a spike whose size depends on the steps.
warn_of_spikes <- function(economy) {
  if (isTRUE(economy$rate_spikes)) {
    warn_hact(
      "resolution", "With a risky asset at a given `premium`, bonds clear only by a spike in r",
      "at time 0 and at jumps. The rates beside those depend on the steps.",
      hint = "Let the premium clear a market, as in `aiyagari()`."
    )
  }
  is_revalued <- !economy$gives_prices && !is.null(record_of(economy$eq)$market$revaluation$wealth)
  if (!is_revalued || all(vapply(types_of(economy$model), function(x) x$grid$lower == 0, TRUE))) {
    return(invisible())
  }
  mass <- population_means(record_of(economy$eq)$households)$constrained
  if (mass < visible_mass) return(invisible())
  warn_hact(
    "resolution",
    "`revaluation` multiplies the wealth of the {num(100 * mass, 2)}% at the borrowing",
    "limit too, and can take them beyond it. Their consumption then has a spike at time 0, and the",
    "first dates depend on the grid, even in sign.",
    hint = "Set `lower` to 0, or make the asset whose price jumps an `illiquid_asset()`."
  )
}

# Where the dates distort a path.
warn_of_dates <- function(economy, columns, values, dates) {
  times <- dates$times
  columns <- lapply(columns, `[`, seq_along(times))
  warn_of_first_spike(economy, columns, values, times)
  warn_of_lone_first_date(economy, columns, values)
  if (any(vapply(columns, rings, TRUE))) warn_of_mistimed_cycle(economy, times, dates$breaks)
}

# Over a moment, a spike in an asset's return and a fall in its price cancel. Steps far shorter than
# the default can leave such a pair to the noise in households' response.
warn_of_first_spike <- function(economy, columns, values, times) {
  if (!economy$structure$has_prices) return(invisible())
  first <- min(
    first_step_share / rate_unit(economy$model), root_step(path_count(economy)$fastest_decay)
  )
  early <- times < first
  if (sum(early) < 2 || all(early)) return(invisible())
  has_spike <- function(x, noise = solver_noise * max(abs(x))) {
    is.numeric(x) && diff(range(x[early])) > diff(range(x[!early])) + noise
  }
  returns <- columns[intersect(c("r", "premium"), names(columns))]
  spiking <- names(Filter(function(x) has_spike(x, 1e-4 * rate_unit(economy$model)), returns))
  if (length(spiking) == 0 || any(vapply(values, has_spike, TRUE))) return(invisible())
  warn_hact(
    "resolution", "{ticked(spiking)} has a spike at time 0 that the paths do not have. It comes",
    "from steps that are too short for an asset with a price, and distorts the first dates.",
    hint = "Give `times` that start with a step of {num(first, 2)}."
  )
}

# Whether a path crosses its last value again and again. A long delay turns phases as a cycle does.
rings <- function(x) {
  gaps <- x - x[length(x)]
  sum(diff(sign(gaps[abs(gaps) > 5 * settled_share * max(abs(gaps))])) != 0) > 3
}

# Each radian of a cycle adds (frequency * step)^2 / 3 to the error of its phase.
warn_of_mistimed_cycle <- function(economy, times, breaks = NULL) {
  count <- path_count(economy)
  growth <- count$cycle_growth %||% 0
  if (growth == 0) return(invisible())
  # One that grows in time leads up to the last break, and is solved backward from there.
  if (growth > 0) times <- rev(times[times <= max(breaks, 0)])
  lag <- cumsum(abs(count$cycle_frequency * diff(times))^3 / 3)
  error <- pmin(lag, 1) * exp(growth * (times[-1] - times[1]))
  if (max(error, 0) < 5 * cycle_tolerance) return(invisible())
  warn_hact(
    "times", "The economy has a cycle of length {num(2 * pi / count$cycle_frequency, 2)}, whose",
    "turns", if (growth > 0) "before" else "after",
    "time {num(times[match(TRUE, error >= 5 * cycle_tolerance)], 2)} the dates mistime.",
    hint = "Give `times` with shorter steps, or damp the cycle more."
  )
}

# A response is continuous after time 0, unless the equations leave the flows at that date open.
warn_of_lone_first_date <- function(economy, columns, values) {
  if (isTRUE(economy$rate_spikes)) return(invisible())
  stands_out <- function(x) {
    noise <- if (is.numeric(x)) budget_noise * max(abs(x))
    isTRUE(is.numeric(x) && abs(x[1] - x[2]) > 2 * diff(range(x[-1])) + noise)
  }
  # A share of households can jump as a mass leaves its threshold, so only flows and prices count.
  judged <- intersect(names(columns), c(price_names, economy$faced, "consumption"))
  lone <- names(Filter(stands_out, columns[judged]))
  if (length(lone) == 0 || any(vapply(values, stands_out, TRUE))) return(invisible())
  warn_hact(
    "resolution", "{ticked(lone)} at time 0 is far from all later values, and depends on the",
    "first step. The equations may need a flow of infinite size at that moment.",
    hint = "Check that `states` names what cannot jump, and that `revaluation` covers what does."
  )
}
