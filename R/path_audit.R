# The checks of a path that need R: households' budgets, the horizon, and what a linear response
# leaves out. The core checks the equations.

# ?market_equations states these. Mean wealth may stray from what budgets imply by this share of the
# largest move of their terms, and beside that by this share of consumption.
budget_accuracy <- 0.01
budget_noise <- 1e-4

# `flows` are from budget_flows(), at `times` or in a steady state, and `shown` the dates that
# count.
audit_budgets <- function(flows, times = NULL, shown = TRUE) {
  miss <- Reduce(`+`, flows)
  move <- if (is.null(times)) 0 else sum(vapply(flows, function(x) max(x) - min(x), 1))
  allowed <- budget_accuracy * move + budget_noise * max(abs(flows$consumption))
  wrong <- match(FALSE, is.finite(miss[shown]) & abs(miss[shown]) <= allowed & !is.na(allowed))
  if (is.na(wrong)) return(invisible())
  abort_hact(
    "convergence",
    c(
      "Households' budgets miss by {num(miss[shown][wrong], 3)}",
      if (is.null(times)) "in the steady state." else "at time {num(times[shown][wrong])}."
    ),
    "The grid loses wealth. Raise `upper` or `n` in `wealth_grid()`."
  )
}

# Settled means within this share of the largest move, at the last date.
settled_share <- 0.01

# In units of variables' typical sizes, the solvers' noise is this much, and this share of the
# largest move of any.
settled_noise <- c(size = 1e-6, move = 1e-4)

# `seen` is along the path, and `final` where it is heading. Returns whether it warned.
warn_if_unsettled <- function(economy, seen, final, times) {
  if (economy$gives_prices || length(final$means) == 0) return(FALSE)
  names <- union(intersect(c("assets", "r", "illiquid"), economy$columns), economy$columns)
  given <- setdiff(names(economy$parameters), names(seen$means))
  names <- setdiff(names, c(given, drifting_names(economy)))
  start <- seen_along(
    economy, economy$unknowns, list(), population_means(record_of(economy$eq)$households)
  )
  columns <- lapply(
    list(path = seen, start = start, final = final), path_columns, economy = economy, names = names
  )
  all_names <- c(names(economy$unknowns), names(economy$parameters), names(seen$means))
  scales <- economy$structure$scales[match(names, all_names)]
  gaps <- mapply(function(x, end) abs(x[length(x)] - end), columns$path, columns$final)
  peaks <- mapply(
    function(x, start, end) max(abs(c(x, start) - end)), columns$path, columns$start, columns$final
  )
  noise <- sum(settled_noise * c(1, max(0, peaks / scales, na.rm = TRUE)))
  worst <- which(gaps > settled_share * peaks + noise * scales)[1]
  if (is.na(worst)) return(FALSE)
  # The count of roots cannot see an explosive part that an unrelated, indeterminate one offsets.
  last <- utils::tail(abs(columns$path[[worst]] - columns$final[[worst]]), 3)
  grows <- gaps[worst] == peaks[worst] && all(diff(last) > 0)
  warn_hact(
    "horizon", "The economy has not settled by `horizon` = {num(max(times))}: `{names[worst]}` is",
    "still {num(100 * gaps[worst] / peaks[worst], 2)}% of its largest move",
    "away from its final value.",
    hint = c(
      "The end of the path is distorted, and perhaps all of it. Raise `horizon`.",
      if (grows) "If it still grows then, its own equation is explosive and another indeterminate."
    )
  )
  TRUE
}

# A path is held at its last value, so one that would go on moving makes the answer depend on the
# horizon. Paths with knots are judged by warn_if_cut_off().
warn_if_still_moving <- function(paths, horizon) {
  for (name in names(paths)) {
    survey <- attr(paths[[name]], "survey")
    if (!is.null(attr(paths[[name]], "knots"))) next
    later <- tryCatch(suppressWarnings(survey$at(horizon * c(1, 1.3, 2))), error = function(e) 0)
    if (diff(range(later)) <= settled_share * survey$range + solver_noise * survey$size) next
    return(warn_hact(
      "horizon",
      "`paths${name}` goes on changing after `horizon` = {num(horizon)}, but is held at its",
      "value there, so the answer depends on the horizon.", hint = "Raise `horizon`."
    ))
  }
}

# The core gives households' formula the number 0.
describe_place <- function(number, equations) {
  if (number == 0) return("the formula of `other_income()`")
  sub(",$", "", describe_equation(number, equations))
}

# `omission` is the core's: an equation, a date, and a parameter or else a kink.
warn_of_omission <- function(economy, omission, times, cause = "The shock") {
  if (length(omission) == 0) return(invisible())
  parameter <- c(names(economy$unknowns), names(economy$parameters))[omission[3]]
  warn_hact(
    "kink",
    if (length(parameter) == 0) {
      c(
        "{cause} reaches a kink or a sharp bend at time {num(times[omission[2]])}, which a linear",
        "response ignores:"
      )
    } else {
      c(
        "A linear response ignores the path of `{parameter}` where it multiplies deviations, as in",
        "a peg:"
      )
    },
    "{describe_place(omission[1], economy$equations)}.",
    hint = "`solve_transition()` takes it into account."
  )
}

# A failure of the core, with its equation and variable named.
from_economy <- function(result, economy) {
  if (is.null(result[["failure"]])) return(result)
  numbers <- as.list(result$numbers)
  if (!is.null(numbers$equation)) {
    numbers$described <- describe_equation(numbers$equation, economy$equations)
  }
  if (!is.null(numbers$variable)) {
    names <- c(names(economy$unknowns), names(economy$parameters), core_mean_names()$named)
    numbers$name <- if (numbers$variable <= length(names)) names[numbers$variable] else "d()"
  }
  result$numbers <- numbers
  wording <- path_wordings[[result$failure]] %||% wordings[[result$failure]]
  from_core(result, with_smaller_shocks(wording, numbers))
}
