# From the user's `paths` to the dated markets that the core reads.

# Returns a named list of functions of time.
check_paths <- function(paths) {
  check_given(paths, "paths")
  if (!is.list(paths) && !is.null(paths)) {
    abort_input(
      "`paths` must be a named list of functions of time, not {describe(paths)}.",
      hint = "For example, `list(tfp = function(t) 1 - 0.03 * exp(-0.2 * t))`."
    )
  }
  paths <- check_names(as.list(paths), "paths")
  Map(as_path, paths, sprintf("paths$%s", names(paths)))
}

# A path whose jumps and kinks are known has them in its attribute "knots", and is vectorised.
as_path <- function(path, name) {
  if (stats::is.stepfun(path)) {
    evaluate_at(path, c(0, stats::knots(path)), name)
    return(structure(function(t) path(t), knots = stats::knots(path)))
  }
  if (is.function(path)) return(path)
  if (is.data.frame(path)) return(join_linearly(path, name))
  level <- check_number(path, name)
  structure(function(t) rep(level, length(t)), knots = numeric())
}

# A time that appears twice is a jump. Before the first time and after the last, the path is flat.
join_linearly <- function(frame, name) {
  if (!all(c("time", "value") %in% names(frame))) {
    abort_input("`{name}` needs the columns `time` and `value`, but has {ticked(names(frame))}.")
  }
  time <- unname(check_numbers(frame[["time"]], paste0(name, "$time")))
  value <- unname(check_numbers(frame[["value"]], paste0(name, "$value")))[order(time)]
  time <- sort(time)
  if (any(diff(time, lag = 2) == 0)) {
    abort_input("`{name}$time` may hold a time twice, for a jump, but no more often.")
  }
  slopes <- c(ifelse(diff(time) > 0, diff(value) / diff(time), 0), 0)
  path <- function(t) {
    k <- pmax(findInterval(t, time), 1)
    value[k] + slopes[k] * pmax(t - time[k], 0)
  }
  structure(path, knots = unique(time))
}

evaluate_path <- function(paths, name, times) {
  evaluate_at(paths[[name]], times, paste0("paths$", name))
}

gives_prices <- function(paths) any(c("r", "w") %in% names(paths))

# The market at rest, as the core reads it. With given prices it only passes them to households,
# taxed as in the equilibrium.
resting_market <- function(eq, given_prices) {
  record <- record_of(eq)
  if (given_prices) {
    terms <- record_of(record$households)$terms
    taxes <- list(labor_tax = 0, capital_tax = 0)
    if (!is.null(record$market$government)) taxes <- .subset(eq, names(taxes))
    return(c(taxes, list(
      r = terms$r / (1 - taxes$capital_tax), wage = eq$w, transfer = terms$transfer,
      rho = terms$rho,
      balance = "none", mean_level = mean_level(record$model$income)
    )))
  }
  if (is_custom(record$market)) {
    abort_input(
      "`eq` has a custom market, which cannot be cleared along a path.",
      hint = "Use `aiyagari()` or `huggett()`, or give `paths` of `r` and `w`."
    )
  }
  fields <- market_for_core(record$market, record$model)
  if (is.null(record$market$government)) {
    fields <- c(fields[names(fields) != "balance"], government()$settings)
  }
  fields
}

# The resting market with a value per date for each parameter that has a path.
dated_market <- function(eq, paths, times) {
  market <- resting_market(eq, gives_prices(paths))
  movable <- if (gives_prices(paths)) {
    c("r", "w", "rho", "transfer", "labor_tax", "capital_tax")
  } else {
    intersect(c("tfp", "bonds", "rho", instruments), names(market))
  }
  if (market$balance %in% names(paths)) {
    abort_input(
      "`{market$balance}` balances the budget, so `paths` cannot set it.",
      hint = "Solve `eq` with a `government()` that names another instrument in `balance`."
    )
  }
  check_names(paths, "paths", setdiff(movable, market$balance))
  if (gives_prices(paths)) market$r <- rep(market$r, length(times))
  for (name in names(paths)) {
    values <- check_path_range(evaluate_path(paths, name, times), name, times)
    if (name == "debt") check_no_jump(values, market$debt, name)
    market[[if (name == "w") "wage" else name]] <- values
  }
  market
}

check_path_range <- function(values, name, times) {
  positive <- name %in% c("tfp", "rho", "w")
  wrong <- which(if (positive) values <= 0 else endsWith(name, "_tax") & values >= 1)[1]
  if (!is.na(wrong)) {
    abort_input(
      "`paths${name}` must stay", if (positive) "above 0," else "below 1,",
      "but is {num(values[wrong])} at time {num(times[wrong])}.",
      hint = "Paths give levels, not deviations or percentages."
    )
  }
  values
}

check_no_jump <- function(values, resting, name) {
  if (abs(values[1] - resting) > 1e-9 * max(abs(c(values, resting)))) {
    abort_input(
      "`paths${name}` starts at {num(values[1], 7)},",
      "but households hold {num(resting, 7)} and wealth cannot jump.",
      hint = "Start the path at its level in `eq`, and let it move from there."
    )
  }
}

# For each parameter that moves, its deviation from rest by date.
deviations <- function(market, rest) {
  dated <- names(market)[lengths(market) > 1]
  Map(`-`, market[dated], rest[dated])
}

# Whether every parameter is back at rest by the last date, to this share of its largest deviation.
is_temporary <- function(market, rest, share) {
  all(vapply(
    deviations(market, rest), function(x) abs(x[length(x)]) <= share * max(abs(x)), logical(1)
  ))
}

# What the core needs to rebuild an equilibrium.
rest_for_core <- function(eq, rate = eq$r) {
  frame <- record_of(eq)$households
  list(
    model = record_of(eq)$model, wealth = nodes_of(frame), mass = frame$mass,
    terms = record_of(frame)$terms, r = rate
  )
}

# The columns that transitions and impulse responses share.
path_columns <- function(eq, paths, times, solved) {
  market <- record_of(eq)$market
  output <- solved$quote$output
  if (gives_prices(paths) && market$maker == "aiyagari") {
    firm <- market_for_core(market, record_of(eq)$model)
    capital <- pmax(solved$assets - (firm$debt %||% 0), 0)
    output <- firm$tfp * capital^firm$alpha * firm$labor^(1 - firm$alpha)
  }
  has_budget <- !gives_prices(paths) &&
    (!is.null(market$government) || any(instruments %in% names(paths)))
  c(
    list(
      time = times, r = solved$r, w = solved$quote$w, assets = solved$assets,
      consumption = solved$consumption, output = output
    ),
    if (has_budget) solved$quote[instruments]
  )
}
