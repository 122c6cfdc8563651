#' Sequence-space Jacobians
#'
#' How households' aggregates at each date respond, to first order, to a change of one input at one
#' date that they learn of at time 0. Other inputs stay as in `eq`; no market clears. It uses the
#' fake-news method of Auclert, Bardoczy, Rognlie and Straub (2021).
#'
#' @section Time grid and scaling:
#' The default dates are 201, evenly spaced from 0 to `horizon`. `value` is the change of the
#' output's level at `time`, per unit change of the input's level at the date `shock_time` alone. So
#' the matrix times a path of deviations at the dates is the path of responses, with no further
#' weights. A date stands for about one step of time, so entries shrink with the step: divide by it
#' for a kernel in continuous time. Wealth is given at time 0, so an input at date 0 alone moves
#' only that date's consumption.
#'
#' The entries are the exact derivatives of [solve_transition()] with given prices on the same
#' dates. With even steps, one backward pass serves all dates. With uneven `times`, each date has
#' its own.
#'
#' @section Periods:
#' With `period`, entries follow the convention of discrete time. The input moves over
#' `[shock_time, shock_time + period)`. Flows are means over the period from `time`, and stocks
#' (`assets`, `risky`, `illiquid` and `constrained`) are those at its end. The first column of
#' `consumption` in `transfer` is then the intertemporal marginal propensity to consume. Each period
#' is solved in 8 to 100 steps.
#'
#' @inheritParams solve_transition
#' @param inputs A character vector from `"r"` and `"w"` (both before tax), `"transfer"`,
#'   `"labor_tax"`, `"capital_tax"`, `"progressivity"`, and the model's parameters that are one
#'   number and that a path can move, such as `"rho"`, `"lower"` or `"sd"`.
#' @param outputs A character vector from `"assets"`, `"consumption"`, `"labor"`, `"hours"`,
#'   `"earnings"`, `"other_income"`, `"risky"`, `"illiquid"`, `"deposit"`, `"adjustment_cost"` and
#'   `"constrained"`; or a list of those and of formulas such as `~ mean(level / consumption)`, as
#'   in [market_equations()]. Names in the list label the outputs.
#' @param period A positive number: the length of a period, or `NULL` for single dates.
#' @param x A data frame from `sequence_jacobian()`.
#' @param output,input Strings that pick one pair, or `NULL` where `x` has only one.
#' @param ... Not used.
#' @return A data frame with `output`, `input`, `time`, `shock_time` and `value`. `as.matrix()`
#'   gives one pair, with a row for each `time` and a column for each `shock_time`.
#' @references Auclert, A., Bardoczy, B., Rognlie, M. and Straub, L. (2021). Using the
#'   sequence-space Jacobian to solve and estimate heterogeneous-agent models. *Econometrica* 89(5).
#' @examples
#' model <- ha_model(
#'   epstein_zin(4, 0.5, 0.05), income_poisson(c(0.5, 1.5), c(0.2, 0.2)), wealth_grid(order = 2)
#' )
#' eq <- solve_equilibrium(model, aiyagari(tfp = 0.95, alpha = 0.35, delta = 0.1))
#' jacobian <- sequence_jacobian(eq, inputs = c("r", "w"), outputs = "assets", horizon = 100)
#' as.matrix(jacobian, input = "r")[1:4, 1:4]
#' plot(jacobian)
#' @export
sequence_jacobian <- function(eq, inputs = c("r", "w"), outputs = c("assets", "consumption"),
                              horizon, times = NULL, period = NULL) {
  model <- check_equilibrium(eq)$model
  check_no_life_cycle(model)
  scalar <- intersect(movable_parameters(model), scalar_parameters(model))
  inputs <- check_choice(inputs, "inputs", c(price_names, scalar), several = TRUE)
  outputs <- read_outputs(outputs, eq)
  if (is.null(period)) {
    times <- choose_times(horizon, times, function(end) seq(0, end, length.out = 201))
  } else {
    times <- period_starts(horizon, times, check_number(period, "period", above = 0))
  }
  check_dynamic_size(record_of(eq)$households, times)
  check_rows(
    length(inputs) * length(outputs$places) * length(times)^2, most_jacobian_rows,
    "Use fewer `inputs`, `outputs` or dates at a time."
  )
  steps <- if (is.null(period)) 0 else min(max(8, ceiling(period * rate_unit(model) / 0.0025)), 100)

  news <- lapply(stats::setNames(nm = inputs), unit_change, eq, outputs)
  types <- with_own_means(steady_types(eq), outputs$means, model, outputs$values)
  columns <- from_core(core_jacobians(types, news, outputs$places, times, steps))
  new_table(columns, "hact_jacobian", fresh = TRUE)
}

