# The last check of every result, whatever its kind of household.

# Shares of types, and the weights of ages, sum to 1 but for rounding.
mass_accuracy <- 1e-6

check_columns <- function(columns, class) {
  broken <- core_first_nan(columns)
  if (broken > 0) abort_broken(sprintf("`%s` is not a number", names(columns)[broken]))
  if ("hact_fpk" %in% class) check_mass(columns$mass)
}

check_mass <- function(mass) {
  total <- sum(mass)
  if (!isTRUE(abs(total - 1) <= mass_accuracy)) abort_broken(paste("mass sums to", num(total, 8)))
  if (min(mass) < 0) abort_broken("some mass is negative")
}

abort_broken <- function(problem) {
  abort_hact(
    "convergence", "The solver lost its precision: in its result, {problem}.",
    "Try a larger `n` in `wealth_grid()`, or less extreme parameters."
  )
}
