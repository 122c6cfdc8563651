# The same economy on other grids, for refine() and for printing.

# The numbers of a result that depend on its grid.
grid_quantities <- function(x) {
  record <- record_of(x)
  if (inherits(x, "hact_equilibrium")) return(unlist(.subset(x, moving_columns(record))))
  means <- unlist(population_means(x))
  if (lowest_tail_exponent(record) <= 1) means[c("assets", "consumption", "risky")] <- Inf
  means[c("assets", "consumption", "constrained", part_means(record$model))]
}

moving_columns <- function(record) {
  columns <- equilibrium_columns(record$model, record$market, has_government = FALSE)
  c(setdiff(columns, "excess"), record$market$government$settings$balance)
}

# A function of a number of nodes and an order, or `NULL` for the model's own order and spacing. It
# returns the `values` of those quantities and of `statistics`, and the `top_mass`.
other_grid_solver <- function(x, statistics = list()) {
  solved <- record_of(record_of(x)$households %||% x)
  record <- record_of(x)
  clear <- if (inherits(x, "hact_equilibrium")) branch_follower(record)
  columns <- if (inherits(x, "hact_equilibrium")) moving_columns(record)
  function(n, order = NULL, age_parts = NULL) {
    # Two assets have a fifth of the cells of refine()'s grids, or else shrink with the first type.
    ratio <- if (is.null(order)) (n - 1) / (types_of(solved$model)[[1]]$grid$n - 1)
    model <- map_types(solved$model, regrid, solved$types, n, order, age_parts, ratio)
    if (!inherits(x, "hact_equilibrium")) {
      terms <- lapply(solved$types, `[[`, "terms")
      result <- without_grid_warning(solve_fpk(solve_at_terms(model, terms)))
      values <- c(grid_quantities(result), compute_statistics(statistics, result))
      return(list(values = values, top_mass = population_means(result)$top_mass))
    }
    found <- clear(model, with_households = length(statistics) > 0)
    values <- unlist(equilibrium_values(found, model, record$market)[columns])
    if (length(statistics) > 0) {
      values <- c(
        values, compute_statistics(statistics, new_equilibrium(found, model, record$market))
      )
    }
    list(values = values, top_mass = found$means$top_mass)
  }
}

# Relative: unknowns that move further from one grid to the next may have changed their branch.
doubtful_move <- 0.1

# The largest relative gap between two sets of unknowns, in which rates near zero count as `unit`.
unknowns_gap <- function(a, b, unit) max(abs(a - b) / pmax(abs(a), abs(b), unit))

# A function that clears the market of `record` for its model on other grids, on the same branch of
# steady states. After a long move, the way back to the model's own grids must lead to the start.
branch_follower <- function(record) {
  unit <- rate_unit(record$model)
  last <- record
  warm <- warm_at(record)
  leads_back <- function(found) {
    solved <- record_of(record$households)
    own <- map_types(solved$model, function(type, grids) {
      regrid(type, grids, type$grid$n, NULL)
    }, solved$types)
    back <- tryCatch(
      clear_market(own, record$market, warm = warm_at(found), with_households = FALSE),
      hact_error = function(e) NULL
    )
    !is.null(back) && unknowns_gap(back$unknowns, record$unknowns, unit) <= doubtful_move / 2
  }
  function(model, with_households) {
    found <- clear_market(model, record$market, warm = warm, with_households = with_households)
    if (unknowns_gap(found$unknowns, last$unknowns, unit) > doubtful_move && !leads_back(found)) {
      warm <<- warm_at(last)
      abort_other_branch(found, record)
    }
    last <<- found[c("unknowns", "slope")]
    found
  }
}

abort_other_branch <- function(found, record) {
  abort_hact(
    "no_equilibrium",
    c(
      "This steady state does not carry over to other grids: from it, the search ends at another,",
      "with {format_root(found, record)}."
    ),
    "It may exist only on this grid. Solve again with `order = 2` or a larger `n`."
  )
}

# What tells `solved` from other steady states of the economy in `record`.
format_root <- function(solved, record) {
  market <- record$market
  columns <- names(market$unknowns) %||% c("r", market$government$settings$balance)
  format_values(equilibrium_values(solved, record$model, market)[columns])
}

# `solved` is the type's entry in the record of its households. Each step in age is cut into
# `age_parts`.
regrid <- function(model, solved, n, order, age_parts = NULL, ratio = 1) {
  kind_of(model)$regrid(model, solved, n, order, age_parts, ratio)
}

# `grid` with `n` nodes, at the bound and the spacing that the solver chose.
resize_grid <- function(grid, solved, n, order) {
  grid$n <- as.integer(n)
  grid$upper <- solved$upper
  if (!is.na(solved$knee)) grid$knee <- solved$knee
  if (!is.null(order)) grid[c("order", "power")] <- list(order, max(grid$power, 2))
  grid
}

# Applies `f` to each type of a model, and its entry of `solved`.
map_types <- function(model, f, solved, ...) {
  if (!is_population(model)) return(f(model, solved[[1]], ...))
  model$types[] <- Map(f, model$types, solved, MoreArgs = list(...))
  model
}

# With little saving, the paper's scheme holds households at nodes, and its step between nodes acts
# as a risk. Where those effects are not small beside saving itself, the second order has a say.
warn_if_unresolved <- function(x) {
  frame <- record_of(x)$households %||% x
  model <- record_of(frame)$model
  rows <- length(frame$mass)
  steps <- abs(frame$consumption[-1] - frame$consumption[-rows])
  preferences <- types_of(model)[[1]]$preferences
  artifice <- max(1, preferences$gamma * preferences$psi) * sum(frame$mass[-rows] * steps)
  if (sum(frame$mass * abs(frame$saving)) >= 10 * artifice) return(invisible())

  spread <- function(x) measure_inequality(atoms_of(households_of(x), "wealth"))$sd
  second <- tryCatch(
    other_grid_solver(x, list(sd = spread))(types_of(model)[[1]]$grid$n, 2L)$values[["sd"]],
    hact_error = function(e) NA
  )
  # Where the second order finds no equilibrium on this grid, it disagrees too.
  if (isTRUE(abs(spread(x) - second) <= 0.1 * second)) return(invisible())
  warn_hact(
    "resolution", "The first-order scheme does not resolve so little saving: wealth has a standard",
    "deviation of {num(spread(x), 2)} with it,",
    if (is.na(second)) "which the second order does not confirm.",
    if (!is.na(second)) "and of {num(second, 2)} at second order.",
    hint = "Use `order = 2` in `wealth_grid()`."
  )
}
