# Any market in the one form that the core solves: compiled equations, with values for their
# symbols.

equation_means <- c(
  "assets", "consumption", "labor", "hours", "earnings", "other_income", "risky", "pensions",
  "estates", "illiquid", "deposit", "adjustment_cost"
)

# `own` names the unknowns and parameters, and `reads` the means, by the names that stand for them.
# Returns the `graph`, the nodes of the `residuals` and of the `revaluation`, the `means` that users
# wrote, and the names of the `hidden` unknowns that carry aggregates into those. The residuals of
# those come last.
compile_market <- function(equations, own, revaluation = NULL,
                           reads = stats::setNames(nm = equation_means)) {
  graph <- new_graph()
  means <- new_means()
  hidden <- integer()
  variable <- function(name) {
    if (name %in% own) return(add_symbol(graph, name))
    if (name %in% names(reads)) return(add_symbol(graph, mean_symbol(reads[[name]])))
    if (name %in% household_columns) abort_outside_mean(name)
  }
  argument <- function(code, scope) {
    if (is.name(code) && as.character(code) %in% own) return(as.character(code))
    name <- paste0("[", deparse1(code), "]")
    if (!name %in% names(hidden)) {
      value <- compile_number(code, scope)
      hidden[[name]] <<- add_node(graph, "-", c(add_symbol(graph, name), value))
    }
    name
  }
  operators <- list(d = in_time, steady = in_time, mean = mean_operator(means, argument))
  side <- function(formula, k) {
    scope <- new_scope(graph, environment(formula), variable, operators)
    compile_number(formula[[k]], c(scope, list(own = own)))
  }
  residuals <- vapply(unname(equations), function(formula) {
    add_node(graph, "-", c(side(formula, 2), side(formula, 3)))
  }, 1L)
  factors <- vapply(c("wealth", "illiquid"), function(asset) {
    if (is.null(revaluation[[asset]])) add_number(graph, 1) else side(revaluation[[asset]], 2)
  }, 1L)
  list(
    graph = graph_data(graph), residuals = c(residuals, unname(hidden)),
    revaluation = unname(factors), means = means_data(means), hidden = names(hidden)
  )
}

in_time <- function(code, scope) {
  if (length(code) != 2) abort_input("`{deparse1(code)}` must have one argument.")
  inner <- compile_number(code[[2]], replace(scope, "strict", FALSE))
  add_node(scope$graph, as.character(code[[1]]), inner)
}

# The form as the core reads it. `unknowns` and `parameters` are named numbers. Households face the
# prices among them, and the `faced` parameters of their `model`.
market_form <- function(compiled, unknowns, parameters, model = NULL, faced = character(),
                        states = character(), means = rough_means(model)) {
  own <- c(names(unknowns), names(parameters))
  named <- core_mean_names()$named
  shared <- c(intersect(price_names, own), intersect(c("rho", "premium"), faced))
  through_model <- setdiff(faced, shared)
  inputs <- c(shared, through_model, compiled$means$arguments)
  list(
    graph = graph_for_core(
      compiled$graph, c(own, mean_symbol(c(named, seq_along(compiled$means$nodes))))
    ),
    residuals = compiled$residuals, revaluation = compiled$revaluation,
    unknowns = unknowns, parameters = parameters, means = means,
    is_state = names(unknowns) %in% states, faced = match(inputs, own),
    faced_terms = c(shared, base_name(through_model, model), compiled$means$arguments),
    shared = length(shared), arguments = length(compiled$means$arguments),
    through_model = remembering(function(values) {
      model_terms(model, stats::setNames(values, through_model))
    })
  )
}

# A search asks again and again for the terms of paths that it does not move.
remembering <- function(f) {
  last <- NULL
  function(x) {
    if (!identical(x, last$x)) last <<- list(x = x, value = f(x))
    last$value
  }
}

# Stand-ins that give the equations a scale before households are solved.
rough_means <- function(model) {
  income <- if (is.null(model)) 1 else mean_level(types_of(model)[[1]]$income)
  names <- core_mean_names()
  c(ifelse(names$named == "hours", 1, income), rep(1, names$most_own))
}

# The model's parameters that a market can set.
shared_names <- function(model, names) {
  own <- scalar_parameters(model)
  intersect(names, own[!base_name(own, model) %in% c("upper", "power", "share")])
}

# By type: the terms that follow from the `values` of some of the model's parameters, by date.
# `times` are for messages. Income goes a `share` of the way from its own values.
model_terms <- function(model, values, times = NULL, share = 1) {
  Map(function(type, name) {
    own <- values_for_type(values, type, name, model)
    of_income <- intersect(names(own), income_parameters(type))
    of_formula <- intersect(names(own), names(type[["other_income"]]$arguments))
    terms <- own[setdiff(names(own), c(of_income, of_formula, "lower"))]
    if ("lower" %in% names(own)) terms$limit_shift <- own$lower - type$grid$lower
    if (length(of_formula) > 0) {
      numbers <- do.call(cbind, overwrite(type$other_income$arguments, own[of_formula]))
      terms$other <- lapply(seq_len(nrow(numbers)), function(k) unname(numbers[k, ]))
    }
    c(terms, if (length(of_income) > 0) dated_income(type$income, own[of_income], times, share))
  }, unname(types_of(model)), type_names(model))
}

dated_income <- function(income, values, times, share) {
  by_date <- lapply(seq_along(values[[1]]), function(k) {
    at_date(names(values)[1], times[k], {
      dated <- remake(income, lapply(values, `[[`, k))
      if (length(dated$levels) != length(income$levels)) {
        abort_input("The number of income states must stay {length(income$levels)}.")
      }
      dated
    })
  })
  lapply(c(levels = "levels", generator = "generator"), function(part) {
    lapply(by_date, function(dated) part_way(dated[[part]], income[[part]], share))
  })
}

part_way <- function(to, from, share) if (share == 1) to else from + share * (to - from)

# Says of an error in `code` which path and date it comes from, if there is a date.
at_date <- function(name, time, code) {
  withCallingHandlers(suppressMessages(code), hact_error_input = function(condition) {
    if (is.null(time)) return()
    abort_hact("input", "`paths${name}` has a wrong value at time {num(time)}.", parent = condition)
  })
}
