# The steady state of a market that is written as equations.

# Returns the core's result, with the `model` that has the market's values of its parameters.
clear_equations <- function(model, market, how, warm, with_households) {
  compiled <- compile_equations(market)
  structural <- c(
    "gamma", "psi", if (has_life_cycle(model)) c("retirement", "profile", "mortality")
  )
  fixed <- intersect(structural, base_name(names(market$unknowns), model))
  if (length(fixed) > 0) {
    abort_input(
      "{ticked(fixed)} cannot be an unknown.", hint = "Rename it, or use `calibrate_equilibrium()`."
    )
  }
  search <- function(guess, nearby = NULL) {
    compiled$unknowns[] <- guess
    shared <- c(as.list(compiled$unknowns), market$parameters)
    shared <- shared[shared_names(model, names(shared))]
    if (length(shared) > 0) model <- do.call(update.hact_model, c(list(object = model), shared))
    system <- equations_for_core(model, market, compiled)
    solved <- core_equilibrium(
      types_for_core(model), system, how, nearby, !is.null(warm), with_households
    )
    c(solved, list(model = model))
  }
  solved <- search_until_sized(search, warm$unknowns %||% compiled$unknowns)
  if (!is.null(solved[["failure"]])) abort_unsolved(solved, compiled, market)
  solved <- past_zero_rate(solved, search, compiled)
  if (all(c("assets", "consumption") %in% compiled$reads)) {
    check_independent(solved$unknowns, solved$model, market, compiled)
  }
  # The model must carry what was found of its own parameters.
  if (length(shared_names(model, names(market$unknowns))) > 0) {
    solved <- from_core(search(solved$unknowns))
  }
  if (!is.null(warm)) warm$unknowns <- solved$unknowns
  solved
}

# Steps are measured in units of the guess. A search that fails far from it starts again from there.
search_until_sized <- function(search, guess) {
  for (attempt in 1:8) {
    solved <- search(guess)
    if (!identical(solved[["failure"]], "system_not_cleared")) break
    nearest <- numbered(solved, "unknown")
    if (all(abs(log((abs(nearest) + 0.1) / (abs(guess) + 0.1))) < log(3))) break
    guess <- nearest
  }
  solved
}

numbered <- function(solved, prefix) {
  count <- sum(startsWith(names(solved$numbers), "unknown_"))
  unname(solved$numbers[paste0(prefix, "_", seq_len(count))])
}

# At a rate of zero, the goods market clears whatever households hold.
past_zero_rate <- function(solved, search, compiled) {
  place <- match("r", names(compiled$unknowns))
  unit <- rate_unit(solved$model)
  is_zero <- function(found) isTRUE(abs(found$unknowns[place]) < 1e-7 * unit)
  clears_goods <- identical(intersect(compiled$reads, c("assets", "consumption")), "consumption")
  if (!all(clears_goods, is_zero(solved))) return(solved)
  for (r in c(0.95, -1, -4) * unit) {
    other <- search(replace(solved$unknowns, place, r))
    if (is.null(other[["failure"]]) && !is_zero(other)) return(other)
  }
  solved
}

equation_values <- function(solved, market) {
  unknowns <- stats::setNames(
    as.list(solved$unknowns)[seq_along(market$unknowns)], names(market$unknowns)
  )
  furthest <- solved$excess[which.max(abs(solved$excess))]
  c(
    unknowns, market$parameters[names(market$parameters) %in% c("r", "w")], w = 1, solved$means,
    excess = furthest
  )
}

equation_columns <- function(model, market) {
  union(names(market$unknowns), c("r", "w", "assets", "consumption", part_means(model)))
}
