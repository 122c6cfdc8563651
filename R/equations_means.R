# `mean()` of an expression of households.

# In the order of the core's OwnMeans::Column.
household_columns <- c(
  "wealth", "illiquid", "level", "state", "type", "age", "income", "value", "certainty_equivalent",
  "consumption", "saving", "hours", "other_income", "risky", "deposit", "adjustment_cost"
)

# The operator `mean()`. It adds to the environment `means` a node of its `graph`, with the `code`,
# and the `arguments` that this reads. `argument(code, scope)` names an unknown or parameter that
# equals an aggregate.
mean_operator <- function(means, argument) {
  function(code, scope) {
    if (!averages_households(code, scope)) return(NULL)
    place <- Position(function(x) identical(x, list(code, as.list(scope$home))), means$keys)
    if (is.na(place)) {
      node <- compile_number(code[[2]], household_scope(means, scope, argument))
      means$nodes <- c(means$nodes, node)
      means$keys <- c(means$keys, list(list(code, as.list(scope$home))))
      place <- length(means$nodes)
    }
    add_symbol(scope$graph, mean_symbol(place))
  }
}

new_means <- function() {
  list2env(list(graph = new_graph(), nodes = integer(), keys = list(), arguments = character()))
}

means_data <- function(means) {
  if (length(means$nodes) > core_mean_names()$most_own) {
    abort_input("There may be up to {core_mean_names()$most_own} different uses of `mean()`.")
  }
  list(
    graph = graph_data(means$graph), nodes = means$nodes, arguments = means$arguments,
    code = lapply(means$keys, `[[`, 1)
  )
}

abort_outside_mean <- function(name) {
  abort_input(
    "`{name}` is neither an unknown nor a parameter.",
    hint = "A household's own `{name}` can stand only inside `mean()`."
  )
}

mean_symbol <- function(name) paste0("mean:", name)

# R's own mean() of aggregates keeps its meaning.
averages_households <- function(code, scope) {
  if (length(code) != 2 || exists("mean", scope$home, inherits = FALSE)) return(FALSE)
  names <- all.vars(code)
  mistaken <- intersect(names, c("mass", "density", "earnings", "labor", "assets"))
  has_own <- any(names %in% household_columns)
  mistaken <- Filter(function(name) !name %in% scope$own, setdiff(mistaken, if (has_own) "assets"))
  if (length(mistaken) > 0 && head_of(code[[2]]) != "c") {
    abort_input(
      "`{deparse1(code)}` uses `{mistaken[1]}`, which is not a household's own.",
      hint = c(
        "A household has `wealth`, `income` and `level * hours`, and the mean is weighted already.",
        "For an aggregate, put `mean()` around those."
      )
    )
  }
  has_own
}

household_scope <- function(means, outer, argument) {
  aggregate <- function(code, scope = NULL) {
    name <- argument(code, outer)
    means$arguments <- union(means$arguments, name)
    add_symbol(means$graph, paste0("argument:", name))
  }
  variable <- function(name) {
    if (name %in% household_columns) return(add_symbol(means$graph, name))
    if (!is.null(outer$variable(name))) aggregate(as.name(name))
  }
  of_aggregates <- function(code, scope) {
    own <- setdiff(intersect(all.vars(code), household_columns), c(outer$own, equation_means))
    if (length(own) > 0 && !"mean" %in% all.names(code)) {
      abort_input("`{deparse1(code)}` must be of aggregates, but `{own[1]}` is a household's own.")
    }
    aggregate(code)
  }
  operators <- list(
    d = of_aggregates, steady = of_aggregates,
    mean = function(code, scope) if (averages_households(code, outer)) aggregate(code)
  )
  new_scope(means$graph, outer$home, variable, operators)
}

# Gives `types`, as the core reads them, the compiled `means` and the `values` of their arguments.
with_own_means <- function(types, means, model, values) {
  if (length(means$nodes) == 0) return(types)
  check_own_means(means, model)
  names <- type_names(model)
  graph <- graph_for_core(
    means$graph, c(household_columns, paste0("argument:", means$arguments)),
    function(arguments) overwrite(arguments, list(type = names[arguments[["type"]]]))
  )
  Map(function(type, place) {
    type$own_means <- list(graph = graph, nodes = means$nodes, type = place)
    type$terms$arguments <- as.double(values[means$arguments])
    type
  }, types, seq_along(types))
}

check_own_means <- function(means, model) {
  if ("age" %in% means$graph$symbols && !all(vapply(types_of(model), is_life_cycle, TRUE))) {
    abort_input("`mean()` uses `age`, which only households with a `life_cycle()` have.")
  }
  for (call in means$graph$calls) {
    if (!"type" %in% call$arguments || !head_of(call$code) %in% c("==", "!=", "%in%")) next
    named <- Filter(is.character, c(as.list(call$code), as.list(call$code[[3]])))
    strange <- setdiff(unlist(named), names(types_of(model)))
    if (length(strange) == 0) next
    abort_input(
      "`mean()` asks for the type `{strange[1]}`, which the model does not have.",
      hint = if (is_population(model)) "Its types are {ticked(type_names(model))}."
    )
  }
}
