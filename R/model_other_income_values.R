# The formula of other_income() at the core's nodes. It is compiled as equations are, so that it
# acts household by household.

formula_for_core <- function(part) {
  evaluate_at_points <- formula_evaluator(part)
  ignores_wealth <- !"wealth" %in% c(all.vars(part$formula), maybe_free(part$formula[[2]]))
  reads_age <- "age" %in% all.vars(part$formula)
  constant_names <- c("r", "w", names(part$arguments))
  evaluate <- function(wealth, levels, r, w, numbers, age) {
    # Without wealth in the formula, one household stands for its state.
    copies <- if (ignores_wealth) length(wealth) else 1
    if (copies > 1) wealth <- wealth[1]
    points <- list(
      wealth = rep(wealth, length(levels)), level = rep(levels, each = length(wealth)),
      state = rep(seq_along(levels), each = length(wealth))
    )
    if (reads_age) points$age <- rep(age, length(points$wealth))
    constants <- `names<-`(as.vector(c(r, w, numbers), "list"), constant_names)
    rep(evaluate_at_points(points, constants, levels), each = copies)
  }
  list(formula = evaluate, uses_prices = any(c("r", "w") %in% all.vars(part$formula)))
}

# A function of the `points`, the `constants` and the `levels` of all states.
formula_evaluator <- function(part) {
  split <- compiled <- NULL
  function(points, constants, levels) {
    size <- length(points$wealth)
    if (size == 0) return(numeric())
    split <<- split %||% without_summaries(part, length(levels))
    stored <- list()
    if (length(split$summaries) > 0) {
      found <- summary_values(split$summaries, levels, constants, environment(part$formula))
      is_number <- vapply(found$shared, is_one_number, TRUE)
      points <- c(points, lapply(found$by_state, `[`, points$state))
      constants <- c(constants, found$shared[is_number])
      # The graph's inputs are single numbers, so a summary such as `range(level)` is compiled in.
      stored <- found$shared[!is_number]
    }
    if (!identical(stored, compiled$stored)) {
      compiled <<- compile_formula(split$code, names(c(points, constants)), stored, part)
    }
    values <- tryCatch(compiled$at(c(points, constants), size), error = function(e) NA)
    if (all(is.finite(values))) return(values)
    at <- function(row) eval(split$code, c(lapply(points, `[`, row), constants), compiled$home)
    one_by_one(at, points)
  }
}

# `at` is a function of a list of the `inputs` and their size. It gives NA if R must do the work.
compile_formula <- function(code, inputs, stored, part) {
  home <- list2env(stored, parent = environment(part$formula))
  graph <- new_graph()
  scope <- new_scope(graph, home, function(name) if (name %in% inputs) add_symbol(graph, name))
  node <- tryCatch(compile_number(code, scope), error = function(e) NA)
  compiled <- graph_for_core(graph, graph$symbols, function(points) {
    replace(points, names(points) == "state", lapply(points[names(points) == "state"], as.integer))
  })
  at <- function(values, size) {
    if (is.na(node)) return(NA)
    values <- lapply(values[graph$symbols], function(x) rep_len(as.double(x), size))
    core_evaluate(compiled, node, values, size)
  }
  list(at = at, home = home, stored = stored)
}

is_one_number <- function(x) (is.numeric(x) || is.logical(x)) && length(x) == 1

# The `summaries` from without_summaries(): those with a value `by_state`, and those that are
# `shared`. One that `fails` takes the value of that function.
summary_values <- function(summaries, levels, constants, home, fails = abort_failed_summary) {
  found <- list(by_state = list(), shared = list())
  each_state <- function(x) {
    code <- substitute(x)
    own <- c(list(level = levels, state = seq_along(levels)), found$by_state)
    values <- lapply(seq_along(levels), function(k) {
      eval(code, c(lapply(own, `[`, k), found$shared, constants), home)
    })
    unlist(lapply(values, check_one_number, code), use.names = FALSE)
  }
  for (name in names(summaries)) {
    known <- c(list(.each_state = each_state), found$shared, constants)
    value <- tryCatch(eval(summaries[[name]]$code, known, home), error = function(e) fails(name, e))
    kind <- if (summaries[[name]]$is_by_state) "by_state" else "shared"
    found[[kind]][name] <- list(unname(value))
  }
  found
}

abort_failed_summary <- function(name, error) {
  abort_input("Over all states, `{name}` in `other_income` fails: {conditionMessage(error)}")
}

# R's own answer at each point, or an error that names the first at which it has none.
one_by_one <- function(at, points) {
  vapply(seq_along(points$wealth), function(row) {
    value <- tryCatch(suppressWarnings(at(row)), error = identity)
    is_number <- is_one_number(value)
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
