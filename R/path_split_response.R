#' Where a response of consumption comes from
#'
#' Splits the response of mean consumption along a path, by the input that caused it or by
#' households' wealth when the news came.
#'
#' By `"input"`, households face the path of one price or parameter at a time, while the others stay
#' in the steady state. For an impulse response, the parts add up to the whole. For a transition,
#' what they leave over is the `"interaction"`.
#'
#' By `"wealth"`, each group is followed from time 0, and compared with how the same households
#' would have fared without the news. A newborn takes the place of the dead. The parts are per head
#' of the whole population, so they add up.
#'
#' @param x A data frame from [impulse_response()] or [solve_transition()].
#' @param by A string: `"input"` or `"wealth"`.
#' @param probs A numeric vector of rising shares of households, between 0 and 1, at which groups of
#'   wealth are cut.
#' @return A data frame with `time`, the `source`, and the change of `consumption` that it brings.
#' @examples
#' model <- ha_model(
#'   crra(2, 0.05), income_poisson(c(0.5, 1.5), c(0.2, 0.2)), wealth_grid(n = 300, order = 2)
#' )
#' eq <- solve_equilibrium(model, aiyagari(1, 0.36, 0.08))
#' slump <- impulse_response(eq, list(tfp = function(t) 1 - 0.03 * exp(-0.2 * t)), horizon = 200)
#' plot(split_response(slump))
#' plot(split_response(slump, by = "wealth"))
#' @export
split_response <- function(x, by = "input", probs = c(0.5, 0.9)) {
  record <- check_result(x, "x", "hact_path", "`impulse_response()` or `solve_transition()`")
  problem <- check_problem(record)
  inputs <- inputs_of(record)
  parts <- if (check_choice(by, "by", c("input", "wealth")) == "input") {
    split_by_input(problem, inputs)
  } else {
    split_by_wealth(problem, inputs, check_cuts(probs))
  }
  parts <- lapply(parts, `[`, problem$shown)
  if (by == "input" && inherits(x, "hact_transition") && length(parts) > 1) {
    parts$interaction <- x$consumption - record$steady_state$consumption - Reduce(`+`, parts)
  }
  columns <- list(
    time = rep(x$time, length(parts)), source = rep(as.character(names(parts)), each = nrow(x)),
    consumption = as.double(unlist(parts, use.names = FALSE))
  )
  new_table(columns, "hact_split")
}

check_cuts <- function(probs) {
  cuts <- c(0, unname(check_numbers(probs, "probs")), 1)
  if (is.unsorted(cuts, strictly = TRUE)) {
    abort_input("`probs` must rise, strictly between 0 and 1.")
  }
  cuts
}

# What households face: in the `steady` state, and at the `high` and `low` ends of a difference that
# `weight` turns into the response. Each has `terms` by type and a `revaluation`.
inputs_of <- function(record) {
  inputs <- record$inputs
  if (is.null(inputs$step)) {
    steady <- list(
      terms = Map(steady_terms_of, inputs$terms, steady_types(record$problem$eq)),
      revaluation = c(1, 1)
    )
    return(list(steady = steady, high = inputs, low = steady, weight = 1))
  }
  # The solver's tolerance calls for a longer step than the market's formulas did.
  along <- function(share) blend(inputs$minus, inputs$plus, (1 + share) / 2)
  list(steady = along(0), high = along(30), low = along(-30), weight = 1 / (60 * inputs$step))
}

steady_terms_of <- function(moving, type) {
  Map(function(series, name) {
    level <- type$terms[[name]] %||% 0
    rep(if (is.list(series)) list(level) else level, length(series))
  }, moving, names(moving))
}

# Mean consumption of `types` by date, when they face `inputs`.
consumption_under <- function(types, inputs, times) {
  factors <- lapply(inputs$revaluation %||% c(1, 1), function(x) equation(x, NULL))
  compiled <- compile_market(list(), character(), stats::setNames(factors, c("wealth", "illiquid")))
  form <- c(market_form(compiled, numeric(), numeric()), list(moves = logical()))
  handle <- from_core(core_economy(types, form))$handle
  on.exit(core_release(handle))
  problem <- list(
    times = times, shown = 1L, parameters = list(), terms = inputs$terms, types = types,
    stocks = c(0, 0), returns = FALSE, bends = FALSE, known = numeric(),
    states = numeric(), stretch = 1, final = list(), judge = NULL
  )
  how <- control_for_core(solver_control())
  from_core(core_transition(handle, problem, how, function(...) NULL))$means$consumption
}

