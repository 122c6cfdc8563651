#' Inequality of wealth, income or consumption
#'
#' All three functions are exact for the distribution on the grid. A mass point, such as that at the
#' borrowing limit, counts as many equal households, and is split where a share's cut-off falls
#' inside it.
#'
#' Shares, the Gini coefficient and the Lorenz curve divide by the mean. Where the mean is zero or
#' negative, as for wealth in a Huggett economy, they are `NA`, with `hact_warning_undefined`. With
#' debt and a positive mean, the Gini coefficient may exceed 1.
#'
#' With an [illiquid_asset()], `"wealth"` is liquid wealth alone, as `inequality()` and `lorenz()`
#' then say. Use `"net_worth"` for both assets.
#'
#' A Pareto tail counts in full; see [risky_asset()].
#'
#' @param x A data frame from [solve_equilibrium()], [solve_fpk()] or [solve_transition()].
#' @param variable A string: `"wealth"`, `"consumption"`, `"hours"`, `"risky"`, `"illiquid"`,
#'   `"net_worth"` (both assets), `"earnings"` before tax, `"income"` (earnings after tax plus the
#'   transfer) or `"total_income"` (that, other income and the expected return on wealth, after
#'   tax).
#' @param top A numeric vector: the top shares of households whose part of the total to report.
#' @param probs A numeric vector of probabilities.
#' @param ... Not used.
#' @inheritParams households
#' @return `inequality()`: a data frame with `mean`, `sd`, `gini`, a share such as `top_1` for each
#'   of `top`, and `bottom_50`. For a transition, all three results have rows by `time`.
#'
#'   `lorenz()`: a data frame of the curve's corners: the poorest `population` share and the `share`
#'   of the total that it has.
#'
#'   `quantile()`: a data frame with `prob` and `value`, the least value at or below which that
#'   share of households lies.
#' @examples
#' model <- ha_model(
#'   epstein_zin(4, 0.5, 0.05), income_poisson(c(0.5, 1.5), c(0.2, 0.2)), wealth_grid(order = 2)
#' )
#' eq <- solve_equilibrium(model, aiyagari(0.95, 0.35, 0.1))
#' inequality(eq)
#' quantile(eq, c(0.1, 0.5, 0.9), "consumption")
#' plot(lorenz(eq))
#' @export
inequality <- function(x, variable = "wealth", times = NULL, top = c(0.01, 0.1)) {
  top <- unname(check_numbers(top, "top"))
  if (any(top <= 0 | top >= 1)) {
    abort_input("`top` must lie between 0 and 1.", hint = "Write 0.01 for the top 1%.")
  }
  columns <- at_times(x, times, function(frame) measure_inequality(atoms_of(frame, variable), top))
  result <- new_noted(columns, if (is_liquid(variable, x)) liquid_wealth_note)
  if (anyNA(result$gini)) warn_no_shares(variable, min(result$mean))
  result
}

is_liquid <- function(variable, x) variable == "wealth" && has_illiquid(record_of(x)$model)

liquid_wealth_note <- "Of liquid wealth. For both assets, use `variable = \"net_worth\"`."

measure_inequality <- function(atoms, top = c(0.01, 0.1)) {
  curve <- lorenz_corners(atoms)
  below <- function(population) {
    k <- pmin(findInterval(population, curve$population), length(atoms$value))
    curve$share[k] + (population - curve$population[k]) * atoms$value[k] / atoms$total
  }
  labels <- paste0("top_", format(100 * top, scientific = FALSE, drop0trailing = TRUE, trim = TRUE))
  c(
    list(
      mean = atoms$mean,
      sd = sqrt(sum(atoms$mass * (atoms$value - atoms$grid_mean)^2) + atoms$tail_variance),
      gini = 1 - sum(atoms$mass * (curve$share[-1] + curve$share[-length(curve$share)]))
    ),
    stats::setNames(as.list(1 - below(1 - top)), labels), list(bottom_50 = below(0.5))
  )
}

variables <- c(
  "wealth", "income", "consumption", "total_income", "earnings", "hours", "risky", "illiquid",
  "net_worth"
)

variable_of <- function(block, variable) {
  columns <- block$columns
  if (variable == "wealth") return(columns$wealth)
  terms <- block$terms
  kind <- kind_of(block$model)
  columns$hours <- columns[["hours"]] %||% rep_len(kind$fixed_hours(block), length(columns$wealth))
  column <- function(name) columns[[name]] %||% rep(part_columns[[name]], length(columns$wealth))
  if (variable == "earnings") {
    levels <- terms[["levels"]] %||% block$model$income$levels
    return(terms$w * levels[columns$state] * columns$hours * kind$profile(block))
  }
  # All that comes in is used or saved.
  illiquid <- columns[["illiquid"]] %||% numeric(length(columns$wealth))
  switch(variable,
    total_income = columns$consumption + columns$saving + column("adjustment_cost") +
      kind$other_saving(block),
    illiquid = illiquid,
    net_worth = columns$wealth + illiquid,
    column(variable)
  )
}

# The sorted atoms of a variable, with what a Pareto tail adds to its moments.
atoms_of <- function(frame, variable) {
  variable <- check_choice(variable, "variable", variables)
  blocks <- blocks_of(frame)
  values <- lapply(blocks, variable_of, variable)
  atoms <- sorted_atoms(unlist(values), frame$mass)
  if (variable %in% c("income", "earnings", "hours")) return(atoms)
  for (k in seq_along(blocks)) {
    exponent <- blocks[[k]]$tail_exponent
    top <- blocks[[k]]$columns$wealth == max(blocks[[k]]$nodes)
    if (!is.finite(exponent) || all(values[[k]][top] == 0)) next
    # The top nodes hold the tail's wealth, but not its spread.
    squares <- sum(blocks[[k]]$columns$mass[top] * values[[k]][top]^2)
    atoms$tail_variance <- atoms$tail_variance + if (exponent > 2) squares / (exponent - 2) else Inf
    if (exponent <= 1) atoms[c("mean", "total")] <- list(Inf, NA_real_)
  }
  atoms
}

zero_mean <- 1e-7 # Relative: in zero net supply, the solver's tolerance leaves a mean this large.

# The distinct values of a variable, rising, with their mass. `total` is the mean where shares of it
# make sense, and NA elsewhere.
sorted_atoms <- function(values, mass) {
  held <- which(mass > 0)
  held <- held[order(values[held], method = "radix")]
  value <- values[held]
  first <- c(TRUE, value[-1] != value[-length(value)])
  value <- value[first]
  mass <- unname(rowsum(mass[held], cumsum(first), reorder = FALSE)[, 1])
  mean <- sum(mass * value)
  positive <- mean > zero_mean * sum(mass * abs(value))
  list(
    value = value, mass = mass, mean = mean, grid_mean = mean, tail_variance = 0,
    total = if (positive) mean else NA_real_
  )
}

warn_no_shares <- function(variable, mean) {
  warn_hact(
    "undefined",
    "Mean {variable} is",
    if (mean == Inf) {
      "infinite,"
    } else {
      "{num(mean, 2)}, which is zero or less to the solver's precision,"
    },
    "so its shares and Gini coefficient are undefined.",
    hint = if (mean == Inf) "Use `quantile()`." else "Use the standard deviation, or `quantile()`."
  )
}
