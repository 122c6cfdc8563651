# Any market to first order, from central differences. Its variables are the unknowns, their
# derivatives in time, households' means and the shocks. Each has two points, which the code for
# paths takes for dates; one more is the steady state.

# Returns the `points` by group of variables, the `steps`, what the core needs of the `market`, its
# `derivatives`, and for the variables of a result their `levels` and `slopes`.
linearise_market <- function(eq, shocks) {
  steady_state <- steady_variables(eq, shocks)
  steps <- unlist(steady_state$steps, use.names = FALSE)
  group <- rep(
    factor(names(steady_state$steps), names(steady_state$steps)), lengths(steady_state$steps)
  )
  moves <- cbind(diag(steps), -diag(steps), 0)
  rows <- asplit(unlist(steady_state$values, use.names = FALSE) + moves, 1)
  points <- split(lapply(rows, as.vector), group)
  names(points$means) <- names(steady_state$values$means)
  names(points$shocks) <- names(shocks)

  found <- market_at_points(eq, points)
  columns <- c(found$columns[-1], points$shocks[!names(shocks) %in% names(found$columns)])
  columns <- lapply(columns[names(columns) != "shock"], rep_len, ncol(moves))
  inputs <- which(group %in% c("unknowns", "shocks"))
  linear <- list(
    points = points, steps = steps, group = group,
    levels = vapply(columns, `[`, numeric(1), ncol(moves)),
    slopes = t(central_slopes(do.call(rbind, columns), steps)[, group != "derivatives"]),
    market = c(found[c("terms", "reads", "is_state")], list(
      units = steady_state$units, points = rbind(inputs, inputs + length(steps)),
      steps = steps[inputs], bond_frequency = 0.5 / shortest_bond_step(eq)
    ))
  )
  by_mean <- linear$slopes[length(steady_state$units) + seq_along(points$means), ]
  shown <- names(points$means)[rowSums(abs(by_mean)) > 0]
  moving <- path_means(record_of(eq)$model, found$economy)
  linear$market$outputs <- union(
    c("assets", "saving", if ("illiquid" %in% found$reads) "illiquid_saving", found$reads),
    intersect(shown, moving)
  )
  linear$derivatives <- market_derivatives(linear, found$residuals, found$revaluation)
  linear
}

steady_variables <- function(eq, shocks) {
  model <- record_of(eq)$model
  set <- .subset(eq, intersect("premium", names(eq)))
  levels <- c(movable_numbers(eq, shocks), set, parameter_values(model))[names(shocks)]
  if (has_equations(eq, shocks)) {
    unknowns <- record_of(eq)$equations$steady_state
    units <- system_of(eq)$units
  } else {
    unknowns <- steady_unknowns(eq, dated_economy(eq, levels, 0))
    is_rate <- seq_along(unknowns) <= 1 + prices_risk(model, record_of(eq)$market)
    units <- as.double(ifelse(is_rate, rate_unit(model), pmax(abs(unknowns), 0.1)))
  }
  means <- unlist(population_means(record_of(eq)$households))
  sizes <- list(
    unknowns = units, derivatives = units, means = abs(means) + 0.01 * eq$consumption,
    shocks = pmax(abs(unlist(levels)), 0.01)
  )
  list(
    values = list(unknowns = unknowns, derivatives = 0 * unknowns, means = means, shocks = levels),
    steps = lapply(sizes, `*`, 1e-5), units = units
  )
}

# `values` has a column for each point. The result has one for each variable.
central_slopes <- function(values, steps) {
  count <- length(steps)
  change <- values[, seq_len(count), drop = FALSE] - values[, count + seq_len(count), drop = FALSE]
  change / rep(2 * steps, each = nrow(values))
}

# What path_columns() gives, with the `residuals`, the `revaluation` and the outline of the market.
market_at_points <- function(eq, points) {
  times <- seq_along(points$means$assets)
  economy <- dated_economy(eq, points$shocks, times)
  unknowns <- do.call(rbind, points$unknowns)
  found <- list(reads = character(), is_state = logical(length(points$unknowns)), revaluation = 1)
  if (!is.null(economy$market)) {
    at <- core_market_at(steady_types(eq), economy, unknowns, do.call(rbind, points$means))
    found[c("residuals", "reads", "quote")] <- at[c("excess", "reads", "quote")]
  } else if (!is.null(economy$parameters)) {
    system <- economy$equations$dated <- system_of(eq, economy$parameters)
    found[c("reads", "is_state")] <- system[c("reads", "is_state")]
    found$quote <- list(levels = c(unknowns))
    found$residuals <- system$residuals(
      points$unknowns, points$derivatives, points$means[system$reads]
    )
    if (is_equations(record_of(eq)$market)) {
      at <- equations_at_points(eq, points, record_of(eq)$market$parameters)
      found$revaluation <- at$revaluation
    }
  }
  solved <- list(means = points$means, quote = found$quote)
  c(found, path_columns(eq, economy, times, solved)[c("columns", "terms")], list(economy = economy))
}

# The `residuals` and the `revaluation` of equations under other `parameters`.
equations_at_points <- function(eq, points, parameters) {
  compiled <- record_of(eq)$equations$compiled
  unknowns <- names(compiled$unknowns)
  size <- length(points$means$assets)
  values <- c(
    stats::setNames(c(points$unknowns, points$derivatives), c(unknowns, derivative_name(unknowns))),
    points$means[compiled$reads], overwrite(parameters, points$shocks)
  )
  constants <- c(names(compiled$steadies), names(compiled$slopes))
  if (length(constants) > 0) {
    steady <- in_steady_state(compiled, lapply(values, function(x) x[length(x)]))
    values[constants] <- steady[constants]
  }
  list(
    residuals = evaluate_residuals(compiled, values, size),
    revaluation = revaluation_factors(compiled, values, size)
  )
}

# As the core's MarketDerivatives has them, with the residuals in the `steady` state.
market_derivatives <- function(linear, residuals, revaluation) {
  size <- 2 * length(linear$steps) + 1
  residuals <- matrix(as.double(residuals), ncol = size)
  group <- as.integer(linear$group)
  read <- which(group == 3)[match(linear$market$reads, names(linear$points$means))]
  inputs <- group %in% c(1, 4)
  columns <- c(which(group <= 2), read, which(group == 4))
  factors <- matrix(revaluation, 2, size)
  list(
    residuals = central_slopes(residuals, linear$steps)[, columns, drop = FALSE],
    revaluation = central_slopes(factors, linear$steps)[, inputs, drop = FALSE],
    steady = residuals[, size]
  )
}
