# Records of format 1 as format 2 has them. Models and their parts need no change: the fields that
# later formats add to them may be absent. So may those that format 3 adds to records: a market's
# `compiled` form, an equilibrium's `free` unknowns, `slope` and `rival` return, and the `impulses`
# of aggregate risk.

migrate_record <- function(record, x) {
  if (inherits(x, "hact_hjb")) record <- migrate_households(record, x)
  if (inherits(x, "hact_transition")) record <- migrate_path(record)
  # The rate was the only unknown.
  if (inherits(x, "hact_equilibrium")) record$unknowns <- x[["r"]]
  names(record)[names(record) == "resting"] <- "steady_state"
  record$format <- current_format
  record
}

# Its terms were after tax, which is the same as before a tax of zero.
untaxed <- function(terms) c(terms, list(labor_tax = 0, capital_tax = 0, progressivity = 0))

migrate_households <- function(record, frame) {
  type <- list(
    terms = untaxed(record$terms), knee = NA_real_, iterates = record$iterates,
    upper = record$upper,
    tail_exponent = if (record$terms$r < record$terms$rho) Inf else 0
  )
  numbers <- all(vapply(unclass(frame), is.numeric, logical(1))[record$columns] %in% TRUE)
  if (inherits(frame, "hact_fpk") && numbers) {
    mean_of <- function(x) sum(frame$mass * x)
    level <- mean_level(record$model$income)
    type$means <- list(
      assets = mean_of(frame$wealth), consumption = mean_of(frame$consumption), labor = level,
      hours = 1, earnings = record$terms$w * level, other_income = 0, risky = 0, risky_return = 0,
      illiquid = 0, illiquid_saving = 0, deposit = 0, adjustment_cost = 0,
      borrowing_cost = 0, estates = 0, pensions = 0, saving = 0,
      constrained = mean_of(frame$wealth == frame$wealth[1]), top_mass = record$top_mass
    )
  }
  record$types <- list(type)
  record$misfit <- record$error_bound
  record
}

migrate_path <- function(record) {
  path <- record$path
  levels <- rep(record$model$income$levels, each = length(path$wealth))
  path$choices <- Map(function(terms, saving) {
    cash <- terms$r * path$wealth + terms$w * levels + terms$transfer
    list(consumption = cash - saving, saving = saving)
  }, path$terms, path$saving)
  path$terms <- lapply(path$terms, untaxed)
  record$paths <- list(path[names(path) != "saving"])
  record$path <- NULL
  record
}