# The `places` of the outputs as the core names them, by their labels; the compiled `means` among
# them; and the steady `values` that those may read.
read_outputs <- function(outputs, eq) {
  if (inherits(outputs, "formula")) outputs <- list(outputs)
  record <- record_of(eq)
  values <- c(
    steady_terms(eq)[[1]][price_names], .subset(eq, setdiff(record$columns, equation_means)),
    record$market$parameters, parameter_values(record$model)
  )
  values <- Filter(function(x) is.numeric(x) && length(x) == 1, values[!duplicated(names(values))])
  given <- lapply(as.list(outputs), function(x) {
    is_code <- is.character(x) && isTRUE(startsWith(x, "mean("))
    if (is_code) stats::as.formula(paste("~", x), globalenv()) else x
  })
  is_own <- vapply(given, inherits, TRUE, "formula")
  if (!all(is_own) || length(given) == 0) {
    check_choice(unlist(given[!is_own]), "outputs", household_means, several = TRUE)
  }
  formulas <- lapply(given[is_own], check_equation, "`outputs`", names(values), 1)
  compiled <- compile_market(
    lapply(formulas, function(x) `environment<-`(equation(x[[2]], 0), environment(x))),
    names(values)
  )
  own <- vapply(
    formulas, function(x) Position(function(code) identical(code, x[[2]]), compiled$means$code), 1L
  )
  if (anyNA(own) || length(compiled$hidden) > 0) {
    abort_input(
      "A formula in `outputs` must be one `mean()` of households' columns and of parameters."
    )
  }
  labels <- vapply(given, function(x) if (is.character(x)) x else deparse1(x[[2]]), "")
  places <- stats::setNames(
    replace(labels, is_own, own),
    ifelse(nzchar(names(given) %||% character(length(given))), names(given), labels)
  )
  list(places = places[!duplicated(places)], means = compiled$means, values = values)
}

period_starts <- function(horizon, times, period) {
  if (!is.null(times)) {
    times <- choose_times(horizon, times)
    if (max(abs(diff(times) / period - 1)) > 1e-9) {
      abort_input("`times` must be one `period` apart.")
    }
    return(times)
  }
  count <- ceiling(check_number(horizon, "horizon", above = 0) / period - 1e-9)
  if (count < 2 || count > most_dates) {
    abort_input("`horizon` must span from 2 to {count(most_dates)} periods, not {count(count)}.")
  }
  period * (seq_len(count) - 1)
}

household_means <- c(
  "assets", "consumption", "labor", "hours", "earnings", "other_income", "risky", "illiquid",
  "deposit", "adjustment_cost", "constrained"
)

# Households' terms a small `step` above and below the steady state in one input.
unit_change <- function(input, eq, outputs) {
  model <- record_of(eq)$model
  step <- 1e-6
  side <- function(sign) {
    Map(function(type, name, steady) {
      levels <- overwrite(c(steady[price_names], parameter_values(type)), steady["premium"])
      own <- values_for_type(stats::setNames(list(0), input), type, name, model)
      moved <- lapply(levels[if (input %in% price_names) input else names(own)], `+`, sign * step)
      arguments <- outputs$means$arguments
      c(
        if (input %in% price_names) moved else model_terms(type, moved)[[1]],
        list(arguments = as.double(outputs$values[arguments]) + sign * step * (arguments == input))
      )
    }, unname(types_of(model)), type_names(model), steady_terms(eq))
  }
  list(plus = side(1), minus = side(-1), step = step)
}

#' @rdname sequence_jacobian
#' @export
as.matrix.hact_jacobian <- function(x, output = NULL, input = NULL, ...) {
  check_no_dots(...)
  check_result(x, "x", "hact_jacobian", "`sequence_jacobian()`")
  pick <- function(choice, name) {
    present <- unique(x[[name]])
    x[[name]] == check_choice(choice %||% present, name, present)
  }
  pair <- as_plain(x)[pick(output, "output") & pick(input, "input"), ]
  times <- sort(unique(pair$time))
  shock_times <- sort(unique(pair$shock_time))
  result <- matrix(
    NA_real_, length(times), length(shock_times),
    dimnames = list(time = num(times, 7), shock_time = num(shock_times, 7))
  )
  result[cbind(match(pair$time, times), match(pair$shock_time, shock_times))] <- pair$value
  result
}