split_by_input <- function(problem, inputs) {
  consumption <- function(faced, initial = NULL) {
    consumption_under(with_initial_mass(problem$eq, initial, faced$terms), faced, problem$times)
  }
  alone <- function(name, side) {
    faced <- inputs$steady
    if (name == "revaluation") return(replace(faced, name, side[name]))
    faced$terms <- Map(function(steady, own) {
      overwrite(steady, own[names(own) == name])
    }, faced$terms, side$terms)
    faced
  }
  names <- c(
    unique(unlist(lapply(inputs$high$terms, names))),
    if (!is.null(inputs$high$revaluation)) "revaluation"
  )
  moves <- function(name) {
    !isTRUE(all.equal(alone(name, inputs$high), alone(name, inputs$low), tolerance = 1e-11))
  }
  parts <- lapply(stats::setNames(nm = Filter(moves, names)), function(name) {
    inputs$weight * (consumption(alone(name, inputs$high)) - consumption(alone(name, inputs$low)))
  })
  known <- c(limit_shift = "lower", generator = "rates", other = "other_income")
  names(parts) <- ifelse(names(parts) %in% names(known), known[names(parts)], names(parts))
  if (!is.null(problem$initial)) {
    parts$initial <- consumption(inputs$steady, problem$initial) - problem$eq$consumption
  }
  parts
}

split_by_wealth <- function(problem, inputs, cuts) {
  sides <- inputs[c("high", "low")]
  starts <- with_initial_mass(problem$eq, problem$initial, inputs$steady$terms)
  members <- wealth_groups(starts, cuts)
  parts <- lapply(members, function(by_type) {
    Reduce(`+`, Map(function(type, member, k) {
      mass <- type$mass * member
      if (abs(sum(mass)) < 1e-12) return(0 * problem$times)
      levels <- lapply(sides, function(side) {
        side$terms <- side$terms[k]
        shift <- (side$terms[[1]][["limit_shift"]] %||% 0)[1]
        own <- overwrite(type, list(share = 1, mass = on_shifted_nodes(mass, type, shift)))
        consumption_under(list(own), side, problem$times)
      })
      inputs$weight * type$share * sum(mass) * (levels$high - levels$low)
    }, starts, by_type, seq_along(starts)))
  })
  stats::setNames(parts, paste0(num(100 * cuts[-length(cuts)]), "-", num(100 * cuts[-1]), "%"))
}

on_shifted_nodes <- function(mass, type, shift) {
  if (shift == 0) return(mass / sum(mass))
  states <- length(type$terms$levels)
  points <- c(grid_points(type$wealth, type[["illiquid"]], states), list(mass = mass))
  mass_on_nodes(points, type$wealth + shift, type[["illiquid"]], states)
}

# By group and type: the share of each node's households that belong to it. A node on a cut is
# split.
wealth_groups <- function(types, cuts) {
  wealth <- lapply(types, function(type) rep_len(type$wealth, length(type$mass)))
  nodes <- sort(unique(unlist(wealth)))
  mass <- unlist(lapply(types, function(type) type$share * type$mass))
  upper <- cummax(pmin(pmax(cumsum(rowsum(mass, match(unlist(wealth), nodes))), 0), 1))
  lower <- c(0, upper[-length(upper)])
  below <- lapply(cuts, function(cut) {
    if (cut %in% 0:1) return(rep(cut, length(nodes)))
    ifelse(upper > lower, pmin(pmax((cut - lower) / (upper - lower), 0), 1), upper <= cut)
  })
  Map(function(low, high) {
    lapply(wealth, function(x) (high - low)[match(x, nodes)])
  }, below[-length(below)], below[-1])
}
