# The formula of other_income() at the core's nodes. It is compiled as equations are, so that it
# acts household by household.

formula_for_core <- function(part) {
  evaluate_at_points <- formula_evaluator(part)
  evaluate <- function(wealth, levels, r, w, numbers, age) {
    points <- list(
      wealth = rep(wealth, length(levels)), level = rep(levels, each = length(wealth)),
      state = rep(seq_along(levels), each = length(wealth))
    )
    if ("age" %in% all.vars(part$formula)) points$age <- rep(age, length(points$wealth))
    constants <- c(list(r = r, w = w), stats::setNames(as.list(numbers), names(part$arguments)))
    evaluate_at_points(points, constants, levels)
  }
  list(formula = evaluate, uses_prices = any(c("r", "w") %in% all.vars(part$formula)))
}

# A function of the `points`, the `constants` and the `levels` of all states.
formula_evaluator <- function(part) {
  home <- environment(part$formula)
  split <- without_summaries(part$formula[[2]])
  graph <- new_graph()
  known <- c(formula_variables, names(part$arguments), names(split$summaries))
  scope <- new_scope(graph, home, function(name) if (name %in% known) add_symbol(graph, name))
  node <- tryCatch(compile_number(split$code, scope), error = function(e) NA)
  compiled <- graph_for_core(graph, graph$symbols, function(points) {
    replace(points, names(points) == "state", lapply(points[names(points) == "state"], as.integer))
  })
  function(points, constants, levels) {
    size <- length(points$wealth)
    if (size == 0) return(numeric())
    by_state <- c(list(level = levels, state = seq_along(levels)), constants)
    points <- c(points, lapply(split$summaries, function(code) {
      # `level[state]` has a value for each state.
      rep_len(unname(eval(code, by_state, home)), length(levels))[points$state]
    }))
    inputs <- lapply(c(points, constants)[graph$symbols], function(x) rep_len(as.double(x), size))
    values <- NA
    if (!is.na(node)) {
      values <- tryCatch(core_evaluate(compiled, node, inputs, size), error = function(e) NA)
    }
    if (all(is.finite(values))) return(values)
    one_by_one(function(row) eval(split$code, c(lapply(points, `[`, row), constants), home), points)
  }
}

# Functions that say nothing of a single number. The last three do, if they have more arguments.
summary_functions <- c(
  "mean", "weighted.mean", "median", "quantile", "sd", "var", "length", "[", "[[", "max", "min",
  "sum"
)

# What `x` summarises, if it is a call of one of those on anything but a vector that it lists.
summarised_names <- function(x) {
  head <- if (head_of(x[[1]]) == "::") as.character(x[[1]][[3]]) else head_of(x)
  if (!head %in% summary_functions || (head %in% c("max", "min", "sum") && length(x) > 2)) {
    return(NULL)
  }
  # `max(c(0, level))` is of one household, and `sum(c(0.3, 0.7) * level)` of all states.
  if (!head_of(x[[2]]) %in% vector_makers) all.vars(x[[2]])
}

# `max(level)` and its like stand for all states. Returns the `code` with a name in place of each,
# and those `summaries`.
without_summaries <- function(code) {
  summaries <- list()
  locals <- setdiff(assigned_names(code), assigned_vectors(code))
  replace_in <- function(x) {
    if (!is.call(x)) return(x)
    names <- summarised_names(x)
    is_listed <- any(all.names(x) %in% vector_makers) && any(c("wealth", locals) %in% names)
    if (is_listed || !any(c("level", "state", "wealth", locals) %in% names)) {
      return(as.call(lapply(as.list(x), replace_in)))
    }
    if (any(c("wealth", "age", locals) %in% all.vars(x))) abort_lone_summary(x)
    summaries[[deparse1(x)]] <<- x
    as.name(deparse1(x))
  }
  list(code = replace_in(code), summaries = summaries)
}

# The names to which `code` gives vectors that it lists.
assigned_vectors <- function(code) {
  if (!is.call(code)) return(NULL)
  lists <- head_of(code) %in% c("<-", "=") && any(all.names(code[[3]]) %in% vector_makers)
  c(if (lists) all.vars(code[[2]]), unlist(lapply(as.list(code), assigned_vectors)))
}

abort_lone_summary <- function(x) {
  abort_input(
    "`{deparse1(x)}` in `other_income` would see only one household's wealth or pay.",
    hint = c(
      "Write a summary of the states in `level` itself, as in `mean(w * level)`. For an aggregate,",
      "name a number in `...`, and make it an unknown of the market."
    )
  )
}

# R's own answer at each point, or an error that names the first at which it has none.
one_by_one <- function(at, points) {
  vapply(seq_along(points$wealth), function(row) {
    value <- tryCatch(suppressWarnings(at(row)), error = identity)
    is_number <- (is.numeric(value) || is.logical(value)) && length(value) == 1
    if (is_number && is.finite(value)) return(as.double(value))
    problem <- if (inherits(value, "error")) {
      paste0("fails: ", conditionMessage(value))
    } else {
      paste0("gives ", describe(value), if (is_number) "." else ", not one number.")
    }
    place <- lapply(points[names(points) %in% c("wealth", "state", "age")], `[`, row)
    abort_hact(
      "input", "At {place}, `other_income` {problem}",
      if (is_number) "It must be finite on the whole grid. Mend it, or set `lower` and `upper`.",
      envir = list2env(list(place = format_values(place), problem = problem)),
      wealth = place$wealth, state = place$state
    )
  }, 1)
}
